//! Making, inspecting and rewriting terms.

use std::fmt::{self, Write};

use mcsat_algebra::{Budget, Stopped};
use mcsat_core::simplify::is_ground;
use mcsat_core::term::Visit;
use mcsat_core::{Op, Term};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::interrupt::{compute, derive};
use crate::operator::spelling;
use crate::universe::{Declaration, SortId, TermId, Universe, to_ids, to_terms};
use crate::values::spell_out;

/// The one symbol with these attributes.
#[pyfunction]
pub fn symbol(py: Python, name: String, sort: SortId, is_function: bool, tag: String) -> Result<TermId> {
    Universe::with(py, |universe| {
        Ok(universe.symbol(Declaration { name, sort: universe.sort(sort), is_function, tag }).index())
    })
}

/// The array of this sort that holds `element` everywhere.
#[pyfunction]
pub fn constant_array(py: Python, sort: SortId, element: TermId) -> Result<TermId> {
    Universe::with(py, |universe| {
        Ok(universe.terms.constant_array(universe.sort(sort), Term::from_index(element))?.index())
    })
}

/// The sort of a term, and whether the term is a value.
#[pyfunction]
pub fn classify(py: Python, term: TermId) -> Result<(SortId, bool)> {
    let term = Term::from_index(term);
    Universe::with(py, |universe| {
        Ok((universe.sort_id(universe.terms.sort(term).clone()), universe.terms.value(term).is_some()))
    })
}

/// `"value"`, `"symbol"`, `"function"` or the name of an operator; the name of a symbol; the indices of an operator.
#[pyfunction]
pub fn head(py: Python, term: TermId) -> Result<(&'static str, String, Vec<u32>)> {
    Universe::with(py, |universe| match universe.terms.op(Term::from_index(term)) {
        Op::Constant(_) => Ok(("value", String::new(), Vec::new())),
        Op::Symbol(symbol) => {
            Ok((if symbol.is_function() { "function" } else { "symbol" }, symbol.name().to_owned(), Vec::new()))
        }
        op => spelling(op).map(|(name, indices)| (name, String::new(), indices)),
    })
}

/// The arguments of a term. A function that is applied comes first.
#[pyfunction]
pub fn arguments(py: Python, term: TermId) -> Result<Vec<TermId>> {
    Universe::with(py, |universe| Ok(to_ids(universe.terms.args(Term::from_index(term)))))
}

/// The terms under `roots`, each once and after its arguments.
#[pyfunction]
pub fn subterms(py: Python, roots: Vec<TermId>) -> Result<Vec<TermId>> {
    Universe::with(py, |universe| Ok(to_ids(&universe.terms.post_order(&to_terms(roots), |_| Visit::Enter))))
}

/// The variables and functions under `roots`.
#[pyfunction]
pub fn symbols(py: Python, roots: Vec<TermId>) -> Result<Vec<TermId>> {
    Universe::with(py, |universe| {
        let parts = universe.terms.post_order(&to_terms(roots), |_| Visit::Enter);
        Ok(parts.into_iter().filter(|&part| universe.as_symbol(part).is_some()).map(Term::index).collect())
    })
}

/// A text that spends a budget as it grows.
struct Metered<'a>(String, &'a Budget);

impl Write for Metered<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.0.push_str(piece);
        self.1.spend(2 + piece.len() as u64).map_err(|_| fmt::Error)
    }
}

/// A term in SMT-LIB syntax.
#[pyfunction]
pub fn display(py: Python, term: TermId) -> PyResult<String> {
    compute(py, &[term], |terms, roots, budget| {
        let (term, mut text) = (spell_out(terms, roots[0], &mut Default::default()), Metered(String::new(), budget));
        write!(text, "{}", terms.display(term)).map_err(|_| Stopped::OutOfWork)?;
        Ok(text.0)
    })
}

/// `roots`, each with the first term of each pair replaced by the second, which has the same sort.
#[pyfunction]
pub fn replace(py: Python, roots: Vec<TermId>, pairs: Vec<(TermId, TermId)>) -> Result<Vec<TermId>> {
    let mut images = pairs.into_iter().map(|(old, new)| (Term::from_index(old), Term::from_index(new))).collect();
    Universe::with(py, |universe| {
        Ok(to_terms(roots).into_iter().map(|root| universe.terms.replace(root, &mut images).index()).collect())
    })
}

/// An equivalent, simpler term.
#[pyfunction]
pub fn simplify(py: Python, term: TermId) -> PyResult<TermId> {
    Ok(derive(py, &[term], |terms, roots, budget| Ok(vec![mcsat_core::simplify::simplify(terms, roots[0], budget)?]))?
        [0])
}

/// The value of a term in which no symbol occurs, unless it is unspecified.
#[pyfunction]
pub fn decide(py: Python, term: TermId) -> PyResult<Option<TermId>> {
    let mut value = derive(py, &[term], |terms, roots, budget| {
        let simple = is_ground(terms, roots[0]).then(|| mcsat_core::simplify::simplify(terms, roots[0], budget));
        Ok(Vec::from_iter(simple.transpose()?.filter(|&simple| terms.value(simple).is_some())))
    })?;
    Ok(value.pop())
}
