//! Operators, which Python knows by their SMT-LIB names.

use mcsat_core::term::OPERATORS;
use mcsat_core::{Op, Term};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::integer::Int;
use crate::universe::{TermId, Universe, to_terms};
use crate::values::literal_term;

/// The operators whose SMT-LIB name is ambiguous or absent.
static RENAMED: [(&str, Op); 5] = [
    ("neg", Op::Neg),
    ("root", Op::Root(0)),
    ("const", Op::ConstArray),
    ("complex", Op::Tuple),
    ("part", Op::Component(0)),
];

fn table() -> impl Iterator<Item = (&'static str, &'static Op)> {
    RENAMED.iter().map(|(name, op)| (*name, op)).chain(OPERATORS.iter().map(|(name, op, _)| (*name, op)))
}

fn indices_mut(op: &mut Op) -> Vec<&mut u32> {
    match op {
        Op::Pow(index) | Op::Root(index) => vec![index],
        other => other.indices_mut().into_vec(),
    }
}

/// The name and the indices from which [`Operator::new`] makes `op`.
pub fn spelling(op: &Op) -> Result<(&'static str, Vec<u32>)> {
    let mut bare = op.clone();
    let indices = indices_mut(&mut bare).into_iter().map(std::mem::take).collect();
    let found = table().find(|(_, op)| **op == bare).map(|(name, _)| (name, indices));
    found.ok_or_else(|| Error::new("UnsupportedError", format_args!("{op} is not supported in Python")))
}

/// An operator with its indices. Its methods check the sorts of the arguments.
#[pyclass(frozen, module = "mcsat._native")]
pub struct Operator(Op);

impl Operator {
    fn build(&self, py: Python, args: &[Term]) -> Result<TermId> {
        Universe::with(py, |universe| Ok(universe.terms.apply(self.0.clone(), args)?.index()))
    }
}

#[pymethods]
impl Operator {
    #[new]
    #[pyo3(signature = (name, *indices))]
    fn new(name: &str, indices: Vec<u32>) -> Result<Self> {
        let found = table().find(|(known, _)| *known == name).map(|(_, op)| op.clone());
        let mut op =
            found.ok_or_else(|| Error::new("UnsupportedError", format_args!("there is no operator {name}")))?;
        indices_mut(&mut op).into_iter().zip(indices).for_each(|(place, index)| *place = index);
        Ok(Self(op))
    }

    /// The term with these arguments.
    fn apply(&self, py: Python, args: Vec<TermId>) -> Result<TermId> {
        self.build(py, &to_terms(args))
    }

    /// Like `apply` with two arguments, but faster.
    fn binary(&self, py: Python, left: TermId, right: TermId) -> Result<TermId> {
        self.build(py, &[left, right].map(Term::from_index))
    }

    /// Like `binary` with a `literal` of the sort of `term`, which comes first if `is_reflected`, but faster.
    fn with_integer(&self, py: Python, term: TermId, number: Int, is_reflected: bool) -> Result<TermId> {
        Universe::with(py, |Universe { terms, .. }| {
            let term = Term::from_index(term);
            let literal = literal_term(terms, terms.sort(term).clone(), number.0)?;
            Ok(terms.apply(self.0.clone(), &if is_reflected { [literal, term] } else { [term, literal] })?.index())
        })
    }
}
