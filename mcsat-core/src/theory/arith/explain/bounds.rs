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
            // Where the parabola is a line its slope adds nothing, and the cell does not keep their resultant.
            let lead = || self.atoms.polys.get(poly).leading_coefficient(variable(y));
            let is_line = degree < 2 || self.notes.is_some() && self.sign(&lead())? == Sign::Zero;
            return self.assume_signs(y, poly, !is_line, Signs::NONE);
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
            self.note_bound(y, signs == Signs::LT);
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

    /// An interpolant must be an ordinary formula.
    pub(super) fn avoids_roots(&self, y: Var) -> bool {
        self.cx.options().interpolation && !self.dropped.contains(&y)
    }

    /// Rational bounds that set a root of the univariate `poly`, or the stretch above or below it, apart from the other
    /// places where it has that sign.
    fn fences(&mut self, y: Var, poly: PolyId, index: usize, signs: Signs) -> Result<Vec<Poly>, Fault> {
        let roots = &self.atoms.polys.table(poly, y, self.cx.budget)?.roots;
        let below = index.checked_sub(1 + usize::from(signs == Signs::LT));
        let gaps = below.into_iter().chain([index + usize::from(signs == Signs::GT)]);
        let fence = |gap: usize| {
            let number = Real::simplest_between(Some((roots.get(gap)?, false)), Some((roots.get(gap + 1)?, false)));
            Some(&Poly::variable(variable(y)).scale(number.denominator()) - &Poly::constant(number.numerator().clone()))
        };
        Ok(gaps.filter_map(fence).collect())
    }

    /// Fences can stand in for a root atom, or else the signs of all derivatives. By Thom's lemma those describe one
    /// interval, and the cell was built to keep them.
    fn assume_root(&mut self, var: Var, poly: PolyId, index: usize, signs: Signs) -> Result<(), Fault> {
        if self.avoids_roots(var) {
            let is_univariate = self.atoms.polys.vars(poly).len() == 1;
            // The checker knows nothing of Thom's lemma.
            self.notes.take_if(|_| !is_univariate);
            let others =
                if is_univariate { self.fences(var, poly, index, signs)? } else { self.derivatives(poly, var) };
            others.into_iter().try_for_each(|other| self.assume_sign(other).map(drop))?;
            return self.assume_signs(var, poly, false, Signs::NONE);
        }
        let constraint = Constraint { poly, signs, root: Some(Root { var, index: index as u32, if_missing: false }) };
        if self.notes.is_some() {
            self.assumed.push(self.claim(constraint));
        }
        self.assume_constraint(constraint)
    }
}
