//! The sizes and amounts of work at which the solver changes its method. No answer depends on them.
//!
//! Much code runs only on large input. So each threshold has a second, tiny value, which the internal option
//! `shrink-thresholds` selects in a build with debug assertions. In any other build it is a constant.

use std::cell::Cell;

thread_local! {
    static ARE_SHRUNK: Cell<bool> = const { Cell::new(false) };
}

/// The usual value, and one that small scripts fall on both sides of.
pub struct Threshold<T>(pub T, pub T);

impl<T> Threshold<T> {
    #[inline]
    pub fn get(self) -> T {
        if cfg!(debug_assertions) && ARE_SHRUNK.get() { self.1 } else { self.0 }
    }
}

/// Selects the values for this thread, until its next check.
pub fn shrink(are_shrunk: bool) {
    ARE_SHRUNK.set(are_shrunk);
}
