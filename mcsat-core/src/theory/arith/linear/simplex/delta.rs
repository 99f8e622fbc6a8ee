//! Rationals with an infinitesimal part, which turn strict bounds into weak ones.

use std::ops::{Add, Sub};

use mcsat_algebra::{Integer, Rational};

/// `real + tiny · δ`, for a positive `δ` that is as small as need be.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Delta {
    pub real: Rational,
    pub tiny: Rational,
}

impl<R: Into<Rational>> From<R> for Delta {
    fn from(real: R) -> Self {
        Self { real: real.into(), tiny: Rational::ZERO }
    }
}

impl Delta {
    pub fn is_zero(&self) -> bool {
        self.real.is_zero() && self.tiny.is_zero()
    }

    pub fn is_integer(&self) -> bool {
        self.real.is_integer() && self.tiny.is_zero()
    }

    pub fn floor(&self) -> Integer {
        let is_just_below = self.real.is_integer() && self.tiny.is_negative();
        self.real.floor() - Integer::from(i64::from(is_just_below))
    }

    pub fn ceil(&self) -> Integer {
        let is_just_above = self.real.is_integer() && self.tiny.is_positive();
        self.real.ceil() + Integer::from(i64::from(is_just_above))
    }

    /// An integer that is nearest.
    pub fn round(&self) -> Integer {
        (self + &Rational::dyadic(Integer::ONE, 1).into()).floor()
    }

    /// Compares with a rational.
    #[inline]
    pub fn compare(&self, other: &Rational) -> std::cmp::Ordering {
        self.real.cmp(other).then_with(|| self.tiny.sign().into())
    }

    /// Adds `factor · other`.
    #[inline]
    pub fn add_mul(&mut self, factor: &Rational, other: &Self) {
        self.real.add_mul(factor, &other.real);
        if !other.tiny.is_zero() {
            self.tiny.add_mul(factor, &other.tiny);
        }
    }

    pub fn times(&self, factor: &Rational) -> Self {
        let mut product = Self::default();
        product.add_mul(factor, self);
        product
    }

    /// The rational that this is for a given `δ`.
    pub fn at(&self, delta: &Rational) -> Rational {
        let mut value = self.real.clone();
        value.add_mul(&self.tiny, delta);
        value
    }
}

impl Add for &Delta {
    type Output = Delta;

    fn add(self, other: Self) -> Delta {
        Delta { real: &self.real + &other.real, tiny: &self.tiny + &other.tiny }
    }
}

impl Sub for &Delta {
    type Output = Delta;

    fn sub(self, other: Self) -> Delta {
        Delta { real: &self.real - &other.real, tiny: &self.tiny - &other.tiny }
    }
}
