//! One check under the user's limits. Whatever stops it, the solver stays usable.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use mcsat_algebra::{Budget, Stopped};

use super::{Answer, Assumed, Solver, SolverError, UnknownReason, Verdict, audit, memory};
use crate::Limits;
use crate::model::{EvalError, Evaluator, Model};
use crate::options::Technique;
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
        // Before the first check, only a `pop` leaves dead terms.
        if self.has_searched {
            self.collect_garbage();
        }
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
        let is_torn = result.is_err();
        self.backend.is_torn |= is_torn;
        self.backend.work += budget.spent();
        let result = result.unwrap_or_else(|stopped| Err(stopped.into()));
        if matches!(result, Err(Halt::Error(SolverError::Internal(_)))) || is_out_of_memory && result.is_err() {
            self.backend.start_over();
            self.audit = Default::default();
        }
        self.is_audit_torn |= is_torn;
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
        crate::threshold::shrink(self.options.shrink_thresholds);
        if std::mem::take(&mut self.is_audit_torn) {
            self.audit = Default::default();
        }
        let may_reuse = std::mem::replace(&mut self.may_reuse, true) && self.options.uses(Technique::ModelReuse);
        self.repairs.note_check(self.terms().size());
        if std::mem::replace(&mut self.has_searched, true) {
            let (first_new, work) = self.audit.follow(self.backend.engine.terms(), &self.stack.commands, assumed);
            budget.spend(work)?;
            if may_reuse && let Some(verdict) = self.start_from_model(first_new, budget)? {
                return Ok(verdict);
            }
        }
        let start = budget.spent();
        let verdict = self.find(assumed, budget);
        self.repairs.note_search(budget.spent() - start, self.audit.size());
        match verdict? {
            Verdict::Sat(model) => {
                let (terms, model) = (self.backend.engine.terms(), Arc::unwrap_or_clone(model));
                Ok(Verdict::Sat(self.audit.check(terms, model, (&self.stack.commands, assumed), budget)?))
            }
            refutation => Ok(refutation),
        }
    }

    /// The verdict of a search of the whole problem, with a model that is not audited.
    pub(super) fn find(&mut self, assumed: &Assumed, budget: &Budget) -> Result<Verdict, Fault> {
        self.backend.check(&self.stack.commands, assumed, &mut self.advice, &self.options, budget)
    }

    /// The verdict, if the last model still holds or can be repaired.
    fn start_from_model(&mut self, first_new: usize, budget: &Budget) -> Result<Option<Verdict>, Halt> {
        if !self.advice.is_empty() || self.backend.engine.tracer.is_some() {
            return Ok(None);
        }
        self.audit.review(self.backend.engine.terms(), &[], budget)?;
        if self.audit.broken.is_empty() {
            return Ok(Some(Verdict::Sat(self.audit.confirmed(self.backend.engine.terms()))));
        }
        // An interpolant, a certificate and the files of lemmas come from the derivation of the one engine.
        let is_read = self.options.interpolation || self.backend.certificate.is_some() || self.lemma_folder.is_some();
        if self.options.uses(Technique::Repair) && !is_read { self.repair(first_new, budget) } else { Ok(None) }
    }

    /// Fails unless each term has its value in `model`, where recursive functions mean their definitions.
    pub(crate) fn confirm(&self, model: &Model, claims: &Assumed, budget: &Budget) -> Result<(), Halt> {
        let mut evaluator = Evaluator::default();
        for (term, value) in claims {
            match evaluator.evaluate_calls(self.terms(), model, *term, budget) {
                Ok(found) => audit::expect(found == *value, self.terms(), *term)?,
                Err(EvalError::Stopped(stopped)) => return Err(stopped.into()),
                Err(_) => return Err(Halt::Unknown(UnknownReason::Incomplete)),
            }
        }
        Ok(())
    }
}
