//! One check under the user's limits. Whatever stops it, the solver stays usable.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;
use std::time::Instant;

use mcsat_algebra::{Budget, Stopped};

use super::{Answer, Solver, SolverError, UnknownReason, Verdict, memory};
use crate::search::Fault;
use crate::term::{Term, Value};

impl Solver {
    pub(super) fn run(&mut self, assumptions: &[(Term, Value)]) -> Result<Answer, SolverError> {
        self.verdict = None;
        self.interrupter.0.store(false, Ordering::Relaxed);
        let timeout = Some(self.options.timeout).filter(|timeout| !timeout.is_zero());
        let start = self.start.take();
        let deadline = timeout.and_then(|timeout| start.unwrap_or_else(Instant::now).checked_add(timeout));
        let budget = Budget::new(deadline, Some(self.interrupter.0.clone()));
        let check = || self.backend.check(&self.commands, assumptions, &mut self.advice, &self.options, &budget);
        let work = self.work_limit.take().unwrap_or(u64::MAX);
        let guarded = || catch_unwind(AssertUnwindSafe(|| budget.enforce(|| budget.within(work, check))));
        let (result, is_out_of_memory) = memory::within(self.options.memory_limit, &self.interrupter, guarded);
        let result = result.unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Ok(Err(Fault::internal(message.unwrap_or("a panic"))))
        });
        self.backend.is_torn = result.is_err();
        let result = result.unwrap_or_else(|stopped| Err(stopped.into()));
        self.backend.work += budget.spent();
        match result {
            Ok(verdict) => Ok(match self.verdict.insert(verdict) {
                Verdict::Sat(_) => Answer::Sat,
                Verdict::Unsat { .. } => Answer::Unsat,
            }),
            Err(Fault::Stopped(_)) if is_out_of_memory => {
                self.backend.start_over();
                Ok(Answer::Unknown(UnknownReason::Memory))
            }
            Err(Fault::Stopped(Stopped::Interrupted)) => Ok(Answer::Unknown(UnknownReason::Interrupted)),
            Err(Fault::Stopped(Stopped::Timeout)) => Ok(Answer::Unknown(UnknownReason::Timeout)),
            Err(Fault::Stopped(Stopped::OutOfWork)) => Ok(Answer::Unknown(UnknownReason::TooLarge)),
            Err(Fault::Incomplete) => Ok(Answer::Unknown(UnknownReason::Incomplete)),
            Err(Fault::Internal(cause)) => {
                self.backend.start_over();
                Err(SolverError::Internal(cause))
            }
        }
    }
}
