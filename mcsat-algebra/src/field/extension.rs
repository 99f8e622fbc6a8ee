//! Extension fields: the choice of the modulus, and elements as polynomials.

use std::sync::Arc;

use super::{Dense, Element, Field, Kind, Parameters};
use crate::{Budget, Integer, Stopped};

/// The work that the search for a modulus may take. No caller's budget is at hand when a sort is made.
const SEARCH_WORK: u64 = 200_000_000;

/// The product of two polynomials over F2 of lower degree than `modulus`.
pub(super) fn binary_product(a: &Integer, b: &Integer, modulus: &Integer) -> Integer {
    let (short, long) = (a.min(b), a.max(b));
    (0..short.bit_length()).rev().fold(Integer::ZERO, |product, bit| {
        let shifted = product << 1;
        let reduced = if shifted.bit_length() == modulus.bit_length() { &shifted ^ modulus } else { shifted };
        if short.bit(bit) { &reduced ^ long } else { reduced }
    })
}

/// The inverse of a polynomial over F2, or 0 if it shares a factor with `modulus`.
pub(super) fn binary_inverse(a: &Integer, modulus: &Integer) -> Integer {
    // In both pairs, the first is the second times `a`.
    let (mut larger, mut smaller) = ((modulus.clone(), Integer::ZERO), (a.clone(), Integer::ONE));
    while smaller.0.bit_length() > 1 {
        let shift = larger.0.bit_length() - smaller.0.bit_length();
        larger = (&larger.0 ^ &(&smaller.0 << shift), &larger.1 ^ &(&smaller.1 << shift));
        if larger.0 < smaller.0 {
            std::mem::swap(&mut larger, &mut smaller);
        }
    }
    if smaller.0.is_one() { smaller.1 } else { Integer::ZERO }
}

/// Steps to the next digits up to `height`, the least significant first. After the last it raises `height`.
fn advance(digits: &mut [u64], height: &mut u64) {
    for digit in digits {
        *digit = (*digit + 1) % (*height + 1);
        if *digit > 0 {
            return;
        }
    }
    *height += 1;
}

impl Field {
    /// The extension of this prime field, unless finding its modulus takes too long.
    pub(super) fn extension(&self, degree: u32) -> Option<Self> {
        let budget = Budget::unlimited();
        let search = || -> Result<Self, Stopped> {
            let (mut digits, mut height) = (vec![0; degree as usize], 1);
            loop {
                advance(&mut digits, &mut height);
                if digits[0] > 0 && digits.contains(&height) {
                    let ring = self.quotient(&digits);
                    if ring.has_irreducible_modulus(&budget)? {
                        return Ok(ring);
                    }
                }
            }
        };
        budget.within(SEARCH_WORK, search).ok()
    }

    /// Polynomials over this prime field, modulo the monic one with the lower coefficients `digits`.
    fn quotient(&self, digits: &[u64]) -> Self {
        let (characteristic, degree) = (self.order().clone(), digits.len() as u64);
        let coefficients = digits.iter().chain(&[1]).map(|&digit| Integer::from(digit));
        let (kind, cost) = if characteristic.to_u64() == Some(2) {
            let modulus = coefficients.rev().fold(Integer::ZERO, |bits, bit| (bits << 1) + bit);
            (Kind::Binary { modulus }, if degree < 62 { degree } else { degree * (5 + degree / 256) })
        } else {
            let modulus = coefficients.map(|digit| self.integer(&digit)).collect();
            (Kind::Odd { base: self.clone(), modulus }, (degree + 20) * degree * self.cost())
        };
        let order = characteristic.pow(degree as u32);
        Self(Arc::new(Parameters { characteristic, degree: degree as u32, order, kind, cost }))
    }

    /// Ben-Or's test: `a^(p^i) - a` is the product of the irreducible polynomials whose degrees divide `i`.
    fn has_irreducible_modulus(&self, budget: &Budget) -> Result<bool, Stopped> {
        let generator = Element(self.characteristic().clone());
        let mut power = generator.clone();
        for _ in 0..self.degree() / 2 {
            budget.spend(self.cost() * (2 + self.characteristic().bit_length() as u64))?;
            power = self.pow(&power, self.characteristic());
            if self.inverse(&self.sub(&power, &generator)).is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// An element as a polynomial over the prime field `base`.
    pub(super) fn unpack(&self, base: &Self, a: &Element) -> Dense {
        self.coefficients(a).iter().map(|digit| base.integer(digit)).collect()
    }

    /// The inverse of [`Self::unpack`].
    pub(super) fn pack(&self, base: &Self, digits: &[Element]) -> Element {
        Element(digits.iter().rev().fold(Integer::ZERO, |index, digit| &index * base.order() + base.index(digit)))
    }
}
