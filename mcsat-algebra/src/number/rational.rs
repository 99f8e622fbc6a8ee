//! Fractions in lowest terms.

use std::cmp::Ordering;
use std::fmt;

use super::{Integer, Sign};

/// A fraction in lowest terms with a positive denominator.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    pub(super) numerator: Integer,
    pub(super) denominator: Integer,
}

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self { numerator: Integer::ZERO, denominator: Integer::ONE };
    /// The number 1.
    pub const ONE: Self = Self { numerator: Integer::ONE, denominator: Integer::ONE };

    /// The quotient of two integers. The denominator must not be zero.
    pub fn new(numerator: Integer, denominator: Integer) -> Self {
        let common = numerator.gcd(&denominator);
        if common.is_one() {
            return Self::from_coprime(numerator, denominator);
        }
        Self::from_coprime(numerator.div_exact(&common), denominator.div_exact(&common))
    }

    #[inline]
    fn from_coprime(numerator: Integer, denominator: Integer) -> Self {
        assert!(!denominator.is_zero(), "division by zero");
        if denominator.is_negative() {
            Self { numerator: -numerator, denominator: -denominator }
        } else {
            Self { numerator, denominator }
        }
    }

    /// The number `numerator / 2^bits`.
    pub fn dyadic(numerator: Integer, bits: usize) -> Self {
        let twos = numerator.trailing_zeros().map_or(bits, |twos| twos.min(bits));
        Self { numerator: numerator >> twos, denominator: Integer::ONE << (bits - twos) }
    }

    /// Reads an optional sign and decimal digits with at most one point, such as `-12.50`.
    pub fn from_decimal(text: &str) -> Option<Self> {
        let Some((whole, fraction)) = text.split_once('.') else {
            return text.parse::<Integer>().ok().map(Self::from);
        };
        if fraction.starts_with(['-', '+']) {
            return None;
        }
        let numerator = [whole, fraction].concat().parse().ok()?;
        Some(Self::new(numerator, Integer::from(10).pow(fraction.len().try_into().ok()?)))
    }

    /// The numerator, which carries the sign.
    #[inline]
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator, which is positive.
    #[inline]
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.numerator.is_one() && self.is_integer()
    }

    /// Whether the denominator is 1.
    #[inline]
    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    /// Whether this is less than 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    /// Whether this is greater than 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        self.numerator.is_positive()
    }

    /// The sign.
    #[inline]
    pub fn sign(&self) -> Sign {
        self.numerator.sign()
    }

    /// The absolute value.
    #[inline]
    pub fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    /// One divided by this, which must not be zero.
    #[inline]
    pub fn recip(&self) -> Self {
        Self::from_coprime(self.denominator.clone(), self.numerator.clone())
    }

    /// This to the power `exponent`, where 0 to the power 0 is 1.
    pub fn pow(&self, exponent: u32) -> Self {
        Self { numerator: self.numerator.pow(exponent), denominator: self.denominator.pow(exponent) }
    }

    /// The greatest integer that is not greater.
    #[inline]
    pub fn floor(&self) -> Integer {
        if self.is_integer() { self.numerator.clone() } else { self.numerator.div_floor(&self.denominator) }
    }

    /// The least integer that is not less.
    #[inline]
    pub fn ceil(&self) -> Integer {
        if self.is_integer() { self.numerator.clone() } else { self.numerator.div_ceil(&self.denominator) }
    }

    /// The numerator and denominator, if both fit in words.
    #[inline]
    pub(super) fn words(&self) -> Option<(i64, i64)> {
        Some((self.numerator.to_i64()?, self.denominator.to_i64()?))
    }

    fn wide_cmp(&self, other: &Self) -> Ordering {
        if self.sign() != other.sign() || self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

number_traits!(Rational);

macro_rules! from_integer {
    ($($type:ty),*) => {$(
        impl From<$type> for Rational {
            #[inline]
            fn from(value: $type) -> Self {
                Self { numerator: value.into(), denominator: Integer::ONE }
            }
        }
    )*};
}

from_integer!(Integer, i32, i64);

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.words(), other.words()) {
            (Some((a, b)), Some((c, d))) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            _ => self.wide_cmp(other),
        }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { numerator, denominator } = self;
        if self.is_integer() {
            write!(formatter, "{numerator}")
        } else {
            write!(formatter, "{numerator}/{denominator}")
        }
    }
}
