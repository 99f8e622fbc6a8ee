//! The command line of the mcsat solver. As a library it is internal: its API may change in any release.

mod arguments;
mod checking;
mod interrupt;
mod progress;
mod yices;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::time::Instant;

use clap::Parser;
use mcsat_core::{Interpreter, OPTIONS, OptionError, Solver};

use arguments::Arguments;
use interrupt::Interruptible;
pub use mcsat_check::run as run_checker;
use progress::ProgressLine;
pub use yices::run_as_yices;

const SUCCESS: u8 = 0;
const COMMAND_FAILED: u8 = 1;
const CANNOT_RUN: u8 = 2;

/// Runs the command with these arguments, the first of which is its name, and gives its exit status.
///
/// It leaves the solver's memory to the operating system, so the process should end soon after.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error) => {
            error.print().ok();
            return if error.use_stderr() { CANNOT_RUN } else { SUCCESS };
        }
    };
    if arguments.overwrites_script() {
        return complain("the certificate would overwrite the script");
    }
    let certificate = arguments.certificate.as_ref().filter(|_| arguments.check_unsat);
    let copy = match certificate
        .map(|path| File::create(path).map_err(|error| format!("cannot write '{path}': {error}")))
        .transpose()
    {
        Ok(copy) => copy,
        Err(error) => return complain(&error),
    };
    let mut output = Output::default();
    let result = match arguments.solver() {
        Ok(_) if arguments.list_options => list_options(&mut output).map(|()| 0),
        Ok(solver) => run_script(&arguments, solver, copy, &mut output),
        Err(error @ OptionError::Unknown(_)) => return complain(&format!("{error}; see --list-options")),
        Err(error) => return complain(&error.to_string()),
    };
    match result {
        Ok(0) => SUCCESS,
        Ok(_) => COMMAND_FAILED,
        // Whoever closed the pipe has read all that they want.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => SUCCESS,
        Err(error) if output.has_failed => complain(&format!("cannot write to standard output: {error}")),
        Err(error) => {
            let source = arguments.file.map_or("standard input".into(), |path| format!("'{}'", path.display()));
            complain(&format!("cannot read {source}: {error}"))
        }
    }
}

/// Writes a line on standard error. If that fails, there is nowhere to say so.
fn note(line: &str) {
    io::stderr().write_all(format!("{line}\n").as_bytes()).ok();
}

fn complain(message: &str) -> u8 {
    note(&format!("error: {message}"));
    CANNOT_RUN
}

fn list_options(output: &mut Output) -> io::Result<()> {
    let settings: Vec<_> = OPTIONS.iter().map(|option| format!("{}={}", option.name, option.default)).collect();
    let width = settings.iter().map(String::len).max().unwrap_or(0);
    for (setting, option) in settings.iter().zip(OPTIONS) {
        writeln!(output, "{setting:width$}  {} Takes {}.", option.help, option.values)?;
    }
    Ok(())
}

/// An empty file is most likely a failed export, and silence would hide that.
fn open(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() && metadata.len() == 0 { Err(io::Error::other("it is empty")) } else { Ok(file) }
}

/// Gives the number of commands that failed. `copy` gets the certificate that `--check-unsat` reads.
fn run_script(arguments: &Arguments, mut solver: Solver, copy: Option<File>, output: &mut Output) -> io::Result<usize> {
    let start = Instant::now();
    if arguments.trace {
        solver.set_tracer(Some(Box::new(|step| note(&format!("; {}", step.to_string().replace('\n', "\n; "))))));
    } else if io::stderr().is_terminal() {
        let line = output.progress.clone();
        solver.set_progress(Some(Box::new(move |progress| line.report(progress))));
    }
    let file = arguments.file.as_ref().filter(|path| path.as_os_str() != "-");
    let mut input: Box<dyn Read> = match file {
        Some(path) => Box::new(open(path)?),
        None => Box::new(io::stdin().lock()),
    };
    if arguments.check_unsat {
        let (copied, checked) = checking::start(input, copy)?;
        solver.write_certificate(checked)?;
        input = Box::new(copied);
    }
    let input = Interruptible::new(input, file.is_some(), &solver.interrupter())?;
    let mut interpreter = ManuallyDrop::new(Interpreter::new(solver));
    interpreter.set_decimal(arguments.decimal);
    let errors = interpreter.run(input, &mut *output);
    output.progress.clear();
    if arguments.stats {
        interpreter.solver().statistics().iter().for_each(|(name, count)| note(&format!("{name} {count}")));
        note(&format!("seconds {:.3}", start.elapsed().as_secs_f64()));
    }
    errors
}

/// Standard output. It wipes the progress line before a reply.
#[derive(Default)]
struct Output {
    progress: ProgressLine,
    has_failed: bool,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.progress.clear();
        io::stdout().write(bytes).inspect_err(|_| self.has_failed = true)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush().inspect_err(|_| self.has_failed = true)
    }
}
