//! Contexts: a solver behind the states and modes of Yices.

use std::sync::Arc;

use indexmap::IndexSet;
use mcsat_core::model::Reasons;
use mcsat_core::term::{FreeVariables, Occurrences, Visit};
use mcsat_core::{Model, Op, Prepared, Solver, Symbol, Term, TermStore, Value};
use rustc_hash::FxBuildHasher;

use super::config::{Config, Mode};
use super::handles::TermHandles;
use super::params::is_among;
use crate::abi::*;
use crate::language::terms::Terms;

const IGNORED_OPTIONS: &str =
    "arith-elim bvarith-elim eager-arith-lemmas flatten learn-eq keep-ite break-symmetries assert-ite-bounds";

pub struct Context {
    pub handle: Arc<context_t>,
    pub config: Config,
    /// Gone while a search has it.
    pub solver: Option<Box<Solver>>,
    pub status: smt_status_t,
    /// Whether the status came from a check under assumptions, and so says nothing of the assertions alone.
    pub is_under_assumptions: bool,
    /// Those of the last check; after `unsat`, only the ones to blame.
    pub assumptions: Vec<Term>,
    pub stack: Stack,
}

#[derive(Default)]
pub struct Stack {
    assertions: Vec<Term>,
    /// What the checks in the open scopes assumed or ordered. Yices keeps that as it keeps assertions.
    pub used: IndexSet<Term, FxBuildHasher>,
    /// The number of assertions and of used terms before each open scope.
    scopes: Vec<(usize, usize)>,
    mentions: Occurrences,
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
pub fn prepare(solver: &mut Solver, store: &TermStore, values: &[(Term, Value)]) -> Result<Prepared> {
    solver.prepare(store, values).map_err(|error| {
        let roots: Vec<Term> = values.iter().map(|pair| pair.0).collect();
        let codes = [CTX_QUANTIFIERS_NOT_SUPPORTED, CTX_FREE_VAR_IN_FORMULA, CTX_LAMBDAS_NOT_SUPPORTED];
        binder_code(store, &roots, codes).map_or_else(|| error.into(), fail)
    })
}

pub fn as_true(formulas: &[Term]) -> Vec<(Term, Value)> {
    formulas.iter().map(|&formula| (formula, Value::Bool(true))).collect()
}

/// Asserts all of `formulas`, or none.
pub fn assert_all(solver: &mut Solver, store: &TermStore, formulas: &[Term]) -> Result<()> {
    prepare(solver, store, &as_true(formulas))?;
    formulas.iter().try_for_each(|&formula| Ok(solver.assert(store, formula)?))
}

impl Context {
    pub fn new(mut config: Config) -> Result<Self> {
        if config.is_mcsat {
            config.mode = config.mode.max(Mode::PushPop);
        }
        config.has_interpolation &= config.is_mcsat;
        let mut solver = Box::new(Solver::new());
        solver.set_option("interpolation", &config.has_interpolation.to_string())?;
        let handle = Arc::new(context_s { interrupter: Default::default() });
        let (assumptions, stack) = Default::default();
        let (solver, status) = (Some(solver), YICES_STATUS_IDLE);
        Ok(Self { handle, config, solver, status, is_under_assumptions: false, assumptions, stack })
    }

    pub fn solver(&mut self) -> Result<&mut Solver> {
        Ok(self.solver.as_deref_mut().ok_or(CTX_INVALID_OPERATION)?)
    }

    /// The terms that must outlive a garbage collection.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.stack.assertions.iter().chain(&self.stack.used).copied()
    }

    /// `model`, with a value for each uninterpreted term that is asserted or assumed.
    pub fn complete(&mut self, store: &TermStore, model: Model) -> Model {
        completed(model, &self.stack.mentions.symbols(store, &self.stack.assertions, &self.assumptions))
    }

    pub fn needs(&self, mode: Mode) -> Result<()> {
        require!(self.config.mode >= mode, CTX_OPERATION_NOT_SUPPORTED);
        Ok(())
    }

    pub fn needs_mcsat(&self) -> Result<()> {
        require!(self.config.is_mcsat, CTX_OPERATION_NOT_SUPPORTED);
        Ok(())
    }

    /// Whether the assertions are known to have no model.
    pub fn is_refuted(&self) -> bool {
        self.status == YICES_STATUS_UNSAT && !self.is_under_assumptions
    }

    /// Checks that the state allows a new assertion or a new search.
    pub fn expect_open(&self) -> Result<()> {
        match self.status {
            YICES_STATUS_SAT | YICES_STATUS_UNKNOWN => self.needs(Mode::MultiChecks),
            YICES_STATUS_IDLE | YICES_STATUS_UNSAT => Ok(()),
            _ => Err(CTX_INVALID_OPERATION.into()),
        }
    }

    pub fn enter(&mut self, status: smt_status_t) {
        (self.status, self.is_under_assumptions) = (status, false);
        self.assumptions.clear();
    }

    pub fn reset(&mut self) -> Result<()> {
        self.solver()?.reset_assertions();
        self.stack = Stack::default();
        self.enter(YICES_STATUS_IDLE);
        Ok(())
    }

    pub fn push(&mut self) -> Result<()> {
        self.needs(Mode::PushPop)?;
        self.expect_open()?;
        require!(!self.is_refuted(), CTX_INVALID_OPERATION);
        self.solver()?.push();
        self.stack.scopes.push((self.stack.assertions.len(), self.stack.used.len()));
        self.enter(YICES_STATUS_IDLE);
        Ok(())
    }

    pub fn pop(&mut self) -> Result<()> {
        self.needs(Mode::PushPop)?;
        self.solver()?.pop(1)?;
        let (assertions, used) = self.stack.scopes.pop().unwrap_or_default();
        self.stack.assertions.truncate(assertions);
        self.stack.used.truncate(used);
        self.stack.mentions.truncate(self.stack.assertions.len());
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

    pub fn assert(&mut self, terms: &Terms, formulas: &[term_t]) -> Result<()> {
        let formulas = terms.formulas(formulas)?;
        self.expect_open()?;
        if !self.is_refuted() {
            assert_all(self.solver()?, &terms.store, &formulas)?;
            self.stack.assertions.extend(&formulas);
            self.enter(if formulas.contains(&Term::FALSE) { YICES_STATUS_UNSAT } else { YICES_STATUS_IDLE });
        }
        Ok(())
    }

    pub fn model(&mut self, terms: &Terms) -> Result<Model> {
        require!(self.status == YICES_STATUS_SAT, CTX_INVALID_OPERATION);
        let model = self.solver()?.model()?.clone();
        Ok(self.complete(&terms.store, model))
    }

    pub fn block_model(&mut self, terms: &mut Terms) -> Result<()> {
        require!(self.status == YICES_STATUS_SAT, CTX_INVALID_OPERATION);
        self.needs(Mode::MultiChecks)?;
        let formulas = [&self.stack.assertions[..], &self.assumptions].concat();
        let solver = self.solver()?;
        let clause = Reasons::new(&mut terms.store, solver.model()?).blocking_clause(&formulas);
        let clause = clause.map_err(|error| fail(EVAL_FAILED).because(error))?;
        solver.assert(&terms.store, clause)?;
        self.enter(if terms.store.args(clause).is_empty() { YICES_STATUS_UNSAT } else { YICES_STATUS_IDLE });
        Ok(())
    }

    pub fn set_variable_order(&mut self, terms: &Terms, order: &[term_t], is_fixed: bool) -> Result<()> {
        self.needs_mcsat()?;
        let order = terms.all(order)?;
        terms.expect_symbols(&order, VARIABLE_REQUIRED)?;
        self.solver()?.set_variable_order(&terms.store, &order, is_fixed);
        self.stack.used.extend(order);
        Ok(())
    }

    pub fn model_interpolant(&mut self, terms: &mut Terms) -> Result<Term> {
        require!(self.config.has_interpolation, CTX_OPERATION_NOT_SUPPORTED);
        if self.is_refuted() {
            return Ok(Term::FALSE);
        }
        require!(self.status == YICES_STATUS_UNSAT, CTX_INVALID_OPERATION);
        let mut scratch = TermStore::new();
        let interpolant = self.solver()?.model_interpolant(&mut scratch)?;
        Ok(terms.adopt(&scratch, &[interpolant])?[0])
    }
}

/// A model from Yices has a value for each uninterpreted term, whether it matters or not.
pub fn completed(mut model: Model, symbols: &[Symbol]) -> Model {
    symbols.iter().for_each(|symbol| model.set(symbol.clone(), model.value(symbol)));
    model
}
