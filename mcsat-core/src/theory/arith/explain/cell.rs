//! One cell of a cylindrical algebraic decomposition around the point, built level by level (after Nalbach et al.).
//!
//! Each level bounds one variable by the nearest roots, and projects only what keeps those roots the nearest.

use mcsat_algebra::{Budget, Integer, Point, Poly, Rational, Real, Sign, Variable};

use super::super::atoms::Constraint;
use super::super::polynomials::PolyId;
use super::super::variable;
use super::bounds::Bound;
use super::projection::{Invariant, Projection};
use super::{Explainer, gap_ends};
use crate::search::{Fault, Lit, Var};
use crate::term::Signs;

impl Explainer<'_, '_> {
    /// Adds the conditions of a cell on all of which `core` has no solution in `x` outside the `gaps`.
    pub(super) fn cell(&mut self, x: Var, core: &[Constraint], gaps: &[Integer]) -> Result<(), Fault> {
        let mut projection = Projection::default();
        self.assumed.clear();
        self.eliminate(&mut projection, x, core, gaps)?;
        // Strict constraints hold on an open set, so where they fail is closed (Bär et al., 2023). The cell then takes
        // in the ends of its last variable, and the search is spared those irrational points.
        let is_strict = |own: &Constraint| {
            !own.signs.contains(Sign::Zero) && (own.root.is_none() || self.atoms.polys.vars(own.poly).len() == 1)
        };
        let is_closed = gaps.is_empty() && core.iter().all(is_strict) && !self.cx.options().interpolation;
        self.descend(projection, is_closed)
    }

    /// The negated conditions of a cell around the point on which each of `polys` keeps its sign. Those on the last
    /// variables, which are `dropped`, may be root atoms.
    pub fn invariance(mut self, polys: impl Iterator<Item = Poly>, dropped: Vec<Var>) -> Result<Vec<Lit>, Fault> {
        self.dropped = dropped;
        let mut projection = Projection::default();
        for poly in polys {
            self.require_sign(&mut projection, poly)?;
        }
        self.descend(projection, false)?;
        Ok(self.clause)
    }

    /// Bounds each variable in turn, from the last to the first. The last may reach its bounds if the cell `is_closed`.
    fn descend(&mut self, mut projection: Projection, mut is_closed: bool) -> Result<(), Fault> {
        while let Some(position) = projection.last_position() {
            let y = self.cx.trail().entries()[position].var();
            let polys = self.take_level(&mut projection, position, y)?;
            let mut vanishing = Vec::new();
            for &poly in &polys {
                if self.atoms.polys.sign(poly, self.cx.budget)? == Sign::Zero {
                    vanishing.push(poly);
                }
            }
            match vanishing.iter().copied().min_by_key(|&poly| self.cost(poly, y)) {
                Some(equation) => self.section(&mut projection, y, equation, &polys, &vanishing)?,
                None => self.sector(&mut projection, y, &polys, is_closed)?,
            }
            is_closed = false;
            debug_assert!(projection.last_position() < Some(position), "a projection kept its variable");
        }
        self.note_projection(projection.polys());
        Ok(())
    }

    /// How dear it is to take resultants with `poly`.
    fn cost(&self, poly: PolyId, y: Var) -> (u32, u32, usize) {
        let polynomial = self.atoms.polys.get(poly);
        (polynomial.degree(variable(y)), polynomial.total_degree(), polynomial.terms().len())
    }

    /// The factors of `poly` that have `x`. The others only have to keep their signs.
    fn factors_in(&mut self, projection: &mut Projection, poly: PolyId, x: Var) -> Result<Vec<PolyId>, Fault> {
        let factors = self.atoms.polys.factors(poly, self.cx.budget)?;
        let (with, without): (Vec<_>, Vec<_>) = factors.iter().partition(|&&p| self.atoms.polys.vars(p).contains(&x));
        self.require(projection, &without, Invariant::Sign);
        Ok(with)
    }

    /// Projects `x` away, keeping all that makes `core` infeasible.
    fn eliminate(
        &mut self,
        projection: &mut Projection,
        x: Var,
        core: &[Constraint],
        gaps: &[Integer],
    ) -> Result<(), Fault> {
        let equation = core.iter().filter(|c| c.is_equation()).min_by_key(|c| self.cost(c.poly, x));
        let mut polys = Vec::new();
        for constraint in core.iter().filter(|&constraint| Some(constraint) != equation) {
            polys.extend(self.factors_in(projection, constraint.poly, x)?);
            if constraint.root.is_some() {
                self.delineate(projection, constraint.poly, x, Invariant::Sign)?;
            }
        }
        polys.extend(gaps.iter().flat_map(|k| gap_ends(x, k)).map(|end| self.atoms.polys.intern(end).1));
        polys.sort_unstable();
        polys.dedup();
        let own = equation.map(|equation| self.factors_in(projection, equation.poly, x)).transpose()?;
        self.note_cell(x, (equation, core), gaps, polys.iter().chain(own.iter().flatten()).copied());
        let Some(own) = own else { return self.keep_root_order(projection, x, &polys) };
        // Only the signs on the roots of the equation matter.
        for factor in own {
            self.delineate(projection, factor, x, Invariant::Sign)?;
            if !self.atoms.polys.table(factor, x, self.cx.budget)?.roots.is_empty() {
                polys.iter().try_for_each(|&poly| self.separate(projection, factor, poly, x))?;
            }
        }
        Ok(())
    }

    fn keep_root_order(&mut self, projection: &mut Projection, x: Var, polys: &[PolyId]) -> Result<(), Fault> {
        let mut roots: Vec<(Real, PolyId)> = Vec::new();
        for &poly in polys {
            self.delineate(projection, poly, x, Invariant::Sign)?;
            roots
                .extend(self.atoms.polys.table(poly, x, self.cx.budget)?.roots.iter().map(|root| (root.clone(), poly)));
        }
        roots.sort();
        roots.windows(2).try_for_each(|pair| self.separate(projection, pair[0].1, pair[1].1, x))
    }

    /// The polynomials whose last variable is `y`, but for the nullified ones, which are dealt with here.
    fn take_level(&mut self, projection: &mut Projection, position: usize, y: Var) -> Result<Vec<PolyId>, Fault> {
        let mut polys = Vec::new();
        while let Some(waiting) = projection.take_level(position) {
            for poly in waiting {
                if !self.is_nullified(poly, y)? {
                    polys.push(poly);
                    if self.avoids_roots(y)
                        && self.atoms.polys.degree(poly, y) > 2
                        && self.atoms.polys.vars(poly).len() > 1
                    {
                        self.derivatives(poly, y)
                            .into_iter()
                            .try_for_each(|slope| self.require_sign(projection, slope))?;
                    }
                    continue;
                }
                self.keep_degree(projection, poly, y)?;
                if projection.invariant(poly) == Invariant::Order {
                    self.keep_order_by_derivatives(projection, poly)?;
                }
            }
        }
        Ok(polys)
    }

    fn is_nullified(&mut self, poly: PolyId, y: Var) -> Result<bool, Fault> {
        if self.atoms.polys.sign(poly, self.cx.budget)? != Sign::Zero {
            return Ok(false);
        }
        for coefficient in self.atoms.polys.get(poly).coefficients(variable(y)).iter().rev() {
            if self.sign(coefficient)? != Sign::Zero {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The level where `y` is a root of `equation`. The other polynomials need no roots of their own.
    fn section(
        &mut self,
        projection: &mut Projection,
        y: Var,
        equation: PolyId,
        polys: &[PolyId],
        vanishing: &[PolyId],
    ) -> Result<(), Fault> {
        for &poly in vanishing {
            let invariant = projection.invariant(poly);
            if poly == equation || invariant == Invariant::Order {
                self.delineate(projection, poly, y, invariant)?;
            }
        }
        polys.iter().try_for_each(|&poly| self.separate(projection, equation, poly, y))?;
        self.assume_on_root(y, equation)?;
        self.note_section(y, equation)
    }

    /// The level where `y` lies strictly between roots.
    fn sector(&mut self, projection: &mut Projection, y: Var, polys: &[PolyId], is_closed: bool) -> Result<(), Fault> {
        let value = self.atoms.polys.point.value(variable(y)).clone();
        let (mut below, mut above) = (Vec::new(), Vec::new());
        for &poly in polys {
            self.delineate(projection, poly, y, Invariant::Sign)?;
            let table = self.atoms.polys.table(poly, y, self.cx.budget)?;
            let passed = table.roots.partition_point(|root| *root < value);
            let bound = |index: usize| Some(Bound { poly, index, root: table.roots.get(index)?.clone() });
            below.extend(passed.checked_sub(1).and_then(bound));
            above.extend(bound(passed));
        }
        let by_cost = |a: &Bound, b: &Bound| self.cost(a.poly, y).cmp(&self.cost(b.poly, y));
        let lower = below.iter().min_by(|a, b| b.root.cmp(&a.root).then_with(|| by_cost(a, b)));
        let upper = above.iter().min_by(|a, b| a.root.cmp(&b.root).then_with(|| by_cost(a, b)));
        let mut pairs: Vec<(&Bound, &Bound)> = lower.zip(upper).into_iter().collect();
        pairs.extend(lower.into_iter().flat_map(|lower| below.iter().map(move |other| (lower, other))));
        pairs.extend(upper.into_iter().flat_map(|upper| above.iter().map(move |other| (upper, other))));
        pairs.into_iter().try_for_each(|(a, b)| self.separate(projection, a.poly, b.poly, y))?;
        debug_assert!(self.is_sector(y, polys, lower, upper), "a polynomial changes its sign in a sector");
        self.assume_between(y, lower, upper, if is_closed { Signs::EQ } else { Signs::NONE })
    }

    /// Whether the point is between the bounds, and `polys` have its signs at a second number between them.
    fn is_sector(&self, y: Var, polys: &[PolyId], lower: Option<&Bound>, upper: Option<&Bound>) -> bool {
        let (point, budget) = (&self.atoms.polys.point, Budget::unlimited());
        let (own, [low, high]) = (point.value(variable(y)), [lower, upper].map(|end| Some((&end?.root, false))));
        let has_signs = |other: Rational| {
            let other = Moved(point, variable(y), other.into());
            let mut polys = polys.iter().map(|&poly| self.atoms.polys.get(poly));
            polys.all(|poly| poly.sign_at(point, &budget) == poly.sign_at(&other, &budget))
        };
        low.is_none_or(|(low, _)| low < own)
            && high.is_none_or(|(high, _)| own < high)
            && has_signs(Real::simplest_between(low, high))
    }
}

/// A point with another value for one variable.
struct Moved<'a, P>(&'a P, Variable, Real);

impl<P: Point> Point for Moved<'_, P> {
    fn value(&self, x: Variable) -> &Real {
        if x == self.1 { &self.2 } else { self.0.value(x) }
    }
}
