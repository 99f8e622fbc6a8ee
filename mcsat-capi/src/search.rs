//! Checks. Each takes the solver out of its context under the lock, searches without it, and puts the solver back.

use std::ffi::{CStr, OsStr};
use std::ops::ControlFlow;
use std::os::unix::ffi::OsStrExt;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use mcsat_core::yices::Mode;
use mcsat_core::{
    Answer, Dimacs, Interpolation, Limits, Model, Solver, SolverError, Sort, Term, TermStore, UnknownReason, Value,
};
use mcsat_core::{EliminationError, eliminate_quantifiers};
use rustc_hash::FxHashSet;

use crate::abi::*;
use crate::boundary::{guarded, locked};
use crate::library::Library;
use crate::library::config::{Config, check_delegate};
use crate::library::context::{adopt, refusal};
use crate::library::lookup::Lookup;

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
    let seed = if params.is_null() { None } else { library.params.get(params)?.get("random-seed") };
    let context = library.contexts.get(context)?;
    if let Some(seed) = seed {
        context.solver()?.set_option("seed", seed)?;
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
        return Ok(library.terms.formulas(formulas)?.into_iter().map(|formula| (formula, Value::Bool(true))).collect());
    };
    library.contexts.get(context)?.needs_mcsat()?;
    library.models.get(model)?;
    require!(fixed <= library.terms.all(terms)?.len(), fail(CTX_INVALID_OPERATION).value(fixed));
    let terms = library.terms.symbols(terms, MCSAT_ERROR_ASSUMPTION_TERM_NOT_SUPPORTED)?;
    library.terms.expect_all(&terms[..fixed], (has_no_function, MCSAT_ERROR_ASSUMPTION_TYPE_NOT_SUPPORTED))?;
    let [values, hints] = [&terms[..fixed], &terms[fixed..]].map(|terms| {
        let parts: Vec<Term> = terms.iter().flat_map(|&term| library.terms.store_mut().components(term)).collect();
        library.models.get(model)?.values_of(&library.terms, &parts)
    });
    let (values, hints) = (values?, hints?);
    let solver = library.contexts.get(context)?.solver()?;
    hints.into_iter().for_each(|(term, value)| solver.suggest(library.terms.store(), term, value));
    Ok(values)
}

/// The search to run, or else the status, if that is known without one.
fn start(
    library: &mut Library,
    ctx: *const context_t,
    params: *const param_t,
    question: &Question,
) -> Result<ControlFlow<smt_status_t, Search>> {
    let values = assumed(library, ctx, question)?;
    let (context, store) = (library.contexts.get(ctx)?, library.terms.store());
    // With several objectives a check may go on from the last, and its `unsat` only ends that series.
    let is_plain = matches!(question, Question::Nothing) && context.objectives() < 2;
    if !is_plain && context.status != YICES_STATUS_IDLE {
        context.needs(Mode::MultiChecks)?;
    }
    let is_settled = context.status == YICES_STATUS_SAT && is_plain;
    if is_settled || context.is_refuted() {
        return Ok(ControlFlow::Break(context.status));
    }
    context.expect_open()?;
    let terms: Vec<Term> = values.iter().map(|pair| pair.0).collect();
    context.solver()?.assume(store, &values).map_err(|error| refusal(store, &terms, error))?;
    context.keep(&terms)?;
    let search = lend(library, ctx, params)?;
    let context = library.contexts.get(ctx)?;
    context.is_under_assumptions = !is_plain;
    if let Question::Formulas(_) = question {
        context.assumptions = terms;
    }
    Ok(ControlFlow::Continue(search))
}

/// Has `job` answer `question`, unless the status is known.
pub fn run(
    context: *const context_t,
    params: *const param_t,
    question: Question,
    job: impl FnOnce(&mut Solver) -> std::result::Result<Answer, SolverError>,
) -> Result<smt_status_t> {
    let mut search = match locked(|library| start(library, context, params, &question))? {
        ControlFlow::Break(status) => return Ok(status),
        ControlFlow::Continue(search) => search,
    };
    let result = guarded(|| Ok(status_of(job(&mut search.solver)?)));
    locked(|library| {
        take_back(library, search, *result.as_ref().unwrap_or(&YICES_STATUS_IDLE));
        result
    })
}

/// The status under `assumptions`, and after `sat` those of `subjects` that can have just one value.
pub fn consequences(
    context: *const context_t,
    assumptions: &[term_t],
    subjects: &[term_t],
) -> Result<(smt_status_t, Vec<term_t>)> {
    let (mut scratch, mut fixed) = (TermStore::new(), FxHashSet::default());
    let copies = locked(|Library { terms, .. }| {
        Ok(scratch.copy_from(terms.store(), &terms.all(subjects)?, &[]).map_err(|_| INTERNAL_EXCEPTION)?)
    })?;
    let status = run(context, std::ptr::null(), Question::Formulas(assumptions), |solver| {
        let (answer, found) = solver.consequences(&scratch, &copies)?;
        fixed.extend(found.iter().map(|consequence| consequence.term).filter(|_| answer == Answer::Sat));
        Ok(answer)
    })?;
    Ok((status, subjects.iter().zip(copies).filter(|pair| fixed.contains(&pair.1)).map(|pair| *pair.0).collect()))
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
                (YICES_STATUS_UNSAT, Some(adopt(&mut library.terms, &scratch, formula)?), None)
            }
            Interpolation::Sat(model) => (YICES_STATUS_SAT, None, Some(model)),
            Interpolation::Unknown(reason) => (status_of(Answer::Unknown(reason)), None, None),
            _ => (YICES_STATUS_UNKNOWN, None, None),
        })
    })
}

/// `formula` without its quantifiers.
pub fn eliminate(formula: term_t, seconds: f64) -> Result<Term> {
    let time = Duration::try_from_secs_f64(seconds).map_err(|_| CTX_INVALID_PARAMETER_VALUE)?;
    let limits = if time.is_zero() { Limits::default() } else { Limits::default().time(Instant::now(), time) };
    let mut scratch = TermStore::new();
    let copy = locked(|Library { terms, .. }| {
        Ok(scratch.copy_from(terms.store(), &terms.formulas(&[formula])?, &[]).map_err(|_| INTERNAL_EXCEPTION)?[0])
    })?;
    let result = eliminate_quantifiers(&mut scratch, copy, &limits).map_err(|error| match error {
        EliminationError::Solver(error) => refusal(&scratch, &[copy], error),
        other => fail(MCSAT_ERROR_UNSUPPORTED_THEORY).because(other),
    })?;
    locked(|library| adopt(&mut library.terms, &scratch, result))
}

/// A solver of its own for `formulas`.
pub fn solver_for(formulas: &[term_t], logic: Option<&str>, delegate: Option<&str>) -> Result<Solver> {
    let mut solver = Solver::new();
    locked(|library| {
        let formulas = library.terms.formulas(formulas)?;
        logic.map_or(Ok(()), |logic| Config::default().set_logic(logic))?;
        delegate.filter(|_| logic == Some("QF_BV")).map_or(Ok(()), check_delegate)?;
        let store = library.terms.store();
        solver.assert_all(store, &formulas).map_err(|error| refusal(store, &formulas, error))
    })?;
    Ok(solver)
}

/// The work of the search that simplifies: about a second.
const SHORT_SEARCH: u64 = 100_000_000;

/// Writes the clauses for `formulas`, or else gives their status.
pub fn write_dimacs(formulas: &[term_t], path: &CStr, simplifies: bool) -> Result<Option<smt_status_t>> {
    let mut solver = solver_for(formulas, None, None)?;
    locked(|library| {
        let terms = library.terms.store().subterms(&library.terms.all(formulas)?);
        library.terms.expect_all(&terms, (|sort| !sort.is_numeric(), CTX_ARITH_NOT_SUPPORTED))?;
        library.terms.expect_all(&terms, (|sort| matches!(sort, Sort::Bool | Sort::BitVec(_)), CTX_UF_NOT_SUPPORTED))
    })?;
    let text = match solver.to_dimacs()? {
        Dimacs::Decided(truth) => return Ok(Some(if truth { YICES_STATUS_SAT } else { YICES_STATUS_UNSAT })),
        Dimacs::Text(text) => text,
        _ => return Err(INTERNAL_EXCEPTION.into()),
    };
    solver.limit_next(Limits::default().work(SHORT_SEARCH));
    match simplifies.then(|| solver.check()).transpose()? {
        Some(Answer::Sat) => Ok(Some(YICES_STATUS_SAT)),
        Some(Answer::Unsat) => Ok(Some(YICES_STATUS_UNSAT)),
        _ => std::fs::write(OsStr::from_bytes(path.to_bytes()), text)
            .map(|()| None)
            .map_err(|error| fail(OUTPUT_ERROR).because(error)),
    }
}
