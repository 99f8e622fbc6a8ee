//! Tables indexed by term. They are faster than hash tables, but as large as the store.

use super::Term;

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
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        let is_new = self.0[word] & mask == 0;
        self.0[word] |= mask;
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
        if term.index() >= self.0.len() {
            self.0.resize(term.index() + 1, None);
        }
        self.0[term.index()] = Some(image);
    }
}

impl std::ops::Index<Term> for TermMap {
    type Output = Term;

    fn index(&self, term: Term) -> &Term {
        self.0[term.index()].as_ref().expect("a term with an image")
    }
}
