//! What C holds by number or by pointer. A handle is only looked up, so a null or stale one is an error and no crash.

use std::hash::Hash;
use std::sync::Arc;

use mcsat_core::{Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::abi::*;
use mcsat_core::yices::Numbering;

/// As in Yices, true is 2, false is 3, and no term is 0.
pub fn handle(term: Term) -> term_t {
    let index = term.index() as term_t;
    if index < 2 { 3 - index } else { index + 2 }
}

/// A type gets its handle when C first sees it.
pub struct TypeHandles {
    sorts: Vec<Option<Sort>>,
    handles: FxHashMap<Sort, type_t>,
    vacant: Vec<type_t>,
}

impl Default for TypeHandles {
    fn default() -> Self {
        let sorts = [Sort::Bool, Sort::Int, Sort::Real];
        Self { handles: sorts.iter().cloned().zip(0..).collect(), sorts: sorts.map(Some).into(), vacant: Vec::new() }
    }
}

impl TypeHandles {
    pub fn sort(&self, tau: type_t) -> Result<Sort> {
        self.sorts.get(tau as usize).cloned().flatten().ok_or_else(|| fail(INVALID_TYPE).value(tau))
    }

    pub fn sorts(&self, handles: &[type_t]) -> Result<Vec<Sort>> {
        handles.iter().map(|&tau| self.sort(tau)).collect()
    }

    pub fn handle(&mut self, sort: &Sort) -> type_t {
        *self.handles.entry(sort.clone()).or_insert_with(|| {
            let tau = self.vacant.pop().unwrap_or(self.sorts.len() as type_t);
            self.sorts.resize(self.sorts.len().max(tau as usize + 1), None);
            self.sorts[tau as usize] = Some(sort.clone());
            tau
        })
    }

    pub fn count(&self) -> usize {
        self.handles.len()
    }

    pub fn retain(&mut self, kept: &FxHashSet<Sort>) {
        self.handles.retain(|sort, _| kept.contains(sort));
        self.sorts.iter_mut().for_each(|place| drop(place.take_if(|sort| !kept.contains(sort))));
        self.vacant = (0..self.sorts.len() as type_t).rev().filter(|&tau| self.sorts[tau as usize].is_none()).collect();
    }
}

impl Numbering for TypeHandles {
    fn term_number(&self, term: Term) -> i32 {
        handle(term)
    }

    fn type_number(&mut self, sort: &Sort) -> i32 {
        self.handle(sort)
    }
}

/// The positive reference counts.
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

/// Objects `T`, each known by the address of an `H`.
pub struct Handles<H, T>(FxHashMap<usize, (Arc<H>, Box<T>)>);

impl<H, T> Default for Handles<H, T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<H, T> Handles<H, T> {
    pub fn add(&mut self, handle: impl Into<Arc<H>>, object: T) -> *mut H {
        let handle = handle.into();
        let pointer = Arc::as_ptr(&handle).cast_mut();
        self.0.insert(pointer.addr(), (handle, Box::new(object)));
        pointer
    }

    pub fn get(&mut self, pointer: *const H) -> Result<&mut T> {
        Ok(&mut self.0.get_mut(&pointer.addr()).ok_or(MCSAT_ERROR_INVALID_POINTER)?.1)
    }

    pub fn remove(&mut self, pointer: *const H) -> Result<()> {
        Ok(self.0.remove(&pointer.addr()).map(drop).ok_or(MCSAT_ERROR_INVALID_POINTER)?)
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.values().map(|(_, object)| &**object)
    }
}
