//! The solver that users hold: assertions in scopes, checks, and their results.

mod answer;
mod audit;
mod backend;
mod check;
mod clock;
mod cubes;
mod export;
mod features;
mod generalize;
mod interpolate;
mod memory;
mod race;
mod schedule;
mod shared;

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::lemmas::LemmaAudit;
use crate::model::Model;
use crate::options::{OptionError, Options};
use crate::preprocess::Support;
use crate::search::{Fault, Inspector, Listener, Progress, Step};
use crate::term::{Sort, Term, TermStore, Value};
pub use answer::{Answer, Interrupter, Label, SolverError, UnknownReason};
use backend::{Backend, Verdict};
pub(crate) use clock::Clock;
pub use generalize::{Generalization, generalize};
pub use interpolate::{Interpolation, interpolate, interpolate_unless};

/// One step of building the problem.
#[derive(Clone, Copy, Debug)]
enum Command {
    Assert(Term),
    AssertTracked(Term, Label),
    Push,
}

impl Command {
    fn formula(self) -> Option<Term> {
        match self {
            Self::Assert(formula) | Self::AssertTracked(formula, _) => Some(formula),
            Self::Push => None,
        }
    }
}

/// Assumptions that a solver has copied.
#[derive(Debug, Default)]
pub struct Prepared(Vec<(Term, Value)>);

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
    options: Options,
    /// All that is asserted, over the backend's terms. The backend reads the new part at the next check.
    commands: Vec<Command>,
    /// Where each open scope's `Push` stands among the commands.
    scope_starts: Vec<usize>,
    backend: Backend,
    /// The copies of the terms of the store with this epoch.
    imported: (u64, FxHashMap<Term, Term>),
    support: Support,
    advice: Advice,
    work_limit: Option<u64>,
    /// When the time of the next check began, if that is before it is called.
    start: Option<std::time::Instant>,
    lemma_folder: Option<PathBuf>,
    labels_made: u64,
    verdict: Option<Verdict>,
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
        self.options.set(name, value)?;
        if self.options.check_lemmas != checked_lemmas {
            self.renew_audit();
        }
        // Whoever changes the seed or the strategy wants a new search.
        if self.options.get(name) != before {
            self.backend.audit.retire_model();
        }
        Ok(())
    }

    /// The value of one of the [`OPTIONS`](crate::OPTIONS).
    pub fn option(&self, name: &str) -> Option<String> {
        self.options.get(name)
    }

    /// Adds `formula` to the innermost scope.
    pub fn assert(&mut self, terms: &TermStore, formula: Term) -> Result<(), SolverError> {
        let formula = self.import_formula(terms, formula)?;
        self.record(Command::Assert(formula));
        Ok(())
    }

    /// Like [`Self::assert`], for an assertion that may appear in [`Self::unsat_core`].
    pub fn assert_tracked(&mut self, terms: &TermStore, formula: Term) -> Result<Label, SolverError> {
        let formula = self.import_formula(terms, formula)?;
        self.labels_made += 1;
        self.record(Command::AssertTracked(formula, Label(self.labels_made)));
        Ok(Label(self.labels_made))
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.scope_starts.push(self.commands.len());
        self.record(Command::Push);
    }

    /// Closes the `count` innermost scopes, and takes back their assertions.
    pub fn pop(&mut self, count: usize) -> Result<(), SolverError> {
        let open = self.scope_starts.len();
        let remaining = open.checked_sub(count).ok_or(SolverError::PopTooDeep { wanted: count, open })?;
        if let Some(&start) = self.scope_starts.get(remaining) {
            self.scope_starts.truncate(remaining);
            self.commands.truncate(start);
            self.backend.pop_to(remaining, start);
            self.verdict = None;
        }
        Ok(())
    }

    /// Takes back all assertions and scopes. The options stay.
    pub fn reset_assertions(&mut self) {
        let old = std::mem::take(self);
        (self.options, self.interrupter, self.labels_made) = (old.options, old.interrupter, old.labels_made);
        (self.lemma_folder, self.backend.engine.inspector) = (old.lemma_folder, old.backend.engine.inspector);
        self.set_tracer(old.backend.engine.tracer);
        self.set_progress(old.backend.engine.progress);
    }

    /// Decides whether the assertions can be satisfied.
    pub fn check(&mut self) -> Result<Answer, SolverError> {
        self.run(&[])
    }

    /// Decides whether the assertions and `assumptions` can be satisfied together.
    pub fn check_assuming(&mut self, terms: &TermStore, assumptions: &[Term]) -> Result<Answer, SolverError> {
        let assume = |&formula: &Term| Ok((self.import_formula(terms, formula)?, Value::Bool(true)));
        let assumptions: Vec<_> = assumptions.iter().map(assume).collect::<Result<_, SolverError>>()?;
        self.run(&assumptions)
    }

    /// Decides whether the assertions can be satisfied where each term has the given value, an element of its sort.
    #[doc(hidden)]
    pub fn check_under(&mut self, terms: &TermStore, values: &[(Term, Value)]) -> Result<Answer, SolverError> {
        let assumptions = self.prepare(terms, values)?;
        self.check_prepared(&assumptions)
    }

    /// The half of [`Self::check_under`] that needs the store. It changes nothing, and fails where asserting would.
    #[doc(hidden)]
    pub fn prepare(&mut self, terms: &TermStore, values: &[(Term, Value)]) -> Result<Prepared, SolverError> {
        let assume = |(term, value): &(Term, Value)| Ok((self.import(terms, *term)?, value.clone()));
        values.iter().map(assume).collect::<Result<_, _>>().map(Prepared)
    }

    /// The other half, for assumptions that this solver has just prepared.
    #[doc(hidden)]
    pub fn check_prepared(&mut self, assumptions: &Prepared) -> Result<Answer, SolverError> {
        self.run(&assumptions.0)
    }

    /// Has the next check try `value` first for the symbol `term`. A value of another sort is ignored.
    #[doc(hidden)]
    pub fn suggest(&mut self, terms: &TermStore, term: Term, value: Value) {
        if let Ok(term) = self.import(terms, term)
            && std::mem::discriminant(&value)
                == std::mem::discriminant(&Value::default_for(self.backend.engine.terms().sort(term)))
        {
            self.advice.values.push((term, value));
        }
    }

    /// Has checks decide these symbols first, in this order: always if `is_fixed`, else at the start of the next.
    #[doc(hidden)]
    pub fn set_variable_order(&mut self, terms: &TermStore, order: &[Term], is_fixed: bool) {
        let order = order.iter().filter_map(|&term| self.import(terms, term).ok()).collect();
        *(if is_fixed { &mut self.advice.fixed_order } else { &mut self.advice.initial_order }) = order;
    }

    /// The model of the last check.
    pub fn model(&self) -> Result<&Model, SolverError> {
        match &self.verdict {
            Some(Verdict::Sat(model)) => Ok(model),
            _ => Err(SolverError::NoModel),
        }
    }

    /// Tracked assertions that the untracked ones and [`Self::failed_assumptions`] contradict, oldest first.
    pub fn unsat_core(&self) -> Result<&[Label], SolverError> {
        match &self.verdict {
            Some(Verdict::Unsat { core, .. }) => Ok(core),
            _ => Err(SolverError::NoCore),
        }
    }

    /// The positions, ascending, of those assumptions of the last check that its refutation used.
    pub fn failed_assumptions(&self) -> Result<&[usize], SolverError> {
        match &self.verdict {
            Some(Verdict::Unsat { assumptions, .. }) => Ok(assumptions),
            _ => Err(SolverError::NoCore),
        }
    }

    /// Named counters, summed over all checks. Which counters there are may change between releases.
    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        self.backend.statistics()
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
    #[doc(hidden)]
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

    fn record(&mut self, command: Command) {
        self.commands.push(command);
        self.verdict = None;
    }

    fn import_formula(&mut self, terms: &TermStore, formula: Term) -> Result<Term, SolverError> {
        match terms.sort(formula) {
            Sort::Bool => self.import(terms, formula),
            sort => Err(SolverError::NotAFormula(sort.clone())),
        }
    }

    fn import(&mut self, terms: &TermStore, term: Term) -> Result<Term, SolverError> {
        if self.imported.0 != terms.epoch() {
            self.imported = (terms.epoch(), FxHashMap::default());
        }
        let own = self.backend.engine.terms_mut();
        let copy = own.import(terms, term, &mut self.imported.1);
        let lowering = &mut self.backend.preprocessor.lowering;
        self.support.admit(own, copy, lowering).map_err(|what| SolverError::Unsupported(what.to_owned()))
    }
}

/// Literals without the terms `eliminate` that hold in `model`, and imply that some values of those terms satisfy
/// `literals`, which must hold in `model`.
pub fn project(
    terms: &mut TermStore,
    model: &Model,
    literals: &[Term],
    eliminate: &[Term],
) -> Result<Vec<Term>, SolverError> {
    crate::theory::project(terms, model, literals, eliminate).map_err(|fault| match fault {
        Fault::Stopped(_) | Fault::Incomplete => SolverError::Unsupported("polynomials of this size".to_owned()),
        Fault::Internal(cause) => SolverError::Internal(cause),
    })
}
