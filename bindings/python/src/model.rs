//! Models. Values cross as terms.

use std::sync::{Mutex, MutexGuard, PoisonError};

use mcsat_algebra::Budget;
use mcsat_core::model::Evaluator;
use mcsat_core::simplify::{instantiate, is_ground, simplify, value_term};
use mcsat_core::term::Visit;
use mcsat_core::{Generalization, Symbol, Term, TermStore, Value, generalize};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::interrupt::compute;
use crate::universe::{TermId, Universe, to_ids, to_terms};

/// The functions that give a value to what SMT-LIB leaves open.
fn unspecified() -> [&'static Symbol; 4] {
    [Symbol::division_by_zero(), Symbol::quotient_by_zero(), Symbol::remainder_by_zero(), Symbol::root_of_negative()]
}

/// The value of a term that must have no symbols.
pub fn ground_value(terms: &TermStore, term: TermId, budget: &Budget) -> Result<Value> {
    let term = Term::from_index(term);
    if !is_ground(terms, term) {
        return Err(Error::new("InvalidValueError", format_args!("expected a value, not {}", terms.display(term))));
    }
    Ok(Evaluator::default().evaluate(terms, &Default::default(), term, budget)?)
}

/// Values for symbols.
#[pyclass(frozen, module = "mcsat._native")]
#[derive(Default)]
pub struct Model(Mutex<mcsat_core::Model>);

impl Model {
    /// The values that `model` has for `symbols`, given or by default.
    pub fn over(model: &mcsat_core::Model, symbols: Vec<Symbol>) -> Self {
        let mut restricted = mcsat_core::Model::default();
        for symbol in symbols.iter().chain(unspecified()) {
            restricted.set(symbol.clone(), model.value(symbol));
        }
        Self(Mutex::new(restricted))
    }

    /// Only called under the lock of the universe, so it never waits.
    fn values(&self) -> MutexGuard<'_, mcsat_core::Model> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// The symbols of unspecified results, such as that of a division by zero.
    #[staticmethod]
    fn unspecified(py: Python) -> Result<[TermId; 4]> {
        Universe::with(py, |universe| Ok(unspecified().map(|symbol| universe.terms.symbol(symbol).index())))
    }

    /// The user's symbols that have a value.
    fn symbols(&self, py: Python) -> Result<Vec<TermId>> {
        Universe::with(py, |universe| {
            let (model, hidden) = (self.values(), unspecified());
            let symbols = model.iter().map(|(symbol, _)| symbol).filter(|symbol| !hidden.contains(symbol));
            Ok(symbols.map(|symbol| universe.terms.symbol(symbol).index()).collect())
        })
    }

    /// The value of a symbol, if it has one.
    fn get(&self, py: Python, symbol: TermId) -> Result<Option<TermId>> {
        Universe::with(py, |universe| {
            let Some(symbol) = universe.as_symbol(Term::from_index(symbol)).cloned() else { return Ok(None) };
            Ok(self.values().get(&symbol).map(|value| value_term(&mut universe.terms, value, symbol.sort()).index()))
        })
    }

    /// Gives a symbol the value of a term of its sort.
    fn set(&self, py: Python, symbol: TermId, value: TermId) -> PyResult<()> {
        compute(py, |universe, budget| {
            let symbol = universe.as_symbol(Term::from_index(symbol)).cloned();
            let symbol =
                symbol.ok_or_else(|| Error::new("SortError", "only a declared symbol can be given a value"))?;
            self.values().set(symbol, ground_value(&universe.terms, value, budget)?);
            Ok(())
        })
    }

    /// Literals without `symbols` that hold here, and imply that some values of those satisfy `formula`, which holds.
    fn project(&self, py: Python, symbols: Vec<TermId>, formula: TermId) -> Result<Vec<TermId>> {
        let (formulas, method) = ([Term::from_index(formula)], Generalization::Projection { implicants: 1 });
        Universe::with(py, |Universe { terms, .. }| {
            Ok(to_ids(&generalize(terms, &self.values(), &formulas, &to_terms(symbols), method)?))
        })
    }

    /// The value of a term. With `complete`, its symbols that have no value get one; without, they stay in the result.
    fn eval(&self, py: Python, term: TermId, complete: bool) -> PyResult<TermId> {
        let term = Term::from_index(term);
        compute(py, |universe, budget| {
            let mut model = self.values();
            let parts = universe.terms.post_order(&[term], |_| Visit::Enter);
            let symbols = parts.into_iter().filter_map(|part| universe.as_symbol(part));
            let missing: Vec<Symbol> = symbols.filter(|symbol| model.get(symbol).is_none()).cloned().collect();
            let terms = &mut universe.terms;
            if !complete && !missing.is_empty() {
                let instance = instantiate(terms, term, &model);
                return Ok(simplify(terms, instance, budget)?.index());
            }
            missing.into_iter().for_each(|symbol| model.set(symbol.clone(), Value::default_for(symbol.sort())));
            let (value, sort) = (Evaluator::default().evaluate(terms, &model, term, budget)?, terms.sort(term).clone());
            Ok(value_term(terms, &value, &sort).index())
        })
    }
}
