//! The exact sign at irrational coordinates.
//!
//! Approximations find any sign but zero. Zero is proved by reduction, or else by Liouville's inequality: an algebraic
//! number of bounded degree and height that is not zero is not arbitrarily small. That needs only more digits, where
//! resultants would grow with the product of the degrees of all coordinates.

use super::ball::Ball;
use super::specialized::Specialized;
use crate::{Budget, Integer, Sign, Stopped};

/// The precision tried before any minimal polynomial is asked for.
const FIRST_BITS: usize = 128;
/// A value that this precision cannot tell from zero probably is zero.
const SUSPICIOUS_BITS: usize = 1024;
/// Beyond this precision, finding relations between coordinates is likely cheaper than more digits.
const COSTLY_BITS: usize = 20_000;

impl Specialized {
    /// The sign, where no variable is free.
    pub fn sign(mut self, budget: &Budget) -> Result<Sign, Stopped> {
        if let Some(constant) = self.poly.as_constant() {
            return Ok(constant.sign());
        }
        if let Some(sign) = Ball::evaluate(&self.poly, &self.coordinates, FIRST_BITS, budget)?.sign() {
            return Ok(sign);
        }
        self.reduce(budget)?;
        if let Some(constant) = self.poly.as_constant() {
            return Ok(constant.sign());
        }
        let mut gap = self.gap_bits(&self, budget)?;
        let (mut bits, mut may_merge) = (2 * FIRST_BITS, self.coordinates.len() > 2);
        loop {
            let ball = Ball::evaluate(&self.poly, &self.coordinates, bits, budget)?;
            if let Some(sign) = ball.sign() {
                return Ok(sign);
            }
            if may_merge && bits >= SUSPICIOUS_BITS && gap > COSTLY_BITS {
                may_merge = false;
                let mut merged = self.clone();
                merged.merge_related(budget)?;
                if let Some(constant) = merged.poly.as_constant() {
                    return Ok(constant.sign());
                }
                gap = self.gap_bits(&merged, budget)?;
            }
            let needed = gap.saturating_add(ball.reach().bit_length());
            if bits >= needed {
                return Ok(Sign::Zero);
            }
            bits = needed.saturating_add(16).min(4 * bits);
        }
    }

    /// A `k` for which the value is zero if it is smaller than `2^-k`. The reduced `field` has a multiple of the value.
    fn gap_bits(&self, field: &Self, budget: &Budget) -> Result<usize, Stopped> {
        if field.coordinates.len() == 1 {
            // A remainder by the one minimal polynomial is not zero at its root.
            return Ok(usize::MAX);
        }
        let length = self.poly.terms().iter().fold(Integer::ZERO, |sum, term| sum + term.1.abs());
        let mut height = length.bit_length();
        for (x, value) in &self.coordinates {
            // Mahler's measure is at most the 2-norm.
            let minimal = value.minimal_polynomial(budget)?;
            let measure = minimal.height_bits() + (minimal.degree().ilog2() as usize + 2) / 2;
            height += (self.poly.degree(*x) as usize * measure).div_ceil(minimal.degree());
        }
        Ok(usize::try_from(field.degree_product(budget)?).unwrap_or(usize::MAX).saturating_mul(height))
    }
}
