//! The logic and the options of SMT-LIB. Every other option is the solver's.

use std::io::{self, Write};

use super::{Reply, Session};
use crate::OptionError;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Kind, Sexp};

/// The parts of the names of logics, longer ones first.
const LOGIC_PARTS: &[&str] = &[
    "LIRA", "NIRA", "BOOL", "NRAT", "LIA", "LRA", "NIA", "NRA", "IDL", "RDL", "ALL", "FFA", "AX", "UF", "BV", "FF",
    "FP", "DT", "FD", "FS", "A", "S",
];

#[derive(Default)]
pub(super) struct Settings {
    pub print_success: bool,
    pub global_declarations: bool,
    pub produce_unsat_cores: bool,
    /// These four are only remembered: what they ask for is always there.
    produce_models: bool,
    produce_assignments: bool,
    produce_assertions: bool,
    produce_unsat_assumptions: bool,
    verbosity: u32,
    replies_on_stderr: bool,
    diagnostics_on_stdout: bool,
    logic: Option<String>,
}

impl Settings {
    /// Writes a reply, unless it is empty, on the regular channel.
    pub fn send(&self, mut reply: String, output: &mut dyn Write) -> io::Result<()> {
        if reply.is_empty() {
            return Ok(());
        }
        reply.push('\n');
        let channel = if self.replies_on_stderr { &mut io::stderr() } else { output };
        channel.write_all(reply.as_bytes())?;
        channel.flush()
    }

    fn flag(&mut self, name: &str) -> Option<&mut bool> {
        Some(match name {
            "print-success" => &mut self.print_success,
            "global-declarations" => &mut self.global_declarations,
            "produce-unsat-cores" => &mut self.produce_unsat_cores,
            "produce-models" => &mut self.produce_models,
            "produce-assignments" => &mut self.produce_assignments,
            "produce-assertions" | "interactive-mode" => &mut self.produce_assertions,
            "produce-unsat-assumptions" => &mut self.produce_unsat_assumptions,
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
        "produce-unsat-model-interpolants" => "interpolation",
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
            ("regular-output-channel", "stdout" | "stderr") => {
                self.settings.replies_on_stderr = value.text() == "stderr"
            }
            ("diagnostic-output-channel", "stdout" | "stderr") => {
                self.settings.diagnostics_on_stdout = value.text() == "stdout"
            }
            _ => {
                let text =
                    if matches!(value.kind(), Kind::Open | Kind::Invalid) { &value.excerpt() } else { value.text() };
                match self.solver.set_option(solver_name(name), text) {
                    Err(OptionError::Unknown(_)) => return Ok(Reply::Unsupported),
                    result => result.map_err(|error| value.fail(error))?,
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
            ":produce-unsat-cores" if wanted && self.stack.has_untracked_name() => {
                Err(keyword.fail(":produce-unsat-cores must be set before the named assertions"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn get_option(&mut self, keyword: Sexp) -> Result<Reply> {
        let channel = |is_stdout: bool| Some(String::from(if is_stdout { "\"stdout\"" } else { "\"stderr\"" }));
        let value = match keyword.keyword()? {
            "verbosity" => Some(self.settings.verbosity.to_string()),
            "produce-proofs" => Some("false".into()),
            "reproducible-resource-limit" => Some("0".into()),
            "regular-output-channel" => channel(!self.settings.replies_on_stderr),
            "diagnostic-output-channel" => channel(self.settings.diagnostics_on_stdout),
            name => {
                self.settings.flag(name).map(|flag| flag.to_string()).or_else(|| self.solver.option(solver_name(name)))
            }
        };
        Ok(value.map_or(Reply::Unsupported, Reply::Text))
    }
}
