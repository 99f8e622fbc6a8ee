//! Errors, with the codes of Yices.

use std::fmt::Display;

use mcsat_core::{OptionError, SolverError, Sort, Term, yices};

pub use super::codes::{error_code::*, error_code_t};
use super::messages::KINDS;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub struct Error(pub Box<Details>);

#[derive(Debug)]
pub struct Details {
    pub code: error_code_t,
    /// The line and the column in a parsed text.
    pub place: Option<(u32, u32)>,
    /// The terms, the sorts and the number at fault.
    pub terms: [Option<Term>; 2],
    pub sorts: [Option<Sort>; 2],
    pub value: i64,
    /// More words than the code has, if there are any.
    pub cause: String,
}

/// Returns the error unless the condition holds.
macro_rules! require {
    ($condition:expr, $error:expr) => {
        if !$condition {
            return Err($error.into());
        }
    };
}
pub(crate) use require;

#[cold]
pub fn fail(code: error_code_t) -> Error {
    let (place, terms, sorts, value, cause) = Default::default();
    Error(Box::new(Details { code, place, terms, sorts, value, cause }))
}

impl From<error_code_t> for Error {
    fn from(code: error_code_t) -> Self {
        fail(code)
    }
}

impl From<yices::Error> for Error {
    #[cold]
    fn from(error: yices::Error) -> Self {
        let code = KINDS.iter().find(|row| row.0 == error.kind()).map_or(INTERNAL_EXCEPTION, |row| row.1);
        let (mut own, (terms, sorts)) =
            (fail(code).value(error.number()).because(error.explanation()), error.culprits());
        own.0.place = error.place();
        sorts.iter().fold(terms.iter().copied().fold(own, Self::term), Self::of_type)
    }
}

impl From<SolverError> for Error {
    fn from(error: SolverError) -> Self {
        match error {
            SolverError::Internal(cause) => fail(INTERNAL_EXCEPTION).because(cause),
            SolverError::Certificate(_) => fail(OUTPUT_ERROR).because(error),
            SolverError::Unordered(_) => fail(ARITHTERM_REQUIRED).because(error),
            SolverError::Unsupported(_) => fail(MCSAT_ERROR_UNSUPPORTED_THEORY).because(error),
            _ => fail(CTX_INVALID_OPERATION),
        }
    }
}

impl From<OptionError> for Error {
    fn from(error: OptionError) -> Self {
        fail(if matches!(error, OptionError::Unknown(_)) { CTX_UNKNOWN_PARAMETER } else { CTX_INVALID_PARAMETER_VALUE })
            .because(error)
    }
}

impl Error {
    /// Blames a term; a second call blames a second.
    pub fn term(mut self, term: Term) -> Self {
        self.0.terms[usize::from(self.0.terms[0].is_some())] = Some(term);
        self
    }

    /// Blames a sort; a second call blames a second.
    pub fn of_type(mut self, sort: &Sort) -> Self {
        self.0.sorts[usize::from(self.0.sorts[0].is_some())] = Some(sort.clone());
        self
    }

    pub fn value(mut self, value: impl TryInto<i64>) -> Self {
        self.0.value = value.try_into().unwrap_or(i64::MAX);
        self
    }

    pub fn because(mut self, cause: impl Display) -> Self {
        self.0.cause = cause.to_string();
        self
    }
}

pub fn positive(count: u32) -> Result<()> {
    require!(count > 0, POS_INT_REQUIRED);
    Ok(())
}

pub fn bit_width(width: u32) -> Result<u32> {
    require!(width <= super::YICES_MAX_BVSIZE, fail(MAX_BVSIZE_EXCEEDED).value(width));
    positive(width).map(|()| width)
}
