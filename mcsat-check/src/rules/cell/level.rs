//! One level of a cell: its variable stays on one root, or between two.

use std::cmp::Ordering;

use mcsat_algebra::{Poly, Sign, Variable};

use super::line::{Constraint, Line};
use super::point::Number;
use super::projection::{Cell, Invariant};
use crate::rules::polynomials::Condition;
use crate::{Result, ensure};

pub struct Level {
    pub x: Variable,
    pub sample: Number,
    /// Below the sample or on it, and above it. Each is the nearest root of the first factor, with the constraints that
    /// keep the variable from passing it.
    pub bounds: [Option<Line>; 2],
}

impl Cell<'_> {
    /// Checks the last level, and takes it off. If the solutions are an open set, the variable may reach its bounds.
    pub fn descend(&mut self, level: &Level, is_open: bool) -> Result<()> {
        let (x, mut polys) = (level.x, Vec::new());
        self.budget.spend(self.polys.len() as u64)?;
        let is_own = |poly: &Poly| poly.degree(x) > 0 && poly.variables().into_iter().all(|y| self.point.has(y));
        for place in Vec::from_iter((0..self.polys.len()).filter(|&place| is_own(&self.polys[place]))) {
            let (poly, needs_order) = (self.polys[place].clone(), self.invariants[place] == Invariant::Order);
            if !self.point.trimmed(&poly, x)?.is_zero() {
                polys.push((needs_order && self.point.sign(&poly)? == Sign::Zero, poly));
                continue;
            }
            self.delineate(&poly, x)?;
            if needs_order {
                self.keep_order(&poly)?;
            }
        }
        self.point.pop(x);
        for bound in level.bounds.iter().flatten() {
            ensure(polys.iter().any(|(_, poly)| *poly == bound.factors[0]), "a bound is no polynomial of its level")?;
        }
        match &level.bounds[0] {
            Some(bound) if self.point.sign_with(&bound.factors[0], x, &level.sample)? == Sign::Zero => {
                for (needs_order, poly) in &polys {
                    if *needs_order || *poly == bound.factors[0] {
                        self.delineate(poly, x)?;
                    }
                    self.separate(&bound.factors[0], poly, x)?;
                }
                let index = self.passed(&bound.factors[0], level)?;
                self.confine(bound, index, [true, false, true])
            }
            _ => self.sector(level, &Vec::from_iter(polys.into_iter().map(|(_, poly)| poly)), is_open),
        }
    }

    /// No root of `polys` comes between the bounds, so each has the order 0 there.
    fn sector(&mut self, level: &Level, polys: &[Poly], is_open: bool) -> Result<()> {
        let (x, mut ends) = (level.x, [None, None]);
        for (side, bound) in level.bounds.iter().enumerate() {
            let Some(bound) = bound else { continue };
            let index = (self.passed(&bound.factors[0], level)? + side).wrapping_sub(1);
            let root = self.point.roots(&bound.factors[0], x)?.get(index).ok_or("a bound has no root")?.clone();
            self.confine(bound, index, [side == 0, !is_open, side == 1])?;
            ends[side] = Some((&bound.factors[0], root));
        }
        for poly in polys {
            self.delineate(poly, x)?;
            for root in self.point.roots(poly, x)?.iter() {
                let place = self.point.compare(x, root, &level.sample)?;
                let (bound, end) = ends[usize::from(place.is_gt())].as_ref().ok_or("a bound is missing")?;
                let is_outside = place.is_ne() && self.point.compare(x, root, end)? != place.reverse();
                ensure(is_outside, "a polynomial has a root between the bounds")?;
                self.separate(bound, poly, x)?;
            }
        }
        match ends {
            [Some((lower, _)), Some((upper, _))] => self.separate(lower, upper, x),
            _ => Ok(()),
        }
    }

    /// The number of roots of `poly` below the sample.
    fn passed(&mut self, poly: &Poly, level: &Level) -> Result<usize> {
        let mut count = 0;
        for root in self.point.roots(poly, level.x)?.iter() {
            count += usize::from(self.point.compare(level.x, root, &level.sample)? == Ordering::Less);
        }
        Ok(count)
    }

    /// Under the constraints of `bound`, the variable less its root with this index has none of `signs`.
    fn confine(&mut self, bound: &Line, index: usize, signs: [bool; 3]) -> Result<()> {
        let (mut line, condition) = (bound.clone(), Condition { poly: bound.factors[0].clone(), signs });
        line.constraints.push(Constraint { condition, root: Some((index, true)) });
        self.refute(&line)
    }
}
