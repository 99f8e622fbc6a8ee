//! Linear arithmetic modulo a power of two.

use std::collections::BTreeMap;

use mcsat_algebra::Integer;

use super::Words;
use crate::term::{BitVector, BvOp, Term};
use crate::threshold::Threshold;

/// A sum is opened up to this many operators. Without a limit a long chain would take quadratic time.
const MAX_OPENED: Threshold<usize> = Threshold(40, 2);

/// A constant plus multiples of terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sum {
    /// No coefficient is zero.
    pub summands: BTreeMap<Term, BitVector>,
    /// The constant.
    pub constant: BitVector,
}

impl Sum {
    fn zero(width: u32) -> Self {
        Self { summands: BTreeMap::new(), constant: BitVector::zero(width) }
    }

    fn add_multiple(&mut self, term: Term, factor: BitVector) {
        let total = self.summands.remove(&term).map_or(factor.clone(), |old| old.add(&factor));
        if !total.bits.is_zero() {
            self.summands.insert(term, total);
        }
    }

    /// The sum times `factor`.
    pub fn scaled(&self, factor: &BitVector) -> Self {
        let mut scaled = Self { summands: BTreeMap::new(), constant: self.constant.mul(factor) };
        self.summands.iter().for_each(|(&term, coefficient)| scaled.add_multiple(term, coefficient.mul(factor)));
        scaled
    }

    /// The opposite.
    pub fn negated(&self) -> Self {
        self.scaled(&BitVector::ones(self.constant.width))
    }
}

impl Words<'_> {
    /// `word` as a sum.
    pub fn sum(&self, word: Term) -> Sum {
        self.combination(&[(word, 1)])
    }

    /// `left - right` as a sum.
    pub fn difference(&self, left: Term, right: Term) -> Sum {
        self.combination(&[(left, 1), (right, -1)])
    }

    fn combination(&self, multiples: &[(Term, i64)]) -> Sum {
        let width = self.width(multiples[0].0);
        let mut sum = Sum::zero(width);
        for &(word, factor) in multiples {
            let factor = BitVector::new(width, factor.into());
            let mut opened = sum.clone();
            if self.open(word, factor.clone(), &mut opened) {
                sum = opened;
            } else {
                sum.add_multiple(word, factor);
            }
        }
        sum
    }

    /// Adds the summands of `factor · word` to `sum`. Fails if there are too many.
    fn open(&self, word: Term, factor: BitVector, sum: &mut Sum) -> bool {
        let mut open = vec![(word, factor)];
        for _ in 0..2 * MAX_OPENED.get() {
            let Some((term, factor)) = open.pop() else { return true };
            match (self.value(term), self.parts(term)) {
                (Some(value), _) => sum.constant = sum.constant.add(&value.mul(&factor)),
                (_, Some((BvOp::Add, a, b))) => open.extend([(a, factor.clone()), (b, factor)]),
                (_, Some((BvOp::Sub, a, b))) => open.extend([(b, factor.neg()), (a, factor)]),
                (_, Some((BvOp::Neg, a, _))) => open.push((a, factor.neg())),
                (_, Some((BvOp::Not, a, _))) => {
                    sum.constant = sum.constant.sub(&factor);
                    open.push((a, factor.neg()));
                }
                _ => match self.as_multiple(term) {
                    Some((inner, coefficient)) => open.push((inner, factor.mul(&coefficient))),
                    None => sum.add_multiple(term, factor),
                },
            }
        }
        open.is_empty()
    }

    /// A product with a constant, or a shift towards the high bits, as a term and its coefficient.
    pub(super) fn as_multiple(&self, word: Term) -> Option<(Term, BitVector)> {
        match self.parts(word)? {
            (BvOp::Mul, coefficient, inner) => Some((inner, self.value(coefficient)?.clone())),
            (BvOp::Concat, kept, zeros) if self.is_zero(zeros) => match self.parts(kept)? {
                (BvOp::Extract { low: 0, .. }, inner, _) if self.width(inner) == self.width(word) => {
                    Some((inner, BitVector::new(self.width(word), Integer::ONE << self.width(zeros) as usize)))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The term for `sum`: what is added, then what is subtracted, then the constant.
    pub fn total(&mut self, sum: &Sum) -> Term {
        let width = sum.constant.width;
        if let (1, Some((&term, coefficient))) = (sum.summands.len(), sum.summands.first_key_value()) {
            if *coefficient == BitVector::ones(width) && sum.constant == *coefficient {
                return self.not(term);
            }
            if let Some(places) = coefficient.logarithm().filter(|_| sum.constant.bits.is_zero()) {
                return self.shift_by(BvOp::Shl, term, places);
            }
        }
        let (subtracted, added): (Vec<_>, Vec<_>) = sum.summands.iter().partition(|(_, factor)| factor.is_negative());
        let mut total = None;
        for (&term, coefficient) in added.into_iter().chain(subtracted) {
            let is_added = !coefficient.is_negative();
            let multiple = self.multiple(term, if is_added { coefficient.clone() } else { coefficient.neg() });
            total = Some(match total {
                Some(total) => self.node(if is_added { BvOp::Add } else { BvOp::Sub }, &[total, multiple], width),
                None if is_added => multiple,
                None => self.node(BvOp::Neg, &[multiple], width),
            });
        }
        let constant = self.constant(sum.constant.clone());
        match total {
            Some(total) if self.is_zero(constant) => total,
            Some(total) => self.node(BvOp::Add, &[total, constant], width),
            None => constant,
        }
    }

    fn multiple(&mut self, term: Term, coefficient: BitVector) -> Term {
        if coefficient.bits.is_one() {
            return term;
        }
        let coefficient = self.constant(coefficient);
        self.node(BvOp::Mul, &[coefficient, term], self.width(term))
    }

    /// The sum.
    pub fn add(&mut self, a: Term, b: Term) -> Term {
        if self.width(a) == 1 {
            return self.xor(a, b);
        }
        self.folded(BvOp::Add, &[a, b]).unwrap_or_else(|| self.total(&self.combination(&[(a, 1), (b, 1)])))
    }

    /// The difference.
    pub fn sub(&mut self, a: Term, b: Term) -> Term {
        if self.width(a) == 1 {
            return self.xor(a, b);
        }
        self.folded(BvOp::Sub, &[a, b]).unwrap_or_else(|| self.total(&self.difference(a, b)))
    }

    /// The opposite.
    pub fn neg(&mut self, word: Term) -> Term {
        let zero = self.number(self.width(word), 0);
        self.sub(zero, word)
    }

    /// `word` times `factor`.
    pub fn scale(&mut self, word: Term, factor: &BitVector) -> Term {
        self.total(&self.sum(word).scaled(factor))
    }
}
