//! From bytes to S-expressions, one command at a time.

mod input;
mod lexer;
mod outline;
mod sexp;
mod words;

pub use input::{Input, Text};
pub use lexer::Lexer;
pub use sexp::{Items, Kind, Sexp, Token};
pub use words::{Word, Words};
