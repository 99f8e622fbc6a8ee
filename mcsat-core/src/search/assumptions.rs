//! Assumptions: term assignments of any sort that are decided first, and the final analysis over them.

use mcsat_algebra::Budget;
use rustc_hash::FxHashSet;

use super::engine::Engine;
use super::trail::Reason;
use super::{Fault, Lit, Var};
use crate::term::{Term, Value};

/// A term assignment that holds for one check.
#[derive(Clone, Debug)]
pub enum Assumption {
    /// The literal is true.
    Literal(Lit),
    /// The variable, which is not Boolean, has the value.
    Value(Var, Value),
}

impl Assumption {
    /// The variable that it assigns.
    pub fn var(&self) -> Var {
        match self {
            Self::Literal(lit) => lit.var(),
            Self::Value(var, _) => *var,
        }
    }
}

impl Engine {
    /// Decides the next assumption, on a level of its own even if it already holds.
    /// If the trail contradicts it, returns the positions of the assumptions to blame.
    pub(super) fn assume(&mut self, assumptions: &[Assumption], budget: &Budget) -> Result<Option<Vec<usize>>, Fault> {
        let trail = &self.state.trail;
        let next = trail.level() as usize;
        match &assumptions[next] {
            Assumption::Literal(lit) if trail.is_false(*lit) => {
                self.conflict(&[*lit], budget)?;
                let mut blamed = self.blame_assumptions(budget)?;
                blamed.push(next);
                self.note_refutation(blamed.iter().map(|&position| &assumptions[position]), budget);
                return Ok(Some(blamed));
            }
            Assumption::Literal(lit) if !trail.is_true(*lit) => self.decide_literal(*lit),
            Assumption::Value(var, value) if trail.value(*var).is_some_and(|assigned| assigned != value) => {
                // Only a fact or an earlier assumption can have given an assumed variable its value.
                self.refutation = None;
                let earlier = (trail.level_of(*var) as usize).checked_sub(1);
                return Ok(Some(earlier.into_iter().chain([next]).collect()));
            }
            Assumption::Value(var, value) if !trail.is_assigned(*var) => {
                self.open_level();
                self.state.trail.assign_value(*var, value.clone(), Reason::Decision);
            }
            _ => self.open_level(),
        }
        Ok(None)
    }

    /// After [`Outcome::Unsat`](super::Outcome): formulas over assumed variables, false at their values, whose
    /// disjunction follows from the clauses and the blamed literals. `None` if only the values themselves can be blamed.
    pub fn refutation(&mut self, budget: &Budget) -> Option<Vec<Term>> {
        let literals = self.refutation.take()?;
        literals.into_iter().map(|lit| self.formula(lit, budget)).collect()
    }

    /// Whether the analysed conflict depends on an assumed value at its highest level, which Backjump may not undo.
    pub(super) fn conflict_rests_on_assumed_value(&self) -> bool {
        self.conflict.level <= self.state.assumption_levels
            && self.conflict.top.iter().any(|&(_, lit)| {
                let anchor = self.anchor(lit);
                anchor != lit.var() && self.state.trail.reason(anchor) == Reason::Decision
            })
    }

    /// Resolves the conflict clause until only assumptions make it false, and returns their positions.
    pub(super) fn blame_assumptions(&mut self, budget: &Budget) -> Result<Vec<usize>, Fault> {
        let mut blamed = Vec::new();
        let mut followed = FxHashSet::default();
        while let Some((lit, anchor)) = self.latest_literal(budget) {
            if self.state.trail.reason(anchor) != Reason::Decision {
                self.resolve(anchor, budget)?;
                continue;
            }
            self.conflict.top.pop();
            blamed.push(self.conflict.level as usize - 1);
            if anchor != lit.var() {
                self.refutation.iter_mut().for_each(|literals| literals.push(lit));
            }
            // An evaluated literal depends on all its variables, and not only on the last.
            let support =
                if anchor == lit.var() { Default::default() } else { self.state.variables[lit.var()].support.clone() };
            for var in support.into_iter().filter(|&var| followed.insert(var)) {
                let level = self.state.trail.level_of(var) as usize;
                match self.state.trail.reason(var) {
                    Reason::Decision => blamed.push(level - 1),
                    _ => {
                        self.refutation = None;
                        blamed.extend(0..level);
                    }
                }
            }
        }
        blamed.sort_unstable();
        blamed.dedup();
        Ok(blamed)
    }
}
