//! Quantifier elimination.

use crate::Limits;
use crate::solver::{SolverError, UnknownReason};
use crate::term::{Sort, Term, TermStore};

/// Why quantifiers were not eliminated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EliminationError {
    /// A limit was reached, or no formula without quantifiers was found.
    #[error("the quantifiers were not eliminated: {0}")]
    GaveUp(UnknownReason),
    /// The term is no formula, or uses what is not supported.
    #[error(transparent)]
    Solver(#[from] SolverError),
}

/// A formula without quantifiers that is equivalent to `formula`.
pub fn eliminate_quantifiers(terms: &mut TermStore, formula: Term, _limits: &Limits) -> Result<Term, EliminationError> {
    match terms.sort(formula) {
        Sort::Bool if terms.has_quantifier(&[formula]) => Err(EliminationError::GaveUp(UnknownReason::Incomplete)),
        Sort::Bool => Ok(formula),
        sort => Err(SolverError::NotAFormula(sort.clone()).into()),
    }
}
