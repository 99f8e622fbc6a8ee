//! The rule `cell`: hypotheses confine all variables but one to a cylindrical cell, over which others have no solution.
//!
//! The witness is `POLYNOMIALS : X : LINE`, and then `Y SAMPLE : LINE : LINE` for each level from the first. A `LINE` is
//! `FACTORS , HYPOTHESES`, or empty for a bound that is missing. A `SAMPLE` is a fraction, or `root POLYNOMIAL INDEX`.
//!
//! The variables are taken for independent reals, so the clause holds whatever terms they are. By induction on the
//! levels, the cell so far is a connected analytic submanifold that has the sample and every point that satisfies the
//! hypotheses of its bounds, and each listed polynomial over its variables has its invariant on it. The levels are
//! checked from the last, since each says what the lower ones must keep. [`projection`] has the theorems.
//!
//! Suppose that the solutions of the first line are an open set. Then one on the edge of the last level that has bounds
//! could be moved between them, so the hypotheses may let that variable reach them.

mod level;
mod line;
mod point;
mod projection;
mod resultant;

use mcsat_algebra::{Budget, Poly, Variable};
use rustc_hash::FxHashSet;

use super::Step;
use super::polynomials::{Condition, variable};
use crate::terms::Literal;
use crate::words::{fraction, number};
use crate::{Result, ensure};
use level::Level;
use line::{Constraint, Line};
use point::{Number, Point, Roots};
use projection::{Cell, Invariant, Resultants};

/// The work of one step, in units of about ten nanoseconds.
const MOST_WORK: u64 = 100_000_000_000;
const HIGHEST_DEGREE: u32 = 10_000;
/// Signs recurse over the coordinates that are roots.
const MOST_ROOTS: usize = 100;
/// The tables are emptied when they have so many entries.
const MOST_KNOWN: usize = 100_000;

pub fn allowance() -> Budget {
    Budget::unlimited().up_to(MOST_WORK)
}

/// What many cells compute alike.
#[derive(Default)]
pub struct Known {
    resultants: Resultants,
    roots: Roots,
}

impl Step<'_, '_, '_> {
    pub(super) fn cell(&mut self) -> Result<()> {
        let (mut known, budget) = (std::mem::take(&mut self.memory.cells), &allowance());
        let hypotheses = FxHashSet::from_iter(self.clause.iter().map(|&literal| !literal));
        let (polys, word) = (self.factors()?, self.words.word()?);
        let x = self.variable(word)?;
        ensure(self.words.next().is_none(), "one variable is eliminated")?;
        let top = self.line(x, &hypotheses)?.ok_or("there are no constraints")?;
        let (mut point, mut levels, mut roots) = (Point::new(&mut known.roots, budget), Vec::new(), 0);
        while let Some(word) = self.words.next() {
            let y = self.variable(word)?;
            ensure(y != x && !point.has(y), "a variable has two levels")?;
            let sample = self.sample(y, &mut point)?;
            roots += usize::from(matches!(sample, Number::Root(_)));
            ensure(roots <= MOST_ROOTS, "too many coordinates are roots")?;
            point.push(y, sample.clone());
            levels.push(Level { x: y, sample, bounds: [self.line(y, &hypotheses)?, self.line(y, &hypotheses)?] });
        }
        ensure(polys.iter().flat_map(Poly::variables).all(|y| point.has(y)), "a variable has no level")?;
        let invariants = vec![Invariant::Sign; polys.len()];
        let mut cell = Cell { point, polys, invariants, resultants: &mut known.resultants, budget };
        cell.refute(&top)?;
        let mut is_open = top.is_open();
        for level in levels.iter().rev() {
            cell.descend(level, is_open)?;
            is_open &= level.bounds.iter().all(Option::is_none);
        }
        if known.resultants.len() + known.roots.len() < MOST_KNOWN {
            self.memory.cells = known;
        }
        Ok(())
    }

    fn variable(&mut self, word: &str) -> Result<Variable> {
        let term = self.terms.get(word)?;
        ensure(self.polynomial(term)?.numerator == Poly::variable(variable(term)), "a term is no variable")?;
        Ok(variable(term))
    }

    /// The polynomial of a term, primitive and with a positive leading coefficient.
    fn factor_named(&mut self, word: &str) -> Result<Poly> {
        let term = self.terms.get(word)?;
        let (_, poly) = self.polynomial(term)?.numerator.clone().normalized();
        ensure(!poly.is_constant(), "a polynomial is constant")?;
        ensure(poly.total_degree() <= HIGHEST_DEGREE, "a degree is too high")?;
        Ok(poly)
    }

    /// Those up to a comma, or to the end of the part.
    fn factors(&mut self) -> Result<Vec<Poly>> {
        let words = Vec::from_iter(std::iter::from_fn(|| self.words.next().filter(|&word| word != ",")));
        words.into_iter().map(|word| self.factor_named(word)).collect()
    }

    fn sample(&mut self, y: Variable, point: &mut Point) -> Result<Number> {
        let sample = match self.words.word()? {
            "root" => {
                let (word, index) = (self.words.word()?, number::<usize>(self.words.word()?)?);
                let poly = self.factor_named(word)?;
                ensure(poly.variables().into_iter().all(|z| z == y || point.has(z)), "a variable has no value yet")?;
                point.roots(&poly, y)?.get(index.wrapping_sub(1)).ok_or("the sample is no root")?.clone()
            }
            word => Number::Rational(fraction(word)?),
        };
        ensure(self.words.next().is_none(), "a level has one sample")?;
        Ok(sample)
    }

    fn line(&mut self, x: Variable, hypotheses: &FxHashSet<Literal>) -> Result<Option<Line>> {
        let mut line = Line { x, factors: self.factors()?, constraints: Vec::new() };
        if line.factors.is_empty() {
            return Ok(None);
        }
        while let Some(word) = self.words.next() {
            let literal = self.terms.literal(word)?;
            ensure(hypotheses.contains(&literal), "a constraint is not the negation of a literal of the clause")?;
            let constraint = match self.terms.root_atom(literal.atom) {
                None => Constraint { condition: self.condition(literal)?, root: None },
                Some(atom) => {
                    let (_, poly) = self.polynomial(atom.poly)?.numerator.clone().normalized();
                    ensure(variable(atom.variable) == x, "a root atom is not of its level")?;
                    let signs = atom.signs.map(|is_allowed| is_allowed == literal.truth);
                    Constraint { condition: Condition { poly, signs }, root: Some((atom.index, !literal.truth)) }
                }
            };
            ensure(constraint.condition.poly.total_degree() <= HIGHEST_DEGREE, "a degree is too high")?;
            line.constraints.push(constraint);
        }
        Ok(Some(line))
    }
}
