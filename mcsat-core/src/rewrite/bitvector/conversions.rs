//! Conversions between words and integers. Only `ubv_to_int` of an atomic word and `int_to_bv` are left.

use mcsat_algebra::{Integer, Stopped};

use super::Words;
use crate::rewrite::normal::Step;
use crate::rewrite::purified;
use crate::term::{BitVector, BvOp, Op, Sort, Term, Value};

impl Step<'_> {
    /// The normal form of `op(args)`.
    pub(in crate::rewrite) fn bit_vector(&mut self, op: BvOp, args: &[Term]) -> Result<Term, Stopped> {
        self.budget.spend(50 + u64::from(self.terms.sort(args[0]).width().unwrap_or(0)) / 8)?;
        match op {
            BvOp::UbvToInt => self.unsigned(args[0]),
            BvOp::SbvToInt => self.signed(args[0]),
            BvOp::IntToBv(width) => self.wrapped(args[0], width),
            _ => Ok(Words { is_plain: self.is_plain, ..Words::with_logic(self.terms) }.apply(op, args)),
        }
    }

    fn power_of_two(&mut self, exponent: u32) -> Term {
        self.terms.rational((Integer::ONE << exponent as usize).into())
    }

    fn unsigned(&mut self, word: Term) -> Result<Term, Stopped> {
        let words = Words::with_logic(self.terms);
        let word = match words.parts(word) {
            Some((BvOp::Concat, zeros, low)) if words.is_zero(zeros) => low,
            _ => word,
        };
        if let Some(value) = words.value(word).cloned() {
            return Ok(self.terms.rational(value.bits.into()));
        }
        if let Some((BvOp::IntToBv(width), number, _)) = words.parts(word) {
            let modulus = self.power_of_two(width);
            return Ok(self.terms.intern(Op::Mod, &[number, modulus], Sort::Int));
        }
        if let Some([condition, then, otherwise]) = words.branches(word)
            && let (Some(then), Some(otherwise)) = (words.value(then), words.value(otherwise))
        {
            let [then, otherwise] = [then.bits.clone(), otherwise.bits.clone()].map(|k| self.terms.rational(k.into()));
            return self.choice(condition, then, otherwise, Sort::Int);
        }
        let word = purified(self.terms, word);
        Ok(self.terms.intern(Op::Bv(BvOp::UbvToInt), &[word], Sort::Int))
    }

    fn signed(&mut self, word: Term) -> Result<Term, Stopped> {
        let mut words = Words::with_logic(self.terms);
        let word = match words.parts(word) {
            Some((BvOp::SignExtend(_), inner, _)) if !self.is_plain => inner,
            _ => word,
        };
        let width = words.width(word);
        let zero = words.number(width, 0);
        let is_negative = words.apply(BvOp::Slt, &[word, zero]);
        let (modulus, zero) = (self.power_of_two(width), self.terms.rational(Integer::ZERO.into()));
        let parts = [self.unsigned(word)?, self.choice(is_negative, modulus, zero, Sort::Int)?];
        Ok(self.terms.intern(Op::Sub, &parts, Sort::Int))
    }

    fn wrapped(&mut self, number: Term, width: u32) -> Result<Term, Stopped> {
        let number = self.settled(number)?;
        let expanded = self.expander.expand(self.terms, number, self.budget)?;
        let mut words = Words::with_logic(self.terms);
        if let Some(constant) =
            words.terms.value(number).and_then(Value::as_integer).filter(|_| !self.is_plain).cloned()
        {
            return Ok(words.constant(BitVector::new(width, constant)));
        }
        let over_words = if self.is_plain { None } else { words.wrapped(&expanded.numerator, width, self.budget)? };
        Ok(over_words.unwrap_or_else(|| words.node(BvOp::IntToBv(width), &[number], width)))
    }
}
