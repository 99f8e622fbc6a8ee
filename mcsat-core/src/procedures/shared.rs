//! What two sets of formulas have in common. A Craig interpolant speaks of nothing else.

use indexmap::{IndexMap, IndexSet};
use mcsat_algebra::{Budget, Real};
use rustc_hash::FxHashMap;

use crate::model::{Evaluator, Model};
use crate::solver::SolverError;
use crate::term::{FunctionValue, Op, Sort, Symbol, Term, TermStore, Value};

/// How often a function may be observed at a point that no shared term names. There may be no end to such points.
const MAX_UNNAMED_POINTS: usize = 64;

/// A function and the values of its arguments; then one application there, and its value.
type Reads = IndexMap<(Term, Vec<Value>), (Term, Value)>;

pub(super) struct Shared {
    formulas: [Vec<Term>; 2],
    symbols: IndexSet<Symbol>,
    /// The subterms of the formulas that have no other symbols.
    subterms: IndexSet<Term>,
    /// Terms over those symbols, on whose values the two sides must agree. None is a tuple or a function.
    observed: IndexSet<Term>,
    unnamed_points: usize,
}

fn symbols_of(terms: &TermStore, roots: &[Term]) -> IndexSet<Symbol> {
    terms.symbols(roots).into_iter().collect()
}

fn values_of(terms: &TermStore, model: &Model, roots: &[Term]) -> Result<Vec<Value>, SolverError> {
    let (mut evaluator, budget) = (Evaluator::default(), Budget::unlimited());
    let values = roots.iter().map(|&root| evaluator.evaluate(terms, model, root, &budget));
    values.collect::<Result<_, _>>().map_err(|error| SolverError::Internal(error.to_string()))
}

impl Shared {
    pub fn new(terms: &mut TermStore, formulas: [Vec<Term>; 2]) -> Self {
        let symbols = &symbols_of(terms, &formulas[0]) & &symbols_of(terms, &formulas[1]);
        let mut subterms = IndexSet::new();
        for term in terms.subterms(&formulas.concat()) {
            let is_shared = match terms.op(term) {
                Op::Symbol(symbol) => symbols.contains(symbol),
                _ => terms.args(term).iter().all(|arg| subterms.contains(arg)),
            };
            subterms.extend(is_shared.then_some(term));
        }
        let mut shared = Self { formulas, symbols, subterms, observed: IndexSet::new(), unnamed_points: 0 };
        shared.observe_where(terms, |terms, term| match terms.op(term) {
            Op::Constant(value) => matches!(**value, Value::Element(_)),
            op => matches!(op, Op::Symbol(_) | Op::Apply | Op::Select(_)),
        });
        shared
    }

    fn observe_where(&mut self, terms: &mut TermStore, test: impl Fn(&TermStore, Term) -> bool) {
        let chosen: Vec<Term> = self.subterms.iter().copied().filter(|&term| test(terms, term)).collect();
        chosen.into_iter().for_each(|term| self.observe(terms, term));
    }

    fn observe(&mut self, terms: &mut TermStore, term: Term) {
        let parts = terms.components(term);
        self.observed.extend(parts.into_iter().filter(|&part| terms.sort(part).as_function().is_none()));
    }

    /// Whether `formula` has only shared symbols.
    pub fn covers(&self, terms: &TermStore, formula: Term) -> bool {
        symbols_of(terms, &[formula]).is_subset(&self.symbols)
    }

    /// The observed terms, with their values in `model`.
    pub fn values(&self, terms: &TermStore, model: &Model) -> Result<Vec<(Term, Value)>, SolverError> {
        let observed: Vec<Term> = self.observed.iter().copied().collect();
        Ok(observed.iter().copied().zip(values_of(terms, model, &observed)?).collect())
    }

    /// Where the formulas of one side read a shared function.
    fn reads(&self, terms: &TermStore, side: usize, model: &Model) -> Result<Reads, SolverError> {
        let mut reads = terms.subterms(&self.formulas[side]);
        reads.retain(|&term| *terms.op(term) == Op::Apply && self.subterms.contains(&terms.args(term)[0]));
        let parts: Vec<Term> =
            reads.iter().flat_map(|read| terms.args(*read)[1..].iter().chain([read])).copied().collect();
        let values: FxHashMap<Term, Value> = parts.iter().copied().zip(values_of(terms, model, &parts)?).collect();
        let entry = |read: Term| {
            let point = terms.args(read)[1..].iter().map(|arg| values[arg].clone()).collect();
            ((terms.args(read)[0], point), (read, values[&read].clone()))
        };
        Ok(reads.into_iter().map(entry).collect())
    }

    /// One model of both sides, if it can be pieced together from one of each that agree on the observed terms.
    pub fn merge(&self, terms: &TermStore, models: [&Model; 2]) -> Result<Option<Model>, SolverError> {
        for (main, other) in [(0, 1), (1, 0)] {
            let mut model = models[other].clone();
            models[main].iter().for_each(|(symbol, value)| model.set(symbol.clone(), value.clone()));
            self.symbols.iter().for_each(|symbol| model.set(symbol.clone(), models[main].value(symbol)));
            let mut entries = IndexMap::<Term, Vec<_>>::new();
            for ((function, point), (_, result)) in self.reads(terms, other, models[other])? {
                entries.entry(function).or_default().push((point, result));
            }
            for (function, entries) in entries {
                if let (Op::Symbol(symbol), Sort::Function(signature)) = (terms.op(function), terms.sort(function))
                    && let Value::Function(table) = model.value(symbol)
                {
                    let entries = table.entries().iter().cloned().chain(entries);
                    model.set(symbol.clone(), FunctionValue::new(signature, table.default().clone(), entries).into());
                }
            }
            if values_of(terms, &model, &self.formulas.concat())?.iter().all(|value| *value == Value::Bool(true)) {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }

    /// Observes terms that may tell why two models cannot be merged. Says whether it found any.
    pub fn observe_more(&mut self, terms: &mut TermStore, models: [&Model; 2]) -> Result<bool, SolverError> {
        let count = self.observed.len();
        // The results of division by zero are shared without being named.
        self.observe_where(terms, |terms, term| match terms.op(term) {
            Op::Eq | Op::Distinct => terms.sort(terms.args(term)[0]).as_function().is_some(),
            op => matches!(op, Op::Div | Op::IntDiv | Op::Mod | Op::Root(_)),
        });
        let known: Vec<Term> = self.observed.union(&self.subterms).copied().collect();
        let names: Vec<(Term, Value)> = known.iter().copied().zip(values_of(terms, models[1], &known)?).collect();
        let theirs = self.reads(terms, 1, models[1])?;
        for (place, (read, result)) in self.reads(terms, 0, models[0])? {
            if theirs.get(&place).is_some_and(|(_, other)| *other != result)
                && let Some(shared_read) = self.restated(terms, read, &place.1, &names)
            {
                self.observe(terms, shared_read);
            }
        }
        Ok(self.observed.len() > count)
    }

    /// The function of `read` at shared terms with the values `point`: the first of `names` that have them,
    /// or else constants.
    fn restated(
        &mut self,
        terms: &mut TermStore,
        read: Term,
        point: &[Value],
        names: &[(Term, Value)],
    ) -> Option<Term> {
        let mut args = terms.args(read).to_vec();
        let domain = terms.sort(args[0]).as_function()?.domain.clone();
        for ((arg, value), sort) in args[1..].iter_mut().zip(point).zip(domain) {
            if self.subterms.contains(arg) {
                continue;
            }
            let name = names.iter().find(|(name, own)| own == value && terms.sort(*name).is_subsort_of(&sort));
            *arg = match (name, value) {
                (Some(name), _) => name.0,
                (None, Value::Number(Real::Algebraic(_)) | Value::Tuple(_) | Value::Function(_)) => return None,
                (None, _) => {
                    self.unnamed_points += 1;
                    (self.unnamed_points <= MAX_UNNAMED_POINTS).then(|| terms.constant(value.clone(), sort))?
                }
            };
            if let Value::Element(_) = value {
                self.observe(terms, *arg);
            }
        }
        Some(terms.with_args(read, &args))
    }
}

/// `values`, but of the elements of declared and scalar sorts only which are equal. A refutation of that holds for
/// every renaming of the elements.
pub(super) fn up_to_renaming(terms: &mut TermStore, values: &[(Term, Value)]) -> Vec<(Term, Value)> {
    let (mut facts, mut classes) = (Vec::new(), FxHashMap::<Sort, IndexMap<u32, Term>>::default());
    for (term, value) in values {
        let (Value::Element(element), Sort::Declared(_) | Sort::Scalar(..)) = (value, terms.sort(*term)) else {
            facts.push((*term, value.clone()));
            continue;
        };
        let classes = classes.entry(terms.sort(*term).clone()).or_default();
        let mut equal = |other: &Term, truth| (terms.intern(Op::Eq, &[*other, *term], Sort::Bool), Value::Bool(truth));
        match classes.get(element) {
            Some(first) => facts.push(equal(first, true)),
            None => facts.extend(classes.values().map(|first| equal(first, false))),
        }
        classes.entry(*element).or_insert(*term);
    }
    facts
}
