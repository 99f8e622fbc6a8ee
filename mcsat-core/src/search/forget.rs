//! The rule Forget, and the removal of variables that nothing needs any more.

use std::cmp::Reverse;

use mcsat_algebra::Budget;

use super::clauses::ClauseRef;
use super::engine::Engine;
use super::trail::Reason;
use super::{Fault, Rule, Var};
use crate::threshold::Threshold;

/// Clauses of at most this glue are kept for good, unless they keep invented atoms alive.
const CORE_GLUE: Threshold<u32> = Threshold(2, 1);
/// Clauses of at most this glue survive one more round without use than the others.
const MIDDLE_GLUE: Threshold<u32> = Threshold(6, 2);

impl Engine {
    /// Forget, at level 0 with nothing left to propagate: deletes the worse three quarters of the idle learned clauses.
    pub(super) fn forget(&mut self, budget: &Budget) {
        let state = &mut self.state;
        debug_assert!(state.trail.level() == 0 && self.propagated == state.trail.entries().len());
        let mut idle: Vec<ClauseRef> = Vec::new();
        for clause in state.clauses.iter().collect::<Vec<_>>() {
            let literals = state.clauses.literals(clause);
            if literals.iter().any(|&lit| state.trail.is_true(lit)) {
                state.clauses.delete(clause);
            } else if state.clauses.is_learned(clause) {
                let glue = state.clauses.glue(clause);
                let is_core =
                    glue <= CORE_GLUE.get() && literals.iter().all(|lit| !state.variables[lit.var()].is_invented);
                if !is_core && state.clauses.grow_older(clause) > u32::from(glue <= MIDDLE_GLUE.get()) {
                    idle.push(clause);
                }
            }
        }
        idle.sort_by_key(|&clause| Reverse((state.clauses.glue(clause), state.clauses.literals(clause).len())));
        for &clause in &idle[..(3 * idle.len()).div_ceil(4)] {
            self.counters.forgotten += 1;
            if self.tracer.is_some() {
                let literals = self.state.clauses.literals(clause).to_vec();
                self.trace_clause(Rule::Forget, &literals, budget);
            }
            self.state.clauses.delete(clause);
        }
        self.compact_clauses();
        self.collect_invented_atoms();
    }

    /// Every decision pays for evaluating the atoms over its variable, so those in no clause must go.
    fn collect_invented_atoms(&mut self) {
        let state = &self.state;
        let mut is_mentioned = vec![false; state.variables.capacity()];
        let waiting = state.lemmas.iter().flat_map(|lemma| &lemma.literals);
        for lit in state.clauses.iter().flat_map(|clause| state.clauses.literals(clause)).chain(waiting) {
            is_mentioned[lit.var().index()] = true;
        }
        let unused = state.variables.iter().filter(|&(var, variable)| {
            variable.is_invented && !is_mentioned[var.index()] && !state.trail.is_assigned(var)
        });
        let unused: Vec<Var> = unused.map(|(var, _)| var).collect();
        self.counters.collected += unused.len() as u64;
        self.remove_variables(&unused);
    }

    /// Opens a scope. The variables made from now on go when it closes.
    pub fn push(&mut self, budget: &Budget) -> Result<(), Fault> {
        self.register(budget)?;
        self.state.scope += 1;
        Ok(())
    }

    /// Closes scopes until `scope` are left, and removes their variables with all clauses over them.
    ///
    /// The clauses that stay are sound: what was asserted in a scope has that scope's selector in all its consequences,
    /// and all else that a scope added only defined new variables.
    pub fn pop_to(&mut self, scope: u32) {
        self.backtrack(0);
        self.drop_unnoted_facts();
        self.undo_from(0);
        let state = &mut self.state;
        state.scope = scope;
        let variables = &state.variables;
        let stays = |var: Var| variables[var].scope <= scope;
        for clause in state.clauses.iter().collect::<Vec<_>>() {
            if !state.clauses.literals(clause).iter().all(|lit| stays(lit.var())) {
                state.clauses.delete(clause);
            }
        }
        state.unregistered.retain(|&var| stays(var));
        state.lemmas.retain(|lemma| lemma.literals.iter().all(|lit| stays(lit.var())));
        state.trail.retain_from(0, |_, var| stays(var), drop);
        let removed: Vec<Var> = variables.iter().map(|(var, _)| var).filter(|&var| !stays(var)).collect();
        (self.propagated, self.traced) = (0, self.traced.min(state.trail.entries().len()));
        self.recount_facts();
        self.compact_clauses();
        self.remove_variables(&removed);
    }

    fn compact_clauses(&mut self) {
        let trail = &mut self.state.trail;
        for position in 0..trail.entries().len() {
            trail.set_reason(trail.entries()[position].var(), Reason::Fact);
        }
        self.state.clauses.compact(|lit| !trail.is_false(lit));
    }

    fn remove_variables(&mut self, removed: &[Var]) {
        self.plugins.iter_mut().for_each(|plugin| plugin.remove(removed));
        self.state.agenda.wishes.clear();
        for &var in removed {
            debug_assert!(!self.state.trail.is_assigned(var), "its number will be used again");
            self.state.order.set_queue(var, None);
            self.state.forget_meaning(var);
            self.state.variables.remove(var);
        }
    }
}
