//! Eliminates irrational coordinates by resultants.

use super::specialized::{Specialized, minimal_polynomial};
use super::unused_variable;
use crate::{Budget, Poly, Stopped, UPoly, Variable};

/// Up to this product of degrees, treating coordinates as independent is cheaper than looking for relations.
const CHEAP_DEGREE: u64 = 16;

impl Specialized {
    /// A polynomial other than zero that has every root in the free variable `x`, which must be finitely many.
    pub fn eliminant(&self, x: Variable, budget: &Budget) -> Result<UPoly, Stopped> {
        let mut merged = self.clone();
        merged.forget_absent();
        if merged.degree_product(budget)? > CHEAP_DEGREE {
            merged.merge_related(budget)?;
        }
        let mut norm = merged.clone().norm(budget)?;
        if norm.is_zero() {
            // The polynomial vanishes at some conjugates of the point. With `t` added, each of those contributes a bare
            // `t`, so the lowest coefficient in `t` is the product over the others.
            let t = unused_variable(&merged.poly);
            merged.poly = &merged.poly + &Poly::variable(t);
            norm = merged.norm(budget)?.coefficients(t).into_iter().find(|c| !c.is_zero()).unwrap_or_default();
        }
        Ok(norm.to_univariate(x).expect("all other variables are eliminated"))
    }

    /// The product of the polynomial over all combinations of conjugates of the coordinates, up to repeated factors.
    fn norm(mut self, budget: &Budget) -> Result<Poly, Stopped> {
        while let Some((y, value)) = self.coordinates.pop() {
            self.poly = self.poly.resultant(&minimal_polynomial(y, &value, budget)?, y, budget)?;
            self.take_remainders(budget)?;
        }
        Ok(self.poly)
    }
}
