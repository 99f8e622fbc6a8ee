//! Errors, and each thread's report of its last one.

mod messages;

use std::cell::{Cell, RefCell};
use std::fmt::Display;

use mcsat_core::Term;

use crate::abi::*;
use crate::library::handle;

pub type Result<T> = std::result::Result<T, Error>;

/// A report, and more words than its code has, if there are any.
#[derive(Debug)]
pub struct Error(Box<(error_report_t, String)>);

const CLEAR: error_report_t = error_report_t {
    code: YICES_NO_ERROR,
    line: 0,
    column: 0,
    term1: NULL_TERM,
    type1: NULL_TYPE,
    term2: NULL_TERM,
    type2: NULL_TYPE,
    badval: 0,
};

thread_local! {
    static REPORT: Cell<error_report_t> = const { Cell::new(CLEAR) };
    static CAUSE: RefCell<String> = const { RefCell::new(String::new()) };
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
    Error(Box::new((error_report_t { code, ..CLEAR }, String::new())))
}

impl From<error_code_t> for Error {
    fn from(code: error_code_t) -> Self {
        fail(code)
    }
}

impl Error {
    /// Changes fields of the report.
    pub fn with(mut self, change: impl FnOnce(&mut error_report_t)) -> Self {
        change(&mut self.0.0);
        self
    }

    pub fn term(self, term: Term) -> Self {
        self.with(|report| report.term1 = handle(term))
    }

    pub fn of_type(self, tau: type_t) -> Self {
        self.with(|report| report.type1 = tau)
    }

    pub fn value(self, value: impl TryInto<i64>) -> Self {
        self.with(|report| report.badval = value.try_into().unwrap_or(i64::MAX))
    }

    pub fn because(mut self, cause: impl Display) -> Self {
        self.0.1 = cause.to_string();
        self
    }

    /// Makes this the thread's last error.
    pub fn report(self) {
        let (report, cause) = *self.0;
        REPORT.set(report);
        // A destructor of the caller's may run after that of `CAUSE`.
        if !cause.is_empty() || HAS_CAUSE.get() {
            HAS_CAUSE.set(CAUSE.try_with(|last| last.replace(cause)).is_ok());
        }
    }
}

thread_local! {
    /// Whether `CAUSE` was ever used. Its first use registers a destructor, which most threads can do without.
    static HAS_CAUSE: Cell<bool> = const { Cell::new(false) };
}

/// The report of this thread, at an address that stays the same.
pub fn last_report() -> *mut error_report_t {
    REPORT.with(Cell::as_ptr)
}

pub fn last_code() -> error_code_t {
    REPORT.get().code
}

pub fn clear() {
    fail(YICES_NO_ERROR).report();
}

pub fn clear_code() {
    fail(YICES_NO_ERROR).with(|report| *report = error_report_t { code: YICES_NO_ERROR, ..REPORT.get() }).report();
}

/// The last error in words.
pub fn last_message() -> String {
    let message = messages::describe(&REPORT.get());
    match CAUSE.try_with(|cause| cause.borrow().clone()) {
        Ok(cause) if !cause.is_empty() => format!("{message}: {cause}"),
        _ => message,
    }
}
