//! Model interpolants, and Craig interpolants made of them.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{Answer, Solver, SolverError, UnknownReason, Verdict};
use crate::model::Model;
use crate::term::{Op, Sort, Symbol, Term, TermStore, Value, Visit};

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
                Ok(terms.import(self.backend.engine.terms(), *interpolant, &mut FxHashMap::default()))
            }
            _ => Err(SolverError::NoInterpolant),
        }
    }

    /// The symbols of the assertions, in the order in which they occur.
    fn symbols(&self) -> IndexSet<Symbol> {
        let terms = self.backend.engine.terms();
        let formulas: Vec<Term> = self.commands.iter().filter_map(|command| command.formula()).collect();
        let symbol = |term: Term| if let Op::Symbol(symbol) = terms.op(term) { Some(symbol.clone()) } else { None };
        terms.post_order(&formulas, |_| Visit::Enter).into_iter().filter_map(symbol).collect()
    }
}

/// A Craig interpolant of the assertions of two solvers, which are left as they were. They may share no function or array.
///
/// Each model of `second` is refuted by a model interpolant of `first`, until `second` has no model left.
pub fn interpolate(
    first: &mut Solver,
    second: &mut Solver,
    terms: &mut TermStore,
) -> Result<Interpolation, SolverError> {
    let shared: Vec<Symbol> = first.symbols().intersection(&second.symbols()).cloned().collect();
    if shared.iter().any(|symbol| symbol.sort().as_function().is_some()) {
        return Err(SolverError::Unsupported("interpolants over shared functions or arrays".to_owned()));
    }
    let was_on = std::mem::replace(&mut first.options.interpolation, true);
    second.push();
    let result = refute_models(first, second, &shared, terms);
    first.options.interpolation = was_on;
    second.pop(1)?;
    result
}

fn refute_models(
    first: &mut Solver,
    second: &mut Solver,
    shared: &[Symbol],
    terms: &mut TermStore,
) -> Result<Interpolation, SolverError> {
    let (mut clauses, start) = (Vec::new(), std::time::Instant::now());
    let limit = [first.options.timeout, second.options.timeout].into_iter().filter(|limit| !limit.is_zero()).min();
    while limit.is_none_or(|limit| start.elapsed() < limit) {
        let mut model = match second.check()? {
            Answer::Sat => second.model()?.clone(),
            Answer::Unsat => return Ok(Interpolation::Interpolant(join(terms, Op::And, &clauses))),
            Answer::Unknown(reason) => return Ok(Interpolation::Unknown(reason)),
        };
        let values: Vec<_> = shared.iter().map(|symbol| (terms.symbol(symbol), model.value(symbol))).collect();
        match first.check_under(terms, &values)? {
            Answer::Sat => {
                first.model()?.iter().for_each(|(symbol, value)| model.set(symbol.clone(), value.clone()));
                return second.accept(model).map(Interpolation::Sat);
            }
            Answer::Unsat => clauses.push(first.model_interpolant(terms)?),
            Answer::Unknown(reason) => return Ok(Interpolation::Unknown(reason)),
        }
        second.assert(terms, clauses[clauses.len() - 1])?;
    }
    Ok(Interpolation::Unknown(UnknownReason::Timeout))
}

impl Solver {
    /// `model`, if it still satisfies the assertions. The results of division by zero are shared without being named.
    fn accept(&self, model: Model) -> Result<Model, SolverError> {
        let holds = |formula: Term| model.eval(self.backend.engine.terms(), formula) == Ok(Value::Bool(true));
        if self.commands.iter().filter_map(|command| command.formula()).all(holds) {
            Ok(model)
        } else {
            Err(SolverError::Unsupported("interpolants over the results of division by zero".to_owned()))
        }
    }
}
