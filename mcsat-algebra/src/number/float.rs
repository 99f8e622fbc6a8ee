//! Conversions between exact numbers and floats.

use super::{Integer, Interval, Rational};

/// Integers up to this size are floats.
const EXACT_LIMIT: u64 = 1 << f64::MANTISSA_DIGITS;

/// `value * 2^exponent` for a value between `2^-70` and `2^70`, which is exact unless it leaves the normal range.
fn scale(value: f64, exponent: i64) -> f64 {
    let power_of_two = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    let exponent = exponent.clamp(-1800, 1800);
    value * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}

/// The interval from the float before `rounded` to the one after it.
#[inline]
fn around(rounded: f64) -> Interval {
    Interval { lo: rounded.next_down(), hi: rounded.next_up() }
}

impl Integer {
    /// A tight interval around this: a point if it has at most 53 bits.
    #[inline]
    pub fn enclosure(&self) -> Interval {
        match self.to_i64() {
            Some(value) if value.unsigned_abs() <= EXACT_LIMIT => Interval::point(value as f64),
            Some(value) => around(value as f64),
            None => self.scaled_enclosure(0),
        }
    }

    /// A tight interval around `self * 2^exponent`.
    pub fn scaled_enclosure(&self, exponent: i64) -> Interval {
        if self.is_zero() {
            return Interval::ZERO;
        }
        // Dropping all but 62 bits errs by far less than the half unit that rounding to a float leaves over.
        let dropped = self.bit_length().saturating_sub(62);
        around(scale((self >> dropped).to_f64(), exponent + dropped as i64))
    }
}

impl Rational {
    /// The exact value of a float, unless it is infinite or not a number.
    pub fn from_f64(value: f64) -> Option<Self> {
        if !value.is_finite() {
            return None;
        }
        let (biased, fraction) = ((value.to_bits() >> 52 & 0x7ff) as usize, (value.to_bits() & ((1 << 52) - 1)) as i64);
        let magnitude = if biased == 0 { fraction << 1 } else { fraction | 1 << 52 };
        let mantissa = Integer::from(if value < 0.0 { -magnitude } else { magnitude });
        Some(if biased >= 1075 { (mantissa << (biased - 1075)).into() } else { Self::dyadic(mantissa, 1075 - biased) })
    }

    /// The nearest float, or in the subnormal range one of the two nearest. It is infinite if the value is too large.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        self.exact_parts().map_or_else(|| self.wide_to_f64(), |(numerator, denominator)| numerator / denominator)
    }

    /// A tight interval around this: a point if it is dyadic and both its parts have at most 53 bits.
    #[inline]
    pub fn enclosure(&self) -> Interval {
        match self.exact_parts() {
            Some((numerator, denominator)) if denominator.to_bits() << 12 == 0 => {
                Interval::point(numerator / denominator)
            }
            Some((numerator, denominator)) => around(numerator / denominator),
            None if self.is_integer() => self.numerator.enclosure(),
            None => around(self.wide_to_f64()),
        }
    }

    #[inline]
    fn exact_parts(&self) -> Option<(f64, f64)> {
        let (numerator, denominator) = self.words()?;
        (numerator.unsigned_abs().max(denominator as u64) <= EXACT_LIMIT)
            .then_some((numerator as f64, denominator as f64))
    }

    fn wide_to_f64(&self) -> f64 {
        let exponent = self.numerator.bit_length() as i64 - self.denominator.bit_length() as i64 - 60;
        let (quotient, remainder) = match usize::try_from(exponent) {
            Ok(bits) => self.numerator.div_rem(&(&self.denominator << bits)),
            Err(_) => (&self.numerator << exponent.unsigned_abs() as usize).div_rem(&self.denominator),
        };
        // A last bit for the remainder breaks what would look like a tie.
        scale(((quotient << 1) + Integer::from(remainder.sign() as i64)).to_f64(), exponent - 1)
    }
}
