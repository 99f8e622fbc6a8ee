//! What an evaluator has read, so that it can follow a model that changes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::term::{Symbol, Term, Value};

/// The result of a function at a point or, with the empty point, the whole value of a symbol.
pub type Cell = (Symbol, Vec<Value>);

/// It may hold terms that no longer depend on it. Those are only evaluated once more.
type Dependents = SmallVec<[Term; 4]>;

/// For each term and each cell: the terms whose evaluation looked at it.
#[derive(Debug, Default)]
pub(super) struct Dependencies {
    pub on_terms: FxHashMap<Term, Dependents>,
    pub on_cells: FxHashMap<Cell, Dependents>,
}

/// A term that is evaluated again and again must not pile up.
pub(super) fn note(dependents: &mut Dependents, term: Term) {
    if dependents.len() == dependents.capacity() {
        dependents.sort_unstable();
        dependents.dedup();
        dependents.reserve(dependents.len());
    }
    dependents.push(term);
}
