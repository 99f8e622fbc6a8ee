//! Reading SMT-LIB text.

use mcsat_algebra::Budget;
use mcsat_core::term::Visit;
use mcsat_core::{Op, Sort, Symbol, Term};
use pyo3::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::errors::{Error, Result};
use crate::interrupt::watch;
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
    /// Runs `job` without the interpreter, since another thread may be reading a long script.
    fn with<T: Send>(&self, py: Python, job: impl FnOnce(&mut State) -> Result<T> + Send) -> Result<T> {
        py.detach(|| job(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner)))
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
        self.with(py, |state| {
            state.reader.name_sort(name, sort);
            Ok(())
        })
    }

    /// Lets scripts write `name` for a term or a function.
    fn name_term(&self, py: Python, name: &str, term: TermId) -> Result<()> {
        let term = Term::from_index(term);
        self.with(py, |State { reader, given }| {
            Universe::with_detached(|universe| {
                reader.name_term(name, &universe.terms, term);
                let parts = universe.terms.post_order(&[term], |_| Visit::Enter);
                given.extend(parts.into_iter().filter_map(|part| universe.as_symbol(part).cloned()));
                Ok(())
            })
        })
    }

    /// The assertions that are in force at the end of `script`.
    fn read(&self, py: Python, script: &str) -> PyResult<Vec<TermId>> {
        let flag = Arc::new(AtomicBool::new(false));
        let read = || {
            let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let budget = Budget::new(None, Some(flag.clone()));
            let formulas = state.reader.read_within(script, &budget).map_err(Error::from)?;
            Universe::with_detached(|universe| Ok(state.adopt(universe, &formulas)))
        };
        watch(py, |is_signalled| flag.store(is_signalled, Ordering::Relaxed), read)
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
