//! The assertion stack, checks, and the reasons for `unsat`.

use rustc_hash::FxHashSet;

use super::{Reply, Session, list};
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::parse::Meaning;
use crate::smtlib::read::{Sexp, Word};
use crate::term::{Quoted, Sort, Term};
use crate::{Answer, Label, SolverError};

#[derive(Default)]
pub(super) struct Stack {
    assertions: Vec<Assertion>,
    scopes: Vec<Scope>,
    /// Whether a refused assertion is in scope, so that `sat` would be a guess.
    pub lacks_assertion: bool,
    /// The texts of the last check's assumptions.
    assumptions: Vec<String>,
    /// Why the last check answered `unknown`, if it did.
    pub reason_unknown: Option<String>,
}

struct Assertion {
    formula: Term,
    name: Option<Word>,
    label: Option<Label>,
}

/// The state before one `push`. However many levels that opened, the solver has one scope for it.
#[derive(Clone, Copy)]
struct Scope {
    levels: u64,
    assertions: usize,
    names: usize,
    lacks_assertion: bool,
}

impl Stack {
    pub fn levels(&self) -> u64 {
        self.scopes.iter().map(|scope| scope.levels).sum()
    }

    /// Whether a named assertion was made while no cores were asked for.
    pub fn has_untracked_name(&self) -> bool {
        self.assertions.iter().any(|assertion| assertion.name.is_some() && assertion.label.is_none())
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
        let label = if name.is_some() && self.settings.produce_unsat_cores {
            self.solver.assert_tracked(&self.parser.store, formula).map(Some)
        } else {
            self.solver.assert(&self.parser.store, formula).map(|()| None)
        };
        self.stack.assertions.push(Assertion { formula, name, label: label.map_err(|error| blame(text, error))? });
        Ok(Reply::Success)
    }

    pub(super) fn check(&mut self, command: Sexp, assumptions: Option<Sexp>) -> Result<Reply> {
        let texts = assumptions.map(|terms| terms.list("assumptions")).transpose()?.into_iter().flatten();
        let terms = texts.clone().map(|text| self.parser.term_of(text, &Sort::Bool)).collect::<Result<Vec<_>>>()?;
        let answer = self.solver.check_assuming(&self.parser.store, &terms).map_err(|error| blame(command, error))?;
        Ok(self.report(answer, texts.map(|text| text.to_string()).collect()))
    }

    /// The reply to a check under the assumptions with these texts.
    pub(super) fn report(&mut self, answer: Answer, assumptions: Vec<String>) -> Reply {
        self.stack.assumptions = assumptions;
        self.stack.reason_unknown = match &answer {
            Answer::Sat if self.stack.lacks_assertion => Some("incomplete".into()),
            Answer::Unknown(reason) => Some(reason.to_string()),
            _ => None,
        };
        Reply::Text(if self.stack.reason_unknown.is_some() { "unknown".into() } else { answer.to_string() })
    }

    pub(super) fn push(&mut self, levels: u32) -> Reply {
        if levels > 0 {
            let Stack { assertions, lacks_assertion, .. } = &self.stack;
            let (assertions, names) = (assertions.len(), self.parser.names.mark());
            self.open(Scope { levels: levels.into(), assertions, names, lacks_assertion: *lacks_assertion });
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
        self.stack.assertions.truncate(scope.assertions);
        self.stack.lacks_assertion = scope.lacks_assertion;
        self.forget_names(scope.names);
        if closed > u64::from(levels) {
            self.open(Scope { levels: closed - u64::from(levels), ..scope });
        }
        Ok(Reply::Success)
    }

    pub(super) fn reset_assertions(&mut self) -> Reply {
        self.solver.reset_assertions();
        self.stack = Stack::default();
        self.forget_names(0);
        Reply::Success
    }

    fn forget_names(&mut self, mark: usize) {
        if !self.settings.global_declarations {
            self.parser.names.undo(mark);
        }
    }

    pub(super) fn get_assertions(&self) -> Reply {
        list(self.stack.assertions.iter().map(|entry| self.parser.store.display(entry.formula).to_string()), "\n ")
    }

    pub(super) fn get_unsat_core(&self, command: Sexp) -> Result<Reply> {
        let core: FxHashSet<_> = self.solver.unsat_core().map_err(|error| blame(command, error))?.iter().collect();
        if !self.settings.produce_unsat_cores {
            return Err(command.fail("cores need (set-option :produce-unsat-cores true) before the assertions"));
        }
        let used = self.stack.assertions.iter().filter(|entry| entry.label.is_some_and(|label| core.contains(&label)));
        Ok(list(used.filter_map(|entry| entry.name).map(|name| Quoted(command.words().text(name)).to_string()), " "))
    }

    pub(super) fn get_unsat_assumptions(&self, command: Sexp) -> Result<Reply> {
        let mut failed = self.solver.failed_assumptions().map_err(|error| blame(command, error))?.to_vec();
        failed.sort_unstable();
        Ok(list(failed.into_iter().filter_map(|position| self.stack.assumptions.get(position).cloned()), " "))
    }
}
