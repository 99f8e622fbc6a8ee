//! The logic and the options of SMT-LIB. Every other option is the solver's.

use std::io::{self, IsTerminal, Write};

use super::channel::Channel;
use super::{Reply, Session};
use crate::OptionError;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Kind, Sexp};

/// The parts of the names of logics, longer ones first.
const LOGIC_PARTS: &[&str] = &[
    "LIRA", "NIRA", "BOOL", "NRAT", "LIA", "LRA", "NIA", "NRA", "IDL", "RDL", "ALL", "FFA", "AX", "UF", "BV", "FF",
    "FP", "DT", "FD", "FS", "A", "S",
];

/// A `:timeout` from here on was most likely meant for Z3, which counts milliseconds.
const SUSPECT_TIMEOUT: f64 = 100.0;

pub(super) struct Settings {
    pub print_success: bool,
    pub global_declarations: bool,
    pub produce_unsat_cores: bool,
    /// The other `produce-` flags are only remembered: what they ask for is always there.
    remembered: [bool; 4],
    verbosity: u32,
    pub replies: Channel,
    diagnostics: Channel,
    logic: Option<String>,
    warning: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            print_success: false,
            global_declarations: false,
            produce_unsat_cores: false,
            remembered: [false; 4],
            verbosity: 0,
            replies: Channel::Stdout,
            diagnostics: Channel::Stderr,
            logic: None,
            warning: None,
        }
    }
}

impl Settings {
    /// Writes what the last command left to warn of.
    pub fn warn(&mut self, output: &mut dyn Write) -> io::Result<()> {
        self.warning.take().map_or(Ok(()), |warning| self.diagnostics.send(&warning, output))
    }

    fn flag(&mut self, name: &str) -> Option<&mut bool> {
        Some(match name {
            "print-success" => &mut self.print_success,
            "global-declarations" => &mut self.global_declarations,
            "produce-unsat-cores" => &mut self.produce_unsat_cores,
            "produce-models" => &mut self.remembered[0],
            "produce-assignments" => &mut self.remembered[1],
            "produce-assertions" | "interactive-mode" => &mut self.remembered[2],
            "produce-unsat-assumptions" => &mut self.remembered[3],
            _ => return None,
        })
    }
}

fn is_logic(name: &str) -> bool {
    let mut rest = name.strip_prefix("QF_").unwrap_or(name);
    while let Some(shorter) = LOGIC_PARTS.iter().find_map(|part| rest.strip_prefix(part)) {
        rest = shorter;
    }
    rest.is_empty() || name == "ALL_SUPPORTED"
}

fn truth(value: Sexp) -> Result<bool> {
    value.bare().parse().map_err(|_| value.expected("true or false"))
}

/// The solver's name for an option.
fn solver_name(name: &str) -> &str {
    match name {
        "random-seed" => "seed",
        "opt.priority" => "priority",
        "produce-unsat-model-interpolants" => "interpolation",
        "smt.core.minimize" | "sat.core.minimize" | "minimal-unsat-cores" => "minimize-cores",
        _ => name,
    }
}

impl Session {
    /// A logic restricts nothing. It only says whether numerals are reals.
    pub(super) fn set_logic(&mut self, logic: Sexp) -> Result<Reply> {
        let name = logic.symbol().map(|_| logic.text())?;
        if let Some(current) = &self.settings.logic {
            return Err(logic.fail(format_args!("the logic is already set to {current}")));
        }
        if !is_logic(name) {
            return Ok(Reply::Unsupported);
        }
        let has_only_reals = ["LRA", "NRA", "RDL"].iter().any(|part| name.ends_with(part));
        self.parser.numerals_are_real = has_only_reals && self.parser.names.mark() == 0;
        self.settings.logic = Some(name.into());
        Ok(Reply::Success)
    }

    pub(super) fn set_option(&mut self, keyword: Sexp, value: Sexp) -> Result<Reply> {
        let name = keyword.keyword()?;
        if let Some(current) = self.settings.flag(name).copied() {
            let wanted = truth(value)?;
            if wanted != current {
                self.allow_change(keyword, wanted)?;
                self.settings.flag(name).into_iter().for_each(|flag| *flag = wanted);
            }
            return Ok(Reply::Success);
        }
        match (name, value.text()) {
            _ if self.yices.is_some() && name.starts_with("yices-") => {}
            ("verbosity", _) => self.settings.verbosity = value.numeral()?,
            ("produce-proofs", _) if !truth(value)? => {}
            ("reproducible-resource-limit", "0") => {}
            ("regular-output-channel", _) => self.settings.replies = Channel::open(value)?,
            ("diagnostic-output-channel", _) => self.settings.diagnostics = Channel::open(value)?,
            _ => {
                let text =
                    if matches!(value.kind(), Kind::Open | Kind::Invalid) { &value.excerpt() } else { value.text() };
                match self.solver.set_option(solver_name(name), text) {
                    Err(OptionError::Unknown(_)) => return Ok(Reply::Unsupported),
                    result => result.map_err(|error| value.fail(error))?,
                }
                let is_suspect = name == "timeout" && text.parse().is_ok_and(|seconds: f64| seconds >= SUSPECT_TIMEOUT);
                if is_suspect && io::stderr().is_terminal() && !std::mem::replace(&mut self.has_warned, true) {
                    let advice =
                        format!("; warning: :timeout counts seconds; for milliseconds, write :timeout-ms {text}");
                    self.settings.warning = Some(advice);
                }
            }
        }
        Ok(Reply::Success)
    }

    /// Refuses a change that would have had to come earlier.
    fn allow_change(&self, keyword: Sexp, wanted: bool) -> Result<()> {
        match keyword.text() {
            ":global-declarations" if self.stack.levels() > 0 => {
                Err(keyword.fail(":global-declarations cannot change after a push"))
            }
            ":produce-unsat-cores" if wanted && self.has_untracked_name() => {
                Err(keyword.fail(":produce-unsat-cores must be set before the named assertions"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn get_option(&mut self, keyword: Sexp) -> Result<Reply> {
        let value = match keyword.keyword()? {
            "verbosity" => Some(self.settings.verbosity.to_string()),
            "produce-proofs" => Some("false".into()),
            "reproducible-resource-limit" => Some("0".into()),
            "regular-output-channel" => Some(self.settings.replies.name()),
            "diagnostic-output-channel" => Some(self.settings.diagnostics.name()),
            name => {
                self.settings.flag(name).map(|flag| flag.to_string()).or_else(|| self.solver.option(solver_name(name)))
            }
        };
        Ok(value.map_or(Reply::Unsupported, Reply::Text))
    }
}
