//! Making and describing sorts.

use mcsat_core::Sort;
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::integer::Int;
use crate::universe::{SortId, Universe};

fn checked(py: Python, make: impl FnOnce(&mut Universe) -> Sort) -> Result<SortId> {
    Universe::with(py, |universe| {
        let sort = make(universe);
        sort.check()?;
        Ok(universe.sort_id(sort))
    })
}

/// The sort of bit-vectors of this width.
#[pyfunction]
pub fn bit_vector_sort(py: Python, width: u32) -> Result<SortId> {
    checked(py, |_| Sort::BitVec(width))
}

/// The sort of arrays and functions.
#[pyfunction]
pub fn array_sort(py: Python, domain: Vec<SortId>, range: SortId) -> Result<SortId> {
    checked(py, |universe| Sort::function(domain.iter().map(|&id| universe.sort(id)).collect(), universe.sort(range)))
}

/// The one uninterpreted sort of this name.
#[pyfunction]
pub fn declared_sort(py: Python, name: &str) -> Result<SortId> {
    checked(py, |universe| universe.declared_sort(name))
}

/// The one enumeration with these names.
#[pyfunction]
pub fn enumeration_sort(py: Python, name: &str, members: Vec<String>) -> Result<SortId> {
    checked(py, |universe| universe.enumeration(name, &members))
}

/// The names of the members of an enumeration.
#[pyfunction]
pub fn members(py: Python, sort: SortId) -> Result<Vec<String>> {
    Universe::with(py, |universe| Ok(universe.members(&universe.sort(sort))))
}

/// The sort of pairs of reals.
#[pyfunction]
pub fn complex_sort(py: Python) -> Result<SortId> {
    checked(py, |_| Sort::Tuple([Sort::Real, Sort::Real].into()))
}

/// The finite field with `characteristic ** degree` elements.
#[pyfunction]
pub fn field_sort(py: Python, characteristic: Int, degree: u32) -> Result<SortId> {
    let sort = py.detach(|| Sort::finite_field(characteristic.0, degree))?;
    checked(py, |_| sort)
}

/// The kind of a sort, its name if it has one, and its numbers or the sorts of which it is made.
#[pyfunction]
pub fn describe_sort(py: Python, sort: SortId) -> Result<(&'static str, String, Vec<Int>)> {
    Universe::with(py, |universe| match universe.sort(sort) {
        Sort::BitVec(width) => Ok(("bit-vector", String::new(), vec![Int(width.into())])),
        Sort::Declared(name) => Ok(("declared", name.text().to_owned(), Vec::new())),
        Sort::Scalar(name, _) => Ok(("enumeration", name.text().to_owned(), Vec::new())),
        Sort::Tuple(_) => Ok(("complex", String::new(), Vec::new())),
        Sort::Function(signature) => {
            let parts = signature.domain.iter().chain([&signature.range]);
            Ok(("array", String::new(), parts.map(|part| Int(universe.sort_id(part.clone()).into())).collect()))
        }
        other => match other.to_finite_field() {
            Some((prime, degree)) => Ok(("field", String::new(), vec![Int(prime.into()), Int(degree.into())])),
            None => Err(Error::new("UnsupportedError", format_args!("the sort {other} is not supported in Python"))),
        },
    })
}

/// A sort in SMT-LIB syntax.
#[pyfunction]
pub fn display_sort(py: Python, sort: SortId) -> Result<String> {
    Universe::with(py, |universe| Ok(universe.sort(sort).to_string()))
}
