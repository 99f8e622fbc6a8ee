//! Making and reading the terms that are values.

use mcsat_algebra::{Integer, Rational, Real, UPoly};
use mcsat_core::term::BitVector;
use mcsat_core::{Sort, Term, TermStore, Value};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::integer::Int;
use crate::interrupt::compute;
use crate::universe::{SortId, TermId, Universe};

fn misfit(what: &str) -> Error {
    Error::new("InvalidValueError", format_args!("expected {what}"))
}

fn number(universe: &Universe, term: TermId) -> Result<&Real> {
    universe.terms.value(Term::from_index(term)).and_then(Value::as_number).ok_or_else(|| misfit("a number"))
}

fn parts(number: &Rational) -> (Int, Int) {
    (Int(number.numerator().clone()), Int(number.denominator().clone()))
}

/// See [`literal`].
pub fn literal_term(terms: &mut TermStore, sort: Sort, number: Integer) -> Result<Term> {
    Ok(match sort {
        Sort::Int | Sort::Real => terms.constant(number.into(), sort),
        Sort::BitVec(width) => terms.constant(BitVector::new(width, number).into(), sort),
        Sort::Field(field) => terms.field_constant(&field, field.nth(number.mod_floor(field.order()))),
        _ => {
            let index = number.to_u64().and_then(|index| index.try_into().ok());
            terms.element(sort, index.ok_or_else(|| misfit("the index of an element"))?)?
        }
    })
}

/// The value of `sort` that an integer stands for: itself, its residue, or the element with that index.
#[pyfunction]
pub fn literal(py: Python, sort: SortId, number: Int) -> Result<TermId> {
    Universe::with(py, |universe| {
        let sort = universe.sort(sort);
        Ok(literal_term(&mut universe.terms, sort, number.0)?.index())
    })
}

/// The least integer, not negative unless the value is, from which `literal` makes a value.
#[pyfunction]
pub fn index(py: Python, term: TermId) -> Result<Int> {
    Universe::with(py, |universe| match universe.terms.value(Term::from_index(term)) {
        Some(Value::BitVec(vector)) => Ok(Int(vector.bits.clone())),
        Some(Value::Field(value)) => Ok(Int(value.field.index(&value.element))),
        Some(Value::Element(index)) => Ok(Int(Integer::from(*index))),
        other => other.and_then(Value::as_integer).cloned().map(Int).ok_or_else(|| misfit("an integer")),
    })
}

/// The real number `numerator / denominator`, where the denominator is not 0.
#[pyfunction]
pub fn rational(py: Python, numerator: Int, denominator: Int) -> Result<TermId> {
    Universe::with(py, |universe| {
        Ok(universe.terms.constant(Rational::new(numerator.0, denominator.0).into(), Sort::Real).index())
    })
}

/// The numerator and the denominator of a number, unless it is irrational.
#[pyfunction]
pub fn fraction(py: Python, term: TermId) -> Result<Option<(Int, Int)>> {
    Universe::with(py, |universe| Ok(number(universe, term)?.as_rational().map(parts)))
}

/// The real root at `place`, from 1 for the least, of the polynomial with these coefficients by rising degree.
#[pyfunction]
pub fn root_of(py: Python, coefficients: Vec<Int>, place: usize) -> PyResult<TermId> {
    let polynomial: UPoly = coefficients.into_iter().map(|coefficient| coefficient.0).collect();
    compute(py, |universe, budget| {
        let roots = if polynomial.is_zero() { Vec::new() } else { polynomial.real_roots(budget)? };
        let root = place.checked_sub(1).and_then(|place| roots.into_iter().nth(place));
        Ok(universe.terms.constant(root.ok_or_else(|| misfit("the place of a root"))?.into(), Sort::Real).index())
    })
}

/// The minimal polynomial and the place from which `root_of` makes a number.
#[pyfunction]
pub fn root(py: Python, term: TermId) -> PyResult<(Vec<Int>, usize)> {
    compute(py, |universe, budget| {
        let number = number(universe, term)?;
        let coefficients = number.minimal_polynomial(budget)?.into_coefficients();
        Ok((coefficients.into_iter().map(Int).collect(), number.root_index(budget)?))
    })
}

/// The nearest multiples of `2 ** -bits` below and above a number, as numerators and denominators.
#[pyfunction]
pub fn bounds(py: Python, term: TermId, bits: u32) -> PyResult<((Int, Int), (Int, Int))> {
    compute(py, |universe, budget| {
        let (below, above) = number(universe, term)?.try_bounds(bits, budget)?;
        Ok((parts(&below), parts(&above)))
    })
}

/// A number cut off after so many places, and whether that is exact.
#[pyfunction]
pub fn decimal(py: Python, term: TermId, places: u32) -> Result<(String, bool)> {
    Universe::with(py, |universe| Ok(number(universe, term)?.to_decimal(places)))
}

/// The float nearest to a number.
#[pyfunction]
pub fn to_float(py: Python, term: TermId) -> Result<f64> {
    Universe::with(py, |universe| Ok(number(universe, term)?.to_f64()))
}
