//! The assertion stack, checks, and the reasons for `unsat`.

use super::{Reply, Session, list};
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::parse::Meaning;
use crate::smtlib::read::{Sexp, Word};
use crate::term::{Quoted, Sort, Symbol, Value};
use crate::{Answer, Label, SolverError};

#[derive(Default)]
pub(super) struct Stack {
    /// The places of the named assertions among the solver's, with their names.
    named: Vec<(usize, Word)>,
    /// What `get-objectives` calls each objective. Those of closed scopes may follow.
    pub objectives: Vec<String>,
    scopes: Vec<Scope>,
    /// Whether a refused assertion is in scope, so that `sat` would be a guess.
    pub lacks_assertion: bool,
    /// Once scopes were closed: the number of words that are still needed.
    pub live_words: Option<usize>,
    /// The texts of the last check's assumptions.
    assumptions: Vec<String>,
    /// Why the last check answered `unknown`, if it did.
    pub reason_unknown: Option<String>,
}

/// The state before one `push`. However many levels that opened, the solver has one scope for it.
#[derive(Clone, Copy)]
struct Scope {
    levels: u64,

    names: usize,
    words: usize,
    lacks_assertion: bool,
}

impl Stack {
    pub fn levels(&self) -> u64 {
        self.scopes.iter().map(|scope| scope.levels).sum()
    }
}

pub(super) fn blame(text: Sexp, error: SolverError) -> Failure {
    if matches!(error, SolverError::Unsupported(_)) { text.refuse(error) } else { text.fail(error) }
}

impl Session {
    pub(super) fn assert(&mut self, text: Sexp) -> Result<Reply> {
        let mark = self.parser.names.mark();
        let formula = self.parser.term_of(text, &Sort::Bool)?;
        let names_it = |meaning: &Meaning| matches!(meaning, Meaning::Label(term) if *term == formula);
        let name = self.parser.names.since(mark).filter(|(_, meaning)| names_it(meaning)).last().map(|(word, _)| word);
        let place = self.solver.assertions().len();
        let asserted = match name.is_some() && self.settings.produce_unsat_cores {
            true => self.solver.assert_tracked(&self.parser.store, formula).map(drop),
            false => self.solver.assert(&self.parser.store, formula),
        };
        asserted.map_err(|error| blame(text, error))?;
        self.stack.named.extend(name.map(|name| (place, name)));
        Ok(Reply::Success)
    }

    /// Whether a named assertion was made while no cores were asked for.
    pub(super) fn has_untracked_name(&self) -> bool {
        self.stack.named.iter().any(|&(place, _)| self.solver.assertions()[place].label.is_none())
    }

    /// The names of the assertions with these labels, as the `command` that asks for them would write them.
    pub(super) fn names_of(&self, labels: &[Label], command: Sexp) -> Vec<String> {
        let is_used = |label: Label| labels.binary_search(&label).is_ok();
        let used =
            self.stack.named.iter().filter(|(place, _)| self.solver.assertions()[*place].label.is_some_and(is_used));
        used.map(|&(_, name)| Quoted(command.words().text(name)).to_string()).collect()
    }

    /// Has the next check assume these formulas.
    pub(super) fn assume(&mut self, command: Sexp, texts: &[Sexp]) -> Result<()> {
        let as_true = |&text: &Sexp| Ok((self.parser.term_of(text, &Sort::Bool)?, Value::Bool(true)));
        let values = texts.iter().map(as_true).collect::<Result<Vec<_>>>()?;
        self.solver.assume(&self.parser.store, &values).map_err(|error| blame(command, error))
    }

    pub(super) fn check(&mut self, command: Sexp, assumptions: &[Sexp]) -> Result<Reply> {
        self.assume(command, assumptions)?;
        let answer = self.solver.check().map_err(|error| blame(command, error))?;
        Ok(Reply::Text(self.report(answer, assumptions)))
    }

    /// The reply to a check under the assumptions with these texts.
    pub(super) fn report(&mut self, answer: Answer, assumptions: &[Sexp]) -> String {
        self.stack.assumptions = assumptions.iter().map(Sexp::to_string).collect();
        self.stack.reason_unknown = match &answer {
            Answer::Sat if self.stack.lacks_assertion => Some("incomplete".into()),
            Answer::Unknown(reason) => Some(reason.to_string()),
            _ => None,
        };
        if self.stack.reason_unknown.is_some() { "unknown".into() } else { answer.to_string() }
    }

    pub(super) fn push(&mut self, command: Sexp, levels: u32) -> Reply {
        if levels > 0 {
            let (names, lacks_assertion) = (self.parser.names.mark(), self.stack.lacks_assertion);
            self.open(Scope { levels: levels.into(), names, words: command.words().count(), lacks_assertion });
        }
        Reply::Success
    }

    fn open(&mut self, scope: Scope) {
        self.solver.push();
        self.stack.scopes.push(scope);
    }

    pub(super) fn pop(&mut self, command: Sexp, levels: u32) -> Result<Reply> {
        let (mut kept, mut closed) = (self.stack.scopes.len(), 0);
        while closed < u64::from(levels) {
            let too_many = || command.fail(format_args!("cannot pop {levels}: the number of open levels is {closed}"));
            kept = kept.checked_sub(1).ok_or_else(too_many)?;
            closed += self.stack.scopes[kept].levels;
        }
        let Some(&scope) = self.stack.scopes.get(kept) else { return Ok(Reply::Success) };
        self.solver.pop(self.stack.scopes.len() - kept).map_err(|error| blame(command, error))?;
        self.stack.scopes.truncate(kept);
        while self.stack.named.pop_if(|(place, _)| *place >= self.solver.assertions().len()).is_some() {}
        self.stack.lacks_assertion = scope.lacks_assertion;
        self.forget_names(scope.names, scope.words);
        if closed > u64::from(levels) {
            self.open(Scope { levels: closed - u64::from(levels), ..scope });
        }
        Ok(Reply::Success)
    }

    pub(super) fn reset_assertions(&mut self) -> Reply {
        self.solver.reset_assertions();
        self.stack = Stack::default();
        self.forget_names(0, 0);
        Reply::Success
    }

    fn forget_names(&mut self, mark: usize, words: usize) {
        if !self.settings.global_declarations {
            for (_, meaning) in self.parser.names.since(mark) {
                if let Meaning::Constant(term) | Meaning::Function(term) = meaning {
                    self.parser.store.as_symbol(*term).into_iter().for_each(Symbol::drop_definition);
                }
            }
            self.parser.names.undo(mark);
            self.stack.live_words = Some(words);
        }
    }

    pub(super) fn get_assertions(&self) -> Reply {
        list(self.solver.assertions().iter().map(|entry| self.parser.store.display(entry.formula).to_string()), "\n ")
    }

    pub(super) fn get_unsat_core(&self, command: Sexp) -> Result<Reply> {
        let core = self.solver.unsat_core().map_err(|error| blame(command, error))?;
        if !self.settings.produce_unsat_cores {
            return Err(command.fail("cores need (set-option :produce-unsat-cores true) before the assertions"));
        }
        Ok(list(self.names_of(core, command), " "))
    }

    pub(super) fn get_unsat_assumptions(&self, command: Sexp) -> Result<Reply> {
        let failed = self.solver.failed_assumptions().map_err(|error| blame(command, error))?;
        Ok(list(failed.iter().filter_map(|&position| self.stack.assumptions.get(position).cloned()), " "))
    }
}
