//! Each thread's report of its last error.

use std::cell::{Cell, RefCell};

use mcsat_core::Sort;

use crate::abi::messages::describe;
use crate::abi::*;
use crate::library::handles::handle;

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
    /// Whether `CAUSE` was ever used. Its first use registers a destructor, which most threads can do without.
    static HAS_CAUSE: Cell<bool> = const { Cell::new(false) };
}

fn set(report: error_report_t, cause: String) {
    REPORT.set(report);
    // A destructor of the caller's may run after that of `CAUSE`.
    if !cause.is_empty() || HAS_CAUSE.get() {
        HAS_CAUSE.set(CAUSE.try_with(|last| last.replace(cause)).is_ok());
    }
}

/// Makes `error` the thread's last. The value of INVALID_TERM and of INVALID_TYPE is the handle that is neither.
pub fn record(error: Error, mut type_handle: impl FnMut(&Sort) -> type_t) {
    let Details { code, place, terms, sorts, value, cause } = *error.0;
    let [term1, term2] = terms.map(|term| term.map_or(NULL_TERM, handle));
    let [type1, type2] = sorts.map(|sort| sort.map_or(NULL_TYPE, |sort| type_handle(&sort)));
    let (line, column) = place.unwrap_or_default();
    let report = error_report_t { code, line, column, term1, type1, term2, type2, badval: value };
    let report = match code {
        INVALID_TERM => error_report_t { term1: value as term_t, badval: 0, ..report },
        INVALID_TYPE => error_report_t { type1: value as type_t, badval: 0, ..report },
        _ => report,
    };
    set(report, cause);
}

/// The report of this thread, at an address that stays the same.
pub fn last_report() -> *mut error_report_t {
    REPORT.with(Cell::as_ptr)
}

pub fn last_code() -> error_code_t {
    REPORT.get().code
}

pub fn clear() {
    set(CLEAR, String::new());
}

pub fn clear_code() {
    set(error_report_t { code: YICES_NO_ERROR, ..REPORT.get() }, String::new());
}

/// The last error in words.
pub fn last_message() -> String {
    let error_report_t { code, line, column, term1, type1, badval, .. } = REPORT.get();
    let value = match code {
        INVALID_TERM => term1.into(),
        INVALID_TYPE => type1.into(),
        _ => badval,
    };
    let message = describe(code, (line, column), value);
    match CAUSE.try_with(|cause| cause.borrow().clone()) {
        Ok(cause) if !cause.is_empty() => format!("{message}: {cause}"),
        _ => message,
    }
}
