//! A model-constructing SMT solver.

mod circuit;
mod lemmas;
#[doc(hidden)]
pub mod model;
mod options;
mod preprocess;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod simplify;
mod smtlib;
mod solver;
#[doc(hidden)]
pub mod term;
mod theory;

pub use model::{EvalError, Model};
pub use options::{OPTIONS, OptionError, OptionInfo};
pub use search::{Listener, Progress, Rule, Step};
pub use smtlib::Interpreter;
#[doc(hidden)]
pub use smtlib::{ReadError, Reader};
pub use solver::{Answer, Interrupter, Label, Solver, SolverError, UnknownReason};
#[doc(hidden)]
pub use solver::{Interpolation, interpolate, project};
pub use term::{
    Arity, BvOp, Expected, FfOp, FunctionSort, FunctionValue, Name, Op, Sort, Symbol, Term, TermError, TermStore, Value,
};
