//! The language of Yices: its types, term constructors, normal forms, parser, printer and [`Interpreter`].
//!
//! An [`Environment`] checks and simplifies terms as Yices does. They live in a [`TermStore`](crate::TermStore), so a
//! [`Solver`](crate::Solver) takes them like any other.
//!
//! ```
//! use mcsat_core::yices::Environment;
//! use mcsat_core::{Op, Sort};
//!
//! let mut yices = Environment::default();
//! let x = yices.new_symbol(Sort::Int);
//! yices.names.terms.set(x, c"x");
//! let (sum, one) = (yices.parse_term(c"(+ x 1)")?, yices.parse_term(c"1")?);
//! assert_eq!(yices.apply(Op::Sub, &[sum, one])?, x);
//! # Ok::<(), mcsat_core::yices::Error>(())
//! ```

mod error;
mod limits;
mod models;
mod names;
mod normal;
mod numbers;
mod operators;
mod parse;
mod print;
mod run;
mod settings;
mod smtlib;
mod terms;
mod types;

pub use error::{Error, ErrorKind};
pub use names::{Names, Symbols};
pub use normal::identity::Identity;
pub use numbers::Notation;
pub use print::{Area, Numbering, Subject};
pub use run::{Interpreter, Source};
pub use settings::{Mode, Parameters, is_logic};
pub use terms::{Environment, Function, Shift, View};
pub use types::Types;
