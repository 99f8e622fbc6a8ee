//! Making and describing sorts.

use mcsat_core::Sort;
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::handles::{Handle, SortId};
use crate::integer::Int;
use crate::universe::Universe;

fn checked(py: Python, make: impl FnOnce(&mut Universe) -> Sort) -> Result<Handle> {
    Universe::with(py, |universe| {
        let sort = make(universe);
        sort.check()?;
        Ok(universe.sort_id(py, sort))
    })
}

/// The sort of bit-vectors of this width.
#[pyfunction]
pub fn bit_vector_sort(py: Python, width: u32) -> Result<Handle> {
    checked(py, |_| Sort::BitVec(width))
}

/// The sort of arrays and functions.
#[pyfunction]
pub fn array_sort(py: Python, domain: Vec<SortId>, range: SortId) -> Result<Handle> {
    checked(py, |universe| Sort::function(domain.iter().map(|&id| universe.sort(id)).collect(), universe.sort(range)))
}

/// The one uninterpreted sort of this name.
#[pyfunction]
pub fn declared_sort(py: Python, name: &str) -> Result<Handle> {
    checked(py, |universe| universe.declared_sort(name))
}

/// The sort of pairs of reals.
#[pyfunction]
pub fn complex_sort(py: Python) -> Result<Handle> {
    checked(py, |_| Sort::Tuple([Sort::Real, Sort::Real].into()))
}

/// The finite field with `characteristic ** degree` elements.
#[pyfunction]
pub fn field_sort(py: Python, characteristic: Int, degree: u32) -> Result<Handle> {
    let sort = py.detach(|| Sort::finite_field(characteristic.0, degree))?;
    checked(py, |_| sort)
}

/// The kind of a sort, its name if it has one, and its numbers.
#[pyfunction]
pub fn describe_sort(py: Python, sort: SortId) -> Result<(&'static str, String, Vec<Int>)> {
    Universe::with(py, |universe| match universe.sort(sort) {
        Sort::BitVec(width) => Ok(("bit-vector", String::new(), vec![Int(width.into())])),
        Sort::Declared(name) => Ok(("declared", name.text().to_owned(), Vec::new())),
        Sort::Scalar(name, _) => Ok(("datatype", name.text().to_owned(), Vec::new())),
        Sort::Datatype(datatype) => Ok(("datatype", datatype.name().text().to_owned(), Vec::new())),
        Sort::Tuple(_) => Ok(("complex", String::new(), Vec::new())),
        Sort::Function(_) => Ok(("array", String::new(), Vec::new())),
        other => match other.to_finite_field() {
            Some((prime, degree)) => Ok(("field", String::new(), vec![Int(prime.into()), Int(degree.into())])),
            None => Err(Error::new("UnsupportedError", format_args!("the sort {other} is not supported in Python"))),
        },
    })
}

/// The sorts of the indices of an array, and then that of its elements.
#[pyfunction]
pub fn sort_parts(py: Python, sort: SortId) -> Result<Vec<Handle>> {
    Universe::with(py, |universe| {
        let sort = universe.sort(sort);
        let parts = sort.as_function().into_iter().flat_map(|array| array.domain.iter().chain([&array.range]));
        Ok(parts.map(|part| universe.sort_id(py, part.clone())).collect())
    })
}

/// A sort in SMT-LIB syntax.
#[pyfunction]
pub fn display_sort(py: Python, sort: SortId) -> Result<String> {
    Universe::with(py, |universe| Ok(universe.sort(sort).to_string()))
}
