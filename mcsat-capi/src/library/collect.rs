//! Reference counts and garbage collection.

use std::hash::Hash;

use mcsat_algebra::Rational;
use mcsat_core::{Sort, Term};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Library;
use super::terms::Identity;
use crate::abi::*;

/// The positive counts.
pub struct Counts<K>(FxHashMap<K, u64>);

impl<K> Default for Counts<K> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Copy + Eq + Hash> Counts<K> {
    pub fn raise(&mut self, item: K) {
        *self.0.entry(item).or_default() += 1;
    }

    /// Gives `None` if the count is 0 already.
    pub fn lower(&mut self, item: K) -> Option<()> {
        let count = self.0.remove(&item)?;
        self.0.extend((count > 1).then_some((item, count - 1)));
        Some(())
    }

    /// In no particular order.
    pub fn items(&self) -> impl ExactSizeIterator<Item = K> {
        self.0.keys().copied()
    }
}

impl Library {
    /// Frees what is not reachable from the given terms and types, those with a count, and those in use.
    pub fn collect_garbage(&mut self, terms: &[term_t], types: &[type_t], keeps_named: bool) {
        self.collect_terms(terms, keeps_named);
        let named = self.type_names.items().filter(|_| keeps_named);
        let handles = types.iter().copied().chain(self.type_counts.items()).chain(named);
        let mut roots: Vec<Sort> = handles.filter_map(|tau| self.types.sort(tau).ok()).collect();
        let terms = (0..self.store.size()).map(Term::from_index).filter(|&term| self.store.contains(term));
        roots.extend(terms.map(|term| self.store.sort(term).clone()));
        roots.extend(self.models.iter().flat_map(|model| model.nodes.sorts()).cloned());
        self.types.retain(roots);
        self.type_names.retain(|tau| self.types.sort(tau).is_ok());
    }

    fn collect_terms(&mut self, terms: &[term_t], keeps_named: bool) {
        let mut roots: Vec<Term> = terms.iter().filter_map(|&handle| self.term(handle).ok()).collect();
        roots.push(self.store.rational(Rational::ZERO));
        roots.extend(self.term_names.items().filter(|_| keeps_named));
        roots.extend(self.contexts.iter().flat_map(|context| context.terms()));
        roots.extend(self.models.iter().flat_map(|model| model.defined_terms(&self.store)));
        let (mut objects, mut parts) = <(FxHashMap<_, SmallVec<[Term; 2]>>, FxHashMap<_, Vec<_>>)>::default();
        let all = (0..self.store.size()).map(Term::from_index).filter(|&term| self.store.contains(term));
        let identities: FxHashMap<_, _> = all.map(|term| (term, self.identities.of(&self.store, term))).collect();
        identities.iter().for_each(|(&term, &identity)| objects.entry(identity).or_default().push(term));
        self.parts.iter().for_each(|&(term, part)| parts.entry(term).or_default().push(part));
        roots.extend(self.term_counts.items().filter_map(|identity| objects.get(&identity)).flatten());
        let count = objects.len();
        self.store.collect_garbage(roots, |term, kept| {
            kept.extend(objects.remove(&identities[&term]).into_iter().flatten());
            kept.extend(parts.remove(&term).into_iter().flatten());
            kept.extend(self.views.get(&term).into_iter().flat_map(|view| view.terms()));
        });
        self.doubles = self.store.count() - (count - objects.len());
        self.views.retain(|&term, _| self.store.contains(term));
        self.parts.retain(|&(term, _)| self.store.contains(term));
        self.term_names.retain(|term| self.store.contains(term));
        (self.bits, self.identities) = Default::default();
        self.sketches.shrink(&self.store);
    }

    pub fn identity(&mut self, term: Term) -> Identity {
        self.identities.of(&self.store, term)
    }

    /// The number of terms, where a formula and its negation count as one.
    pub fn term_count(&self) -> usize {
        self.store.count() - self.doubles
    }
}
