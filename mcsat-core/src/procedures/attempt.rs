//! How a step of a procedure ends without a result.

use mcsat_algebra::Budget;

use crate::model::EvalError;
use crate::solver::{Halt, SolverError, UnknownReason};

impl From<EvalError> for Halt {
    fn from(error: EvalError) -> Self {
        match error {
            EvalError::Stopped(stopped) => stopped.into(),
            EvalError::Undefined(function) => SolverError::Undefined(function).into(),
            EvalError::Endless(_) => Self::Unknown(UnknownReason::Incomplete),
            other => SolverError::Internal(other.to_string()).into(),
        }
    }
}

/// The result of `job`, or `None` if it is too large for `work`. With all the work there is, that is a failure.
pub fn attempt<T>(budget: &Budget, work: u64, job: impl FnOnce() -> Result<T, Halt>) -> Result<Option<T>, Halt> {
    match budget.within(work, job) {
        Err(Halt::Unknown(UnknownReason::TooLarge)) if work < u64::MAX => Ok(budget.spend(1).map(|()| None)?),
        result => result.map(Some),
    }
}
