//! Supports, implicants and generalisations.

use super::*;

/// Returns the number of cubes. The vector is empty after a failure, as in Yices.
unsafe fn cubes(mdl: *mut model_t, n: u32, a: *const term_t, limit: u32, v: *mut term_vector_t) -> i32 {
    call(-1, |library| {
        let cubes = library.models.get(mdl).and_then(|model| model.implicants(&mut library.terms, array(a, n)?, limit));
        let handles =
            cubes.iter().flatten().flat_map(|cube| [NULL_TERM].into_iter().chain(cube.iter().copied().map(handle)));
        fill(v, handles.skip(1))?;
        Ok(cubes?.len() as i32)
    })
}

exports! {
    /// Fills an initialised vector with uninterpreted terms whose values in `mdl` fix that of `t`.
    fn yices_model_term_support(mdl: *mut model_t, t: term_t, v: *mut term_vector_t) -> i32 =
        yices_model_term_array_support(mdl, 1, &t, v);
    /// `yices_model_term_support` for `n` terms together.
    fn yices_model_term_array_support(mdl: *mut model_t, n: u32, a: *const term_t, v: *mut term_vector_t) -> i32 =
        act(|library| fill_terms(v, &library.models.get(mdl)?.support(&mut library.terms, array(a, n)?)?));
    /// Fills an initialised vector with literals, free of `ite`, that hold in `mdl` and imply `t`. If `t` is false,
    /// fails with EVAL_NO_IMPLICANT.
    fn yices_implicant_for_formula(mdl: *mut model_t, t: term_t, v: *mut term_vector_t) -> i32 =
        cubes(mdl, 1, &t, 1, v).min(0);
    /// `yices_implicant_for_formula` for the conjunction of `n` formulas.
    fn yices_implicant_for_formulas(mdl: *mut model_t, n: u32, a: *const term_t, v: *mut term_vector_t) -> i32 =
        cubes(mdl, n, a, 1, v).min(0);
    /// Fills an initialised vector with up to `max_cubes` implicants, or all for 0, with NULL_TERM between each two.
    /// Returns their number.
    fn yices_implicant_cubes_for_formula(mdl: *mut model_t, t: term_t, max_cubes: u32, v: *mut term_vector_t) -> i32 =
        cubes(mdl, 1, &t, max_cubes, v);
}

/// `yices_implicant_cubes_for_formula` for the conjunction of `n` formulas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_implicant_cubes_for_formulas(
    mdl: *mut model_t,
    n: u32,
    a: *const term_t,
    max_cubes: u32,
    v: *mut term_vector_t,
) -> i32 {
    cubes(mdl, n, a, max_cubes, v)
}

/// Fills an initialised vector with formulas, free of the uninterpreted terms `elim`, that hold in `mdl` and imply
/// that some values of `elim` satisfy `t`, which must hold in `mdl`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_generalize_model(
    mdl: *mut model_t,
    t: term_t,
    nelims: u32,
    elim: *const term_t,
    mode: yices_gen_mode_t,
    v: *mut term_vector_t,
) -> i32 {
    yices_generalize_model_array_with_budget(mdl, 1, &t, nelims, elim, mode, 0, v)
}

/// `yices_generalize_model` for the conjunction of `n` formulas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_generalize_model_array(
    mdl: *mut model_t,
    n: u32,
    a: *const term_t,
    nelims: u32,
    elim: *const term_t,
    mode: yices_gen_mode_t,
    v: *mut term_vector_t,
) -> i32 {
    yices_generalize_model_array_with_budget(mdl, n, a, nelims, elim, mode, 0, v)
}

/// `yices_generalize_model`, where YICES_GEN_BY_PROJ_WIDE projects at most `cube_budget` implicants; 0 means 64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_generalize_model_with_budget(
    mdl: *mut model_t,
    t: term_t,
    nelims: u32,
    elim: *const term_t,
    mode: yices_gen_mode_t,
    cube_budget: u32,
    v: *mut term_vector_t,
) -> i32 {
    yices_generalize_model_array_with_budget(mdl, 1, &t, nelims, elim, mode, cube_budget, v)
}

/// `yices_generalize_model_with_budget` for the conjunction of `n` formulas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_generalize_model_array_with_budget(
    mdl: *mut model_t,
    n: u32,
    a: *const term_t,
    nelims: u32,
    elim: *const term_t,
    mode: yices_gen_mode_t,
    cube_budget: u32,
    v: *mut term_vector_t,
) -> i32 {
    on_model(-1, mdl, |model, table| {
        fill_terms(v, &model.generalization(table, array(a, n)?, array(elim, nelims)?, mode, cube_budget)?).map(|()| 0)
    })
}
