//! Puts the optima of a check into its certificate: for each a model, and the refutation of anything better.

use std::sync::Arc;

use super::Optimizer;
use crate::model::Model;
use crate::options::Ranking;
use crate::solver::{Assumed, Bound, Halt, Sequel, SolverError, Verdict};
use crate::term::{BvOp, Op, Sort, Term, Value};

impl Optimizer<'_> {
    /// After the optima are proved, with only the user's scopes open. `best` is the model that the user gets.
    pub(super) fn certify(&mut self, assumed: &Assumed, best: &Arc<Model>) -> Result<(), Halt> {
        let mut models = vec![best.clone()];
        if let Sequel::Boxed(others) = &self.record.findings.sequel {
            models.extend(others.iter().cloned());
        }
        let (objectives, mut earlier) = (self.solver.objective_terms(), Vec::new());
        let is_quantified = self.solver.is_quantified(assumed)
            || objectives.iter().any(|&(term, _)| self.solver.terms().has_quantifier(&[term]));
        let is_plain = !is_quantified && !self.solver.has_recursion() && !self.solver.has_tuples();
        let mut is_provable = is_plain && self.ranking != Ranking::Pareto;
        for (place, &(term, is_greatest)) in objectives.iter().enumerate() {
            let (infinity, value, nudge) = self.record.findings.bounds[place][0].parts();
            let is_attained = matches!(self.record.findings.bounds[place][0], Bound::At(_));
            if !is_provable || !is_attained {
                let kind = if is_provable { "limits" } else { "optima" };
                self.solver.certify_trusted_optimum(place, kind, self.budget);
            }
            if is_provable && infinity == 0 && (nudge == 0 || (nudge < 0) == is_greatest) {
                let value = self.constant_like(term, &value);
                let model = is_attained.then(|| models.get(place).unwrap_or(best).over(self.record.symbols.clone()));
                let op = match (self.solver.terms().sort(term).is_numeric(), is_attained) {
                    (true, true) => Op::Gt,
                    (true, false) => Op::Ge,
                    (false, _) => Op::Bv(BvOp::Ugt),
                };
                let terms = self.solver.terms_mut();
                let mut denial = Vec::from_iter(earlier.iter().map(|pair: &[Term; 2]| terms.formula(Op::Eq, pair)));
                denial.push(terms.formula(op, &if is_greatest { [term, value] } else { [value, term] }));
                earlier.push([term, value]);
                let values = Vec::from_iter(earlier.iter().map(|pair| pair[1]));
                self.refute(assumed, denial, |solver, budget| {
                    solver.certify_optimum(place, &values, model.as_ref(), budget)
                })?;
            }
            // Under `lex`, a later optimum is then a limit of limits.
            is_provable &= is_attained || self.ranking == Ranking::Box;
            earlier.retain(|_| self.ranking == Ranking::Lex);
        }
        Ok(())
    }

    fn refute(
        &mut self,
        assumed: &Assumed,
        denial: Vec<Term>,
        conclude: impl FnOnce(&mut crate::Solver, &mcsat_algebra::Budget) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let mut assumed = assumed.to_vec();
        for formula in denial {
            assumed.push((self.solver.admit(formula)?, Value::Bool(true)));
        }
        match self.settle(&assumed)? {
            Verdict::Sat(_) => Err(SolverError::Internal("a model is better than an optimum".into()).into()),
            Verdict::Unsat { .. } => conclude(self.solver, self.budget),
        }
    }

    /// The constant that `number` stands for beside `term`.
    fn constant_like(&mut self, term: Term, number: &Value) -> Term {
        let terms = self.solver.terms_mut();
        match (terms.sort(term).clone(), number.as_integer()) {
            (sort @ Sort::BitVec(_), Some(bits)) => terms.constant(Value::multiple_of_one(&sort, bits.clone()), sort),
            (_, Some(_)) => terms.constant(number.clone(), Sort::Int),
            _ => terms.constant(number.clone(), Sort::Real),
        }
    }
}
