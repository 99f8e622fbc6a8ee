//! The tokens of Yices's syntax.

use std::ffi::CString;

use super::functions::is_reserved;
use crate::yices::error::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Open,
    Close,
    Colons,
    Symbol,
    Rational,
    Float,
    Binary,
    Hexadecimal,
    String,
    /// The end of the text, or a string without an end.
    Other,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub line: u32,
    pub column: u32,
}

impl Place {
    pub const START: Self = Self { line: 1, column: 1 };
    /// Puts `error` here, unless it has a place already.
    pub fn locate(self, mut error: Error) -> Error {
        error.0.place.get_or_insert((self.line, self.column));
        error
    }

    pub fn fail(self, kind: ErrorKind) -> Error {
        self.locate(fail(kind))
    }
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a [u8],
    pub place: Place,
}

impl<'a> Token<'a> {
    /// The text, for keywords and numbers.
    pub fn word(self) -> &'a str {
        str::from_utf8(self.text).unwrap_or_default()
    }

    /// The name that a symbol stands for: without its bars, if it needs them.
    pub fn name(self) -> CString {
        let inner = self.text.strip_prefix(b"|").and_then(|rest| rest.strip_suffix(b"|"));
        CString::new(inner.filter(|inner| !is_plain(inner)).unwrap_or(self.text)).unwrap_or_default()
    }
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    rest: &'a [u8],
    place: Place,
}

fn span(text: &[u8], test: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|&byte| test(byte)).count()
}

pub fn is_delimiter(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || b"():;\"".contains(byte)
}

/// Whether `name` can stand without bars.
pub fn is_plain(name: &[u8]) -> bool {
    !matches!(name, [] | [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..])
        && !name.iter().any(is_delimiter)
        && !str::from_utf8(name).is_ok_and(is_reserved)
}

/// The length of the symbol that `text` starts with. After a bar it runs to one that a delimiter follows, if any.
fn symbol(text: &[u8]) -> usize {
    let is_closing = |&end: &usize| text[end - 1] == b'|' && text.get(end).is_none_or(is_delimiter);
    let barred = text.starts_with(b"|").then(|| (2..=text.len()).find(is_closing)).flatten();
    barred.unwrap_or_else(|| span(text, |byte| !is_delimiter(byte)))
}

/// The length of the string that `text` starts with, if it ends on its line.
fn string(text: &[u8]) -> Option<usize> {
    let mut end = 1;
    loop {
        end += match *text.get(end)? {
            b'"' => return Some(end + 1),
            b'\n' => return None,
            b'\\' => 2,
            _ => 1,
        };
    }
}

/// The kind and the length of the number that `text` starts with, if it is well formed.
fn number(text: &[u8]) -> Option<(Kind, usize)> {
    let digits_end = |start: usize| Some(start + span(&text[start..], u8::is_ascii_digit)).filter(|&end| end > start);
    let signed_end = |start: usize| digits_end(start + usize::from(matches!(text.get(start), Some(b'+' | b'-'))));
    let whole = signed_end(0)?;
    if text.get(whole) == Some(&b'/') {
        return Some((Kind::Rational, digits_end(whole + 1)?));
    }
    let places = if text.get(whole) == Some(&b'.') { digits_end(whole + 1)? } else { whole };
    let end = if matches!(text.get(places), Some(b'e' | b'E')) { signed_end(places + 1)? } else { places };
    Some((if end == whole { Kind::Rational } else { Kind::Float }, end))
}

impl<'a> Lexer<'a> {
    pub fn at(text: &'a [u8], place: Place) -> Self {
        Self { rest: text, place }
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(length);
        for &byte in taken {
            let Place { line, column } = self.place;
            self.place =
                if byte == b'\n' { Place { line: line + 1, column: 1 } } else { Place { line, column: column + 1 } };
        }
        self.rest = rest;
        taken
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        while let Some(&first) = self.rest.first().filter(|&&first| first == b';' || first.is_ascii_whitespace()) {
            self.take(if first == b';' { span(self.rest, |&byte| byte != b'\n') } else { 1 });
        }
        let place = self.place;
        let (kind, length) = match self.rest {
            [] => (Kind::Other, 0),
            [b'"', ..] => string(self.rest).map_or((Kind::Other, 0), |length| (Kind::String, length)),
            [b'(', ..] => (Kind::Open, 1),
            [b')', ..] => (Kind::Close, 1),
            [b':', b':', ..] => (Kind::Colons, 2),
            [b':', ..] => return Err(place.fail(InvalidToken)),
            [b'0', b'b', digits @ ..] => (Kind::Binary, 2 + span(digits, |digit| matches!(digit, b'0' | b'1'))),
            [b'0', b'x', digits @ ..] => (Kind::Hexadecimal, 2 + span(digits, u8::is_ascii_hexdigit)),
            [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => {
                number(self.rest).ok_or_else(|| place.fail(InvalidToken))?
            }
            rest => (Kind::Symbol, symbol(rest)),
        };
        require!(!self.rest[..length].contains(&0), place.fail(InvalidToken));
        Ok(Token { kind, text: self.take(length), place })
    }

    pub fn peek(&self) -> Result<Token<'a>> {
        { *self }.next()
    }

    pub fn expect(&mut self, kind: Kind) -> Result<Token<'a>> {
        let token = self.next()?;
        require!(token.kind == kind, token.place.fail(SyntaxError));
        Ok(token)
    }

    /// Reads the next token if it is of this kind.
    pub fn skip(&mut self, kind: Kind) -> Result<bool> {
        if self.peek()?.kind == kind { self.next().map(|_| true) } else { Ok(false) }
    }
}
