//! Quotients, remainders and common divisors. No divisor may be zero.

use super::{Big, Integer, Small, half_gcd, huge};
use crate::number::gcd_u64;

impl Integer {
    /// The quotient rounded towards zero, and the remainder, which has the sign of `self`.
    #[inline]
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        match (&self.0, &divisor.0) {
            (Small(a), Small(b)) if *a != i64::MIN => (Self(Small(a / b)), Self(Small(a % b))),
            _ => self.wide_div_rem(divisor),
        }
    }

    fn wide_div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (quotient, remainder) = huge::div_rem(&self.big(), &divisor.big());
        (quotient.into(), remainder.into())
    }

    /// The quotient by a divisor that is known to leave no remainder.
    #[inline]
    pub fn div_exact(&self, divisor: &Self) -> Self {
        debug_assert!(self.is_multiple_of(divisor));
        if divisor.is_one() { self.clone() } else { self.div_rem(divisor).0 }
    }

    /// The quotient, if there is no remainder.
    #[inline]
    pub fn checked_div_exact(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// Whether `divisor` divides this. Zero divides only itself.
    #[inline]
    pub fn is_multiple_of(&self, divisor: &Self) -> bool {
        if divisor.is_zero() { self.is_zero() } else { self.rem_truncated(divisor).is_zero() }
    }

    #[inline]
    fn rem_truncated(&self, divisor: &Self) -> Self {
        match (&self.0, &divisor.0) {
            (Small(a), Small(b)) => Self(Small(a.wrapping_rem(*b))),
            _ => huge::remainder(&self.big(), &divisor.big()).into(),
        }
    }

    /// The quotient, rounded down.
    #[inline]
    pub fn div_floor(&self, divisor: &Self) -> Self {
        let (quotient, remainder) = self.div_rem(divisor);
        if remainder.sign() == -divisor.sign() { quotient - Self::ONE } else { quotient }
    }

    /// The quotient, rounded up.
    #[inline]
    pub fn div_ceil(&self, divisor: &Self) -> Self {
        let (quotient, remainder) = self.div_rem(divisor);
        if remainder.sign() == divisor.sign() { quotient + Self::ONE } else { quotient }
    }

    /// The remainder of [`Self::div_floor`], which has the sign of the divisor.
    #[inline]
    pub fn mod_floor(&self, divisor: &Self) -> Self {
        let remainder = self.rem_truncated(divisor);
        if remainder.sign() == -divisor.sign() { remainder + divisor } else { remainder }
    }

    /// The quotient that leaves a non-negative remainder, as SMT-LIB's `div`.
    pub fn div_euclid(&self, divisor: &Self) -> Self {
        if divisor.is_negative() { self.div_ceil(divisor) } else { self.div_floor(divisor) }
    }

    /// The non-negative remainder, as SMT-LIB's `mod`.
    pub fn rem_euclid(&self, divisor: &Self) -> Self {
        if divisor.is_negative() { self.mod_floor(&-divisor) } else { self.mod_floor(divisor) }
    }

    /// The non-negative remainder by a word.
    #[inline]
    pub fn rem_u64(&self, modulus: u64) -> u64 {
        let remainder = match &self.0 {
            Small(value) => value.unsigned_abs() % modulus,
            Big(value) => match value.as_ubig() {
                Some(magnitude) => magnitude % modulus,
                None => dashu_int::ops::UnsignedAbs::unsigned_abs(&**value) % modulus,
            },
        };
        if remainder != 0 && self.is_negative() { modulus - remainder } else { remainder }
    }

    /// The non-negative greatest common divisor; that of 0 and 0 is 0.
    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => gcd_u64(a.unsigned_abs(), b.unsigned_abs()).into(),
            (Small(1), _) | (_, Small(1)) => Self::ONE,
            _ => self.wide_gcd(other),
        }
    }

    fn wide_gcd(&self, other: &Self) -> Self {
        half_gcd::gcd(&self.big(), &other.big()).into()
    }

    /// The non-negative least common multiple.
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (self.div_exact(&self.gcd(other)) * other).abs() }
    }

    /// `(g, s, t)` where `g = s * self + t * other` is the greatest common divisor.
    pub fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        if self.is_zero() || other.is_zero() {
            return (self.gcd(other), (self.sign() as i64).into(), (other.sign() as i64).into());
        }
        let (gcd, s, t) = half_gcd::extended_gcd(&self.big(), &other.big());
        (gcd.into(), s.into(), t.into())
    }
}
