//! Dense polynomials in one variable over a field.

use super::{Element, Field};
use crate::{Budget, Integer, Stopped};

/// Coefficients by rising degree. The last is not 0.
pub type Dense = Vec<Element>;

pub(super) fn trimmed(mut a: Dense) -> Dense {
    while a.pop_if(|last| last.is_zero()).is_some() {}
    a
}

impl Field {
    /// The value of `a` at `point`.
    pub fn poly_value(&self, a: &[Element], point: &Element) -> Element {
        let Some((leading, rest)) = a.split_last() else { return Element::ZERO };
        rest.iter().rev().fold(leading.clone(), |value, coefficient| self.add(&self.mul(&value, point), coefficient))
    }

    fn poly_zip(a: &[Element], b: &[Element], combine: impl Fn(&Element, &Element) -> Element) -> Dense {
        let zero = Element::ZERO;
        let at = |power: usize| combine(a.get(power).unwrap_or(&zero), b.get(power).unwrap_or(&zero));
        trimmed((0..a.len().max(b.len())).map(at).collect())
    }

    pub(super) fn poly_add(&self, a: &[Element], b: &[Element]) -> Dense {
        Self::poly_zip(a, b, |a, b| self.add(a, b))
    }

    /// `a - b`.
    pub fn poly_sub(&self, a: &[Element], b: &[Element]) -> Dense {
        Self::poly_zip(a, b, |a, b| self.sub(a, b))
    }

    pub(super) fn poly_mul(&self, a: &[Element], b: &[Element]) -> Dense {
        let mut product = vec![Element::ZERO; (a.len() + b.len()).saturating_sub(1)];
        for (power, factor) in a.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            product[power..].iter_mut().zip(b).for_each(|(sum, other)| self.add_mul(sum, factor, other));
        }
        trimmed(product)
    }

    /// The quotient and the remainder by `b`, which is not zero.
    pub(super) fn poly_div_rem(&self, mut a: Dense, b: &[Element]) -> (Dense, Dense) {
        let degree = b.len() - 1;
        let (inverse, tail) = (self.inverse(&b[degree]), &b[..degree]);
        let tail = &tail[..tail.iter().rposition(|coefficient| !coefficient.is_zero()).map_or(0, |last| last + 1)];
        for top in (degree..a.len()).rev() {
            if !a[top].is_zero() {
                a[top] = self.mul(&a[top], &inverse);
                let factor = self.neg(&a[top]);
                a[top - degree..].iter_mut().zip(tail).for_each(|(sum, other)| self.add_mul(sum, &factor, other));
            }
        }
        (a.split_off(degree.min(a.len())), trimmed(a))
    }

    fn poly_monic(&self, a: &[Element]) -> Dense {
        a.last().map_or_else(Vec::new, |leading| self.poly_mul(&[self.inverse(leading)], a))
    }

    /// The monic greatest common divisor.
    pub fn poly_gcd(&self, mut a: Dense, mut b: Dense, budget: &Budget) -> Result<Dense, Stopped> {
        while !b.is_empty() {
            budget.spend(self.cost() * (10 + (a.len().saturating_sub(b.len()) + 1) * b.len()) as u64)?;
            let remainder = self.poly_div_rem(a, &b).1;
            (a, b) = (b, remainder);
        }
        Ok(self.poly_monic(&a))
    }

    /// The inverse of `a` modulo `modulus`, or zero if they share a factor.
    pub(super) fn poly_inverse(&self, a: Dense, modulus: &[Element]) -> Dense {
        let (mut previous, mut current) = ((modulus.to_vec(), Vec::new()), (a, vec![Element::ONE]));
        while current.0.len() > 1 {
            let (quotient, remainder) = self.poly_div_rem(previous.0, &current.0);
            let cofactor = self.poly_sub(&previous.1, &self.poly_mul(&quotient, &current.1));
            (previous, current) = (current, (remainder, cofactor));
        }
        current.0.first().map_or_else(Vec::new, |unit| self.poly_mul(&[self.inverse(unit)], &current.1))
    }

    pub(super) fn poly_mul_mod(
        &self,
        [a, b]: [&[Element]; 2],
        modulus: &[Element],
        budget: &Budget,
    ) -> Result<Dense, Stopped> {
        budget.spend(10 + 2 * self.cost() * (a.len() * b.len()) as u64)?;
        Ok(self.poly_div_rem(self.poly_mul(a, b), modulus).1)
    }

    /// `base^exponent` modulo `modulus`, which is not zero.
    pub fn poly_pow_mod(
        &self,
        base: &[Element],
        exponent: &Integer,
        modulus: &[Element],
        budget: &Budget,
    ) -> Result<Dense, Stopped> {
        (0..exponent.bit_length()).rev().try_fold(vec![Element::ONE], |power, bit| {
            let square = self.poly_mul_mod([&power, &power], modulus, budget)?;
            if exponent.bit(bit) { self.poly_mul_mod([base, &square], modulus, budget) } else { Ok(square) }
        })
    }
}
