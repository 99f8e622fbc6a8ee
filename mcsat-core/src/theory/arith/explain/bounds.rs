//! The literals that bound one variable of a cell.
//!
//! A sign condition serves under every variable order and a root atom only under one, so signs are used wherever they
//! say as much. They may rely on the polynomial being delineable over the lower levels of the cell.

use mcsat_algebra::{Point, Poly, Real, Sign};

use super::super::atoms::{Constraint, Root};
use super::super::polynomials::PolyId;
use super::super::variable;
use super::Explainer;
use crate::search::{Fault, Var};
use crate::term::Signs;

/// A root of a polynomial over the point, with its index among the roots.
pub(super) struct Bound {
    pub poly: PolyId,
    pub index: usize,
    pub root: Real,
}

impl Explainer<'_, '_> {
    /// Adds the condition that `y` stays on the root of `poly` that it is on.
    pub(super) fn assume_on_root(&mut self, y: Var, poly: PolyId) -> Result<(), Fault> {
        let degree = self.atoms.polys.degree(poly, y);
        if degree <= 2 {
            return self.assume_signs(y, poly, degree == 2, Signs::NONE);
        }
        let table = self.atoms.polys.table(poly, y, self.cx.budget)?;
        match table.roots.binary_search(self.atoms.polys.point.value(variable(y))) {
            Ok(_) if table.roots.len() == 1 => self.assume_signs(y, poly, false, Signs::NONE),
            Ok(index) => self.assume_root(y, poly, index, Signs::EQ),
            Err(_) => Err(Fault::internal("a polynomial vanishes away from its roots")),
        }
    }

    /// Adds the conditions that `y` stays between `lower` and `upper`, or on them if `also` allows zero.
    pub(super) fn assume_between(
        &mut self,
        y: Var,
        lower: Option<&Bound>,
        upper: Option<&Bound>,
        also: Signs,
    ) -> Result<(), Fault> {
        for (bound, signs) in [(lower, Signs::GT), (upper, Signs::LT)] {
            let Some(&Bound { poly, index, .. }) = bound else { continue };
            let table = self.atoms.polys.table(poly, y, self.cx.budget)?;
            let own: Sign = table.signs[index + usize::from(signs == Signs::GT)];
            let ends = table.signs.windows(2).filter(|pair| pair.contains(&own)).count();
            let has_no_other_root = also == Signs::NONE || ends == table.roots.len();
            if table.signs.iter().filter(|&&sign| sign == own).count() == 1 && has_no_other_root {
                self.assume_signs(y, poly, false, also)?;
            } else if self.atoms.polys.degree(poly, y) == 2 {
                self.assume_signs(y, poly, true, also)?;
            } else {
                self.assume_root(y, poly, index, signs | also)?;
            }
        }
        Ok(())
    }

    /// Keeps the sign of `poly`, and perhaps that of its derivative, which tells the two sides of a parabola apart.
    fn assume_signs(&mut self, y: Var, poly: PolyId, with_derivative: bool, also: Signs) -> Result<(), Fault> {
        let sign = self.atoms.polys.sign(poly, self.cx.budget)?;
        let poly = Poly::clone(self.atoms.polys.get(poly));
        if with_derivative {
            self.assume_sign(poly.derivative(variable(y)))?;
        }
        self.assume(poly, also | sign.into())
    }

    /// The derivatives of `poly` that still have `y`.
    pub(super) fn derivatives(&self, poly: PolyId, y: Var) -> Vec<Poly> {
        let derive = |poly: &Poly| Some(poly.derivative(variable(y))).filter(|slope| slope.degree(variable(y)) > 0);
        std::iter::successors(derive(self.atoms.polys.get(poly)), derive).collect()
    }

    /// An interpolant must be an ordinary formula, so there the signs of all derivatives stand in for a root atom.
    /// By Thom's lemma they describe one interval, and the cell was built to keep them.
    fn assume_root(&mut self, var: Var, poly: PolyId, index: usize, signs: Signs) -> Result<(), Fault> {
        if self.cx.options().interpolation {
            self.derivatives(poly, var).into_iter().try_for_each(|slope| self.assume_sign(slope).map(drop))?;
            return self.assume_signs(var, poly, false, Signs::NONE);
        }
        self.assume_constraint(Constraint {
            poly,
            signs,
            root: Some(Root { var, index: index as u32, if_missing: false }),
        })
    }
}
