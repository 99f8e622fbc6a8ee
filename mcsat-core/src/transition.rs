//! What the C front still calls. Each item goes once it uses the documented interface.
#![allow(missing_docs)]

use crate::*;

#[derive(Debug, Default)]
pub struct Prepared(Vec<(Term, Value)>);

impl Solver {
    pub fn prepare(&mut self, terms: &TermStore, values: &[(Term, Value)]) -> Result<Prepared, SolverError> {
        self.import_values(terms, values).map(Prepared)
    }

    pub fn check_prepared(&mut self, assumptions: &Prepared) -> Result<Answer, SolverError> {
        let limits = self.begin().1;
        self.decide(&assumptions.0, &limits)
    }

    pub fn limit_next_check(&mut self, work: u64) {
        self.limit_next(Limits::default().work(work));
    }
}

pub fn interpolate_unless(
    first: &mut Solver,
    second: &mut Solver,
    terms: &mut TermStore,
    _: &dyn Fn() -> bool,
) -> Result<Interpolation, SolverError> {
    first.interpolate(second, terms)
}
