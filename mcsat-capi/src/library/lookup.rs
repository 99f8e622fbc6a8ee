//! Finds the terms behind handles, and checks that they suit a call.

use mcsat_core::yices::{Environment, Function};
use mcsat_core::{Model, Op, Sort, Symbol, Term, Value};
use smallvec::SmallVec;

use crate::abi::*;

/// Some sorts, and the code for a term of another.
pub type Class = (fn(&Sort) -> bool, error_code_t);

pub const NUMBERS: Class = (Sort::is_numeric, ARITHTERM_REQUIRED);
pub const VECTORS: Class = (|sort| matches!(sort, Sort::BitVec(_)), BITVECTOR_REQUIRED);
pub const FIELDS: Class = (|sort| matches!(sort, Sort::Field(_)), ARITHTERM_REQUIRED);

pub trait Lookup {
    fn get(&self, handle: term_t) -> Result<Term>;
    fn sort(&self, term: Term) -> &Sort;
    fn symbol_of(&self, term: Term) -> Result<Symbol>;
    /// The value of a term that is made of constants alone.
    fn constant_value(&self, term: Term) -> Result<Value>;
    fn make(&mut self, function: impl Into<Function>, args: &[Term]) -> Result<Term>;

    fn all(&self, handles: &[term_t]) -> Result<SmallVec<[Term; 4]>> {
        handles.iter().map(|&handle| self.get(handle)).collect()
    }

    fn formulas(&self, handles: &[term_t]) -> Result<SmallVec<[Term; 4]>> {
        let terms = self.all(handles)?;
        terms.iter().try_for_each(|&term| self.expect(term, &Sort::Bool)).map(|()| terms)
    }

    /// Fails with `code` for the first term that is not uninterpreted.
    fn symbols(&self, handles: &[term_t], code: error_code_t) -> Result<SmallVec<[Term; 4]>> {
        let terms = self.all(handles)?;
        terms.iter().try_for_each(|&term| self.symbol_of(term).map(drop).map_err(|_| fail(code).term(term)))?;
        Ok(terms)
    }

    fn expect(&self, term: Term, sort: &Sort) -> Result<()> {
        require!(self.sort(term).is_subsort_of(sort), fail(TYPE_MISMATCH).term(term).of_type(sort));
        Ok(())
    }

    fn expect_all(&self, terms: &[Term], (test, code): Class) -> Result<()> {
        terms.iter().find(|&&term| !test(self.sort(term))).map_or(Ok(()), |&term| Err(fail(code).term(term)))
    }

    fn width(&self, term: Term) -> Result<u32> {
        self.sort(term).width().ok_or_else(|| fail(BITVECTOR_REQUIRED).term(term))
    }
}

impl Lookup for Environment {
    #[inline]
    fn get(&self, handle: term_t) -> Result<Term> {
        let term = Term::from_index(if handle < 4 { 3i32.wrapping_sub(handle) } else { handle - 2 } as usize);
        require!(handle >= 2 && self.store().contains(term), fail(INVALID_TERM).value(handle));
        Ok(term)
    }

    fn sort(&self, term: Term) -> &Sort {
        self.store().sort(term)
    }

    fn symbol_of(&self, term: Term) -> Result<Symbol> {
        self.store().as_symbol(term).cloned().ok_or_else(|| fail(MDL_UNINT_REQUIRED).term(term))
    }

    fn constant_value(&self, term: Term) -> Result<Value> {
        let is_plain =
            |part| matches!(self.store().op(part), Op::Constant(_) | Op::Tuple | Op::ConstArray | Op::Update);
        let is_constant = self.store().subterms(&[term]).into_iter().all(is_plain);
        let value = Model::default().eval(self.store(), term).ok().filter(|_| is_constant);
        value.ok_or_else(|| fail(MDL_CONSTANT_REQUIRED).term(term))
    }

    fn make(&mut self, function: impl Into<Function>, args: &[Term]) -> Result<Term> {
        Ok(self.apply(function, args)?)
    }
}
