//! The words of one line.

use std::str::FromStr;

use mcsat_algebra::{Integer, Rational};

use crate::{Flaw, Result};

/// What is left of a line. The word `:` divides it into parts.
pub struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    pub fn new(line: &'a str) -> Self {
        Self(line)
    }

    /// The next word of this part. At the end of a part there is none, and the next part begins.
    pub fn next(&mut self) -> Option<&'a str> {
        let length = self.0.bytes().position(|byte| byte == b' ').unwrap_or(self.0.len());
        let word = &self.0[..length];
        self.0 = self.0.get(length + 1..).unwrap_or_default();
        Some(word).filter(|&word| !word.is_empty() && word != ":")
    }

    pub fn word(&mut self) -> Result<&'a str> {
        Ok(self.next().ok_or("a word is missing")?)
    }

    /// The next part as one text, in which `%` and two hexadecimal digits stand for a character.
    pub fn text(&mut self) -> String {
        let (text, rest) = self.0.split_once(" : ").unwrap_or((self.0, ""));
        self.0 = rest;
        text.replace("%0A", "\n").replace("%0D", "\r").replace("%3A", ":").replace("%25", "%")
    }

    pub fn finish(self) -> Result<()> {
        if self.0.is_empty() { Ok(()) } else { Err(unexpected("the end of the line", self.0)) }
    }
}

pub fn unexpected(wanted: &str, word: &str) -> Flaw {
    format!("expected {wanted}, but found {:?}", String::from_iter(word.chars().take(30))).into()
}

pub fn number<T: FromStr>(word: &str) -> Result<T> {
    word.parse().map_err(|_| unexpected("a number", word))
}

/// `-3` or `-3/4`.
pub fn fraction(word: &str) -> Result<Rational> {
    let (numerator, denominator) = word.split_once('/').unwrap_or((word, "1"));
    let denominator: Integer = number(denominator)?;
    if denominator.is_positive() {
        Ok(Rational::new(number(numerator)?, denominator))
    } else {
        Err(unexpected("a fraction", word))
    }
}
