//! The one store of terms, and the tables that make equal declarations the same.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{LazyLock, Mutex, PoisonError};

use indexmap::{IndexMap, IndexSet};
use mcsat_core::term::Visit;
use mcsat_core::{Name, Op, Sort, Symbol, Term, TermStore};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::errors::{Error, Result};

/// A term, by its index in the store.
pub type TermId = usize;
/// A sort, by its index in the table of sorts. `Bool`, `Int` and `Real` are 0, 1 and 2.
pub type SortId = usize;

/// What tells symbols apart.
#[derive(PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: String,
    pub sort: Sort,
    pub is_function: bool,
    /// Empty, except that each fresh symbol has its own.
    pub tag: String,
}

pub struct Universe {
    pub terms: TermStore,
    sorts: IndexSet<Sort, FxBuildHasher>,
    declared_sorts: FxHashMap<String, Sort>,
    /// By their names and those of their members.
    enumerations: IndexMap<(String, Vec<String>), Sort, FxBuildHasher>,
    symbols: FxHashMap<Declaration, Term>,
}

/// Only a thread that holds the interpreter locks this, and it runs no Python code meanwhile. So neither a finalizer,
/// nor a signal handler, nor the child of a fork ever finds it locked.
static UNIVERSE: LazyLock<Mutex<Universe>> = LazyLock::new(|| {
    let (terms, declared_sorts, enumerations, symbols) = Default::default();
    let sorts = [Sort::Bool, Sort::Int, Sort::Real].into_iter().collect();
    Mutex::new(Universe { terms, sorts, declared_sorts, enumerations, symbols })
});

impl Universe {
    /// Runs `job` under the lock. It must take no longer than a walk over its terms: see [`crate::interrupt::compute`].
    pub fn with<T>(py: Python, job: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut universe = UNIVERSE.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner);
        catch_unwind(AssertUnwindSafe(|| job(&mut universe))).map_err(Error::from_panic)?
    }

    /// A store with copies of `roots`. Terms keep their order, which decides that of the terms of a polynomial.
    pub fn excerpt(&self, roots: &[Term]) -> (TermStore, Vec<Term>) {
        let (mut excerpt, mut copies) = (TermStore::new(), FxHashMap::default());
        let mut parts = self.terms.post_order(roots, |_| Visit::Enter);
        parts.sort_unstable();
        for part in parts {
            excerpt.import(&self.terms, part, &mut copies);
        }
        (excerpt, roots.iter().map(|root| copies[root]).collect())
    }

    pub fn sort(&self, id: SortId) -> Sort {
        self.sorts[id].clone()
    }

    pub fn sort_id(&mut self, sort: Sort) -> SortId {
        self.sorts.insert_full(sort).0
    }

    /// The one uninterpreted sort of this name.
    pub fn declared_sort(&mut self, name: &str) -> Sort {
        self.declared_sorts.entry(name.to_owned()).or_insert_with(|| Sort::Declared(Name::new(name))).clone()
    }

    /// The one enumeration with these names.
    pub fn enumeration(&mut self, name: &str, members: &[String]) -> Sort {
        let create = || Sort::Scalar(Name::new(name), members.len() as u32);
        self.enumerations.entry((name.to_owned(), members.to_vec())).or_insert_with(create).clone()
    }

    /// The names of the members, if `sort` is an enumeration.
    pub fn members(&self, sort: &Sort) -> Vec<String> {
        let found = self.enumerations.iter().find(|(_, known)| *known == sort);
        found.map(|((_, members), _)| members.clone()).unwrap_or_default()
    }

    /// The one symbol that is declared so.
    pub fn symbol(&mut self, declaration: Declaration) -> Term {
        *self.symbols.entry(declaration).or_insert_with_key(|Declaration { name, sort, is_function, .. }| {
            self.terms.symbol(&match sort.as_function().filter(|_| *is_function) {
                Some(signature) => Symbol::function(name, signature.domain.clone(), signature.range.clone()),
                None => Symbol::new(name, sort.clone()),
            })
        })
    }

    /// The symbol that `term` is, if it is one.
    pub fn as_symbol(&self, term: Term) -> Option<&Symbol> {
        match self.terms.op(term) {
            Op::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }
}

pub fn to_terms(ids: Vec<TermId>) -> Vec<Term> {
    ids.into_iter().map(Term::from_index).collect()
}

pub fn to_ids(terms: &[Term]) -> Vec<TermId> {
    terms.iter().map(|term| term.index()).collect()
}
