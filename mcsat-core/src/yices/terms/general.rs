//! Terms that belong to no arithmetic: formulas, functions, tuples, binders, and substitution.

use crate::term::substitute;
use crate::{Op, Sort, Symbol, Term};

use crate::yices::Environment;
use crate::yices::error::*;

impl Environment {
    /// A new uninterpreted term.
    pub fn new_symbol(&mut self, sort: Sort) -> Term {
        self.store.symbol(&Symbol::new("", sort))
    }

    /// A new variable, for a binder to bind.
    pub fn new_variable(&mut self, sort: Sort) -> Term {
        self.store.intern(Op::Bound(Symbol::new("", sort.clone())), &[], sort)
    }

    /// The constant with this index, from 0, of a scalar or an uninterpreted type.
    pub fn element(&mut self, sort: &Sort, index: i32) -> Result<Term> {
        require!(matches!(sort, Sort::Scalar(..) | Sort::Declared(_)), fail(ScalarTypeRequired).of_type(sort));
        let element = u32::try_from(index).ok().and_then(|index| self.store.element(sort.clone(), index).ok());
        element.ok_or_else(|| fail(InvalidConstantIndex).of_type(sort).value(index))
    }

    /// A connective. `Xor` and `Eq` group to the left.
    pub(crate) fn logic(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        self.expect_formulas(args)?;
        match op {
            Op::Xor => args.iter().try_fold(Term::FALSE, |a, &b| self.make(Op::Xor, &[a, b])),
            Op::Eq => args.iter().try_fold(Term::TRUE, |a, &b| self.make(Op::Eq, &[a, b])),
            _ => self.make(op, args),
        }
    }

    pub(crate) fn application(&mut self, function: Term, args: &[Term]) -> Result<Term> {
        self.expect_point(function, args)?;
        if let (Op::Lambda, [variables @ .., body]) = (self.store.op(function), self.store.args(function)) {
            let (pairs, body): (Vec<_>, _) = (variables.iter().copied().zip(args.iter().copied()).collect(), *body);
            return Ok(substitute(self, &[body], &pairs)?[0]);
        }
        self.make(Op::Apply, &[&[function], args].concat())
    }

    pub(crate) fn update(&mut self, function: Term, args: &[Term], value: Term) -> Result<Term> {
        let signature =
            self.store.sort(function).as_function().filter(|signature| signature.domain.len() == args.len());
        signature.map_or(Ok(()), |signature| self.expect(value, &signature.range))?;
        self.expect_point(function, args)?;
        self.make(Op::Update, &[&[function], args, &[value]].concat())
    }

    /// The sorts of the components, if `index`, from 1, names one.
    fn components(&self, tuple: Term, index: u32) -> Result<Vec<Sort>> {
        let Sort::Tuple(parts) = self.store.sort(tuple).clone() else { return Err(fail(TupleRequired).term(tuple)) };
        require!(
            (1..=parts.len()).contains(&(index as usize)),
            fail(InvalidTupleIndex).of_type(self.store.sort(tuple)).value(index)
        );
        Ok(parts.to_vec())
    }

    pub(crate) fn select(&mut self, tuple: Term, index: u32) -> Result<Term> {
        self.components(tuple, index)?;
        self.make(Op::Component(index - 1), &[tuple])
    }

    pub(crate) fn tuple_update(&mut self, tuple: Term, index: u32, value: Term) -> Result<Term> {
        let sorts = self.components(tuple, index)?;
        self.expect(value, &sorts[index as usize - 1])?;
        let part = |place| if place + 1 == index { Ok(value) } else { self.make(Op::Component(place), &[tuple]) };
        let parts = (0..sorts.len() as u32).map(part).collect::<Result<Vec<_>>>()?;
        self.make(Op::Tuple, &parts)
    }

    pub(crate) fn binder(&mut self, op: Op, variables: &[Term], body: Term) -> Result<Term> {
        if op != Op::Lambda {
            self.expect_formulas(&[body])?;
        }
        self.expect_variables(variables)?;
        self.make(op, &[variables, &[body]].concat())
    }

    /// `roots`, built anew with each uninterpreted term or free variable that is first in a pair replaced by the second.
    pub fn substitute(&mut self, roots: &[Term], pairs: &[(Term, Term)]) -> Result<Vec<Term>> {
        if let Some(&(key, _)) =
            pairs.iter().find(|pair| !matches!(self.store.op(pair.0), Op::Symbol(_) | Op::Bound(_)))
        {
            return Err(fail(VariableRequired).term(key));
        }
        pairs.iter().try_for_each(|&(key, image)| self.expect(image, self.store.sort(key)))?;
        substitute(self, roots, pairs)
    }
}
