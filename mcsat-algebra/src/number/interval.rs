//! Floating-point intervals that always contain the exact result.

use std::ops::{Add, Mul, Neg};

use super::Sign;

/// A closed interval of real numbers. `lo <= hi`; `lo` may be negative infinity and `hi` positive infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The lower end.
    pub lo: f64,
    /// The upper end.
    pub hi: f64,
}

/// An upper bound on a sum that was rounded to `rounded`. Zero stays zero, since sums never underflow.
#[inline]
fn above(rounded: f64) -> f64 {
    let bound = rounded + rounded.abs() * f64::EPSILON;
    // An overflow to negative infinity makes `bound` NaN, which fails this comparison.
    if bound > f64::MIN { bound } else { f64::MIN }
}

#[inline]
fn below(rounded: f64) -> f64 {
    -above(-rounded)
}

#[inline]
fn product_above(a: f64, b: f64) -> f64 {
    // The last term covers underflow.
    if a == 0.0 || b == 0.0 { 0.0 } else { above(a * b) + f64::MIN_POSITIVE }
}

#[inline]
fn product_below(a: f64, b: f64) -> f64 {
    -product_above(-a, b)
}

/// A bound on a positive power of a non-negative base, in the direction in which `multiply` rounds.
#[inline]
fn power(base: f64, exponent: u32, multiply: impl Fn(f64, f64) -> f64) -> f64 {
    (0..exponent.ilog2()).rev().fold(base, |power, bit| {
        let square = multiply(power, power).max(0.0);
        if exponent >> bit & 1 == 1 { multiply(square, base).max(0.0) } else { square }
    })
}

impl Interval {
    /// Exactly 0.
    pub const ZERO: Self = Self::point(0.0);
    /// Exactly 1.
    pub const ONE: Self = Self::point(1.0);

    /// The interval that holds only `value`, which must be finite.
    #[inline]
    pub const fn point(value: f64) -> Self {
        Self { lo: value, hi: value }
    }

    /// The sign that all members share, if they do.
    #[inline]
    pub fn sign(&self) -> Option<Sign> {
        if self.lo > 0.0 {
            Some(Sign::Positive)
        } else if self.hi < 0.0 {
            Some(Sign::Negative)
        } else {
            (self.lo == self.hi).then_some(Sign::Zero)
        }
    }

    /// Encloses the powers of the members, so an even power is never negative.
    #[inline]
    pub fn pow(self, exponent: u32) -> Self {
        if exponent <= 1 {
            return if exponent == 0 { Self::ONE } else { self };
        }
        let (down, up) = (|base| power(base, exponent, product_below), |base| power(base, exponent, product_above));
        if exponent.is_multiple_of(2) {
            return Self { lo: down(self.lo.max(-self.hi).max(0.0)), hi: up(self.hi.max(-self.lo)) };
        }
        Self {
            lo: if self.lo >= 0.0 { down(self.lo) } else { -up(-self.lo) },
            hi: if self.hi >= 0.0 { up(self.hi) } else { -down(-self.hi) },
        }
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { lo: below(self.lo + other.lo), hi: above(self.hi + other.hi) }
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a, b) = if other.hi <= 0.0 { (-self, -other) } else { (self, other) };
        if b.lo >= 0.0 {
            return Self {
                lo: product_below(a.lo, if a.lo >= 0.0 { b.lo } else { b.hi }),
                hi: product_above(a.hi, if a.hi >= 0.0 { b.hi } else { b.lo }),
            };
        }
        Self {
            lo: product_below(a.lo, b.hi).min(product_below(a.hi, b.lo)),
            hi: product_above(a.lo, b.lo).max(product_above(a.hi, b.hi)),
        }
    }
}
