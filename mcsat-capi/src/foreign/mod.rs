//! Memory and numbers that belong to other libraries.

pub mod allocator;
#[cfg(feature = "gmp")]
pub mod gmp;
#[cfg(feature = "libpoly")]
pub mod libpoly;
