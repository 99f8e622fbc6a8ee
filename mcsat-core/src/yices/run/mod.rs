//! Runs the commands of the language of Yices.

mod assertions;
mod help;
mod information;
mod models;
mod script;

use std::ffi::CString;
use std::io::{self, Read, Write};

use indexmap::IndexMap;

use super::parse::Command;
use super::{Environment, Error, Mode, Parameters};
use crate::{Label, Solver, SolverError};
pub use script::Source;

/// Runs scripts as the command `yices` does.
///
/// ```
/// use mcsat_core::yices::{Interpreter, Source};
///
/// let script = "(define x::real) (assert (= (* 3 x) 1)) (check) (eval x)";
/// let mut replies = Vec::new();
/// Interpreter::default().run(script.as_bytes(), Source::Pipe, &mut replies, std::io::stderr())?;
/// assert_eq!(replies, b"sat\n1/3\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Default)]
pub struct Interpreter {
    terms: Environment,
    solver: Solver,
    mode: Mode,
    prints_success: bool,
    parameters: Parameters,
    /// The seconds for the next check; 0 means no limit.
    timeout: u32,
    stack: Stack,
    counters: information::Counters,
}

/// What the solver does not know about the assertions.
#[derive(Default)]
struct Stack {
    /// The labels, oldest first, each with the number of scopes then.
    labels: IndexMap<CString, (Label, usize)>,
    /// Those of the last check as they were written, if it was `check-assuming`.
    assumptions: Option<Vec<(CString, bool)>>,
    was_checked: bool,
    /// Whether the assertions without a label are known to have no model.
    is_refuted: bool,
    /// The fewest open scopes under which the solver has refused an assertion.
    refusal: Option<usize>,
}

/// The reply to a command that did not fail.
enum Reply {
    Success,
    Line(Vec<u8>),
    /// Without a line break.
    Raw(Vec<u8>),
    Include(Vec<u8>),
    Exit,
}

enum Failure {
    /// The command cannot be read.
    Malformed(Error),
    /// It is wrong in this mode or state.
    Wrong(String),
    /// The same, but Yices goes on after it, even in a file.
    Skipped(String),
}

type Result<T> = std::result::Result<T, Failure>;

impl From<SolverError> for Failure {
    fn from(error: SolverError) -> Self {
        if error == SolverError::NoModel { Self::Skipped(error.to_string()) } else { wrong(error) }
    }
}

fn wrong(cause: impl ToString) -> Failure {
    Failure::Wrong(cause.to_string())
}

fn line(text: impl Into<Vec<u8>>) -> Result<Reply> {
    Ok(Reply::Line(text.into()))
}

impl Interpreter {
    /// An interpreter that works with `solver`, which should have no assertions. With `prints_success`, a command that
    /// has no other reply prints `ok`.
    pub fn new(solver: Solver, mode: Mode, prints_success: bool) -> Self {
        Self { solver, mode, prints_success, ..Self::default() }
    }

    /// Runs commands until `exit` or the end of `input`, and gives the number of those that could not be read.
    ///
    /// Each reply is flushed before more is read. A later call goes on with the same definitions and assertions.
    pub fn run(
        &mut self,
        mut input: impl Read,
        source: Source,
        mut output: impl Write,
        mut errors: impl Write,
    ) -> io::Result<usize> {
        script::run(self, &mut input, source, &mut output, &mut errors)
    }

    fn obey(&mut self, command: Command) -> Result<Reply> {
        match command {
            Command::Define => Ok(Reply::Success),
            Command::Assert(formula, None) => self.assert(formula),
            Command::Assert(formula, Some(label)) => self.assert_labelled(formula, label),
            Command::Check if self.mode == Mode::ExistsForall => Err(wrong("the mode ef has (ef-solve) for (check)")),
            Command::EfSolve if self.mode != Mode::ExistsForall => Err(wrong("(ef-solve) needs --mode=ef")),
            Command::Check | Command::EfSolve => self.check(&[], None),
            Command::CheckAssuming(assumptions) => self.check_assuming(assumptions),
            Command::Push => self.push(),
            Command::Pop => self.pop(),
            Command::Reset => Ok(self.reset()),
            Command::Eval(term) => self.eval(term),
            Command::ShowModel => self.show_model(),
            Command::ShowReducedModel => self.show_reduced_model(),
            Command::ShowImplicant => self.show_implicant(),
            Command::ShowUnsatCore => self.show_unsat_core(),
            Command::ShowUnsatAssumptions => self.show_unsat_assumptions(),
            Command::DumpContext => self.dump_context(),
            Command::ExportToDimacs(path) => self.export_to_dimacs(&path),
            Command::SetParam(name, value) => self.set_param(&name, &value),
            Command::ShowParams(name) => self.show_params(name.as_deref()),
            Command::SetTimeout(seconds) => self.set_timeout(seconds),
            Command::ShowTimeout if self.timeout == 0 => line("no timeout set"),
            Command::ShowTimeout => line(format!("timeout = {} s", self.timeout)),
            Command::ShowStats => self.show_stats(),
            Command::ResetStats => Ok(self.reset_stats()),
            Command::Echo(text) => Ok(Reply::Raw(text)),
            Command::Include(path) => Ok(Reply::Include(path)),
            Command::Help(topic) => line(help::about(topic.as_deref().unwrap_or("commands"))),
            Command::Exit => Ok(Reply::Exit),
        }
    }
}
