//! The arguments of the command.

use std::path::PathBuf;

use clap::Parser;
use mcsat_core::{OptionError, Solver};

const EXIT_STATUS: &str = "\
Exit status: 0 if every command ran, 1 if one answered with an error, 2 for wrong arguments or unreadable input.";

/// A model-constructing SMT solver. It runs an SMT-LIB script and prints each reply at once.
#[derive(Parser)]
#[command(name = "mcsat", version, after_help = EXIT_STATUS, args_override_self = true)]
pub struct Arguments {
    /// The script; without it, or for -, standard input
    pub file: Option<PathBuf>,
    /// Answer unknown to a check that takes longer than this
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    timeout: Option<String>,
    /// Answer unknown to a check once the process has grown to this size
    #[arg(long, value_name = "MB", allow_negative_numbers = true)]
    memory_limit: Option<String>,
    /// Race this many threads in each check
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<String>,
    /// The seed of the solver's random choices
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<String>,
    /// Print reals as decimals with N places; a final ? marks one that goes on
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    pub decimal: Option<u32>,
    /// Print statistics on standard error at the end
    #[arg(long)]
    pub stats: bool,
    /// Print the derivation on standard error, one rule a line
    #[arg(long)]
    pub trace: bool,
    /// Write a proof of each unsat and each optimum, for mcsat-check
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<String>,
    /// Have mcsat-check accept each unsat and each optimum before it is printed
    #[arg(long)]
    pub check_unsat: bool,
    /// Test each theory explanation on its own
    #[arg(long)]
    check_lemmas: bool,
    /// Write each theory explanation into this folder, as a query that another solver can refute
    #[arg(long, value_name = "DIR", value_parser = folder)]
    dump_lemmas: Option<PathBuf>,
    /// Set an option of the solver; may be repeated
    #[arg(long = "option", value_name = "NAME=VALUE", value_parser = name_and_value)]
    options: Vec<(String, String)>,
    /// List the options of the solver, with their defaults
    #[arg(long)]
    pub list_options: bool,
}

fn name_and_value(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.into(), value.into())).ok_or("expected NAME=VALUE")
}

fn folder(path: &str) -> std::io::Result<PathBuf> {
    std::fs::create_dir_all(path).map(|()| path.into())
}

impl Arguments {
    /// Whether the certificate would overwrite the script.
    pub fn overwrites_script(&self) -> bool {
        let paths = [self.file.clone(), self.certificate.clone().map(PathBuf::from)];
        matches!(paths.map(|path| path?.canonicalize().ok()), [Some(script), Some(certificate)] if script == certificate)
    }

    /// A solver with the options that were asked for.
    pub fn solver(&self) -> Result<Solver, OptionError> {
        let mut solver = Solver::new();
        self.dump_lemmas.iter().for_each(|folder| solver.dump_lemmas(folder.clone()));
        let check_lemmas = self.check_lemmas.then(|| "true".to_owned());
        let certificate = self.certificate.clone().filter(|_| !self.check_unsat);
        let flags = [
            ("timeout", &self.timeout),
            ("memory-limit", &self.memory_limit),
            ("threads", &self.threads),
            ("seed", &self.seed),
            ("certificate", &certificate),
            ("check-lemmas", &check_lemmas),
        ];
        let flags = flags.into_iter().filter_map(|(name, value)| Some((name, value.as_ref()?)));
        for (name, value) in self.options.iter().map(|(name, value)| (name.as_str(), value)).chain(flags) {
            solver.set_option(name, value)?;
        }
        Ok(solver)
    }
}
