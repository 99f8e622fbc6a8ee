//! What a solver answers, and how a call can fail.

use std::fmt;

use crate::term::{Sort, Symbol};

/// The result of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// There is a model, and it was checked against the assertions.
    Sat,
    /// There is no model.
    Unsat,
    /// The check gave up.
    Unknown(UnknownReason),
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Unknown(_) => "unknown",
        })
    }
}

/// Why a check gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnknownReason {
    /// The option `timeout`.
    Timeout,
    /// An [`Interrupter`](crate::Interrupter).
    Interrupted,
    /// The option `memory-limit`.
    Memory,
    /// A polynomial or a number would have been too large to hold.
    TooLarge,
    /// There is no model of the kind that the solver can build, but there may be another.
    Incomplete,
    /// [`Limits::work`](crate::Limits::work).
    Work,
}

impl fmt::Display for UnknownReason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Timeout => "timeout",
            Self::Interrupted => "interrupted",
            Self::Incomplete => "incomplete",
            Self::Memory | Self::TooLarge => "memout",
            Self::Work => "resourceout",
        })
    }
}

/// Why a call failed. The solver is as it was before, and stays usable.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolverError {
    /// The term uses something outside the supported theories.
    #[error("{0} are not supported")]
    Unsupported(String),
    /// A term of this sort stands where a formula must.
    #[error("expected a formula, but the term has sort {0}")]
    NotAFormula(Sort),
    /// More scopes were to be closed than are open.
    #[error("cannot pop {wanted} scopes: {open} are open")]
    PopTooDeep {
        /// How many were to be closed.
        wanted: usize,
        /// How many are open.
        open: usize,
    },
    /// The last check did not answer `sat`, or the assertions have changed since.
    #[error("there is no model: the last check did not answer sat, or the assertions have changed since")]
    NoModel,
    /// The last check did not answer `unsat`, or the assertions have changed since.
    #[error("there is no core: the last check did not answer unsat, or the assertions have changed since")]
    NoCore,
    /// The last check did not answer `unsat` with the option `interpolation`, or the assertions have changed since.
    #[error("there is no interpolant: that needs the option 'interpolation', and then a check that answers unsat")]
    NoInterpolant,
    /// The certificate could not be written, or whatever takes it has refused it.
    #[error("the certificate has failed: {0}")]
    Certificate(String),
    /// The solver found a fault in itself, and gives no answer rather than a doubtful one.
    #[error("internal error: {0}")]
    Internal(String),
    /// A term of this sort is assumed to have a value of another.
    #[error("the assumed value is no element of {0}")]
    NotAValueOf(Sort),
    /// A check needs the definition of this recursive function.
    #[error("the recursive function {0} has no definition")]
    Undefined(Symbol),
    /// An objective has this sort, which has no order.
    #[error("an objective must be a number or a bit-vector, but the term has sort {0}")]
    Unordered(Sort),
    /// The weight of a soft constraint is no rational number.
    #[error("a weight must be a rational number")]
    NotAWeight,
}

/// Names a tracked assertion in an unsat core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub(super) u64);
