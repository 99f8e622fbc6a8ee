//! Concatenation, extraction, extension and shifts. A concatenation nests on its high side.

use super::Words;
use crate::term::{BvOp, Term};
use crate::threshold::Threshold;

/// In wider words fewer pieces are regrouped, or each link of a long chain would make a term for all the fuel there is.
const LONG: Threshold<u32> = Threshold(4096, 3);

impl Words<'_> {
    /// The bits of `high`, followed by those of `low`.
    pub fn concat(&mut self, high: Term, low: Term) -> Term {
        if let Some(joined) = self.joined(high, low) {
            return joined;
        }
        if let Some((BvOp::Concat, middle, last)) = self.parts(low)
            && self.burn_by(if self.width(low) > LONG.get() { 16 } else { 1 })
        {
            let first = self.concat(high, middle);
            return self.concat(first, last);
        }
        let width = self.width(high) + self.width(low);
        if let Some((BvOp::Concat, first, middle)) = self.parts(high)
            && let Some(joined) = self.joined(middle, low)
        {
            return self.node(BvOp::Concat, &[first, joined], width);
        }
        self.node(BvOp::Concat, &[high, low], width)
    }

    /// Two neighbours as one piece, if they are constants or adjacent slices.
    fn joined(&mut self, high: Term, low: Term) -> Option<Term> {
        match (self.parts(high), self.parts(low)) {
            (Some((BvOp::Extract { high, low: above }, a, _)), Some((BvOp::Extract { high: below, low }, b, _)))
                if a == b && above == below + 1 =>
            {
                Some(self.plain_slice(a, low, high - low + 1))
            }
            (Some((BvOp::Not, a, _)), Some((BvOp::Not, b, _))) if self.burn() => {
                self.joined(a, b).map(|joined| self.not(joined))
            }
            _ => self.folded(BvOp::Concat, &[high, low]),
        }
    }

    fn plain_slice(&mut self, word: Term, low: u32, width: u32) -> Term {
        if width == self.width(word) {
            return word;
        }
        self.node(BvOp::Extract { high: low + width - 1, low }, &[word], width)
    }

    /// The `width` bits of `word` from position `low` up.
    pub fn slice(&mut self, mut word: Term, mut low: u32, width: u32) -> Term {
        while width < self.width(word) {
            (word, low) = match self.parts(word) {
                Some((BvOp::Extract { low: offset, .. }, inner, _)) => (inner, low + offset),
                Some((BvOp::Concat | BvOp::SignExtend(_), _, last)) if low + width <= self.width(last) => (last, low),
                Some((BvOp::Concat, first, last)) if low >= self.width(last) => (first, low - self.width(last)),
                _ => return self.inner_slice(word, low, width).unwrap_or_else(|| self.plain_slice(word, low, width)),
            };
        }
        word
    }

    /// A proper slice, taken from the arguments of `word`.
    fn inner_slice(&mut self, word: Term, low: u32, width: u32) -> Option<Term> {
        if let Some(folded) = self.folded(BvOp::Extract { high: low + width - 1, low }, &[word]) {
            return Some(folded);
        }
        let (op, a, b) = self.parts(word)?;
        match op {
            BvOp::Concat if self.burn() => {
                let below = self.width(b) - low;
                let (high, low) = (self.slice(a, 0, width - below), self.slice(b, low, below));
                Some(self.concat(high, low))
            }
            BvOp::SignExtend(_) if self.burn() => {
                let low = low.min(self.width(a) - 1);
                let kept = self.slice(a, low, self.width(a) - low);
                Some(self.sign_extend(kept, width - self.width(kept)))
            }
            BvOp::Not if self.burn() => {
                let inner = self.slice(a, low, width);
                Some(self.not(inner))
            }
            BvOp::And | BvOp::Xor if width == 1 && self.burn() => {
                let bits = [a, b].map(|arg| self.slice(arg, low, 1));
                Some(self.operation(op, &bits))
            }
            _ => None,
        }
    }

    /// The part above the lowest `width` bits, and those bits.
    pub(super) fn split(&mut self, word: Term, width: u32) -> (Term, Term) {
        (self.slice(word, width, self.width(word) - width), self.slice(word, 0, width))
    }

    pub(super) fn zero_extend(&mut self, word: Term, extra: u32) -> Term {
        if extra == 0 {
            return word;
        }
        let zeros = self.number(extra, 0);
        self.concat(zeros, word)
    }

    pub(super) fn sign_extend(&mut self, word: Term, extra: u32) -> Term {
        let width = self.width(word) + extra;
        match self.parts(word) {
            _ if extra == 0 => word,
            Some((BvOp::SignExtend(more), inner, _)) => self.node(BvOp::SignExtend(extra + more), &[inner], width),
            Some((BvOp::Concat, high, low)) if self.burn() => {
                let high = self.sign_extend(high, extra);
                self.concat(high, low)
            }
            _ => {
                let op = BvOp::SignExtend(extra);
                self.folded(op, &[word]).unwrap_or_else(|| self.node(op, &[word], width))
            }
        }
    }

    pub(super) fn shift(&mut self, op: BvOp, word: Term, distance: Term) -> Term {
        let width = self.width(word);
        match self.value(distance).map(|distance| distance.bits.to_u64().unwrap_or(u64::MAX).min(width.into())) {
            Some(places) => self.shift_by(op, word, places as u32),
            None if self.is_zero(word) => word,
            None if op == BvOp::Lshr && word == distance => self.number(width, 0),
            None => self.folded(op, &[word, distance]).unwrap_or_else(|| self.node(op, &[word, distance], width)),
        }
    }

    /// A shift by at most the width.
    pub(super) fn shift_by(&mut self, op: BvOp, word: Term, places: u32) -> Term {
        let width = self.width(word);
        match op {
            _ if places == 0 => word,
            BvOp::Ashr => {
                let places = places.min(width - 1);
                let kept = self.slice(word, places, width - places);
                self.sign_extend(kept, places)
            }
            _ if places == width => self.number(width, 0),
            BvOp::Lshr => {
                let kept = self.slice(word, places, width - places);
                self.zero_extend(kept, places)
            }
            _ => {
                let (kept, zeros) = (self.slice(word, 0, width - places), self.number(places, 0));
                self.concat(kept, zeros)
            }
        }
    }
}
