//! A check in two steps, for a front that shares its term store: only the first step needs the store.

use super::{Answer, Solver, SolverError};
use crate::term::{Term, TermStore, Value};

/// Assumed values of terms that one solver has copied. They hold until its next check.
pub struct Staged(Vec<(Term, Value)>);

#[doc(hidden)]
impl Solver {
    /// The first half of [`Self::check_under`].
    pub fn stage(&mut self, terms: &TermStore, values: &[(Term, Value)]) -> Result<Staged, SolverError> {
        let assume = |(term, value): &(Term, Value)| Ok((self.import(terms, *term)?, value.clone()));
        values.iter().map(assume).collect::<Result<_, _>>().map(Staged)
    }

    /// The second half of [`Self::check_under`].
    pub fn check_staged(&mut self, staged: Staged) -> Result<Answer, SolverError> {
        self.run(&staged.0)
    }
}
