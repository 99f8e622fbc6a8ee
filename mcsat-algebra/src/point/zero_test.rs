//! The exact sign at irrational coordinates.
//!
//! Approximations find any sign but zero. Zero is proved by reduction, or else by Liouville's inequality: an algebraic
//! number of bounded degree and height that is not zero is not arbitrarily small. That needs only more digits, where
//! resultants would grow with the product of the degrees of all coordinates.

use super::ball::Ball;
use super::specialized::Specialized;
use super::tower::Tower;
use crate::{Budget, Integer, Sign, Stopped};

/// The precision tried before any minimal polynomial is asked for.
const FIRST_BITS: u64 = 128;
/// A value that this precision cannot tell from zero probably is zero.
const SUSPICIOUS_BITS: u64 = 1024;
/// Beyond this precision, finding relations between coordinates is likely cheaper than more digits.
const COSTLY_BITS: u64 = 20_000;
/// Reducing by a tower proves most zeros at once, but swells where it fails.
const MAX_REDUCTION_WORK: u64 = 1_000_000;

impl Specialized {
    /// The sign, where no variable is free.
    pub fn sign(mut self, budget: &Budget) -> Result<Sign, Stopped> {
        if let Some(constant) = self.poly.as_constant() {
            return Ok(constant.sign());
        }
        if let Some(sign) = Ball::evaluate(&self.poly, &self.coordinates, FIRST_BITS as usize, budget)?.sign() {
            return Ok(sign);
        }
        self.reduce(budget)?;
        if let Some(constant) = self.poly.as_constant() {
            return Ok(constant.sign());
        }
        if self.coordinates.len() == 1 {
            // A remainder by the one minimal polynomial is not zero at its root.
            return self.sign_with_gap(u64::MAX, u64::MAX, budget);
        }
        let (tower, height) = (Tower::nested(&self, budget)?, self.height_bits(budget)?);
        let allowance = tower.degree().saturating_mul(height).saturating_mul(8).min(MAX_REDUCTION_WORK);
        if budget.attempt(allowance + 4 * self.poly.linear_work(), || tower.reduces_to_zero(budget))? == Some(true) {
            return Ok(Sign::Zero);
        }
        self.sign_with_gap(tower.degree(), height, budget)
    }

    /// The sign of a value that is zero if it is smaller than `2^-(degree * height)`.
    fn sign_with_gap(&self, mut degree: u64, height: u64, budget: &Budget) -> Result<Sign, Stopped> {
        let (mut bits, mut may_merge) = (2 * FIRST_BITS, self.coordinates.len() > 2);
        loop {
            let ball = Ball::evaluate(&self.poly, &self.coordinates, bits as usize, budget)?;
            if let Some(sign) = ball.sign() {
                return Ok(sign);
            }
            if may_merge && bits >= SUSPICIOUS_BITS && degree.saturating_mul(height) > COSTLY_BITS {
                may_merge = false;
                let mut merged = self.clone();
                let allowance = degree.saturating_mul(height).saturating_mul(20);
                if budget.attempt(allowance, || merged.merge_related(budget))?.is_some() && merged.poly.is_zero() {
                    return Ok(Sign::Zero);
                }
                degree = degree.min(merged.degree_product(budget)?);
            }
            let needed = degree.saturating_mul(height).saturating_add(ball.reach().bit_length() as u64);
            if bits >= needed {
                return Ok(Sign::Zero);
            }
            bits = needed.saturating_add(16).min(4 * bits);
        }
    }

    /// A bound on the logarithmic Weil height of the value, in bits.
    fn height_bits(&self, budget: &Budget) -> Result<u64, Stopped> {
        let length = self.poly.terms().iter().fold(Integer::ZERO, |sum, term| sum + term.1.abs());
        let mut height = length.bit_length();
        for (x, value) in &self.coordinates {
            // Mahler's measure is at most the 2-norm.
            let minimal = value.minimal_polynomial(budget)?;
            let measure = minimal.height_bits() + (minimal.degree().ilog2() as usize + 2) / 2;
            height += (self.poly.degree(*x) as usize * measure).div_ceil(minimal.degree());
        }
        Ok(height as u64)
    }
}
