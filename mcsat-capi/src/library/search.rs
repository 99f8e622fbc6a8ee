//! Checks. Each takes the solver out of its context under the lock, searches without it, and puts the solver back.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use mcsat_core::term::Occurrences;
use mcsat_core::{
    Answer, Interpolation, Model, Prepared, Solver, Sort, Term, TermStore, UnknownReason, Value, interpolate_unless,
};

use super::Library;
use super::config::{Config, Mode, check_delegate};
use super::context::completed;
use super::context::{as_true, assert_all, prepare};
use crate::abi::*;
use crate::boundary::{guarded, locked};
use crate::error::{Result, fail, require};

/// A solver on loan. Holding the handle keeps its address from going to another context.
struct Search {
    handle: Arc<context_t>,
    solver: Box<Solver>,
}

/// What a check assumes, beyond the assertions.
pub enum Question<'a> {
    Nothing,
    Formulas(&'a [term_t]),
    /// The first `fixed` terms have their values in the model, and the others try theirs first.
    Values {
        model: *const model_t,
        terms: &'a [term_t],
        fixed: usize,
    },
}

fn has_no_function(sort: &Sort) -> bool {
    if let Sort::Tuple(parts) = sort { parts.iter().all(has_no_function) } else { sort.as_function().is_none() }
}

pub fn status_of(answer: Answer) -> smt_status_t {
    match answer {
        Answer::Sat => YICES_STATUS_SAT,
        Answer::Unsat => YICES_STATUS_UNSAT,
        Answer::Unknown(UnknownReason::Interrupted) => YICES_STATUS_INTERRUPTED,
        Answer::Unknown(_) => YICES_STATUS_UNKNOWN,
    }
}

impl Library {
    fn lend(&mut self, context: *const context_t, params: *const param_t) -> Result<Search> {
        let seed = if params.is_null() { None } else { self.params.get(params)?.seed };
        let context = self.contexts.get(context)?;
        if let Some(seed) = seed {
            context.solver()?.set_option("seed", &seed.to_string())?;
        }
        let solver = context.solver.take().ok_or(CTX_INVALID_OPERATION)?;
        context.handle.must_stop.store(false, Ordering::Relaxed);
        context.enter(YICES_STATUS_SEARCHING);
        Ok(Search { handle: context.handle.clone(), solver })
    }

    /// If the context was freed meanwhile, so is the solver.
    fn take_back(&mut self, search: Search, status: smt_status_t) {
        let Ok(context) = self.contexts.get(Arc::as_ptr(&search.handle)) else { return };
        if status == YICES_STATUS_UNSAT {
            let failed = search.solver.failed_assumptions().unwrap_or_default();
            context.assumptions =
                failed.iter().filter_map(|&position| context.assumptions.get(position).copied()).collect();
        }
        let recovers = status == YICES_STATUS_INTERRUPTED && context.config.mode == Mode::Interactive;
        (context.solver, context.status) = (Some(search.solver), if recovers { YICES_STATUS_IDLE } else { status });
    }

    /// The values that `question` assumes. Its hints go to the solver.
    fn assumed(&mut self, context: *const context_t, question: &Question) -> Result<Vec<(Term, Value)>> {
        let &Question::Values { model, terms, fixed } = question else {
            let formulas = if let Question::Formulas(formulas) = question { *formulas } else { &[] };
            return Ok(as_true(&self.formulas(formulas)?));
        };
        self.contexts.get(context)?.needs_mcsat()?;
        self.models.get(model)?;
        let terms = self.terms(terms)?;
        require!(fixed <= terms.len(), fail(CTX_INVALID_OPERATION).value(fixed));
        self.expect_symbols(&terms, MCSAT_ERROR_ASSUMPTION_TERM_NOT_SUPPORTED)?;
        self.expect_all(&terms[..fixed], has_no_function, MCSAT_ERROR_ASSUMPTION_TYPE_NOT_SUPPORTED)?;
        let (values, hints) = (self.values_of(model, &terms[..fixed])?, self.values_of(model, &terms[fixed..])?);
        let solver = self.contexts.get(context)?.solver()?;
        hints.into_iter().for_each(|(term, value)| solver.suggest(&self.store, term, value));
        Ok(values)
    }

    /// The components of `terms`, each with its value.
    fn values_of(&mut self, model: *const model_t, terms: &[Term]) -> Result<Vec<(Term, Value)>> {
        let parts: Vec<Term> = terms.iter().flat_map(|&term| self.store.components(term)).collect();
        parts.into_iter().map(|part| Ok((part, self.evaluate(model, part)?))).collect()
    }

    /// The search to run, or else the status, if that is known without one.
    fn start(&mut self, pointer: *const context_t, params: *const param_t, question: &Question) -> Result<Start> {
        let values = self.assumed(pointer, question)?;
        let context = self.contexts.get(pointer)?;
        let is_plain = matches!(question, Question::Nothing);
        if !is_plain && context.status != YICES_STATUS_IDLE {
            context.needs(Mode::MultiChecks)?;
        }
        let is_settled = context.status == YICES_STATUS_SAT && is_plain;
        if is_settled || context.is_refuted() {
            return Ok(Start::Known(context.status));
        }
        context.expect_open()?;
        let prepared = prepare(context.solver()?, &self.store, &values)?;
        let search = self.lend(pointer, params)?;
        let context = self.contexts.get(pointer)?;
        context.is_under_assumptions = !is_plain;
        context.used.extend(values.iter().map(|pair| pair.0));
        if let Question::Formulas(_) = question {
            context.assumptions = values.into_iter().map(|pair| pair.0).collect();
        }
        Ok(Start::Search(search, prepared))
    }

    fn start_interpolation(&mut self, pointers: [*mut context_t; 2], params: *const param_t) -> Result<[Search; 2]> {
        require!(self.contexts.get(pointers[0])?.config.has_interpolation, CTX_OPERATION_NOT_SUPPORTED);
        require!(pointers[0] != pointers[1], CTX_INVALID_OPERATION);
        pointers.iter().try_for_each(|&pointer| self.contexts.get(pointer)?.expect_open())?;
        Ok([self.lend(pointers[0], params)?, self.lend(pointers[1], params)?])
    }
}

enum Start {
    Known(smt_status_t),
    Search(Search, Prepared),
}

pub fn check(context: *const context_t, params: *const param_t, question: Question) -> Result<smt_status_t> {
    let (mut search, prepared) = match locked(|library| library.start(context, params, &question))? {
        Start::Known(status) => return Ok(status),
        Start::Search(search, prepared) => (search, prepared),
    };
    let result = search.solver.check_prepared(&prepared).map(status_of);
    locked(|library| {
        library.take_back(search, *result.as_ref().unwrap_or(&YICES_STATUS_IDLE));
        Ok(result?)
    })
}

/// The status, and the interpolant or the model that goes with it. Both contexts are idle afterwards.
pub fn check_pair(
    contexts: [*mut context_t; 2],
    params: *const param_t,
) -> Result<(smt_status_t, Option<Term>, Option<Model>)> {
    let [mut first, mut second] = locked(|library| library.start_interpolation(contexts, params))?;
    let mut scratch = TermStore::new();
    let must_stop = || [&first.handle, &second.handle].iter().any(|handle| handle.must_stop.load(Ordering::Relaxed));
    let result = guarded(|| Ok(interpolate_unless(&mut first.solver, &mut second.solver, &mut scratch, &must_stop)?));
    locked(|library| {
        [first, second].into_iter().for_each(|search| library.take_back(search, YICES_STATUS_IDLE));
        Ok(match result? {
            Interpolation::Interpolant(formula) => {
                (YICES_STATUS_UNSAT, Some(library.adopt(&scratch, &[formula])?[0]), None)
            }
            Interpolation::Sat(mut model) => {
                for context in contexts {
                    model = library.contexts.get(context)?.complete(&library.store, model);
                }
                (YICES_STATUS_SAT, None, Some(model))
            }
            Interpolation::Unknown(reason) => (status_of(Answer::Unknown(reason)), None, None),
        })
    })
}

/// A solver of its own for `formulas`.
pub fn solver_for(formulas: &[term_t], logic: Option<&str>, delegate: Option<&str>) -> Result<Solver> {
    let mut solver = Solver::new();
    locked(|library| {
        let formulas = library.formulas(formulas)?;
        logic.map_or(Ok(()), |logic| Config::default().set_logic(logic))?;
        delegate.filter(|_| logic == Some("QF_BV")).map_or(Ok(()), check_delegate)?;
        assert_all(&mut solver, &library.store, &formulas)
    })?;
    Ok(solver)
}

impl Library {
    /// The model that `solver` found for `formulas`.
    pub fn model_for(&mut self, formulas: &[term_t], solver: &Solver) -> Result<Model> {
        // Another thread may have collected some of them during the search.
        let formulas: Vec<Term> = formulas.iter().filter_map(|&formula| self.term(formula).ok()).collect();
        Ok(completed(solver.model()?.clone(), &Occurrences::default().symbols(&self.store, &formulas, &[])))
    }
}
