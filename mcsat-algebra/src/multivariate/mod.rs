//! Sparse polynomials over the integers in many variables. The main variable is always an argument.

mod bezout;
pub(crate) mod cost;
mod dense_resultant;
mod division;
mod factor;
mod gcd;
mod grid;
mod hensel;
mod images;
mod monomial;
mod packing;
mod poly;
mod product;
mod resultant;
mod subresultant;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use bezout::Fraction;
pub use monomial::{Monomial, Variable};
pub use poly::Poly;
