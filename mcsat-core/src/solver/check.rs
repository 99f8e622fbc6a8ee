//! One check under the user's limits. Whatever stops it, the solver stays usable.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;
use std::time::Instant;

use mcsat_algebra::{Budget, Stopped};

use super::{Answer, Assumed, Solver, SolverError, UnknownReason, Verdict, audit, memory};
use crate::Limits;
use crate::model::{EvalError, Evaluator, Model};
use crate::search::Fault;
use crate::term::{Term, Value};

/// Why a job has no verdict.
pub enum Halt {
    Unknown(UnknownReason),
    Error(SolverError),
}

impl From<SolverError> for Halt {
    fn from(error: SolverError) -> Self {
        Self::Error(error)
    }
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::Unknown(match stopped {
            Stopped::Interrupted => UnknownReason::Interrupted,
            Stopped::Timeout => UnknownReason::Timeout,
            Stopped::OutOfWork => UnknownReason::TooLarge,
        })
    }
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Stopped(stopped) => stopped.into(),
            Fault::Incomplete => Self::Unknown(UnknownReason::Incomplete),
            Fault::Internal(cause) => SolverError::Internal(cause).into(),
        }
    }
}

impl Solver {
    /// Begins what a user asked for, and takes the assumptions and the limits that were given for it.
    pub(crate) fn begin(&mut self) -> (Vec<(Term, Value)>, Limits) {
        self.interrupter.0.store(false, Ordering::Relaxed);
        self.assumed_last.clear();
        (std::mem::take(&mut self.assumed_next), std::mem::take(&mut self.next_limits))
    }

    /// `limits`, and this solver's interrupter and its timeout from now on.
    pub(crate) fn with_own(&self, limits: &Limits) -> Limits {
        self.with_own_from(limits, Instant::now())
    }

    pub(crate) fn with_own_from(&self, limits: &Limits, start: Instant) -> Limits {
        let limits = limits.clone().interrupter(&self.interrupter);
        if self.options.timeout.is_zero() { limits } else { limits.time(start, self.options.timeout) }
    }

    /// Runs `job` as a check, and closes the scopes that it leaves open.
    pub(crate) fn limited(
        &mut self,
        limits: &Limits,
        job: impl FnOnce(&mut Self, &Budget) -> Result<Verdict, Halt>,
    ) -> Result<Answer, SolverError> {
        let start = self.start.take().unwrap_or_else(Instant::now);
        let budget = self.with_own_from(limits, start).budget();
        let (scopes, megabytes, interrupter) = (self.scopes(), self.options.memory_limit, self.interrupter());
        self.verdict = None;
        let guarded = || catch_unwind(AssertUnwindSafe(|| budget.enforce(|| job(self, &budget))));
        let (result, is_out_of_memory) = memory::within(megabytes, &interrupter, guarded);
        let result = result.unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Ok(Err(Fault::internal(message.unwrap_or("a panic")).into()))
        });
        self.backend.is_torn |= result.is_err();
        self.backend.work += budget.spent();
        let result = result.unwrap_or_else(|stopped| Err(stopped.into()));
        if matches!(result, Err(Halt::Error(SolverError::Internal(_)))) || is_out_of_memory && result.is_err() {
            self.backend.start_over();
        }
        self.pop_to(scopes);
        match result {
            Ok(verdict) => Ok(match self.verdict.insert(verdict) {
                Verdict::Sat(_) => Answer::Sat,
                Verdict::Unsat { .. } => Answer::Unsat,
            }),
            Err(Halt::Unknown(_)) if is_out_of_memory => Ok(Answer::Unknown(UnknownReason::Memory)),
            Err(Halt::Unknown(UnknownReason::TooLarge)) if budget.is_spent() => {
                Ok(Answer::Unknown(UnknownReason::Work))
            }
            Err(Halt::Unknown(reason)) => Ok(Answer::Unknown(reason)),
            Err(Halt::Error(error)) => Err(error),
        }
    }

    /// Decides the assertions, in which a recursive function is uninterpreted.
    pub(crate) fn search(&mut self, assumed: &Assumed, budget: &Budget) -> Result<Verdict, Halt> {
        Ok(self.backend.check(&self.stack.commands, assumed, &mut self.advice, &self.options, budget)?)
    }

    /// Fails unless each term has its value in `model`, where recursive functions mean their definitions.
    pub(crate) fn confirm(&self, model: &Model, claims: &Assumed, budget: &Budget) -> Result<(), Halt> {
        let mut evaluator = Evaluator::default();
        for (term, value) in claims {
            match evaluator.evaluate_calls(self.terms(), model, *term, budget) {
                Ok(found) if found == *value => {}
                Ok(_) => return Err(audit::violation(self.terms(), *term).into()),
                Err(EvalError::Stopped(stopped)) => return Err(stopped.into()),
                Err(_) => return Err(Halt::Unknown(UnknownReason::Incomplete)),
            }
        }
        Ok(())
    }
}
