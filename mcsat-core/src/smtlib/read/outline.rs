//! Finds where a command ends without cutting it into tokens, which is many times faster.

use std::io;

use super::input::{Input, Text};
use super::lexer::{Lexer, ends_atom, is_space};

/// The next command, as text. All is empty if the input has something else next, or breaks off.
#[derive(Default)]
pub struct Outline<'a> {
    pub name: &'a [u8],
    /// From the name to the closing parenthesis, trimmed.
    pub rest: &'a [u8],
    /// In bytes, with both parentheses.
    pub length: usize,
}

fn ends_line(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl Lexer<'_> {
    /// Looks at the next command, and leaves it to be read. Gives `None` at the end of the input.
    pub fn outline(&mut self) -> io::Result<Option<Outline<'_>>> {
        let input = &mut self.input;
        loop {
            input.mark();
            let length = match input.peek(0)? {
                None => return Ok(None),
                Some(b';') => input.find(1, ends_line)?,
                Some(byte) if is_space(byte) => 1,
                Some(b'(') => break,
                Some(_) => return Ok(Some(Outline::default())),
            };
            input.take(length);
        }
        let Some(length) = list_length(input)? else { return Ok(Some(Outline::default())) };
        let inner = input.ahead(length)[1..length - 1].trim_ascii();
        let (name, rest) = inner.split_at(inner.iter().position(|&byte| ends_atom(byte)).unwrap_or(inner.len()));
        Ok(Some(Outline { name, rest: rest.trim_ascii_start(), length }))
    }

    /// Takes the command that was outlined, for [`Self::over`].
    pub fn cut(&mut self, length: usize) -> Text {
        self.is_astray = false;
        self.input.cut(length)
    }
}

/// The length of the list that comes next, unless the input ends or has a zero byte before it is closed.
fn list_length(input: &mut Input) -> io::Result<Option<usize>> {
    let (mut offset, mut depth) = (0, 0usize);
    loop {
        offset = input.find(offset, |byte| matches!(byte, b'(' | b')' | b';' | b'|' | b'"' | 0))?;
        match input.peek(offset)? {
            None | Some(0) => return Ok(None),
            Some(b'(') => depth += 1,
            Some(b')') if depth == 1 => return Ok(Some(offset + 1)),
            Some(b')') => depth -= 1,
            Some(opening) => {
                offset = match opening {
                    b'|' => input.closing_bar(offset + 1)?,
                    b';' => input.find(offset + 1, ends_line)?,
                    _ => input.find(offset + 1, |byte| byte == opening)?,
                };
                if input.peek(offset)?.is_none() {
                    return Ok(None);
                }
            }
        }
        offset += 1;
    }
}
