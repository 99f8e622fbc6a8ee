//! Quantifiers and lambdas.
//!
//! Python only holds terms in which each variable is bound. A variable is declared like a symbol, so that a formula that
//! is built twice is one term. A binder may therefore stand inside another of the same variable, but then uses none of
//! that one's variables.

use mcsat_core::{Op, Term};
use pyo3::prelude::*;
use rustc_hash::FxHashSet;

use crate::errors::{Error, Result};
use crate::handles::{Handle, TermId, to_term, to_terms};
use crate::operator::Operator;
use crate::universe::{BOUND, Declaration, Universe};

impl Universe {
    /// The binder of `body`, in which variables of their names then stand for `symbols`.
    pub fn bind(&mut self, op: Op, symbols: &[Term], body: Term) -> Result<Term> {
        let (mut taken, mut pairs) = (FxHashSet::from_iter(self.terms.subterms(&[body])), Vec::new());
        for &term in symbols {
            let symbol = self.terms.as_symbol(term).filter(|symbol| !symbol.is_function()).cloned();
            let symbol = symbol.ok_or_else(|| Error::new("SortError", "only a variable can be bound"))?;
            let candidates = (0..).map(|number| {
                let (name, sort) = (symbol.name().to_owned(), symbol.sort().clone());
                self.symbol(Declaration { name, sort, is_function: false, tag: format!("{BOUND} {number}") })
            });
            pairs
                .extend(candidates.filter(|&variable| taken.insert(variable)).take(1).map(|variable| (term, variable)));
        }
        let body = self.terms.replace_all(&[body], &pairs)?;
        Ok(self.terms.apply(op, &Vec::from_iter(pairs.iter().map(|pair| pair.1).chain(body)))?)
    }
}

/// The quantifier or the lambda of `body`, which has its patterns, over `symbols`.
#[pyfunction]
pub fn bind(py: Python, operator: &Operator, symbols: Vec<TermId>, body: TermId) -> Result<Handle> {
    Universe::make(py, |universe| universe.bind(operator.0.clone(), &to_terms(&symbols), to_term(body)))
}

/// The body of `binder` with its patterns, with `images` for its variables, and the replacements of `pairs`.
#[pyfunction]
pub fn instance(py: Python, binder: TermId, images: Vec<TermId>, pairs: Vec<(TermId, TermId)>) -> Result<Handle> {
    Universe::make(py, |Universe { terms, .. }| {
        let parts = terms.args(to_term(binder)).to_vec();
        let (variables, body) = parts.split_at(images.len());
        let mut pairs = Vec::from_iter(pairs.into_iter().map(|(old, new)| (to_term(old), to_term(new))));
        for inner in terms.subterms(body) {
            if terms.as_binder(inner).is_some_and(|inner| inner.variables.iter().any(|x| variables.contains(x))) {
                let image = terms.replace_all(&[inner], &pairs)?[0];
                pairs.push((inner, image));
            }
        }
        pairs.extend(variables.iter().copied().zip(to_terms(&images)));
        Ok(terms.replace_all(body, &pairs)?[0])
    })
}
