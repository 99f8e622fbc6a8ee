//! What Yices lacks.

use mcsat_core::Interpreter;

use super::bitvectors::bv;
use super::models::{get_element, get_number};
use super::*;
use crate::library::smtlib;

unsafe fn decimal(number: *const c_char) -> Result<Integer> {
    Some(numbers::parse_rational(word(number)?)?)
        .filter(Rational::is_integer)
        .map(|number| number.floor())
        .ok_or_else(|| fail(INVALID_RATIONAL_FORMAT))
}

/// Makes each later check of `ctx` return YICES_STATUS_UNKNOWN after so many seconds; 0 means no limit. The context
/// stays usable.
#[unsafe(no_mangle)]
pub extern "C" fn mcsat_set_time_limit(ctx: *mut context_t, seconds: f64) -> i32 {
    act(|library| Ok(library.contexts.get(ctx)?.solver()?.set_option("timeout", &seconds.to_string())?))
}

/// Sets one of the options that `mcsat --list-options` shows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_set_option(ctx: *mut context_t, name: *const c_char, value: *const c_char) -> i32 {
    act(|library| Ok(library.contexts.get(ctx)?.solver()?.set_option(word(name)?, word(value)?)?))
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
        library.terms.expect_numbers(&[term])?;
        let (polynomial, place) =
            library.models.get(mdl)?.evaluate(&library.terms, term)?.to_root().ok_or(EVAL_FAILED)?;
        present(index)?;
        fill(coefficients, polynomial.into_iter().map(|number| handle(library.terms.store.integer(number))))?;
        write(index, place as u32)
    })
}

/// The value of a number as a decimal, cut off after so many places, at most a million. Free it with
/// `yices_free_string`.
#[unsafe(no_mangle)]
pub extern "C" fn mcsat_get_decimal_value(mdl: *mut model_t, t: term_t, places: u32) -> *mut c_char {
    let mut text = null_mut();
    get_number(mdl, t, |number| {
        require!(places <= 1_000_000, fail(EVAL_OVERFLOW).value(places));
        new_string(number.to_decimal(places).0).map(|copy| text = copy)
    });
    text
}

/// A bit-vector as an integer, unsigned.
#[unsafe(no_mangle)]
pub extern "C" fn mcsat_ubv_to_int(t: term_t) -> term_t {
    bv(BvOp::UbvToInt, [t])
}

/// A bit-vector as an integer, in two's complement.
#[unsafe(no_mangle)]
pub extern "C" fn mcsat_sbv_to_int(t: term_t) -> term_t {
    bv(BvOp::SbvToInt, [t])
}

/// An integer modulo 2 to the `n`, as a bit-vector of `n` bits.
#[unsafe(no_mangle)]
pub extern "C" fn mcsat_int_to_bv(n: u32, t: term_t) -> term_t {
    build([t], |table, [term]| {
        table.expect(term, &Sort::Int)?;
        table.make(Op::Bv(BvOp::IntToBv(bit_width(n.into())?)), &[term])
    })
}

/// The finite field with `prime`, in decimal, to the power `degree` elements. The `yices_ff_` operators work on its
/// terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_field_type(prime: *const c_char, degree: u32) -> type_t {
    build_type(|_| numbers::field_sort(&decimal(prime)?, degree))
}

/// The element of a finite field with this index, in decimal and modulo the order. The digits of an index in the base
/// of the prime are the coefficients of the element as a polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_field_constant(tau: type_t, index: *const c_char) -> term_t {
    build_with(|library| {
        let sort = library.types.sort(tau)?;
        library.terms.value_term(&numbers::field_element(&sort, &decimal(index)?)?, &sort)
    })
}

/// The index, in decimal, of the value of a term in a finite field. Free it with `yices_free_string`.
#[unsafe(no_mangle)]
pub extern "C" fn mcsat_get_field_value(mdl: *mut model_t, t: term_t) -> *mut c_char {
    let mut text = null_mut();
    get_element(mdl, t, |value| Some(new_string(numbers::field_index(value)?.0.to_string()).map(|copy| text = copy)));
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
    call(null_mut(), |Library { terms, names, .. }| {
        new_string(smtlib::write(terms, names, &terms.formulas(array(f, n)?)?)?)
    })
}

/// Fills an initialised vector with the assertions of an SMT-LIB script, without checking them. The script may use
/// the named terms and types; terms that it declares and uses get their names. Fails with SYNTAX_ERROR, and
/// `yices_error_string` has the place and the cause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcsat_parse_smtlib(script: *const c_char, v: *mut term_vector_t) -> i32 {
    act(|library| {
        present(v)?;
        fill_terms(v, &smtlib::read(&mut library.terms, &mut library.names, text(script)?)?)
    })
}
