//! Monomials packed into machine words, where multiplying is adding and comparing is one instruction.

use std::hash::Hash;

use super::{Monomial, Poly, Variable};
use crate::Integer;

/// A way to represent the monomials of one computation. It keeps their order.
pub(super) trait Encoding {
    type Key: Clone + Ord + Hash;

    fn encode(&self, monomial: &Monomial) -> Self::Key;
    fn decode(&self, key: Self::Key) -> Monomial;
    fn product(a: &Self::Key, b: &Self::Key) -> Self::Key;
    fn quotient(&self, a: &Self::Key, b: &Self::Key) -> Option<Self::Key>;

    fn encode_terms<'a>(&self, poly: &'a Poly) -> Vec<(Self::Key, &'a Integer)> {
        poly.terms.iter().map(|(monomial, c)| (self.encode(monomial), c)).collect()
    }

    /// The polynomial with these terms, whose keys strictly fall.
    fn decode_terms(&self, terms: Vec<(Self::Key, Integer)>) -> Poly {
        Poly { terms: terms.into_iter().map(|(key, c)| (self.decode(key), c)).collect() }
    }
}

/// Monomials as they are, for those that fit no word.
pub(super) struct Unpacked;

impl Encoding for Unpacked {
    type Key = Monomial;

    fn encode(&self, monomial: &Monomial) -> Monomial {
        monomial.clone()
    }

    fn decode(&self, key: Monomial) -> Monomial {
        key
    }

    fn product(a: &Monomial, b: &Monomial) -> Monomial {
        a * b
    }

    fn quotient(&self, a: &Monomial, b: &Monomial) -> Option<Monomial> {
        a.divide(b)
    }
}

struct Field {
    variable: Variable,
    shift: u32,
    mask: u32,
}

/// A bit field for each variable, topped by a guard bit that catches the borrow of a failed division.
pub(super) struct Packed {
    fields: Vec<Field>,
    guards: u128,
}

impl Packed {
    /// A layout for monomials within `degrees`, which are sorted by variable, if they fit.
    pub(super) fn new(degrees: &[(Variable, u32)]) -> Option<Self> {
        let width = |degree: u32| u32::BITS - degree.leading_zeros();
        // The fields sit at the low end of the word: the hash function mixes only upwards.
        let mut free = degrees.iter().map(|power| width(power.1) + 1).sum::<u32>();
        if free > u128::BITS {
            return None;
        }
        let mut packed = Self { fields: Vec::with_capacity(degrees.len()), guards: 0 };
        for &(variable, degree) in degrees {
            let width = width(degree);
            free -= width + 1;
            packed.guards |= 1 << (free + width);
            packed.fields.push(Field { variable, shift: free, mask: ((1u64 << width) - 1) as u32 });
        }
        Some(packed)
    }
}

impl Encoding for Packed {
    type Key = u128;

    fn encode(&self, monomial: &Monomial) -> u128 {
        let mut fields = self.fields.iter();
        monomial.powers().iter().fold(0, |key, &(x, exponent)| {
            let field = fields.find(|field| field.variable == x).expect("the layout has every variable");
            key | u128::from(exponent) << field.shift
        })
    }

    fn decode(&self, key: u128) -> Monomial {
        Monomial::from_sorted(
            self.fields.iter().map(|field| (field.variable, (key >> field.shift) as u32 & field.mask)),
        )
    }

    #[inline]
    fn product(a: &u128, b: &u128) -> u128 {
        a + b
    }

    #[inline]
    fn quotient(&self, a: &u128, b: &u128) -> Option<u128> {
        (((a | self.guards) - b) & self.guards == self.guards).then(|| a - b)
    }
}
