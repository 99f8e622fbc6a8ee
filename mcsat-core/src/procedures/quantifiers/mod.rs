//! Quantifiers.

mod eliminate;

use mcsat_algebra::Budget;

use crate::solver::{Assumed, Halt, Solver, UnknownReason, Verdict};
pub use eliminate::{EliminationError, eliminate_quantifiers};

impl Solver {
    /// Whether an assertion or one of `assumed` has a quantifier.
    pub(crate) fn is_quantified(&self, assumed: &Assumed) -> bool {
        let roots = || Vec::from_iter(self.formulas().chain(assumed.iter().map(|pair| pair.0)));
        self.was_given_quantifier() && self.terms().has_quantifier(&roots())
    }

    pub(super) fn decide_quantified(&mut self, _: &Assumed, _: &Budget) -> Result<Verdict, Halt> {
        Err(Halt::Unknown(UnknownReason::Incomplete))
    }
}
