//! Recognises equations that the ring laws decide, by expanding both sides. The expansion is then thrown away.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Words;
use crate::term::{BitVector, BvOp, Term};
use crate::threshold::Threshold;

const MAX_TERMS: Threshold<usize> = Threshold(64, 5);
const MAX_MONOMIALS: Threshold<usize> = Threshold(64, 3);
const MAX_DEGREE: Threshold<usize> = Threshold(16, 2);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Factor {
    Word(Term),
    /// Two to the power of a word.
    Power(Term),
}

/// Sorted products with their coefficients, none of which is zero.
type Polynomial = BTreeMap<Vec<Factor>, BitVector>;

fn add(sum: &mut Polynomial, monomial: Vec<Factor>, coefficient: BitVector) {
    let total = sum.remove(&monomial).map_or(coefficient.clone(), |old| old.add(&coefficient));
    if !total.bits.is_zero() {
        sum.insert(monomial, total);
    }
}

fn multiply(a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
    let mut product = Polynomial::new();
    for ((left, x), (right, y)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
        if product.len() > MAX_MONOMIALS.get() || left.len() + right.len() > MAX_DEGREE.get() {
            return None;
        }
        let mut monomial = [&left[..], right].concat();
        monomial.sort_unstable();
        add(&mut product, monomial, x.mul(y));
    }
    Some(product)
}

/// The expansions so far. A term that is being expanded is in it too, so its size bounds the recursion.
type Expansions = FxHashMap<Term, Polynomial>;

impl Words<'_> {
    /// The truth value of `left = right`, if their difference expands to a constant.
    pub(super) fn identity(&self, left: Term, right: Term) -> Option<bool> {
        let difference = self.expand_sum(&self.difference(left, right), &mut Expansions::default())?;
        difference.keys().all(Vec::is_empty).then_some(difference.is_empty())
    }

    fn expand_sum(&self, sum: &super::Sum, known: &mut Expansions) -> Option<Polynomial> {
        let mut total = Polynomial::new();
        add(&mut total, Vec::new(), sum.constant.clone());
        for (&summand, factor) in &sum.summands {
            for (monomial, coefficient) in self.expand_summand(summand, known)? {
                add(&mut total, monomial, coefficient.mul(factor));
            }
        }
        Some(total)
    }

    fn expand_summand(&self, term: Term, known: &mut Expansions) -> Option<Polynomial> {
        let single = |factor| Polynomial::from([(vec![factor], BitVector::new(self.width(term), 1.into()))]);
        let Some((op @ (BvOp::Mul | BvOp::Shl), a, b)) = self.parts(term) else {
            return Some(single(Factor::Word(term)));
        };
        if let Some(expansion) = known.get(&term) {
            return Some(expansion.clone());
        }
        if known.len() >= MAX_TERMS.get() {
            return None;
        }
        known.insert(term, single(Factor::Word(term)));
        let right = if op == BvOp::Mul { self.expand_sum(&self.sum(b), known)? } else { single(Factor::Power(b)) };
        let product = multiply(&self.expand_sum(&self.sum(a), known)?, &right)?;
        known.insert(term, product.clone());
        Some(product)
    }
}
