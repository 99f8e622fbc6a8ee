//! Tables indexed by term. They are faster than hash tables, but as large as the store.

use super::Term;

/// The entry at `index` of a table that grows as it is written to. Those that it lacks up to there get the default.
#[inline]
pub(crate) fn slot<T: Default>(table: &mut Vec<T>, index: usize) -> &mut T {
    if index >= table.len() {
        table.resize_with(index + 1, T::default);
    }
    &mut table[index]
}

/// A set of terms.
#[derive(Debug, Default)]
pub(crate) struct TermSet(Vec<u64>);

impl TermSet {
    /// An empty set with room for the terms of a store of this size.
    pub fn with_room(size: usize) -> Self {
        Self(vec![0; size.div_ceil(64)])
    }

    fn place(term: Term) -> (usize, u64) {
        (term.index() / 64, 1 << (term.index() % 64))
    }

    pub fn contains(&self, term: Term) -> bool {
        let (word, mask) = Self::place(term);
        self.0.get(word).is_some_and(|bits| bits & mask != 0)
    }

    /// Says whether `term` is new.
    pub fn insert(&mut self, term: Term) -> bool {
        let (word, mask) = Self::place(term);
        let bits = slot(&mut self.0, word);
        let is_new = *bits & mask == 0;
        *bits |= mask;
        is_new
    }

    pub fn remove(&mut self, term: Term) {
        let (word, mask) = Self::place(term);
        if let Some(bits) = self.0.get_mut(word) {
            *bits &= !mask;
        }
    }
}

/// A map from terms to terms.
#[derive(Debug, Default)]
pub(crate) struct TermMap(Vec<Option<Term>>);

impl TermMap {
    pub fn contains(&self, term: Term) -> bool {
        self.0.get(term.index()).is_some_and(Option::is_some)
    }

    pub fn insert(&mut self, term: Term, image: Term) {
        *slot(&mut self.0, term.index()) = Some(image);
    }
}

impl std::ops::Index<Term> for TermMap {
    type Output = Term;

    fn index(&self, term: Term) -> &Term {
        self.0[term.index()].as_ref().expect("a term with an image")
    }
}
