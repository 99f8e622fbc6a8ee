//! A model-constructing SMT solver.

#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod term;

pub use model::{EvalError, Model};
pub use term::{
    Arity, BvOp, Expected, FunctionSort, FunctionValue, Name, Op, Sort, Symbol, Term, TermError, TermStore, Value,
};
