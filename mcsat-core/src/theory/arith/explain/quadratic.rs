//! Virtual substitution: sign conditions that fix where the roots of polynomials of degree one or two lie.

use mcsat_algebra::{Integer, Poly, Sign};

use super::super::variable;
use super::Explainer;
use crate::search::{Fault, Var};

impl Explainer<'_, '_> {
    /// Adds the conditions under which `poly` keeps the number of its roots, and its signs between them.
    pub(super) fn assume_shape(&mut self, x: Var, poly: &Poly) -> Result<(), Fault> {
        self.assume_sign(poly.leading_coefficient(variable(x)))?;
        if poly.degree(variable(x)) == 2 {
            self.assume_sign(poly.discriminant(variable(x), self.cx.budget)?)?;
        }
        Ok(())
    }

    /// Adds the conditions under which the roots of `p` keep their places among those of the quadratic `q`, as long as
    /// both keep their shapes. The signs of `q` and of its derivative at a number tell that number's place.
    pub(super) fn assume_places(&mut self, x: Var, p: &Poly, q: &Poly) -> Result<(), Fault> {
        if p != q {
            self.assume_signs_at_roots(x, q, p)?;
            self.assume_signs_at_roots(x, &q.derivative(variable(x)), p)?;
        }
        Ok(())
    }

    /// Adds the conditions under which `poly` keeps its sign at each root of `p`, which has real roots.
    fn assume_signs_at_roots(&mut self, x: Var, poly: &Poly, p: &Poly) -> Result<(), Fault> {
        let (x, budget) = (variable(x), self.cx.budget);
        let rest = if poly.degree(x) < p.degree(x) { poly.clone() } else { poly.pseudo_remainder(p, x, budget)?.0 };
        if rest.degree(x) == 0 {
            return self.assume_sign(rest).map(drop);
        }
        // These are `a` times the product and the sum of the values of `u x + v` at the roots of `a x² + b x + c`.
        let ([v, u], [c, b, a]) = ([0, 1].map(|n| rest.coefficient(x, n)), [0, 1, 2].map(|n| p.coefficient(x, n)));
        let (av, bu) = (a.product(&v, budget)?, b.product(&u, budget)?);
        let product = &(&av - &bu).product(&v, budget)? + &c.product(&u, budget)?.product(&u, budget)?;
        let sum = &av.scale(&Integer::from(2)) - &bu;
        let agreement = self.assume_sign(product)? * self.sign(&a)?;
        if agreement != Sign::Positive {
            // The slope tells which of the two values is the greater.
            self.assume_sign(u)?;
        }
        if agreement != Sign::Negative {
            self.assume_sign(sum)?;
        }
        Ok(())
    }
}
