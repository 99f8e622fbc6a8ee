//! Values and signs of a polynomial at rational points.

use super::UPoly;
use crate::{Integer, Interval, Rational, Sign};

impl UPoly {
    /// The sign of the value at `point`.
    pub fn sign_at(&self, point: &Rational) -> Sign {
        self.enclosure_at(point.enclosure()).sign().unwrap_or_else(|| self.scaled_value_at(point).sign())
    }

    /// An interval around the values on `points`.
    pub fn enclosure_at(&self, points: Interval) -> Interval {
        let enclosures = self.coefficients.iter().rev().map(Integer::enclosure);
        enclosures.reduce(|value, coefficient| value * points + coefficient).unwrap_or(Interval::ZERO)
    }

    /// The value at `point`, times the point's denominator to the power of the degree.
    pub fn scaled_value_at(&self, point: &Rational) -> Integer {
        let (mut value, mut scale) = (self.leading().clone(), Integer::ONE);
        for coefficient in self.coefficients.iter().rev().skip(1) {
            scale *= point.denominator();
            value *= point.numerator();
            value.add_mul(coefficient, &scale);
        }
        value
    }
}
