//! Sums and products in any of the three rings, and the other operators on numbers.

use std::sync::Arc;

use crate::{Op, Sort, Term, Value};
use smallvec::SmallVec;

use crate::yices::error::*;
use crate::yices::normal::polynomial::{Monomial, Polynomial, RingOp};
use crate::yices::{Environment, View};

impl Environment {
    /// The constant `number` in the ring of `term`.
    pub(crate) fn integer_like(&mut self, term: Term, number: i32) -> Result<Term> {
        let sort = self.store.sort(term).clone();
        self.value_term(&Value::multiple_of_one(&sort, number), &sort)
    }

    pub(super) fn make_polynomial(&mut self, op: Op, ring_op: RingOp, mut args: SmallVec<[Term; 4]>) -> Result<Term> {
        let Some(&first) = args.first() else {
            return Ok(self.store.rational(i32::from(ring_op == RingOp::Mul).into()));
        };
        match ring_op {
            RingOp::Add => args.retain(|arg| !self.store.is_constant(*arg, 0)),
            RingOp::Mul if args.iter().any(|&arg| self.store.is_constant(arg, 0)) => {
                return self.integer_like(first, 0);
            }
            RingOp::Mul => args.retain(|arg| !self.store.is_constant(*arg, 1)),
            _ => {}
        }
        match (ring_op, &args[..]) {
            (RingOp::Add | RingOp::Mul | RingOp::Pow(1), &[only]) => return Ok(only),
            (RingOp::Sub, &[a, b]) if self.store.is_constant(b, 0) => return Ok(a),
            (RingOp::Sub, [a, b]) if a == b => return self.integer_like(first, 0),
            (RingOp::Neg, &[a]) if *self.store.op(a) == op => return Ok(self.store.args(a)[0]),
            (RingOp::Pow(0), _) => return self.integer_like(first, 1),
            (_, []) => return Ok(first),
            _ => {}
        }
        if let (RingOp::Mul, &[a, b]) = (ring_op, &args[..])
            && let Some(integer) = self.divided_cases(a, b)?.or(self.divided_cases(b, a)?)
        {
            return Ok(integer);
        }
        let sketch =
            self.sketches.sketch(&self.store, ring_op, &args).map_err(|degree| fail(DegreeOverflow).value(degree))?;
        let term = self.plain(op, &args)?;
        match self.sketches.add(&self.store, term, ring_op, sketch) {
            Some(simpler) => self.polynomial_term(simpler, term),
            None => Ok(term),
        }
    }

    /// A fraction times an `ite` of polynomials, if both cases are integers. Yices takes common factors out of those.
    fn divided_cases(&mut self, fraction: Term, ite: Term) -> Result<Option<Term>> {
        let (Op::Ite, &[condition, a, b]) = (self.store.op(ite), self.store.args(ite)) else { return Ok(None) };
        let ops = [a, b].map(|case| self.store.op(case));
        let has_polynomials = !ops.contains(&&Op::Ite) && ops.iter().any(|op| RingOp::of(op).is_some());
        if !(self.is_fraction(fraction) && *self.store.sort(ite) == Sort::Int && has_polynomials) {
            return Ok(None);
        }
        let parts = [condition, self.make(Op::Mul, &[fraction, a])?, self.make(Op::Mul, &[fraction, b])?];
        self.make(Op::Ite, &parts).map(|ite| (*self.store.sort(ite) == Sort::Int).then_some(ite))
    }

    fn is_fraction(&self, term: Term) -> bool {
        self.store.value(term).is_some() && *self.store.sort(term) == Sort::Real
    }

    /// The term for a polynomial in the ring of `model`.
    fn polynomial_term(&mut self, polynomial: Polynomial, model: Term) -> Result<Term> {
        let sort = self.store.sort(model).clone();
        let ((plus, times), mut summands) = (RingOp::sum_and_product(&sort), vec![self.integer_like(model, 0)?]);
        for (monomial, factor) in polynomial.summands {
            let (factor, product) = (self.value_term(&factor, &sort)?, self.monomial_term(&monomial)?);
            summands.push(product.map_or(Ok(factor), |product| self.make(times.clone(), &[factor, product]))?);
        }
        self.make(plus, &summands)
    }

    /// None for the empty product.
    pub(crate) fn monomial_term(&mut self, monomial: &Monomial) -> Result<Option<Term>> {
        monomial.iter().try_fold(None, |product, &(base, exponent)| {
            let (power, (_, times)) = (self.power(base, exponent)?, RingOp::sum_and_product(self.store.sort(base)));
            product.map_or(Ok(power), |product| self.make(times, &[product, power])).map(Some)
        })
    }

    /// The truth of a comparison of numbers, if their sorts or their difference decide it.
    pub(super) fn decided(&mut self, op: &Op, a: Term, b: Term) -> Result<Option<Term>> {
        if self.is_fraction(b) && *op == Op::Eq && *self.store.sort(a) == Sort::Int {
            return Ok(Some(Term::FALSE));
        }
        if !self.sketches.may_differ_by_a_constant(&self.store, a, b) {
            return Ok(None);
        }
        let sides = [self.make(Op::Sub, &[a, b])?, self.integer_like(a, 0)?];
        self.folded(op, &sides)
    }

    /// A power in any ring. Only numbers have an operator for it.
    pub(crate) fn power(&mut self, base: Term, exponent: u32) -> Result<Term> {
        if self.store.sort(base).is_numeric() {
            return self.make(Op::Pow(exponent), &[base]);
        }
        let (_, times) = RingOp::sum_and_product(self.store.sort(base));
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(self.integer_like(base, 1)?, |power, place| {
            let square = self.make(times.clone(), &[power, power])?;
            if exponent >> place & 1 == 1 { self.make(times.clone(), &[square, base]) } else { Ok(square) }
        })
    }

    pub(crate) fn arith(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        self.expect_numbers(args)?;
        match op {
            Op::IntDiv | Op::Mod if args.iter().any(|&arg| *self.store.sort(arg) == Sort::Real) => {
                self.real_division(op, args[0], args[1])
            }
            _ => self.make(op, args),
        }
    }

    /// Yices extends `div` and `mod` to the reals: the quotient is an integer, and the remainder is never negative.
    fn real_division(&mut self, op: Op, a: Term, b: Term) -> Result<Term> {
        let (exact, zero) = (self.make(Op::Div, &[a, b])?, self.integer_like(b, 0)?);
        let parts = [self.make(Op::Gt, &[b, zero])?, self.make(Op::ToInt, &[exact])?, self.ceiling(exact)?];
        let mut result = self.make(Op::Ite, &parts)?;
        if op == Op::Mod {
            result = self.make(Op::Mul, &[result, b]).and_then(|multiple| self.make(Op::Sub, &[a, multiple]))?;
        }
        let is_by_zero = self.make(Op::Eq, &[b, zero])?;
        if is_by_zero == Term::FALSE {
            return Ok(self.with_parts(result, &[a, b]));
        }
        let floor = self.make(Op::ToInt, &[a])?;
        let function = self.store.symbol(&self.real_by_zero[usize::from(op == Op::Mod)]);
        let cases = [
            self.make(Op::IsInt, &[a])?,
            self.make(op.clone(), &[floor, zero])?,
            self.make(Op::Apply, &[function, a])?,
        ];
        let result = self.make(Op::Ite, &cases).and_then(|free| self.make(Op::Ite, &[is_by_zero, free, result]))?;
        self.views.insert(result, Arc::new(View::Composite(op.into(), vec![a, b])));
        Ok(result)
    }

    pub(crate) fn ceiling(&mut self, term: Term) -> Result<Term> {
        self.expect_numbers(&[term])?;
        if *self.store.sort(term) == Sort::Int {
            return Ok(term);
        }
        let ceiling = [Op::Neg, Op::ToInt, Op::Neg].into_iter().try_fold(term, |term, op| self.make(op, &[term]))?;
        Ok(self.with_parts(ceiling, &[term]))
    }

    pub(crate) fn divides(&mut self, divisor: Term, term: Term) -> Result<Term> {
        let number = self.store.value(divisor).and_then(Value::as_rational).cloned();
        let number = number.ok_or_else(|| fail(ConstantRequired).term(divisor))?;
        self.expect_numbers(&[term])?;
        let zero = self.integer_like(term, 0)?;
        let atom = if number.is_zero() {
            self.make(Op::Eq, &[term, zero])
        } else if number.is_integer() && *self.store.sort(term) == Sort::Int {
            self.make(Op::Mod, &[term, divisor]).and_then(|rest| self.make(Op::Eq, &[rest, zero]))
        } else {
            self.make(Op::Div, &[term, divisor]).and_then(|quotient| self.make(Op::IsInt, &[quotient]))
        };
        Ok(self.with_parts(atom?, &[divisor, term]))
    }
}
