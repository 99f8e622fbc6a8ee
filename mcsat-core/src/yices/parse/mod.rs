//! The parser of Yices's syntax for terms and types. It reads one of them, and ignores what follows.

mod command;
mod functions;
mod lexer;

use std::ffi::{CStr, CString};

use crate::{Op, Sort, Term};
pub use command::{Command, CommandText};
#[cfg(test)]
pub use functions::RESERVED;
use functions::is_reserved;
use lexer::{Kind, Lexer, Place, Token};
pub use lexer::{is_delimiter, is_plain};
use rustc_hash::FxHashMap;

use super::error::*;
use super::limits::bit_width;
use super::numbers::{self, Notation};
use super::types::Types;
use crate::yices::Environment;

/// An open parenthesis, and what was read since.
struct Frame<'a> {
    head: Token<'a>,
    form: Form,
    args: Vec<Term>,
    /// The names that it binds.
    names: Vec<&'a [u8]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Keyword,
    Application,
    /// `update`: before, in, and after the list of indices.
    Update,
    UpdateIndices,
    UpdateValue,
    /// `let`: in the list of bindings, and in the body.
    Bindings,
    LetBody,
    Binder,
}

struct Parser<'a> {
    terms: &'a mut Environment,
    lexer: Lexer<'a>,
    locals: FxHashMap<&'a [u8], Vec<Term>>,
    /// The names that it has given to the elements of new scalar types.
    elements: Vec<CString>,
}

impl Environment {
    /// The term at the start of `text`.
    pub fn parse_term(&mut self, text: &CStr) -> Result<Term> {
        Parser::new(self, Lexer::at(text.to_bytes(), Place::START)).term()
    }

    /// The type at the start of `text`. A new scalar type gives its elements their names.
    pub fn parse_type(&mut self, text: &CStr) -> Result<Sort> {
        Parser::new(self, Lexer::at(text.to_bytes(), Place::START)).sort()
    }
}

impl<'a> Parser<'a> {
    fn new(terms: &'a mut Environment, lexer: Lexer<'a>) -> Self {
        Self { terms, lexer, locals: FxHashMap::default(), elements: Vec::new() }
    }

    fn term(&mut self) -> Result<Term> {
        let mut frames: Vec<Frame> = Vec::new();
        loop {
            let token = self.lexer.next()?;
            let term = match (token.kind, frames.last_mut()) {
                (Kind::Open, _) => {
                    frames.push(self.open()?);
                    continue;
                }
                (Kind::Close, Some(frame)) if frame.form == Form::UpdateIndices && frame.args.len() > 1 => {
                    frame.form = Form::UpdateValue;
                    continue;
                }
                (Kind::Close, Some(frame)) if frame.takes_close() => {
                    let term = self.close(frame).map_err(|error| frame.head.place.locate(error))?;
                    frames.pop();
                    term
                }
                _ => self.atom(token).map_err(|error| token.place.locate(error))?,
            };
            let mut finished = Some(term);
            while let Some(term) = finished {
                let Some(frame) = frames.last_mut() else { return Ok(term) };
                finished = self.add(frame, term)?;
                frames.truncate(frames.len() - usize::from(finished.is_some()));
            }
        }
    }

    fn atom(&mut self, token: Token) -> Result<Term> {
        let mut constant = |notation: Notation, text| {
            notation.parse(text).and_then(|(value, sort)| self.terms.value_term(&value, &sort))
        };
        match (token.kind, token.word()) {
            (Kind::Rational, word) => constant(Notation::Rational, word),
            (Kind::Float, word) => constant(Notation::Float, word),
            (Kind::Binary, word) => constant(Notation::Binary, &word[2..]),
            (Kind::Hexadecimal, word) => constant(Notation::Hexadecimal, &word[2..]),
            (Kind::Symbol, word @ ("true" | "false")) => Ok(Term::from_bool(word == "true")),
            (Kind::Symbol, word) if !is_reserved(word) => {
                let local = self.locals.get(token.text).and_then(|terms| terms.last().copied());
                Ok(local.or_else(|| self.terms.names.terms.get(&token.name())).ok_or(UndefinedTermName)?)
            }
            _ => Err(SyntaxError.into()),
        }
    }

    /// Reads what follows an opening parenthesis, up to the first term.
    fn open(&mut self) -> Result<Frame<'a>> {
        let head = self.lexer.peek()?;
        let form = match head.word() {
            "update" => Form::Update,
            "let" => Form::Bindings,
            "forall" | "exists" | "lambda" => Form::Binder,
            word if functions::arity(word).is_some() => Form::Keyword,
            _ => Form::Application,
        };
        let mut frame = Frame { head, form, args: Vec::new(), names: Vec::new() };
        if form != Form::Application {
            self.lexer.next()?;
        }
        if matches!(form, Form::Bindings | Form::Binder) {
            self.lexer.expect(Kind::Open)?;
        }
        match form {
            Form::Bindings => self.start_binding(&mut frame)?,
            Form::Binder => self.declarations(&mut frame)?,
            _ => {}
        }
        Ok(frame)
    }

    fn name(&mut self) -> Result<Token<'a>> {
        let name = self.lexer.expect(Kind::Symbol)?;
        require!(!is_reserved(name.word()), name.place.fail(SyntaxError));
        Ok(name)
    }

    fn start_binding(&mut self, frame: &mut Frame<'a>) -> Result<()> {
        self.lexer.expect(Kind::Open)?;
        frame.names.push(self.name()?.text);
        Ok(())
    }

    fn declarations(&mut self, frame: &mut Frame<'a>) -> Result<()> {
        while frame.names.is_empty() || !self.lexer.skip(Kind::Close)? {
            let name = self.name()?;
            require!(!frame.names.contains(&name.text), name.place.fail(DuplicateVarName));
            self.lexer.expect(Kind::Colons)?;
            let sort = self.sort()?;
            let variable = self.terms.new_variable(sort);
            self.terms.names.terms.set_base_name(variable, &name.name());
            frame.names.push(name.text);
            frame.args.push(variable);
        }
        self.bind(frame);
        Ok(())
    }

    fn bind(&mut self, frame: &Frame<'a>) {
        frame.names.iter().zip(&frame.args).for_each(|(name, &term)| self.locals.entry(name).or_default().push(term));
    }

    /// Gives `frame` its next term. If that was the last of a special form, gives the whole.
    fn add(&mut self, frame: &mut Frame<'a>, term: Term) -> Result<Option<Term>> {
        let whole = match frame.form {
            Form::UpdateValue => self.terms.update(frame.args[0], &frame.args[1..], term),
            Form::LetBody => Ok(term),
            Form::Binder => self.terms.binder(binder(frame.head.word()), &frame.args, term),
            _ => return self.add_argument(frame, term).map(|()| None),
        };
        self.lexer.expect(Kind::Close)?;
        for name in &frame.names {
            self.locals.get_mut(name).and_then(Vec::pop);
        }
        whole.map(Some).map_err(|error| frame.head.place.locate(error))
    }

    fn add_argument(&mut self, frame: &mut Frame<'a>, term: Term) -> Result<()> {
        frame.args.push(term);
        if frame.form == Form::Update {
            self.lexer.expect(Kind::Open)?;
            frame.form = Form::UpdateIndices;
        } else if frame.form == Form::Bindings {
            self.lexer.expect(Kind::Close)?;
            if !self.lexer.skip(Kind::Close)? {
                return self.start_binding(frame);
            }
            self.bind(frame);
            frame.form = Form::LetBody;
        }
        Ok(())
    }

    fn close(&mut self, frame: &Frame) -> Result<Term> {
        match frame.form {
            Form::Keyword => functions::keyword_term(self.terms, frame.head.word(), &frame.args),
            _ => self.terms.application(frame.args[0], &frame.args[1..]),
        }
    }

    fn sort(&mut self) -> Result<Sort> {
        self.nested_sort(Sort::MAX_DEPTH)
    }

    /// A type that nests at most `depth` deep.
    fn nested_sort(&mut self, depth: usize) -> Result<Sort> {
        let token = self.lexer.next()?;
        match (token.kind, token.word()) {
            (Kind::Symbol, "bool") => Ok(Sort::Bool),
            (Kind::Symbol, "int") => Ok(Sort::Int),
            (Kind::Symbol, "real") => Ok(Sort::Real),
            (Kind::Symbol, word) if !is_reserved(word) => {
                self.terms.names.types.get(&token.name()).ok_or_else(|| token.place.fail(UndefinedTypeName))
            }
            (Kind::Open, _) if depth == 0 => Err(token.place.fail(TooManyArguments).because("the type nests too deep")),
            (Kind::Open, _) => self.compound_sort(depth - 1),
            _ => Err(token.place.fail(SyntaxError)),
        }
    }

    fn compound_sort(&mut self, depth: usize) -> Result<Sort> {
        let head = self.lexer.expect(Kind::Symbol)?;
        let sort = match head.word() {
            "bitvector" => self.vector_sort(),
            "scalar" => self.scalar_sort(),
            "tuple" => Types::tuple(self.sorts(1, depth)?),
            "->" => {
                let mut domain = self.sorts(2, depth)?;
                let range = domain.remove(domain.len() - 1);
                Types::function(domain, range)
            }
            _ => {
                let id = self.terms.names.macros.get(&head.name()).ok_or_else(|| head.place.fail(SyntaxError))?;
                self.sorts(1, depth).and_then(|args| self.terms.types.instance(id, args))
            }
        };
        sort.map_err(|error| head.place.locate(error))
    }

    /// At least `least` types, and the parenthesis after them.
    fn sorts(&mut self, least: usize, depth: usize) -> Result<Vec<Sort>> {
        let mut sorts = Vec::new();
        while sorts.len() < least || !self.lexer.skip(Kind::Close)? {
            sorts.push(self.nested_sort(depth)?);
        }
        Ok(sorts)
    }

    fn vector_sort(&mut self) -> Result<Sort> {
        let width = self.lexer.expect(Kind::Rational)?;
        self.lexer.expect(Kind::Close)?;
        let width = functions::small(&numbers::parse_rational(width.word())?)?;
        require!(width > 0, NegativeWidth);
        bit_width(width as u64).map(Sort::BitVec)
    }

    /// A new enumeration, whose elements get the names that are listed.
    fn scalar_sort(&mut self) -> Result<Sort> {
        let mut names: Vec<CString> = Vec::new();
        while names.is_empty() || !self.lexer.skip(Kind::Close)? {
            let name = self.name()?;
            require!(!names.contains(&name.name()), name.place.fail(DuplicateNameInScalar));
            require!(self.terms.names.terms.get(&name.name()).is_none(), name.place.fail(RedefinedTermName));
            names.push(name.name());
        }
        let sort = self.terms.types.new_scalar(names.len() as u32)?;
        for (index, name) in (0..).zip(names) {
            let element = self.terms.element(&sort, index)?;
            self.terms.names.terms.set(element, &name);
            self.elements.push(name);
        }
        Ok(sort)
    }
}

impl Frame<'_> {
    fn takes_close(&self) -> bool {
        matches!((self.form, self.args.len()), (Form::Keyword, 1..) | (Form::Application, 2..))
    }
}

fn binder(word: &str) -> Op {
    match word {
        "forall" => Op::Forall,
        "exists" => Op::Exists,
        _ => Op::Lambda,
    }
}
