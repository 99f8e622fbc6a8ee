//! The live line that a terminal shows during a long check.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use mcsat_core::Progress;

/// A check that ends sooner shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);

/// The line. Clones share it.
#[derive(Clone, Default)]
pub struct ProgressLine(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// When the running check first reported.
    start: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl ProgressLine {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Shows the counts, if the check has run long enough.
    pub fn report(&self, progress: &Progress) {
        let mut state = self.state();
        let elapsed = state.start.get_or_insert_with(Instant::now).elapsed();
        if elapsed >= DELAY {
            let bar = state.bar.get_or_insert_with(|| spinner(elapsed));
            let optimum = progress.bounds.map(|[low, high]| format!("optimum in [{}, {}], ", brief(low), brief(high)));
            let (conflicts, decisions) = (progress.conflicts, progress.decisions);
            bar.set_message(format!("{}{conflicts} conflicts, {decisions} decisions", optimum.unwrap_or_default()));
        }
    }

    /// Wipes the line, since the check is over.
    pub fn clear(&self) {
        if let Some(bar) = std::mem::take(&mut *self.state()).bar {
            bar.finish_and_clear();
        }
    }
}

/// About seven digits.
fn brief(number: f64) -> String {
    if number.abs() < 1e15 && number.fract() == 0.0 { number.to_string() } else { format!("{:?}", number as f32) }
}

fn spinner(elapsed: Duration) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{spinner} {elapsed}, {msg}").unwrap_or_else(|_| ProgressStyle::default_spinner());
    let bar = ProgressBar::new_spinner().with_style(style).with_elapsed(elapsed).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(TICK);
    bar
}
