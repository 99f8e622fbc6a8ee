//! The system's allocator, with the caller's callback for when it has no memory left.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::{Mutex, PoisonError};

static CALLBACK: Mutex<Option<extern "C" fn()>> = Mutex::new(None);

pub fn set_callback(callback: Option<extern "C" fn()>) {
    *CALLBACK.lock().unwrap_or_else(PoisonError::into_inner) = callback;
}

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

#[inline]
fn watch(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        // The lock is released first, since the callback should not return.
        let callback = *CALLBACK.lock().unwrap_or_else(PoisonError::into_inner);
        callback.into_iter().for_each(|callback| callback());
    }
    block
}

unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        watch(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        watch(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        watch(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
