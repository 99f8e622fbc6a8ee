//! Exact numbers, polynomials, real algebraic numbers and finite fields. This crate knows no solver.
//!
//! It is internal to mcsat: its API may change in any release.

pub mod backstop;
mod budget;
mod field;
mod modular;
mod multivariate;
mod number;
mod point;
mod real;
mod univariate;

pub use budget::{Budget, Stopped};
pub use field::{Dense, Element, Field, FieldCondition, FieldError, FieldPoly, Solution, System, eliminate};
pub use field::{FIRST_INVERSE, Inference, Premise};
pub use multivariate::{Monomial, Poly, Variable};
pub use number::{Integer, Interval, ParseIntegerError, Rational, Sign};
pub use point::{Point, SignTable};
pub use real::{Algebraic, Arithmetic, Formula, Irrationals, Quotient, Real};
pub use univariate::UPoly;
