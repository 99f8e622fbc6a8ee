//! The names of terms, types and type macros.

use std::ffi::{CStr, CString};
use std::hash::Hash;

use crate::{Sort, Term};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Terms, types and type macros have separate names.
#[derive(Default)]
#[non_exhaustive]
pub struct Symbols {
    /// Those of terms.
    pub terms: Names<Term>,
    /// Those of types.
    pub types: Names<Sort>,
    /// Those of type macros.
    pub macros: Names<i32>,
}

/// A symbol table, in which a later meaning hides an earlier one. A name is any bytes but 0.
pub struct Names<K> {
    meanings: FxHashMap<CString, SmallVec<[K; 2]>>,
    base_names: FxHashMap<K, CString>,
}

impl<K> Default for Names<K> {
    fn default() -> Self {
        Self { meanings: FxHashMap::default(), base_names: FxHashMap::default() }
    }
}

impl<K: Clone + Eq + Hash> Names<K> {
    /// Has `name` mean `item`.
    pub fn set(&mut self, item: K, name: &CStr) {
        self.meanings.entry(name.into()).or_default().push(item.clone());
        self.set_base_name(item, name);
    }

    pub(super) fn set_base_name(&mut self, item: K, name: &CStr) {
        self.base_names.entry(item).or_insert_with(|| name.into());
    }

    /// What `name` means.
    pub fn get(&self, name: &CStr) -> Option<K> {
        self.meanings.get(name)?.last().cloned()
    }

    /// The first name that `item` was given. It is the one that is printed.
    pub fn base_name(&self, item: &K) -> Option<&CStr> {
        self.base_names.get(item).map(CString::as_c_str)
    }

    /// Uncovers the meaning that `name` had before.
    pub fn remove(&mut self, name: &CStr) {
        if self.meanings.get_mut(name).is_some_and(|items| items.pop().is_none() || items.is_empty()) {
            self.meanings.remove(name);
        }
    }

    /// Takes the base name from `item`, and removes that name if it still means `item`.
    pub fn clear_base_name(&mut self, item: K) {
        if let Some(name) = self.base_names.remove(&item)
            && self.get(&name) == Some(item)
        {
            self.remove(&name);
        }
    }

    /// Frees every name for a new meaning. Items still print as before.
    pub fn forget_meanings(&mut self) {
        self.meanings.clear();
    }

    /// The items that a name means or hides, in no particular order.
    pub(super) fn items(&self) -> impl Iterator<Item = K> {
        self.meanings.values().flatten().cloned()
    }

    /// Each name that is text, with its meaning, in alphabetical order.
    pub(super) fn visible(&self) -> Vec<(&str, K)> {
        let pairs = self.meanings.iter().filter_map(|(name, items)| Some((name.to_str().ok()?, items.last()?.clone())));
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_unstable_by_key(|pair| pair.0);
        pairs
    }

    /// Forgets the names of the items that are not kept.
    pub fn retain(&mut self, is_kept: impl Fn(&K) -> bool) {
        self.base_names.retain(|item, _| is_kept(item));
        self.meanings.retain(|_, items| {
            items.retain(|item| is_kept(item));
            !items.is_empty()
        });
    }
}
