//! The errors of the core, as the exceptions of the package.

use std::any::Any;
use std::fmt::Display;

use mcsat_core::{EvalError, OptionError, ReadError, SolverError, Stopped, Symbol, TermError};
use pyo3::prelude::*;

/// An exception to be raised. Making it runs no Python code, so that is safe under a lock or on any thread.
pub struct Error {
    class: &'static str,
    message: String,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An exception of this class of `mcsat._errors`.
    pub fn new(class: &'static str, message: impl Display) -> Self {
        Self { class, message: message.to_string() }
    }

    pub fn from_panic(panic: Box<dyn Any + Send>) -> Self {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        SolverError::Internal(message.unwrap_or("a panic").to_owned()).into()
    }

    fn undefined(function: &Symbol) -> Self {
        let name = function.name();
        Self::new("StateError", format_args!("'{name}' has no definition in this process: call RecAddDefinition"))
    }

    pub fn is_limit(&self) -> bool {
        self.class == "LimitError"
    }
}

impl From<Error> for PyErr {
    fn from(Error { class, message }: Error) -> Self {
        let create = |py: Python| py.import("mcsat._errors")?.call_method1(class, (message,)).map(Self::from_value);
        Python::attach(create).unwrap_or_else(|failure| failure)
    }
}

impl From<TermError> for Error {
    fn from(error: TermError) -> Self {
        use TermError::*;
        if let UnsupportedField { .. } | DatatypeTooDeep { .. } = error {
            return Self::new("UnsupportedError", error);
        }
        let is_about_sorts =
            matches!(error, Arity { .. } | Argument { .. } | Incompatible { .. } | ConstantSort { .. });
        Self::new(if is_about_sorts { "SortError" } else { "InvalidValueError" }, error)
    }
}

impl From<SolverError> for Error {
    fn from(error: SolverError) -> Self {
        let class = match error {
            SolverError::Undefined(function) => return Self::undefined(&function),
            SolverError::Unsupported(_) => "UnsupportedError",
            SolverError::NotAFormula(_) | SolverError::Unordered(_) => "SortError",
            SolverError::Internal(_) => "InternalError",
            _ => "StateError",
        };
        Self::new(class, error)
    }
}

impl From<Stopped> for Error {
    fn from(_: Stopped) -> Self {
        Self::new("LimitError", "the result is too large to compute")
    }
}

impl From<EvalError> for Error {
    fn from(error: EvalError) -> Self {
        match error {
            EvalError::Stopped(stopped) => stopped.into(),
            EvalError::Undefined(function) => Self::undefined(&function),
            other => Self::new("LimitError", other),
        }
    }
}

impl From<OptionError> for Error {
    fn from(error: OptionError) -> Self {
        Self::new("OptionError", format_args!("{error}; Solver.help() lists the options"))
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::new(if error.is_refusal { "UnsupportedError" } else { "ParseError" }, error)
    }
}
