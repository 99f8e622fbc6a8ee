//! The environment, and how long its terms and types live.

use std::sync::Arc;

use crate::{Sort, Symbol, Term, TermStore};
use mcsat_algebra::Rational;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::yices::normal::cancelling::Sketches;
use crate::yices::normal::identity::{Identities, Identity};
use crate::yices::{Symbols, Types, View};

/// Terms, types and their names. Its methods may panic at a term that is not in its [store](Self::store).
pub struct Environment {
    /// The names that the parser and the printer know.
    pub names: Symbols,
    /// The new types and the type macros.
    pub types: Types,
    pub(crate) store: TermStore,
    /// The unspecified functions `x ↦ (div x 0)` and `x ↦ (mod x 0)`, for an `x` that is no integer.
    pub(super) real_by_zero: [Symbol; 2],
    pub(super) sketches: Sketches,
    identities: Identities,
    /// Terms, each with one that is its child in Yices but maybe not here.
    pub(super) parts: FxHashSet<(Term, Term)>,
    /// How many terms are known to be one object with another.
    pub(super) doubles: usize,
    /// The formulas for single bits that were made so far.
    pub(super) bits: FxHashMap<(Term, u32), Term>,
    /// The views that were shown. Their children live as long as their term.
    pub(super) views: FxHashMap<Term, Arc<View>>,
}

impl Default for Environment {
    /// Clients count on 0 to be the first term after true and false, and to stay.
    fn default() -> Self {
        let mut store = TermStore::new();
        store.rational(Rational::ZERO);
        let real_by_zero =
            [Sort::Int, Sort::Real].map(|range| Symbol::new("", Sort::function(vec![Sort::Real], range)));
        let (names, types, sketches, identities, parts, doubles, bits, views) = Default::default();
        Self { names, types, store, real_by_zero, sketches, identities, parts, doubles, bits, views }
    }
}

impl Environment {
    /// The store of its terms.
    pub fn store(&self) -> &TermStore {
        &self.store
    }

    /// The same, to build in. Pass a term that is built there through [`Self::substitute`] before any other method.
    pub fn store_mut(&mut self) -> &mut TermStore {
        &mut self.store
    }

    /// The functions by which a model gives `(div x 0)` and `(mod x 0)` for an `x` that is no integer.
    pub fn unspecified(&self) -> &[Symbol] {
        &self.real_by_zero
    }

    fn iter(&self) -> impl Iterator<Item = Term> {
        (0..self.store.size()).map(Term::from_index).filter(|&term| self.store.contains(term))
    }

    /// The number of terms, where a formula and its negation count as one.
    pub fn count(&self) -> usize {
        self.store.count() - self.doubles
    }

    /// What `term` shares with all terms that are one object in Yices: its negation, and those with its normal form.
    pub fn identity(&mut self, term: Term) -> Identity {
        self.identities.of(&self.store, term)
    }

    /// Frees the terms and types that none of the given ones reach, nor with `keeps_named` one with a name. Gives the
    /// types that are left. The indices of freed terms are used again.
    pub fn collect_garbage(
        &mut self,
        mut terms: Vec<Term>,
        objects: impl Iterator<Item = Identity>,
        mut sorts: Vec<Sort>,
        keeps_named: bool,
    ) -> Vec<Sort> {
        terms.extend(self.names.terms.items().filter(|_| keeps_named));
        self.collect_terms(terms, objects);
        self.names.terms.retain(|&term| self.store.contains(term));
        sorts.extend(self.names.types.items().filter(|_| keeps_named));
        sorts.extend(self.iter().map(|term| self.store.sort(term).clone()));
        let kept = self.types.retain(sorts);
        self.names.types.retain(|sort| kept.contains(sort));
        Vec::from_iter(kept)
    }

    fn collect_terms(&mut self, mut roots: Vec<Term>, held: impl Iterator<Item = Identity>) {
        let (mut objects, mut parts) = <(FxHashMap<_, SmallVec<[Term; 2]>>, FxHashMap<_, Vec<_>>)>::default();
        let mut identities = vec![None; self.store.size()];
        for term in Vec::from_iter(self.iter()) {
            objects.entry(*identities[term.index()].insert(self.identity(term))).or_default().push(term);
        }
        self.parts.iter().for_each(|&(term, part)| parts.entry(term).or_default().push(part));
        roots.push(self.store.rational(Rational::ZERO));
        roots.extend(held.filter_map(|identity| objects.get(&identity)).flatten());
        let count = objects.len();
        self.store.collect_garbage(roots, |term, kept| {
            kept.extend(identities[term.index()].and_then(|identity| objects.remove(&identity)).into_iter().flatten());
            kept.extend(parts.remove(&term).into_iter().flatten());
            kept.extend(self.views.get(&term).into_iter().flat_map(|view| view.terms()));
        });
        self.doubles = self.store.count() - (count - objects.len());
        self.views.retain(|&term, _| self.store.contains(term));
        self.parts.retain(|&(term, _)| self.store.contains(term));
        self.bits = FxHashMap::default();
        self.identities.shrink(&self.store);
        self.sketches.shrink(&self.store);
    }
}
