//! Integer arithmetic whose only unknowns are readings of words. It is done on words, so nothing has to cross.

use mcsat_algebra::{Budget, Integer, Poly, Sign, Stopped};

use super::{Words, boolean};
use crate::term::{BitVector, BvOp, Condition, Op, Signs, Term};
use crate::threshold::Threshold;

/// A comparison that needs wider words than this is left to arithmetic.
const MAX_WIDTH: Threshold<u64> = Threshold(1 << 16, 6);
/// So is a polynomial with a higher exponent.
const MAX_EXPONENT: Threshold<u32> = Threshold(8, 1);

impl Words<'_> {
    /// The word under `ubv_to_int`, if `number` is one.
    fn read_word(&self, number: Term) -> Option<Term> {
        let Some((BvOp::UbvToInt, word, _)) = self.parts(number) else { return None };
        Some(if *self.terms.op(word) == Op::Purified { self.terms.args(word)[0] } else { word })
    }

    /// A word whose unsigned reading is `number`: a reading, or a choice between two natural numbers.
    fn word_for(&mut self, number: Term) -> Option<Term> {
        let Some([condition, then, otherwise]) = self.branches(number) else { return self.read_word(number) };
        let natural = |branch| self.terms.value(branch)?.as_integer().filter(|k| !k.is_negative()).cloned();
        let (then, otherwise) = (natural(then)?, natural(otherwise)?);
        let width = then.bit_length().max(otherwise.bit_length()).max(1) as u32;
        let [then, otherwise] = [then, otherwise].map(|bits| self.constant(BitVector { width, bits }));
        Some(self.ite(condition, then, otherwise))
    }

    /// Each monomial of `poly` as its coefficient and its factors, if all of those are words.
    fn products(&mut self, poly: &Poly) -> Option<Vec<(Integer, Vec<Term>)>> {
        let mut powers = poly.terms().iter().flat_map(|(monomial, _)| monomial.powers());
        powers.find_map(|&(x, _)| self.read_word(x.into()))?;
        let products = poly.terms().iter().map(|(monomial, coefficient)| {
            let mut factors = Vec::new();
            for &(x, exponent) in monomial.powers() {
                let word = self.word_for(x.into()).filter(|_| exponent <= MAX_EXPONENT.get())?;
                factors.extend(std::iter::repeat_n(word, exponent as usize));
            }
            Some((coefficient.clone(), factors))
        });
        products.collect()
    }

    /// The sum of `products` modulo `2^width`.
    fn evaluated(&mut self, products: &[(Integer, Vec<Term>)], width: u32, budget: &Budget) -> Result<Term, Stopped> {
        let mut sum = self.number(width, 0);
        for (coefficient, factors) in products {
            budget.spend(100 + u64::from(width) / 8)?;
            let mut product = self.constant(BitVector::new(width, coefficient.clone()));
            for &factor in factors {
                let kept = self.slice(factor, 0, width.min(self.width(factor)));
                let resized = self.zero_extend(kept, width - self.width(kept));
                product = self.apply(BvOp::Mul, &[product, resized]);
            }
            sum = self.apply(BvOp::Add, &[sum, product]);
        }
        Ok(sum)
    }

    /// `int_to_bv` of a polynomial in readings.
    pub(super) fn wrapped(&mut self, poly: &Poly, width: u32, budget: &Budget) -> Result<Option<Term>, Stopped> {
        self.products(poly).map(|products| self.evaluated(&products, width, budget)).transpose()
    }

    /// A width in which the sum of `products`, none of them negative, cannot overflow.
    fn room(&self, products: &[(Integer, Vec<Term>)]) -> u64 {
        let bits = |(coefficient, factors): &(Integer, Vec<Term>)| {
            let of_factors: u64 = factors.iter().map(|&factor| u64::from(self.width(factor))).sum();
            of_factors + if coefficient.is_one() && of_factors > 0 { 0 } else { coefficient.bit_length() as u64 }
        };
        products.iter().map(bits).max().unwrap_or(1) + u64::from(products.len().next_power_of_two().ilog2())
    }

    /// A condition on a polynomial in readings, as a comparison of words.
    pub(in crate::rewrite) fn condition(&mut self, of: &Condition, budget: &Budget) -> Result<Option<Term>, Stopped> {
        let Some(products) = self.products(&of.poly) else { return Ok(None) };
        let (left, mut right): (Vec<_>, Vec<_>) = products.into_iter().partition(|(factor, _)| factor.is_positive());
        right.iter_mut().for_each(|(coefficient, _)| *coefficient = coefficient.abs());
        let width = self.room(&left).max(self.room(&right));
        if width > MAX_WIDTH.get() {
            return Ok(None);
        }
        let (left, right) =
            (self.evaluated(&left, width as u32, budget)?, self.evaluated(&right, width as u32, budget)?);
        // With two signs allowed, it is the negation of one atom.
        let truth = !matches!(of.signs, Signs::LE | Signs::NE | Signs::GE | Signs::ALL);
        let formula = match of.signs.with_truth(truth) {
            signs if signs.contains(Sign::Negative) => self.less(left, right),
            signs if signs.contains(Sign::Positive) => self.less(right, left),
            signs if signs.contains(Sign::Zero) => self.equal(left, right),
            _ => Term::FALSE,
        };
        Ok(Some(if truth { formula } else { boolean::not(self.terms, formula) }))
    }
}
