//! Reading SMT-LIB text.

use mcsat_core::term::Visit;
use mcsat_core::{Op, Sort, Symbol, Term};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::errors::Result;
use crate::interrupt::interruptibly;
use crate::universe::{Declaration, SortId, TermId, Universe};

/// Turns scripts into formulas. What one script declares, the next may use.
#[pyclass(frozen, module = "mcsat._native")]
#[derive(Default)]
pub struct Reader(Mutex<State>);

#[derive(Default)]
struct State {
    reader: mcsat_core::Reader,
    /// The symbols that come from Python. Any other is matched with Python's by its name and sort.
    given: FxHashSet<Symbol>,
}

impl Reader {
    /// Other threads run while this waits, since one of them may be reading a long script.
    fn state(&self, py: Python) -> MutexGuard<'_, State> {
        self.0.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Reader {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Lets scripts write `name` for a sort.
    fn name_sort(&self, py: Python, name: &str, sort: SortId) -> Result<()> {
        let sort = Universe::with(py, |universe| Ok(universe.sort(sort)))?;
        self.state(py).reader.name_sort(name, sort);
        Ok(())
    }

    /// Lets scripts write `name` for a term or a function.
    fn name_term(&self, py: Python, name: &str, term: TermId) -> Result<()> {
        let (State { reader, given }, term) = (&mut *self.state(py), Term::from_index(term));
        Universe::with(py, |universe| {
            reader.name_term(name, &universe.terms, term);
            let parts = universe.terms.post_order(&[term], |_| Visit::Enter);
            given.extend(parts.into_iter().filter_map(|part| universe.as_symbol(part).cloned()));
            Ok(())
        })
    }

    /// The assertions that are in force at the end of `script`.
    fn read(&self, py: Python, script: &str) -> PyResult<Vec<TermId>> {
        let formulas =
            interruptibly(py, |_| Ok(self.0.lock().unwrap_or_else(PoisonError::into_inner).reader.read(script)?))?;
        let state = self.state(py);
        Ok(Universe::with(py, |universe| Ok(state.adopt(universe, &formulas)))?)
    }
}

impl State {
    /// `sort`, with Python's sorts in place of their namesakes. Sorts have a limited depth.
    fn adopt_sort(&self, universe: &mut Universe, sort: &Sort) -> Sort {
        match sort {
            Sort::Declared(name) => universe.declared_sort(name.text()),
            Sort::Scalar(name, _) => match self.reader.members(sort) {
                Some(members) => universe.enumeration(name.text(), members),
                None => sort.clone(),
            },
            Sort::Function(signature) => {
                let domain = signature.domain.iter().map(|part| self.adopt_sort(universe, part)).collect();
                Sort::function(domain, self.adopt_sort(universe, &signature.range))
            }
            other => other.clone(),
        }
    }

    fn adopt(&self, universe: &mut Universe, roots: &[Term]) -> Vec<TermId> {
        let (source, mut copies, mut sorts) = (self.reader.terms(), FxHashMap::default(), FxHashMap::default());
        for term in source.post_order(roots, |_| Visit::Enter) {
            let sort =
                sorts.entry(source.sort(term)).or_insert_with_key(|sort| self.adopt_sort(universe, sort)).clone();
            let copy = match source.op(term) {
                Op::Symbol(symbol) if !self.given.contains(symbol) => {
                    let (name, is_function) = (symbol.name().to_owned(), symbol.is_function());
                    universe.symbol(Declaration { name, sort, is_function, tag: String::new() })
                }
                op => {
                    let args: Vec<Term> = source.args(term).iter().map(|arg| copies[arg]).collect();
                    universe.terms.intern(op.clone(), &args, sort)
                }
            };
            copies.insert(term, copy);
        }
        roots.iter().map(|root| copies[root].index()).collect()
    }
}
