//! The memory limit. A library cannot count its host's allocations, so a thread watches the size of the process.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use crate::Interrupter;

const PERIOD: Duration = Duration::from_millis(2);

pub(super) fn exceeds(megabytes: u64) -> bool {
    memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem as u64 >> 20 >= megabytes)
}

/// Runs `job`, and interrupts it if the process reaches `megabytes`, unless that is 0. Also says whether it did.
pub(super) fn within<T>(megabytes: u64, interrupter: &Interrupter, job: impl FnOnce() -> T) -> (T, bool) {
    if megabytes == 0 {
        return (job(), false);
    }
    let (running, finished) = channel::<()>();
    let watch = move || {
        while finished.recv_timeout(PERIOD) == Err(RecvTimeoutError::Timeout) {
            if exceeds(megabytes) {
                interrupter.interrupt();
                return true;
            }
        }
        false
    };
    std::thread::scope(|scope| {
        let watcher = std::thread::Builder::new().spawn_scoped(scope, watch);
        // A limit that cannot be watched cannot be kept.
        if watcher.is_err() {
            interrupter.interrupt();
        }
        let result = job();
        drop(running);
        (result, watcher.map_or(true, |watcher| watcher.join().unwrap_or(true)))
    })
}
