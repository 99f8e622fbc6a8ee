//! Contexts: a solver behind the states and modes of Yices.

use std::sync::Arc;

use indexmap::IndexMap;
use mcsat_core::{Op, Solver, SolverError, Term, TermStore};
use rustc_hash::FxBuildHasher;

use super::config::{Config, is_among};
use super::lookup::Lookup;
use crate::abi::*;
use mcsat_core::yices::{Environment, Mode};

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
    /// What checks assumed or ordered, each with the number of scopes then. Yices keeps that as it keeps assertions.
    used: IndexMap<Term, usize, FxBuildHasher>,
}

/// The first of two codes that applies to `roots`: for a free variable, for a lambda.
pub fn binder_code(store: &TermStore, roots: &[Term], [variable, lambda]: [error_code_t; 2]) -> Option<error_code_t> {
    let has_lambda = || store.subterms(roots).into_iter().any(|term| *store.op(term) == Op::Lambda);
    if store.are_closed(roots) { has_lambda().then_some(lambda) } else { Some(variable) }
}

/// Says in Yices's codes why a solver did not take `roots`.
pub fn refusal(store: &TermStore, roots: &[Term], error: SolverError) -> Error {
    let codes = [CTX_FREE_VAR_IN_FORMULA, CTX_LAMBDAS_NOT_SUPPORTED];
    binder_code(store, roots, codes).map_or_else(|| error.into(), fail)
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
        let (assumptions, used) = Default::default();
        let (solver, status) = (Some(solver), YICES_STATUS_IDLE);
        Ok(Self { handle, config, solver, status, is_under_assumptions: false, assumptions, used })
    }

    pub fn solver(&mut self) -> Result<&mut Solver> {
        Ok(self.solver.as_deref_mut().ok_or(CTX_INVALID_OPERATION)?)
    }

    /// The number of objectives.
    pub fn objectives(&self) -> usize {
        self.solver.as_ref().map_or(0, |solver| solver.bounds().len())
    }

    /// The terms that must outlive a garbage collection.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        let assertions = self.solver.iter().flat_map(|solver| solver.assertions());
        assertions.map(|assertion| assertion.formula).chain(self.used.keys().copied())
    }

    /// Has `terms` live until the innermost scope closes.
    pub fn keep(&mut self, terms: &[Term]) -> Result<()> {
        let scopes = self.solver()?.scopes();
        terms.iter().for_each(|&term| _ = self.used.entry(term).or_insert(scopes));
        Ok(())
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
        self.used.clear();
        self.enter(YICES_STATUS_IDLE);
        Ok(())
    }

    pub fn push(&mut self) -> Result<()> {
        self.needs(Mode::PushPop)?;
        self.expect_open()?;
        require!(!self.is_refuted(), CTX_INVALID_OPERATION);
        self.solver()?.push();
        self.enter(YICES_STATUS_IDLE);
        Ok(())
    }

    pub fn pop(&mut self) -> Result<()> {
        self.needs(Mode::PushPop)?;
        self.solver()?.pop(1)?;
        let scopes = self.solver()?.scopes();
        self.used.truncate(self.used.partition_point(|_, &depth| depth <= scopes));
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

    pub fn assert(&mut self, terms: &Environment, formulas: &[term_t]) -> Result<()> {
        let formulas = terms.formulas(formulas)?;
        self.expect_open()?;
        if !self.is_refuted() {
            self.solver()?
                .assert_all(terms.store(), &formulas)
                .map_err(|error| refusal(terms.store(), &formulas, error))?;
            self.enter(if formulas.contains(&Term::FALSE) { YICES_STATUS_UNSAT } else { YICES_STATUS_IDLE });
        }
        Ok(())
    }

    pub fn block_model(&mut self, terms: &mut Environment) -> Result<()> {
        require!(self.status == YICES_STATUS_SAT, CTX_INVALID_OPERATION);
        self.needs(Mode::MultiChecks)?;
        let assumptions = self.assumptions.clone();
        let may_go_on = self.solver()?.block_model(terms.store_mut(), &assumptions)?;
        self.enter(if may_go_on { YICES_STATUS_IDLE } else { YICES_STATUS_UNSAT });
        Ok(())
    }

    pub fn set_variable_order(&mut self, terms: &Environment, order: &[term_t], is_fixed: bool) -> Result<()> {
        self.needs_mcsat()?;
        let order = terms.symbols(order, VARIABLE_REQUIRED)?;
        self.solver()?.set_variable_order(terms.store(), &order, is_fixed);
        self.keep(&order)
    }

    pub fn model_interpolant(&mut self, terms: &mut Environment) -> Result<Term> {
        require!(self.config.has_interpolation, CTX_OPERATION_NOT_SUPPORTED);
        if self.is_refuted() {
            return Ok(Term::FALSE);
        }
        require!(self.status == YICES_STATUS_UNSAT, CTX_INVALID_OPERATION);
        let mut scratch = TermStore::new();
        let interpolant = self.solver()?.model_interpolant(&mut scratch)?;
        adopt(terms, &scratch, interpolant)
    }
}

/// A term of `source`, as the constructors would have made it.
pub fn adopt(terms: &mut Environment, source: &TermStore, term: Term) -> Result<Term> {
    let copy = terms.store_mut().copy_from(source, &[term], &[]).map_err(|_| INTERNAL_EXCEPTION)?;
    Ok(terms.substitute(&copy, &[])?[0])
}
