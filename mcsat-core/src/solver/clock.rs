//! The limits of a check, applied to the reading that leads up to it.

use std::cell::Cell;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use mcsat_algebra::Stopped;

use super::{Solver, UnknownReason, memory};
use crate::Interrupter;

/// The time between two looks at the size of the process, each of which costs system calls.
const MEMORY_PERIOD: Duration = Duration::from_millis(1);
/// A wait for input that takes longer than this was for the user, and not for a disk.
const IDLE: Duration = Duration::from_millis(20);

/// Counts the time of one turn: a check, with the commands before it.
pub(crate) struct Clock {
    interrupter: Interrupter,
    timeout: Cell<Duration>,
    megabytes: Cell<u64>,
    start: Cell<Instant>,
    next_look: Cell<Instant>,
    reason: Cell<Option<UnknownReason>>,
}

impl Clock {
    pub fn new(solver: &Solver) -> Self {
        let (now, (timeout, megabytes, reason)) = (Instant::now(), Default::default());
        let (start, next_look) = (now.into(), now.into());
        let clock = Self { interrupter: solver.interrupter(), timeout, megabytes, start, next_look, reason };
        clock.restart(solver);
        clock
    }

    /// Begins a turn, under the present options.
    pub fn restart(&self, solver: &Solver) {
        self.interrupter.0.store(false, Ordering::Relaxed);
        self.timeout.set(solver.options.timeout);
        self.megabytes.set(solver.options.memory_limit);
        self.start.set(Instant::now());
        self.next_look.set(self.start.get());
        self.reason.set(None);
    }

    /// Waits for input. That time does not count, and an interruption while nothing runs does nothing.
    pub fn excusing<T>(&self, wait: impl FnOnce() -> T) -> T {
        let (before, was_interrupted) = (Instant::now(), self.is_interrupted());
        let result = wait();
        self.start.set(self.start.get() + before.elapsed());
        if !was_interrupted && before.elapsed() > IDLE {
            self.interrupter.0.store(false, Ordering::Relaxed);
        }
        result
    }

    fn is_interrupted(&self) -> bool {
        self.interrupter.0.load(Ordering::Relaxed)
    }

    /// Why the turn is over, if an earlier poll found that it is, or if it was interrupted.
    pub fn reason(&self) -> Option<UnknownReason> {
        self.reason.get().or_else(|| self.is_interrupted().then_some(UnknownReason::Interrupted))
    }

    /// Fails if the turn is over. [`Self::reason`] then says why.
    pub fn poll(&self) -> Result<(), Stopped> {
        self.reason.set(self.reason().or_else(|| self.exceeded_limit()));
        self.reason.get().map_or(Ok(()), |_| Err(Stopped::Interrupted))
    }

    fn exceeded_limit(&self) -> Option<UnknownReason> {
        let now = Instant::now();
        if !self.timeout.get().is_zero() && now - self.start.get() >= self.timeout.get() {
            return Some(UnknownReason::Timeout);
        }
        if self.megabytes.get() == 0 || now < self.next_look.get() {
            return None;
        }
        self.next_look.set(now + MEMORY_PERIOD);
        memory::exceeds(self.megabytes.get()).then_some(UnknownReason::Memory)
    }
}

impl Solver {
    /// Has the time limit of the next check count from the start of the turn of `clock`.
    pub(crate) fn count_time_from(&mut self, clock: &Clock) {
        self.start = Some(clock.start.get());
    }

    /// Whether the last check ended, and nothing was asserted since.
    pub(crate) fn has_verdict(&self) -> bool {
        self.verdict.is_some()
    }

    /// Stands for a change of the problem, or for a check that was stopped before it began.
    pub(crate) fn forget_verdict(&mut self) {
        (self.verdict, self.objectives.findings) = (None, None);
    }
}
