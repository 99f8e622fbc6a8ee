//! Models. Values cross as terms.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mcsat_core::{EvalError, Generalization, Limits, Symbol, Term, TermStore, Value, generalize};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::handles::{Handle, TermId, to_term, to_terms};
use crate::interrupt::{compute, derive};
use crate::universe::Universe;

fn ground_value(terms: &TermStore, term: Term, limits: &Limits) -> Result<Value> {
    if !terms.is_ground(term) {
        return Err(Error::new("InvalidValueError", format_args!("expected a value, not {}", terms.display(term))));
    }
    Ok(mcsat_core::Model::default().eval_within(terms, term, limits)?)
}

/// The values of terms that must have no symbols.
pub fn ground_values(py: Python, roots: &[TermId]) -> PyResult<Vec<Value>> {
    compute(py, roots, |terms, roots, limits| roots.iter().map(|&root| ground_value(terms, root, limits)).collect())
}

/// Values for symbols. A job works on a snapshot of them.
#[pyclass(frozen, module = "mcsat._native")]
#[derive(Default)]
pub struct Model(Mutex<Arc<mcsat_core::Model>>);

impl From<mcsat_core::Model> for Model {
    fn from(model: mcsat_core::Model) -> Self {
        Self(Mutex::new(Arc::new(model)))
    }
}

impl Model {
    /// Only called with the interpreter held, and only for a moment, so it never waits.
    fn values(&self) -> MutexGuard<'_, Arc<mcsat_core::Model>> {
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
    fn unspecified(py: Python) -> Result<Vec<Handle>> {
        Universe::make_all(py, |universe| Ok(Symbol::unspecified().map(|symbol| universe.terms.symbol(symbol)).into()))
    }

    /// The user's symbols that have a value.
    fn symbols(&self, py: Python) -> Result<Vec<Handle>> {
        Universe::make_all(py, |universe| {
            let model = self.values();
            let symbols = model.iter().map(|(symbol, _)| symbol).filter(|symbol| !symbol.is_unspecified());
            Ok(symbols.map(|symbol| universe.terms.symbol(symbol)).collect())
        })
    }

    /// The functions by which it gives the results of accessors on the values of other constructors.
    fn accessors(&self, py: Python) -> Result<Vec<Handle>> {
        Universe::make_all(py, |universe| {
            Ok(self.values().iter().filter_map(|(symbol, _)| universe.accessor_symbol(symbol)).collect())
        })
    }

    /// The value of a symbol, if it has one.
    fn get(&self, py: Python, symbol: TermId) -> PyResult<Option<Handle>> {
        let model = self.values().clone();
        let mut value = derive(py, &[symbol], |terms, roots, _| {
            let Some(symbol) = terms.as_symbol(roots[0]).cloned() else { return Ok(Vec::new()) };
            Ok(Vec::from_iter(model.get(&symbol).map(|value| terms.literal(value, symbol.sort())).transpose()?))
        })?;
        Ok(value.pop())
    }

    /// Gives a symbol the value of a term of its sort.
    fn set(&self, py: Python, symbol: TermId, value: TermId) -> PyResult<()> {
        let (symbol, value) = compute(py, &[symbol, value], |terms, roots, limits| match terms.as_symbol(roots[0]) {
            Some(symbol) => Ok((symbol.clone(), ground_value(terms, roots[1], limits)?)),
            None => Err(Error::new("SortError", "only a declared symbol can be given a value")),
        })?;
        Arc::make_mut(&mut self.values()).set(symbol, value);
        Ok(())
    }

    /// A copy in which `symbols` have no value.
    fn without(&self, py: Python, symbols: Vec<TermId>) -> Result<Self> {
        let hidden = Universe::with(py, |universe| Ok(universe.terms.symbols(&to_terms(&symbols))))?;
        let (hidden, mut copy) = (rustc_hash::FxHashSet::from_iter(hidden), mcsat_core::Model::default());
        for (symbol, value) in self.values().iter().filter(|pair| !hidden.contains(pair.0)) {
            copy.set(symbol.clone(), value.clone());
        }
        Ok(copy.into())
    }

    /// Literals without `symbols` that hold here, and imply that some values of those satisfy `formula`, which holds.
    fn project(&self, py: Python, symbols: Vec<TermId>, formula: TermId) -> PyResult<Vec<Handle>> {
        let (model, method) = (self.values().clone(), Generalization::Projection { implicants: 1 });
        derive(py, &[&[formula], &symbols[..]].concat(), |terms, roots, _| {
            Ok(generalize(terms, &model, &roots[..1], &roots[1..], method)?)
        })
    }

    /// The value of a term. With `complete`, its symbols that have no value get one; without, they stay in the result.
    fn eval(&self, py: Python, term: TermId, complete: bool) -> PyResult<Handle> {
        let is_partial = Universe::with(py, |universe| {
            let (mut model, mut is_partial) = (self.values(), false);
            for symbol in universe.terms.symbols(&[to_term(term)]) {
                if symbol.is_recursive() || model.get(&symbol).is_some() {
                    is_partial |= symbol.is_recursive() && symbol.definition().is_none();
                } else if complete && !universe.is_placeholder(&symbol) {
                    let value = Value::default_for(symbol.sort());
                    Arc::make_mut(&mut model).set(symbol, value);
                } else {
                    is_partial = true;
                }
            }
            Ok(is_partial)
        })?;
        let model = self.values().clone();
        let mut value = derive(py, &[term], |terms, roots, limits| {
            let value = match (!is_partial).then(|| model.eval_within(terms, roots[0], limits)) {
                None | Some(Err(EvalError::Binder)) => return Ok(vec![model.simplify(terms, roots[0], limits)?]),
                Some(value) => value?,
            };
            Ok(vec![terms.literal(&value, &terms.sort(roots[0]).clone())?])
        })?;
        Ok(value.remove(0))
    }
}
