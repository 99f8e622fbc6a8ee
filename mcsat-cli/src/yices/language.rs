//! The command `yices`, which runs the language of Yices.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::Parser;
use mcsat_core::Solver;
use mcsat_core::yices::{Interpreter, Mode, Source, is_logic};

use super::{SYNTAX_ERROR, print_version, status};
use crate::SUCCESS;
use crate::interrupt::Interruptible;

const MODES: &str = "\
Modes:
  one-shot      no assertion may follow a check; no labels, assumptions or scopes
  multi-checks  no scopes
  push-pop      everything but (ef-solve)
  interactive   the same
  ef            like one-shot, with (ef-solve) in place of (check)

The command (help) lists the commands.";

/// The mcsat solver, with the language, flags and replies of yices.
#[derive(Parser)]
#[command(name = "yices", args_override_self = true, after_help = MODES)]
struct Arguments {
    /// The script; without it, standard input
    file: Option<PathBuf>,
    /// Print the version of Yices that this stands in for, and that of mcsat
    #[arg(long, short = 'V')]
    version: bool,
    /// Reply ok to each command that has no other reply
    #[arg(long)]
    print_success: bool,
    /// Which commands are allowed
    #[arg(long, default_value = "push-pop", value_parser = |name: &str| Mode::named(name).ok_or("see --help"))]
    mode: Mode,
    /// An SMT-LIB logic, or NONE; it restricts nothing
    #[arg(long, value_parser = |name: &str| is_logic(name).then_some(()).ok_or("there is no such logic"))]
    logic: Option<()>,
    /// No effect
    #[arg(long, value_name = "SOLVER", value_parser = ["simplex", "floyd-warshall", "auto"])]
    arith_solver: Option<String>,
    /// No effect
    #[arg(long)]
    mcsat: bool,
    /// No effect
    #[arg(long, short, value_name = "LEVEL")]
    verbosity: Option<u32>,
}

pub fn run(arguments: Vec<OsString>) -> Result<u8, clap::Error> {
    let arguments = Arguments::try_parse_from(arguments)?;
    Ok(status(if arguments.version { print_version() } else { arguments.obey() }, arguments.file.as_deref()))
}

impl Arguments {
    fn obey(&self) -> io::Result<u8> {
        let name = self.file.as_ref().map(|path| path.to_string_lossy());
        let (input, source): (Box<dyn Read>, _) = match self.file.as_ref().zip(name.as_deref()) {
            Some((path, name)) => (Box::new(File::open(path)?), Source::File(name)),
            None if io::stdin().is_terminal() => (Box::new(io::stdin().lock()), Source::Terminal),
            None => (Box::new(io::stdin().lock()), Source::Pipe),
        };
        let solver = Solver::new();
        let input = Interruptible::new(input, self.file.is_some(), &solver.interrupter())?;
        let mut interpreter = ManuallyDrop::new(Interpreter::new(solver, self.mode, self.print_success));
        let malformed = interpreter.run(input, source, io::stdout().lock(), io::stderr())?;
        Ok(if malformed > 0 && source != Source::Terminal { SYNTAX_ERROR } else { SUCCESS })
    }
}
