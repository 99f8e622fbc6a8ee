//! Checks a certificate of mcsat against its problem. docs/certificates.md defines the format and the rules.
//!
//! Each step derives a clause by one rule, from a witness that says all that is to be done, so nothing here searches.
//! Of the solver it uses only the reading of SMT-LIB, terms with their evaluator, and numbers and polynomials.
//!
//! As a library it is internal: its API may change in any release.

mod certificate;
mod clauses;
mod command;
mod optimum;
mod plain;
mod problem;
mod rules;
mod terms;
mod words;

pub use certificate::{Findings, Rejection, check};
pub use command::run;

/// Why a line is not accepted.
struct Flaw(String);

type Result<T> = std::result::Result<T, Flaw>;

impl<T: std::fmt::Display> From<T> for Flaw {
    fn from(cause: T) -> Self {
        Self(cause.to_string())
    }
}

fn ensure(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}
