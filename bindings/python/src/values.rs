//! Making and reading the terms that are values.

use mcsat_algebra::{Budget, Formula, Integer, Poly, Rational, Real, UPoly, Variable};
use mcsat_core::term::{BitVector, Visit};
use mcsat_core::{Op, Sort, Term, TermStore, Value};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::errors::{Error, Result};
use crate::integer::Int;
use crate::interrupt::{compute, derive};
use crate::universe::{SortId, TermId, Universe};

fn misfit(what: &str) -> Error {
    Error::new("InvalidValueError", format_args!("expected {what}"))
}

fn number(terms: &TermStore, term: Term) -> Result<&Real> {
    terms.value(term).and_then(Value::as_number).ok_or_else(|| misfit("a number"))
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
    let number = Rational::new(numerator.0, denominator.0);
    Universe::with(py, |universe| Ok(universe.terms.constant(number.into(), Sort::Real).index()))
}

/// The numerator and the denominator of a number, unless it is irrational.
#[pyfunction]
pub fn fraction(py: Python, term: TermId) -> Result<Option<(Int, Int)>> {
    Universe::with(py, |universe| Ok(number(&universe.terms, Term::from_index(term))?.as_rational().map(parts)))
}

/// The real root at `place`, from 1 for the least, of the polynomial with these coefficients by rising degree.
#[pyfunction]
pub fn root_of(py: Python, coefficients: Vec<Int>, place: usize) -> PyResult<TermId> {
    let polynomial: UPoly = coefficients.into_iter().map(|coefficient| coefficient.0).collect();
    let root = derive(py, &[], |terms, _, budget| {
        let roots = if polynomial.is_zero() { Vec::new() } else { polynomial.real_roots(budget)? };
        let root = place.checked_sub(1).and_then(|place| roots.into_iter().nth(place));
        Ok(vec![terms.constant(root.ok_or_else(|| misfit("the place of a root"))?.into(), Sort::Real)])
    })?;
    Ok(root[0])
}

fn inspect<T: Send>(py: Python, term: TermId, job: impl Fn(&Real, &Budget) -> Result<T> + Sync) -> PyResult<T> {
    compute(py, &[term], |terms, roots, budget| job(number(terms, roots[0])?, budget))
}

/// The coefficients from which `root_of` makes a number.
#[pyfunction]
pub fn minimal_polynomial(py: Python, term: TermId) -> PyResult<Vec<Int>> {
    inspect(py, term, |number, budget| {
        Ok(number.minimal_polynomial(budget)?.into_coefficients().into_iter().map(Int).collect())
    })
}

/// The place from which `root_of` makes a number.
#[pyfunction]
pub fn root_index(py: Python, term: TermId) -> PyResult<usize> {
    inspect(py, term, |number, budget| Ok(number.root_index(budget)?))
}

/// The nearest multiples of `2 ** -bits` below and above a number, as numerators and denominators.
#[pyfunction]
pub fn bounds(py: Python, term: TermId, bits: u32) -> PyResult<((Int, Int), (Int, Int))> {
    inspect(py, term, |number, budget| {
        let (below, above) = number.try_bounds(bits, budget)?;
        Ok((parts(&below), parts(&above)))
    })
}

/// A number cut off after so many places, and whether that is exact.
#[pyfunction]
pub fn decimal(py: Python, term: TermId, places: u32) -> PyResult<(String, bool)> {
    inspect(py, term, |number, budget| {
        budget.spend(places.into())?;
        Ok(number.to_decimal(places))
    })
}

/// The float nearest to a number.
#[pyfunction]
pub fn to_float(py: Python, term: TermId) -> PyResult<f64> {
    inspect(py, term, |number, _| Ok(number.to_f64()))
}

/// A term that computes a number whose polynomial may take long to find. Any other number is left as it is.
#[pyfunction]
pub fn formula(py: Python, term: TermId) -> PyResult<TermId> {
    Ok(derive(py, &[term], |terms, roots, _| Ok(vec![spell_out(terms, roots[0], &mut Default::default())]))?[0])
}

/// `root` with the [`formula`] of each number in its place. The depth of formulas, and so of the recursion, is limited.
pub fn spell_out(terms: &mut TermStore, root: Term, images: &mut FxHashMap<Term, Term>) -> Term {
    for term in terms.post_order(&[root], |term| Visit::unless(images.contains_key(&term))) {
        let number = terms.value(term).and_then(Value::as_number).cloned();
        let Some(formula) = number.as_ref().and_then(Real::formula) else { continue };
        let shallow = match formula {
            Formula::Radical(radicand, degree) => {
                let radicand = terms.constant(radicand.clone().into(), Sort::Real);
                terms.intern(Op::Root(*degree), &[radicand], Sort::Real)
            }
            Formula::Quotient { numerator, denominator, point } => {
                let [top, bottom] = [numerator, denominator].map(|poly| polynomial_at(terms, poly, point));
                if denominator.is_one() { top } else { terms.intern(Op::Div, &[top, bottom], Sort::Real) }
            }
        };
        let image = spell_out(terms, shallow, images);
        images.insert(term, image);
    }
    terms.replace(root, images)
}

fn polynomial_at(terms: &mut TermStore, poly: &Poly, point: &[(Variable, Real)]) -> Term {
    let parts: FxHashMap<_, _> =
        point.iter().map(|(x, part)| (*x, terms.constant(part.clone().into(), Sort::Real))).collect();
    terms.polynomial(&poly.rename(|x| parts[&x].into()), &Integer::ONE)
}
