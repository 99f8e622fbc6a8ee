//! When to restart, to clear the target values and to forget clauses.

use super::Restarts;
use crate::options::Options;
use crate::threshold::Threshold;

const FAST_SMOOTHING: f64 = 1.0 / 32.0;
const SLOW_SMOOTHING: f64 = 1.0 / 8192.0;
const GLUE_MARGIN: f64 = 1.1;
const LEAST_GLUE_GAP: Threshold<u64> = Threshold(8, 1);
const FORGET_GAP: Threshold<u64> = Threshold(300, 2);
const RETARGET_GAP: Threshold<u64> = Threshold(300, 2);

/// The `index`-th number, from 1, of 1 1 2 1 1 2 4 ….
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}

/// Something that is due at growing gaps, counted in conflicts.
#[derive(Debug, Default)]
struct Timer {
    last: u64,
    rounds: u64,
}

impl Timer {
    /// Whether `gap` conflicts have passed; if so, the next round starts.
    fn ring(&mut self, conflicts: u64, gap: u64) -> bool {
        let due = conflicts - self.last >= gap;
        if due {
            *self = Self { last: conflicts, rounds: self.rounds + 1 };
        }
        due
    }
}

/// Counts conflicts and their glue.
#[derive(Debug, Default)]
pub(super) struct Timers {
    conflicts: u64,
    fast_glue: f64,
    slow_glue: f64,
    restart: Timer,
    retarget: Timer,
    forget: Timer,
}

impl Timers {
    pub fn record_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        let warm_up = 1.0 / self.conflicts as f64;
        self.fast_glue += (f64::from(glue) - self.fast_glue) * FAST_SMOOTHING.max(warm_up);
        self.slow_glue += (f64::from(glue) - self.slow_glue) * SLOW_SMOOTHING.max(warm_up);
    }

    pub fn restart_is_due(&mut self, policy: Restarts, options: &Options) -> bool {
        let policy = if options.restart_interval > 0 { Restarts::Luby(options.restart_interval) } else { policy };
        match policy {
            Restarts::Luby(unit) => self
                .restart
                .ring(self.conflicts, Threshold(unit, 1).get().saturating_mul(luby(self.restart.rounds + 1))),
            Restarts::Glue => {
                self.fast_glue > GLUE_MARGIN * self.slow_glue && self.restart.ring(self.conflicts, LEAST_GLUE_GAP.get())
            }
        }
    }

    pub fn retarget_is_due(&mut self) -> bool {
        self.retarget.ring(self.conflicts, RETARGET_GAP.get() * (self.retarget.rounds + 1))
    }

    /// The gaps grow without bound, so that forgetting cannot keep the search from ending.
    pub fn forgetting_is_due(&mut self, options: &Options) -> bool {
        let unit = if options.forget_interval > 0 { options.forget_interval } else { FORGET_GAP.get() };
        self.forget.ring(self.conflicts, unit.saturating_mul((self.forget.rounds + 1).isqrt()))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_luby_sequence_begins_as_published() {
        assert_eq!((1..=15).map(super::luby).collect::<Vec<_>>(), [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
    }
}
