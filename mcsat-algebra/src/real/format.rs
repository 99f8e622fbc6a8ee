//! Real numbers as floats and as text.

use std::fmt;

use super::{Algebraic, Real, unbudgeted};
use crate::{Integer, Rational};

impl Algebraic {
    /// The nearest float, as [`Rational::to_f64`] defines it.
    pub fn to_f64(&self) -> f64 {
        // The floats, and the ties between them, are ends of cells of this precision, so all inner points round alike.
        unbudgeted(|budget| self.cell_with_bits(60, budget)).part(1, &Integer::ONE).lower().to_f64()
    }

    /// `self * scale`, rounded towards zero, without its sign.
    fn scaled_magnitude(&self, scale: &Integer) -> Integer {
        let mut bits = scale.bit_length() + 8;
        loop {
            let floor = unbudgeted(|budget| self.scaled_floor(bits as i64, budget));
            let [first, second] = [&floor + Integer::ONE, floor].map(|end| (end.abs() * scale) >> bits);
            if first == second {
                return first;
            }
            bits *= 2;
        }
    }
}

impl Real {
    /// The nearest float, as [`Rational::to_f64`] defines it.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Rational(value) => value.to_f64(),
            Self::Algebraic(value) => value.to_f64(),
        }
    }

    /// The decimal expansion, cut off `digits` places after the point, and whether that is the exact value.
    ///
    /// An exact expansion has no trailing zeros but the one in, say, `-2.0`. With no places there is no point.
    pub fn to_decimal(&self, digits: u32) -> (String, bool) {
        let scale = Integer::from(10).pow(digits);
        let (magnitude, is_exact) = match self {
            Self::Rational(value) => {
                let scaled = value.abs() * Rational::from(scale);
                (scaled.floor(), scaled.is_integer())
            }
            Self::Algebraic(value) => (value.scaled_magnitude(&scale), false),
        };
        let (magnitude, digits) = (magnitude.to_string(), digits as usize);
        let padded = "0".repeat((digits + 1).saturating_sub(magnitude.len())) + &magnitude;
        let (whole, fraction) = padded.split_at(padded.len() - digits);
        let kept = if is_exact { fraction.trim_end_matches('0').len().max(digits.min(1)) } else { digits };
        let sign = if self.sign() == crate::Sign::Negative { "-" } else { "" };
        ([sign, whole, if kept == 0 { "" } else { "." }, &fraction[..kept]].concat(), is_exact)
    }
}

/// Writes a fraction, or for example `root of x^2 - 2 near 1.4142135623730951`.
impl fmt::Display for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rational(value) => value.fmt(formatter),
            Self::Algebraic(value) => write!(formatter, "{value:?}"),
        }
    }
}
