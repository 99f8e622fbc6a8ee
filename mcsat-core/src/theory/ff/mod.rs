//! Finite fields. Every atom says that a polynomial is zero.
//!
//! Values are decided from feasible sets, and an empty set is explained by eliminating its variable. Where the strategy
//! assigns all atoms first, they are solved together before any value is decided.

mod atoms;
mod certify;
mod conjunction;
mod feasible;
mod integers;
mod plugin;
mod shrink;

pub use certify::Ideals;
pub use integers::Residues;
pub(super) use plugin::Fields;
