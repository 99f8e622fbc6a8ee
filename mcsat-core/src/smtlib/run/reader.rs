//! Reads the assertions of a script, and checks nothing.

use super::objectives::is_objective;
use super::{FORMS, Interpreter};
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::parse::Meaning;
use crate::smtlib::read::{Lexer, Sexp};
use crate::term::{Op, Sort, Term, TermStore};
use crate::{Limits, Objective};

/// Why a script could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ReadError {
    /// The place and the cause.
    pub message: String,
    /// Whether the script may be right, and only needs something that mcsat lacks.
    pub is_refusal: bool,
}

impl From<Failure> for ReadError {
    fn from(Failure { position, message, is_refusal }: Failure) -> Self {
        Self { message: format!("line {} column {}: {message}", position.line, position.column), is_refusal }
    }
}

impl From<std::io::Error> for ReadError {
    fn from(error: std::io::Error) -> Self {
        Self { message: error.to_string(), is_refusal: false }
    }
}

/// Turns scripts into formulas. What one script declares, the next may use.
#[derive(Default)]
pub struct Reader(Interpreter, Vec<Objective>);

/// Formulas, or else objectives, each with the number of levels that were open when it was given.
pub(super) type Asserted = Vec<(std::result::Result<Term, Objective>, u64)>;

impl Reader {
    /// The store of the formulas that were read.
    pub fn terms(&self) -> &TermStore {
        &self.0.session.parser.store
    }

    /// The objectives that were in force at the end of the last script that was read.
    pub fn objectives(&self) -> &[Objective] {
        &self.1
    }

    /// The names of the elements of an enumeration that a script has declared.
    pub fn members(&self, sort: &Sort) -> Option<&[String]> {
        self.0.session.parser.members(sort)
    }

    /// Lets scripts write `name` for `sort`, and use its constructors and selectors if it is a datatype.
    pub fn name_sort(&mut self, name: &str, sort: Sort) {
        let Interpreter { words, session, .. } = &mut self.0;
        if let Some(datatype) = sort.as_datatype() {
            session.parser.predefine_datatype(datatype, |text| words.intern(text));
        }
        session.parser.names.predefine_sort(words.intern(name), sort);
    }

    /// Lets scripts write `name` for a term or a function of `source`.
    pub fn name_term(&mut self, name: &str, source: &TermStore, term: Term) {
        let parser = &mut self.0.session.parser;
        let copy = parser.store.import(source, term, &mut Default::default());
        let is_function = matches!(source.op(term), Op::Symbol(symbol) if symbol.is_function());
        let meaning = if is_function { Meaning::Function(copy) } else { Meaning::Alias(copy) };
        parser.names.predefine(self.0.words.intern(name), meaning);
    }

    /// The assertions of `script` that are in force at its end. If it fails, its declarations are taken back.
    pub fn read(&mut self, script: &str) -> std::result::Result<Vec<Term>, ReadError> {
        self.read_within(script, &Limits::default())
    }

    /// Like [`Self::read`], but it fails once the time of `limits` is up, or they are interrupted.
    pub fn read_within(&mut self, script: &str, limits: &Limits) -> std::result::Result<Vec<Term>, ReadError> {
        let mark = self.0.session.parser.names.mark();
        let result = limits.enforce(|| self.read_commands(script.as_bytes()));
        result.unwrap_or_else(|stopped| Err(std::io::Error::other(stopped).into())).inspect_err(|_| {
            let names = &mut self.0.session.parser.names;
            names.undo(mark.min(names.mark()));
        })
    }

    fn read_commands(&mut self, mut input: &[u8]) -> std::result::Result<Vec<Term>, ReadError> {
        let (mut lexer, mut tokens, mut asserted) = (Lexer::new(&mut input)?, Vec::new(), Asserted::new());
        let Interpreter { words, session, .. } = &mut self.0;
        while let Some(read) = lexer.command(words, &mut tokens)? {
            let command = read.map(|()| Sexp::new(&tokens, words))?;
            if command.items().map(Sexp::bare).eq(["exit"]) {
                break;
            }
            session.parser.begin_command();
            session.collect(command, &mut asserted)?;
        }
        self.1 = asserted.iter().filter_map(|(stated, _)| stated.clone().err()).collect();
        Ok(asserted.into_iter().filter_map(|(stated, _)| stated.ok()).collect())
    }
}

/// Whether a command only asks for a reply, or steers the solver.
fn is_skipped(name: &str) -> bool {
    let is_known = FORMS.iter().any(|form| form.split(' ').next() == Some(name));
    is_known && ["check-sat", "get-", "echo", "eval", "set-option"].iter().any(|start| name.starts_with(start))
}

impl super::Session {
    pub(super) fn collect(&mut self, command: Sexp, asserted: &mut Asserted) -> Result<()> {
        let parts = command.parts();
        match (parts.first().map_or("", |name| name.bare()), &parts[..]) {
            ("assert", &[_, formula]) => {
                let formula = self.parser.term_of(formula, &Sort::Bool)?;
                asserted.push((Ok(self.parser.reduced(formula)), self.stack.levels()))
            }
            (name, &[_, term, ref attributes @ ..]) if is_objective(name) => {
                let (mut objective, _) = self.objective(name, term, attributes)?;
                *objective.term_mut() = self.parser.reduced(objective.term());
                asserted.push((Err(objective), self.stack.levels()))
            }
            (name, _) if is_skipped(name) => {}
            (name, _) => {
                self.obey(command)?;
                let levels = self.stack.levels();
                let kept = asserted.partition_point(|&(_, level)| level <= levels);
                asserted.truncate(if name.starts_with("reset") { 0 } else { kept });
            }
        }
        Ok(())
    }
}
