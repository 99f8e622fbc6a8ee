//! Models, and the values of terms in them.

use super::inspection::element_index;
use super::*;

/// Has `store` pass on the value of a term of this class, and its sort.
pub(super) fn get(mdl: *mut model_t, t: term_t, class: Class, store: impl FnOnce(&Value, &Sort) -> Result<()>) -> i32 {
    act(|library| {
        let term = library.terms.get(t)?;
        library.terms.expect_all(&[term], class)?;
        store(&library.models.get(mdl)?.evaluate(&library.terms, term)?, library.terms.sort(term))
    })
}

pub(super) fn get_rational(mdl: *mut model_t, t: term_t, store: impl FnOnce(&Fraction) -> Result<()>) -> i32 {
    get(mdl, t, NUMBERS, |number, _| store(&number.to_fraction().ok_or(EVAL_CONVERSION_FAILED)?))
}

/// A copy of the model of the last check, which must have been satisfiable. It is complete whatever `keep_subst` is.
/// Free it with `yices_free_model`.
#[unsafe(no_mangle)]
pub extern "C" fn yices_get_model(ctx: *mut context_t, keep_subst: i32) -> *mut model_t {
    let _ = keep_subst;
    build_model(|library| {
        let context = library.contexts.get(ctx)?;
        require!(context.status == YICES_STATUS_SAT || context.objectives() > 0, CTX_INVALID_OPERATION);
        Ok(context.solver()?.complete_model()?)
    })
}

exports! {
    /// Frees a model and its nodes.
    fn yices_free_model(mdl: *mut model_t) = call((), |library| library.models.remove(mdl));
    /// Fills an initialised vector with the uninterpreted terms that have a value. Any other evaluates to false, 0 or
    /// the like.
    fn yices_model_collect_defined_terms(mdl: *mut model_t, v: *mut term_vector_t) =
        call((), |library| fill_terms(v, &library.terms.defined_terms(&library.models.get(mdl)?.values)));
    /// Writes 1 if the formula `t` holds, else 0.
    fn yices_get_bool_value(mdl: *mut model_t, t: term_t, val: *mut i32) -> i32 =
        act(|library| write(val, library.models.get(mdl)?.holds(&library.terms, &[t])?.into()));
    /// Writes the value of a number. Fails with EVAL_OVERFLOW if it is a fraction or does not fit, and with
    /// EVAL_CONVERSION_FAILED if it is irrational.
    fn yices_get_int32_value(mdl: *mut model_t, t: term_t, val: *mut i32) -> i32 =
        get_rational(mdl, t, |number| write(val, numbers::small_integer(number).ok_or(EVAL_OVERFLOW)?));
    /// Like `yices_get_int32_value`.
    fn yices_get_int64_value(mdl: *mut model_t, t: term_t, val: *mut i64) -> i32 =
        get_rational(mdl, t, |number| write(val, numbers::small_integer(number).ok_or(EVAL_OVERFLOW)?));
    /// Writes the value of a number in lowest terms. Fails like `yices_get_int32_value`.
    fn yices_get_rational32_value(mdl: *mut model_t, t: term_t, num: *mut i32, den: *mut u32) -> i32 =
        get_rational(mdl, t, |number| write_pair(num, den, numbers::small_fraction(number).ok_or(EVAL_OVERFLOW)?));
    /// Like `yices_get_rational32_value`.
    fn yices_get_rational64_value(mdl: *mut model_t, t: term_t, num: *mut i64, den: *mut u64) -> i32 =
        get_rational(mdl, t, |number| write_pair(num, den, numbers::small_fraction(number).ok_or(EVAL_OVERFLOW)?));
    /// Writes the double that is nearest to the value of a number, which may be irrational.
    fn yices_get_double_value(mdl: *mut model_t, t: term_t, val: *mut f64) -> i32 =
        get(mdl, t, NUMBERS, |number, _| write(val, number.to_f64().ok_or(EVAL_FAILED)?));
    /// Writes the bits of a bit-vector, the lowest first. `val` needs room for its width.
    fn yices_get_bv_value(mdl: *mut model_t, t: term_t, val: *mut i32) -> i32 =
        get(mdl, t, VECTORS, |value, _| write_all(val, numbers::to_bits(value).ok_or(EVAL_FAILED)?));
}

/// Writes the index of the value of a term of a scalar or uninterpreted type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_get_scalar_value(mdl: *mut model_t, t: term_t, val: *mut i32) -> i32 {
    let is_scalar = |sort: &Sort| matches!(sort, Sort::Scalar(..) | Sort::Declared(_));
    get(mdl, t, (is_scalar, SCALAR_TERM_REQUIRED), |value, _| write(val, element_index(value).ok_or(EVAL_OVERFLOW)?))
}

/// Writes the node for the value of a term of any type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_get_value(mdl: *mut model_t, t: term_t, val: *mut yval_t) -> i32 {
    act(|library| {
        let term = library.terms.get(t)?;
        let value = typed(&library.models.get(mdl)?.evaluate(&library.terms, term)?, library.terms.sort(term));
        write(val, library.models.get(mdl)?.nodes.add(value))
    })
}

exports! {
    /// Returns 1 if `f` holds, 0 if not, and -1 on an error.
    fn yices_formula_true_in_model(mdl: *mut model_t, f: term_t) -> i32 =
        call(-1, |library| library.models.get(mdl)?.holds(&library.terms, &[f]).map(i32::from));
    /// Returns 1 if all `n` formulas hold, 0 if not, and -1 on an error.
    fn yices_formulas_true_in_model(mdl: *mut model_t, n: u32, f: *const term_t) -> i32 =
        call(-1, |library| library.models.get(mdl)?.holds(&library.terms, array(f, n)?).map(i32::from));
    /// The value of `t` as a term; that of a function is updates of a constant lambda. Fails with
    /// EVAL_CONVERSION_FAILED for an irrational number.
    fn yices_get_value_as_term(mdl: *mut model_t, t: term_t) -> term_t =
        on_model(NULL_TERM, mdl, |model, table| model.value_as_term(table, table.get(t)?).map(handle));
}

/// Sets each `b[i]` to `yices_get_value_as_term` of `a[i]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_term_array_value(mdl: *mut model_t, n: u32, a: *const term_t, b: *mut term_t) -> i32 {
    on_model(-1, mdl, |model, table| {
        let values = table.all(array(a, n)?)?.into_iter().map(|term| model.value_as_term(table, term).map(handle));
        write_all(b, values.collect::<Result<Vec<_>>>()?).map(|()| 0)
    })
}
