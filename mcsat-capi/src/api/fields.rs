//! Terms over finite fields. Their types and constants come from GMP numbers, or from text.

use mcsat_core::FfOp;

use super::*;

fn expect_one_field(table: &Environment, [a, b]: [Term; 2]) -> Result<()> {
    table.expect_all(&[a, b], FIELDS)?;
    let (left, right) = (table.sort(a), table.sort(b));
    require!(left == right, fail(INCOMPATIBLE_FFSIZES).term(a).of_type(left).term(b).of_type(right));
    Ok(())
}

fn compare(op: Op, handles: [term_t; 2]) -> term_t {
    build(handles, |table, terms| expect_one_field(table, terms).and_then(|()| table.make(op, &terms)))
}

fn with_zero(op: Op, t: term_t) -> term_t {
    build([t], |table, [term]| {
        table.expect_all(&[term], FIELDS)?;
        let (zero, sort) = numbers::field_element(table.sort(term).clone(), BigInt::ZERO)?;
        let zero = table.constant(&zero, &sort)?;
        table.make(op, &[term, zero])
    })
}

/// `t1 + t2`. Here and below, the arguments are in one finite field.
#[unsafe(no_mangle)]
pub extern "C" fn yices_ff_add(t1: term_t, t2: term_t) -> term_t {
    apply(Op::Ff(FfOp::Add), [t1, t2])
}

/// `t1 - t2`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_ff_sub(t1: term_t, t2: term_t) -> term_t {
    build([t1, t2], |table, [a, b]| {
        expect_one_field(table, [a, b])?;
        let opposite = table.make(Op::Ff(FfOp::Neg), &[b])?;
        table.make(Op::Ff(FfOp::Add), &[a, opposite])
    })
}

exports! {
    /// `-t`.
    fn yices_ff_neg(t: term_t) -> term_t = apply(Op::Ff(FfOp::Neg), [t]);
    /// `t1 * t2`.
    fn yices_ff_mul(t1: term_t, t2: term_t) -> term_t = apply(Op::Ff(FfOp::Mul), [t1, t2]);
    /// `t * t`.
    fn yices_ff_square(t: term_t) -> term_t = apply(Op::Ff(FfOp::Mul), [t, t]);
    /// `t` to the power `d`.
    fn yices_ff_power(t: term_t, d: u32) -> term_t = apply_to(FIELDS, Op::Pow(d), [t]);
    /// The sum of `n` terms, at least 1.
    fn yices_ff_sum(n: u32, t: *const term_t) -> term_t = apply_list(Op::Ff(FfOp::Add), n, t);
    /// The product of `n` terms, at least 1.
    fn yices_ff_product(n: u32, t: *const term_t) -> term_t = apply_list(Op::Ff(FfOp::Mul), n, t);
    /// `t1 == t2`.
    fn yices_ff_eq_atom(t1: term_t, t2: term_t) -> term_t = compare(Op::Eq, [t1, t2]);
    /// `t1 != t2`.
    fn yices_ff_neq_atom(t1: term_t, t2: term_t) -> term_t = compare(Op::Distinct, [t1, t2]);
    /// `t == 0`.
    fn yices_ff_eq0_atom(t: term_t) -> term_t = with_zero(Op::Eq, t);
    /// `t != 0`.
    fn yices_ff_neq0_atom(t: term_t) -> term_t = with_zero(Op::Distinct, t);
}
