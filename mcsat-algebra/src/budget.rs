//! The one budget that every long loop polls.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::backstop;

/// Units of work between two looks at the clock and the interrupt flag.
const POLL_PERIOD: u64 = 20_000;
/// How long a job has to notice by itself that it must stop, before it is abandoned.
const GRACE: Duration = Duration::from_millis(20);

/// Why a computation was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stopped {
    /// The deadline passed.
    #[error("timeout")]
    Timeout,
    /// The interrupt flag was raised.
    #[error("interrupted")]
    Interrupted,
    /// The allowance of work ran out, or a result would be too large to hold. Unlike the other two, this is deterministic.
    #[error("a number or a polynomial is too large")]
    OutOfWork,
}

/// Counts work and says when to stop. One unit stands for about ten nanoseconds.
#[derive(Debug)]
pub struct Budget {
    spent: Cell<u64>,
    next_poll: Cell<u64>,
    work_limit: Cell<u64>,
    alarm: Alarm,
}

/// The reasons to stop that come from outside.
#[derive(Clone, Debug)]
struct Alarm {
    deadline: Option<Instant>,
    interrupts: Vec<Arc<AtomicBool>>,
}

impl Alarm {
    fn poll(&self) -> Result<(), Stopped> {
        if self.interrupts.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stopped::Interrupted);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) { Err(Stopped::Timeout) } else { Ok(()) }
    }
}

impl Budget {
    /// A budget that stops at `deadline`, or once one of `interrupts` is raised.
    pub fn new(deadline: Option<Instant>, interrupts: impl IntoIterator<Item = Arc<AtomicBool>>) -> Self {
        let alarm = Alarm { deadline, interrupts: interrupts.into_iter().collect() };
        Self { spent: Cell::new(0), next_poll: Cell::new(0), work_limit: Cell::new(u64::MAX), alarm }
    }

    /// A budget that never stops.
    pub fn unlimited() -> Self {
        Self::new(None, None)
    }

    /// A budget for a job on another thread. It has what is left of this one, and `rival` interrupts it too.
    pub fn fork(&self, rival: &Arc<AtomicBool>) -> Self {
        let interrupts = self.alarm.interrupts.iter().chain([rival]).cloned();
        Self::new(self.alarm.deadline, interrupts).up_to(self.work_limit.get().saturating_sub(self.spent()))
    }

    /// This budget, with so much work in all.
    pub fn up_to(self, work: u64) -> Self {
        Self { work_limit: Cell::new(work), ..self }
    }

    /// Whether all its work is used up.
    pub fn is_spent(&self) -> bool {
        self.spent() >= self.work_limit.get()
    }

    /// The work done so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Records `work` units, and fails if it is time to stop.
    #[inline]
    pub fn spend(&self, work: u64) -> Result<(), Stopped> {
        let spent = self.spent.get().saturating_add(work);
        self.spent.set(spent);
        if spent < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    /// Runs `job`, which gets [`Stopped::OutOfWork`] after `work` more units, or earlier if an enclosing call says so.
    pub fn within<T>(&self, work: u64, job: impl FnOnce() -> T) -> T {
        let outer = self.work_limit.get();
        self.work_limit.set(outer.min(self.spent().saturating_add(work)));
        self.next_poll.set(self.next_poll.get().min(self.work_limit.get()));
        let result = job();
        self.work_limit.set(outer);
        result
    }

    /// Like [`Self::within`], but running out of this allowance alone gives `None`.
    pub fn attempt<T>(&self, work: u64, job: impl FnOnce() -> Result<T, Stopped>) -> Result<Option<T>, Stopped> {
        match self.within(work, job) {
            Err(Stopped::OutOfWork) => self.poll().map(|()| None),
            other => other.map(Some),
        }
    }

    /// Runs `job` under a [`backstop::guard`], which abandons it if it runs on after the deadline or an interruption.
    pub fn enforce<T>(&self, job: impl FnOnce() -> T) -> Result<T, Stopped> {
        let (alarm, noticed) = (self.alarm.clone(), OnceCell::new());
        let watch = move || match alarm.poll() {
            Err(Stopped::Timeout) if alarm.deadline.is_some_and(|deadline| deadline.elapsed() < GRACE) => Ok(()),
            Err(Stopped::Interrupted) if noticed.get_or_init(Instant::now).elapsed() < GRACE => Ok(()),
            verdict => verdict,
        };
        backstop::guard(Rc::new(watch), job)
    }

    #[cold]
    fn poll(&self) -> Result<(), Stopped> {
        self.alarm.poll()?;
        backstop::checkpoint();
        if self.is_spent() {
            return Err(Stopped::OutOfWork);
        }
        self.next_poll.set(self.spent().saturating_add(POLL_PERIOD).min(self.work_limit.get()));
        Ok(())
    }
}

/// The content of `slot`, which `compute` fills unless it is stopped.
pub(crate) fn cached<T>(slot: &OnceLock<T>, compute: impl FnOnce() -> Result<T, Stopped>) -> Result<&T, Stopped> {
    match slot.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| slot.get_or_init(|| value)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_attempt_gives_up_alone() {
        let budget = Budget::unlimited();
        assert_eq!(budget.attempt(10, || budget.spend(11)), Ok(None));
        assert_eq!(budget.attempt(10, || budget.spend(9)), Ok(Some(())));
        assert_eq!(budget.spend(1 << 40), Ok(()));
    }

    #[test]
    fn an_enclosing_limit_passes_through_an_attempt() {
        let budget = Budget::unlimited();
        assert_eq!(budget.within(5, || budget.attempt(10, || budget.spend(7))), Err(Stopped::OutOfWork));
    }

    #[test]
    fn a_job_that_never_polls_is_abandoned() {
        let endless = || (0..usize::MAX).for_each(backstop::step);
        assert_eq!(Budget::new(Some(Instant::now()), None).enforce(endless), Err(Stopped::Timeout));
        assert_eq!(Budget::new(None, Some(Arc::new(true.into()))).enforce(endless), Err(Stopped::Interrupted));
    }

    #[test]
    fn the_flag_and_the_deadline_stop_work() {
        assert_eq!(Budget::new(None, Some(Arc::new(AtomicBool::new(true)))).spend(1), Err(Stopped::Interrupted));
        assert_eq!(Budget::new(Some(Instant::now()), None).spend(1), Err(Stopped::Timeout));
    }
}
