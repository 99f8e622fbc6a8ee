//! Craig interpolants, made of model interpolants.

use std::time::Instant;

use rustc_hash::FxHashMap;

use super::shared::{Shared, up_to_renaming};
use crate::Limits;
use crate::model::Model;
use crate::solver::{Answer, Solver, SolverError, UnknownReason};
use crate::term::{Op, Term, TermStore, Value};

/// The result of [`Solver::interpolate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Interpolation {
    /// A formula over the shared symbols that the first solver's assertions imply and the second's contradict.
    Interpolant(Term),
    /// A model of both solvers' assertions, which lists all their symbols.
    Sat(Model),
    /// A check gave up.
    Unknown(UnknownReason),
}

impl Solver {
    /// A Craig interpolant, in `terms`, of this solver's assertions and those of `second`. Both are left as they were.
    /// The timeouts and the interrupters of both, and the [limits](Self::limit_next) of this one, hold for the whole.
    ///
    /// Each model of `second` is refuted by a model interpolant, until no model is left. Over the integers that may not
    /// end. Over shared functions it fails if the interpolant needs terms that neither side has.
    pub fn interpolate(&mut self, second: &mut Self, terms: &mut TermStore) -> Result<Interpolation, SolverError> {
        let ((_, limits), _, start) = (self.begin(), second.begin(), Instant::now());
        let limits = second.with_own_from(&self.with_own_from(&limits, start), start);
        let formulas = [self.assertions_in(terms), second.assertions_in(terms)];
        if terms.symbols(&formulas.concat()).iter().any(|symbol| symbol.is_recursive()) {
            return Err(SolverError::Unsupported(
                "interpolants over recursive functions and variable exponents".into(),
            ));
        }
        let was_on = std::mem::replace(&mut self.options.interpolation, true);
        second.push();
        let result = self.refute_models(second, terms, formulas, &limits);
        self.options.interpolation = was_on;
        second.pop(1)?;
        result
    }

    fn refute_models(
        &mut self,
        second: &mut Self,
        terms: &mut TermStore,
        formulas: [Vec<Term>; 2],
        limits: &Limits,
    ) -> Result<Interpolation, SolverError> {
        let symbols = terms.symbols(&formulas.concat());
        let (mut shared, mut clauses) = (Shared::new(terms, formulas), Vec::new());
        loop {
            let values = match second.decide(&[], limits)? {
                Answer::Sat => shared.values(terms, second.model()?)?,
                Answer::Unsat => return Ok(Interpolation::Interpolant(terms.formula(Op::And, &clauses))),
                Answer::Unknown(reason) => return Ok(Interpolation::Unknown(reason)),
            };
            let has_advanced = match self.decide_under_renamings(terms, &values, limits)? {
                Answer::Sat => {
                    let models = [self.model()?, second.model()?];
                    if let Some(model) = shared.merge(terms, models)? {
                        return Ok(Interpolation::Sat(model.over(symbols)));
                    }
                    shared.observe_more(terms, models)?
                }
                Answer::Unsat => {
                    let clause = self.model_interpolant(terms)?;
                    second.assert(terms, clause)?;
                    clauses.push(clause);
                    shared.covers(terms, clause)
                }
                Answer::Unknown(reason) => return Ok(Interpolation::Unknown(reason)),
            };
            if !has_advanced {
                return Err(SolverError::Unsupported("interpolants that need new terms over shared functions".into()));
            }
        }
    }

    fn assertions_in(&self, terms: &mut TermStore) -> Vec<Term> {
        let mut copies = FxHashMap::default();
        self.formulas().map(|formula| terms.import(self.terms(), formula, &mut copies)).collect()
    }

    /// A check under `values` that refutes all renamings of the elements among them at once, if it can.
    fn decide_under_renamings(
        &mut self,
        terms: &mut TermStore,
        values: &[(Term, Value)],
        limits: &Limits,
    ) -> Result<Answer, SolverError> {
        let facts = up_to_renaming(terms, values);
        let mut decide = |values| self.import_values(terms, values).and_then(|values| self.decide(&values, limits));
        match decide(&facts)? {
            Answer::Sat if facts != values => decide(values),
            answer => Ok(answer),
        }
    }
}
