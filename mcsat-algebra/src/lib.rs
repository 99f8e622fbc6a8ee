//! Exact numbers, polynomials and real algebraic numbers. This crate knows no solver.
//!
//! It is internal to mcsat: its API may change in any release.

mod budget;

pub use budget::{Budget, Stopped};
