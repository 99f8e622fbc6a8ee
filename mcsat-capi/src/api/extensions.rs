//! What Yices lacks.

use mcsat_core::{Interpreter, Limits};

use super::models::get;
use super::*;
use crate::search;

unsafe fn decimal(number: *const c_char) -> Result<BigInt> {
    Ok(Notation::Rational.parse(word(number)?)?.0.to_integer().ok_or(INVALID_RATIONAL_FORMAT)?)
}

exports! {
    /// Makes each later check of `ctx` return YICES_STATUS_UNKNOWN after so many seconds; 0 means no limit. The context
    /// stays usable.
    fn mcsat_set_time_limit(ctx: *mut context_t, seconds: f64) -> i32 =
        act(|library| Ok(library.contexts.get(ctx)?.solver()?.set_option("timeout", &seconds.to_string())?));
    /// Sets one of the options that `mcsat --list-options` shows.
    fn mcsat_set_option(ctx: *mut context_t, name: *const c_char, value: *const c_char) -> i32 =
        act(|library| Ok(library.contexts.get(ctx)?.solver()?.set_option(word(name)?, word(value)?)?));
}

/// The counters of all checks of `ctx`, a name and a number on each line. Which there are may change between
/// releases. Free the text with `yices_free_string`.
#[unsafe(no_mangle)]
pub extern "C" fn mcsat_statistics(ctx: *mut context_t) -> *mut c_char {
    call(null_mut(), |library| {
        let counters = library.contexts.get(ctx)?.solver()?.statistics();
        new_string(counters.iter().map(|(name, count)| format!("{name} {count}\n")).collect::<String>())
    })
}

/// The exact value of a number, rational or not. Fills an initialised vector with the integer constants of its
/// minimal polynomial, by rising degree, and writes its place among the real roots, from 1 for the least.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_get_root_value(
    mdl: *mut model_t,
    t: term_t,
    coefficients: *mut term_vector_t,
    index: *mut u32,
) -> i32 {
    act(|library| {
        let term = library.terms.get(t)?;
        library.terms.expect_all(&[term], NUMBERS)?;
        let (polynomial, place) =
            library.models.get(mdl)?.evaluate(&library.terms, term)?.to_root().ok_or(EVAL_FAILED)?;
        present(index)?;
        fill(coefficients, polynomial.into_iter().map(|number| handle(library.terms.store_mut().integer(number))))?;
        write(index, place as u32)
    })
}

/// The value of a number as a decimal, cut off after so many places, at most a million. Free it with
/// `yices_free_string`.
#[unsafe(no_mangle)]
pub extern "C" fn mcsat_get_decimal_value(mdl: *mut model_t, t: term_t, places: u32) -> *mut c_char {
    let mut text = null_mut();
    get(mdl, t, NUMBERS, |number, _| {
        require!(places <= 1_000_000, fail(EVAL_OVERFLOW).value(places));
        let digits = number.to_decimal(places, &Limits::default()).ok().flatten().ok_or(EVAL_FAILED)?.0;
        new_string(digits).map(|copy| text = copy)
    });
    text
}

/// Checks the context under the `n` formulas `assumptions`, as `yices_check_context_with_assumptions` does. After
/// YICES_STATUS_SAT, `v` holds those of the `m` terms `t` that have the same value in all models, which is the one in
/// `yices_get_model`. After another answer it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_consequences(
    ctx: *mut context_t,
    n: u32,
    assumptions: *const term_t,
    m: u32,
    t: *const term_t,
    v: *mut term_vector_t,
) -> smt_status_t {
    guard(YICES_STATUS_ERROR, || {
        present(v)?;
        let (status, fixed) = search::consequences(ctx, array(assumptions, n)?, array(t, m)?)?;
        fill(v, fixed).map(|()| status)
    })
}

exports! {
    /// A formula without quantifiers that is equivalent to `t`. It gives up after so many seconds, or with 0 never, and
    /// where it knows no method; the code is then MCSAT_ERROR_UNSUPPORTED_THEORY. Other threads may use the library
    /// meanwhile.
    fn mcsat_eliminate_quantifiers(t: term_t, seconds: f64) -> term_t =
        guard(NULL_TERM, || search::eliminate(t, seconds).map(handle));
    /// A bit-vector as an integer, unsigned.
    fn mcsat_ubv_to_int(t: term_t) -> term_t = apply(BvOp::UbvToInt, [t]);
    /// A bit-vector as an integer, in two's complement.
    fn mcsat_sbv_to_int(t: term_t) -> term_t = apply(BvOp::SbvToInt, [t]);
    /// An integer modulo 2 to the `n`, as a bit-vector of `n` bits.
    fn mcsat_int_to_bv(n: u32, t: term_t) -> term_t = apply(BvOp::IntToBv(n), [t]);
    /// The finite field with `prime`, in decimal, to the power `degree` elements. The `yices_ff_` operators work on its
    /// terms.
    fn mcsat_field_type(prime: *const c_char, degree: u32) -> type_t =
        build_type(|_| numbers::field_sort(decimal(prime)?, degree));
}

/// The element of a finite field with this index, in decimal and modulo the order. The digits of an index in the base
/// of the prime are the coefficients of the element as a polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_field_constant(tau: type_t, index: *const c_char) -> term_t {
    build_with(|library| {
        let (value, sort) = numbers::field_element(library.types.sort(tau)?, decimal(index)?)?;
        Ok(library.terms.constant(&value, &sort)?)
    })
}

/// The index, in decimal, of the value of a term in a finite field. Free it with `yices_free_string`.
#[unsafe(no_mangle)]
pub extern "C" fn mcsat_get_field_value(mdl: *mut model_t, t: term_t) -> *mut c_char {
    let mut text = null_mut();
    get(mdl, t, FIELDS, |value, _| {
        new_string(value.to_numeral().ok_or(EVAL_FAILED)?.to_string()).map(|copy| text = copy)
    });
    text
}

/// Runs an SMT-LIB script on a solver of its own, and returns the replies, errors among them. Free them with
/// `yices_free_string`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_run_smtlib(script: *const c_char) -> *mut c_char {
    guard(null_mut(), || {
        let mut replies = Vec::new();
        Interpreter::default()
            .run(text(script)?.to_bytes(), &mut replies)
            .map_err(|error| fail(OUTPUT_ERROR).because(error))?;
        new_string(replies)
    })
}
/// An SMT-LIB script that declares what `n` formulas use, and asserts them. They may have no tuple, scalar, numbered
/// constant or variable. Free it with `yices_free_string`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_to_smtlib(n: u32, f: *const term_t) -> *mut c_char {
    call(null_mut(), |Library { terms, types, .. }| {
        new_string(terms.print_smtlib(&terms.formulas(array(f, n)?)?, types)?)
    })
}

/// Fills an initialised vector with the assertions of an SMT-LIB script, without checking them. The script may use
/// the named terms and types; terms that it declares and uses get their names. Fails with SYNTAX_ERROR, and
/// `yices_error_string` has the place and the cause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_parse_smtlib(script: *const c_char, v: *mut term_vector_t) -> i32 {
    act(|library| {
        present(v)?;
        fill_terms(v, &library.terms.parse_smtlib(&text(script)?.to_string_lossy())?)
    })
}
