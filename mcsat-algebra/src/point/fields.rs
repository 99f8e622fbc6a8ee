//! Replaces coordinates whose number fields overlap by one primitive element.
//!
//! Eliminating coordinates one by one treats them as independent, so degrees multiply even if all lie in one field.

use super::specialized::{Specialized, degree, minimal_polynomial};
use crate::multivariate::Fraction;
use crate::number::gcd_u64;
use crate::{Budget, Poly, Real, Stopped};

/// `u + c * v` generates the field of `u` and `v` for all but a few `c`.
const MULTIPLIERS: [i32; 4] = [1, -2, 5, -11];

impl Specialized {
    /// Merges the pairs of reduced coordinates that generate a field of less than the product of their degrees.
    pub fn merge_related(&mut self, budget: &Budget) -> Result<(), Stopped> {
        // A pair may cost about what its independence would cost later.
        let allowance = self.degree_product(budget)?.saturating_pow(2).saturating_mul(200).clamp(200_000, 500_000_000);
        let mut second = 1;
        'coordinates: while second < self.coordinates.len() {
            for first in 0..second {
                if let Some(Some(merged)) = budget.attempt(allowance, || self.merged(first, second, budget))? {
                    *self = merged;
                    continue 'coordinates;
                }
            }
            second += 1;
        }
        Ok(())
    }

    /// This with the primitive element in place of the `first` coordinate and without the `second`, if that gains.
    fn merged(&self, first: usize, second: usize, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let ((x, u), (y, v)) = (&self.coordinates[first], &self.coordinates[second]);
        let degrees = [degree(u, budget)?, degree(v, budget)?];
        if gcd_u64(degrees[0], degrees[1]) == 1 {
            return Ok(None);
        }
        for c in MULTIPLIERS {
            let element = u.eager(budget)?.add_eagerly(&v.eager(budget)?.mul(&Real::from(c), budget)?, budget)?;
            let element_degree = degree(&element, budget)?;
            if element_degree == degrees[0] * degrees[1] {
                return Ok(None);
            }
            if element_degree % degrees[0] != 0 || element_degree % degrees[1] != 0 {
                continue;
            }
            // From here `x` stands for the element, so `u` is `x - c * y`.
            let old_x = &Poly::variable(*x) - &Poly::variable(*y).scale(&c.into());
            let rewrite = |poly: &Poly| poly.substitute_fraction(*x, &old_x, &Poly::one(), budget);
            let (modulus, of_v) = (minimal_polynomial(*x, &element, budget)?, minimal_polynomial(*y, v, budget)?);
            // If `v` is the only common root in `y` of both minimal polynomials, their gcd is this linear subresultant.
            let chain = rewrite(&minimal_polynomial(*x, u, budget)?)?.subresultants(&of_v, *y, budget)?;
            let mut line = chain[1].pseudo_remainder(&modulus, *x, budget)?.0;
            line.remove_integer_content(budget)?;
            let Some(inverse) = Fraction::inverse(&line.coefficient(*y, 1), &modulus, *x, budget)? else { continue };
            let old_y = inverse.times_modulo(&-line.coefficient(*y, 0), &modulus, *x, budget)?;
            let poly = rewrite(&self.poly)?.pseudo_remainder(&of_v, *y, budget)?.0;
            let poly = poly.substitute_fraction(*y, &old_y.numerator, &Poly::constant(old_y.denominator), budget)?;
            let mut merged = Self { poly, coordinates: self.coordinates.clone() };
            merged.coordinates[first].1 = element;
            merged.coordinates.remove(second);
            merged.take_remainders(budget)?;
            return Ok(Some(merged));
        }
        Ok(None)
    }
}
