//! Sums and products of polynomials.

use std::ops::{Add, Mul, Neg, Sub};

use super::UPoly;
use crate::Integer;

impl UPoly {
    fn combine(&self, other: &Self, update: impl Fn(&mut Integer, &Integer)) -> Self {
        let mut result = self.coefficients.clone();
        result.resize(result.len().max(other.coefficients.len()), Integer::ZERO);
        result.iter_mut().zip(&other.coefficients).for_each(|(target, source)| update(target, source));
        Self::new(result)
    }
}

impl Add for &UPoly {
    type Output = UPoly;
    fn add(self, other: Self) -> UPoly {
        self.combine(other, |a, b| *a += b)
    }
}

impl Sub for &UPoly {
    type Output = UPoly;
    fn sub(self, other: Self) -> UPoly {
        self.combine(other, |a, b| *a -= b)
    }
}

impl Neg for &UPoly {
    type Output = UPoly;
    fn neg(self) -> UPoly {
        self.coefficients.iter().map(Neg::neg).collect()
    }
}

impl Mul<&Integer> for &UPoly {
    type Output = UPoly;
    fn mul(self, factor: &Integer) -> UPoly {
        self.coefficients.iter().map(|c| c * factor).collect()
    }
}

impl Mul for &UPoly {
    type Output = UPoly;
    fn mul(self, other: Self) -> UPoly {
        let mut product = vec![Integer::ZERO; self.degree() + other.degree() + 1];
        for (power, a) in self.coefficients.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            product[power..].iter_mut().zip(&other.coefficients).for_each(|(sum, b)| sum.add_mul(a, b));
        }
        UPoly::new(product)
    }
}
