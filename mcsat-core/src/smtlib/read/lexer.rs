//! Cuts the input into tokens, and those into commands.

use std::io::{self, Read};

use mcsat_algebra::backstop;

use super::input::{Input, Text, decode};
use super::{Kind, Token, Words};
use crate::smtlib::failure::{Failure, Position, Result};

pub struct Lexer<'a> {
    pub(super) input: Input<'a>,
    /// The indices of the parentheses that are still open.
    open: Vec<usize>,
    /// Whether the last token stood outside any command. A run of such tokens gets one error.
    pub(super) is_astray: bool,
}

/// What comes next in the input.
enum Lexeme {
    Token(Token),
    End,
    /// Something after which no token can be found.
    Broken(Failure),
}

pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

pub(super) fn ends_atom(byte: u8) -> bool {
    static ENDS: [bool; 256] = {
        let (mut table, ends, mut index) = ([false; 256], b"\0\t\n\x0B\x0C\r ();\"|", 0);
        while index < ends.len() {
            table[ends[index] as usize] = true;
            index += 1;
        }
        table
    };
    ENDS[usize::from(byte)]
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a mut dyn Read) -> io::Result<Self> {
        Ok(Self { input: Input::new(source)?, open: Vec::new(), is_astray: false })
    }

    /// A lexer for `text` and then `source`.
    pub fn over(text: Text, source: &'a mut dyn Read) -> Self {
        Self { input: Input::over(text, source), open: Vec::new(), is_astray: false }
    }

    /// Has the last command read again, whether it was finished or abandoned.
    pub fn rewind(&mut self) {
        self.input.rewind();
    }

    /// Reads the next command into `tokens`, and not a byte further. Gives `None` at the end of the input.
    pub fn command(&mut self, words: &mut Words, tokens: &mut Vec<Token>) -> io::Result<Option<Result<()>>> {
        tokens.clear();
        self.open.clear();
        loop {
            backstop::step(tokens.len());
            let token = match self.lexeme(words)? {
                Lexeme::Token(token) => token,
                Lexeme::Broken(failure) => return Ok(Some(Err(failure))),
                Lexeme::End => {
                    let message = "the input ends before this command is closed";
                    return Ok(tokens.first().map(|first| Err(Failure::new(first.position, message))));
                }
            };
            if tokens.is_empty() {
                let was_astray = std::mem::replace(&mut self.is_astray, token.kind != Kind::Open);
                match (self.is_astray, was_astray) {
                    (true, true) => continue,
                    (true, false) => return Ok(Some(Err(stray(token, words)))),
                    (false, _) => {}
                }
            }
            tokens.push(token);
            if token.kind == Kind::Open {
                self.open.push(tokens.len() - 1);
            } else if token.kind == Kind::Close
                && let Some(start) = self.open.pop()
            {
                tokens[start].data = (tokens.len() - start) as u32;
                if self.open.is_empty() {
                    return Ok(Some(Ok(())));
                }
            }
        }
    }

    fn lexeme(&mut self, words: &mut Words) -> io::Result<Lexeme> {
        while let Some(first) = self.input.peek(0)? {
            if self.open.is_empty() {
                self.input.mark();
            }
            let position = self.input.position();
            let length = match first {
                b'(' | b')' => {
                    self.input.take(1);
                    let kind = if first == b'(' { Kind::Open } else { Kind::Close };
                    return Ok(Lexeme::Token(Token { kind, data: 0, position }));
                }
                b'|' | b'"' => return self.delimited(first, words),
                b';' => self.input.find(1, |byte| matches!(byte, b'\n' | b'\r'))?,
                0 => return Ok(self.give_up("a zero byte: the input is not text in UTF-8")),
                _ if is_space(first) => 1,
                _ => {
                    let length = self.input.find(1, ends_atom)?;
                    return Ok(atom(self.input.take(length), position, words, classify));
                }
            };
            self.input.take(length);
        }
        Ok(Lexeme::End)
    }

    /// A quoted symbol or a string. In a string, two quotation marks stand for one.
    fn delimited(&mut self, mark: u8, words: &mut Words) -> io::Result<Lexeme> {
        let (position, kind) = (self.input.position(), if mark == b'|' { Kind::Quoted } else { Kind::String });
        let mut end =
            if mark == b'|' { self.input.closing_bar(1)? } else { self.input.find(1, |byte| byte == mark)? };
        while kind == Kind::String && self.input.peek(end + 1)? == Some(mark) {
            end = self.input.find(end + 2, |byte| byte == mark)?;
        }
        if self.input.peek(end)?.is_none() {
            return Ok(self.give_up(&format!("the input ends before this {} is closed", char::from(mark))));
        }
        Ok(atom(&self.input.take(end + 1)[1..end], position, words, |_| Ok(kind)))
    }

    fn give_up(&mut self, message: &str) -> Lexeme {
        self.input.abandon();
        Lexeme::Broken(Failure::new(self.input.position(), message))
    }
}

type Classified = std::result::Result<Kind, String>;

fn atom(bytes: &[u8], position: Position, words: &mut Words, classify: impl Fn(&str) -> Classified) -> Lexeme {
    let text = decode(bytes);
    let (kind, word) = match classify(&text) {
        Ok(Kind::Quoted) if text.contains('|') => (Kind::Quoted, words.intern(&text.replace("\\|", "|"))),
        Ok(kind) => (kind, words.intern(&text)),
        Err(message) => (Kind::Invalid, words.intern(&message)),
    };
    Lexeme::Token(Token { kind, data: word.0, position })
}

fn classify(text: &str) -> Classified {
    let all = |digits: &[u8], test: fn(&u8) -> bool| !digits.is_empty() && digits.iter().all(test);
    match text.as_bytes() {
        digits if all(digits, u8::is_ascii_digit) => Ok(Kind::Numeral),
        [b'0'..=b'9', ..] if text.replacen('.', "", 1).bytes().all(|byte| byte.is_ascii_digit()) => Ok(Kind::Decimal),
        [b'0'..=b'9', ..] => Err(format!("{text} is not a number: write digits with at most one point")),
        [b'#', b'b', digits @ ..] if all(digits, |digit| matches!(digit, b'0' | b'1')) => Ok(Kind::Hash),
        [b'#', b'x', digits @ ..] if all(digits, u8::is_ascii_hexdigit) => Ok(Kind::Hash),
        [b'#', b'f', ..] => Ok(Kind::Hash),
        [b'#', ..] => Err(format!("{text} is not a literal: write #b with binary digits or #x with hexadecimal ones")),
        [b':', _, ..] => Ok(Kind::Keyword),
        _ => match text.chars().find(|letter| !letter.is_ascii_graphic() && !letter.is_alphanumeric()) {
            Some(odd) => Err(format!("the character U+{:04X} may only stand between bars", u32::from(odd))),
            None => Ok(Kind::Symbol),
        },
    }
}

fn stray(token: Token, words: &Words) -> Failure {
    match token.kind {
        Kind::Close => Failure::new(token.position, "this closing parenthesis has no opening one"),
        _ => super::Sexp::new(&[token], words).expected("a command in parentheses"),
    }
}
