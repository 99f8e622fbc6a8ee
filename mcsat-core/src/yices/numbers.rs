//! Constants as text.

use crate::term::BitVector;
use crate::{Sort, Value};
use mcsat_algebra::{Integer, Rational};

use super::error::*;
use super::limits::bit_width;

/// A decimal exponent beyond this is refused, since the number would fill the memory.
const MAX_EXPONENT: u32 = 10_000_000;

fn fraction(numerator: Integer, denominator: Integer) -> Result<Rational> {
    require!(!denominator.is_zero(), DivisionByZero);
    Ok(Rational::new(numerator, denominator))
}

fn digits(text: &str, radix: u32) -> Option<Integer> {
    text.chars().all(|digit| digit.is_digit(radix)).then(|| Integer::from_str_radix(text, radix).ok())?
}

fn signed(text: &str) -> Option<Integer> {
    match text.strip_prefix('-') {
        Some(rest) => digits(rest, 10).map(|number| -number),
        None => digits(text.strip_prefix('+').unwrap_or(text), 10),
    }
}

pub fn parse_rational(text: &str) -> Result<Rational> {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let (top, bottom) = signed(top).zip(signed(bottom)).ok_or(InvalidRationalFormat)?;
    fraction(top, bottom)
}

fn parse_float(text: &str) -> Result<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    require!(places.bytes().all(|digit| digit.is_ascii_digit()), InvalidFloatFormat);
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT);
    let (number, exponent) = signed(&[whole, places].concat()).zip(exponent).ok_or(InvalidFloatFormat)?;
    let exponent = i64::from(exponent) - places.len() as i64;
    let scale = Integer::from(10).pow(exponent.unsigned_abs() as u32);
    if exponent < 0 { fraction(number, scale) } else { Ok((number * scale).into()) }
}

/// A way to write a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// As in `-3/4`.
    Rational,
    /// As in `1.5e-3`.
    Float,
    /// The digits of a bit-vector, without `0b`.
    Binary,
    /// The digits of a bit-vector, without `0x`.
    Hexadecimal,
}

impl Notation {
    /// The value that `text` stands for, and a sort that has it.
    pub fn parse(self, text: &str) -> Result<(Value, Sort)> {
        let vector = |bits: u32, kind| {
            let (number, width) =
                (digits(text, 1 << bits).ok_or(kind)?, bit_width(u64::from(bits) * text.len() as u64)?);
            Ok((BitVector::new(width, number).into(), Sort::BitVec(width)))
        };
        match self {
            Self::Rational => Ok((parse_rational(text)?.into(), Sort::Real)),
            Self::Float => Ok((parse_float(text)?.into(), Sort::Real)),
            Self::Binary => vector(1, InvalidBinaryFormat),
            Self::Hexadecimal => vector(4, InvalidHexFormat),
        }
    }
}
