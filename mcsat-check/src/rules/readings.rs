//! The unsigned reading of a word, in terms of the readings of its arguments.

use mcsat_algebra::Integer;
use mcsat_core::{BvOp, Op, Term};

use crate::Result;
use crate::terms::Terms;

pub fn unsigned(word: Term, terms: &mut Terms) -> Result<Term> {
    terms.make(Op::Bv(BvOp::UbvToInt), &[word])
}

pub fn power_of_two(exponent: u32, terms: &mut Terms) -> Result<Term> {
    terms.constant((Integer::ONE << exponent as usize).into())
}

pub fn width(word: Term, terms: &Terms) -> Result<u32> {
    Ok(terms.sort(word).width().ok_or("a term is no word")?)
}

/// An integer that equals the reading of `word`, if arithmetic can say what its operator does.
pub fn definition(word: Term, terms: &mut Terms) -> Result<Option<Term>> {
    let (op, args) = (terms.op(word).clone(), terms.args(word).to_vec());
    let modulus = power_of_two(width(word, terms)?, terms)?;
    let (op, first, last) = match (op, &args[..]) {
        (Op::Constant(value), _) => {
            let number = Integer::from(&value.to_numeral().ok_or("a term is no word")?);
            return terms.constant(number.into()).map(Some);
        }
        (Op::Purified, &[inner]) => return unsigned(inner, terms).map(Some),
        (Op::Bv(BvOp::IntToBv(_)), &[number]) => return terms.make(Op::Mod, &[number, modulus]).map(Some),
        (Op::Bv(op), &[first, .., last] | &[first @ last]) => (op, first, last),
        _ => return Ok(None),
    };
    let (a, b, inner_width) = (unsigned(first, terms)?, unsigned(last, terms)?, width(last, terms)?);
    let is_divisor = terms.value(last).and_then(|value| value.to_bit_vector()).is_some_and(|(_, bits)| bits.bits() > 0);
    let congruent = match op {
        BvOp::Udiv if is_divisor => return terms.make(Op::IntDiv, &[a, b]).map(Some),
        BvOp::Urem if is_divisor => return terms.make(Op::Mod, &[a, b]).map(Some),
        BvOp::Concat => {
            let factor = power_of_two(inner_width, terms)?;
            let raised = terms.make(Op::Mul, &[factor, a])?;
            return terms.make(Op::Add, &[raised, b]).map(Some);
        }
        BvOp::Not => {
            let one = power_of_two(0, terms)?;
            return terms.make(Op::Sub, &[modulus, one, a]).map(Some);
        }
        BvOp::SignExtend(_) => {
            let [half, inner_modulus] = [inner_width - 1, inner_width].map(|exponent| power_of_two(exponent, terms));
            let (sign, filling) =
                (terms.make(Op::IntDiv, &[a, half?])?, terms.make(Op::Sub, &[modulus, inner_modulus?])?);
            let extension = terms.make(Op::Mul, &[filling, sign])?;
            return terms.make(Op::Add, &[extension, a]).map(Some);
        }
        BvOp::Add => terms.make(Op::Add, &[a, b])?,
        BvOp::Sub => terms.make(Op::Sub, &[a, b])?,
        BvOp::Mul => terms.make(Op::Mul, &[a, b])?,
        BvOp::Neg => terms.make(Op::Neg, &[a])?,
        BvOp::Extract { low: 0, .. } => a,
        BvOp::Extract { low, .. } => {
            let divisor = power_of_two(low, terms)?;
            terms.make(Op::IntDiv, &[a, divisor])?
        }
        _ => return Ok(None),
    };
    terms.make(Op::Mod, &[congruent, modulus]).map(Some)
}
