//! Terms that belong to no arithmetic: formulas, functions, tuples, binders, and substitution.

use mcsat_core::term::substitute;
use mcsat_core::{Op, Sort, Symbol, Term};

use super::table::Terms;
use crate::language::error::*;
use crate::language::limits::positive;

impl Terms {
    pub fn new_variable(&mut self, sort: Sort) -> Term {
        self.store.intern(Op::Bound(Symbol::new("", sort.clone())), &[], sort)
    }

    pub fn element(&mut self, sort: &Sort, index: i32) -> Result<Term> {
        require!(matches!(sort, Sort::Scalar(..) | Sort::Declared(_)), fail(SCALAR_OR_UTYPE_REQUIRED).of_type(sort));
        let element = u32::try_from(index).ok().and_then(|index| self.store.element(sort.clone(), index).ok());
        element.ok_or_else(|| fail(INVALID_CONSTANT_INDEX).of_type(sort).value(index))
    }

    /// A connective. `Xor` and `Eq` group to the left.
    pub fn logic(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        self.expect_formulas(args)?;
        match op {
            Op::Xor => args.iter().try_fold(Term::FALSE, |a, &b| self.make(Op::Xor, &[a, b])),
            Op::Eq => args.iter().try_fold(Term::TRUE, |a, &b| self.make(Op::Eq, &[a, b])),
            _ => self.make(op, args),
        }
    }

    /// `Eq` or `Distinct`.
    pub fn equality(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        self.expect_compatible(args, INCOMPATIBLE_TYPES)?;
        self.make(op, args)
    }

    pub fn ite(&mut self, args: &[Term]) -> Result<Term> {
        self.expect_formulas(&args[..1])?;
        self.expect_compatible(&args[1..], INCOMPATIBLE_TYPES)?;
        self.make(Op::Ite, args)
    }

    pub fn application(&mut self, function: Term, args: &[Term]) -> Result<Term> {
        self.expect_point(function, args)?;
        if let (Op::Lambda, [variables @ .., body]) = (self.store.op(function), self.store.args(function)) {
            let (pairs, body): (Vec<_>, _) = (variables.iter().copied().zip(args.iter().copied()).collect(), *body);
            return Ok(substitute(self, &[body], &pairs)?[0]);
        }
        self.make(Op::Apply, &[&[function], args].concat())
    }

    pub fn update(&mut self, function: Term, args: &[Term], value: Term) -> Result<Term> {
        let signature =
            self.store.sort(function).as_function().filter(|signature| signature.domain.len() == args.len());
        signature.map_or(Ok(()), |signature| self.expect(value, &signature.range))?;
        self.expect_point(function, args)?;
        self.make(Op::Update, &[&[function], args, &[value]].concat())
    }

    pub fn tuple(&mut self, args: &[Term]) -> Result<Term> {
        positive(args.len())?;
        self.make(Op::Tuple, args)
    }

    /// The sorts of the components, if `index`, from 1, names one.
    fn components(&self, tuple: Term, index: u32) -> Result<Vec<Sort>> {
        let Sort::Tuple(parts) = self.store.sort(tuple).clone() else { return Err(fail(TUPLE_REQUIRED).term(tuple)) };
        require!(
            (1..=parts.len()).contains(&(index as usize)),
            fail(INVALID_TUPLE_INDEX).of_type(self.store.sort(tuple)).value(index)
        );
        Ok(parts.to_vec())
    }

    pub fn select(&mut self, tuple: Term, index: u32) -> Result<Term> {
        self.components(tuple, index)?;
        self.make(Op::Component(index - 1), &[tuple])
    }

    pub fn tuple_update(&mut self, tuple: Term, index: u32, value: Term) -> Result<Term> {
        let sorts = self.components(tuple, index)?;
        self.expect(value, &sorts[index as usize - 1])?;
        let part = |place| if place + 1 == index { Ok(value) } else { self.make(Op::Component(place), &[tuple]) };
        let parts = (0..sorts.len() as u32).map(part).collect::<Result<Vec<_>>>()?;
        self.make(Op::Tuple, &parts)
    }

    pub fn binder(&mut self, op: Op, variables: &[Term], body: Term) -> Result<Term> {
        if op != Op::Lambda {
            self.expect_formulas(&[body])?;
        }
        self.expect_variables(variables)?;
        self.make(op, &[variables, &[body]].concat())
    }

    pub fn substitution(&mut self, roots: &[Term], keys: &[Term], images: &[Term]) -> Result<Vec<Term>> {
        if let Some(&key) = keys.iter().find(|&&key| !matches!(self.store.op(key), Op::Symbol(_) | Op::Bound(_))) {
            return Err(fail(VARIABLE_REQUIRED).term(key));
        }
        let pairs: Vec<_> = keys.iter().copied().zip(images.iter().copied()).collect();
        pairs.iter().try_for_each(|&(key, image)| self.expect(image, self.store.sort(key)))?;
        substitute(self, roots, &pairs)
    }
}
