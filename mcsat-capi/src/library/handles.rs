//! Objects that C holds by pointer. A pointer is only looked up, so a null or stale one is an error and no crash.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::abi::MCSAT_ERROR_INVALID_POINTER;
use crate::error::Result;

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
