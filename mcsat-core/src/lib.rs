//! A model-constructing SMT solver.

#[doc(hidden)]
pub mod term;

pub use term::{BvOp, Op, Sort, Symbol, Term, TermStore, Value};
