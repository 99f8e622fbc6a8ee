//! Making, inspecting and rewriting terms.

use mcsat_core::{Op, Stopped, Term, TermError};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::handles::{Handle, SortId, TermId, to_term, to_terms};
use crate::interrupt::{compute, derive};
use crate::operator::name;
use crate::universe::{Declaration, Universe, is_power};

/// The one symbol with these attributes.
#[pyfunction]
pub fn symbol(py: Python, name: String, sort: SortId, is_function: bool, tag: String) -> Result<Handle> {
    Universe::make(py, |universe| {
        Ok(universe.symbol(Declaration { name, sort: universe.sort(sort), is_function, tag }))
    })
}

/// The tag of a symbol or of a binder's variable. Any other term has an empty one.
#[pyfunction]
pub fn tag(py: Python, term: TermId) -> Result<String> {
    Universe::with(py, |universe| match universe.terms.op(to_term(term)) {
        Op::Symbol(symbol) | Op::Bound(symbol) => Ok(universe.tag(symbol).to_owned()),
        _ => Ok(String::new()),
    })
}

/// Gives a recursive function its meaning.
#[pyfunction]
pub fn define(py: Python, function: TermId, parameters: Vec<TermId>, body: TermId) -> Result<()> {
    Universe::with(py, |Universe { terms, .. }| {
        let function = terms.as_symbol(to_term(function)).filter(|symbol| !is_power(symbol));
        let function = function.ok_or_else(|| Error::new("SortError", "expected a function from RecFunction"))?;
        Ok(function.define(terms, &to_terms(&parameters), to_term(body))?)
    })
}

/// The parameters and then the body, if `define` gave this term any.
#[pyfunction]
pub fn definition(py: Python, function: TermId) -> Result<Vec<Handle>> {
    Universe::make_all(py, |Universe { terms, .. }| {
        let function = terms.as_symbol(to_term(function)).filter(|symbol| !is_power(symbol));
        let Some(found) = function.and_then(|symbol| symbol.definition()) else { return Ok(Vec::new()) };
        Ok(terms.copy_from(&found.terms, &[&found.parameters[..], &[found.body]].concat(), &[])?)
    })
}

/// `base ** exponent`, of two numbers, unless the exponent is of a kind that is not supported.
#[pyfunction]
pub fn power(py: Python, base: TermId, exponent: TermId) -> Result<Option<Handle>> {
    let exponent = to_term(exponent);
    let mut power = Universe::make_all(py, |Universe { terms, .. }| match terms.power(to_term(base), exponent) {
        Err(TermError::Exponent) if terms.value(exponent).is_none_or(|x| x.to_fraction().is_none()) => Ok(Vec::new()),
        Ok(power) if *terms.op(power) == Op::Pow(1) => Ok(vec![to_term(base)]),
        power => Ok(vec![power?]),
    })?;
    Ok(power.pop())
}

/// The array of this sort that holds `element` everywhere.
#[pyfunction]
pub fn constant_array(py: Python, sort: SortId, element: TermId) -> Result<Handle> {
    Universe::make(py, |universe| Ok(universe.terms.constant_array(universe.sort(sort), to_term(element))?))
}

/// The sort of a term, and whether the term is a value; `None` for a binder or a pattern.
#[pyfunction]
pub fn classify(py: Python, term: TermId) -> Result<(Handle, Option<bool>)> {
    let term = to_term(term);
    Universe::with(py, |universe| {
        let is_plain = !matches!(universe.terms.op(term), Op::Forall | Op::Exists | Op::Lambda | Op::Pattern);
        let is_value = is_plain.then_some(universe.terms.value(term).is_some());
        Ok((universe.sort_id(py, universe.terms.sort(term).clone()), is_value))
    })
}

/// `"value"`, `"symbol"`, `"function"`, `"bound"` or the name of an operator; the name of a symbol; an operator's indices.
#[pyfunction]
pub fn head(py: Python, term: TermId) -> Result<(&'static str, String, Vec<u32>)> {
    Universe::with(py, |universe| match universe.terms.op(to_term(term)) {
        Op::Constant(_) => Ok(("value", String::new(), Vec::new())),
        Op::Symbol(symbol) if is_power(symbol) => Ok(("function", "**".to_owned(), Vec::new())),
        Op::Symbol(symbol) => {
            Ok((if symbol.is_function() { "function" } else { "symbol" }, symbol.name().to_owned(), Vec::new()))
        }
        Op::Bound(symbol) => Ok(("bound", symbol.name().to_owned(), Vec::new())),
        op => Ok(crate::datatypes::describe(op).unwrap_or_else(|| (name(op), String::new(), op.indices()))),
    })
}

/// The arguments of a term. A function that is applied comes first.
#[pyfunction]
pub fn arguments(py: Python, term: TermId) -> Result<Vec<Handle>> {
    Universe::make_all(py, |universe| Ok(universe.terms.args(to_term(term)).to_vec()))
}

/// The terms under `roots`, each once and after its arguments.
#[pyfunction]
pub fn subterms(py: Python, roots: Vec<TermId>) -> Result<Vec<Handle>> {
    Universe::make_all(py, |universe| Ok(universe.terms.subterms(&to_terms(&roots))))
}

/// The variables and functions under `roots`, and those that the definitions of the recursive ones use.
#[pyfunction]
pub fn symbols(py: Python, roots: Vec<TermId>) -> Result<Vec<Handle>> {
    Universe::make_all(py, |Universe { terms, .. }| {
        Ok(terms.symbols(&to_terms(&roots)).iter().map(|symbol| terms.symbol(symbol)).collect())
    })
}

/// A term in SMT-LIB syntax.
#[pyfunction]
pub fn display(py: Python, term: TermId) -> PyResult<String> {
    compute(py, &[term], |terms, roots, _| {
        let (term, mut text) = (terms.spell_numbers(roots[0]), String::new());
        std::fmt::write(&mut text, format_args!("{}", terms.display(term))).map_err(|_| Stopped::OutOfWork)?;
        Ok(text)
    })
}

/// `roots`, each with the first term of each pair replaced by the second, which has the same sort.
#[pyfunction]
pub fn replace(py: Python, roots: Vec<TermId>, pairs: Vec<(TermId, TermId)>) -> Result<Vec<Handle>> {
    let pairs = Vec::from_iter(pairs.into_iter().map(|(old, new)| (to_term(old), to_term(new))));
    Universe::make_all(py, |universe| Ok(universe.terms.replace_all(&to_terms(&roots), &pairs)?))
}

/// An equivalent, simpler term.
#[pyfunction]
pub fn simplify(py: Python, term: TermId) -> PyResult<Handle> {
    Ok(derive(py, &[term], |terms, roots, limits| Ok(vec![terms.simplify(roots[0], limits)?]))?.remove(0))
}

/// The value of a term in which no symbol occurs, unless it is unspecified.
#[pyfunction]
pub fn decide(py: Python, term: TermId) -> PyResult<Option<Handle>> {
    let mut value = derive(py, &[term], |terms, roots, limits| {
        let simple = terms.is_ground(roots[0]).then(|| terms.simplify(roots[0], limits));
        Ok(Vec::from_iter(simple.transpose()?.filter(|&simple| terms.value(simple).is_some())))
    })?;
    Ok(value.pop())
}

/// The units, the atoms and the clauses of [`mcsat_core::Skeleton`].
type Skeleton = (Vec<(Handle, bool)>, Vec<Option<Handle>>, Vec<Vec<i64>>);

/// The Boolean structure of formulas.
#[pyfunction]
pub fn skeleton(py: Python, formulas: Vec<TermId>) -> Result<Skeleton> {
    Universe::with(py, |universe| {
        let found = universe.terms.skeleton(&to_terms(&formulas));
        let units = found.units.iter().map(|&(atom, truth)| (universe.handle(py, atom), truth)).collect();
        Ok((units, found.atoms.iter().map(|atom| atom.map(|atom| universe.handle(py, atom))).collect(), found.clauses))
    })
}

/// Each of `unknowns` that an equation of `formulas` isolates, followed by its solution.
#[pyfunction]
pub fn solve_for(py: Python, formulas: Vec<TermId>, unknowns: Vec<TermId>) -> PyResult<Vec<Handle>> {
    derive(py, &[&formulas[..], &unknowns].concat(), |terms, roots, limits| {
        let (formulas, unknowns) = roots.split_at(formulas.len());
        Ok(terms.solve_for(formulas, unknowns, limits)?.into_iter().flat_map(<[Term; 2]>::from).collect())
    })
}
