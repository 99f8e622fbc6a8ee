//! Models. Values cross as terms.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mcsat_algebra::Budget;
use mcsat_core::model::Evaluator;
use mcsat_core::simplify::{instantiate, is_ground, simplify, value_term};
use mcsat_core::term::Visit;
use mcsat_core::{Generalization, Op, Symbol, Term, TermStore, Value, generalize};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::interrupt::{compute, derive};
use crate::universe::{TermId, Universe};

/// The functions that give a value to what SMT-LIB leaves open.
fn unspecified() -> [&'static Symbol; 4] {
    [Symbol::division_by_zero(), Symbol::quotient_by_zero(), Symbol::remainder_by_zero(), Symbol::root_of_negative()]
}

fn ground_value(terms: &TermStore, term: Term, budget: &Budget) -> Result<Value> {
    if !is_ground(terms, term) {
        return Err(Error::new("InvalidValueError", format_args!("expected a value, not {}", terms.display(term))));
    }
    Ok(Evaluator::default().evaluate(terms, &Default::default(), term, budget)?)
}

/// The values of terms that must have no symbols.
pub fn ground_values(py: Python, roots: &[TermId]) -> PyResult<Vec<Value>> {
    compute(py, roots, |terms, roots, budget| roots.iter().map(|&root| ground_value(terms, root, budget)).collect())
}

/// Values for symbols. A job works on a snapshot of them.
#[pyclass(frozen, module = "mcsat._native")]
#[derive(Default)]
pub struct Model(Mutex<Arc<mcsat_core::Model>>);

impl Model {
    /// The values that `model` has for `symbols`, given or by default.
    pub fn over(model: &mcsat_core::Model, symbols: Vec<Symbol>) -> Self {
        let mut restricted = mcsat_core::Model::default();
        for symbol in symbols.iter().chain(unspecified()) {
            restricted.set(symbol.clone(), model.value(symbol));
        }
        Self(Mutex::new(Arc::new(restricted)))
    }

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
    fn get(&self, py: Python, symbol: TermId) -> PyResult<Option<TermId>> {
        let model = self.values().clone();
        let mut value = derive(py, &[symbol], |terms, roots, _| {
            let Op::Symbol(symbol) = terms.op(roots[0]).clone() else { return Ok(Vec::new()) };
            Ok(Vec::from_iter(model.get(&symbol).map(|value| value_term(terms, value, symbol.sort()))))
        })?;
        Ok(value.pop())
    }

    /// Gives a symbol the value of a term of its sort.
    fn set(&self, py: Python, symbol: TermId, value: TermId) -> PyResult<()> {
        let (symbol, value) = compute(py, &[symbol, value], |terms, roots, budget| match terms.op(roots[0]) {
            Op::Symbol(symbol) => Ok((symbol.clone(), ground_value(terms, roots[1], budget)?)),
            _ => Err(Error::new("SortError", "only a declared symbol can be given a value")),
        })?;
        Arc::make_mut(&mut self.values()).set(symbol, value);
        Ok(())
    }

    /// Literals without `symbols` that hold here, and imply that some values of those satisfy `formula`, which holds.
    fn project(&self, py: Python, symbols: Vec<TermId>, formula: TermId) -> PyResult<Vec<TermId>> {
        let (model, method) = (self.values().clone(), Generalization::Projection { implicants: 1 });
        derive(py, &[&[formula], &symbols[..]].concat(), |terms, roots, _| {
            Ok(generalize(terms, &model, &roots[..1], &roots[1..], method)?)
        })
    }

    /// The value of a term. With `complete`, its symbols that have no value get one; without, they stay in the result.
    fn eval(&self, py: Python, term: TermId, complete: bool) -> PyResult<TermId> {
        let is_partial = Universe::with(py, |universe| {
            let (mut model, parts) =
                (self.values(), universe.terms.post_order(&[Term::from_index(term)], |_| Visit::Enter));
            let symbols = parts.into_iter().filter_map(|part| universe.as_symbol(part));
            let missing: Vec<&Symbol> = symbols.filter(|symbol| model.get(symbol).is_none()).collect();
            for &symbol in missing.iter().filter(|_| complete) {
                Arc::make_mut(&mut model).set(symbol.clone(), Value::default_for(symbol.sort()));
            }
            Ok(!complete && !missing.is_empty())
        })?;
        let model = self.values().clone();
        let value = derive(py, &[term], |terms, roots, budget| {
            if is_partial {
                let instance = instantiate(terms, roots[0], &model);
                return Ok(vec![simplify(terms, instance, budget)?]);
            }
            let value = Evaluator::default().evaluate(terms, &model, roots[0], budget)?;
            Ok(vec![value_term(terms, &value, &terms.sort(roots[0]).clone())])
        })?;
        Ok(value[0])
    }
}
