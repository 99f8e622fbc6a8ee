//! Where replies and warnings go.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};

use crate::smtlib::failure::Result;
use crate::smtlib::read::{Kind, Sexp};

pub(super) enum Channel {
    /// The output that the interpreter was given.
    Stdout,
    Stderr,
    /// With its name as it was written.
    File(String, File),
}

impl Channel {
    /// A file is made if need be, and written at its end.
    pub fn open(name: Sexp) -> Result<Self> {
        match name.text() {
            "stdout" => Ok(Self::Stdout),
            "stderr" => Ok(Self::Stderr),
            _ if name.kind() != Kind::String => Err(name.expected("\"stdout\", \"stderr\" or a path between quotes")),
            path => match OpenOptions::new().append(true).create(true).open(path.replace("\"\"", "\"")) {
                Ok(file) => Ok(Self::File(path.into(), file)),
                Err(error) => Err(name.fail(format_args!("cannot write '{path}': {error}"))),
            },
        }
    }

    /// The value of its option.
    pub fn name(&self) -> String {
        match self {
            Self::Stdout => "\"stdout\"".into(),
            Self::Stderr => "\"stderr\"".into(),
            Self::File(path, _) => format!("\"{path}\""),
        }
    }

    /// Writes a line, unless it is empty. A file that fails gives way to `output`, so that no reply is lost.
    pub fn send(&mut self, line: &str, output: &mut dyn Write) -> io::Result<()> {
        let write = |to: &mut dyn Write| to.write_all(format!("{line}\n").as_bytes()).and_then(|()| to.flush());
        match self {
            _ if line.is_empty() => Ok(()),
            Self::Stdout => write(output),
            Self::Stderr => write(&mut io::stderr()),
            Self::File(path, file) => {
                let Err(error) = write(file) else { return Ok(()) };
                writeln!(output, "(error \"cannot write '{path}': {error}\")")?;
                *self = Self::Stdout;
                write(output)
            }
        }
    }
}
