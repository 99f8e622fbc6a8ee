//! S-expressions, as slices of a flat list of tokens: they need no allocation, and no recursion to drop or print.

use std::fmt;

use smallvec::SmallVec;

use super::{Word, Words};
use crate::smtlib::failure::{Failure, Position, Result};

/// How many characters of an expression an error message shows.
const EXCERPT_LENGTH: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open,
    Close,
    Symbol,
    /// A symbol between bars, which its text leaves out.
    Quoted,
    Keyword,
    Numeral,
    Decimal,
    /// A literal that starts with `#`.
    Hash,
    /// Its text leaves out the outer quotation marks, and keeps inner ones doubled.
    String,
    /// No token of SMT-LIB. Its text says why.
    Invalid,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub(super) kind: Kind,
    /// For `Open`, the number of tokens of the list with both parentheses; for an atom, its word.
    pub(super) data: u32,
    pub(super) position: Position,
}

/// An atom or a list.
#[derive(Clone, Copy)]
pub struct Sexp<'a> {
    tokens: &'a [Token],
    words: &'a Words,
}

/// The items of a list.
#[derive(Clone)]
pub struct Items<'a> {
    tokens: &'a [Token],
    words: &'a Words,
}

impl<'a> Iterator for Items<'a> {
    type Item = Sexp<'a>;

    fn next(&mut self) -> Option<Sexp<'a>> {
        let first = self.tokens.first()?;
        let (tokens, rest) = self.tokens.split_at(if first.kind == Kind::Open { first.data as usize } else { 1 });
        self.tokens = rest;
        Some(Sexp { tokens, words: self.words })
    }
}

impl<'a> Sexp<'a> {
    /// `tokens` must be one whole expression.
    pub fn new(tokens: &'a [Token], words: &'a Words) -> Self {
        Self { tokens, words }
    }

    pub fn tokens(self) -> &'a [Token] {
        self.tokens
    }

    pub fn words(self) -> &'a Words {
        self.words
    }

    /// The kind of the first token.
    pub fn kind(self) -> Kind {
        self.tokens[0].kind
    }

    pub fn is_list(self) -> bool {
        self.kind() == Kind::Open
    }

    /// The text of an atom; empty for a list.
    pub fn text(self) -> &'a str {
        if self.is_list() { "" } else { self.words.text(Word(self.tokens[0].data)) }
    }

    /// The text of a symbol without bars, the only way to write a reserved word; else empty.
    pub fn bare(self) -> &'a str {
        if self.kind() == Kind::Symbol { self.text() } else { "" }
    }

    pub fn as_symbol(self) -> Option<Word> {
        matches!(self.kind(), Kind::Symbol | Kind::Quoted).then(|| Word(self.tokens[0].data))
    }

    pub fn symbol(self) -> Result<Word> {
        self.as_symbol().ok_or_else(|| self.expected("a symbol"))
    }

    /// A keyword, without its colon.
    pub fn keyword(self) -> Result<&'a str> {
        if self.kind() == Kind::Keyword { Ok(&self.text()[1..]) } else { Err(self.expected("a keyword")) }
    }

    pub fn numeral(self) -> Result<u32> {
        if self.kind() != Kind::Numeral {
            return Err(self.expected("a numeral"));
        }
        self.text().parse().map_err(|_| self.fail(format_args!("{} is too large here", self.excerpt())))
    }

    /// The items of a list; an atom has none.
    pub fn items(self) -> Items<'a> {
        Items { tokens: self.tokens.get(1..self.tokens.len() - 1).unwrap_or_default(), words: self.words }
    }

    /// The items, to match against a pattern.
    pub fn parts(self) -> SmallVec<[Self; 5]> {
        self.items().collect()
    }

    /// The items of what must be a list of `what`.
    pub fn list(self, what: &str) -> Result<Items<'a>> {
        if self.is_list() { Ok(self.items()) } else { Err(self.expected(&format!("a list of {what}"))) }
    }

    /// The symbol and the second item of what must be a list in this `form`.
    pub fn binding(self, form: &str) -> Result<(Self, Self)> {
        let mut items = self.items();
        match (items.next(), items.next(), items.next()) {
            (Some(name), Some(second), None) => name.symbol().map(|_| (name, second)),
            _ => Err(self.expected(form)),
        }
    }

    /// The atoms at any depth, in order.
    pub fn atoms(self) -> impl Iterator<Item = Self> {
        let is_atom = |token: &&[Token]| !matches!(token[0].kind, Kind::Open | Kind::Close);
        self.tokens.chunks(1).filter(is_atom).map(move |tokens| Self { tokens, ..self })
    }

    /// The start of the text, for a message.
    pub fn excerpt(self) -> String {
        let text = Self { tokens: &self.tokens[..self.tokens.len().min(2 * EXCERPT_LENGTH)], ..self }.to_string();
        text.char_indices().nth(EXCERPT_LENGTH).map_or(text.clone(), |(cut, _)| format!("{}...", &text[..cut]))
    }

    /// An error here.
    pub fn fail(self, message: impl fmt::Display) -> Failure {
        Failure::new(self.tokens[0].position, message)
    }

    /// An error for something that mcsat lacks.
    pub fn refuse(self, message: impl fmt::Display) -> Failure {
        Failure { is_refusal: true, ..self.fail(message) }
    }

    /// An error for standing where `what` should.
    pub fn expected(self, what: &str) -> Failure {
        match self.kind() {
            Kind::Invalid => self.fail(self.text()),
            _ => self.fail(format_args!("expected {what}, but found {}", self.excerpt())),
        }
    }
}

/// The text as written, on one line and without comments.
impl fmt::Display for Sexp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut previous = Kind::Open;
        for token in self.tokens {
            if previous != Kind::Open && token.kind != Kind::Close {
                f.write_str(" ")?;
            }
            let text = || self.words.text(Word(token.data));
            match token.kind {
                Kind::Open => f.write_str("("),
                Kind::Close => f.write_str(")"),
                Kind::Quoted => write!(f, "|{}|", text().replace('|', "\\|")),
                Kind::String => write!(f, "\"{}\"", text()),
                Kind::Invalid => f.write_str("?"),
                _ => f.write_str(text()),
            }?;
            previous = token.kind;
        }
        Ok(())
    }
}
