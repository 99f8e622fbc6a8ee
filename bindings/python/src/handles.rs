//! The numbers by which Python holds terms and sorts.
//!
//! Each term and each sort has one `int` object, and is in use while Python has a reference to that very object. So the
//! package may keep an id anywhere, but must never compute one. An argument is held by the caller until the call ends.

use mcsat_core::Term;
use pyo3::prelude::*;
use pyo3::types::PyInt;

/// An id on its way to Python, or one that keeps its term or sort. It must be made under the lock that found the term.
pub type Handle = Py<PyInt>;
/// The id of a term, as an argument: its index in the store, and above that a generation, so that no id is used twice.
pub type TermId = u64;
/// The id of a sort, as an argument. `Bool`, `Int` and `Real` are 0, 1 and 2.
pub type SortId = u64;

pub fn to_term(id: TermId) -> Term {
    Term::from_index(id as u32 as usize)
}

pub fn to_terms(ids: &[TermId]) -> Vec<Term> {
    ids.iter().copied().map(to_term).collect()
}

/// The number of references to an object.
pub fn references(object: &Bound<PyAny>) -> isize {
    // SAFETY: the object is alive, and this thread holds the interpreter.
    #[allow(unsafe_code)]
    unsafe {
        pyo3::ffi::Py_REFCNT(object.as_ptr())
    }
}

/// Whether anything but its table has `handle`. Python shares its smallest integers, so those always count as held.
pub fn is_held(py: Python, handle: &Handle) -> bool {
    references(handle.bind(py)) > 1
}

/// The handles of the terms that Python has seen. Making or dropping one runs no Python code.
#[derive(Default)]
pub struct Handles {
    by_index: Vec<Option<Handle>>,
    generation: u64,
}

impl Handles {
    pub fn get(&mut self, py: Python, term: Term) -> Handle {
        let index = term.index();
        if index >= self.by_index.len() {
            self.by_index.resize_with(index + 1, || None);
        }
        // Python knows `false` and `true` as 0 and 1.
        let generation = if term <= Term::TRUE { 0 } else { self.generation };
        self.by_index[index]
            .get_or_insert_with(|| PyInt::new(py, generation << 32 | index as u64).unbind())
            .clone_ref(py)
    }

    pub fn held(&self, py: Python) -> Vec<Term> {
        let is_root = |&index: &usize| self.by_index[index].as_ref().is_some_and(|handle| is_held(py, handle));
        (0..self.by_index.len()).filter(is_root).map(Term::from_index).collect()
    }

    /// Drops the handles of all other terms, whose indices the next generation may use.
    pub fn retain(&mut self, kept: &[Term], size: usize) {
        let mut old = std::mem::take(&mut self.by_index);
        self.by_index.resize_with(size, || None);
        for term in kept {
            self.by_index[term.index()] = old.get_mut(term.index()).and_then(Option::take);
        }
        self.generation += 1;
    }
}
