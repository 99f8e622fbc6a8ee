//! Parameters, the time limit, and counters.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::{Interpreter, Parameters, Reply, Result, line, wrong};

/// The parameters that have an effect, each with the option that it sets.
pub const EFFECTS: [(&str, &str); 2] = [("random-seed", "seed"), ("var-elim", "solve-equalities")];

/// What `show-stats` needs.
#[derive(Default)]
pub struct Counters {
    /// The solver's, at the last `reset-stats`.
    origin: FxHashMap<&'static str, u64>,
    /// Of the checks since then.
    pub time: Duration,
}

fn unknown_parameter(name: &str) -> String {
    format!("there is no parameter '{name}'")
}

impl Interpreter {
    pub(super) fn set_param(&mut self, name: &str, value: &str) -> Result<Reply> {
        if self.parameters.set_by_command(name, value).is_err() {
            let known = Parameters::descriptions().find(|entry| entry.0 == name);
            let cause = known.map(|(_, values)| format!("the parameter '{name}' takes {values}"));
            return Err(wrong(cause.unwrap_or_else(|| unknown_parameter(name))));
        }
        if let Some(((_, option), value)) = EFFECTS.iter().find(|pair| pair.0 == name).zip(self.parameters.get(name)) {
            self.solver.set_option(option, value).map_err(wrong)?;
        }
        Ok(Reply::Success)
    }

    pub(super) fn show_params(&self, only: Option<&str>) -> Result<Reply> {
        let shown = self.parameters.values().filter(|&(name, _)| only.is_none_or(|only| only == name));
        let rows = Vec::from_iter(shown.map(|(name, value)| format!("{:20} {value}", format!("{name}:"))));
        match only {
            Some(name) if rows.is_empty() => Err(wrong(unknown_parameter(name))),
            _ => line(rows.join("\n")),
        }
    }

    pub(super) fn set_timeout(&mut self, seconds: i32) -> Result<Reply> {
        self.timeout = seconds.try_into().map_err(|_| wrong("a time limit cannot be negative"))?;
        Ok(Reply::Success)
    }

    pub(super) fn show_stats(&self) -> Result<Reply> {
        let Counters { origin, time } = &self.counters;
        let rows = self.solver.statistics().into_iter().map(|(name, count)| {
            format!(" {name:23} : {}\n", count.saturating_sub(origin.get(name).copied().unwrap_or(0)))
        });
        line(format!("{}Runtime of '(check)'     : {:.4} s", String::from_iter(rows), time.as_secs_f64()))
    }

    pub(super) fn reset_stats(&mut self) -> Reply {
        self.counters = Counters { origin: self.solver.statistics().into_iter().collect(), time: Duration::ZERO };
        Reply::Success
    }
}
