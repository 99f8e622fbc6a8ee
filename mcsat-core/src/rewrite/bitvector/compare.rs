//! Equality and unsigned order.

use super::{Sum, Words, boolean};
use crate::term::{BitVector, BvOp, Op, Sort, Term};

impl Words<'_> {
    /// Whether the single `bit` is 1.
    pub(super) fn is_set(&mut self, bit: Term) -> Term {
        let (bit, is_plain) = self.strip(bit);
        let one = self.number(1, 1);
        let formula = match self.branches(bit) {
            _ if self.value(bit).is_some() => Term::from_bool(bit == one),
            Some([condition, then, otherwise]) if self.value(then).and(self.value(otherwise)).is_some() => {
                self.ite(condition, Term::from_bool(then == one), Term::from_bool(otherwise == one))
            }
            _ => self.plain_equality(bit, one),
        };
        if is_plain { formula } else { boolean::not(self.terms, formula) }
    }

    fn plain_equality(&mut self, left: Term, right: Term) -> Term {
        self.terms.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::Bool)
    }

    /// Whether two words are equal.
    pub fn equal(&mut self, left: Term, right: Term) -> Term {
        if left == right || self.value(left).and(self.value(right)).is_some() {
            return Term::from_bool(left == right);
        }
        if self.width(left) == 1 {
            return self.equal_bits(left, right);
        }
        if !self.burn() {
            return self.plain_equality(left, right);
        }
        if let Some(simpler) = self.taken_apart(left, right).or_else(|| self.taken_apart(right, left)) {
            return simpler;
        }
        if let Some(truth) = self.identity(left, right) {
            return Term::from_bool(truth);
        }
        // Long sums are moved across only if something cancels: their adders may be needed elsewhere as they are.
        let (difference, before) =
            (self.difference(left, right), [left, right].map(|side| self.sum(side).summands.len()));
        if difference.summands.len() > 2 && difference.summands.len() == before[0] + before[1] {
            return self.plain_equality(left, right);
        }
        let (new_left, new_right) = self.sides(difference);
        let is_settled = [(left, right), (right, left)].contains(&(new_left, new_right));
        if is_settled { self.plain_equality(left, right) } else { self.equal(new_left, new_right) }
    }

    fn equal_bits(&mut self, left: Term, right: Term) -> Term {
        if !self.uses_logic && self.value(left).or(self.value(right)).is_none() {
            return self.plain_equality(left, right);
        }
        let (left, right) = (self.is_set(left), self.is_set(right));
        boolean::iff(self.terms, left, right)
    }

    /// The two sides of `difference = 0`, such that equations that differ by a sign get the same.
    fn sides(&mut self, mut difference: Sum) -> (Term, Term) {
        if let Some(first) = difference.summands.values().next() {
            match first.inverse().filter(|_| difference.summands.len() == 1) {
                Some(inverse) => difference = difference.scaled(&inverse),
                None if first.is_negative() => difference = difference.negated(),
                None => {}
            }
        }
        if let [(&a, x), (&b, y)] = Vec::from_iter(&difference.summands)[..]
            && [x, y, &difference.constant].iter().all(|number| number.bits.is_one())
        {
            return (a, self.not(b));
        }
        // The highest power of two is its own opposite, and stays on the left.
        let moves = |factor: &BitVector| factor.is_negative() && factor.logarithm().is_none();
        let mut right = difference.clone();
        right.summands.retain(|_, factor| moves(factor));
        difference.summands.retain(|_, factor| !moves(factor));
        difference.constant = BitVector::zero(difference.constant.width);
        (self.total(&difference), self.total(&right.negated()))
    }

    /// `word = other`, in terms of the arguments of `word`.
    fn taken_apart(&mut self, word: Term, other: Term) -> Option<Term> {
        let is_constant = self.value(other).is_some();
        if let Some([condition, then, otherwise]) = self.branches(word) {
            let is_decided = |branch: Term| is_constant && self.value(branch).is_some();
            return (is_decided(then) || is_decided(otherwise)).then(|| {
                let (then, otherwise) = (self.equal(then, other), self.equal(otherwise, other));
                self.ite(condition, then, otherwise)
            });
        }
        match (self.parts(word)?, self.parts(other)) {
            ((BvOp::Xor, a, b), _) if self.is_zero(other) => Some(self.equal(a, b)),
            ((BvOp::SignExtend(_), a, _), Some((BvOp::SignExtend(_), b, _))) if self.width(a) == self.width(b) => {
                Some(self.equal(a, b))
            }
            ((BvOp::SignExtend(extra), inner, _), _) if is_constant => {
                let low = self.slice(other, 0, self.width(inner));
                Some(if self.sign_extend(low, extra) == other { self.equal(inner, low) } else { Term::FALSE })
            }
            ((BvOp::Concat, high, low), parts) if is_constant || matches!(parts, Some((BvOp::Concat, ..))) => {
                let (other_high, other_low) = self.split(other, self.width(low));
                let both = [self.equal(high, other_high), self.equal(low, other_low)];
                let is_literal = both.iter().any(|&part| self.terms.value(part).is_some());
                (self.uses_logic || is_literal).then(|| boolean::and(self.terms, &both))
            }
            _ => None,
        }
    }

    /// Whether `left < right`, unsigned.
    pub fn less(&mut self, left: Term, right: Term) -> Term {
        if left == right || self.is_zero(right) || self.is_ones(left) {
            return Term::FALSE;
        }
        if let Some(folded) = self.folded(BvOp::Ult, &[left, right]) {
            return folded;
        }
        if self.is_zero(left) || self.is_ones(right) {
            let same = self.equal(left, right);
            return boolean::not(self.terms, same);
        }
        if self.value(right).is_some_and(|value| value.bits.is_one()) {
            let zero = self.number(self.width(left), 0);
            return self.equal(left, zero);
        }
        self.less_by_prefix(left, right)
            .or_else(|| self.less_by_operand(left, right))
            .unwrap_or_else(|| self.terms.intern(Op::Bv(BvOp::Ult), &[left, right], Sort::Bool))
    }

    /// `left < right`, where both begin with constants or with the same term.
    fn less_by_prefix(&mut self, left: Term, right: Term) -> Option<Term> {
        let (left_first, right_first) = (self.first_piece(left), self.first_piece(right));
        let prefix = self.width(left_first).min(self.width(right_first));
        let is_known = left_first == right_first || self.value(left_first).and(self.value(right_first)).is_some();
        if !is_known || !self.burn() {
            return None;
        }
        let rest = self.width(left) - prefix;
        let ((left_high, left_low), (right_high, right_low)) = (self.split(left, rest), self.split(right, rest));
        if left_high == right_high {
            return Some(self.less(left_low, right_low));
        }
        self.folded(BvOp::Ult, &[left_high, right_high])
    }

    /// The highest piece of a concatenation, or any other word itself.
    pub(super) fn first_piece(&self, mut word: Term) -> Term {
        while let Some((BvOp::Concat, high, _)) = self.parts(word) {
            word = high;
        }
        word
    }
}
