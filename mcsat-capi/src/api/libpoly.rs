//! The functions over libpoly's algebraic numbers.

use super::model_building::set_number;
use super::models::get_number;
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
    get_number(mdl, t, |number| {
        require!(number.as_rational().is_none(), EVAL_CONVERSION_FAILED);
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
    get_node(mdl, v, |value| {
        value.as_number().filter(|number| number.as_rational().is_none()).map(|number| write_number(a, number))
    })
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
