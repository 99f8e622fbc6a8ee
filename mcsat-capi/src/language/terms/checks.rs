//! Checks of arguments, with the codes and reports of Yices.

use mcsat_core::term::Visit;
use mcsat_core::{Model, Op, Sort, Symbol, Term, Value};
use rustc_hash::FxHashSet;

use super::table::Terms;
use crate::language::error::*;
use crate::language::limits::positive;

impl Terms {
    pub fn expect(&self, term: Term, sort: &Sort) -> Result<()> {
        require!(self.store.sort(term).is_subsort_of(sort), fail(TYPE_MISMATCH).term(term).of_type(sort));
        Ok(())
    }

    pub fn expect_formulas(&self, terms: &[Term]) -> Result<()> {
        terms.iter().try_for_each(|&term| self.expect(term, &Sort::Bool))
    }

    /// Fails with `code` for the first term whose sort does not pass `test`.
    pub fn expect_all(&self, terms: &[Term], test: impl Fn(&Sort) -> bool, code: error_code_t) -> Result<()> {
        terms.iter().find(|&&term| !test(self.store.sort(term))).map_or(Ok(()), |&term| Err(fail(code).term(term)))
    }

    pub fn expect_numbers(&self, terms: &[Term]) -> Result<()> {
        self.expect_all(terms, Sort::is_numeric, ARITHTERM_REQUIRED)
    }

    pub fn expect_compatible(&self, terms: &[Term], code: error_code_t) -> Result<()> {
        positive(terms.len())?;
        match terms[1..].iter().find(|&&term| self.store.sort(terms[0]).join(self.store.sort(term)).is_none()) {
            Some(&other) => Err([terms[0], other]
                .into_iter()
                .fold(fail(code), |error, term| error.term(term).of_type(self.store.sort(term)))),
            None => Ok(()),
        }
    }

    pub fn width(&self, term: Term) -> Result<u32> {
        self.store.sort(term).width().ok_or_else(|| fail(BITVECTOR_REQUIRED).term(term))
    }

    /// Checks that there are terms, and that they are bit-vectors of one width.
    pub fn expect_vectors(&self, terms: &[Term]) -> Result<()> {
        self.expect_all(terms, |sort| sort.width().is_some(), BITVECTOR_REQUIRED)?;
        self.expect_compatible(terms, INCOMPATIBLE_TYPES)
    }

    /// Checks that there are terms, and that they are in one finite field.
    pub fn expect_field_terms(&self, terms: &[Term]) -> Result<()> {
        self.expect_all(terms, |sort| sort.as_field().is_some(), ARITHTERM_REQUIRED)?;
        self.expect_compatible(terms, INCOMPATIBLE_FFSIZES)
    }

    /// Checks that `args` are a point in the domain of `function`, and gives its range.
    pub fn expect_point(&self, function: Term, args: &[Term]) -> Result<Sort> {
        let sort = self.store.sort(function).clone();
        let signature = sort.as_function().ok_or_else(|| fail(FUNCTION_REQUIRED).term(function))?;
        let count = args.len();
        require!(
            count == signature.domain.len(),
            fail(WRONG_NUMBER_OF_ARGUMENTS).of_type(self.store.sort(function)).value(count)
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

    pub fn symbol_of(&self, term: Term) -> Result<Symbol> {
        if let Op::Symbol(symbol) = self.store.op(term) {
            Ok(symbol.clone())
        } else {
            Err(fail(MDL_UNINT_REQUIRED).term(term))
        }
    }

    /// The value of a term that is made of constants alone.
    pub fn constant_value(&self, term: Term) -> Result<Value> {
        let parts = self.store.post_order(&[term], |_| Visit::Enter);
        let is_constant = parts
            .iter()
            .all(|&part| matches!(self.store.op(part), Op::Constant(_) | Op::Tuple | Op::ConstArray | Op::Update));
        Model::default()
            .eval(&self.store, term)
            .ok()
            .filter(|_| is_constant)
            .ok_or_else(|| fail(MDL_CONSTANT_REQUIRED).term(term))
    }
}
