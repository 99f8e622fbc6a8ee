//! What must be invariant on the cell below a level, so that the roots of that level keep their number and order.
//!
//! Let `S` be a connected analytic submanifold. The order of a polynomial at a point is the least number of times that it
//! must be differentiated so as not to vanish there. It is delineable over `S` if its roots are finitely many analytic
//! functions on `S` that never meet.
//!
//! 1. If `f` has one degree all over `S`, vanishes on no line over it, and its discriminant is not zero and has one order
//!    on `S`, then `f` is delineable and has one order along each root (McCallum's theorem on
//!    lifting). Up to degree one that needs no discriminant.
//! 2. If `f` is delineable, and its resultant with `g` is not zero and has one order on `S`, then `g` has one sign along
//!    each root of `f` (his theorem on equational constraints).
//!    So if `g` is delineable too, each root of `f` keeps its place among those of `g`.
//!
//! Neither asks for irreducible polynomials.

use std::rc::Rc;

use mcsat_algebra::{Budget, Poly, Sign, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::point::Point;
use super::resultant::{discriminant, resultant};
use crate::{Result, ensure};

/// Resultants; that of a polynomial with itself stands for its discriminant.
pub type Resultants = FxHashMap<(Poly, Poly, Variable), Rc<Poly>>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Invariant {
    Sign,
    /// The sign and the order.
    Order,
}

/// The levels of a cell that are still to be checked.
pub struct Cell<'a> {
    /// The sample, as far as those levels go.
    pub point: Point<'a>,
    /// The listed polynomials, none of them constant. Each will be shown to have its invariant on the cell.
    pub polys: Vec<Poly>,
    pub invariants: Vec<Invariant>,
    pub resultants: &'a mut Resultants,
    pub budget: &'a Budget,
}

/// The places of those of `factors` that divide `poly`, and what is left of it. Zero has no factors.
pub fn divide_out(poly: &Poly, factors: &[Poly], budget: &Budget) -> Result<(Vec<usize>, Poly)> {
    let (mut places, (_, mut rest)) = (Vec::new(), poly.clone().normalized());
    if let Some(place) = factors.iter().position(|factor| *factor == rest) {
        return Ok((vec![place], Poly::one()));
    }
    for (place, factor) in factors.iter().enumerate() {
        while !rest.is_constant()
            && let Some(quotient) = rest.divide(factor, budget)?
        {
            rest = quotient;
            places.push(place);
        }
    }
    places.dedup();
    Ok((places, rest))
}

impl Cell<'_> {
    /// A product has the invariants of its factors.
    pub fn require(&mut self, poly: &Poly, invariant: Invariant) -> Result<()> {
        let (places, rest) = divide_out(poly, &self.polys, self.budget)?;
        places.into_iter().for_each(|place| self.invariants[place] = self.invariants[place].max(invariant));
        ensure(rest.is_constant(), "a factor of the projection is not listed")
    }

    /// Keeps the degree of `poly` in `x`, and makes it delineable unless it vanishes all over the cylinder.
    pub fn delineate(&mut self, poly: &Poly, x: Variable) -> Result<()> {
        let degree = self.point.trimmed(poly, x)?.degree(x) as usize;
        poly.coefficients(x)[degree..].iter().try_for_each(|coefficient| self.require(coefficient, Invariant::Sign))?;
        if degree > 1 { self.project(poly, poly, x) } else { Ok(()) }
    }

    /// Keeps the sign of either polynomial along each root of the other, if that is delineable.
    pub fn separate(&mut self, p: &Poly, q: &Poly, x: Variable) -> Result<()> {
        if p == q { Ok(()) } else { self.project(p.min(q), p.max(q), x) }
    }

    fn project(&mut self, p: &Poly, q: &Poly, x: Variable) -> Result<()> {
        // Without other variables the roots do not move.
        if p.variables() == [x] && q.variables() == [x] {
            return Ok(());
        }
        let key = (p.clone(), q.clone(), x);
        if !self.resultants.contains_key(&key) {
            let result = if p == q { discriminant(p, x, self.budget) } else { resultant(p, q, x, self.budget) };
            self.resultants.insert(key.clone(), result?.into());
        }
        let result = self.resultants[&key].clone();
        ensure(!result.is_zero(), "a resultant or a discriminant is zero")?;
        self.require(&result, Invariant::Order)
    }

    /// Keeps the order of `poly`, which vanishes on the cell: the lower derivatives vanish too, and one of the next does not.
    pub fn keep_order(&mut self, poly: &Poly) -> Result<()> {
        let mut vanishing = FxHashSet::from_iter([poly.clone()]);
        loop {
            let derive = |poly: &Poly| Vec::from_iter(poly.variables().into_iter().map(|x| poly.derivative(x)));
            vanishing = vanishing.iter().flat_map(derive).collect();
            for derivative in &vanishing {
                if self.point.sign(derivative)? != Sign::Zero && self.require(derivative, Invariant::Sign).is_ok() {
                    return Ok(());
                }
            }
            vanishing.iter().try_for_each(|derivative| self.require(derivative, Invariant::Sign))?;
        }
    }
}
