//! Decides a conjunction of polynomial equations and disequations in the field itself, not in its closure.
//!
//! Simplification, Gröbner bases and case splits take turns. Everything derived knows which of the given constraints
//! and which cases it rests on, so a refutation names a core, and a failed case jumps back to a split that matters.

mod bits;
mod branch;
mod enumerate;
mod facts;
mod ideal;
mod linear;
mod simplify;
#[cfg(test)]
mod tests;

use super::derivation::{Inference, Log, Premise};
use super::origin::Origin;
use super::{Element, Field, FieldPoly};
use crate::{Budget, Stopped, Variable};
use branch::Split;
use enumerate::Enumeration;
use facts::{Domain, Facts, Failure, Values};
use ideal::Ideal;

/// The work that Gröbner steps, and then case splits, get in the first pass.
const FIRST_EFFORT: u64 = 20_000;
/// With less work than this a Gröbner basis is not worth starting.
const LEAST_EFFORT: u64 = 3_000;
/// In a field with more elements, trying more values for a variable is pointless after the first few.
const ENUMERABLE_ORDER: u64 = 1 << 16;
const MOST_GUESSES: u64 = 4;
/// Enumeration starts once it is expected to take at most so many times the effort of a pass.
const ENUMERATION_LEAD: u64 = 16;

/// The member of an origin that stands for the values that were not tried. Constraints follow it, and then cases.
const UNTRIED: usize = 0;

/// What is known of a [`System`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Solution {
    /// A solution. Variables that it leaves out are 0.
    Point(Values),
    /// The constraints at these positions have no solution.
    Core(Vec<usize>),
    /// There is a solution in the algebraic closure, and none was found in the field.
    Unknown,
}

/// Constraints over one field, with the progress made on them.
#[derive(Debug)]
pub struct System {
    size: usize,
    root: Result<Facts, Origin>,
    /// The Gröbner basis of the root, as far as it has come.
    ideal: Option<Ideal>,
    effort: u64,
    /// The number of values that are tried for a variable that nothing restricts.
    width: u64,
}

/// A split whose cases are being tried.
struct Frame {
    facts: Facts,
    split: Split,
    /// The work that Gröbner steps get in each case.
    effort: u64,
}

impl System {
    /// Each constraint is a polynomial, and whether it must be zero or must not be.
    pub fn new(field: &Field, constraints: impl IntoIterator<Item = (FieldPoly, bool)>) -> Self {
        Self::logged(field, constraints, Log::default())
    }

    fn logged(field: &Field, constraints: impl IntoIterator<Item = (FieldPoly, bool)>, log: Log) -> Self {
        let (mut facts, mut size) = (Facts::new(field, log), 0);
        let added = constraints.into_iter().try_for_each(|(poly, is_zero)| {
            let step = facts.log.note(|| Inference::Given(size));
            size += 1;
            facts.add(poly, is_zero, Origin::single(size).by(step))
        });
        Self { size, root: added.map(|()| facts), ideal: None, effort: FIRST_EFFORT, width: 2 }
    }

    /// Inferences from `constraints`, and the one that is a contradiction, if they have no solution.
    pub fn refutation(
        field: &Field,
        constraints: impl IntoIterator<Item = (FieldPoly, bool)>,
        budget: &Budget,
    ) -> Result<Option<(Vec<Inference>, Premise)>, Stopped> {
        let log = Log::kept();
        let outcome = Self::logged(field, constraints, log.clone()).decide(budget)?;
        Ok(outcome.err().map(|origin| (log.take(), origin.step)))
    }

    /// Tells the only values that some variables can have. A core may rest on that, and a point need not respect it.
    pub fn with_inputs(mut self, inputs: &[(Variable, [Element; 2])]) -> Self {
        if let Ok(facts) = &mut self.root {
            let domain =
                |values: &[Element]| Domain { values: values.to_vec(), origin: Origin::default(), sources: Vec::new() };
            facts.domains.extend(inputs.iter().map(|(x, values)| (*x, domain(values))));
        }
        self
    }

    /// Works in passes of growing effort until the system is decided. If this is stopped, the next call goes on.
    pub fn solve(&mut self, budget: &Budget) -> Result<Solution, Stopped> {
        let outcome = self.decide(budget)?;
        Ok(outcome.unwrap_or_else(|mut origin| {
            Solution::Core((0..self.size).filter(|index| origin.take(index + 1)).collect())
        }))
    }

    fn decide(&mut self, budget: &Budget) -> Result<Result<Solution, Origin>, Stopped> {
        loop {
            match self.pass(budget) {
                Ok(Some(solution)) => return Ok(Ok(solution)),
                Ok(None) => {}
                Err(Failure::Stopped(stopped)) => return Err(stopped),
                Err(Failure::Refuted(origin)) => return Ok(Err(origin)),
            }
        }
    }

    fn pass(&mut self, budget: &Budget) -> Result<Option<Solution>, Failure> {
        let root = self.root.as_mut().map_err(|origin| origin.clone())?;
        let mut simpler = root.clone();
        // Once the values of the inputs are substituted, a refutation of their sum blames them all.
        while self.effort == FIRST_EFFORT && simpler.split_bit_sums(budget)? {}
        simpler.simplify(budget)?;
        if simpler.solved_count() > root.solved_count() {
            self.ideal = None;
        }
        *root = simpler;
        let mut is_thorough = Ideal::saturate(&mut self.ideal, root, self.effort, budget)?;
        let root = root.clone();
        let is_large = root.field.order().to_u64().is_none_or(|order| order > ENUMERABLE_ORDER);
        match budget.attempt(self.effort, || self.search(root.clone(), &mut is_thorough, budget))? {
            Some(Ok(facts)) => return Ok(Some(Solution::Point(facts.point(Values::default())))),
            Some(Err(mut origin)) => match origin.take(UNTRIED) {
                false => return Err(origin.into()),
                true if !is_large || self.width < MOST_GUESSES => self.width *= 2,
                true if is_thorough => return Ok(Some(Solution::Unknown)),
                true => {}
            },
            None => {}
        }
        let solution = self.enumerate(&root, budget)?;
        self.effort = self.effort.saturating_add(self.effort / 2);
        Ok(solution)
    }

    /// Tries every point, if that is affordable. It blames all facts, so cheap case splits have the first pass.
    fn enumerate(&self, facts: &Facts, budget: &Budget) -> Result<Option<Solution>, Failure> {
        let allowance = self.effort.saturating_mul(ENUMERATION_LEAD);
        let plan =
            if self.effort > FIRST_EFFORT && !facts.log.is_kept() { Enumeration::of(facts, budget)? } else { None };
        let Some(plan) = plan.filter(|plan| plan.estimate() <= allowance as f64) else { return Ok(None) };
        // Where the estimate is far off, the attempts must not starve the other methods.
        match budget.attempt(self.effort.saturating_add(2 * plan.estimate() as u64), || plan.run(budget))? {
            Some(Some(values)) => Ok(Some(Solution::Point(facts.point(values)))),
            Some(None) => {
                Err(facts.all.iter().fold(Origin::default(), |origin, fact| origin.with(&fact.origin)).into())
            }
            None => Ok(None),
        }
    }

    /// Splits cases, depth first, until no constraint is left or all cases fail. Clears `is_thorough` if a Gröbner
    /// basis is cut short.
    fn search(&self, root: Facts, is_thorough: &mut bool, budget: &Budget) -> Result<Result<Facts, Origin>, Stopped> {
        let mut frames: Vec<Frame> = Vec::new();
        let mut outcome = Ok(root);
        loop {
            match outcome {
                Ok(facts) => {
                    let Some(split) = Split::of(&facts, self.width, budget)? else { return Ok(Ok(facts)) };
                    // All the cases of a level share half the effort of the level above.
                    let above = frames.last().map_or(self.effort / 2, |frame| frame.effort);
                    frames.push(Frame { effort: above / (2 * split.cases.len().max(1) as u64), facts, split });
                }
                Err(Failure::Stopped(stopped)) => return Err(stopped),
                Err(Failure::Refuted(mut origin)) => {
                    while !frames.is_empty() && !origin.take(self.size + frames.len()) {
                        frames.pop();
                    }
                    let Some(frame) = frames.last_mut() else { return Ok(Err(origin)) };
                    frame.split.leave(&origin);
                }
            }
            outcome = self.next_case(&mut frames, is_thorough, budget);
        }
    }

    /// Enters the next case of the last split, or fails with that split if it has no more.
    fn next_case(&self, frames: &mut Vec<Frame>, is_thorough: &mut bool, budget: &Budget) -> Result<Facts, Failure> {
        let origin = Origin::single(self.size + frames.len());
        let Some((case, frame)) = frames.last_mut().and_then(|frame| Some((frame.split.cases.pop()?, frame))) else {
            return Err(frames.pop().map(|frame| frame.split.refutation(&frame.facts.log)).unwrap_or_default().into());
        };
        let mut facts = frame.facts.clone();
        if let Some(index) = frame.split.product {
            facts.all.remove(index);
        }
        frame.split.enter(case, origin, &mut facts)?;
        facts.simplify(budget)?;
        *is_thorough &= frame.effort >= LEAST_EFFORT && Ideal::saturate(&mut None, &mut facts, frame.effort, budget)?;
        Ok(facts)
    }
}
