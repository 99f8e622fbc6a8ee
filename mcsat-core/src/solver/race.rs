//! One search on several threads. Each has its own engine and its own part of the schedule, and the first answer wins.

use std::iter::repeat_n;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::Builder;

use mcsat_algebra::{Budget, Stopped};

use super::schedule::{Lane, Schedule};
use crate::lemmas::LemmaAudit;
use crate::model::Model;
use crate::options::{Options, Technique};
use crate::search::{Assumption, Blueprint, Engine, Fault, Lit, Outcome};
use crate::theory;
use crate::threshold::{self, Threshold};

/// The work that the first thread does alone, so that an easy check starts no other.
const HEAD_START: Threshold<u64> = Threshold(500_000, 500);

/// How a search ended.
pub(super) enum Finish {
    /// Values for the symbols that the engine knows.
    Sat(Model),
    /// The positions of the assumptions to blame.
    Unsat(Vec<usize>),
}

/// Stops all threads if the first one unwinds.
struct FinishLine<'a>(&'a AtomicBool);

impl Drop for FinishLine<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// What all threads of a search have in common.
pub(super) struct Race<'a> {
    pub schedule: &'a Schedule,
    /// The guard of each open scope.
    pub scopes: &'a [Lit],
    pub options: &'a Options,
}

impl Race<'_> {
    /// Searches on `engine`, and on as many siblings as the option `threads` allows.
    pub fn run(&self, engine: &mut Engine, assumptions: &[Assumption], budget: &Budget) -> Result<Finish, Fault> {
        // A trace, an interpolant and a certificate are read from the derivation of the first engine.
        let is_read = self.options.interpolation || engine.tracer.is_some() || engine.certifies();
        let is_alone = self.options.threads.0 == 1 || is_read;
        let head_start = if self.options.uses(Technique::HeadStart) { HEAD_START.get() } else { 0 };
        let alone = || self.schedule.run(engine, assumptions, Lane::ONLY, budget);
        match budget.within(if is_alone { u64::MAX } else { head_start }, alone) {
            Ok(outcome) => finish(outcome, engine, budget),
            Err(fault) if is_alone || !fault.is_out_of_work() => Err(fault),
            Err(_) => budget.spend(1).map_err(Fault::from).and_then(|()| self.together(engine, assumptions, budget)),
        }
    }

    fn together(&self, engine: &mut Engine, assumptions: &[Assumption], budget: &Budget) -> Result<Finish, Fault> {
        let blueprint = engine.open_exchange(&self.schedule.assertions(), self.scopes, assumptions);
        let (is_over, count) = (&Arc::new(AtomicBool::new(false)), self.options.threads.0);
        let own_budget = budget.fork(is_over);
        let (own, others) = std::thread::scope(|scope| {
            let _finish_line = FinishLine(is_over);
            // Where the system gives no more threads, the first one takes over all turns.
            let spawn = |(index, blueprint)| {
                let budget = budget.fork(is_over);
                Builder::new()
                    .spawn_scoped(scope, move || self.sibling(blueprint, Lane { index, count }, is_over, &budget))
            };
            let siblings: Vec<_> =
                (1..count).zip(repeat_n(blueprint, count - 1)).map_while(|job| spawn(job).ok()).collect();
            let lane = if siblings.len() + 1 == count { Lane { index: 0, count } } else { Lane::ONLY };
            let own = self.schedule.run(engine, assumptions, lane, &own_budget);
            is_over.fetch_or(ends_race(&own), Ordering::Relaxed);
            let panicked = |_| Err(Fault::internal("a thread panicked"));
            (own, siblings.into_iter().map(|sibling| sibling.join().unwrap_or_else(panicked)).collect::<Vec<_>>())
        });
        engine.leave_exchange();
        // The results say whether a limit was reached.
        budget.spend(own_budget.spent()).ok();
        let own = own.and_then(|outcome| finish(outcome, engine, budget));
        // A fault in any engine casts doubt on the clauses that it has sent.
        let rank = |result: &Result<Finish, Fault>| match result {
            Err(Fault::Internal(_)) => 0,
            Ok(_) => 1,
            Err(Fault::Incomplete) => 2,
            Err(Fault::Stopped(Stopped::Timeout | Stopped::Interrupted)) => 3,
            Err(Fault::Stopped(Stopped::OutOfWork)) => 4,
        };
        others.into_iter().fold(own, |best, other| if rank(&other) < rank(&best) { other } else { best })
    }

    fn sibling(
        &self,
        blueprint: Blueprint,
        lane: Lane,
        is_over: &AtomicBool,
        budget: &Budget,
    ) -> Result<Finish, Fault> {
        let mut options = self.options.clone();
        threshold::shrink(options.shrink_thresholds);
        options.seed = options.seed.wrapping_add(lane.index as u64);
        options.shuffle |= self.schedule.is_spare(lane, &options);
        let search = || {
            let (mut engine, assumptions) = blueprint.build(lane.index, theory::plugins(), &options);
            if options.check_lemmas {
                engine.inspector = Some(Box::new(LemmaAudit::new(true, None)));
            }
            engine.register(budget)?;
            let outcome = self.schedule.run(&mut engine, &assumptions, lane, budget);
            let result = outcome.and_then(|outcome| finish(outcome, &mut engine, budget));
            is_over.fetch_or(ends_race(&result), Ordering::Relaxed);
            result
        };
        budget.enforce(search)?
    }
}

/// Each thread sees the limits by itself, and one that has only too large polynomials leaves the race to the others.
fn ends_race<T>(result: &Result<T, Fault>) -> bool {
    !matches!(result, Err(Fault::Stopped(_)))
}

fn finish(outcome: Outcome, engine: &mut Engine, budget: &Budget) -> Result<Finish, Fault> {
    match outcome {
        Outcome::Sat => engine.model(budget).map(Finish::Sat),
        Outcome::Unsat(blamed) => Ok(Finish::Unsat(blamed)),
    }
}
