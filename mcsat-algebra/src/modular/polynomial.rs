//! Dense polynomials modulo a prime: slices of residues by rising degree, without leading zeros.

use super::Modulus;
use crate::{Budget, Integer, Stopped};

/// Drops leading zeros.
pub(super) fn trimmed(mut polynomial: Vec<u64>) -> Vec<u64> {
    while polynomial.pop_if(|last| *last == 0).is_some() {}
    polynomial
}

impl Modulus {
    /// The image of a polynomial over the integers.
    pub(crate) fn poly_reduce(self, coefficients: &[Integer]) -> Vec<u64> {
        trimmed(coefficients.iter().map(|c| self.reduce(c)).collect())
    }

    pub(crate) fn poly_value(self, a: &[u64], point: u64) -> u64 {
        a.iter().rev().fold(0, |value, &c| self.reduce_wide(u128::from(value) * u128::from(point) + u128::from(c)))
    }

    /// Multiplies by a residue other than 0.
    pub(crate) fn poly_scale(self, mut a: Vec<u64>, factor: u64) -> Vec<u64> {
        a.iter_mut().for_each(|c| *c = self.mul(*c, factor));
        a
    }

    /// Divides by the leading coefficient, if there is one.
    pub(crate) fn poly_monic(self, a: Vec<u64>) -> Vec<u64> {
        match a[..] {
            [] | [.., 1] => a,
            [_] => vec![1],
            [.., leading] => self.poly_scale(a, self.inverse(leading)),
        }
    }

    pub(crate) fn poly_sub(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut difference = a.to_vec();
        difference.resize(a.len().max(b.len()), 0);
        difference.iter_mut().zip(b).for_each(|(a, &b)| *a = self.sub(*a, b));
        trimmed(difference)
    }

    pub(crate) fn poly_derivative(self, a: &[u64]) -> Vec<u64> {
        trimmed(a.iter().zip(0..).skip(1).map(|(&c, power)| self.mul(c, power)).collect())
    }

    /// The coefficient of `x^power` in `a * b`, where `b` is not zero.
    #[inline]
    fn product_coefficient(self, a: &[u64], b: &[u64], power: usize) -> u64 {
        let last = power.min(b.len() - 1);
        self.dot(a[power - last..].iter().zip(b[..=last].iter().rev()))
    }

    pub(crate) fn poly_mul(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        (0..a.len() + b.len() - 1).map(|power| self.product_coefficient(a, b, power)).collect()
    }

    /// The quotient and remainder by `b`, which is not zero.
    pub(crate) fn poly_div_rem(self, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let degree = b.len() - 1;
        let inverse = self.inverse(b[degree]);
        let mut quotient = vec![0; a.len().saturating_sub(degree)];
        for power in (0..quotient.len()).rev() {
            let rest = self.sub(a[power + degree], self.product_coefficient(&quotient, b, power + degree));
            quotient[power] = if inverse == 1 { rest } else { self.mul(rest, inverse) };
        }
        let low = a.iter().take(degree).enumerate();
        let remainder = low.map(|(power, &c)| self.sub(c, self.product_coefficient(&quotient, b, power))).collect();
        (quotient, trimmed(remainder))
    }

    /// The monic greatest common divisor.
    pub(crate) fn poly_gcd(self, mut a: Vec<u64>, mut b: Vec<u64>, budget: &Budget) -> Result<Vec<u64>, Stopped> {
        while let Some((&scale, tail)) = b.split_last() {
            if tail.is_empty() {
                return Ok(vec![1]);
            }
            // Scaling `a` is cheaper than inverting the leading coefficient of `b`.
            while a.len() > tail.len() {
                budget.spend(1 + a.len() as u64 / 3)?;
                let factor = u128::from(self.neg(a[a.len() - 1]));
                a.pop();
                let shift = a.len() - tail.len();
                let (low, high) = a.split_at_mut(shift);
                low.iter_mut().for_each(|c| *c = self.mul(*c, scale));
                for (c, &d) in high.iter_mut().zip(tail) {
                    *c = self.reduce_wide(u128::from(*c) * u128::from(scale) + u128::from(d) * factor);
                }
                a = trimmed(a);
            }
            std::mem::swap(&mut a, &mut b);
        }
        Ok(self.poly_monic(a))
    }

    /// `(s, t)` of least degrees with `s * a + t * b = 1`, for coprime `a` and `b`.
    pub(crate) fn poly_bezout(self, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let (mut previous, mut current) = ((a.to_vec(), vec![1]), (b.to_vec(), Vec::new()));
        while !current.0.is_empty() {
            let (quotient, remainder) = self.poly_div_rem(&previous.0, &current.0);
            let cofactor = self.poly_sub(&previous.1, &self.poly_mul(&quotient, &current.1));
            previous = std::mem::replace(&mut current, (remainder, cofactor));
        }
        let s = self.poly_scale(previous.1, self.inverse(previous.0[0]));
        let t = self.poly_div_rem(&self.poly_sub(&[1], &self.poly_mul(&s, a)), b).0;
        (s, t)
    }
}
