//! Contexts: a solver behind the states and modes of Yices.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use indexmap::IndexSet;
use mcsat_core::model::Reasons;
use mcsat_core::term::Occurrences;
use mcsat_core::term::{FreeVariables, Visit};
use mcsat_core::{Model, Op, OptionError, Prepared, Solver, SolverError, Symbol, Term, TermStore, Value};
use rustc_hash::FxBuildHasher;

use super::Library;
use super::config::{Config, Mode, is_among};
use crate::abi::*;
use crate::error::{Error, Result, fail, require};

const IGNORED_OPTIONS: &str =
    "arith-elim bvarith-elim eager-arith-lemmas flatten learn-eq keep-ite break-symmetries assert-ite-bounds";

pub struct Context {
    pub(super) handle: Arc<context_t>,
    pub(super) config: Config,
    /// Gone while a search has it.
    pub(super) solver: Option<Box<Solver>>,
    pub status: smt_status_t,
    /// Whether the status came from a check under assumptions, and so says nothing of the assertions alone.
    pub(super) is_under_assumptions: bool,
    /// Those of the last check; after `unsat`, only the ones to blame.
    pub(super) assumptions: Vec<Term>,
    assertions: Vec<Term>,
    /// What the checks in the open scopes assumed or ordered. Yices keeps that as it keeps assertions.
    pub(super) used: IndexSet<Term, FxBuildHasher>,
    /// The number of assertions and of used terms before each open scope.
    scopes: Vec<(usize, usize)>,
    mentions: Occurrences,
}

impl From<SolverError> for Error {
    fn from(error: SolverError) -> Self {
        match error {
            SolverError::Internal(cause) => fail(INTERNAL_EXCEPTION).because(cause),
            SolverError::Unsupported(_) => fail(MCSAT_ERROR_UNSUPPORTED_THEORY).because(error),
            _ => fail(CTX_INVALID_OPERATION),
        }
    }
}

impl From<OptionError> for Error {
    fn from(error: OptionError) -> Self {
        fail(if matches!(error, OptionError::Unknown(_)) { CTX_UNKNOWN_PARAMETER } else { CTX_INVALID_PARAMETER_VALUE })
            .because(error)
    }
}

/// The first of three codes that applies to `roots`: for a quantifier, for a free variable, for a lambda.
pub fn binder_code(
    store: &TermStore,
    roots: &[Term],
    [quantifier, variable, lambda]: [error_code_t; 3],
) -> Option<error_code_t> {
    let terms = store.post_order(roots, |_| Visit::Enter);
    let has = |ops: &[Op]| terms.iter().any(|&term| ops.contains(store.op(term)));
    let mut free = FreeVariables::default();
    let is_open = roots.iter().any(|&root| !free.of(store, root).is_empty());
    let cases = [(has(&[Op::Forall, Op::Exists]), quantifier), (is_open, variable), (has(&[Op::Lambda]), lambda)];
    cases.into_iter().find(|case| case.0).map(|case| case.1)
}

/// Has `solver` copy the terms, and says in Yices's codes why it cannot.
pub(super) fn prepare(solver: &mut Solver, store: &TermStore, values: &[(Term, Value)]) -> Result<Prepared> {
    solver.prepare(store, values).map_err(|error| {
        let roots: Vec<Term> = values.iter().map(|pair| pair.0).collect();
        let codes = [CTX_QUANTIFIERS_NOT_SUPPORTED, CTX_FREE_VAR_IN_FORMULA, CTX_LAMBDAS_NOT_SUPPORTED];
        binder_code(store, &roots, codes).map_or_else(|| error.into(), fail)
    })
}

pub(super) fn as_true(formulas: &[Term]) -> Vec<(Term, Value)> {
    formulas.iter().map(|&formula| (formula, Value::Bool(true))).collect()
}

/// Asserts all of `formulas`, or none.
pub(super) fn assert_all(solver: &mut Solver, store: &TermStore, formulas: &[Term]) -> Result<()> {
    prepare(solver, store, &as_true(formulas))?;
    formulas.iter().try_for_each(|&formula| Ok(solver.assert(store, formula)?))
}

impl Context {
    pub fn solver(&mut self) -> Result<&mut Solver> {
        Ok(self.solver.as_deref_mut().ok_or(CTX_INVALID_OPERATION)?)
    }

    /// The terms that must outlive a garbage collection.
    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        self.assertions.iter().chain(&self.used).copied()
    }

    /// `model`, with a value for each uninterpreted term that is asserted or assumed.
    pub(super) fn complete(&mut self, store: &TermStore, model: Model) -> Model {
        completed(model, &self.mentions.symbols(store, &self.assertions, &self.assumptions))
    }

    pub(super) fn needs(&self, mode: Mode) -> Result<()> {
        require!(self.config.mode >= mode, CTX_OPERATION_NOT_SUPPORTED);
        Ok(())
    }

    pub(super) fn needs_mcsat(&self) -> Result<()> {
        require!(self.config.is_mcsat, CTX_OPERATION_NOT_SUPPORTED);
        Ok(())
    }

    /// Whether the assertions are known to have no model.
    pub(super) fn is_refuted(&self) -> bool {
        self.status == YICES_STATUS_UNSAT && !self.is_under_assumptions
    }

    /// Checks that the state allows a new assertion or a new search.
    pub(super) fn expect_open(&self) -> Result<()> {
        match self.status {
            YICES_STATUS_SAT | YICES_STATUS_UNKNOWN => self.needs(Mode::MultiChecks),
            YICES_STATUS_IDLE | YICES_STATUS_UNSAT => Ok(()),
            _ => Err(CTX_INVALID_OPERATION.into()),
        }
    }

    pub(super) fn enter(&mut self, status: smt_status_t) {
        (self.status, self.is_under_assumptions) = (status, false);
        self.assumptions.clear();
    }

    pub fn reset(&mut self) -> Result<()> {
        self.solver()?.reset_assertions();
        (self.assertions, self.used, self.scopes, self.mentions) = Default::default();
        self.enter(YICES_STATUS_IDLE);
        Ok(())
    }

    pub fn push(&mut self) -> Result<()> {
        self.needs(Mode::PushPop)?;
        self.expect_open()?;
        require!(!self.is_refuted(), CTX_INVALID_OPERATION);
        self.solver()?.push();
        self.scopes.push((self.assertions.len(), self.used.len()));
        self.enter(YICES_STATUS_IDLE);
        Ok(())
    }

    pub fn pop(&mut self) -> Result<()> {
        self.needs(Mode::PushPop)?;
        self.solver()?.pop(1)?;
        let (assertions, used) = self.scopes.pop().unwrap_or_default();
        self.assertions.truncate(assertions);
        self.used.truncate(used);
        self.mentions.truncate(self.assertions.len());
        self.enter(YICES_STATUS_IDLE);
        Ok(())
    }

    pub fn set_option(&mut self, name: &str, is_on: bool) -> Result<()> {
        if name == "var-elim" {
            return Ok(self.solver()?.set_option("solve-equalities", &is_on.to_string())?);
        }
        require!(is_among(name, IGNORED_OPTIONS), CTX_UNKNOWN_PARAMETER);
        Ok(())
    }

    pub fn unsat_core(&self) -> Result<&[Term]> {
        require!(self.status == YICES_STATUS_UNSAT, CTX_INVALID_OPERATION);
        Ok(&self.assumptions)
    }
}

impl Library {
    pub fn new_context(&mut self, mut config: Config) -> Result<*mut context_t> {
        if config.is_mcsat {
            config.mode = config.mode.max(Mode::PushPop);
        }
        config.has_interpolation &= config.is_mcsat;
        let mut solver = Box::new(Solver::new());
        solver.set_option("interpolation", &config.has_interpolation.to_string())?;
        let handle = Arc::new(context_s { must_stop: AtomicBool::new(false), interrupter: solver.interrupter() });
        // A check forgets the interruptions from before its start, so one that comes just then is repeated.
        let watched = handle.clone();
        solver.set_progress(Some(Box::new(move |_| {
            if watched.must_stop.load(Ordering::Relaxed) {
                watched.interrupter.interrupt();
            }
        })));
        let (assumptions, assertions, used, scopes, mentions) = Default::default();
        let (solver, status) = (Some(solver), YICES_STATUS_IDLE);
        let context = Context {
            handle: handle.clone(),
            config,
            solver,
            status,
            is_under_assumptions: false,
            assumptions,
            assertions,
            used,
            scopes,
            mentions,
        };
        Ok(self.contexts.add(handle, context))
    }

    pub fn assert(&mut self, context: *const context_t, formulas: &[term_t]) -> Result<()> {
        let formulas = self.formulas(formulas)?;
        let context = self.contexts.get(context)?;
        context.expect_open()?;
        if !context.is_refuted() {
            assert_all(context.solver()?, &self.store, &formulas)?;
            context.assertions.extend(&formulas);
            context.enter(if formulas.contains(&Term::FALSE) { YICES_STATUS_UNSAT } else { YICES_STATUS_IDLE });
        }
        Ok(())
    }

    pub fn model_of(&mut self, context: *const context_t) -> Result<Model> {
        let context = self.contexts.get(context)?;
        require!(context.status == YICES_STATUS_SAT, CTX_INVALID_OPERATION);
        let model = context.solver()?.model()?.clone();
        Ok(context.complete(&self.store, model))
    }

    pub fn block_model(&mut self, context: *const context_t) -> Result<()> {
        let context = self.contexts.get(context)?;
        require!(context.status == YICES_STATUS_SAT, CTX_INVALID_OPERATION);
        context.needs(Mode::MultiChecks)?;
        let formulas = [&context.assertions[..], &context.assumptions].concat();
        let solver = context.solver()?;
        let clause = Reasons::new(&mut self.store, solver.model()?).blocking_clause(&formulas);
        let clause = clause.map_err(|error| fail(EVAL_FAILED).because(error))?;
        solver.assert(&self.store, clause)?;
        context.enter(if self.store.args(clause).is_empty() { YICES_STATUS_UNSAT } else { YICES_STATUS_IDLE });
        Ok(())
    }

    pub fn set_variable_order(&mut self, context: *const context_t, order: &[term_t], is_fixed: bool) -> Result<()> {
        self.contexts.get(context)?.needs_mcsat()?;
        let order = self.terms(order)?;
        self.expect_symbols(&order, VARIABLE_REQUIRED)?;
        let context = self.contexts.get(context)?;
        context.solver()?.set_variable_order(&self.store, &order, is_fixed);
        context.used.extend(order);
        Ok(())
    }

    pub fn model_interpolant(&mut self, context: *const context_t) -> Result<Term> {
        let context = self.contexts.get(context)?;
        require!(context.config.has_interpolation, CTX_OPERATION_NOT_SUPPORTED);
        if context.is_refuted() {
            return Ok(Term::FALSE);
        }
        require!(context.status == YICES_STATUS_UNSAT, CTX_INVALID_OPERATION);
        let mut scratch = TermStore::new();
        let interpolant = context.solver()?.model_interpolant(&mut scratch)?;
        Ok(self.adopt(&scratch, &[interpolant])?[0])
    }
}

/// A model from Yices has a value for each uninterpreted term, whether it matters or not.
pub(super) fn completed(mut model: Model, symbols: &[Symbol]) -> Model {
    symbols.iter().for_each(|symbol| model.set(symbol.clone(), model.value(symbol)));
    model
}
