//! The one store of terms, and the tables that make equal declarations the same.

pub mod datatypes;
mod garbage;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{LazyLock, Mutex, PoisonError};

use mcsat_core::{Datatype, Name, Op, Sort, Symbol, Term, TermStore};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::PyInt;
use rustc_hash::FxHashMap;

use crate::errors::{Error, Result};
use crate::handles::{Handle, Handles, SortId};

pub use garbage::{collect_always, forget_sorts, table_sizes};

/// The tag of a recursive function starts so.
pub const RECURSIVE: &str = "recursive";
/// That of a variable of a binder starts so.
pub const BOUND: &str = "bound";
const POWER: &str = "recursive power";

/// What tells symbols apart.
#[derive(PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: String,
    pub sort: Sort,
    pub is_function: bool,
    /// Empty for a plain symbol. Each fresh one has its own, and a first word marks one that is not uninterpreted.
    pub tag: String,
}

#[derive(Default)]
pub struct Universe {
    pub terms: TermStore,
    handles: Handles,
    sorts: FxHashMap<SortId, Sort>,
    sort_ids: FxHashMap<Sort, (SortId, Handle)>,
    sorts_made: SortId,
    declared_sorts: FxHashMap<String, Sort>,
    /// The first member of each family of datatypes.
    families: FxHashMap<datatypes::Description, Datatype>,
    symbols: FxHashMap<Declaration, Symbol>,
    /// Those that are not empty.
    tags: FxHashMap<Symbol, String>,
    collector: garbage::Collector,
}

/// Only a thread that holds the interpreter locks this, and it runs no Python code meanwhile. So neither a finalizer,
/// nor a signal handler, nor the child of a fork ever finds it locked.
static UNIVERSE: LazyLock<Mutex<Universe>> = LazyLock::new(|| {
    let mut universe = Universe::default();
    Python::attach(|py| [Sort::Bool, Sort::Int, Sort::Real].map(|sort| universe.sort_id(py, sort)));
    Mutex::new(universe)
});

impl Universe {
    /// Runs `job` under the lock. It must take no longer than a walk over its terms: see [`crate::interrupt::compute`].
    /// First it may free any term that has no held handle.
    pub fn with<T>(py: Python, job: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut universe = UNIVERSE.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner);
        let run = || {
            universe.collect_if_due(py);
            job(&mut universe)
        };
        catch_unwind(AssertUnwindSafe(run)).map_err(Error::from_panic)?
    }

    /// Like [`Self::with`], for a job that gives a term.
    pub fn make(py: Python, job: impl FnOnce(&mut Self) -> Result<Term>) -> Result<Handle> {
        Self::with(py, |universe| job(universe).map(|term| universe.handle(py, term)))
    }

    /// Like [`Self::with`], for a job that gives terms.
    pub fn make_all(py: Python, job: impl FnOnce(&mut Self) -> Result<Vec<Term>>) -> Result<Vec<Handle>> {
        Self::with(py, |universe| Ok(job(universe)?.into_iter().map(|term| universe.handle(py, term)).collect()))
    }

    pub fn handle(&mut self, py: Python, term: Term) -> Handle {
        self.handles.get(py, term)
    }

    /// A store with copies of `roots`. Terms keep their order, which decides that of the terms of a polynomial.
    pub fn excerpt(&self, roots: &[Term]) -> Result<(TermStore, Vec<Term>)> {
        let (mut excerpt, mut parts) = (TermStore::new(), self.terms.subterms(roots));
        parts.sort_unstable();
        let copies = excerpt.copy_from(&self.terms, &[&parts, roots].concat(), &[])?.split_off(parts.len());
        Ok((excerpt, copies))
    }

    pub fn sort(&self, id: SortId) -> Sort {
        self.sorts[&id].clone()
    }

    pub fn sort_id(&mut self, py: Python, sort: Sort) -> Handle {
        let (_, handle) = self.sort_ids.entry(sort).or_insert_with_key(|sort| {
            let id = self.sorts_made;
            self.sorts_made += 1;
            self.sorts.insert(id, sort.clone());
            (id, PyInt::new(py, id).unbind())
        });
        handle.clone_ref(py)
    }

    /// The one uninterpreted sort of this name.
    pub fn declared_sort(&mut self, name: &str) -> Sort {
        self.declared_sorts.entry(name.to_owned()).or_insert_with(|| Sort::Declared(Name::new(name))).clone()
    }

    /// The one symbol that is declared so.
    pub fn symbol(&mut self, declaration: Declaration) -> Term {
        let is_bound = declaration.tag.starts_with(BOUND);
        let symbol =
            self.symbols.entry(declaration).or_insert_with_key(|Declaration { name, sort, is_function, tag }| {
                let signature = sort.as_function().filter(|_| *is_function);
                let (domain, range) = signature.map_or((Vec::new(), sort), |sort| (sort.domain.clone(), &sort.range));
                let place = tag.strip_prefix(datatypes::ACCESSOR).and_then(|place| place.parse().ok());
                let accessor = place.and_then(|place| datatypes::unspecified(&domain).nth(place));
                let symbol = accessor.unwrap_or_else(|| match tag.as_str() {
                    POWER => Symbol::power(range).clone(),
                    tag if tag.starts_with(RECURSIVE) => Symbol::recursive(name, domain, range.clone()),
                    _ if domain.is_empty() => Symbol::new(name, sort.clone()),
                    _ => Symbol::function(name, domain, range.clone()),
                });
                self.tags.extend((!tag.is_empty()).then(|| (symbol.clone(), tag.clone())));
                symbol
            });
        let variable = is_bound.then(|| self.terms.apply(Op::Bound(symbol.clone()), &[]).ok());
        variable.flatten().unwrap_or_else(|| self.terms.symbol(symbol))
    }

    /// The tag with which a symbol was declared.
    pub fn tag(&self, symbol: &Symbol) -> &str {
        if is_power(symbol) { POWER } else { self.tags.get(symbol).map_or("", String::as_str) }
    }

    /// Whether it is a `Var` or a `Map`, which has no value.
    pub fn is_placeholder(&self, symbol: &Symbol) -> bool {
        matches!(self.tag(symbol).split(' ').next(), Some("free" | "map"))
    }
}

pub fn is_power(symbol: &Symbol) -> bool {
    symbol.is_recursive() && [Sort::Int, Sort::Real].map(|base| Symbol::power(&base)).contains(&symbol)
}
