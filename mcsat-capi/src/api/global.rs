//! Versions, start and end, errors, vectors and garbage collection.

use libc::FILE;

use super::*;
use crate::{boundary, foreign, report};

/// A constant string.
#[repr(transparent)]
#[allow(non_camel_case_types)]
pub struct mcsat_text_t(*const c_char);

unsafe impl Sync for mcsat_text_t {}

const fn constant(text: &'static str) -> mcsat_text_t {
    mcsat_text_t(text.as_ptr().cast())
}

/// The version of Yices whose interface this is, as three dotted numbers.
#[unsafe(no_mangle)]
pub static yices_version: mcsat_text_t = constant(if cfg!(feature = "abi-2-6") { "2.6.5\0" } else { "2.7.0\0" });
/// The target that the library was built for.
#[unsafe(no_mangle)]
pub static yices_build_arch: mcsat_text_t = constant(concat!(env!("MCSAT_TARGET"), "\0"));
/// "release" or "debug".
#[unsafe(no_mangle)]
pub static yices_build_mode: mcsat_text_t = constant(if cfg!(debug_assertions) { "debug\0" } else { "release\0" });
/// Builds are reproducible and have no date, so this names the release of mcsat.
#[unsafe(no_mangle)]
pub static yices_build_date: mcsat_text_t = constant(concat!("mcsat ", env!("CARGO_PKG_VERSION"), "\0"));
/// The version of mcsat, as three dotted numbers.
#[unsafe(no_mangle)]
pub static mcsat_version: mcsat_text_t = constant(concat!(env!("CARGO_PKG_VERSION"), "\0"));

exports! {
    /// Returns 1: non-linear arithmetic is always available.
    fn yices_has_mcsat() -> i32 = 1;
    /// Returns 1: any function may be called from any thread.
    fn yices_is_thread_safe() -> i32 = 1;
}

/// Starts the library. A second call unbinds all names, and keeps every term, type, context and model valid.
#[unsafe(no_mangle)]
pub extern "C" fn yices_init() {
    report::clear();
    call((), |library| {
        library.terms.names.terms.forget_meanings();
        library.terms.names.types.forget_meanings();
        library.terms.names.macros.forget_meanings();
        Ok(())
    });
}

/// Frees all terms, types, contexts, models, configurations and parameter records. Strings and vectors stay yours.
#[unsafe(no_mangle)]
pub extern "C" fn yices_exit() {
    boundary::shut_down();
}

/// `yices_exit`, then `yices_init`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_reset() {
    yices_exit();
    yices_init();
}

exports! {
    /// Frees a string that the library returned for you to own. NULL is ignored.
    fn yices_free_string(s: *mut c_char) = free(s);
    /// Has `callback` called when memory runs out. It must not return or use the library: if it returns, or if there is
    /// none, the process aborts.
    fn yices_set_out_of_mem_callback(callback: Option<extern "C" fn()>) = foreign::allocator::set_callback(callback);
    /// The code of this thread's last error.
    fn yices_error_code() -> error_code_t = report::last_code();
    /// This thread's last error. The library owns the report, and it lives as long as the thread.
    fn yices_error_report() -> *mut error_report_t = report::last_report();
    /// Sets the code of this thread's report to YICES_NO_ERROR, and leaves its other fields.
    fn yices_clear_error() = report::clear_code();
    /// This thread's last error in words. Free it with `yices_free_string`.
    fn yices_error_string() -> *mut c_char = guard(null_mut(), || new_string(report::last_message()));
}

unsafe fn print_error(sink: Sink) -> i32 {
    guard(-1, || Ok(sink.send((report::last_message() + "\n").as_bytes()).map_or(-1, |()| 0)))
}

exports! {
    /// Prints this thread's last error on a line. The report stays as it is, even if that fails.
    fn yices_print_error(f: *mut FILE) -> i32 = print_error(Sink::Stream(f));
    /// `yices_print_error` for a file descriptor.
    fn yices_print_error_fd(fd: c_int) -> i32 = print_error(Sink::Descriptor(fd));
    /// Makes an empty vector. Release it with `yices_delete_term_vector`.
    fn yices_init_term_vector(v: *mut term_vector_t) = guard((), || init_vector(v));
    /// Makes an empty vector. Release it with `yices_delete_type_vector`.
    fn yices_init_type_vector(v: *mut type_vector_t) = guard((), || init_vector(v));
    /// Makes an empty vector. Release it with `yices_delete_yval_vector`.
    fn yices_init_yval_vector(v: *mut yval_vector_t) = guard((), || init_vector(v));
    /// Empties a vector and keeps its memory.
    fn yices_reset_term_vector(v: *mut term_vector_t) = guard((), || fill(v, []));
    /// Empties a vector and keeps its memory.
    fn yices_reset_type_vector(v: *mut type_vector_t) = guard((), || fill(v, []));
    /// Empties a vector and keeps its memory.
    fn yices_reset_yval_vector(v: *mut yval_vector_t) = guard((), || fill(v, []));
    /// Frees the memory of a vector.
    fn yices_delete_term_vector(v: *mut term_vector_t) = guard((), || delete_vector(v));
    /// Frees the memory of a vector.
    fn yices_delete_type_vector(v: *mut type_vector_t) = guard((), || delete_vector(v));
    /// Frees the memory of a vector.
    fn yices_delete_yval_vector(v: *mut yval_vector_t) = guard((), || delete_vector(v));
    /// How many terms the library holds. A formula and its negation count as one.
    fn yices_num_terms() -> u32 = call(0, |library| Ok(library.terms.count() as u32));
    /// How many types have a handle.
    fn yices_num_types() -> u32 = call(0, |library| Ok(library.types.count() as u32));
    /// How many terms have a reference count above 0.
    fn yices_num_posref_terms() -> u32 = call(0, |library| Ok(library.term_counts.items().len() as u32));
    /// How many types have a reference count above 0.
    fn yices_num_posref_types() -> u32 = call(0, |library| Ok(library.type_counts.items().len() as u32));
}

/// Counts one more reference to `t`, and so to its negation. A counted term survives garbage collection.
#[unsafe(no_mangle)]
pub extern "C" fn yices_incref_term(t: term_t) -> i32 {
    act(|library| {
        let identity = library.terms.identity(library.terms.get(t)?);
        library.term_counts.raise(identity);
        Ok(())
    })
}

/// Counts one more reference to `tau`. A counted type survives garbage collection.
#[unsafe(no_mangle)]
pub extern "C" fn yices_incref_type(tau: type_t) -> i32 {
    act(|library| library.types.sort(tau).map(|_| library.type_counts.raise(tau)))
}

/// Counts one reference less. Fails with BAD_TERM_DECREF at 0.
#[unsafe(no_mangle)]
pub extern "C" fn yices_decref_term(t: term_t) -> i32 {
    act(|library| {
        let term = library.terms.get(t)?;
        let identity = library.terms.identity(term);
        library.term_counts.lower(identity).ok_or_else(|| fail(BAD_TERM_DECREF).term(term))
    })
}

/// Counts one reference less. Fails with BAD_TYPE_DECREF at 0.
#[unsafe(no_mangle)]
pub extern "C" fn yices_decref_type(tau: type_t) -> i32 {
    act(|library| {
        let sort = library.types.sort(tau)?;
        library.type_counts.lower(tau).ok_or_else(|| fail(BAD_TYPE_DECREF).of_type(&sort))
    })
}

/// Frees every term and type but these and their parts: those in the two arrays, which may be NULL; those with a
/// reference count; those that a context or a model uses; and with `keep_named` those with a name. A formula lives as
/// long as its negation. Freed handles are used again. While a context searches, nothing is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_garbage_collect(
    t: *const term_t,
    nt: u32,
    tau: *const type_t,
    ntau: u32,
    keep_named: i32,
) {
    call((), |library| {
        library.collect_garbage(optional_array(t, nt)?, optional_array(tau, ntau)?, keep_named != 0);
        Ok(())
    });
}
