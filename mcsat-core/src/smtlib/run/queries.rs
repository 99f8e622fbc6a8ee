//! Reads a script check by check, and checks nothing.

use std::io::Read;

use super::reader::{Asserted, ReadError};
use super::{Interpreter, Session};
use crate::Objective;
use crate::smtlib::failure::{Failure, Position, Result};
use crate::smtlib::parse::Parser;
use crate::smtlib::read::{Lexer, Sexp, Token};
use crate::term::{Sort, Term, TermStore};

/// What each check of a script asks. A command that fails has no effect, as in an [`Interpreter`].
///
/// ```
/// let mut script = "(declare-const p Bool) (assert p) (check-sat-assuming ((not p))) (check-sat)".as_bytes();
/// let mut queries = mcsat_core::Queries::new(&mut script)?;
/// assert!(queries.advance()? && queries.formulas().len() == 2);
/// assert!(queries.advance()? && queries.formulas().len() == 1);
/// assert!(!queries.advance()?);
/// # Ok::<(), mcsat_core::ReadError>(())
/// ```
pub struct Queries<'a> {
    lexer: Lexer<'a>,
    interpreter: Interpreter,
    tokens: Vec<Token>,
    asserted: Asserted,
    formulas: Vec<Term>,
    has_ended: bool,
}

impl<'a> Queries<'a> {
    /// Stands before the first command of `script`.
    pub fn new(script: &'a mut dyn Read) -> std::result::Result<Self, ReadError> {
        let (interpreter, tokens, asserted, formulas) = Default::default();
        Ok(Self { lexer: Lexer::new(script)?, interpreter, tokens, asserted, formulas, has_ended: false })
    }

    /// Reads up to the next check and no further, or else to the end. Says whether there was a check.
    pub fn advance(&mut self) -> std::result::Result<bool, ReadError> {
        let Interpreter { words, session, .. } = &mut self.interpreter;
        let mut assumed = None;
        while assumed.is_none() && !self.has_ended {
            match self.lexer.command(words, &mut self.tokens)? {
                None => self.has_ended = true,
                Some(Err(_)) => {}
                Some(Ok(())) => {
                    let command = Sexp::new(&self.tokens, words);
                    self.has_ended = command.items().map(Sexp::bare).eq(["exit"]);
                    assumed = session.follow(command, &mut self.asserted);
                }
            }
        }
        self.formulas.clear();
        self.formulas.extend(self.asserted.iter().filter_map(|(stated, _)| stated.as_ref().ok()));
        Ok(assumed.map(|assumed| self.formulas.extend(assumed)).is_some())
    }

    /// The assertions that are in force, oldest first, and then what the check assumes.
    pub fn formulas(&self) -> &[Term] {
        &self.formulas
    }

    /// The objectives that are in force.
    pub fn objectives(&self) -> impl Iterator<Item = &Objective> {
        self.asserted.iter().filter_map(|(stated, _)| stated.as_ref().err())
    }

    /// The store of all that was read. No term ever leaves it.
    pub fn terms(&self) -> &TermStore {
        &self.interpreter.session.parser.store
    }

    /// The store, to build more terms.
    pub fn terms_mut(&mut self) -> &mut TermStore {
        &mut self.interpreter.session.parser.store
    }

    /// Reads a term, with the names that are declared at this place of the script.
    pub fn term(&mut self, text: &str) -> std::result::Result<Term, ReadError> {
        self.parse(text, |parser, text| parser.term(text))
    }

    /// Like [`Self::term`], for a sort.
    pub fn sort(&mut self, text: &str) -> std::result::Result<Sort, ReadError> {
        self.parse(text, |parser, text| parser.sort(text))
    }

    fn parse<T>(&mut self, text: &str, parse: fn(&mut Parser, Sexp) -> Result<T>) -> std::result::Result<T, ReadError> {
        let Interpreter { words, session: Session { parser, .. }, .. } = &mut self.interpreter;
        let (list, mut nothing) = (format!("({text}\n)"), std::io::empty());
        let read = Lexer::over(list.as_str().into(), &mut nothing).command(words, &mut self.tokens)?;
        let misfit = || Failure::new(Position::START, "expected one expression");
        read.ok_or_else(misfit)??;
        let [whole] = Sexp::new(&self.tokens, words).parts()[..] else { return Err(misfit().into()) };
        // The text must not change what the rest of the script means.
        let (mark, numerals_are_real) = (parser.names.mark(), parser.numerals_are_real);
        parser.begin_command();
        let result = parse(parser, whole);
        parser.names.undo(mark);
        parser.numerals_are_real = numerals_are_real;
        Ok(result?)
    }
}

impl Session {
    /// Has `command` change what is asserted. If it is a check, gives what that assumes.
    fn follow(&mut self, command: Sexp, asserted: &mut Asserted) -> Option<Vec<Term>> {
        let parts = command.parts();
        let name = parts.first().map_or("", |name| name.bare());
        let mut assumed = super::is_check(name).then(Vec::new);
        let obey = |session: &mut Self| {
            match (name, &parts[..]) {
                ("check-sat-assuming", &[_, texts]) => {
                    let formulas = texts.list("assumptions")?.map(|text| session.parser.term_of(text, &Sort::Bool));
                    assumed = Some(formulas.collect::<Result<_>>()?);
                }
                ("check-sat-assuming-model", &[_, texts, values]) => {
                    let values = session.paired_values(command, texts, values)?;
                    assumed =
                        Some(values.iter().map(|(term, value)| session.parser.store.has_value(*term, value)).collect());
                }
                ("set-option", &[_, keyword, _]) if keyword.keyword()? == "global-declarations" => {
                    drop(session.obey(command)?)
                }
                ("reset", [_]) => {
                    let store = std::mem::take(&mut session.parser.store);
                    let result = session.collect(command, asserted);
                    session.parser.store = store;
                    result?;
                }
                _ => session.collect(command, asserted)?,
            }
            Ok(())
        };
        self.all_or_nothing(command, |session| Some({ obey }(session)));
        assumed.map(|formulas| formulas.into_iter().map(|formula| self.parser.reduced(formula)).collect())
    }
}
