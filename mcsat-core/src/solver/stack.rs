//! The one assertion stack.

use super::{Label, Solver, SolverError};
use crate::term::{Sort, Term, TermStore};

/// One step of building the problem, over the solver's own terms.
#[derive(Clone, Copy, Debug)]
pub(super) enum Command {
    Assert(Term),
    AssertTracked(Term, Label),
    Push,
}

impl Command {
    pub fn formula(self) -> Option<Term> {
        match self {
            Self::Assert(formula) | Self::AssertTracked(formula, _) => Some(formula),
            Self::Push => None,
        }
    }
}

/// A formula that a solver holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assertion {
    /// As it was given, so a term of the caller's store.
    pub formula: Term,
    /// Its name in cores, if it is tracked.
    pub label: Option<Label>,
}

#[derive(Default)]
pub(super) struct Stack {
    /// The backend reads the new ones at the next check.
    pub commands: Vec<Command>,
    given: Vec<Assertion>,
    /// The lengths of both lists before each open scope.
    scopes: Vec<(usize, usize)>,
}

impl Solver {
    /// Adds `formula` to the innermost scope.
    pub fn assert(&mut self, terms: &TermStore, formula: Term) -> Result<(), SolverError> {
        self.assert_all(terms, &[formula])
    }

    /// Asserts all of `formulas`, or after an error none.
    pub fn assert_all(&mut self, terms: &TermStore, formulas: &[Term]) -> Result<(), SolverError> {
        let copies = formulas.iter().map(|&formula| self.import_formula(terms, formula));
        for copy in copies.collect::<Result<smallvec::SmallVec<[Term; 1]>, _>>()? {
            self.backend.unproved.remove(&copy);
            self.record(Command::Assert(copy));
        }
        self.stack.given.extend(formulas.iter().map(|&formula| Assertion { formula, label: None }));
        Ok(())
    }

    /// Like [`Self::assert`], for an assertion that may appear in [`Self::unsat_core`].
    pub fn assert_tracked(&mut self, terms: &TermStore, formula: Term) -> Result<Label, SolverError> {
        let (copy, label) = (self.import_formula(terms, formula)?, Label(self.labels_made + 1));
        self.labels_made += 1;
        self.record(Command::AssertTracked(copy, label));
        self.stack.given.push(Assertion { formula, label: Some(label) });
        Ok(label)
    }

    /// The assertions of all open scopes, oldest first.
    pub fn assertions(&self) -> &[Assertion] {
        &self.stack.given
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.stack.scopes.push((self.stack.commands.len(), self.stack.given.len()));
        self.record(Command::Push);
    }

    /// The number of open scopes.
    pub fn scopes(&self) -> usize {
        self.stack.scopes.len()
    }

    /// Closes the `count` innermost scopes, and takes back their assertions.
    pub fn pop(&mut self, count: usize) -> Result<(), SolverError> {
        let open = self.scopes();
        self.pop_to(open.checked_sub(count).ok_or(SolverError::PopTooDeep { wanted: count, open })?);
        if self.verdict.is_none() {
            self.collect_garbage();
        }
        Ok(())
    }

    pub(crate) fn pop_to(&mut self, scopes: usize) {
        if let Some(&(commands, given)) = self.stack.scopes.get(scopes) {
            self.stack.scopes.truncate(scopes);
            self.stack.commands.truncate(commands);
            self.stack.given.truncate(given);
            self.transcript.iter_mut().for_each(|transcript| transcript.kept = transcript.kept.min(commands - scopes));
            self.objectives.pop_to(scopes);
            self.audit.pop_to(commands);
            self.backend.pop_to(scopes, commands);
            self.verdict = None;
        }
    }

    /// Takes back all assertions, objectives and scopes. The options stay.
    pub fn reset_assertions(&mut self) {
        let old = std::mem::take(self);
        self.transcript = old.transcript;
        self.transcript.iter_mut().for_each(|transcript| transcript.kept = 0);
        (self.options, self.interrupter, self.labels_made) = (old.options, old.interrupter, old.labels_made);
        (self.lemma_folder, self.backend.engine.inspector) = (old.lemma_folder, old.backend.engine.inspector);
        (self.checks, self.backend.certificate) = (old.checks, old.backend.certificate);
        self.backend.begin_proof();
        self.set_tracer(old.backend.engine.tracer);
        self.set_progress(old.backend.engine.progress);
        self.set_on_model(old.objectives.listener);
    }

    /// Asserts one of the solver's own terms, for a procedure.
    pub(crate) fn assert_own(&mut self, formula: Term) -> Result<(), SolverError> {
        let formula = self.admit(formula)?;
        self.backend.unproved.extend(self.backend.certificate.as_ref().map(|_| formula));
        self.record(Command::Assert(formula));
        Ok(())
    }

    /// The assertions, as the solver's own terms.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = Term> {
        self.stack.commands.iter().filter_map(|command| command.formula())
    }

    /// The tracked ones among [`Self::formulas`].
    pub(crate) fn tracked(&self) -> impl Iterator<Item = (Label, Term)> {
        self.stack.commands.iter().filter_map(|command| match *command {
            Command::AssertTracked(formula, label) => Some((label, formula)),
            _ => None,
        })
    }

    /// The other ones.
    pub(crate) fn untracked(&self) -> impl Iterator<Item = Term> {
        self.stack
            .commands
            .iter()
            .filter(|command| matches!(command, Command::Assert(_)))
            .filter_map(|own| own.formula())
    }

    /// A solver with the same options and interrupter, and the assertions that are not tracked.
    pub(crate) fn untracked_copy(&self) -> Result<Self, SolverError> {
        let mut copy = Self { options: self.options.clone(), interrupter: self.interrupter(), ..Self::default() };
        for command in &self.stack.commands {
            if let Command::Assert(formula) = *command {
                copy.assert(self.terms(), formula)?;
            }
        }
        Ok(copy)
    }

    fn record(&mut self, command: Command) {
        self.stack.commands.push(command);
        self.forget_verdict();
    }

    fn import_formula(&mut self, terms: &TermStore, formula: Term) -> Result<Term, SolverError> {
        match terms.sort(formula) {
            Sort::Bool => self.import(terms, formula),
            sort => Err(SolverError::NotAFormula(sort.clone())),
        }
    }
}
