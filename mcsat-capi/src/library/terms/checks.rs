//! Checks of arguments, with the codes and reports of Yices.

use mcsat_core::{Op, Sort, Term};
use rustc_hash::FxHashSet;

use crate::abi::*;
use crate::error::{Error, Result, fail, require};
use crate::library::{Library, handle};

pub fn positive(count: usize) -> Result<()> {
    require!(count > 0, POS_INT_REQUIRED);
    Ok(())
}

pub fn bit_width(width: u64) -> Result<u32> {
    require!(width > 0, POS_INT_REQUIRED);
    require!(width <= YICES_MAX_BVSIZE.into(), fail(MAX_BVSIZE_EXCEEDED).value(width));
    Ok(width as u32)
}

impl Library {
    pub fn type_of(&mut self, term: Term) -> type_t {
        self.types.handle(self.store.sort(term))
    }

    pub fn expect(&mut self, term: Term, sort: &Sort) -> Result<()> {
        require!(
            self.store.sort(term).is_subsort_of(sort),
            fail(TYPE_MISMATCH).term(term).of_type(self.types.handle(sort))
        );
        Ok(())
    }

    pub fn expect_formulas(&mut self, terms: &[Term]) -> Result<()> {
        terms.iter().try_for_each(|&term| self.expect(term, &Sort::Bool))
    }

    /// Fails with `code` for the first term whose sort does not pass `test`.
    pub fn expect_all(&self, terms: &[Term], test: impl Fn(&Sort) -> bool, code: error_code_t) -> Result<()> {
        terms.iter().find(|&&term| !test(self.store.sort(term))).map_or(Ok(()), |&term| Err(fail(code).term(term)))
    }

    pub fn expect_numbers(&self, terms: &[Term]) -> Result<()> {
        self.expect_all(terms, Sort::is_numeric, ARITHTERM_REQUIRED)
    }

    pub fn expect_compatible(&mut self, terms: &[Term], code: error_code_t) -> Result<()> {
        positive(terms.len())?;
        match terms[1..].iter().find(|&&term| self.store.sort(terms[0]).join(self.store.sort(term)).is_none()) {
            Some(&other) => Err(self.clash(code, terms[0], other)),
            None => Ok(()),
        }
    }

    fn clash(&mut self, code: error_code_t, first: Term, second: Term) -> Error {
        let error = fail(code).term(first).of_type(self.type_of(first));
        error.with(|report| (report.term2, report.type2) = (handle(second), self.type_of(second)))
    }

    pub fn width(&self, term: Term) -> Result<u32> {
        self.store.sort(term).width().ok_or_else(|| fail(BITVECTOR_REQUIRED).term(term))
    }

    /// Checks that there are terms, and that they are bit-vectors of one width.
    pub fn expect_vectors(&mut self, terms: &[Term]) -> Result<()> {
        self.expect_all(terms, |sort| sort.width().is_some(), BITVECTOR_REQUIRED)?;
        self.expect_compatible(terms, INCOMPATIBLE_TYPES)
    }

    /// Checks that there are terms, and that they are in one finite field.
    pub fn expect_field_terms(&mut self, terms: &[Term]) -> Result<()> {
        self.expect_all(terms, |sort| sort.as_field().is_some(), ARITHTERM_REQUIRED)?;
        self.expect_compatible(terms, INCOMPATIBLE_FFSIZES)
    }

    /// Checks that `args` are a point in the domain of `function`, and gives its range.
    pub fn expect_point(&mut self, function: Term, args: &[Term]) -> Result<Sort> {
        let sort = self.store.sort(function).clone();
        let signature = sort.as_function().ok_or_else(|| fail(FUNCTION_REQUIRED).term(function))?;
        let count = args.len();
        require!(
            count == signature.domain.len(),
            fail(WRONG_NUMBER_OF_ARGUMENTS).of_type(self.type_of(function)).value(count)
        );
        args.iter().zip(&signature.domain).try_for_each(|(&arg, sort)| self.expect(arg, sort))?;
        Ok(signature.range.clone())
    }

    pub fn expect_variables(&self, terms: &[Term]) -> Result<()> {
        positive(terms.len())?;
        if let Some(&term) = terms.iter().find(|&&term| !matches!(self.store.op(term), Op::Bound(_))) {
            return Err(fail(VARIABLE_REQUIRED).term(term));
        }
        let mut met = FxHashSet::default();
        terms.iter().find(|&&term| !met.insert(term)).map_or(Ok(()), |&term| Err(fail(DUPLICATE_VARIABLE).term(term)))
    }

    /// Fails with `code` for the first term that is not uninterpreted.
    pub fn expect_symbols(&self, terms: &[Term], code: error_code_t) -> Result<()> {
        let other = terms.iter().find(|&&term| !matches!(self.store.op(term), Op::Symbol(_)));
        other.map_or(Ok(()), |&term| Err(fail(code).term(term)))
    }
}
