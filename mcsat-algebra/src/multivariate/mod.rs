//! Sparse polynomials over the integers in many variables. The main variable is always an argument.

pub(crate) mod cost;
mod division;
mod monomial;
mod packing;
mod poly;
mod product;

pub use monomial::{Monomial, Variable};
pub use poly::Poly;
