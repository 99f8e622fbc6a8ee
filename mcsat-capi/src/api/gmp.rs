//! The functions over GMP's numbers. A number that they write must be initialised, and stays the caller's.

use super::arithmetic::{linear_sum, number};
use super::inspection::{constant, summand};
use super::model_building::{set, set_bits, set_number};
use super::models::{get, get_rational};
use super::values::{get_node, get_rational_node};
use super::*;
use crate::foreign::gmp::*;

unsafe fn write_whole(place: *mut __mpz_struct, number: &Fraction, code: error_code_t) -> Result<()> {
    write_integer(place, numbers::whole(number).ok_or(code)?)
}

unsafe fn write_element(
    place: *mut __mpz_struct,
    order: *mut __mpz_struct,
    value: &Value,
    sort: &Sort,
) -> Option<Result<()>> {
    let (index, (prime, degree)) = (value.to_numeral()?, sort.to_finite_field()?);
    let size = prime.pow(degree).into();
    Some(present(order).and_then(|()| write_integer(place, &index)).and_then(|()| write_integer(order, &size)))
}

exports! {
    /// An integer constant.
    fn yices_mpz(z: *const __mpz_struct) -> term_t = number(|| Ok(read_integer(z)?.into()));
    /// A rational constant.
    fn yices_mpq(q: *const __mpq_struct) -> term_t = number(|| read_rational(q));
    /// The sum of the `n` products `z[i] * t[i]`.
    fn yices_poly_mpz(n: u32, z: *const mpz_t, t: *const term_t) -> term_t =
        linear_sum(n, z, t, |factor| Ok(read_integer(factor)?.into()));
    /// The sum of the `n` products `q[i] * t[i]`.
    fn yices_poly_mpq(n: u32, q: *const mpq_t, t: *const term_t) -> term_t =
        linear_sum(n, q, t, |factor| read_rational(factor));
    /// `x` in `n` bits, cut or extended by its sign.
    fn yices_bvconst_mpz(n: u32, x: *const __mpz_struct) -> term_t =
        build_constant(|| numbers::vector(n, read_integer(x)?));
    /// The finite field of a prime order. Fails with INVALID_FFSIZE for any other.
    fn yices_ff_type(order: *mut __mpz_struct) -> type_t = build_type(|_| numbers::field_sort(read_integer(order)?, 1));
    /// The constant `val` in the finite field of a prime order.
    fn yices_ff_const(val: *const __mpz_struct, order: *const __mpz_struct) -> term_t =
        build_constant(|| numbers::field_element(numbers::field_sort(read_integer(order)?, 1)?, read_integer(val)?));
    /// Writes the value of a constant. Here and below, what is written must be initialised, and stays yours.
    fn yices_rational_const_value(t: term_t, q: *mut __mpq_struct) -> i32 =
        act(|library| write_rational(q, &constant(library, t, Value::to_fraction)?));
    /// Writes a constant of a finite field, as a number from 0 to below the order.
    fn yices_ff_const_value(t: term_t, z: *mut __mpz_struct) -> i32 =
        act(|library| write_integer(z, &constant(library, t, numbers::field_index)?));
    /// The name of `yices_ff_const_value` in Yices 2.7.
    fn yices_finitefield_const_value(t: term_t, z: *mut __mpz_struct) -> i32 = yices_ff_const_value(t, z);
    /// Writes summand `i` of a sum of numbers: its coefficient, and its term or NULL_TERM.
    fn yices_sum_component(t: term_t, i: i32, coeff: *mut __mpq_struct, term: *mut term_t) -> i32 =
        summand(YICES_ARITH_SUM, t, i, term, |factor| Some(write_rational(coeff, &factor.to_fraction()?)));
    /// Writes summand `i` of a sum in a finite field: its coefficient, and its term or NULL_TERM.
    fn yices_ffsum_component(t: term_t, i: i32, coeff: *mut __mpz_struct, term: *mut term_t) -> i32 =
        summand(YICES_ARITH_FF_SUM, t, i, term, |factor| Some(write_integer(coeff, &numbers::field_index(factor)?)));
    /// Writes the value of a number. Fails with EVAL_OVERFLOW if it is a fraction.
    fn yices_get_mpz_value(mdl: *mut model_t, t: term_t, val: *mut __mpz_struct) -> i32 =
        get_rational(mdl, t, |number| write_whole(val, number, EVAL_OVERFLOW));
    /// Writes the value of a number. Fails with EVAL_CONVERSION_FAILED if it is irrational.
    fn yices_get_mpq_value(mdl: *mut model_t, t: term_t, val: *mut __mpq_struct) -> i32 =
        get_rational(mdl, t, |number| write_rational(val, number));
    /// Writes the value of a term in a finite field, and the order of the field.
    fn yices_get_ff_value(mdl: *mut model_t, t: term_t, val: *mut __mpz_struct, order: *mut __mpz_struct) -> i32 =
        get(mdl, t, FIELDS, |value, sort| write_element(val, order, value, sort).ok_or(EVAL_FAILED)?);
    /// Writes a rational node. Fails with YVAL_OVERFLOW if it is a fraction.
    fn yices_val_get_mpz(mdl: *mut model_t, v: *const yval_t, val: *mut __mpz_struct) -> i32 =
        get_rational_node(mdl, v, |number| write_whole(val, number, YVAL_OVERFLOW));
    /// Writes a rational node.
    fn yices_val_get_mpq(mdl: *mut model_t, v: *const yval_t, val: *mut __mpq_struct) -> i32 =
        get_rational_node(mdl, v, |number| write_rational(val, number));
    /// Writes a finite-field node, and the order of its field.
    fn yices_val_get_ff(mdl: *mut model_t, v: *const yval_t, val: *mut __mpz_struct, order: *mut __mpz_struct) -> i32 =
        get_node(mdl, v, |value, sort| write_element(val, order, value, sort));
    /// Gives a value to an integer or a real.
    fn yices_model_set_mpz(model: *mut model_t, var: term_t, val: *mut __mpz_struct) -> i32 =
        set_number(model, var, || read_integer(val).map(Value::from));
    /// Gives a value to an integer or a real.
    fn yices_model_set_mpq(model: *mut model_t, var: term_t, val: *mut __mpq_struct) -> i32 =
        set_number(model, var, || read_rational(val));
    /// Gives a value to a bit-vector, cut or extended by its sign.
    fn yices_model_set_bv_mpz(model: *mut model_t, var: term_t, val: *mut __mpz_struct) -> i32 =
        set_bits(model, var, || read_integer(val));
}

/// Gives a term in a finite field the value `val`, modulo the order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_model_set_ff_mpz(model: *mut model_t, var: term_t, val: *mut __mpz_struct) -> i32 {
    set(model, var, |library, variable| {
        library.terms.expect_all(&[variable], (FIELDS.0, TYPE_MISMATCH))?;
        numbers::field_element(library.terms.sort(variable).clone(), read_integer(val)?)
    })
}
