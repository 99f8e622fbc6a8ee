//! The loop that applies the rules, and the rules Sat and Unsat that end it.

use mcsat_algebra::{Budget, Stopped};

use super::engine::Engine;
use super::order::Queue;
use super::plugin::PluginId;
use super::{Assumption, Fault, Halt, Level, Lit, Priority, Restarts, Rule, Source, Strategy};
use crate::threshold::Threshold;

/// Units of work between two reports of progress.
const PROGRESS_PERIOD: Threshold<u64> = Threshold(5_000_000, 1000);

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The trail satisfies the clauses, and stays until the engine is next changed.
    Sat,
    /// The clauses contradict the assumptions at these positions.
    Unsat(Vec<usize>),
}

/// How far a long check has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Conflicts so far.
    pub conflicts: u64,
    /// Decisions so far.
    pub decisions: u64,
    /// While an objective is optimised: about the lower and the upper bound of its optimum.
    pub bounds: Option<[f64; 2]>,
}

impl Engine {
    /// After [`Self::register`]: applies the rules under `strategy` until Sat or Unsat. After a fault the engine is ready for another run.
    pub fn run(&mut self, assumptions: &[Assumption], strategy: Strategy, budget: &Budget) -> Result<Outcome, Fault> {
        self.backtrack(0);
        self.state.set_strategy(strategy);
        self.state.assumption_levels = assumptions.len() as u32;
        assumptions.iter().for_each(|assumption| self.state.variables[assumption.var()].is_assumed = true);
        let outcome = self.start(budget).and_then(|()| self.search(assumptions, budget));
        assumptions.iter().for_each(|assumption| self.state.variables[assumption.var()].is_assumed = false);
        self.finish(outcome)
    }

    /// Like [`Self::run`], with at most this much work. It pauses a little earlier if it is between two steps then,
    /// which spares the plugins from reading all facts anew.
    pub fn run_for(
        &mut self,
        work: u64,
        assumptions: &[Assumption],
        strategy: Strategy,
        budget: &Budget,
    ) -> Result<Outcome, Fault> {
        self.state.pause_at = Some(budget.spent().saturating_add(work - work / 8));
        let outcome = budget.within(work, || self.run(assumptions, strategy, budget));
        self.state.pause_at = None;
        outcome
    }

    /// Propagates the facts, and decides nothing.
    pub(super) fn settle(&mut self, budget: &Budget) -> Result<(), Fault> {
        self.backtrack(0);
        let result = self.start(budget).and_then(|()| match self.propagate(budget) {
            Ok(()) => Ok(()),
            Err(Halt::Conflict(clause)) => self.leave_conflict(clause, budget).map(drop),
            Err(Halt::Fault(fault)) => Err(fault),
        });
        self.finish(result)
    }

    /// After a fault the clauses and the plugins read the facts anew.
    fn finish<T>(&mut self, result: Result<T, Fault>) -> Result<T, Fault> {
        self.state.is_searching = false;
        if std::mem::take(&mut self.state.is_paused) {
            self.backtrack(0);
        } else if result.is_err() {
            self.backtrack(0);
            self.drop_unnoted_facts();
            self.undo_from(0);
            self.propagated = 0;
        }
        result
    }

    fn start(&mut self, budget: &Budget) -> Result<(), Fault> {
        self.clause_in_conflict = None;
        self.state.is_searching = true;
        self.receive();
        self.state.trail.clear_targets();
        self.refutation = Some(Vec::new());
        self.state.agenda.fixed.clone_from(&self.preferred);
        self.state.agenda.next_fixed = Default::default();
        for id in 0..self.plugins.len() {
            let (plugin, mut cx) = self.plugin(PluginId(id as u8), budget);
            plugin.start(&mut cx)?;
        }
        Ok(())
    }

    fn search(&mut self, assumptions: &[Assumption], budget: &Budget) -> Result<Outcome, Fault> {
        while !self.is_refuted {
            self.report_progress(budget);
            let outcome = match self.extend_trail(assumptions, budget) {
                Ok(outcome) => outcome,
                Err(Halt::Conflict(clause)) => self.leave_conflict(clause, budget)?,
                Err(Halt::Fault(fault)) => return Err(fault),
            };
            if let Some(outcome) = outcome {
                return Ok(outcome);
            }
        }
        self.recall_contradiction();
        Ok(self.unsat(Vec::new(), budget))
    }

    /// Periods count from the start of the check, whoever spent the work, or short runs would never report.
    fn report_progress(&mut self, budget: &Budget) {
        let (Some(progress), periods) = (&mut self.progress, budget.spent() / PROGRESS_PERIOD.get()) else { return };
        if std::mem::replace(&mut self.periods, periods) < periods {
            let (conflicts, decisions) = (self.counters.conflicts, self.counters.decisions);
            progress(&Progress { conflicts, decisions, bounds: self.bounds });
        }
    }

    /// The search rules: propagates, then makes one decision or tidies up.
    fn extend_trail(&mut self, assumptions: &[Assumption], budget: &Budget) -> Result<Option<Outcome>, Halt> {
        self.propagate(budget)?;
        self.trace_assignments(budget);
        if self.state.pause_at.is_some_and(|limit| budget.spent() >= limit) {
            self.state.is_paused = true;
            return Err(Stopped::OutOfWork.into());
        } else if self.timers.forgetting_is_due(&self.state.options) {
            self.backtrack(0);
            self.propagate(budget)?;
            let vivified = if self.tracer.is_none() { self.vivify(budget) } else { Ok(()) };
            self.forget(budget);
            vivified?;
            self.sweep_proof(budget)?;
        } else if self.state.agenda.wants_restart
            || self.timers.restart_is_due(self.state.strategy.restarts, &self.state.options)
        {
            self.counters.restarts += 1;
            self.backtrack(self.reusable_levels());
            self.state.agenda.wants_restart = false;
            self.receive();
            if self.timers.retarget_is_due() {
                self.state.trail.clear_targets();
            }
        } else if self.state.trail.level() < self.state.assumption_levels {
            return Ok(self.assume(assumptions, budget)?.map(|blamed| self.unsat(blamed, budget)));
        } else if !self.decide(budget)? {
            return Ok(Some(self.sat(budget)));
        }
        Ok(None)
    }

    /// The levels that a restart would only build again: those whose decisions are more active than any open variable.
    fn reusable_levels(&self) -> Level {
        let (state, base) = (&self.state, self.state.assumption_levels);
        if state.agenda.wants_restart || state.strategy.priority != Priority::AtomsFirst {
            return base;
        }
        let next = state.order.peek(Queue::Booleans).map_or(0.0, |var| state.order.activity(var));
        let is_kept = |&level: &Level| {
            let decision = state.trail.entries()[state.trail.level_start(level)].var();
            state.variables[decision].is_boolean && state.order.activity(decision) > next
        };
        (base + 1..=state.trail.level()).take_while(is_kept).last().unwrap_or(base)
    }

    /// The conflict rules.
    fn leave_conflict(&mut self, mut clause: Vec<Lit>, budget: &Budget) -> Result<Option<Outcome>, Fault> {
        let stored = self.clause_in_conflict.take();
        if stored.is_none() {
            self.state.plant_fault(&mut clause);
        }
        let clause = &clause[..];
        let step = stored.unwrap_or_else(|| self.claim_step(clause, None, budget));
        if clause.is_empty() {
            // No later run would meet this clause again, so it is noted before a fault can lose it.
            self.begin_analysis();
            self.use_step(usize::MAX, step);
            self.note_contradiction(budget);
        }
        if self.state.strategy.restarts != Restarts::Glue {
            self.state.trail.update_targets();
        }
        self.conflict(clause, budget)?;
        self.use_step(usize::MAX, step.filter(|_| !matches!(*clause, [one, other] if one == !other)));
        if stored.is_none() {
            self.inspect(Source::Conflict, clause, None, budget)?;
        }
        self.analyze(budget)?;
        if self.conflict.top.is_empty() {
            self.note_contradiction(budget);
        } else if self.conflict_rests_on_assumed_value() {
            let blamed = self.blame_assumptions(budget)?;
            return Ok(Some(self.unsat(blamed, budget)));
        } else {
            self.backjump(budget)?;
        }
        Ok(None)
    }

    /// Sat.
    fn sat(&mut self, budget: &Budget) -> Outcome {
        self.report(Rule::Sat, None, None, budget);
        Outcome::Sat
    }

    /// Unsat: the conflict depends on no decision but the assumptions `blamed`.
    fn unsat(&mut self, blamed: Vec<usize>, budget: &Budget) -> Outcome {
        self.report(Rule::Unsat, None, None, budget);
        self.backtrack(0);
        Outcome::Unsat(blamed)
    }
}
