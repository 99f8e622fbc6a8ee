//! Making and reading the terms that are values.

use mcsat_core::{Limits, Sort, Stopped, Value};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::handles::{Handle, SortId, TermId, to_term};
use crate::integer::Int;
use crate::interrupt::{compute, derive};
use crate::universe::Universe;

fn misfit(what: &str) -> Error {
    Error::new("InvalidValueError", format_args!("expected {what}"))
}

fn parts(number: &Value) -> Option<(Int, Int)> {
    number.to_fraction().map(|(numerator, denominator)| (Int(numerator), Int(denominator)))
}

/// The value of `sort` that an integer stands for: itself, its residue, or the element with that index.
#[pyfunction]
pub fn literal(py: Python, sort: SortId, number: Int) -> Result<Handle> {
    Universe::make(py, |universe| Ok(universe.terms.numeral(universe.sort(sort), number.0)?))
}

/// The least integer, not negative unless the value is, from which `literal` makes a value.
#[pyfunction]
pub fn index(py: Python, term: TermId) -> Result<Int> {
    let number = Universe::with(py, |all| Ok(all.terms.value(to_term(term)).and_then(Value::to_numeral)))?;
    number.map(Int).ok_or_else(|| misfit("an integer"))
}

/// The real number `numerator / denominator`.
#[pyfunction]
pub fn rational(py: Python, numerator: Int, denominator: Int) -> Result<Handle> {
    Universe::make(py, |Universe { terms, .. }| {
        let number = terms.fraction(numerator.0, denominator.0)?;
        let whole = terms.value(number).and_then(Value::to_integer);
        Ok(whole.map_or(Ok(number), |whole| terms.numeral(Sort::Real, whole))?)
    })
}

/// The numerator and the denominator of a rational number.
#[pyfunction]
pub fn fraction(py: Python, term: TermId) -> Result<Option<(Int, Int)>> {
    Universe::with(py, |universe| Ok(universe.terms.value(to_term(term)).and_then(parts)))
}

/// The real root at `place`, from 1 for the least, of the polynomial with these coefficients by rising degree.
#[pyfunction]
pub fn root_of(py: Python, coefficients: Vec<Int>, place: usize) -> PyResult<Handle> {
    let coefficients = Vec::from_iter(coefficients.into_iter().map(|coefficient| coefficient.0));
    let mut root = derive(py, &[], |terms, _, limits| {
        let root = Value::from_root(&coefficients, place, limits)?.ok_or_else(|| misfit("the place of a root"))?;
        Ok(vec![terms.literal(&root, &Sort::Real)?])
    })?;
    Ok(root.remove(0))
}

fn inspect<T: Send>(
    py: Python,
    term: TermId,
    job: impl Fn(&Value, &Limits) -> std::result::Result<Option<T>, Stopped> + Sync,
) -> PyResult<T> {
    compute(py, &[term], |terms, roots, limits| {
        terms.value(roots[0]).map_or(Ok(None), |value| job(value, limits))?.ok_or_else(|| misfit("a number"))
    })
}

/// The coefficients from which `root_of` makes a number.
#[pyfunction]
pub fn minimal_polynomial(py: Python, term: TermId) -> PyResult<Vec<Int>> {
    Ok(inspect(py, term, Value::minimal_polynomial)?.into_iter().map(Int).collect())
}

/// The place from which `root_of` makes a number.
#[pyfunction]
pub fn root_index(py: Python, term: TermId) -> PyResult<usize> {
    inspect(py, term, |number, _| number.to_root().map(|root| Some(root.1)).ok_or(Stopped::OutOfWork))
}

/// The nearest multiples of `2 ** -bits` below and above a number, as numerators and denominators.
#[pyfunction]
pub fn bounds(py: Python, term: TermId, bits: u32) -> PyResult<Vec<(Int, Int)>> {
    Ok(inspect(py, term, |number, limits| number.bounds(bits, limits))?.iter().filter_map(parts).collect())
}

/// A number cut off after so many places, and whether that is exact.
#[pyfunction]
pub fn decimal(py: Python, term: TermId, places: u32) -> PyResult<(String, bool)> {
    inspect(py, term, |number, limits| number.to_decimal(places, limits))
}

/// The float nearest to a number.
#[pyfunction]
pub fn to_float(py: Python, term: TermId) -> PyResult<f64> {
    inspect(py, term, |number, _| Ok(number.to_f64()))
}

/// A term that computes a number whose polynomial may take long to find. Any other number is left as it is.
#[pyfunction]
pub fn formula(py: Python, term: TermId) -> PyResult<Handle> {
    Ok(derive(py, &[term], |terms, roots, _| Ok(vec![terms.spell_numbers(roots[0])]))?.remove(0))
}
