//! Optimisation, which Yices lacks.

use mcsat_core::Objective;

use super::*;
use crate::library::context::refusal;

fn add(ctx: *mut context_t, make: impl FnOnce(&Environment) -> Result<Objective>) -> i32 {
    call(-1, |library| {
        let (context, objective) = (library.contexts.get(ctx)?, make(&library.terms)?);
        let (store, terms) = (library.terms.store(), [objective.term()]);
        context.expect_open()?;
        let place =
            context.solver()?.add_objective(store, &objective).map_err(|error| refusal(store, &terms, error))?;
        context.keep(&terms)?;
        if !context.is_refuted() {
            context.enter(YICES_STATUS_IDLE);
        }
        Ok(place as i32)
    })
}

exports! {
    /// Has the checks of `ctx` make a number or an unsigned bit-vector greatest, until the innermost scope closes.
    /// Returns the place of this objective, from 0, or -1. A check then returns YICES_STATUS_SAT only for a proved
    /// optimum; if it is stopped, `yices_get_model` gives the best model so far. The option "priority" ranks several
    /// objectives.
    fn mcsat_maximize(ctx: *mut context_t, t: term_t) -> i32 = add(ctx, |terms| Ok(Objective::Maximize(terms.get(t)?)));
    /// Like `mcsat_maximize`, for a term that is to be least.
    fn mcsat_minimize(ctx: *mut context_t, t: term_t) -> i32 = add(ctx, |terms| Ok(Objective::Minimize(terms.get(t)?)));
}

/// Wishes for the formula `f`, with a rational constant as its `weight`. The wishes of one `group`, which may be NULL,
/// are one objective: the least total weight of the false ones. Returns its place, as `mcsat_maximize` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_assert_soft(
    ctx: *mut context_t,
    f: term_t,
    weight: term_t,
    group: *const c_char,
) -> i32 {
    add(ctx, |terms| {
        let (formula, weight) = (terms.formulas(&[f])?[0], terms.store().value(terms.get(weight)?));
        let weight = weight.filter(|weight| weight.to_fraction().is_some()).ok_or(ARITHCONSTANT_REQUIRED)?.clone();
        Ok(Objective::Soft { formula, weight, group: if group.is_null() { "" } else { word(group)? }.to_owned() })
    })
}

/// The lower or the upper bound that the last check has shown for the optimum at `place`; after YICES_STATUS_SAT both
/// are the optimum. It is `*infinite` times infinity, plus a number, plus `*tiny` times an infinitesimal; both factors
/// are -1, 0 or 1. The number may be irrational, so it comes as the value of `x`, an uninterpreted real, in a new model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_get_bound(
    ctx: *mut context_t,
    place: u32,
    is_upper: i32,
    x: term_t,
    infinite: *mut i32,
    tiny: *mut i32,
) -> *mut model_t {
    build_model(|library| {
        let bounds = library.contexts.get(ctx)?.solver()?.bounds();
        let ends = bounds.get(place as usize).ok_or_else(|| fail(CTX_INVALID_OPERATION).value(place))?;
        let (far, number, near) = ends[usize::from(is_upper != 0)].parts();
        let symbol = library.terms.store().as_symbol(library.terms.get(x)?);
        let symbol = symbol.filter(|symbol| *symbol.sort() == Sort::Real).ok_or(MDL_UNINT_REQUIRED)?;
        present(infinite)?;
        write(tiny, near.into())?;
        write(infinite, far.into())?;
        let mut model = Model::default();
        model.set(symbol.clone(), number);
        Ok(model)
    })
}
