//! The SMT-LIB front: `read` cuts the input into commands, `parse` builds sorts and terms, `run` obeys.

mod failure;
mod parse;
mod read;
mod run;

pub(crate) use read::Input;
pub use run::YicesStyle;
pub use run::{Interpreter, Queries, ReadError, Reader};
