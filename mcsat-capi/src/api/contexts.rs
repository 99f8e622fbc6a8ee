//! Contexts and checks.

use mcsat_core::Solver;

use super::*;
use crate::library::context::Context;
use crate::search::{self, Question};

fn set_order(ctx: *mut context_t, order: Result<&[term_t]>, is_fixed: bool) -> smt_status_t {
    let failure = act(|library| library.contexts.get(ctx)?.set_variable_order(&library.terms, order?, is_fixed));
    if failure == 0 { YICES_STATUS_IDLE } else { YICES_STATUS_ERROR }
}

/// A context without assertions; `config` may be NULL. Free it with `yices_free_context`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_new_context(config: *const ctx_config_t) -> *mut context_t {
    call(null_mut(), |library| {
        let config = if config.is_null() { Default::default() } else { library.configs.get(config)?.clone() };
        Context::new(config).map(|context| library.contexts.add(context.handle.clone(), context))
    })
}

exports! {
    /// Frees a context. Its models stay valid.
    fn yices_free_context(ctx: *mut context_t) = call((), |library| library.contexts.remove(ctx));
    /// The state of `ctx`. It may be asked during a search.
    fn yices_context_status(ctx: *mut context_t) -> smt_status_t =
        call(YICES_STATUS_ERROR, |library| Ok(library.contexts.get(ctx)?.status));
    /// Takes back all assertions and scopes.
    fn yices_reset_context(ctx: *mut context_t) = call((), |library| library.contexts.get(ctx)?.reset());
    /// Opens a scope. Needs the mode "push-pop" or "interactive", and a context that is not refuted or interrupted.
    fn yices_push(ctx: *mut context_t) -> i32 = act(|library| library.contexts.get(ctx)?.push());
    /// Closes the innermost scope, and takes back its assertions.
    fn yices_pop(ctx: *mut context_t) -> i32 = act(|library| library.contexts.get(ctx)?.pop());
    /// Turns on a simplification. "var-elim" solves equalities; the other options of Yices have no effect.
    fn yices_context_enable_option(ctx: *mut context_t, option: *const c_char) -> i32 =
        act(|library| library.contexts.get(ctx)?.set_option(word(option)?, true));
    /// Turns off what `yices_context_enable_option` turns on.
    fn yices_context_disable_option(ctx: *mut context_t, option: *const c_char) -> i32 =
        act(|library| library.contexts.get(ctx)?.set_option(word(option)?, false));
    /// Adds a formula to the innermost scope. It may have no free variable, or lambda that is neither constant nor
    /// applied.
    fn yices_assert_formula(ctx: *mut context_t, t: term_t) -> i32 =
        act(|library| library.contexts.get(ctx)?.assert(&library.terms, &[t]));
    /// Adds `n` formulas, or none of them if one is refused.
    fn yices_assert_formulas(ctx: *mut context_t, n: u32, t: *const term_t) -> i32 =
        act(|library| library.contexts.get(ctx)?.assert(&library.terms, array(t, n)?));
    /// After a satisfiable check, asserts that some atom, or some bit-vector or scalar unknown, takes another value.
    fn yices_assert_blocking_clause(ctx: *mut context_t) -> i32 =
        act(|library| library.contexts.get(ctx)?.block_model(&mut library.terms));
    /// Decides whether the assertions have a model; `params` may be NULL. Other threads may use the library meanwhile.
    fn yices_check_context(ctx: *mut context_t, params: *const param_t) -> smt_status_t =
        guard(YICES_STATUS_ERROR, || search::run(ctx, params, Question::Nothing, Solver::check));
}

/// Checks the assertions together with `n` formulas, which are not kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_check_context_with_assumptions(
    ctx: *mut context_t,
    params: *const param_t,
    n: u32,
    t: *const term_t,
) -> smt_status_t {
    guard(YICES_STATUS_ERROR, || search::run(ctx, params, Question::Formulas(array(t, n)?), Solver::check))
}

/// Checks the assertions where `n` uninterpreted terms have their values in `mdl`. Needs the solver type "mcsat".
/// None of them may be or contain a function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_check_context_with_model(
    ctx: *mut context_t,
    params: *const param_t,
    mdl: *mut model_t,
    n: u32,
    t: *const term_t,
) -> smt_status_t {
    yices_check_context_with_model_and_hint(ctx, params, mdl, n, t, n)
}

/// Like `yices_check_context_with_model` for the first `m` terms. For the others, their values are only tried first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_check_context_with_model_and_hint(
    ctx: *mut context_t,
    params: *const param_t,
    mdl: *mut model_t,
    n: u32,
    t: *const term_t,
    m: u32,
) -> smt_status_t {
    guard(YICES_STATUS_ERROR, || {
        search::run(ctx, params, Question::Values { model: mdl, terms: array(t, n)?, fixed: m as usize }, Solver::check)
    })
}

/// Checks the assertions of two contexts together; `ctx_A` needs "model-interpolation". If they are unsatisfiable,
/// sets `interpolant` to a formula over the shared terms that A implies and B contradicts. If they are satisfiable
/// and `build_model` is not 0, sets `model`: free it with `yices_free_model`. `yices_stop_search` on either context
/// stops it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_check_context_with_interpolation(
    ctx: *mut interpolation_context_t,
    params: *const param_t,
    build_model: i32,
) -> smt_status_t {
    guard(YICES_STATUS_ERROR, || {
        let pair = change(ctx)?;
        let (status, interpolant, model) = search::check_pair([pair.ctx_A, pair.ctx_B], params)?;
        if let Some(interpolant) = interpolant {
            pair.interpolant = handle(interpolant);
        }
        if let Some(model) = model.filter(|_| build_model != 0) {
            pair.model = locked(|library| Ok(library.add_model(model)))?;
        }
        Ok(status)
    })
}

exports! {
    /// Has every check decide these uninterpreted terms first, in this order. Needs the solver type "mcsat". Returns
    /// YICES_STATUS_IDLE.
    fn yices_mcsat_set_fixed_var_order(ctx: *mut context_t, n: u32, t: *const term_t) -> smt_status_t =
        set_order(ctx, array(t, n), true);
    /// Like `yices_mcsat_set_fixed_var_order`, but only for the start of the next check.
    fn yices_mcsat_set_initial_var_order(ctx: *mut context_t, n: u32, t: *const term_t) -> smt_status_t =
        set_order(ctx, array(t, n), false);
}

/// Makes the running check of `ctx`, if any, return YICES_STATUS_INTERRUPTED. It takes no lock, so a signal handler
/// may call it; but `ctx` must be NULL or not yet freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_stop_search(ctx: *mut context_t) {
    if let Some(context) = ctx.as_ref() {
        context.interrupter.interrupt();
    }
}

exports! {
    /// After an unsatisfiable check, fills an initialised vector with assumptions that the assertions contradict.
    fn yices_get_unsat_core(ctx: *mut context_t, v: *mut term_vector_t) -> i32 =
        act(|library| fill_terms(v, library.contexts.get(ctx)?.unsat_core()?));
    /// After an unsatisfiable check under a model, a formula that the assertions imply and the model makes false. Needs
    /// "model-interpolation".
    fn yices_get_model_interpolant(ctx: *mut context_t) -> term_t =
        build_with(|library| library.contexts.get(ctx)?.model_interpolant(&mut library.terms));
}

/// `yices_check_formulas` for one formula.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_check_formula(
    f: term_t,
    logic: *const c_char,
    model: *mut *mut model_t,
    delegate: *const c_char,
) -> smt_status_t {
    yices_check_formulas(&f, 1, logic, model, delegate)
}

/// Checks `n` formulas without a context; the last three arguments may be NULL. If they are satisfiable, sets
/// `*model`: free it with `yices_free_model`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_check_formulas(
    f: *const term_t,
    n: u32,
    logic: *const c_char,
    model: *mut *mut model_t,
    delegate: *const c_char,
) -> smt_status_t {
    guard(YICES_STATUS_ERROR, || {
        let mut solver = search::solver_for(array(f, n)?, optional_word(logic), optional_word(delegate))?;
        let status = search::status_of(solver.check()?);
        if status == YICES_STATUS_SAT && !model.is_null() {
            write(model, locked(|library| Ok(library.add_model(solver.complete_model()?)))?)?;
        }
        Ok(status)
    })
}

/// `yices_export_formulas_to_dimacs` for one formula.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_export_formula_to_dimacs(
    f: term_t,
    filename: *const c_char,
    simplify_cnf: i32,
    status: *mut smt_status_t,
) -> i32 {
    yices_export_formulas_to_dimacs(&f, 1, filename, simplify_cnf, status)
}

/// Writes clauses for `n` formulas over Booleans and bit-vectors to a file, and returns 1. If they are decided
/// without clauses, or with `simplify_cnf` by a short search, writes no file, sets `*status` and returns 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_export_formulas_to_dimacs(
    f: *const term_t,
    n: u32,
    filename: *const c_char,
    simplify_cnf: i32,
    status: *mut smt_status_t,
) -> i32 {
    guard(-1, || {
        present(status)?;
        let decided = search::write_dimacs(array(f, n)?, text(filename)?, simplify_cnf != 0)?;
        decided.map_or(Ok(1), |decided| write(status, decided).map(|()| 0))
    })
}
