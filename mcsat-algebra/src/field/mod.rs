//! Finite fields, and polynomials over them.

mod arithmetic;
mod derivation;
mod eliminate;
mod extension;
mod groebner;
mod origin;
mod poly;
mod primality;
mod roots;
mod system;
#[cfg(test)]
mod tests;
mod univariate;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::Integer;
use crate::modular::Modulus;
pub use derivation::{FIRST_INVERSE, Inference, Premise};
pub use eliminate::{FieldCondition, eliminate};
pub use poly::FieldPoly;
pub use system::{Solution, System};
pub use univariate::Dense;

/// An element of some [`Field`], which alone can read it. Each element has one form.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(Integer);

impl Element {
    /// The zero of every field.
    pub const ZERO: Self = Self(Integer::ZERO);
    /// The one of every field.
    pub const ONE: Self = Self(Integer::ONE);

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.0.is_one()
    }
}

/// Why there is no such field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldError {
    /// The characteristic is not prime.
    NotPrime,
    /// The degree is 0.
    ZeroDegree,
    /// The order has more than [`Field::MAX_BITS`] bits, or the search for a modulus would take too long.
    TooLarge,
}

/// How elements are held.
#[derive(Debug)]
enum Kind {
    /// As residues from 0, modulo a prime below `2^62`.
    Word(Modulus),
    /// As residues from `-half` to `half`, so that the small negative constants of circuits fit in a word too.
    Wide { half: Integer },
    /// As polynomials over F2, a bit for each coefficient.
    Binary { modulus: Integer },
    /// As polynomials over `base`, a digit for each coefficient.
    Odd { base: Field, modulus: Dense },
}

#[derive(Debug)]
struct Parameters {
    characteristic: Integer,
    degree: u32,
    order: Integer,
    kind: Kind,
    /// The work of one product.
    cost: u64,
}

/// The field with `p^n` elements. It is cheap to clone.
///
/// For `n > 1` it is `Fp[a]` modulo a monic irreducible polynomial of degree `n`. With coefficients from 0 to `p - 1`,
/// that is the one whose largest coefficient is least, and among those the first when they are compared from the
/// highest power down.
#[derive(Clone)]
pub struct Field(Arc<Parameters>);

impl Field {
    /// The most bits that the order may have.
    pub const MAX_BITS: usize = 8192;

    /// The field with `characteristic^degree` elements.
    pub fn new(characteristic: Integer, degree: u32) -> Result<Self, FieldError> {
        if degree == 0 {
            return Err(FieldError::ZeroDegree);
        }
        if characteristic <= Integer::ONE {
            return Err(FieldError::NotPrime);
        }
        let least_bits = (characteristic.bit_length() - 1).saturating_mul(degree as usize);
        if least_bits > Self::MAX_BITS || characteristic.pow(degree).bit_length() > Self::MAX_BITS {
            return Err(FieldError::TooLarge);
        }
        let base = Self::residues(characteristic);
        if !base.has_prime_order() {
            return Err(FieldError::NotPrime);
        }
        if degree == 1 { Ok(base) } else { base.extension(degree).ok_or(FieldError::TooLarge) }
    }

    /// The ring of residues modulo a number above 1.
    fn residues(modulus: Integer) -> Self {
        let (kind, cost) = match modulus.to_u64().filter(|&word| word < 1 << 62) {
            Some(word) => (Kind::Word(Modulus::new(word)), 1),
            None => (Kind::Wide { half: &modulus >> 1 }, 4 + (modulus.bit_length() as u64 / 128).pow(2)),
        };
        Self(Arc::new(Parameters { order: modulus.clone(), characteristic: modulus, degree: 1, kind, cost }))
    }

    /// The prime `p`.
    pub fn characteristic(&self) -> &Integer {
        &self.0.characteristic
    }

    /// The degree `n` over the prime field.
    pub fn degree(&self) -> u32 {
        self.0.degree
    }

    /// The number of elements.
    pub fn order(&self) -> &Integer {
        &self.0.order
    }

    /// The work of one product, in the units of a [`Budget`](crate::Budget).
    pub fn cost(&self) -> u64 {
        self.0.cost
    }

    /// `number` times 1.
    pub fn integer(&self, number: &Integer) -> Element {
        match &self.0.kind {
            Kind::Word(modulus) => Element(modulus.reduce(number).into()),
            Kind::Wide { .. } => self.centered(number.clone()),
            _ => Element(number.mod_floor(self.characteristic())),
        }
    }

    /// The element with this [`Self::index`], which must be below the order.
    pub fn nth(&self, index: Integer) -> Element {
        debug_assert!(!index.is_negative() && index < *self.order());
        if self.degree() == 1 { self.integer(&index) } else { Element(index) }
    }

    /// The elements by rising index: 0, 1, 2 and so on.
    pub fn elements(&self) -> impl Iterator<Item = Element> + '_ {
        (0..self.order().to_u64().unwrap_or(u64::MAX)).map(|index| self.nth(index.into()))
    }

    /// The number below the order whose digits in base `p` are the coefficients of `a`.
    pub fn index(&self, a: &Element) -> Integer {
        if a.0.is_negative() { &a.0 + self.order() } else { a.0.clone() }
    }

    /// In a prime field: the integer of least absolute value that stands for `a`.
    pub fn signed(&self, a: &Element) -> Integer {
        match self.0.kind {
            Kind::Word(modulus) => modulus.symmetric(arithmetic::word(a)).into(),
            _ => a.0.clone(),
        }
    }

    /// The element with these coefficients, the constant one first, if there are no more than the degree.
    pub fn from_coefficients(&self, coefficients: &[Integer]) -> Option<Element> {
        let p = self.characteristic();
        let append = |index: Integer, digit: &Integer| &index * p + digit.mod_floor(p);
        (coefficients.len() <= self.degree() as usize)
            .then(|| self.nth(coefficients.iter().rev().fold(Integer::ZERO, append)))
    }

    /// The coefficients of `a`, from the constant one to the last that is not 0.
    pub fn coefficients(&self, a: &Element) -> Vec<Integer> {
        let (mut rest, mut digits) = (self.index(a), Vec::new());
        while !rest.is_zero() {
            let (quotient, digit) = rest.div_rem(self.characteristic());
            digits.push(digit);
            rest = quotient;
        }
        digits
    }

    /// An element drawn almost uniformly.
    pub fn random(&self, rng: &mut fastrand::Rng) -> Element {
        let words = 0..self.order().bit_length() / 64 + 2;
        let number = words.fold(Integer::ZERO, |number, _| (number << 64) + Integer::from(rng.u64(..)));
        self.nth(number.mod_floor(self.order()))
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.order() == other.order()
    }
}

impl Eq for Field {}

impl Ord for Field {
    fn cmp(&self, other: &Self) -> Ordering {
        self.order().cmp(other.order())
    }
}

impl PartialOrd for Field {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.order().hash(state);
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "F({}^{})", self.characteristic(), self.degree())
    }
}
