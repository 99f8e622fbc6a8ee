//! Products, quotients and remainders. Products are not distributed, since each would cost a multiplier.

use super::{Words, boolean};
use crate::term::{BitVector, BvOp, Term};
use crate::threshold::Threshold;

/// Nested products are merged and sorted up to this many factors.
const MAX_FACTORS: Threshold<usize> = Threshold(8, 3);

impl Words<'_> {
    pub(super) fn mul(&mut self, a: Term, b: Term) -> Term {
        let width = self.width(a);
        if width == 1 {
            return self.and(a, b);
        }
        if let Some(folded) = self.folded(BvOp::Mul, &[a, b]) {
            return folded;
        }
        let mut coefficient = BitVector::new(width, 1.into());
        let (mut factors, mut open) = (Vec::new(), vec![a, b]);
        while let Some(factor) = open.pop() {
            match (self.value(factor), self.as_multiple(factor), self.parts(factor)) {
                (Some(value), ..) => coefficient = coefficient.mul(value),
                (_, Some((inner, multiple)), _) => {
                    coefficient = coefficient.mul(&multiple);
                    open.push(inner);
                }
                (.., Some((BvOp::Neg, inner, _))) => {
                    coefficient = coefficient.neg();
                    open.push(inner);
                }
                (.., Some((BvOp::Mul, x, y))) if factors.len() + open.len() + 2 <= MAX_FACTORS.get() => {
                    open.extend([x, y])
                }
                _ => factors.push(factor),
            }
        }
        factors.sort_unstable();
        match factors.into_iter().reduce(|product, factor| self.node(BvOp::Mul, &[product, factor], width)) {
            Some(product) => self.scale(product, &coefficient),
            None => self.constant(coefficient),
        }
    }

    pub(super) fn quotient(&mut self, dividend: Term, divisor: Term) -> Term {
        let width = self.width(dividend);
        match self.value(divisor).and_then(BitVector::logarithm) {
            Some(places) => self.shift_by(BvOp::Lshr, dividend, places),
            None if self.is_zero(divisor) => self.number(width, -1),
            None if self.uses_logic && (dividend == divisor || self.is_zero(dividend)) => {
                let [zero, ones, usual] = [0, -1, (dividend == divisor).into()].map(|k| self.number(width, k));
                let is_undefined = self.equal(divisor, zero);
                self.ite(is_undefined, ones, usual)
            }
            None => self.division(BvOp::Udiv, dividend, divisor),
        }
    }

    pub(super) fn remainder(&mut self, dividend: Term, divisor: Term) -> Term {
        let width = self.width(dividend);
        match self.value(divisor).and_then(BitVector::logarithm) {
            _ if self.is_zero(divisor) || self.is_zero(dividend) => dividend,
            _ if dividend == divisor => self.number(width, 0),
            Some(0) => self.number(width, 0),
            Some(places) => {
                let kept = self.slice(dividend, 0, places);
                self.zero_extend(kept, width - places)
            }
            None => self.division(BvOp::Urem, dividend, divisor),
        }
    }

    fn division(&mut self, op: BvOp, dividend: Term, divisor: Term) -> Term {
        let args = [dividend, divisor];
        let simpler = self.folded(op, &args).or_else(|| self.narrow_division(op, dividend, divisor));
        simpler.unwrap_or_else(|| self.node(op, &args, self.width(dividend)))
    }

    /// The division of operands that both begin with zeros, done without those.
    fn narrow_division(&mut self, op: BvOp, dividend: Term, divisor: Term) -> Option<Term> {
        let (width, zeros) = (self.width(dividend), self.leading_zeros(dividend).min(self.leading_zeros(divisor)));
        if zeros == 0 || zeros == width || !self.uses_logic || self.is_plain || !self.burn() {
            return None;
        }
        let args = [dividend, divisor].map(|operand| self.slice(operand, 0, width - zeros));
        let narrow = self.operation(op, &args);
        let result = self.zero_extend(narrow, zeros);
        if op == BvOp::Urem {
            return Some(result);
        }
        let (zero, ones) = (self.number(width - zeros, 0), self.number(width, -1));
        let is_undefined = self.equal(args[1], zero);
        Some(self.ite(is_undefined, ones, result))
    }

    fn leading_zeros(&self, word: Term) -> u32 {
        self.value(self.first_piece(word)).map_or(0, |piece| piece.width - piece.bits.bit_length() as u32)
    }

    /// `left < right`, where one is the result of a division or a shift, and the other an operand of that.
    pub(super) fn less_by_operand(&mut self, left: Term, right: Term) -> Option<Term> {
        match (self.parts(left), self.parts(right)) {
            (_, Some((BvOp::Urem | BvOp::Lshr, dividend, _))) if dividend == left => Some(Term::FALSE),
            (_, Some((BvOp::Udiv, dividend, divisor))) if dividend == left && self.uses_logic && self.burn() => {
                let [zero, ones] = [0, -1].map(|number| self.number(self.width(left), number));
                let both = [self.equal(divisor, zero), self.less(left, ones)];
                Some(boolean::and(self.terms, &both))
            }
            (Some((BvOp::Urem, _, divisor)), _) if divisor == right && self.burn() => {
                let zero = self.number(self.width(divisor), 0);
                Some(self.less(zero, divisor))
            }
            _ => None,
        }
    }
}
