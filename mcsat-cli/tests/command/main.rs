//! Tests of the `mcsat` command, as a user runs it.

mod arguments;
mod certificates;
mod channels;
mod documentation;
mod input;
#[cfg(unix)]
mod interrupt;
mod limits;
mod models;
mod reading;
mod reference;
mod scripts;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_mcsat");

/// What a finished run gave.
struct Run {
    stdout: String,
    stderr: String,
    status: Option<i32>,
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn start(arguments: &[&str]) -> Child {
    Command::new(PROGRAM)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn run(arguments: &[&str], script: impl AsRef<[u8]>) -> Run {
    let (mut child, script) = (start(arguments), script.as_ref().to_vec());
    let mut stdin = child.stdin.take().unwrap();
    // The command may end before it has read everything.
    std::thread::spawn(move || stdin.write_all(&script).ok());
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { stdout, stderr, status: output.status.code() }
}
