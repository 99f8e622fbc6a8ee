//! Changes of variable that move the roots of a polynomial.

use super::UPoly;
use crate::number::product_work;
use crate::{Budget, Integer, Stopped};

impl UPoly {
    /// The polynomial at `-x`.
    pub fn reflected(&self) -> Self {
        self.coefficients.iter().enumerate().map(|(power, c)| if power % 2 == 0 { c.clone() } else { -c }).collect()
    }

    /// The polynomial at `1/x`, times `x` to the power of the degree.
    pub fn reversed(mut self) -> Self {
        self.coefficients.reverse();
        Self::new(self.coefficients)
    }

    /// The polynomial at `x + offset`.
    pub fn shifted(mut self, offset: &Integer, budget: &Budget) -> Result<Self, Stopped> {
        let degree = self.degree();
        let work = product_work(self.height_bits() + degree * offset.bit_length() / 2, offset.bit_length());
        for start in 0..degree {
            budget.spend((degree - start) as u64 * if offset.is_one() { work.div_ceil(3) } else { work })?;
            for power in (start..degree).rev() {
                let (low, high) = self.coefficients.split_at_mut(power + 1);
                if offset.is_one() {
                    low[power] += &high[0];
                } else {
                    low[power].add_mul(&high[0], offset);
                }
            }
        }
        Ok(self)
    }

    /// The polynomial at `x * numerator / denominator`, times `denominator` to the power of the degree.
    pub fn stretched(mut self, numerator: &Integer, denominator: &Integer, budget: &Budget) -> Result<Self, Stopped> {
        scale_by_powers(self.coefficients.iter_mut(), numerator, budget)?;
        scale_by_powers(self.coefficients.iter_mut().rev(), denominator, budget)?;
        Ok(Self::new(self.coefficients))
    }
}

/// Multiplies each coefficient by `base` to the power of its position.
fn scale_by_powers<'a>(
    coefficients: impl Iterator<Item = &'a mut Integer>,
    base: &Integer,
    budget: &Budget,
) -> Result<(), Stopped> {
    let mut power = Integer::ONE;
    for coefficient in coefficients.skip(1) {
        power *= base;
        budget.spend(2 * product_work(coefficient.bit_length().max(base.bit_length()), power.bit_length()))?;
        *coefficient *= &power;
    }
    Ok(())
}
