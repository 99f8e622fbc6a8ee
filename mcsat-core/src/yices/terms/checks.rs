//! Checks of arguments, with the errors of Yices.

use crate::{Op, Sort, Term};
use rustc_hash::FxHashSet;

use crate::yices::Environment;
use crate::yices::error::*;
use crate::yices::limits::positive;

impl Environment {
    pub(crate) fn expect(&self, term: Term, sort: &Sort) -> Result<()> {
        require!(self.store.sort(term).is_subsort_of(sort), fail(TypeMismatch).term(term).of_type(sort));
        Ok(())
    }

    pub(crate) fn expect_formulas(&self, terms: &[Term]) -> Result<()> {
        terms.iter().try_for_each(|&term| self.expect(term, &Sort::Bool))
    }

    /// Fails with `kind` for the first term whose sort does not pass `test`.
    pub(crate) fn expect_all(&self, terms: &[Term], test: impl Fn(&Sort) -> bool, kind: ErrorKind) -> Result<()> {
        terms.iter().find(|&&term| !test(self.store.sort(term))).map_or(Ok(()), |&term| Err(fail(kind).term(term)))
    }

    pub(crate) fn expect_numbers(&self, terms: &[Term]) -> Result<()> {
        self.expect_all(terms, Sort::is_numeric, NumberRequired)
    }

    pub(crate) fn expect_compatible(&self, terms: &[Term], kind: ErrorKind) -> Result<()> {
        positive(terms.len())?;
        match terms[1..].iter().find(|&&term| self.store.sort(terms[0]).join(self.store.sort(term)).is_none()) {
            Some(&other) => Err([terms[0], other]
                .into_iter()
                .fold(fail(kind), |error, term| error.term(term).of_type(self.store.sort(term)))),
            None => Ok(()),
        }
    }

    pub(crate) fn width(&self, term: Term) -> Result<u32> {
        self.store.sort(term).width().ok_or_else(|| fail(BitVectorRequired).term(term))
    }

    /// Checks that `args` are a point in the domain of `function`, and gives its range.
    pub(crate) fn expect_point(&self, function: Term, args: &[Term]) -> Result<Sort> {
        let sort = self.store.sort(function).clone();
        let signature = sort.as_function().ok_or_else(|| fail(FunctionRequired).term(function))?;
        let count = args.len();
        require!(
            count == signature.domain.len(),
            fail(WrongNumberOfArguments).of_type(self.store.sort(function)).value(count)
        );
        args.iter().zip(&signature.domain).try_for_each(|(&arg, sort)| self.expect(arg, sort))?;
        Ok(signature.range.clone())
    }

    pub(crate) fn expect_variables(&self, terms: &[Term]) -> Result<()> {
        positive(terms.len())?;
        if let Some(&term) = terms.iter().find(|&&term| !matches!(self.store.op(term), Op::Bound(_))) {
            return Err(fail(VariableRequired).term(term));
        }
        let mut met = FxHashSet::default();
        terms.iter().find(|&&term| !met.insert(term)).map_or(Ok(()), |&term| Err(fail(DuplicateVariable).term(term)))
    }
}
