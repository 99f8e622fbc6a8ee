//! What the axioms of `ubv_to_int` and `sbv_to_int` equate them with.

use mcsat_algebra::Integer;

use crate::term::{BitVector, BvOp, Op, Sort, Term, TermStore, Value};

/// `ubv_to_int` of `word`.
pub fn unsigned(terms: &mut TermStore, word: Term) -> Term {
    integer(terms, Op::Bv(BvOp::UbvToInt), &[word])
}

pub(super) fn power_of_two(terms: &mut TermStore, exponent: u32) -> Term {
    terms.rational((Integer::ONE << exponent as usize).into())
}

fn integer(terms: &mut TermStore, op: Op, args: &[Term]) -> Term {
    terms.intern(op, args, Sort::Int)
}

/// The signed reading of `word`, in terms of the unsigned one.
pub(super) fn signed(terms: &mut TermStore, word: Term) -> Option<Term> {
    let width = terms.sort(word).width()?;
    let zero = terms.constant(BitVector::zero(width).into(), Sort::BitVec(width));
    let is_negative = terms.formula(Op::Bv(BvOp::Slt), &[word, zero]);
    let choice = [is_negative, power_of_two(terms, width), terms.integer(0)];
    let parts = [unsigned(terms, word), integer(terms, Op::Ite, &choice)];
    Some(integer(terms, Op::Sub, &parts))
}

/// The unsigned reading of `word` in terms of those of its arguments, if arithmetic can say what its operator does.
pub fn definition(terms: &mut TermStore, word: Term) -> Option<Term> {
    let modulus = power_of_two(terms, terms.sort(word).width()?);
    let (op, first, last) = match (terms.op(word).clone(), terms.args(word)) {
        (Op::Constant(value), _) => return Some(terms.rational(value.as_bit_vector()?.bits.clone().into())),
        (Op::Purified, &[inner]) => return Some(unsigned(terms, inner)),
        (Op::Bv(BvOp::IntToBv(_)), &[number]) => return Some(integer(terms, Op::Mod, &[number, modulus])),
        (Op::Bv(op), &[first, .., last] | &[first @ last]) => (op, first, last),
        _ => return None,
    };
    let (a, b, inner_width) = (unsigned(terms, first), unsigned(terms, last), terms.sort(last).width()?);
    let is_divisor = terms.value(last).and_then(Value::as_bit_vector).is_some_and(|value| !value.bits.is_zero());
    let congruent = match op {
        BvOp::Udiv if is_divisor => return Some(integer(terms, Op::IntDiv, &[a, b])),
        BvOp::Urem if is_divisor => return Some(integer(terms, Op::Mod, &[a, b])),
        BvOp::Concat => {
            let factor = power_of_two(terms, inner_width);
            let raised = integer(terms, Op::Mul, &[factor, a]);
            return Some(integer(terms, Op::Add, &[raised, b]));
        }
        BvOp::Not => {
            let one = power_of_two(terms, 0);
            return Some(integer(terms, Op::Sub, &[modulus, one, a]));
        }
        BvOp::SignExtend(_) => {
            let [half, inner_modulus] = [inner_width - 1, inner_width].map(|exponent| power_of_two(terms, exponent));
            let factors = [integer(terms, Op::Sub, &[modulus, inner_modulus]), integer(terms, Op::IntDiv, &[a, half])];
            let extension = integer(terms, Op::Mul, &factors);
            return Some(integer(terms, Op::Add, &[extension, a]));
        }
        BvOp::Add => integer(terms, Op::Add, &[a, b]),
        BvOp::Sub => integer(terms, Op::Sub, &[a, b]),
        BvOp::Mul => integer(terms, Op::Mul, &[a, b]),
        BvOp::Neg => integer(terms, Op::Neg, &[a]),
        BvOp::Extract { low: 0, .. } => a,
        BvOp::Extract { low, .. } => {
            let divisor = power_of_two(terms, low);
            integer(terms, Op::IntDiv, &[a, divisor])
        }
        _ => return None,
    };
    Some(integer(terms, Op::Mod, &[congruent, modulus]))
}
