//! Terms over integers and reals.

use super::*;

fn arith<const N: usize>(op: Op, handles: [term_t; N]) -> term_t {
    build(handles, |table, terms| table.arith(op, &terms))
}

fn with_zero(op: Op, t: term_t) -> term_t {
    build([t], |table, [term]| {
        let zero = table.store.rational(Rational::ZERO);
        table.arith(op, &[term, zero])
    })
}

pub(super) fn number(make: impl FnOnce() -> Result<Rational>) -> term_t {
    build([], |table, []| Ok(table.store.rational(make()?)))
}

/// The sum of the terms, each times what `factor` makes of its item.
pub(super) unsafe fn linear_sum<T>(
    n: u32,
    items: *const T,
    t: *const term_t,
    factor: impl Fn(&T) -> Result<Rational>,
) -> term_t {
    build_list(n, t, |table, terms| table.linear_sum(array(items, n)?.iter().map(factor), terms))
}

unsafe fn fraction_sum<N: Copy + Into<Integer>, D: Copy + Into<Integer>>(
    n: u32,
    num: *const N,
    den: *const D,
    t: *const term_t,
) -> term_t {
    build_list(n, t, |table, terms| {
        let factors = array(num, n)?.iter().zip(array(den, n)?).map(|(&top, &bottom)| numbers::fraction(top, bottom));
        table.linear_sum(factors, terms)
    })
}

/// The integer 0.
#[unsafe(no_mangle)]
pub extern "C" fn yices_zero() -> term_t {
    number(|| Ok(Rational::ZERO))
}

/// An integer constant.
#[unsafe(no_mangle)]
pub extern "C" fn yices_int32(val: i32) -> term_t {
    number(|| Ok(val.into()))
}

/// An integer constant.
#[unsafe(no_mangle)]
pub extern "C" fn yices_int64(val: i64) -> term_t {
    number(|| Ok(val.into()))
}

/// The constant `num / den`. Fails with DIVISION_BY_ZERO.
#[unsafe(no_mangle)]
pub extern "C" fn yices_rational32(num: i32, den: u32) -> term_t {
    number(|| numbers::fraction(num, den))
}

/// The constant `num / den`. Fails with DIVISION_BY_ZERO.
#[unsafe(no_mangle)]
pub extern "C" fn yices_rational64(num: i64, den: u64) -> term_t {
    number(|| numbers::fraction(num, den))
}

/// The constant for a text such as "-12" or "3/4".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_parse_rational(s: *const c_char) -> term_t {
    number(|| numbers::parse_rational(word(s)?))
}

/// The exact constant for a text such as "0.1" or "-2.5e3".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_parse_float(s: *const c_char) -> term_t {
    number(|| numbers::parse_float(word(s)?))
}

/// `t1 + t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_add(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Add, [t1, t2])
}

/// `t1 - t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_sub(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Sub, [t1, t2])
}

/// `-t1`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_neg(t1: term_t) -> term_t {
    arith(Op::Neg, [t1])
}

/// `t1 * t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_mul(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Mul, [t1, t2])
}

/// `t1 * t1`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_square(t1: term_t) -> term_t {
    arith(Op::Pow(2), [t1])
}

/// `t1` to the power `d`; the power 0 is 1. The degree may be YICES_MAX_DEGREE at most.
#[unsafe(no_mangle)]
pub extern "C" fn yices_power(t1: term_t, d: u32) -> term_t {
    arith(Op::Pow(d), [t1])
}

/// The sum of `n` numbers; 0 for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_sum(n: u32, t: *const term_t) -> term_t {
    build_list(n, t, |table, terms| table.arith(Op::Add, terms))
}

/// The product of `n` numbers; 1 for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_product(n: u32, t: *const term_t) -> term_t {
    build_list(n, t, |table, terms| table.arith(Op::Mul, terms))
}

/// Real division. Division by 0 is a function of `t1` that the model chooses.
#[unsafe(no_mangle)]
pub extern "C" fn yices_division(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Div, [t1, t2])
}

/// The integer quotient that leaves a remainder from 0 to below `abs(t2)`. The arguments may be reals.
#[unsafe(no_mangle)]
pub extern "C" fn yices_idiv(t1: term_t, t2: term_t) -> term_t {
    arith(Op::IntDiv, [t1, t2])
}

/// The remainder of `yices_idiv`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_imod(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Mod, [t1, t2])
}

/// That `t2` is an integer multiple of the constant `t1`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_divides_atom(t1: term_t, t2: term_t) -> term_t {
    build([t1, t2], |table, [divisor, term]| table.divides(divisor, term))
}

/// That `t` is an integer.
#[unsafe(no_mangle)]
pub extern "C" fn yices_is_int_atom(t: term_t) -> term_t {
    arith(Op::IsInt, [t])
}

/// The absolute value.
#[unsafe(no_mangle)]
pub extern "C" fn yices_abs(t: term_t) -> term_t {
    arith(Op::Abs, [t])
}

/// The greatest integer that is at most `t`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_floor(t: term_t) -> term_t {
    arith(Op::ToInt, [t])
}

/// The least integer that is at least `t`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_ceil(t: term_t) -> term_t {
    build([t], |table, [term]| table.ceiling(term))
}

/// The sum of the `n` products `a[i] * t[i]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_poly_int32(n: u32, a: *const i32, t: *const term_t) -> term_t {
    linear_sum(n, a, t, |&factor| Ok(factor.into()))
}

/// The sum of the `n` products `a[i] * t[i]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_poly_int64(n: u32, a: *const i64, t: *const term_t) -> term_t {
    linear_sum(n, a, t, |&factor| Ok(factor.into()))
}

/// The sum of the `n` products `num[i] / den[i] * t[i]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_poly_rational32(n: u32, num: *const i32, den: *const u32, t: *const term_t) -> term_t {
    fraction_sum(n, num, den, t)
}

/// The sum of the `n` products `num[i] / den[i] * t[i]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_poly_rational64(n: u32, num: *const i64, den: *const u64, t: *const term_t) -> term_t {
    fraction_sum(n, num, den, t)
}

/// `t1 == t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_eq_atom(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Eq, [t1, t2])
}

/// `t1 != t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_neq_atom(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Distinct, [t1, t2])
}

/// `t1 >= t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_geq_atom(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Ge, [t1, t2])
}

/// `t1 <= t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_leq_atom(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Le, [t1, t2])
}

/// `t1 > t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_gt_atom(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Gt, [t1, t2])
}

/// `t1 < t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_lt_atom(t1: term_t, t2: term_t) -> term_t {
    arith(Op::Lt, [t1, t2])
}

/// `t == 0`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_eq0_atom(t: term_t) -> term_t {
    with_zero(Op::Eq, t)
}

/// `t != 0`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_neq0_atom(t: term_t) -> term_t {
    with_zero(Op::Distinct, t)
}

/// `t >= 0`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_geq0_atom(t: term_t) -> term_t {
    with_zero(Op::Ge, t)
}

/// `t <= 0`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_leq0_atom(t: term_t) -> term_t {
    with_zero(Op::Le, t)
}

/// `t > 0`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_gt0_atom(t: term_t) -> term_t {
    with_zero(Op::Gt, t)
}

/// `t < 0`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_arith_lt0_atom(t: term_t) -> term_t {
    with_zero(Op::Lt, t)
}
