//! Reading SMT-LIB text.

use mcsat_core::term::Visit;
use mcsat_core::{Op, Sort, Symbol, Term};
use pyo3::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Mutex, PoisonError};

use crate::errors::{Error, Result};
use crate::universe::{Declaration, SortId, TermId, Universe, to_terms};

/// Turns scripts into formulas. What one script declares, the next may use.
#[pyclass(frozen, module = "mcsat._native")]
pub struct Reader {
    reader: Mutex<mcsat_core::Reader>,
    /// The symbols that come from Python. Any other is matched with Python's by its name and sort.
    given: FxHashSet<Symbol>,
}

/// `sort`, with Python's uninterpreted sorts in place of their namesakes. Sorts have a limited depth.
fn adopt_sort(universe: &mut Universe, sort: &Sort) -> Sort {
    match sort {
        Sort::Declared(name) => universe.declared_sort(name.text()),
        Sort::Function(signature) => {
            let domain = signature.domain.iter().map(|part| adopt_sort(universe, part)).collect();
            Sort::function(domain, adopt_sort(universe, &signature.range))
        }
        other => other.clone(),
    }
}

#[pymethods]
impl Reader {
    #[new]
    fn new(py: Python, sorts: Vec<(String, SortId)>, terms: Vec<(String, TermId)>) -> Result<Self> {
        Universe::with(py, |universe| {
            let mut reader = mcsat_core::Reader::default();
            sorts.iter().for_each(|(name, sort)| reader.name_sort(name, universe.sort(*sort)));
            terms.iter().for_each(|(name, term)| reader.name_term(name, &universe.terms, Term::from_index(*term)));
            let roots = to_terms(terms.into_iter().map(|(_, term)| term).collect());
            let parts = universe.terms.post_order(&roots, |_| Visit::Enter);
            let given = parts.into_iter().filter_map(|part| universe.as_symbol(part).cloned()).collect();
            Ok(Self { reader: Mutex::new(reader), given })
        })
    }

    /// The assertions that are in force at the end of `script`.
    fn read(&self, py: Python, script: &str) -> Result<Vec<TermId>> {
        py.detach(|| {
            let mut reader = self.reader.lock().unwrap_or_else(PoisonError::into_inner);
            let formulas = reader.read(script).map_err(Error::from)?;
            Universe::with_detached(|universe| Ok(self.adopt(universe, reader.terms(), &formulas)))
        })
    }
}

impl Reader {
    fn adopt(&self, universe: &mut Universe, source: &mcsat_core::TermStore, roots: &[Term]) -> Vec<TermId> {
        let mut copies = FxHashMap::default();
        for term in source.post_order(roots, |_| Visit::Enter) {
            let sort = adopt_sort(universe, source.sort(term));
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
