//! Long jobs, which release the interpreter and stop on Ctrl-C.
//!
//! Python runs signal handlers only when the main thread asks it to. So the job gets a thread of its own, and the
//! caller keeps asking.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use mcsat_algebra::{Budget, Real};
use mcsat_core::term::Visit;
use mcsat_core::{Term, TermStore};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::errors::{Error, Result};
use crate::universe::{TermId, Universe, to_ids, to_terms};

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

/// What a job gets: a store, the terms that it was asked about as that store knows them, and a budget.
pub trait Job<T>: Fn(&mut TermStore, &[Term], &Budget) -> Result<T> + Sync {}
impl<T, F: Fn(&mut TermStore, &[Term], &Budget) -> Result<T> + Sync> Job<T> for F {}

/// Like [`watch`], for a job that stops when its budget says so, or else is abandoned.
pub fn interruptibly<T: Send>(py: Python, job: impl FnOnce(&Budget) -> Result<T> + Send) -> PyResult<T> {
    let flag = Arc::new(AtomicBool::new(false));
    watch(
        py,
        |is_signalled| flag.store(is_signalled, Ordering::Relaxed),
        || {
            let budget = Budget::new(None, Some(flag.clone()));
            budget.enforce(|| job(&budget))?
        },
    )
}

/// Tries `job` in the universe for a moment. If that is too short, runs it anew in a store of its own, which it returns.
fn run<T: Send>(py: Python, roots: &[TermId], job: impl Job<T>) -> PyResult<(T, Option<TermStore>)> {
    let (roots, budget) = (to_terms(roots.to_vec()), Budget::new(Some(Instant::now() + POLL_PERIOD), None));
    let quick = |terms: &mut TermStore| budget.enforce(|| budget.within(QUICK_WORK, || job(terms, &roots, &budget)))?;
    match Universe::with(py, |universe| quick(&mut universe.terms)) {
        Err(error) if error.is_limit() => {}
        result => return Ok((result?, None)),
    }
    let (mut own, roots) = Universe::with(py, |universe| Ok(universe.excerpt(&roots)))?;
    Ok((interruptibly(py, |budget| job(&mut own, &roots, budget))?, Some(own)))
}

/// Runs a job on terms that is nearly always quick, but may take any time. It may be started twice, and gives no term.
pub fn compute<T: Send>(py: Python, roots: &[TermId], job: impl Job<T>) -> PyResult<T> {
    Ok(run(py, roots, job)?.0)
}

/// Like [`compute`], for a job that gives terms.
pub fn derive(py: Python, roots: &[TermId], job: impl Job<Vec<Term>>) -> PyResult<Vec<TermId>> {
    match run(py, roots, job)? {
        (results, None) => Ok(to_ids(&results)),
        (results, Some(own)) => adopt(py, &own, &results),
    }
}

/// Copies terms of another store into the universe.
pub fn adopt(py: Python, source: &TermStore, roots: &[Term]) -> PyResult<Vec<TermId>> {
    // To prove two irrational numbers equal may take long, so that is not left to the universe.
    let numbers = irrationals(source, source.post_order(roots, |_| Visit::Enter));
    let mut copies = FxHashMap::default();
    if !numbers.is_empty() {
        let all =
            |Universe { terms, .. }: &mut Universe| Ok(irrationals(terms, (0..terms.size()).map(Term::from_index)));
        let known = Universe::with(py, all)?;
        let pair = |(number, term): &(Real, Term)| Some((*term, known.iter().find(|other| other.0 == *number)?.1));
        copies = interruptibly(py, |_| Ok(numbers.iter().filter_map(pair).collect()))?;
    }
    Ok(Universe::with(py, |Universe { terms, .. }| {
        Ok(roots.iter().map(|&root| terms.import(source, root, &mut copies).index()).collect())
    })?)
}

fn irrationals(terms: &TermStore, among: impl IntoIterator<Item = Term>) -> Vec<(Real, Term)> {
    let number = |term| terms.value(term)?.as_number().filter(|number| number.as_rational().is_none());
    among.into_iter().filter_map(|term| Some((number(term)?.clone(), term))).collect()
}
