//! The one place where a call from C enters: it stops panics, records errors, and holds the library's lock.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use crate::abi::*;
use crate::library::Library;
use crate::report;

static LIBRARY: Mutex<Option<Library>> = Mutex::new(None);

fn lock() -> MutexGuard<'static, Option<Library>> {
    LIBRARY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `job`, and turns a panic into an error.
#[inline]
pub fn guarded<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(fail(INTERNAL_EXCEPTION).because(message.unwrap_or("a panic")))
    })
}

/// Runs `job` without the lock. If it fails or panics, reports that and gives `failure`.
#[inline]
pub fn guard<T>(failure: T, job: impl FnOnce() -> Result<T>) -> T {
    guarded(job).unwrap_or_else(|error| {
        report::record(error, |sort| lock().get_or_insert_with(start).types.handle(sort));
        failure
    })
}

/// Runs `job` under the lock. Only for use inside [`guard`].
#[inline]
pub fn locked<T>(job: impl FnOnce(&mut Library) -> Result<T>) -> Result<T> {
    job(lock().get_or_insert_with(start))
}

#[cold]
fn start() -> Library {
    // The default hook would print.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| panic::set_hook(Box::new(|_| ())));
    Library::default()
}

/// [`guard`] and [`locked`] together.
#[inline]
pub fn call<T>(failure: T, job: impl FnOnce(&mut Library) -> Result<T>) -> T {
    guard(failure, || locked(job))
}

/// A call that returns 0, or -1 if it fails.
pub fn act(job: impl FnOnce(&mut Library) -> Result<()>) -> i32 {
    call(-1, |library| job(library).map(|()| 0))
}

/// A call that returns 1 or 0, and 0 if it fails.
pub fn ask(job: impl FnOnce(&mut Library) -> Result<bool>) -> i32 {
    call(false, job).into()
}

/// Frees all that the library holds. The next call starts a new one.
pub fn shut_down() {
    guard((), || {
        lock().take();
        Ok(())
    });
}
