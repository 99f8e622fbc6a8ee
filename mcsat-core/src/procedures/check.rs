//! The checks that users ask for.

use mcsat_algebra::Budget;

use crate::Limits;
use crate::model::Reasons;
use crate::solver::{Answer, Assumed, Halt, Solver, SolverError, Verdict};
use crate::term::{Term, TermStore, Value};

impl Solver {
    /// Decides whether the assertions can be satisfied, together with what [`Self::assume`] gave since the last check.
    /// With [objectives](Self::add_objective) it also optimises.
    pub fn check(&mut self) -> Result<Answer, SolverError> {
        self.numbered(|solver| {
            let (assumed, limits) = solver.begin();
            let answer = match solver.objectives.count() {
                0 => solver.limited(&limits, |solver, budget| solver.settle_for_user(&assumed, budget))?,
                _ => solver.optimize(&assumed, &limits)?,
            };
            if answer == Answer::Unsat && solver.options.minimize_cores {
                solver.minimize_core(&assumed, &limits)?;
            }
            solver.assumed_last = assumed;
            Ok(answer)
        })
    }

    /// Like [`Self::settle`], for the question that the user has asked. Its `unsat` goes into the certificate.
    pub(super) fn settle_for_user(&mut self, assumed: &Assumed, budget: &Budget) -> Result<Verdict, Halt> {
        if self.is_quantified(assumed) {
            return self.decide_quantified(assumed, true, budget);
        }
        let (scopes, verdict) = (self.scopes(), self.settle(assumed, budget)?);
        self.pop_to(scopes);
        self.certify(&verdict, None, budget).map(|()| verdict)
    }

    /// Decides whether the assertions and `assumptions` can be satisfied together.
    pub fn check_assuming(&mut self, terms: &TermStore, assumptions: &[Term]) -> Result<Answer, SolverError> {
        self.check_under(terms, &Vec::from_iter(assumptions.iter().map(|&formula| (formula, Value::Bool(true)))))
    }

    /// Decides whether the assertions can be satisfied where each term has the given value.
    pub fn check_under(&mut self, terms: &TermStore, values: &[(Term, Value)]) -> Result<Answer, SolverError> {
        self.assume(terms, values)?;
        self.check()
    }

    /// After `sat`: until the innermost scope closes, admits only models in which some atom of the assertions or of
    /// `others`, or some bit-vector or scalar symbol in them, has another value. Says whether there is any such part.
    pub fn block_model(&mut self, terms: &mut TermStore, others: &[Term]) -> Result<bool, SolverError> {
        let formulas = Vec::from_iter(self.assertions().iter().map(|given| given.formula).chain(others.to_vec()));
        let clause = Reasons::new(terms, self.model()?).blocking_clause(&formulas);
        let clause = clause.map_err(|error| SolverError::Internal(error.to_string()))?;
        self.import(terms, clause).and_then(|copy| self.assert_own(copy))?;
        Ok(!terms.args(clause).is_empty())
    }

    /// One question of a procedure, over the solver's own terms. Its result becomes that of the last check.
    pub(crate) fn decide(&mut self, assumed: &Assumed, limits: &Limits) -> Result<Answer, SolverError> {
        self.limited(limits, |solver, budget| solver.settle(assumed, budget))
    }

    /// Like [`Self::decide`], within a check. It may leave scopes open.
    pub(super) fn settle(&mut self, assumed: &Assumed, budget: &Budget) -> Result<Verdict, Halt> {
        match self.has_recursion() {
            _ if self.is_quantified(assumed) => self.decide_quantified(assumed, false, budget),
            true => self.passing(|solver| solver.unfolding(assumed, budget)),
            false => self.search(assumed, budget),
        }
    }
}
