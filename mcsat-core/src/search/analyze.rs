//! Conflict analysis: the rules Conflict, Resolve, Consume and Drop.
//!
//! Each false literal has an anchor, the assignment that made it false: its own, or for an evaluated literal that of
//! its last variable. Analysis always works on the literal with the latest anchor.

use std::collections::BinaryHeap;

use mcsat_algebra::Budget;

use super::engine::Engine;
use super::plugin::PluginId;
use super::trail::Reason;
use super::{Fault, Level, Lit, Source, Var};

/// The conflict clause `C` of a state `⟨M, C⟩ ⊢ C`. Literals that are false at level 0 are left out.
#[derive(Debug, Default)]
pub(super) struct ConflictClause {
    /// The highest level of a literal.
    pub level: Level,
    /// The literals of that level, each with the position of its anchor.
    pub top: BinaryHeap<(usize, Lit)>,
    /// The literals of lower levels.
    pub rest: Vec<Lit>,
    /// By literal: whether it was ever in this clause. A literal and its negation can both be.
    pub seen: Vec<bool>,
    pub seen_list: Vec<Lit>,
}

impl ConflictClause {
    pub fn literals(&self) -> impl Iterator<Item = Lit> {
        self.top.iter().map(|&(_, lit)| lit).chain(self.rest.iter().copied())
    }

    /// Unmarks all literals, and makes room for those of so many variables.
    pub fn clear_marks(&mut self, variables: usize) {
        self.seen_list.drain(..).for_each(|lit| self.seen[lit.index()] = false);
        self.seen.resize(2 * variables, false);
    }

    /// Marks `lit`, and says whether it is new.
    pub fn see(&mut self, lit: Lit) -> bool {
        let is_new = !std::mem::replace(&mut self.seen[lit.index()], true);
        if is_new {
            self.seen_list.push(lit);
        }
        is_new
    }
}

impl Engine {
    /// Conflict: enters the conflict state with `clause`.
    pub(super) fn conflict(&mut self, clause: &[Lit], budget: &Budget) -> Result<(), Fault> {
        self.counters.conflicts += 1;
        self.note_facts(budget)?;
        self.begin_analysis();
        let conflict = &mut self.conflict;
        conflict.clear_marks(self.state.variables.capacity());
        conflict.top.clear();
        conflict.rest.clear();
        conflict.level = self.state.trail.level();
        self.add_explanation(clause, usize::MAX, budget)?;
        self.trace_conflict(clause, budget);
        Ok(())
    }

    /// Applies Resolve, Consume and Drop until Backjump applies, or until the clause is empty.
    pub(super) fn analyze(&mut self, budget: &Budget) -> Result<(), Fault> {
        while let Some((lit, anchor)) = self.latest_literal(budget) {
            let trail = &self.state.trail;
            let is_true_below = trail.is_true(lit) && trail.level_of(lit.var()) < self.conflict.level;
            if trail.reason(anchor) == Reason::Decision || self.conflict.top.len() == 1 && !is_true_below {
                break;
            }
            self.resolve(anchor, budget)?;
        }
        Ok(())
    }

    /// The literal with the latest anchor, and that anchor, once Consume and Drop have removed all after it.
    pub(super) fn latest_literal(&mut self, budget: &Budget) -> Option<(Lit, Var)> {
        if self.conflict.top.is_empty() {
            self.drop_levels();
        }
        let latest = self.conflict.top.peek().copied();
        self.consume(latest.map_or(self.state.trail.level_start(1), |(position, _)| position + 1), budget);
        latest.map(|(position, lit)| (lit, self.state.trail.entries()[position].var()))
    }

    /// Drop: passes over all the decisions that the clause does not depend on.
    fn drop_levels(&mut self) {
        let mut rest = std::mem::take(&mut self.conflict.rest);
        let level = rest.iter().map(|&lit| self.state.trail.level_of(self.anchor(lit))).max().unwrap_or(0);
        rest.retain(|&lit| {
            let anchor = self.anchor(lit);
            let is_top = self.state.trail.level_of(anchor) == level;
            if is_top {
                self.conflict.top.push((self.state.trail.position(anchor), lit));
            }
            !is_top
        });
        (self.conflict.level, self.conflict.rest) = (level, rest);
    }

    /// Consume: passes over the propagations from `position` on, none of which the clause mentions. The trail is cut
    /// only at Backjump, so there is nothing to do but to tell a tracer.
    fn consume(&mut self, position: usize, budget: &Budget) {
        self.trace_removals(position, budget);
    }

    /// Resolve: replaces the propagated `var` in the clause by what its justification equates it with.
    pub(super) fn resolve(&mut self, var: Var, budget: &Budget) -> Result<(), Fault> {
        let position = self.state.trail.position(var);
        match self.state.trail.reason(var) {
            Reason::Clause(clause) => {
                self.conflict.top.pop();
                self.state.clauses.touch(clause);
                self.use_reason(var);
                let length = self.state.clauses.literals(clause).len();
                for index in 0..length {
                    let lit = self.state.clauses.literals(clause)[index];
                    if lit.var() != var {
                        self.add_literal(lit);
                    }
                }
                budget.spend(2 * length as u64)?;
            }
            Reason::Plugin(id) if self.state.variables[var].is_boolean => {
                self.conflict.top.pop();
                let lit = self.state.trail.entries()[position];
                let (plugin, mut cx) = self.plugin(id, budget);
                let mut justification = plugin.explain(lit, &mut cx)?;
                self.state.plant_fault(&mut justification);
                let step = self.claim_step(&justification, Some(lit), budget);
                self.use_step(position, step);
                self.add_explanation(&justification, position, budget)?;
                self.inspect(Source::Justification, justification.iter().chain([&lit]), None, budget)?;
                self.learn_justification(lit, justification, step, budget);
            }
            Reason::Plugin(id) => self.resolve_by_substitution(var, id, budget)?,
            Reason::Decision | Reason::Fact | Reason::Evaluated(_) => {
                return Err(Fault::internal("Resolve was applied to no propagation"));
            }
        }
        self.trace_resolve(var, budget);
        Ok(())
    }

    /// Resolve for a value: `C[x/t] ∪ just(x)`.
    fn resolve_by_substitution(&mut self, var: Var, propagator: PluginId, budget: &Budget) -> Result<(), Fault> {
        self.counters.substitutions += 1;
        let position = self.state.trail.position(var);
        let (plugin, mut cx) = self.plugin(propagator, budget);
        let justification = plugin.explain_value(var, &mut cx)?;
        self.add_explanation(&justification.literals, position, budget)?;
        self.inspect(Source::Justification, &justification.literals, Some((var, justification.term, true)), budget)?;
        while let Some(&(_, lit)) = self.conflict.top.peek().filter(|(anchor, _)| *anchor == position) {
            self.conflict.top.pop();
            let owner = self.state.variables[lit.var()].owner.ok_or(Fault::internal("an atom has no owner"))?;
            let (plugin, mut cx) = self.plugin(owner, budget);
            let image = plugin.substitute(lit, var, justification.term, &mut cx)?;
            self.add_explanation(&image, position, budget)?;
            let equation = Some((var, justification.term, false));
            self.inspect(Source::Justification, image.iter().chain([&!lit]), equation, budget)?;
        }
        Ok(())
    }

    /// Adds literals from a plugin, which must be false since before position `end`.
    fn add_explanation(&mut self, literals: &[Lit], end: usize, budget: &Budget) -> Result<(), Fault> {
        self.register_new_terms(budget)?;
        self.conflict.seen.resize(2 * self.state.variables.capacity(), false);
        for &lit in literals {
            if !self.is_false_before(lit, end, budget)? {
                return Err(Fault::internal("an explanation is not false on the trail"));
            }
            self.add_literal(lit);
        }
        Ok(())
    }

    /// Whether `lit` is false in the closure of the trail's first `end` assignments. A debug build evaluates it anew.
    fn is_false_before(&mut self, lit: Lit, end: usize, budget: &Budget) -> Result<bool, Fault> {
        let (trail, atom) = (&self.state.trail, lit.var());
        let is_assigned_false = trail.is_false(lit);
        let needs_evaluation = !is_assigned_false || cfg!(debug_assertions) && trail.is_evaluated(atom);
        if needs_evaluation {
            let Some(owner) = self.state.variables[atom].owner else { return Ok(false) };
            let (plugin, mut cx) = self.plugin(owner, budget);
            if plugin.evaluate(atom, &mut cx)? != Some(!lit.is_positive()) {
                return Ok(false);
            }
        }
        let anchor = self.anchor(lit);
        Ok(self.state.trail.position(anchor) < end || self.state.trail.level_of(anchor) == 0)
    }

    #[inline]
    fn add_literal(&mut self, lit: Lit) {
        if self.conflict.seen[lit.index()] {
            return;
        }
        let anchor = self.anchor(lit);
        let level = self.state.trail.level_of(anchor);
        if level == 0 {
            return;
        }
        self.conflict.see(lit);
        if level == self.conflict.level {
            self.conflict.top.push((self.state.trail.position(anchor), lit));
        } else {
            self.conflict.rest.push(lit);
        }
    }

    /// The assignment that made `lit` false.
    #[inline]
    pub(super) fn anchor(&self, lit: Lit) -> Var {
        let trail = &self.state.trail;
        if !trail.is_false(lit) {
            trail.last_assigned(&self.state.variables[lit.var()].support).unwrap_or(Lit::TRUE.var())
        } else if let Reason::Evaluated(last) = trail.reason(lit.var()) {
            last
        } else {
            lit.var()
        }
    }

    /// Makes every variable that took part in the conflict more active.
    pub(super) fn bump_conflict(&mut self) {
        let state = &mut self.state;
        self.bumped.clear();
        for lit in &self.conflict.seen_list {
            state.order.bump(lit.var(), 1.0);
            self.bumped.extend_from_slice(&state.variables[lit.var()].support);
        }
        self.bumped.sort_unstable();
        self.bumped.dedup();
        self.bumped.iter().for_each(|&var| state.order.bump(var, 1.0));
        state.order.decay();
    }
}
