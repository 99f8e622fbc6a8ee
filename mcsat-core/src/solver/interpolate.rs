//! Model interpolants, and Craig interpolants made of them.

use std::sync::atomic::Ordering;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::shared::{Shared, up_to_renaming};
use super::{Answer, Solver, SolverError, UnknownReason, Verdict};
use crate::model::Model;
use crate::term::{Op, Sort, Term, TermStore, Value, Visit};

/// The result of [`interpolate`].
#[derive(Clone, Debug)]
pub enum Interpolation {
    /// A formula over the shared symbols that the first solver's assertions imply and the second's contradict.
    Interpolant(Term),
    /// A model of both solvers' assertions.
    Sat(Model),
    /// A check gave up.
    Unknown(UnknownReason),
}

/// The clause of the evaluated `literals` and of the negations of the assumptions `excluded`, in the user's language.
pub(super) fn clause<'a>(
    terms: &mut TermStore,
    mut literals: Vec<Term>,
    excluded: impl Iterator<Item = &'a (Term, Value)>,
) -> Term {
    let mut plain: FxHashMap<Term, Term> = FxHashMap::default();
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
    join(terms, Op::Or, &literals)
}

fn join(terms: &mut TermStore, op: Op, formulas: &[Term]) -> Term {
    match formulas {
        [] => Term::from_bool(op == Op::And),
        [only] => *only,
        _ => terms.intern(op, formulas, Sort::Bool),
    }
}

impl Solver {
    /// After `unsat` from [`Self::check_under`] with the option `interpolation`: a formula over the assumed terms that
    /// the assertions imply and the assumed values make false.
    #[doc(hidden)]
    pub fn model_interpolant(&self, terms: &mut TermStore) -> Result<Term, SolverError> {
        match &self.verdict {
            Some(Verdict::Unsat { interpolant: Some(interpolant), .. }) => {
                let own = self.backend.engine.terms();
                let mut copies = self.backend.preprocessor.lowering.components(own, terms);
                Ok(terms.import(own, *interpolant, &mut copies))
            }
            _ => Err(SolverError::NoInterpolant),
        }
    }

    /// Copies of the assertions.
    fn assertions_in(&self, terms: &mut TermStore) -> Vec<Term> {
        let (own, mut copies) = (self.backend.engine.terms(), FxHashMap::default());
        let formulas = self.commands.iter().filter_map(|command| command.formula());
        formulas.map(|formula| terms.import(own, formula, &mut copies)).collect()
    }

    /// Like [`Self::check_under`], but refutes all renamings of the elements among `values` at once, if it can.
    fn check_under_renamings(
        &mut self,
        terms: &mut TermStore,
        values: &[(Term, Value)],
    ) -> Result<Answer, SolverError> {
        let facts = up_to_renaming(terms, values);
        match self.check_under(terms, &facts)? {
            Answer::Sat if facts != values => self.check_under(terms, values),
            answer => Ok(answer),
        }
    }
}

/// A Craig interpolant of the assertions of two solvers, which are left as they were.
///
/// Each model of `second` is refuted by a model interpolant of `first`, until `second` has no model left. Over the
/// integers that may not end. Over shared functions it fails if the interpolant needs terms that neither side has.
pub fn interpolate(
    first: &mut Solver,
    second: &mut Solver,
    terms: &mut TermStore,
) -> Result<Interpolation, SolverError> {
    let flags = [&first, &second].map(|solver| solver.interrupter.0.clone());
    flags.iter().for_each(|flag| flag.store(false, Ordering::Relaxed));
    interpolate_unless(first, second, terms, &|| flags.iter().any(|flag| flag.load(Ordering::Relaxed)))
}

/// Like [`interpolate`]. It asks `must_stop` between checks, since one may end before it notices an interruption.
#[doc(hidden)]
pub fn interpolate_unless(
    first: &mut Solver,
    second: &mut Solver,
    terms: &mut TermStore,
    must_stop: &dyn Fn() -> bool,
) -> Result<Interpolation, SolverError> {
    let was_on = std::mem::replace(&mut first.options.interpolation, true);
    second.push();
    let result = refute_models(first, second, terms, must_stop);
    first.options.interpolation = was_on;
    second.pop(1)?;
    result
}

fn refute_models(
    first: &mut Solver,
    second: &mut Solver,
    terms: &mut TermStore,
    must_stop: &dyn Fn() -> bool,
) -> Result<Interpolation, SolverError> {
    let formulas = [first.assertions_in(terms), second.assertions_in(terms)];
    let (mut shared, mut clauses, start) = (Shared::new(terms, formulas), Vec::new(), Instant::now());
    let limit = [first.options.timeout, second.options.timeout].into_iter().filter(|limit| !limit.is_zero()).min();
    while limit.is_none_or(|limit| start.elapsed() < limit) {
        if must_stop() {
            return Ok(Interpolation::Unknown(UnknownReason::Interrupted));
        }
        let values = match second.check()? {
            Answer::Sat => shared.values(terms, second.model()?)?,
            Answer::Unsat => return Ok(Interpolation::Interpolant(join(terms, Op::And, &clauses))),
            Answer::Unknown(reason) => return Ok(Interpolation::Unknown(reason)),
        };
        let has_advanced = match first.check_under_renamings(terms, &values)? {
            Answer::Sat => {
                let models = [first.model()?, second.model()?];
                if let Some(model) = shared.merge(terms, models)? {
                    return Ok(Interpolation::Sat(model));
                }
                shared.observe_more(terms, models)?
            }
            Answer::Unsat => {
                let clause = first.model_interpolant(terms)?;
                second.assert(terms, clause)?;
                clauses.push(clause);
                shared.covers(terms, clause)
            }
            Answer::Unknown(reason) => return Ok(Interpolation::Unknown(reason)),
        };
        if !has_advanced {
            return Err(SolverError::Unsupported("interpolants that need new terms over shared functions".to_owned()));
        }
    }
    Ok(Interpolation::Unknown(UnknownReason::Timeout))
}
