//! Bounds on a job, from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use mcsat_algebra::{Budget, Stopped};

/// Stops a job from another thread.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(pub(crate) Arc<AtomicBool>);

impl Interrupter {
    /// That of a [`Solver`](crate::Solver) makes the running check answer `unknown`, and without a running check does
    /// nothing. One in [`Limits`] stops every job under them, also those that begin later.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// What [`Self::interrupt`] raises, for a signal handler. A solver lowers its own when a check begins.
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }
}

/// When a job gives up. By default it never does.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Limits {
    deadline: Option<Instant>,
    work: Option<u64>,
    interrupters: Vec<Interrupter>,
}

impl Limits {
    /// Also gives up so long after `start`.
    pub fn time(mut self, start: Instant, duration: Duration) -> Self {
        self.deadline = self.deadline.into_iter().chain(start.checked_add(duration)).min();
        self
    }

    /// Gives up after about this much work, which unlike time is the same in every run. A unit takes roughly ten
    /// nanoseconds.
    pub fn work(self, work: u64) -> Self {
        Self { work: Some(work), ..self }
    }

    /// Also gives up once `interrupter` is used.
    pub fn interrupter(mut self, interrupter: &Interrupter) -> Self {
        self.interrupters.push(interrupter.clone());
        self
    }

    /// Runs `job`. Once the time is up or an interrupter is used, a long computation of this crate that takes no limits,
    /// such as comparing or printing irrational numbers, abandons it by unwinding. Work is not counted.
    pub fn enforce<T>(&self, job: impl FnOnce() -> T) -> Result<T, Stopped> {
        self.budget().enforce(job)
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.deadline, self.interrupters.iter().map(Interrupter::flag)).up_to(self.work.unwrap_or(u64::MAX))
    }

    /// Runs `job`, and abandons it if it overlooks the limits.
    pub(crate) fn run<T, E: From<Stopped>>(&self, job: impl FnOnce(&Budget) -> Result<T, E>) -> Result<T, E> {
        let budget = self.budget();
        budget.enforce(|| job(&budget))?
    }
}
