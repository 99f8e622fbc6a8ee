//! What the last check found.

use rustc_hash::FxHashMap;

use super::{Label, Solver, SolverError, Verdict};
use crate::model::Model;
use crate::term::{Op, Sort, Term, TermStore, Value, Visit, with_defining};

impl Solver {
    /// The model of the last check. If that gave up on objectives, it is the best that was found.
    pub fn model(&self) -> Result<&Model, SolverError> {
        match &self.verdict {
            Some(Verdict::Sat(model)) => Ok(model),
            _ => Err(SolverError::NoModel),
        }
    }

    /// A copy of [`Self::model`] that lists just the symbols of the assertions, the assumptions and the objectives, in
    /// the order in which they occur, and the [unspecified](crate::Symbol::unspecified) results that it needs.
    pub fn complete_model(&mut self) -> Result<Model, SolverError> {
        if self.model().is_err() || self.objectives.findings.is_some() {
            return self.model().cloned();
        }
        self.audit.follow(self.backend.engine.terms(), &self.stack.commands, &self.assumed_last);
        Ok(self.model()?.over(with_defining(self.audit.symbols(self.terms()).cloned().collect())))
    }

    /// Tracked assertions that the untracked ones and [`Self::failed_assumptions`] contradict, oldest first.
    pub fn unsat_core(&self) -> Result<&[Label], SolverError> {
        match &self.verdict {
            Some(Verdict::Unsat { core, .. }) => Ok(core),
            _ => Err(SolverError::NoCore),
        }
    }

    /// The positions, ascending, of those assumptions of the last check that its refutation used.
    pub fn failed_assumptions(&self) -> Result<&[usize], SolverError> {
        match &self.verdict {
            Some(Verdict::Unsat { assumptions, .. }) => Ok(assumptions),
            _ => Err(SolverError::NoCore),
        }
    }

    /// After `unsat` from [`Self::check_under`] with the option `interpolation`: a formula over the assumed terms that
    /// the assertions imply and the assumed values make false.
    pub fn model_interpolant(&self, terms: &mut TermStore) -> Result<Term, SolverError> {
        let Some(Verdict::Unsat { interpolant: Some(interpolant), .. }) = &self.verdict else {
            return Err(SolverError::NoInterpolant);
        };
        let mut copies = self.backend.preprocessor.lowering.components(self.terms(), terms);
        Ok(terms.import(self.terms(), *interpolant, &mut copies))
    }

    /// Adds the counters of a solver that worked for this one.
    pub(crate) fn count_as_own(&mut self, other: &Self) {
        self.backend.add_counts(&other.backend);
    }

    /// Named counters, summed over all checks. Which counters there are may change between releases.
    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let mut statistics = self.backend.statistics();
        statistics.extend([("repairs", self.repairs.successes), ("failed-repairs", self.repairs.failures)]);
        statistics
    }
}

/// The clause of the evaluated `literals` and of the negations of the assumptions `excluded`, in the user's language.
pub(super) fn interpolant<'a>(
    terms: &mut TermStore,
    mut literals: Vec<Term>,
    excluded: impl Iterator<Item = &'a (Term, Value)>,
) -> Term {
    let mut plain = FxHashMap::<Term, Term>::default();
    for term in terms.post_order(&literals, |_| Visit::Enter) {
        let args: Vec<Term> = terms.args(term).iter().map(|arg| plain[arg]).collect();
        plain.insert(term, if *terms.op(term) == Op::Purified { args[0] } else { terms.with_args(term, &args) });
    }
    literals.iter_mut().for_each(|literal| *literal = plain[literal]);
    for (term, value) in excluded {
        let assumed = match value {
            Value::Bool(true) => *term,
            Value::Bool(false) => {
                literals.push(*term);
                continue;
            }
            _ => {
                let is_fraction = value.as_number().is_some_and(|number| !number.is_integer());
                let sort = if is_fraction { Sort::Real } else { terms.sort(*term).clone() };
                let constant = terms.constant(value.clone(), sort);
                terms.intern(Op::Eq, &[*term, constant], Sort::Bool)
            }
        };
        literals.push(terms.intern(Op::Not, &[assumed], Sort::Bool));
    }
    terms.formula(Op::Or, &literals)
}
