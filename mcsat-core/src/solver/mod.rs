//! The solver that users hold: assertions in scopes, checks, and their results.

mod answer;
mod audit;
mod backend;
mod certify;
mod check;
mod clock;
mod cubes;
mod export;
mod features;
mod garbage;
mod memory;
mod objectives;
mod passes;
mod race;
mod repair;
mod restate;
mod results;
mod schedule;
mod stack;
mod transcript;

use std::path::PathBuf;

use rustc_hash::FxHashMap;

pub(crate) use crate::certificate::Origin;
use crate::lemmas::LemmaAudit;
use crate::model::Model;
use crate::options::{OptionError, Options};
use crate::preprocess::Support;
use crate::search::{Inspector, Listener, Progress, Step};
use crate::term::{Sort, Term, TermStore, Value};
pub use crate::theory::{Region, Summit};
use crate::{Interrupter, Limits};
pub use answer::{Answer, Label, SolverError, UnknownReason};
use backend::Backend;
pub use backend::Verdict;
pub use check::Halt;
pub(crate) use clock::Clock;
pub use objectives::{Bound, Bounds, Improvement, Objective};
pub(crate) use objectives::{Findings, Sequel};
pub use passes::Pass;
pub use stack::Assertion;
use stack::{Command, Stack};

/// Terms of a solver's own store, each with a value.
pub type Assumed = [(Term, Value)];

/// What the user has said about where to search.
#[derive(Debug, Default)]
struct Advice {
    values: Vec<(Term, Value)>,
    initial_order: Vec<Term>,
    fixed_order: Vec<Term>,
}

impl Advice {
    fn is_empty(&self) -> bool {
        self.values.is_empty() && self.initial_order.is_empty() && self.fixed_order.is_empty()
    }
}

/// Decides whether formulas can be satisfied.
///
/// It copies what it is given, so it borrows no [`TermStore`] and can move between threads.
#[derive(Default)]
pub struct Solver {
    pub(crate) options: Options,
    stack: Stack,
    pub(crate) objectives: objectives::Objectives,
    backend: Backend,
    /// The copies of the terms of the store with this epoch.
    imported: (u64, FxHashMap<Term, Term>),
    support: Support,
    intake: garbage::Intake,
    audit: audit::Audit,
    /// A check was abandoned in mid-step, so the next one starts with a new audit.
    is_audit_torn: bool,
    repairs: repair::Record,
    has_searched: bool,
    /// Whether it has searched since an option last changed. Whoever changes the seed wants a new search.
    may_reuse: bool,
    advice: Advice,
    assumed_next: Vec<(Term, Value)>,
    pub(crate) assumed_last: Vec<(Term, Value)>,
    next_limits: Limits,
    /// When the time of the next check began, if that is before it is called.
    start: Option<std::time::Instant>,
    lemma_folder: Option<PathBuf>,
    labels_made: u64,
    checks: u64,
    transcript: Option<transcript::Transcript>,
    pub(crate) verdict: Option<Verdict>,
    interrupter: Interrupter,
}

impl Solver {
    /// A solver without assertions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets one of the [`OPTIONS`](crate::OPTIONS).
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        let (before, checked_lemmas) = (self.options.get(name), self.options.check_lemmas);
        if before.as_deref() != Some(value) {
            let failure =
                |error: std::io::Error| OptionError::File { path: value.to_owned(), cause: error.to_string() };
            self.open_file(name, value).map_err(failure)?;
        }
        self.options.set(name, value)?;
        if self.options.check_lemmas != checked_lemmas {
            self.renew_audit();
        }
        self.may_reuse &= self.options.get(name) == before || self.options.is_limit(name);
        Ok(())
    }

    /// The value of one of the [`OPTIONS`](crate::OPTIONS).
    pub fn option(&self, name: &str) -> Option<String> {
        self.options.get(name)
    }

    /// Has the next check assume these values, in place of any that were given for it before.
    ///
    /// The check itself then needs no store, so other threads can use that meanwhile.
    pub fn assume(&mut self, terms: &TermStore, values: &[(Term, Value)]) -> Result<(), SolverError> {
        self.assumed_next.clear();
        self.import_values(terms, values).map(|values| self.assumed_next = values)
    }

    /// Puts `limits` on the next check, beside those of the options.
    pub fn limit_next(&mut self, limits: Limits) {
        self.next_limits = limits;
    }

    /// Has the next check try `value` first for the symbol `term`. A value of another sort is ignored.
    pub fn suggest(&mut self, terms: &TermStore, term: Term, value: Value) {
        let suggestion = self.import_values(terms, &[(term, value)]);
        self.advice.values.extend(suggestion.unwrap_or_default());
    }

    /// Has checks decide these symbols first, in this order: always if `is_fixed`, else at the start of the next.
    pub fn set_variable_order(&mut self, terms: &TermStore, order: &[Term], is_fixed: bool) {
        let order = order.iter().filter_map(|&term| self.import(terms, term).ok()).collect();
        *(if is_fixed { &mut self.advice.fixed_order } else { &mut self.advice.initial_order }) = order;
    }

    /// Has `tracer` told of each rule that a check applies.
    pub fn set_tracer(&mut self, tracer: Option<Listener<Step>>) {
        self.backend.engine.tracer = tracer;
    }

    /// Has `progress` called about twenty times a second during a check.
    pub fn set_progress(&mut self, progress: Option<Listener<Progress>>) {
        self.backend.engine.progress = progress;
    }

    /// Writes each theory explanation into `folder`, which must exist, as an SMT-LIB query without a model.
    pub fn dump_lemmas(&mut self, folder: PathBuf) {
        self.lemma_folder = Some(folder);
        self.renew_audit();
    }

    fn renew_audit(&mut self) {
        let (tests, folder) = (self.options.check_lemmas, self.lemma_folder.clone());
        self.backend.engine.inspector = None;
        if tests || folder.is_some() {
            self.set_inspector(Box::new(LemmaAudit::new(tests, folder)));
        }
    }

    pub(crate) fn set_inspector(&mut self, inspector: Box<dyn Inspector>) {
        self.backend.engine.inspector = Some(inspector);
    }

    /// A handle that stops this solver's checks.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// The solver's own store.
    pub(crate) fn terms(&self) -> &TermStore {
        self.backend.engine.terms()
    }

    pub(crate) fn terms_mut(&mut self) -> &mut TermStore {
        self.backend.engine.terms_mut()
    }

    /// Whether it was ever given a recursive function.
    pub(crate) fn has_recursion(&self) -> bool {
        self.support.has_recursion
    }

    pub(crate) fn was_given_quantifier(&self) -> bool {
        self.support.has_quantifier
    }

    pub(crate) fn import_values(
        &mut self,
        terms: &TermStore,
        values: &Assumed,
    ) -> Result<Vec<(Term, Value)>, SolverError> {
        let import = |(term, value): &(Term, Value)| match terms.sort(*term) {
            // A fraction is no mistake here: the check refutes it.
            sort if value.is_of(sort) || sort.is_numeric() && value.is_of(&Sort::Real) => {
                Ok((self.import(terms, *term)?, value.clone()))
            }
            sort if value.as_bool().is_some() => Err(SolverError::NotAFormula(sort.clone())),
            sort => Err(SolverError::NotAValueOf(sort.clone())),
        };
        values.iter().map(import).collect()
    }

    /// A term of its own store that equals `term`.
    pub(crate) fn import(&mut self, terms: &TermStore, term: Term) -> Result<Term, SolverError> {
        let copy = self.copy(terms, term);
        self.admit(copy)
    }

    fn copy(&mut self, terms: &TermStore, term: Term) -> Term {
        if self.imported.0 != terms.epoch() {
            self.imported = (terms.epoch(), FxHashMap::default());
        }
        let own = self.backend.engine.terms_mut();
        let (size, copy) = (own.size(), own.import(terms, term, &mut self.imported.1));
        self.intake.given += own.size() - size;
        copy
    }

    /// A term that equals one of its own, and that a check can take.
    pub(crate) fn admit(&mut self, term: Term) -> Result<Term, SolverError> {
        let Backend { engine, preprocessor, .. } = &mut self.backend;
        let admitted = self.support.admit(engine.terms_mut(), term, &mut preprocessor.lowering);
        admitted.map_err(|what| SolverError::Unsupported(what.to_owned()))
    }
}

/// Literals without the terms `eliminate` that hold in `model`, and imply that some values of those terms satisfy
/// `literals`, which must hold in `model`.
pub fn project(
    terms: &mut TermStore,
    model: &Model,
    literals: &[Term],
    eliminate: &[Term],
    budget: &mcsat_algebra::Budget,
) -> Result<Vec<Term>, Halt> {
    Ok(crate::theory::project(terms, model, literals, eliminate, budget)?)
}
