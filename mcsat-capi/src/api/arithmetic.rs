//! Terms over integers and reals.

use super::*;

fn sum(table: &mut Environment, factors: impl Iterator<Item = Result<Value>>, terms: &[Term]) -> Result<Term> {
    table.expect_all(terms, NUMBERS)?;
    let mut products = Vec::new();
    for (factor, &term) in factors.zip(terms) {
        let factor = table.constant(&factor?, &Sort::Real)?;
        products.push(table.make(Op::Mul, &[factor, term])?);
    }
    table.make(Op::Add, &products)
}

fn with_zero(op: Op, t: term_t) -> term_t {
    build([t], |table, [term]| {
        table.expect_all(&[term], NUMBERS)?;
        let zero = table.constant(&BigInt::ZERO.into(), &Sort::Int)?;
        table.make(op, &[term, zero])
    })
}

pub(super) fn number(make: impl FnOnce() -> Result<Value>) -> term_t {
    build_constant(|| Ok((make()?, Sort::Real)))
}

/// The sum of the terms, each times what `factor` makes of its item.
pub(super) unsafe fn linear_sum<T>(
    n: u32,
    items: *const T,
    t: *const term_t,
    factor: impl Fn(&T) -> Result<Value>,
) -> term_t {
    build_list(n, t, |table, terms| sum(table, array(items, n)?.iter().map(factor), terms))
}

unsafe fn fraction_sum<N: Copy + Into<BigInt>, D: Copy + Into<BigInt>>(
    n: u32,
    num: *const N,
    den: *const D,
    t: *const term_t,
) -> term_t {
    build_list(n, t, |table, terms| {
        let factors = array(num, n)?.iter().zip(array(den, n)?).map(|(&top, &bottom)| numbers::fraction(top, bottom));
        sum(table, factors, terms)
    })
}

exports! {
    /// The integer 0.
    fn yices_zero() -> term_t = number(|| numbers::integer(0));
    /// An integer constant.
    fn yices_int32(val: i32) -> term_t = number(|| numbers::integer(val));
    /// An integer constant.
    fn yices_int64(val: i64) -> term_t = number(|| numbers::integer(val));
    /// The constant `num / den`. Fails with DIVISION_BY_ZERO.
    fn yices_rational32(num: i32, den: u32) -> term_t = number(|| numbers::fraction(num, den));
    /// The constant `num / den`. Fails with DIVISION_BY_ZERO.
    fn yices_rational64(num: i64, den: u64) -> term_t = number(|| numbers::fraction(num, den));
    /// The constant for a text such as "-12" or "3/4".
    fn yices_parse_rational(s: *const c_char) -> term_t = parse_constant(Notation::Rational, s);
    /// The exact constant for a text such as "0.1" or "-2.5e3".
    fn yices_parse_float(s: *const c_char) -> term_t = parse_constant(Notation::Float, s);
    /// `t1 + t2`.
    fn yices_add(t1: term_t, t2: term_t) -> term_t = apply(Op::Add, [t1, t2]);
    /// `t1 - t2`.
    fn yices_sub(t1: term_t, t2: term_t) -> term_t = apply(Op::Sub, [t1, t2]);
    /// `-t1`.
    fn yices_neg(t1: term_t) -> term_t = apply(Op::Neg, [t1]);
    /// `t1 * t2`.
    fn yices_mul(t1: term_t, t2: term_t) -> term_t = apply(Op::Mul, [t1, t2]);
    /// `t1 * t1`.
    fn yices_square(t1: term_t) -> term_t = apply_to(NUMBERS, Op::Pow(2), [t1]);
    /// `t1` to the power `d`; the power 0 is 1. The degree may be YICES_MAX_DEGREE at most.
    fn yices_power(t1: term_t, d: u32) -> term_t = apply_to(NUMBERS, Op::Pow(d), [t1]);
    /// The sum of `n` numbers; 0 for none.
    fn yices_sum(n: u32, t: *const term_t) -> term_t = apply_list(Op::Add, n, t);
    /// The product of `n` numbers; 1 for none.
    fn yices_product(n: u32, t: *const term_t) -> term_t = apply_list(Op::Mul, n, t);
    /// Real division. Division by 0 is a function of `t1` that the model chooses.
    fn yices_division(t1: term_t, t2: term_t) -> term_t = apply(Op::Div, [t1, t2]);
    /// The integer quotient that leaves a remainder from 0 to below `abs(t2)`. The arguments may be reals.
    fn yices_idiv(t1: term_t, t2: term_t) -> term_t = apply(Op::IntDiv, [t1, t2]);
    /// The remainder of `yices_idiv`.
    fn yices_imod(t1: term_t, t2: term_t) -> term_t = apply(Op::Mod, [t1, t2]);
    /// That `t2` is an integer multiple of the constant `t1`.
    fn yices_divides_atom(t1: term_t, t2: term_t) -> term_t = apply(Function::Divides, [t1, t2]);
    /// That `t` is an integer.
    fn yices_is_int_atom(t: term_t) -> term_t = apply(Op::IsInt, [t]);
    /// The absolute value.
    fn yices_abs(t: term_t) -> term_t = apply(Op::Abs, [t]);
    /// The greatest integer that is at most `t`.
    fn yices_floor(t: term_t) -> term_t = apply(Op::ToInt, [t]);
    /// The least integer that is at least `t`.
    fn yices_ceil(t: term_t) -> term_t = apply(Function::Ceiling, [t]);
    /// The sum of the `n` products `a[i] * t[i]`.
    fn yices_poly_int32(n: u32, a: *const i32, t: *const term_t) -> term_t =
        linear_sum(n, a, t, |&factor| numbers::integer(factor));
    /// The sum of the `n` products `a[i] * t[i]`.
    fn yices_poly_int64(n: u32, a: *const i64, t: *const term_t) -> term_t =
        linear_sum(n, a, t, |&factor| numbers::integer(factor));
    /// The sum of the `n` products `num[i] / den[i] * t[i]`.
    fn yices_poly_rational32(n: u32, num: *const i32, den: *const u32, t: *const term_t) -> term_t =
        fraction_sum(n, num, den, t);
    /// The sum of the `n` products `num[i] / den[i] * t[i]`.
    fn yices_poly_rational64(n: u32, num: *const i64, den: *const u64, t: *const term_t) -> term_t =
        fraction_sum(n, num, den, t);
    /// `t1 == t2`.
    fn yices_arith_eq_atom(t1: term_t, t2: term_t) -> term_t = apply_to(NUMBERS, Op::Eq, [t1, t2]);
    /// `t1 != t2`.
    fn yices_arith_neq_atom(t1: term_t, t2: term_t) -> term_t = apply_to(NUMBERS, Op::Distinct, [t1, t2]);
    /// `t1 >= t2`.
    fn yices_arith_geq_atom(t1: term_t, t2: term_t) -> term_t = apply(Op::Ge, [t1, t2]);
    /// `t1 <= t2`.
    fn yices_arith_leq_atom(t1: term_t, t2: term_t) -> term_t = apply(Op::Le, [t1, t2]);
    /// `t1 > t2`.
    fn yices_arith_gt_atom(t1: term_t, t2: term_t) -> term_t = apply(Op::Gt, [t1, t2]);
    /// `t1 < t2`.
    fn yices_arith_lt_atom(t1: term_t, t2: term_t) -> term_t = apply(Op::Lt, [t1, t2]);
    /// `t == 0`.
    fn yices_arith_eq0_atom(t: term_t) -> term_t = with_zero(Op::Eq, t);
    /// `t != 0`.
    fn yices_arith_neq0_atom(t: term_t) -> term_t = with_zero(Op::Distinct, t);
    /// `t >= 0`.
    fn yices_arith_geq0_atom(t: term_t) -> term_t = with_zero(Op::Ge, t);
    /// `t <= 0`.
    fn yices_arith_leq0_atom(t: term_t) -> term_t = with_zero(Op::Le, t);
    /// `t > 0`.
    fn yices_arith_gt0_atom(t: term_t) -> term_t = with_zero(Op::Gt, t);
    /// `t < 0`.
    fn yices_arith_lt0_atom(t: term_t) -> term_t = with_zero(Op::Lt, t);
}
