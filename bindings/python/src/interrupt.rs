//! Long jobs, which release the interpreter and stop on Ctrl-C.
//!
//! Python runs signal handlers only when the main thread asks it to. So the job gets a thread of its own, and the
//! caller keeps asking.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use mcsat_algebra::Budget;
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::universe::Universe;

const POLL_PERIOD: Duration = Duration::from_millis(10);
/// As much as a main thread usually has.
const STACK_SIZE: usize = 8 << 20;
/// A computation within this much work, about ten milliseconds, is not worth a thread.
const QUICK_WORK: u64 = 1_000_000;

/// Runs `job`, and keeps telling `poll` whether a signal handler has raised an exception. That is raised at the end.
pub fn watch<T: Send>(py: Python, poll: impl Fn(bool) + Sync, job: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    let mut raised = None;
    let ended = py.detach(|| {
        thread::scope(|scope| {
            let (running, end) = channel::<()>();
            let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, move || {
                let _running = running;
                job()
            });
            while end.recv_timeout(POLL_PERIOD) == Err(RecvTimeoutError::Timeout) {
                raised = raised.take().or_else(|| Python::try_attach(|py| py.check_signals().err()).flatten());
                poll(raised.is_some());
            }
            worker.map(|worker| worker.join())
        })
    })?;
    raised.map_or(Ok(()), Err)?;
    Ok(ended.map_err(Error::from_panic)??)
}

/// Runs a job on the terms that is nearly always quick, but may take any time. It may be started twice.
pub fn compute<T: Send>(py: Python, job: impl Fn(&mut Universe, &Budget) -> Result<T> + Sync) -> PyResult<T> {
    let budget = Budget::unlimited();
    match Universe::with(py, |universe| budget.within(QUICK_WORK, || job(universe, &budget))) {
        Err(error) if error.is_limit() => {}
        result => return Ok(result?),
    }
    let flag = Arc::new(AtomicBool::new(false));
    let long = || Universe::with_detached(|universe| job(universe, &Budget::new(None, Some(flag.clone()))));
    watch(py, |is_signalled| flag.store(is_signalled, Ordering::Relaxed), long)
}
