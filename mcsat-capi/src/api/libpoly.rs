//! The functions over libpoly's algebraic numbers.

use super::model_building::set_number;
use super::models::get;
use super::values::get_node;
use super::*;
use crate::foreign::libpoly::*;

/// Initialises `a` with the value of `t`. Release it with `lp_algebraic_number_destruct`. Fails with
/// EVAL_CONVERSION_FAILED if the value is rational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_get_algebraic_number_value(
    mdl: *mut model_t,
    t: term_t,
    a: *mut lp_algebraic_number_t,
) -> i32 {
    get(mdl, t, NUMBERS, |number, _| {
        require!(number.to_fraction().is_none(), EVAL_CONVERSION_FAILED);
        write_number(a, number)
    })
}

/// Initialises `a` with an algebraic node. Release it with `lp_algebraic_number_destruct`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_val_get_algebraic_number(
    mdl: *mut model_t,
    v: *const yval_t,
    a: *mut lp_algebraic_number_t,
) -> i32 {
    get_node(mdl, v, |value, sort| (sort.is_numeric() && value.to_fraction().is_none()).then(|| write_number(a, value)))
}

/// Gives a value to an uninterpreted real. `val` stays yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_model_set_algebraic_number(
    model: *mut model_t,
    var: term_t,
    val: *const lp_algebraic_number_t,
) -> i32 {
    set_number(model, var, || read_number(val))
}
