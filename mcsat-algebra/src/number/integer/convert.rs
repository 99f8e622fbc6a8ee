//! Conversions between [`Integer`] and machine integers, other libraries' integers and text.

use std::fmt;
use std::str::FromStr;

use dashu_int::IBig;
use num_bigint::BigInt;

use super::{Big, Integer, Small, huge};

/// The text is not an optional sign followed by digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not an integer")]
pub struct ParseIntegerError;

/// The value, if it fits in a word.
#[inline]
pub(super) fn narrow(value: &IBig) -> Option<i64> {
    let may_fit = size_of_val(value.as_sign_words().1) <= size_of::<i64>();
    if may_fit { i64::try_from(value).ok() } else { None }
}

impl Integer {
    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(value) => Some(value),
            Big(_) => None,
        }
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_u64(&self) -> Option<u64> {
        match &self.0 {
            Small(value) => u64::try_from(*value).ok(),
            Big(value) => u64::try_from(&**value).ok(),
        }
    }

    /// The nearest float, which is infinite if the value is too large.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Small(value) => *value as f64,
            Big(value) => value.to_f64().value(),
        }
    }

    /// Reads an optional sign and digits in a radix from 2 to 36.
    pub fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseIntegerError> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if !(2..=36).contains(&radix) || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return Err(ParseIntegerError);
        }
        match i64::from_str_radix(text, radix) {
            Ok(value) => Ok(value.into()),
            Err(_) => {
                let magnitude = huge::from_digits(digits, radix).ok_or(ParseIntegerError)?;
                Ok(if text.starts_with('-') { -magnitude } else { magnitude }.into())
            }
        }
    }

    /// The sign and lower-case digits in a radix, which must be from 2 to 36.
    pub fn to_string_radix(&self, radix: u32) -> String {
        self.big().in_radix(radix as u8).to_string()
    }
}

macro_rules! from_primitive {
    ($($type:ty),*) => {$(
        impl From<$type> for Integer {
            #[inline]
            fn from(value: $type) -> Self {
                #[inline(never)]
                fn wide(value: $type) -> Integer {
                    Integer(Big(Box::new(value.into())))
                }
                i64::try_from(value).map_or_else(|_| wide(value), |small| Self(Small(small)))
            }
        }
    )*};
}

from_primitive!(i32, u32, i64, u64, usize, i128, u128);

impl From<IBig> for Integer {
    #[inline]
    fn from(value: IBig) -> Self {
        Self(narrow(&value).map_or_else(|| Big(Box::new(value)), Small))
    }
}

impl From<&BigInt> for Integer {
    fn from(value: &BigInt) -> Self {
        i64::try_from(value).map_or_else(|_| IBig::from_le_bytes(&value.to_signed_bytes_le()).into(), Self::from)
    }
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Self {
        Self::from(&value)
    }
}

impl From<&Integer> for BigInt {
    fn from(value: &Integer) -> Self {
        match &value.0 {
            Small(value) => (*value).into(),
            Big(value) => {
                let magnitude = dashu_int::ops::UnsignedAbs::unsigned_abs(&**value).to_le_bytes();
                let negative = value.sign() == dashu_int::Sign::Negative;
                Self::from_bytes_le(if negative { num_bigint::Sign::Minus } else { num_bigint::Sign::Plus }, &magnitude)
            }
        }
    }
}

impl From<Integer> for BigInt {
    fn from(value: Integer) -> Self {
        Self::from(&value)
    }
}

impl FromStr for Integer {
    type Err = ParseIntegerError;
    fn from_str(text: &str) -> Result<Self, ParseIntegerError> {
        Self::from_str_radix(text, 10)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(value) => value.fmt(formatter),
            Big(value) => value.fmt(formatter),
        }
    }
}
