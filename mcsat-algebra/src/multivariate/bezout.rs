//! Inverses modulo a polynomial in one variable, without fractions.

use super::{Monomial, Poly, Variable};
use crate::number::product_work;
use crate::{Budget, Integer, Stopped};

/// A polynomial divided by a positive integer.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub numerator: Poly,
    pub denominator: Integer,
}

impl Fraction {
    /// The quotient in lowest terms.
    pub fn new(mut numerator: Poly, denominator: Integer, budget: &Budget) -> Result<Self, Stopped> {
        let common = common_divisor(denominator.abs(), &numerator, budget)?;
        let common = if denominator.is_negative() { -common } else { common };
        numerator.terms.iter_mut().for_each(|term| term.1 = term.1.div_exact(&common));
        Ok(Self { numerator, denominator: denominator.div_exact(&common) })
    }

    /// The product with `factor`, modulo `modulus`, in which only `x` occurs.
    pub fn times_modulo(&self, factor: &Poly, modulus: &Poly, x: Variable, budget: &Budget) -> Result<Self, Stopped> {
        let (remainder, steps) = self.numerator.product(factor, budget)?.pseudo_remainder(modulus, x, budget)?;
        Self::new(remainder, &self.denominator * &modulus.terms[0].1.pow(steps), budget)
    }

    /// An inverse of `value` modulo `modulus`, if they are coprime. Only `x` occurs in them.
    pub fn inverse(value: &Poly, modulus: &Poly, x: Variable, budget: &Budget) -> Result<Option<Self>, Stopped> {
        // In each pair, the second times `value` is congruent to the first.
        let (mut high, mut low) = ((modulus.clone(), Poly::zero()), (value.clone(), Poly::one()));
        while !low.0.is_constant() {
            while let Some(gap) = high.0.degree(x).checked_sub(low.0.degree(x)) {
                let keep = Poly::constant(low.0.terms[0].1.clone());
                let cancel = Poly::term(Monomial::power(x, gap), high.0.terms[0].1.clone());
                let step = |high: &Poly, low: &Poly| Ok(&high.product(&keep, budget)? - &low.product(&cancel, budget)?);
                high = (step(&high.0, &low.0)?, step(&high.1, &low.1)?);
            }
            let common = common_divisor(common_divisor(Integer::ZERO, &high.1, budget)?, &high.0, budget)?;
            let common = Poly::constant(common.max(Integer::ONE));
            let reduced = (high.0.divide_exact(&common, budget)?, high.1.divide_exact(&common, budget)?);
            (high, low) = (low, reduced);
        }
        if low.0.is_zero() { Ok(None) } else { Self::new(low.1, low.0.constant_term(), budget).map(Some) }
    }
}

/// The gcd of `start` and the coefficients of `poly`.
pub(super) fn common_divisor(start: Integer, poly: &Poly, budget: &Budget) -> Result<Integer, Stopped> {
    let mut common = start;
    for (_, coefficient) in &poly.terms {
        if common.is_one() {
            break;
        }
        budget.spend(4 * product_work(common.bit_length(), coefficient.bit_length()))?;
        common = common.gcd(coefficient);
    }
    Ok(common)
}
