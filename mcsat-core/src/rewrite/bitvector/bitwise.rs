//! Bitwise operators. On single bits they become connectives, and with a mask they become slices.

use super::{Words, boolean};
use crate::term::{BvOp, Term};
use crate::threshold::Threshold;

/// A constant with more runs of equal bits than this is not treated as a mask.
const MAX_RUNS: Threshold<usize> = Threshold(4, 2);

impl Words<'_> {
    /// Every bit flipped.
    pub fn not(&mut self, word: Term) -> Term {
        if let Some([condition, then, otherwise]) = self.branches(word)
            && let [(then, false), (otherwise, false)] = [then, otherwise].map(|branch| self.strip(branch))
        {
            return self.ite(condition, then, otherwise);
        }
        match self.parts(word) {
            Some((BvOp::Not, inner, _)) => inner,
            Some((BvOp::Concat, high, low)) if self.burn() => {
                let (high, low) = (self.not(high), self.not(low));
                self.concat(high, low)
            }

            _ => self.folded(BvOp::Not, &[word]).unwrap_or_else(|| self.node(BvOp::Not, &[word], self.width(word))),
        }
    }

    /// The word under a `bvnot`, if any, and whether there was none.
    pub(super) fn strip(&self, word: Term) -> (Term, bool) {
        match self.parts(word) {
            Some((BvOp::Not, inner, _)) => (inner, false),
            _ => (word, true),
        }
    }

    pub(super) fn and(&mut self, a: Term, b: Term) -> Term {
        if let Some(simpler) = self.absorbed(a, b).or_else(|| self.absorbed(b, a)) {
            return simpler;
        }
        if self.uses_logic && self.width(a) == 1 {
            let bits = [a, b].map(|bit| self.is_set(bit));
            let both = boolean::and(self.terms, &bits);
            return self.bit(both);
        }
        self.masked(a, b).or_else(|| self.masked(b, a)).unwrap_or_else(|| self.piecewise(BvOp::And, a, b))
    }

    /// `mask & word` as a choice, if a condition makes all bits of `mask` alike. Hardware writes to memory so.
    fn masked(&mut self, mask: Term, word: Term) -> Option<Term> {
        let [condition, then, otherwise] = self.branches(self.strip(mask).0)?;
        let runs = [then, otherwise].map(|branch| self.is_zero(branch) || self.is_ones(branch));
        let is_shared = self.branches(self.strip(word).0).is_some_and(|own| own[0] == condition);
        if !(runs == [true; 2] || runs.contains(&true) && is_shared) || !self.burn() {
            return None;
        }
        let [then, otherwise] = [1, 2].map(|side| {
            let [mask, word] = [mask, word].map(|part| {
                let (inner, is_plain) = self.strip(part);
                let branch = self.branches(inner).filter(|own| own[0] == condition).map_or(inner, |own| own[side]);
                if is_plain { branch } else { self.not(branch) }
            });
            self.and(mask, word)
        });
        Some(self.ite(condition, then, otherwise))
    }

    /// `a & b`, if that is one of them or zero.
    fn absorbed(&mut self, a: Term, b: Term) -> Option<Term> {
        if a == b || self.is_ones(a) {
            return Some(b);
        }
        let (inner, is_plain) = self.strip(b);
        let opposes = |other: Term| self.strip(other) == (self.strip(a).0, !self.strip(a).1);
        match self.parts(inner) {
            _ if self.is_zero(a) || opposes(b) => Some(self.number(self.width(a), 0)),
            Some((BvOp::And, x, y)) if opposes(x) || opposes(y) => {
                Some(if is_plain { self.number(self.width(a), 0) } else { a })
            }
            Some((BvOp::And, x, y)) if is_plain && (x == a || y == a) => Some(b),
            _ => None,
        }
    }

    pub(super) fn or(&mut self, a: Term, b: Term) -> Term {
        let (a, b) = (self.not(a), self.not(b));
        let neither = self.and(a, b);
        self.not(neither)
    }

    /// Bitwise exclusive or.
    pub fn xor(&mut self, a: Term, b: Term) -> Term {
        let ((a, a_is_plain), (b, b_is_plain)) = (self.strip(a), self.strip(b));
        let plain = match self.cancelled(a, b).or_else(|| self.cancelled(b, a)) {
            Some(simpler) => simpler,
            None if self.uses_logic && self.width(a) == 1 => {
                let same = self.equal(a, b);
                let differ = boolean::not(self.terms, same);
                self.bit(differ)
            }
            None => self.piecewise(BvOp::Xor, a, b),
        };
        if a_is_plain == b_is_plain { plain } else { self.not(plain) }
    }

    /// `a ^ b`, if that needs no exclusive or.
    fn cancelled(&mut self, a: Term, b: Term) -> Option<Term> {
        match self.parts(b) {
            _ if a == b => Some(self.number(self.width(a), 0)),
            _ if self.is_zero(a) => Some(b),
            _ if self.is_ones(a) => Some(self.not(b)),
            Some((BvOp::Xor, x, other) | (BvOp::Xor, other, x)) if x == a => Some(other),
            _ => None,
        }
    }

    /// A commutative bitwise operator, applied piece by piece where a piece is constant.
    fn piecewise(&mut self, op: BvOp, a: Term, b: Term) -> Term {
        if let Some(folded) = self.folded(op, &[a, b]) {
            return folded;
        }
        let Some(seam) = self.seam(a).or_else(|| self.seam(b)).filter(|_| self.burn()) else {
            return self.node(op, &[a.min(b), a.max(b)], self.width(a));
        };
        let ((a_high, a_low), (b_high, b_low)) = (self.split(a, seam), self.split(b, seam));
        let (high, low) = (self.operation(op, &[a_high, b_high]), self.operation(op, &[a_low, b_low]));
        self.concat(high, low)
    }

    /// A position where a run of constant bits begins or ends.
    fn seam(&self, word: Term) -> Option<u32> {
        if let Some(mask) = self.value(word) {
            let mut seams = (1..mask.width).filter(|&at| mask.bits.bit(at as usize) != mask.bits.bit(at as usize - 1));
            return seams.next().filter(|_| seams.nth(MAX_RUNS.get() - 2).is_none());
        }
        let Some((BvOp::Concat, high, low)) = self.parts(word) else { return None };
        let is_run = |piece: Term| self.is_zero(piece) || self.is_ones(piece);
        let has_run = |piece: Term| matches!(self.parts(piece), Some((BvOp::Concat, a, b)) if is_run(a) || is_run(b));
        (is_run(high) || is_run(low) || has_run(high)).then(|| self.width(low))
    }
}
