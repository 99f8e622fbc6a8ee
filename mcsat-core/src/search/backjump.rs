//! Leaving a conflict: the rules Learn, Learn-Justification and Backjump.

use mcsat_algebra::Budget;

use super::clauses::ClauseRef;
use super::engine::Engine;
use super::trail::Reason;
use super::{Fault, Level, Lit, Rule};
use crate::certificate::Step;
use crate::threshold::Threshold;

/// Justifications up to this length are learned: they are cheap to keep and likely to be needed again.
const SHORT_JUSTIFICATION: Threshold<usize> = Threshold(3, 2);

/// A jump over more levels than this undoes only one, since the plugins would mostly build the others again as they are.
/// The clause then propagates above its level, and if that is undone, its watches still catch a conflict.
const FAR: Threshold<Level> = Threshold(50, 2);

impl Engine {
    /// Backjump: undoes the decision that the conflict clause depends on, and satisfies the clause.
    pub(super) fn backjump(&mut self, budget: &Budget) -> Result<(), Fault> {
        self.bump_conflict();
        self.minimize();
        let (level, undone) = (self.conflict.level, self.conflict.top.len());
        let mut literals: Vec<Lit> = self.conflict.literals().collect();
        let mut levels: Vec<Level> = literals.iter().map(|&lit| self.state.trail.level_of(self.anchor(lit))).collect();
        levels.sort_unstable();
        levels.dedup();
        let glue = levels.len() as u32;
        self.timers.record_conflict(glue);
        self.trace_clause(Rule::Learn, &literals, budget);
        let step = self.derived_step(&literals, budget);

        let lowest = levels.iter().rev().nth(1).copied().unwrap_or(0);
        let is_far = lowest > 0 && level - lowest > FAR.get() && level > self.state.assumption_levels;
        // A conflict straight after another jumps in full, or there might be one more for each level in between.
        let is_first =
            std::mem::replace(&mut self.counters.old_decisions, self.counters.decisions) < self.counters.decisions;
        self.backtrack(if undone == 1 && !(is_far && is_first) { lowest } else { level - 1 });
        if literals[..undone].iter().any(|lit| self.state.trail.is_assigned(lit.var())) {
            return Err(Fault::internal("a decided value contradicts an assigned atom"));
        }
        // In the second case all undone literals are atoms over the undone variable, so each strictly contains it.
        let activity = |lit: &Lit| self.state.order.activity(lit.var());
        let chosen = literals[..undone].iter().copied().max_by(|a, b| activity(a).total_cmp(&activity(b)));
        let chosen = chosen.ok_or(Fault::internal("Backjump was applied to an empty clause"))?;
        self.publish(&literals);
        let clause = self.learn(&mut literals, glue, step);
        if undone == 1 {
            self.state.trail.assign(chosen, clause.map_or(Reason::Fact, Reason::Clause));
            self.note_fact(chosen, step.filter(|_| clause.is_none()), budget);
        } else {
            self.counters.splits += 1;
            self.decide_literal(chosen);
        }
        self.trace_backjump(budget);
        Ok(())
    }

    /// Learn. A unit clause is not stored, since its literal becomes a fact.
    fn learn(&mut self, literals: &mut [Lit], glue: u32, step: Option<Step>) -> Option<ClauseRef> {
        (literals.len() > 1).then(|| self.attach(literals, Some(glue), step))
    }

    /// Learn-Justification, when a lazy justification of `lit` has just been computed.
    pub(super) fn learn_justification(&mut self, lit: Lit, mut clause: Vec<Lit>, step: Option<Step>, budget: &Budget) {
        let trail = &self.state.trail;
        if clause.iter().any(|&other| !trail.is_false(other)) {
            return;
        }
        clause.retain(|other| trail.level_of(other.var()) > 0);
        clause.push(lit);
        clause.sort_unstable();
        clause.dedup();
        if (2..=SHORT_JUSTIFICATION.get()).contains(&clause.len()) {
            let stored = self.attach(&mut clause, Some(SHORT_JUSTIFICATION.get() as u32), step);
            self.state.trail.set_reason(lit.var(), Reason::Clause(stored));
            self.trace_clause(Rule::LearnJustification, &clause, budget);
        }
    }

    /// Undoes all levels above `level`.
    pub(super) fn backtrack(&mut self, level: Level) {
        let state = &mut self.state;
        if level < state.trail.level() {
            // Evaluated atoms that survive move down on the trail, and are propagated again.
            self.propagated = self.propagated.min(state.trail.level_start(level + 1));
            self.traced = self.traced.min(state.trail.level_start(level + 1));
            state.trail.backtrack(level, |var| state.order.requeue(var));
            self.undo_from(level + 1);
        }
    }

    /// Has all that follows the trail revert `level` and above.
    pub(super) fn undo_from(&mut self, level: Level) {
        let agenda = &mut self.state.agenda;
        agenda.forced.truncate_from(level);
        agenda.next_forced.undo_from(level);
        agenda.next_fixed.undo_from(level);
        self.plugins.iter_mut().for_each(|plugin| plugin.undo_from(level));
    }
}
