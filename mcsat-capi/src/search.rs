//! Checks. Each takes the solver out of its context under the lock, searches without it, and puts the solver back.

use std::ffi::{CStr, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use mcsat_core::term::{Occurrences, Visit};
use mcsat_core::{
    Answer, Dimacs, Interpolation, Limits, Model, Prepared, Solver, Sort, Term, TermStore, UnknownReason, Value,
};

use crate::abi::*;
use crate::boundary::{guarded, locked};
use crate::library::Library;
use crate::library::config::{Config, Mode, check_delegate};
use crate::library::context::{as_true, assert_all, completed, prepare};
use crate::library::handles::TermHandles;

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

fn lend(library: &mut Library, context: *const context_t, params: *const param_t) -> Result<Search> {
    let seed = if params.is_null() { None } else { library.params.get(params)?.seed };
    let context = library.contexts.get(context)?;
    if let Some(seed) = seed {
        context.solver()?.set_option("seed", &seed.to_string())?;
    }
    let mut solver = context.solver.take().ok_or(CTX_INVALID_OPERATION)?;
    // The solver's own interrupter would forget a stop that comes before its check begins.
    context.handle.interrupter.flag().store(false, Ordering::Relaxed);
    solver.limit_next(Limits::default().interrupter(&context.handle.interrupter));
    context.enter(YICES_STATUS_SEARCHING);
    Ok(Search { handle: context.handle.clone(), solver })
}

/// If the context was freed meanwhile, so is the solver.
fn take_back(library: &mut Library, search: Search, status: smt_status_t) {
    let Ok(context) = library.contexts.get(Arc::as_ptr(&search.handle)) else { return };
    if status == YICES_STATUS_UNSAT {
        let failed = search.solver.failed_assumptions().unwrap_or_default();
        context.assumptions =
            failed.iter().filter_map(|&position| context.assumptions.get(position).copied()).collect();
    }
    let recovers = status == YICES_STATUS_INTERRUPTED && context.config.mode == Mode::Interactive;
    (context.solver, context.status) = (Some(search.solver), if recovers { YICES_STATUS_IDLE } else { status });
}

/// The values that `question` assumes. Its hints go to the solver.
fn assumed(library: &mut Library, context: *const context_t, question: &Question) -> Result<Vec<(Term, Value)>> {
    let &Question::Values { model, terms, fixed } = question else {
        let formulas = if let Question::Formulas(formulas) = question { *formulas } else { &[] };
        return Ok(as_true(&library.terms.formulas(formulas)?));
    };
    library.contexts.get(context)?.needs_mcsat()?;
    library.models.get(model)?;
    let terms = library.terms.all(terms)?;
    require!(fixed <= terms.len(), fail(CTX_INVALID_OPERATION).value(fixed));
    library.terms.expect_symbols(&terms, MCSAT_ERROR_ASSUMPTION_TERM_NOT_SUPPORTED)?;
    library.terms.expect_all(&terms[..fixed], has_no_function, MCSAT_ERROR_ASSUMPTION_TYPE_NOT_SUPPORTED)?;
    let [values, hints] = [&terms[..fixed], &terms[fixed..]].map(|terms| {
        let parts: Vec<Term> = terms.iter().flat_map(|&term| library.terms.store.components(term)).collect();
        library.models.get(model)?.values_of(&library.terms, &parts)
    });
    let (values, hints) = (values?, hints?);
    let solver = library.contexts.get(context)?.solver()?;
    hints.into_iter().for_each(|(term, value)| solver.suggest(&library.terms.store, term, value));
    Ok(values)
}

/// The search to run, or else the status, if that is known without one.
fn start(library: &mut Library, ctx: *const context_t, params: *const param_t, question: &Question) -> Result<Start> {
    let values = assumed(library, ctx, question)?;
    let context = library.contexts.get(ctx)?;
    let is_plain = matches!(question, Question::Nothing);
    if !is_plain && context.status != YICES_STATUS_IDLE {
        context.needs(Mode::MultiChecks)?;
    }
    let is_settled = context.status == YICES_STATUS_SAT && is_plain;
    if is_settled || context.is_refuted() {
        return Ok(Start::Known(context.status));
    }
    context.expect_open()?;
    let prepared = prepare(context.solver()?, &library.terms.store, &values)?;
    let search = lend(library, ctx, params)?;
    let context = library.contexts.get(ctx)?;
    context.is_under_assumptions = !is_plain;
    context.stack.used.extend(values.iter().map(|pair| pair.0));
    if let Question::Formulas(_) = question {
        context.assumptions = values.into_iter().map(|pair| pair.0).collect();
    }
    Ok(Start::Search(search, prepared))
}

enum Start {
    Known(smt_status_t),
    Search(Search, Prepared),
}

pub fn check(context: *const context_t, params: *const param_t, question: Question) -> Result<smt_status_t> {
    let (mut search, prepared) = match locked(|library| start(library, context, params, &question))? {
        Start::Known(status) => return Ok(status),
        Start::Search(search, prepared) => (search, prepared),
    };
    let result = search.solver.check_prepared(&prepared).map(status_of);
    locked(|library| {
        take_back(library, search, *result.as_ref().unwrap_or(&YICES_STATUS_IDLE));
        Ok(result?)
    })
}

/// The status, and the interpolant or the model that goes with it. Both contexts are idle afterwards.
pub fn check_pair(
    contexts: [*mut context_t; 2],
    params: *const param_t,
) -> Result<(smt_status_t, Option<Term>, Option<Model>)> {
    let [mut first, mut second] = locked(|library| {
        require!(library.contexts.get(contexts[0])?.config.has_interpolation, CTX_OPERATION_NOT_SUPPORTED);
        require!(contexts[0] != contexts[1], CTX_INVALID_OPERATION);
        contexts.iter().try_for_each(|&pointer| library.contexts.get(pointer)?.expect_open())?;
        Ok([lend(library, contexts[0], params)?, lend(library, contexts[1], params)?])
    })?;
    let mut scratch = TermStore::new();
    first
        .solver
        .limit_next(Limits::default().interrupter(&first.handle.interrupter).interrupter(&second.handle.interrupter));
    let result = guarded(|| Ok(first.solver.interpolate(&mut second.solver, &mut scratch)?));
    locked(|library| {
        [first, second].into_iter().for_each(|search| take_back(library, search, YICES_STATUS_IDLE));
        Ok(match result? {
            Interpolation::Interpolant(formula) => {
                (YICES_STATUS_UNSAT, Some(library.terms.adopt(&scratch, &[formula])?[0]), None)
            }
            Interpolation::Sat(mut model) => {
                for context in contexts {
                    model = library.contexts.get(context)?.complete(&library.terms.store, model);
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
        let formulas = library.terms.formulas(formulas)?;
        logic.map_or(Ok(()), |logic| Config::default().set_logic(logic))?;
        delegate.filter(|_| logic == Some("QF_BV")).map_or(Ok(()), check_delegate)?;
        assert_all(&mut solver, &library.terms.store, &formulas)
    })?;
    Ok(solver)
}

/// The model that `solver` found for `formulas`.
pub fn model_for(library: &mut Library, formulas: &[term_t], solver: &Solver) -> Result<*mut model_t> {
    // Another thread may have collected some of them during the search.
    let formulas: Vec<Term> = formulas.iter().filter_map(|&formula| library.terms.get(formula).ok()).collect();
    let symbols = Occurrences::default().symbols(&library.terms.store, &formulas, &[]);
    Ok(library.add_model(completed(solver.model()?.clone(), &symbols)))
}

/// The work of the search that simplifies: about a second.
const SHORT_SEARCH: u64 = 100_000_000;

/// Writes the clauses for `formulas`, or else gives their status.
pub fn write_dimacs(formulas: &[term_t], path: &CStr, simplifies: bool) -> Result<Option<smt_status_t>> {
    let mut solver = solver_for(formulas, None, None)?;
    locked(|library| {
        let terms = library.terms.store.post_order(&library.terms.all(formulas)?, |_| Visit::Enter);
        library.terms.expect_all(&terms, |sort| !sort.is_numeric(), CTX_ARITH_NOT_SUPPORTED)?;
        library.terms.expect_all(&terms, |sort| matches!(sort, Sort::Bool | Sort::BitVec(_)), CTX_UF_NOT_SUPPORTED)
    })?;
    let text = match solver.to_dimacs()? {
        Dimacs::Decided(truth) => return Ok(Some(if truth { YICES_STATUS_SAT } else { YICES_STATUS_UNSAT })),
        Dimacs::Text(text) => text,
    };
    solver.limit_next_check(SHORT_SEARCH);
    match simplifies.then(|| solver.check()).transpose()? {
        Some(Answer::Sat) => Ok(Some(YICES_STATUS_SAT)),
        Some(Answer::Unsat) => Ok(Some(YICES_STATUS_UNSAT)),
        _ => std::fs::write(OsStr::from_bytes(path.to_bytes()), text)
            .map(|()| None)
            .map_err(|error| fail(OUTPUT_ERROR).because(error)),
    }
}
