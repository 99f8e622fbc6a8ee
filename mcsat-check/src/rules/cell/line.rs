//! Shows that some constraints have no solution on any line over a cell, from the one line over its sample.

use std::cmp::Ordering;

use mcsat_algebra::{Poly, Sign, Variable};

use super::point::{Number, between};
use super::projection::{Cell, Invariant, divide_out};
use crate::rules::polynomials::Condition;
use crate::{Result, ensure};

/// A condition on the sign of a polynomial, or on that of the last variable less a root of the polynomial.
#[derive(Clone)]
pub struct Constraint {
    pub condition: Condition,
    /// The index of the root, from 0, and whether the constraint holds where there is no such root.
    pub root: Option<(usize, bool)>,
}

/// Constraints on the variable `x`, and the factors of their polynomials that have it.
#[derive(Clone)]
pub struct Line {
    pub x: Variable,
    pub factors: Vec<Poly>,
    pub constraints: Vec<Constraint>,
}

impl Line {
    /// Whether the solutions are an open set.
    pub fn is_open(&self) -> bool {
        let is_open = |Constraint { condition, root }: &Constraint| {
            !condition.allows(Sign::Zero) && (root.is_none() || condition.poly.variables() == [self.x])
        };
        self.constraints.iter().all(is_open)
    }
}

impl Cell<'_> {
    /// `line` has no solution over the cell.
    pub fn refute(&mut self, line: &Line) -> Result<()> {
        let Line { x, ref factors, ref constraints } = *line;
        let polys = factors.iter().chain(constraints.iter().map(|constraint| &constraint.condition.poly));
        let is_below = polys.flat_map(Poly::variables).all(|y| y == x || self.point.has(y));
        ensure(is_below && factors.iter().all(|factor| factor.degree(x) > 0), "a polynomial is not of its level")?;
        let roots = self.sorted_roots(line)?;
        let owned = constraints.iter().map(|own| self.factorise(own, line)).collect::<Result<Vec<_>>>()?;
        match constraints.first() {
            Some(Constraint { condition: Condition { poly, signs: [false, true, false] }, root: None }) => {
                // Only the roots of this equation can be solutions, so only the signs along them matter.
                ensure(!self.point.trimmed(poly, x)?.is_zero(), "the first equation vanishes over the sample")?;
                for &own in &owned[0] {
                    self.delineate(&factors[own], x)?;
                    if roots.iter().any(|&(_, place)| place == own) {
                        let mut others = owned[1..].iter().flatten();
                        others.try_for_each(|&other| self.separate(&factors[own], &factors[other], x))?;
                    }
                }
            }
            _ => {
                factors.iter().try_for_each(|factor| self.delineate(factor, x))?;
                roots.windows(2).try_for_each(|pair| self.separate(&factors[pair[0].1], &factors[pair[1].1], x))?;
            }
        }
        let mut distinct: Vec<&Number> = Vec::new();
        for (root, _) in &roots {
            if distinct.last().map(|last| self.point.compare(x, last, root)).transpose()? != Some(Ordering::Equal) {
                distinct.push(root);
            }
        }
        for candidate in between(&distinct).iter().chain(distinct) {
            ensure(!self.is_solution(line, candidate)?, "the constraints have a solution over the sample")?;
        }
        Ok(())
    }

    /// The places of the factors of `constraint` that have the variable. The others keep their signs.
    fn factorise(&mut self, constraint: &Constraint, line: &Line) -> Result<Vec<usize>> {
        let poly = &constraint.condition.poly;
        if constraint.root.is_some() {
            self.delineate(poly, line.x)?;
            let place = line.factors.iter().position(|factor| factor == poly);
            return Ok(vec![place.ok_or("the polynomial of a root atom is not among the factors")?]);
        }
        let (places, rest) = divide_out(poly, &line.factors, self.budget)?;
        ensure(rest.degree(line.x) == 0, "a factor of a constraint is not listed")?;
        self.require(&rest, Invariant::Sign)?;
        Ok(places)
    }

    /// The roots of the factors in rising order, each with the place of its factor. Equal ones are in the order of those.
    fn sorted_roots(&mut self, line: &Line) -> Result<Vec<(Number, usize)>> {
        let mut sorted: Vec<(Number, usize)> = Vec::new();
        for (place, factor) in line.factors.iter().enumerate() {
            let mut index = 0;
            for root in self.point.roots(factor, line.x)?.iter() {
                while index < sorted.len() && self.point.compare(line.x, &sorted[index].0, root)?.is_le() {
                    index += 1;
                }
                sorted.insert(index, (root.clone(), place));
            }
        }
        Ok(sorted)
    }

    fn is_solution(&mut self, line: &Line, candidate: &Number) -> Result<bool> {
        for Constraint { condition, root } in &line.constraints {
            let holds = match *root {
                None => condition.allows(self.point.sign_with(&condition.poly, line.x, candidate)?),
                Some((index, if_missing)) => match self.point.roots(&condition.poly, line.x)?.get(index) {
                    Some(root) => condition.allows(self.point.compare(line.x, candidate, root)?.into()),
                    None => if_missing,
                },
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
