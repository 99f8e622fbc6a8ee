//! The commands of Yices. They are one program, since each would cost a whole link and the size of the solver.

mod language;
mod sat;
mod smt2;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use crate::{SUCCESS, note};

/// The exit statuses of Yices.
const SYNTAX_ERROR: u8 = 17;
const FILE_NOT_FOUND: u8 = 18;
const USAGE: u8 = 19;
const SYSTEM_ERROR: u8 = 23;

/// Like [`run`](crate::run), for the command `yices` or `yices-sat` if that is its name, and else for `yices-smt2`.
pub fn run_as_yices(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let status = match arguments.first().and_then(|path| Path::new(path).file_name()?.to_str()) {
        Some("yices") => language::run(arguments),
        Some("yices-sat") => sat::run(arguments),
        _ => smt2::run(arguments),
    };
    status.unwrap_or_else(|error| {
        error.print().ok();
        if error.use_stderr() { USAGE } else { SUCCESS }
    })
}

fn print_version() -> io::Result<u8> {
    writeln!(io::stdout(), "Yices 2.7.0 interface of mcsat {}", env!("CARGO_PKG_VERSION")).map(|()| SUCCESS)
}

/// The exit status after `file`, or else the standard input, was run.
fn status(result: io::Result<u8>, file: Option<&Path>) -> u8 {
    result.unwrap_or_else(|error| {
        if error.kind() == ErrorKind::BrokenPipe {
            return SUCCESS;
        }
        let source = file.map_or("standard input".into(), |path| format!("'{}'", path.display()));
        note(&format!("error: cannot run {source}: {error}"));
        if error.kind() == ErrorKind::NotFound { FILE_NOT_FOUND } else { SYSTEM_ERROR }
    })
}
