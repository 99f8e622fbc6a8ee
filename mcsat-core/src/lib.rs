//! A model-constructing SMT solver.
//!
//! Build terms in a [`TermStore`] and give them to a [`Solver`], or run SMT-LIB text with an [`Interpreter`].
//! The module [`yices`] builds, reads and prints terms as Yices does.
//!
//! ```
//! use mcsat_core::{Answer, Op, Solver, Sort, Symbol, TermStore, Value};
//!
//! let mut terms = TermStore::new();
//! let x = terms.symbol(&Symbol::new("x", Sort::Real));
//! let (square, two) = (terms.apply(Op::Pow(2), &[x])?, terms.integer(2));
//! let equation = terms.apply(Op::Eq, &[square, two])?;
//!
//! let mut solver = Solver::new();
//! solver.assert(&terms, equation)?;
//! assert_eq!(solver.check()?, Answer::Sat);
//! let is_integer = terms.apply(Op::IsInt, &[x])?;
//! assert_eq!(solver.model()?.eval(&terms, is_integer)?, Value::Bool(false));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
struct Manual;

mod certificate;
mod circuit;
mod egraph;
mod lemmas;
mod limits;
mod model;
mod options;
mod preprocess;
mod procedures;
mod rewrite;
mod search;
mod smtlib;
mod solver;
mod term;
mod theory;
mod threshold;
pub mod yices;

pub use limits::{Interrupter, Limits};
pub use mcsat_algebra::Stopped;
pub use model::{EvalError, Evaluator, Model};
pub use options::{OPTIONS, OptionError, OptionInfo};
pub use procedures::{Consequence, Generalization, Interpolation, generalize};
pub use procedures::{EliminationError, eliminate_quantifiers};
pub use rewrite::Skeleton;
pub use rewrite::goals::Transformed;
pub use search::{Listener, Progress, Rule, Step};
pub use smtlib::YicesStyle;
pub use smtlib::{Interpreter, Queries, ReadError, Reader};
pub use solver::Pass;
pub use solver::{Answer, Assertion, Bound, Bounds, Improvement, Label, Objective, Solver, SolverError, UnknownReason};
pub use term::Binder;
pub use term::{
    Arity, BvOp, Definition, Expected, FfOp, FunctionSort, FunctionValue, Name, Op, Sort, Symbol, Term, TermError,
    TermStore, Value,
};
pub use term::{Constructor, Datatype, DatatypeDeclaration, Selector};
pub use theory::Dimacs;
