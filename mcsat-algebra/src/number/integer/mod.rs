//! Integers of any size that cost a machine word while they fit in one.

mod convert;
mod division;
mod half_gcd;
mod huge;
mod operators;

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::SquareRoot;

use super::Sign;
pub use convert::ParseIntegerError;

/// An integer of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Repr);

/// `Big` never holds a value that fits in `Small`, so that each value has one form.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Box<IBig>),
}

use Repr::{Big, Small};

const _: () = assert!(size_of::<Integer>() <= 16);

impl Integer {
    /// The number 0.
    pub const ZERO: Self = Self(Small(0));
    /// The number 1.
    pub const ONE: Self = Self(Small(1));

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether this is less than 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign() == Sign::Negative
    }

    /// Whether this is greater than 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign() == Sign::Positive
    }

    /// The sign.
    #[inline]
    pub fn sign(&self) -> Sign {
        match &self.0 {
            Small(value) => value.cmp(&0).into(),
            Big(value) if value.sign() == dashu_int::Sign::Negative => Sign::Negative,
            Big(_) => Sign::Positive,
        }
    }

    /// The absolute value.
    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// This to the power `exponent`, where 0 to the power 0 is 1.
    pub fn pow(&self, exponent: u32) -> Self {
        match self.to_i64().and_then(|value| value.checked_pow(exponent)) {
            Some(power) => power.into(),
            None => huge::power(&self.big(), exponent as usize).into(),
        }
    }

    /// The square root, rounded down. The number must not be negative.
    pub fn sqrt_floor(&self) -> Self {
        match &self.0 {
            Small(value) => value.isqrt().into(),
            Big(value) => IBig::from(value.sqrt()).into(),
        }
    }

    /// The root of this degree, rounded down. The number must not be negative.
    pub(crate) fn root_floor(&self, degree: u32) -> Self {
        match &self.0 {
            Small(value) => IBig::from(*value).nth_root(degree as usize).into(),
            Big(value) => value.nth_root(degree as usize).into(),
        }
    }

    /// The square root, if it is an integer.
    pub fn sqrt_exact(&self) -> Option<Self> {
        (!self.is_negative()).then(|| self.sqrt_floor()).filter(|root| root * root == *self)
    }

    /// The number of bits of the absolute value; 0 has none.
    #[inline]
    pub fn bit_length(&self) -> usize {
        match &self.0 {
            Small(value) => (u64::BITS - value.unsigned_abs().leading_zeros()) as usize,
            Big(value) => {
                let words = value.as_sign_words().1;
                words.len() * dashu_int::Word::BITS as usize - words[words.len() - 1].leading_zeros() as usize
            }
        }
    }

    /// The bit of weight `2^index` in two's complement.
    #[inline]
    pub fn bit(&self, index: usize) -> bool {
        match &self.0 {
            Small(value) => (value >> index.min(63)) & 1 == 1,
            Big(value) => dashu_int::ops::BitTest::bit(&**value, index),
        }
    }

    /// The exponent of the greatest power of two that divides this, or `None` for 0.
    #[inline]
    pub fn trailing_zeros(&self) -> Option<usize> {
        match &self.0 {
            Small(0) => None,
            Small(value) => Some(value.trailing_zeros() as usize),
            Big(value) => value.trailing_zeros(),
        }
    }

    /// The value as dashu's type, without allocating.
    #[inline]
    fn big(&self) -> Cow<'_, IBig> {
        match &self.0 {
            Small(value) => Cow::Owned(IBig::from(*value)),
            Big(value) => Cow::Borrowed(value),
        }
    }

    /// Changes the value as dashu's type, reusing its storage.
    #[inline]
    fn update(&mut self, change: impl FnOnce(&mut IBig)) {
        match &mut self.0 {
            Small(value) => {
                let mut value = IBig::from(*value);
                change(&mut value);
                *self = value.into();
            }
            Big(value) => {
                change(value);
                if let Some(small) = convert::narrow(value) {
                    self.0 = Small(small);
                }
            }
        }
    }
}

number_traits!(Integer);

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            (Big(_), Small(_)) => self.sign().into(),
            (Small(_), Big(_)) => (-other.sign()).into(),
        }
    }
}
