//! Bit-vectors, bit by bit from the top.

use mcsat_algebra::Integer;

use super::ascent::{Ascent, Reply};
use crate::solver::{Bound, Halt};
use crate::term::{BvOp, Op, Sort, Term, Value};

/// The greatest number of `width` bits.
pub(super) fn ones(width: u32) -> Integer {
    (Integer::ONE << width as usize) - Integer::ONE
}

impl Ascent<'_, '_> {
    /// Asserts each bit of the optimum.
    pub(super) fn fix_bits(&mut self, width: u32) -> Result<(), Halt> {
        // The bits that are fixed, and then ones.
        let mut ceiling = ones(width);
        self.lower(Bound::At(ceiling.clone().into()))?;
        let mut open = width;
        while self.is_open() {
            let bit = (&ceiling - &self.height.floor()).bit_length() as u32 - 1;
            if bit + 1 < open {
                let agreed = self.has_bits(open, bit + 1, &ceiling);
                self.assert(Op::And, &[agreed])?;
            }
            let is_set = self.has_bits(bit + 1, bit, &ceiling);
            open = bit + 1;
            if let Reply::Refuted(_) = self.ask(&[is_set], u64::MAX)? {
                ceiling -= &(Integer::ONE << bit as usize);
                self.lower(Bound::At(ceiling.clone().into()))?;
            }
        }
        Ok(())
    }

    /// The formula that the goal has the bits of `number` from `low` to below `end`.
    fn has_bits(&mut self, end: u32, low: u32, number: &Integer) -> Term {
        let (goal, sort, terms) = (self.goal, Sort::BitVec(end - low), self.terms());
        let slice = terms.intern(Op::Bv(BvOp::Extract { high: end - 1, low }), &[goal], sort.clone());
        terms.has_value(slice, &Value::multiple_of_one(&sort, number.clone() >> low as usize))
    }
}
