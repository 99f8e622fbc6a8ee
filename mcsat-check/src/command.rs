//! The arguments, the report and the exit status.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufReader, Write};
use std::path::Path;

use crate::{Findings, check};

const CHECKED: u8 = 0;
const REJECTED: u8 = 1;
const CANNOT_RUN: u8 = 2;
const TRUSTED: u8 = 3;

const USAGE: &str = "\
Checks a certificate that `mcsat --certificate FILE PROBLEM` wrote.

Usage: mcsat-check PROBLEM FILE

Exit status: 0 if every step is checked, 1 if a step is wrong or the file is damaged, 2 for wrong arguments or a file
that cannot be opened, 3 if all is right but for trusted steps.";

/// Runs the command with these arguments, which lack its name, and gives its exit status.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let (status, text) = match &arguments[..] {
        [flag] if flag == "--help" || flag == "-h" => (CHECKED, USAGE.to_owned()),
        [flag] if flag == "--version" || flag == "-V" => {
            (CHECKED, format!("mcsat-check {}", env!("CARGO_PKG_VERSION")))
        }
        [problem, certificate] => match [problem, certificate].map(|path| open(path.as_ref())) {
            [Ok(mut problem), Ok(certificate)] => match check(&mut problem, &mut BufReader::new(certificate), |_| {}) {
                Ok(findings) => report(&findings),
                Err(rejection) => (REJECTED, format!("rejected: {rejection}")),
            },
            [Err(error), _] | [_, Err(error)] => (CANNOT_RUN, error),
        },
        _ => (CANNOT_RUN, format!("error: expected a problem and a certificate\n\n{USAGE}")),
    };
    // If this fails, there is nowhere to say so.
    match status {
        CHECKED | TRUSTED => writeln!(io::stdout(), "{text}").ok(),
        _ => writeln!(io::stderr(), "{text}").ok(),
    };
    status
}

fn open(path: &Path) -> Result<File, String> {
    let file = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    file.map_err(|error| format!("error: cannot read '{}': {error}", path.display()))
}

fn report(findings: &Findings) -> (u8, String) {
    if findings.claims.is_empty() {
        return (
            REJECTED,
            "rejected: the certificate claims nothing, since no check was unsat or had an optimum".into(),
        );
    }
    let mut lines = findings.claims.clone();
    let trusted: u64 = findings.trusted.values().sum();
    lines.push(format!("{} steps checked, {trusted} trusted", findings.steps - trusted));
    lines.extend(findings.trusted.iter().map(|(kind, count)| format!("trusted: {count} {kind}")));
    (if trusted == 0 { CHECKED } else { TRUSTED }, lines.join("\n"))
}
