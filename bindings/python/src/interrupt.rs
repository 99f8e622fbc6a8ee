//! Long jobs, which release the interpreter and stop on Ctrl-C.
//!
//! Python runs signal handlers only when the main thread asks it to. So the job gets a thread of its own, and the
//! caller keeps asking.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use mcsat_core::{Interrupter, Limits, Sort, Term, TermStore, Value};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::handles::{Handle, TermId, to_terms};
use crate::universe::Universe;

const POLL_PERIOD: Duration = Duration::from_millis(10);
/// As much as a main thread usually has.
const STACK_SIZE: usize = 8 << 20;
/// A computation within this much work, about ten milliseconds, is not worth a thread.
const QUICK_WORK: u64 = 1_000_000;

/// Ends the checks that are given it, also those that begin later.
#[pyclass(frozen, module = "mcsat._native")]
#[derive(Default)]
pub struct Stop(pub Interrupter);

#[pymethods]
impl Stop {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn interrupt(&self) {
        self.0.interrupt();
    }

    fn is_set(&self) -> bool {
        self.0.flag().load(Ordering::Relaxed)
    }
}

/// Runs `job`, and uses `stop` once a signal handler has raised an exception. That is raised at the end.
pub fn watch<T: Send>(py: Python, stop: &Interrupter, job: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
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
                if raised.is_some() {
                    stop.interrupt();
                }
            }
            worker.map(|worker| worker.join())
        })
    })?;
    raised.map_or(Ok(()), Err)?;
    Ok(ended.map_err(Error::from_panic)??)
}

/// What a job gets: a store, the terms that it was asked about as that store knows them, and limits.
pub trait Job<T>: Fn(&mut TermStore, &[Term], &Limits) -> Result<T> + Sync {}
impl<T, F: Fn(&mut TermStore, &[Term], &Limits) -> Result<T> + Sync> Job<T> for F {}

/// Like [`watch`], for a job that stops at its limits, or else is abandoned.
pub fn interruptibly<T: Send>(py: Python, job: impl FnOnce(&Limits) -> Result<T> + Send) -> PyResult<T> {
    let stop = Interrupter::default();
    let limits = Limits::default().interrupter(&stop);
    watch(py, &stop, || limits.enforce(|| job(&limits))?)
}

/// Tries `job` in the universe for a moment.
fn attempt<T>(universe: &mut Universe, roots: &[TermId], job: &impl Job<T>) -> Result<T> {
    let limits = Limits::default().time(Instant::now(), POLL_PERIOD).work(QUICK_WORK);
    limits.enforce(|| job(&mut universe.terms, &to_terms(roots), &limits))?
}

/// Runs `job` in a store of its own, which it returns.
fn run_apart<T: Send>(py: Python, roots: &[TermId], job: impl Job<T>) -> PyResult<(T, TermStore)> {
    let (mut own, roots) = Universe::with(py, |universe| universe.excerpt(&to_terms(roots)))?;
    Ok((interruptibly(py, |limits| job(&mut own, &roots, limits))?, own))
}

/// Runs a job on terms that is nearly always quick, but may take any time. It may be started twice, and gives no term.
pub fn compute<T: Send>(py: Python, roots: &[TermId], job: impl Job<T>) -> PyResult<T> {
    match Universe::with(py, |universe| attempt(universe, roots, &job)) {
        Err(error) if error.is_limit() => Ok(run_apart(py, roots, job)?.0),
        result => Ok(result?),
    }
}

/// Like [`compute`], for a job that gives terms.
pub fn derive(py: Python, roots: &[TermId], job: impl Job<Vec<Term>>) -> PyResult<Vec<Handle>> {
    match Universe::make_all(py, |universe| attempt(universe, roots, &job)) {
        Err(error) if error.is_limit() => run_apart(py, roots, job).and_then(|(found, own)| adopt(py, &own, &found)),
        result => Ok(result?),
    }
}

/// Copies terms of another store into the universe.
pub fn adopt(py: Python, source: &TermStore, roots: &[Term]) -> PyResult<Vec<Handle>> {
    // To prove two irrational numbers equal may take long, so that is not left to the universe.
    let numbers = irrationals(source, source.subterms(roots));
    // Other threads may collect meanwhile, so `held` keeps the terms of `known`.
    let (mut copies, mut held) = (Vec::new(), Vec::new());
    if !numbers.is_empty() {
        let known = Universe::with(py, |universe| {
            let known = irrationals(&universe.terms, (0..universe.terms.size()).map(Term::from_index));
            held.extend(known.iter().map(|&(_, term)| universe.handle(py, term)));
            Ok(known)
        })?;
        let pair = |(number, term): &(Value, Term)| Some((*term, known.iter().find(|other| other.0 == *number)?.1));
        copies = interruptibly(py, |_| Ok(numbers.iter().filter_map(pair).collect()))?;
    }
    Ok(Universe::make_all(py, |universe| Ok(universe.terms.copy_from(source, roots, &copies)?))?)
}

fn irrationals(terms: &TermStore, among: impl IntoIterator<Item = Term>) -> Vec<(Value, Term)> {
    let number =
        |term| terms.value(term).filter(|value| *terms.sort(term) == Sort::Real && value.to_fraction().is_none());
    among.into_iter().filter_map(|term| Some((number(term)?.clone(), term))).collect()
}
