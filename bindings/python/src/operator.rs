//! Operators, which Python knows by their SMT-LIB names.

use mcsat_core::{Op, Term};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::handles::{Handle, TermId, to_term, to_terms};
use crate::integer::Int;
use crate::universe::Universe;

/// The name from which [`Operator::new`] makes `op`. Python has its own where that of SMT-LIB is ambiguous or absent.
pub fn name(op: &Op) -> &'static str {
    match op {
        Op::Neg => "neg",
        Op::Root(_) => "root",
        Op::Tuple => "complex",
        Op::Pattern => "pattern",
        Op::Component(_) => "part",
        other => other.name(),
    }
}

/// An operator with its indices. Its methods check the sorts of the arguments.
#[pyclass(frozen, module = "mcsat._native")]
pub struct Operator(pub Op);

impl Operator {
    fn build(&self, py: Python, args: &[Term]) -> Result<Handle> {
        Universe::make(py, |universe| Ok(universe.terms.apply(self.0.clone(), args)?))
    }
}

#[pymethods]
impl Operator {
    #[new]
    #[pyo3(signature = (name, *indices))]
    fn new(name: &str, indices: Vec<u32>) -> Result<Self> {
        let op = match (name, &indices[..]) {
            ("neg", []) => Some(Op::Neg),
            ("forall", []) => Some(Op::Forall),
            ("exists", []) => Some(Op::Exists),
            ("lambda", []) => Some(Op::Lambda),
            ("pattern", []) => Some(Op::Pattern),
            ("root", &[degree]) => Some(Op::Root(degree)),
            ("complex", []) => Some(Op::Tuple),
            ("part", &[position]) => Some(Op::Component(position)),
            _ => Op::named(name, &indices),
        };
        op.map(Self).ok_or_else(|| Error::new("UnsupportedError", format_args!("there is no operator {name}")))
    }

    /// The term with these arguments.
    fn apply(&self, py: Python, args: Vec<TermId>) -> Result<Handle> {
        self.build(py, &to_terms(&args))
    }

    /// Like `apply` with two arguments, but faster.
    fn binary(&self, py: Python, left: TermId, right: TermId) -> Result<Handle> {
        self.build(py, &[left, right].map(to_term))
    }

    /// Like `binary` with a `literal` of the sort of `term`, which comes first if `is_reflected`, but faster.
    fn with_integer(&self, py: Python, term: TermId, number: Int, is_reflected: bool) -> Result<Handle> {
        Universe::make(py, |Universe { terms, .. }| {
            let term = to_term(term);
            let literal = terms.numeral(terms.sort(term).clone(), number.0)?;
            Ok(terms.apply(self.0.clone(), &if is_reflected { [literal, term] } else { [term, literal] })?)
        })
    }
}
