//! Cuts an input into commands, runs them in order, and reports their errors.

use std::fs::File;
use std::io::{self, Read, Write};

use super::{Failure, Interpreter, Reply, wrong};
use crate::smtlib::Input;
use crate::yices::parse::{CommandText, is_delimiter};

/// Deeper than this, a file most likely includes itself.
const MAX_INCLUDES: usize = 64;

/// Where commands come from, which decides what an error does. Each is described on the stream for errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source<'a> {
    /// The file with this name. An error ends it, unless Yices would go on.
    File(&'a str),
    /// A program. Where Yices would end, a command that owes a reply has the reply `(error "…")`, and the next one runs.
    Pipe,
    /// A person. The next command runs.
    Terminal,
}

struct Script<'a> {
    interpreter: &'a mut Interpreter,
    output: &'a mut dyn Write,
    errors: &'a mut dyn Write,
    malformed: usize,
    open_includes: usize,
}

/// Gives the number of commands that could not be read.
pub(super) fn run(
    interpreter: &mut Interpreter,
    input: &mut dyn Read,
    source: Source,
    output: &mut dyn Write,
    errors: &mut dyn Write,
) -> io::Result<usize> {
    let mut script = Script { interpreter, output, errors, malformed: 0, open_includes: 0 };
    script.run(Input::new(input)?, source)?;
    Ok(script.malformed)
}

pub(super) fn file_name(path: &[u8]) -> super::Result<&str> {
    str::from_utf8(path).map_err(|_| wrong("the name of the file is not UTF-8"))
}

impl Script<'_> {
    /// Gives the message of the error that ended it, if one did.
    fn run(&mut self, mut input: Input, source: Source) -> io::Result<Option<String>> {
        while let Some(length) = next_command(&mut input)? {
            let start = input.position();
            let text = CommandText::new(input.take(length), start.line, start.column);
            let command = text.parse(&mut self.interpreter.terms).map_err(Failure::Malformed);
            let place = (start.line, start.column);
            let error = match command.and_then(|command| self.interpreter.obey(command)) {
                Ok(Reply::Exit) => break,
                Ok(Reply::Include(path)) => match self.include(&path)? {
                    Ok(error) => error,
                    Err(failure) => self.report(failure, source, text, place),
                },
                Ok(Reply::Success) if self.interpreter.prints_success => self.send(b"ok\n").map(|()| None)?,
                Ok(Reply::Success) => None,
                Ok(Reply::Line(line)) => self.send(&[&line[..], b"\n"].concat()).map(|()| None)?,
                Ok(Reply::Raw(bytes)) => self.send(&bytes).map(|()| None)?,
                Err(failure) => self.report(failure, source, text, place),
            };
            match (error, source) {
                (Some(message), Source::File(_)) => return Ok(Some(message)),
                (Some(message), Source::Pipe) if self.owes_reply(text.name()) => {
                    let escaped = message.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
                    self.send(format!("(error \"{escaped}\")\n").as_bytes())?;
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn include(&mut self, path: &[u8]) -> io::Result<super::Result<Option<String>>> {
        let opened = file_name(path).and_then(|name| match self.open_includes {
            MAX_INCLUDES => Err(wrong(format_args!("includes nest too deep at '{name}'"))),
            _ => File::open(name).map(|file| (name, file)).map_err(|error| unreadable(name, error)),
        });
        let (name, mut file) = match opened {
            Ok(opened) => opened,
            Err(failure) => return Ok(Err(failure)),
        };
        let input = match Input::new(&mut file) {
            Ok(input) => input,
            Err(error) => return Ok(Err(unreadable(name, error))),
        };
        self.open_includes += 1;
        let error = self.run(input, Source::File(name));
        self.open_includes -= 1;
        error.map(Ok)
    }

    fn owes_reply(&self, command: &str) -> bool {
        self.interpreter.prints_success || ["check", "ef-solve", "eval", "show-"].iter().any(|s| command.starts_with(s))
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes)?;
        self.output.flush()
    }

    /// Describes the failure of the command `text` at `place`. Gives that message if Yices would end.
    fn report(&mut self, failure: Failure, source: Source, text: CommandText, place: (u32, u32)) -> Option<String> {
        let cause = match &failure {
            Failure::Malformed(error) => {
                self.malformed += 1;
                let token = error.place().and_then(|place| text.token_at(place)).map(String::from_utf8_lossy);
                token.map_or_else(|| error.to_string(), |token| format!("{error}, at '{token}'"))
            }
            Failure::Wrong(cause) | Failure::Skipped(cause) => {
                format!("{cause} (line {}, column {})", place.0, place.1)
            }
        };
        let message = format!("{}: {cause}", if let Source::File(name) = source { name } else { "stdin" });
        // If this fails, there is nowhere to say so.
        self.errors.write_all(format!("{message}\n").as_bytes()).and_then(|()| self.errors.flush()).ok();
        (!matches!(failure, Failure::Skipped(_))).then_some(message)
    }
}

fn unreadable(name: &str, error: io::Error) -> Failure {
    wrong(format_args!("cannot read '{name}': {error}"))
}

/// Skips to the next command, or to whatever stands in its place, and gives its length. It reads nothing beyond that.
fn next_command(input: &mut Input) -> io::Result<Option<usize>> {
    let ends_line = |byte| byte == b'\n';
    loop {
        input.mark();
        let length = match input.peek(0)? {
            None => return Ok(None),
            Some(b';') => input.find(1, ends_line)?,
            Some(byte) if byte.is_ascii_whitespace() => 1,
            Some(_) => break,
        };
        input.take(length);
    }
    let (mut offset, mut depth) = (0, 0usize);
    while let Some(first) = input.peek(offset)? {
        offset += 1;
        match first {
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b';' => offset = input.find(offset, ends_line)?,
            b'"' => loop {
                offset = input.find(offset, |byte| b"\"\\\n".contains(&byte))?;
                match (input.peek(offset)?, offset + 1) {
                    (Some(b'"'), end) => break offset = end,
                    (Some(b'\\'), next) if input.peek(next)?.is_some() => offset = next + 1,
                    // A string without an end takes the rest of its line, and the command with it.
                    (_, _) => return input.find(offset, ends_line).map(Some),
                }
            },
            _ if is_delimiter(&first) => {}
            _ => {
                let bar = if first == b'|' { input.find(offset, |byte| b"|\n".contains(&byte))? } else { offset };
                offset = if input.peek(bar)? == Some(b'|') { bar } else { offset };
                offset = input.find(offset, |byte| is_delimiter(&byte))?;
            }
        }
        if depth == 0 {
            break;
        }
    }
    Ok(Some(offset))
}
