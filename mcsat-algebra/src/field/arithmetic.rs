//! The operations on elements.

use super::extension::{binary_inverse, binary_product};
use super::{Element, Field, Kind};
use crate::Integer;

/// The residue that an element of a word-sized prime field holds.
#[inline]
pub(super) fn word(a: &Element) -> u64 {
    a.0.to_i64().unwrap_or_default() as u64
}

#[inline]
pub(super) fn from_word(residue: u64) -> Element {
    Element((residue as i64).into())
}

impl Field {
    /// In a wide prime field: the residue of `number`.
    pub(super) fn centered(&self, number: Integer) -> Element {
        let Kind::Wide { half } = &self.0.kind else { return self.integer(&number) };
        if number.bit_length() < half.bit_length() {
            return Element(number);
        }
        let residue = number.mod_floor(self.order());
        Element(if residue > *half { &residue - self.order() } else { residue })
    }

    /// `a + b`.
    #[inline]
    pub fn add(&self, a: &Element, b: &Element) -> Element {
        match &self.0.kind {
            Kind::Word(modulus) => from_word(modulus.add(word(a), word(b))),
            Kind::Wide { .. } => self.centered(&a.0 + &b.0),
            Kind::Binary { .. } => Element(&a.0 ^ &b.0),
            Kind::Odd { base, .. } => self.pack(base, &base.poly_add(&self.unpack(base, a), &self.unpack(base, b))),
        }
    }

    /// `-a`.
    #[inline]
    pub fn neg(&self, a: &Element) -> Element {
        match &self.0.kind {
            Kind::Word(modulus) => from_word(modulus.neg(word(a))),
            Kind::Wide { .. } => Element(-&a.0),
            Kind::Binary { .. } => a.clone(),
            Kind::Odd { base, .. } => self.pack(base, &base.poly_sub(&[], &self.unpack(base, a))),
        }
    }

    /// `a - b`.
    #[inline]
    pub fn sub(&self, a: &Element, b: &Element) -> Element {
        self.add(a, &self.neg(b))
    }

    /// `a · b`.
    #[inline]
    pub fn mul(&self, a: &Element, b: &Element) -> Element {
        match &self.0.kind {
            Kind::Word(modulus) => from_word(modulus.mul(word(a), word(b))),
            Kind::Wide { .. } => self.centered(&a.0 * &b.0),
            Kind::Binary { modulus } => Element(binary_product(&a.0, &b.0, modulus)),
            Kind::Odd { base, modulus } => {
                let product = base.poly_mul(&self.unpack(base, a), &self.unpack(base, b));
                self.pack(base, &base.poly_div_rem(product, modulus).1)
            }
        }
    }

    /// Adds `a · b` to `sum`.
    #[inline]
    pub fn add_mul(&self, sum: &mut Element, a: &Element, b: &Element) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    /// The sum of the products of the pairs.
    #[inline]
    pub(super) fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Element, &'a Element)>) -> Element {
        match &self.0.kind {
            Kind::Word(modulus) if modulus.prime() < 1 << 32 => {
                from_word(modulus.reduce_wide(pairs.map(|(a, b)| u128::from(word(a) * word(b))).sum()))
            }
            _ => pairs.fold(Element::ZERO, |sum, (a, b)| self.add(&sum, &self.mul(a, b))),
        }
    }

    /// `a` to a power that is not negative.
    pub fn pow(&self, a: &Element, exponent: &Integer) -> Element {
        let Some(top) = exponent.bit_length().checked_sub(1) else { return Element::ONE };
        (0..top).rev().fold(a.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, a) } else { square }
        })
    }

    /// `1 / a`, and 0 for 0. While a modulus is on trial, it is 0 for every divisor of zero.
    pub fn inverse(&self, a: &Element) -> Element {
        if a.is_zero() || a.is_one() {
            return a.clone();
        }
        match &self.0.kind {
            Kind::Word(modulus) => from_word(modulus.inverse(word(a))),
            Kind::Wide { .. } if a.0.to_i64() == Some(-1) => a.clone(),
            Kind::Wide { .. } => self.centered(a.0.extended_gcd(self.order()).1),
            Kind::Binary { modulus } => Element(binary_inverse(&a.0, modulus)),
            Kind::Odd { base, modulus } => self.pack(base, &base.poly_inverse(self.unpack(base, a), modulus)),
        }
    }
}
