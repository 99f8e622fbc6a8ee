//! The parser of commands.

use std::ffi::CString;

use super::lexer::{Kind, Lexer, Place, Token};
use super::{Parser, functions};
use crate::yices::error::*;
use crate::yices::{Environment, Notation, numbers};
use crate::{Symbol, Term};

pub enum Command {
    /// The parser has made the definition.
    Define,
    /// With its label.
    Assert(Term, Option<CString>),
    Check,
    /// Names, each with the truth value that is assumed.
    CheckAssuming(Vec<(CString, bool)>),
    EfSolve,
    Push,
    Pop,
    Reset,
    Eval(Term),
    ShowModel,
    ShowReducedModel,
    ShowImplicant,
    ShowUnsatCore,
    ShowUnsatAssumptions,
    DumpContext,
    ExportToDimacs(Vec<u8>),
    SetParam(String, String),
    /// One, or all.
    ShowParams(Option<String>),
    SetTimeout(i32),
    ShowTimeout,
    ShowStats,
    ResetStats,
    Echo(Vec<u8>),
    Include(Vec<u8>),
    Help(Option<String>),
    Exit,
}

/// The text of one command.
#[derive(Clone, Copy)]
pub struct CommandText<'a>(Lexer<'a>);

impl<'a> CommandText<'a> {
    pub fn new(text: &'a [u8], line: u32, column: u32) -> Self {
        Self(Lexer::at(text, Place { line, column }))
    }

    fn tokens(mut self) -> impl Iterator<Item = Token<'a>> {
        std::iter::from_fn(move || self.0.next().ok().filter(|token| token.kind != Kind::Other))
    }

    /// The word after the first parenthesis.
    pub fn name(self) -> &'a str {
        self.tokens().nth(1).map_or("", Token::word)
    }

    /// The token at this line and column.
    pub fn token_at(self, place: (u32, u32)) -> Option<&'a [u8]> {
        self.tokens().find(|token| (token.place.line, token.place.column) == place).map(|token| token.text)
    }

    /// After an error no name has changed its meaning.
    pub fn parse(self, terms: &mut Environment) -> Result<Command> {
        let mut parser = Parser::new(terms, self.0);
        parser.command().inspect_err(|_| parser.elements.iter().for_each(|name| parser.terms.names.terms.remove(name)))
    }
}

/// The bytes that a string stands for. A backslash precedes `n`, `t`, up to three octal digits, or a byte that stands for itself.
fn unescaped(string: Token) -> Vec<u8> {
    let (mut rest, mut bytes) = (&string.text[1..string.text.len() - 1], Vec::new());
    loop {
        let (byte, length) = match rest {
            [] => return bytes,
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'0'..=b'7', ..] => {
                let digits = rest[1..].iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7'));
                digits.fold((0u8, 1), |(byte, length), digit| (byte << 3 | (digit - b'0'), length + 1))
            }
            &[b'\\', byte, ..] => (byte, 2),
            &[byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

impl Parser<'_> {
    fn command(&mut self) -> Result<Command> {
        self.lexer.expect(Kind::Open)?;
        let head = self.lexer.expect(Kind::Symbol)?;
        let command = match head.word() {
            "define" => return self.define_term().map(|()| Command::Define),
            "define-type" => return self.define_type().map(|()| Command::Define),
            "assert" => Command::Assert(self.term()?, self.optional(|parser| parser.name().map(Token::name))?),
            "check" => Command::Check,
            "check-assuming" => {
                let assumptions = std::iter::from_fn(|| self.optional(Self::assumption).transpose());
                Command::CheckAssuming(assumptions.collect::<Result<_>>()?)
            }
            "ef-solve" => Command::EfSolve,
            "push" => Command::Push,
            "pop" => Command::Pop,
            "reset" => Command::Reset,
            "eval" => Command::Eval(self.term()?),
            "show-model" => Command::ShowModel,
            "show-reduced-model" => Command::ShowReducedModel,
            "show-implicant" => Command::ShowImplicant,
            "show-unsat-core" => Command::ShowUnsatCore,
            "show-unsat-assumptions" => Command::ShowUnsatAssumptions,
            "dump-context" => Command::DumpContext,
            "export-to-dimacs" => Command::ExportToDimacs(self.string()?),
            "set-param" => Command::SetParam(self.word()?, self.immediate_value()?),
            "show-param" => Command::ShowParams(Some(self.word()?)),
            "show-params" => Command::ShowParams(None),
            "set-timeout" => Command::SetTimeout(self.small_integer()?),
            "show-timeout" => Command::ShowTimeout,
            "show-stats" => Command::ShowStats,
            "reset-stats" => Command::ResetStats,
            "echo" => Command::Echo(self.string()?),
            "include" => Command::Include(self.string()?),
            "help" => Command::Help(self.optional(Self::topic)?),
            "exit" => Command::Exit,
            _ => return Err(head.place.fail(SyntaxError).because("no such command")),
        };
        self.end().map(|()| command)
    }

    fn end(&mut self) -> Result<()> {
        self.lexer.expect(Kind::Close).map(drop).map_err(|error| error.because("expected the end of the command"))
    }

    /// What `read` gives, unless the command ends here.
    fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        (self.lexer.peek()?.kind != Kind::Close).then(|| read(self)).transpose()
    }

    fn define_type(&mut self) -> Result<()> {
        let name = self.name()?;
        require!(self.terms.names.types.get(&name.name()).is_none(), name.place.fail(RedefinedTypeName));
        let sort = self.optional(Self::sort)?;
        self.end()?;
        let sort = sort.unwrap_or_else(|| self.terms.types.new_uninterpreted());
        self.terms.names.types.set(sort, &name.name());
        Ok(())
    }

    fn define_term(&mut self) -> Result<()> {
        let name = self.name()?;
        self.lexer.expect(Kind::Colons)?;
        let sort = self.sort()?;
        require!(self.terms.names.terms.get(&name.name()).is_none(), name.place.fail(RedefinedTermName));
        let (start, body) = (self.lexer.peek()?.place, self.optional(Self::term)?);
        let fits = body.is_none_or(|body| self.terms.store.sort(body).is_subsort_of(&sort));
        require!(fits, start.fail(TypeMismatchInDefinition));
        self.end()?;
        let term = body.unwrap_or_else(|| self.terms.store.symbol(&Symbol::new(name.word(), sort)));
        self.terms.names.terms.set(term, &name.name());
        Ok(())
    }

    fn assumption(&mut self) -> Result<(CString, bool)> {
        if !self.lexer.skip(Kind::Open)? {
            return Ok((self.name()?.name(), true));
        }
        let not = self.lexer.next()?;
        require!(not.word() == "not", not.place.fail(SyntaxError).because("expected a name or (not NAME)"));
        let name = self.name()?.name();
        self.lexer.expect(Kind::Close).map(|_| (name, false))
    }

    fn string(&mut self) -> Result<Vec<u8>> {
        self.lexer.expect(Kind::String).map(unescaped).map_err(|error| error.because("expected a string on one line"))
    }

    fn word(&mut self) -> Result<String> {
        Ok(String::from_utf8_lossy(self.lexer.expect(Kind::Symbol)?.text).into())
    }

    fn topic(&mut self) -> Result<String> {
        match self.lexer.peek()?.kind {
            Kind::String => Ok(String::from_utf8_lossy(&self.string()?).into()),
            _ => self.word(),
        }
    }

    /// A word, or a number as a decimal.
    fn immediate_value(&mut self) -> Result<String> {
        let notation = match self.lexer.peek()?.kind {
            Kind::Rational => Notation::Rational,
            Kind::Float => Notation::Float,
            _ => return self.word(),
        };
        let token = self.lexer.next()?;
        let (value, _) = notation.parse(token.word()).map_err(|error| token.place.locate(error))?;
        Ok(value.to_f64().unwrap_or(f64::NAN).to_string())
    }

    fn small_integer(&mut self) -> Result<i32> {
        let token = self.lexer.expect(Kind::Rational)?;
        let number = numbers::parse_rational(token.word()).and_then(|number| functions::small(&number));
        number.map_err(|error| token.place.locate(error))
    }
}
