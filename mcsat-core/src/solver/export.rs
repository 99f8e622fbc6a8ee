//! The assertions as input for a SAT solver.

use mcsat_algebra::Budget;

use super::{Solver, SolverError};
use crate::preprocess::Preprocessor;
use crate::term::{Sort, Term, Visit};
use crate::theory::{Dimacs, dimacs};

impl Solver {
    /// The assertions, which may be only over Booleans and bit-vectors, as clauses.
    pub fn to_dimacs(&mut self) -> Result<Dimacs, SolverError> {
        if self.is_quantified(&[]) {
            return Err(SolverError::Unsupported("DIMACS files for quantifiers".to_owned()));
        }
        let formulas: Vec<Term> = self.formulas().collect();
        let (terms, budget) = (self.backend.engine.terms_mut(), Budget::unlimited());
        let mut sorts = terms.post_order(&formulas, |_| Visit::Enter).into_iter().map(|term| terms.sort(term));
        if let Some(sort) = sorts.find(|sort| !matches!(sort, Sort::Bool | Sort::BitVec(_))) {
            return Err(SolverError::Unsupported(format!("DIMACS files for terms of sort {sort}")));
        }
        let normal = Preprocessor::for_circuits().assertions(terms, &formulas, 0, &self.options, &budget);
        normal
            .and_then(|normal| dimacs(terms, &normal, &budget))
            .map_err(|_| SolverError::Unsupported("circuits of this size".to_owned()))
    }
}
