//! Shortens learned clauses: a literal goes if unit propagation refutes the clause without it.
//!
//! It pays on circuits, where the few clauses of low glue do most of the propagating.

use mcsat_algebra::{Budget, Stopped};

use super::Lit;
use super::clauses::ClauseRef;
use super::engine::Engine;
use super::trail::Reason;
use crate::threshold::Threshold;

/// Only clauses of at most this glue are tried.
const MAX_GLUE: Threshold<u32> = Threshold(6, 100);
/// It may take one part in this many of the work of all other unit propagation.
const SHARE: Threshold<u64> = Threshold(8, 1);

impl Engine {
    /// At level 0 with nothing left to propagate. Each clause is tried once, the newest first.
    pub(super) fn vivify(&mut self, budget: &Budget) -> Result<(), Stopped> {
        let clauses = &self.state.clauses;
        let is_wanted = |&clause: &ClauseRef| {
            clauses.is_learned(clause) && clauses.glue(clause) <= MAX_GLUE.get() && !clauses.is_vivified(clause)
        };
        let mut candidates: Vec<ClauseRef> = clauses.iter().filter(is_wanted).collect();
        let (allowance, mut work) = (std::mem::take(&mut self.counters.clause_work) / SHARE.get(), 0);
        let phases = self.state.trail.phases();
        while let Some(clause) = candidates.pop().filter(|_| work < allowance) {
            self.state.clauses.set_vivified(clause);
            self.begin_analysis();
            let mut shorter = self.needed_literals(clause, &mut work);
            self.backtrack(0);
            if shorter.len() < self.state.clauses.literals(clause).len() {
                self.counters.vivified += 1;
                self.state.clauses.delete(clause);
                if shorter.len() > 1 {
                    let step = self.derived_step(&shorter, budget);
                    let glue = self.state.clauses.glue(clause).min(shorter.len() as u32 - 1);
                    let stored = self.attach(&mut shorter, Some(glue), step);
                    self.state.clauses.set_vivified(stored);
                } else {
                    let step = self.derived_step(&[], budget);
                    self.state.add_clause(shorter, step);
                }
            }
        }
        self.state.trail.set_phases(phases);
        budget.spend(work)
    }

    /// Makes the literals of `clause` false, the most active first, and gives those that the refutation rests on.
    fn needed_literals(&mut self, clause: ClauseRef, work: &mut u64) -> Vec<Lit> {
        let mut literals = self.state.clauses.literals(clause).to_vec();
        if literals.iter().any(|&lit| self.state.trail.is_true(lit)) {
            return literals;
        }
        literals.sort_by(|a, b| self.state.order.activity(b.var()).total_cmp(&self.state.order.activity(a.var())));
        for &lit in &literals {
            if self.state.trail.is_true(lit) {
                return [self.decisions_under(vec![lit], work), vec![lit]].concat();
            } else if !self.state.trail.is_false(lit) {
                self.state.trail.open_level();
                self.state.trail.assign(!lit, Reason::Decision);
                if let Some(conflict) = self.propagate_clauses(work) {
                    self.use_step(usize::MAX, self.state.clauses.step(conflict));
                    return self.decisions_under(self.state.clauses.literals(conflict).to_vec(), work);
                }
            }
        }
        literals
    }

    /// The negations of the decisions that led to the assignments of `open`.
    fn decisions_under(&mut self, mut open: Vec<Lit>, work: &mut u64) -> Vec<Lit> {
        let mut decisions = Vec::new();
        self.conflict.clear_marks(self.state.variables.capacity());
        while let Some(lit) = open.pop() {
            *work += 1;
            let trail = &self.state.trail;
            if trail.level_of(lit.var()) > 0 && self.conflict.see(lit.var().lit(true)) {
                match trail.reason(lit.var()) {
                    Reason::Clause(reason) => open.extend_from_slice(self.state.clauses.literals(reason)),
                    _ => decisions.extend(trail.true_literal(lit.var()).map(|decision| !decision)),
                }
                self.use_reason(lit.var());
            }
        }
        decisions
    }
}
