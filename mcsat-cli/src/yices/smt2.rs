//! The command `yices-smt2`: the same solver, behind the flags and replies of Yices.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::{Arg, ArgAction, CommandFactory, FromArgMatches, Parser};
use mcsat_core::{Interpreter, Solver, YicesStyle};

use super::{print_version, status};
use crate::SUCCESS;

/// Flags of Yices 2.6 and 2.7 that choose or tune its engines. They are accepted, and have no effect.
const IGNORED_SWITCHES: &str = "mcsat dpllt mcsat-nra-mgcd mcsat-nra-nlsat mcsat-nra-bound mcsat-na-mgcd \
    mcsat-na-nlsat mcsat-na-bound mcsat-partial-restart mcsat-partial-restarts mcsat-l2o ematch";
const IGNORED_SETTINGS: &str = "delegate trace mcsat-rand-dec-freq mcsat-rand-dec-seed mcsat-nra-bound-min \
    mcsat-nra-bound-max mcsat-na-bound-min mcsat-na-bound-max mcsat-bv-var-size mbqi-max-iter mbqi-lemmas-per-round \
    ematch-cnstr-mode ematch-term-mode ematch-cnstr-epsilon ematch-cnstr-alpha ematch-term-epsilon ematch-term-alpha \
    ematch-inst-per-round ematch-inst-per-search ematch-inst-total ematch-rounds-per-search ematch-search-total \
    ematch-trial-matches ematch-trial-fapps ematch-trial-fdepth ematch-trial-vdepth";

/// The mcsat solver, with the flags and replies of yices-smt2. The flags that tune the engines of Yices are ignored.
#[derive(Parser)]
#[command(name = "yices-smt2", args_override_self = true)]
struct Arguments {
    /// The script; without it, standard input
    file: Option<PathBuf>,
    /// Print the version of Yices that this stands in for, and that of mcsat
    #[arg(long, short = 'V')]
    version: bool,
    /// Answer unknown to a check that takes longer than this
    #[arg(long, short, value_name = "SECONDS", default_value_t = 0)]
    timeout: u32,
    /// Print statistics at the end
    #[arg(long, short)]
    stats: bool,
    /// Allow push and pop, as is always so
    #[arg(long)]
    incremental: bool,
    /// Reply to each command on standard input, as with :print-success
    #[arg(long)]
    interactive: bool,
    /// Print the model after each sat
    #[arg(long)]
    dump_models: bool,
    /// Print models as lists of define-fun
    #[arg(long, overrides_with = "yices_model_format")]
    smt2_model_format: bool,
    /// Print models as equations; the default
    #[arg(long, overrides_with = "smt2_model_format")]
    yices_model_format: bool,
    /// Print bit-vectors as (_ bvN WIDTH)
    #[arg(long)]
    bvconst_in_decimal: bool,
    /// Have check-sat write the clauses for bit-vector assertions to this file
    #[arg(long, value_name = "FILE")]
    dimacs: Option<PathBuf>,
    #[arg(long, short, hide = true)]
    verbosity: Option<u32>,
    #[arg(long, short, hide = true)]
    nthreads: Option<u32>,
}

fn parse(arguments: Vec<OsString>) -> Result<Arguments, clap::Error> {
    let flags = |names: &'static str, action: ArgAction| {
        names.split(' ').map(move |name| Arg::new(name).long(name).hide(true).action(action.clone()))
    };
    let command = Arguments::command()
        .args(flags(IGNORED_SWITCHES, ArgAction::SetTrue))
        .args(flags(IGNORED_SETTINGS, ArgAction::Set))
        .args(flags("mcsat-help ef-help", ArgAction::Help));
    Arguments::from_arg_matches(&command.try_get_matches_from(arguments)?)
}

/// As in Yices, a command that fails leaves the status 0.
pub fn run(arguments: Vec<OsString>) -> Result<u8, clap::Error> {
    let arguments = parse(arguments)?;
    Ok(status(if arguments.version { print_version() } else { arguments.obey() }, arguments.file.as_deref()))
}

impl Arguments {
    fn obey(&self) -> io::Result<u8> {
        let (mut output, mut solver) = (io::stdout().lock(), Solver::new());
        solver.set_option("timeout", &self.timeout.to_string()).map_err(io::Error::other)?;
        let mut interpreter = ManuallyDrop::new(Interpreter::new(solver));
        let mut style = YicesStyle::default();
        (style.has_smt2_models, style.has_decimal_vectors) = (self.smt2_model_format, self.bvconst_in_decimal);
        (style.dumps_models, style.dimacs) = (self.dump_models, self.dimacs.clone());
        interpreter.imitate_yices(style);
        if self.interactive && self.file.is_none() {
            interpreter.run(&b"(set-option :print-success true)"[..], io::sink())?;
        }
        match &self.file {
            Some(path) => interpreter.run(File::open(path)?, &mut output)?,
            None => interpreter.run(io::stdin().lock(), &mut output)?,
        };
        if self.stats {
            let lines: String =
                interpreter.solver().statistics().iter().map(|(name, count)| format!(" :{name} {count}\n")).collect();
            writeln!(output, "(\n{lines})")?;
        }
        Ok(SUCCESS)
    }
}
