//! The polynomials that must stay invariant on a cell, and the steps that project them to fewer variables.
//!
//! The projection is McCallum's. A polynomial is delineable over a cell on which its degree is constant and its
//! discriminant has constant order; and the roots of two delineable ones keep their order if their resultant has too.

use std::collections::BTreeMap;

use mcsat_algebra::{Poly, Sign};
use rustc_hash::FxHashMap;

use super::super::polynomials::PolyId;
use super::super::variable;
use super::Explainer;
use crate::search::{Fault, Var};

/// What must be the same all over the cell. Where a polynomial is not zero, its sign gives its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Invariant {
    Sign,
    Order,
}

/// Irreducible polynomials that wait for the level of their last variable.
#[derive(Debug, Default)]
pub(super) struct Projection {
    /// By the position of that variable on the trail.
    levels: BTreeMap<usize, Vec<PolyId>>,
    invariants: FxHashMap<PolyId, Invariant>,
}

impl Projection {
    /// The position of the last variable that has polynomials waiting.
    pub fn last_position(&self) -> Option<usize> {
        self.levels.last_key_value().map(|(&position, _)| position)
    }

    pub fn take_level(&mut self, position: usize) -> Option<Vec<PolyId>> {
        self.levels.remove(&position)
    }

    /// All that have waited.
    pub fn polys(&self) -> impl Iterator<Item = PolyId> {
        self.invariants.keys().copied()
    }

    pub fn invariant(&self, poly: PolyId) -> Invariant {
        self.invariants[&poly]
    }
}

impl Explainer<'_, '_> {
    pub(super) fn require(&self, projection: &mut Projection, factors: &[PolyId], invariant: Invariant) {
        let trail = self.cx.trail();
        for &factor in factors {
            let required = projection.invariants.entry(factor).or_insert_with(|| {
                let position = self.atoms.polys.vars(factor).iter().map(|&var| trail.position(var)).max();
                projection.levels.entry(position.unwrap_or(0)).or_default().push(factor);
                invariant
            });
            *required = invariant.max(*required);
        }
    }

    pub(super) fn require_sign(&mut self, projection: &mut Projection, poly: Poly) -> Result<(), Fault> {
        let factors = self.atoms.polys.factors_of(poly, self.cx.budget)?;
        self.require(projection, &factors, Invariant::Sign);
        Ok(())
    }

    /// Keeps the degree of `poly` in `x` constant, and returns it; `None` if `poly` is nullified.
    pub(super) fn keep_degree(
        &mut self,
        projection: &mut Projection,
        poly: PolyId,
        x: Var,
    ) -> Result<Option<usize>, Fault> {
        let coefficients = self.atoms.polys.get(poly).coefficients(variable(x));
        for (degree, coefficient) in coefficients.into_iter().enumerate().rev() {
            let sign = self.sign(&coefficient)?;
            self.require_sign(projection, coefficient)?;
            if sign != Sign::Zero {
                return Ok(Some(degree));
            }
        }
        Ok(None)
    }

    /// Keeps the number of roots of `poly` in `x` constant, and each continuous. For [`Invariant::Order`], it also
    /// keeps the order of `poly` constant along each root.
    pub(super) fn delineate(
        &mut self,
        projection: &mut Projection,
        poly: PolyId,
        x: Var,
        invariant: Invariant,
    ) -> Result<(), Fault> {
        let Some(degree) = self.keep_degree(projection, poly, x)? else { return Ok(()) };
        if degree > 1 || invariant == Invariant::Order && self.atoms.polys.degree(poly, x) > 1 {
            let discriminant = self.atoms.polys.projection(poly, poly, x, self.cx.budget)?;
            self.require(projection, &discriminant, Invariant::Order);
        }
        Ok(())
    }

    /// Keeps the roots of `p` and `q` in `x` from meeting or parting.
    pub(super) fn separate(&mut self, projection: &mut Projection, p: PolyId, q: PolyId, x: Var) -> Result<(), Fault> {
        if p != q {
            let resultant = self.atoms.polys.projection(p, q, x, self.cx.budget)?;
            self.require(projection, &resultant, Invariant::Order);
        }
        Ok(())
    }

    /// Keeps the order of a nullified polynomial constant, where McCallum's theorem does not apply. The order is that of
    /// the first partial derivative that is not zero, so it is enough that this one and all lower ones keep their signs.
    pub(super) fn keep_order_by_derivatives(&mut self, projection: &mut Projection, poly: PolyId) -> Result<(), Fault> {
        let mut vanishing = vec![Poly::clone(self.atoms.polys.get(poly))];
        loop {
            let derive = |poly: &Poly| poly.variables().into_iter().map(|x| poly.derivative(x)).collect::<Vec<_>>();
            let mut derivatives: Vec<Poly> = vanishing.iter().flat_map(derive).collect();
            derivatives.sort_by(|p, q| (p.terms().len(), p).cmp(&(q.terms().len(), q)));
            derivatives.dedup();
            for derivative in &derivatives {
                if self.sign(derivative)? != Sign::Zero {
                    return self.require_sign(projection, derivative.clone());
                }
            }
            for derivative in &derivatives {
                self.require_sign(projection, derivative.clone())?;
            }
            vanishing = derivatives;
        }
    }
}
