//! Sums and products in any of the three rings, and the other operators on numbers.

use mcsat_algebra::{Integer, Rational};
use mcsat_core::term::BitVector;
use mcsat_core::{BvOp, FfOp, Op, Sort, Term, Value};
use smallvec::SmallVec;

use crate::abi::*;
use crate::error::{Result, fail, require};
use crate::library::Library;

/// What numbers, bit-vectors and finite fields have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RingOp {
    Add,
    Sub,
    Neg,
    Mul,
    Pow(u32),
}

impl RingOp {
    pub fn of(op: &Op) -> Option<Self> {
        Some(match op {
            Op::Add | Op::Bv(BvOp::Add) | Op::Ff(FfOp::Add) => Self::Add,
            Op::Sub | Op::Bv(BvOp::Sub) => Self::Sub,
            Op::Neg | Op::Bv(BvOp::Neg) | Op::Ff(FfOp::Neg) => Self::Neg,
            Op::Mul | Op::Bv(BvOp::Mul) | Op::Ff(FfOp::Mul) => Self::Mul,
            Op::Pow(exponent) => Self::Pow(*exponent),
            _ => return None,
        })
    }

    /// The operators for the sum and the product in `sort`.
    pub fn sum_and_product(sort: &Sort) -> (Op, Op) {
        match sort {
            Sort::BitVec(_) => (Op::Bv(BvOp::Add), Op::Bv(BvOp::Mul)),
            Sort::Field(_) => (Op::Ff(FfOp::Add), Op::Ff(FfOp::Mul)),
            _ => (Op::Add, Op::Mul),
        }
    }

    /// `number` times the 1 of `sort`.
    pub fn integer(sort: &Sort, number: impl Into<Integer>) -> Value {
        match sort {
            Sort::BitVec(width) => BitVector::new(*width, number.into()).into(),
            Sort::Field(field) => Value::in_field(field, field.integer(&number.into())),
            _ => number.into().into(),
        }
    }
}

impl Library {
    /// The constant `number` in the ring of `term`.
    pub fn integer_like(&mut self, term: Term, number: i32) -> Result<Term> {
        let sort = self.store.sort(term).clone();
        self.value_term(&RingOp::integer(&sort, number), &sort)
    }

    pub(super) fn is_integer(&self, term: Term, number: i32) -> bool {
        self.store.value(term).is_some_and(|value| *value == RingOp::integer(self.store.sort(term), number))
    }

    pub(super) fn is_one(&self, term: Term) -> bool {
        self.is_integer(term, 1)
    }

    pub(super) fn make_polynomial(&mut self, op: Op, ring_op: RingOp, mut args: SmallVec<[Term; 4]>) -> Result<Term> {
        let Some(&first) = args.first() else {
            return Ok(self.store.rational(i32::from(ring_op == RingOp::Mul).into()));
        };
        match ring_op {
            RingOp::Add => args.retain(|arg| !self.is_integer(*arg, 0)),
            RingOp::Mul if args.iter().any(|&arg| self.is_integer(arg, 0)) => return self.integer_like(first, 0),
            RingOp::Mul => args.retain(|arg| !self.is_one(*arg)),
            _ => {}
        }
        match (ring_op, &args[..]) {
            (RingOp::Add | RingOp::Mul | RingOp::Pow(1), &[only]) => return Ok(only),
            (RingOp::Sub, &[a, b]) if self.is_integer(b, 0) => return Ok(a),
            (RingOp::Sub, [a, b]) if a == b => return self.integer_like(first, 0),
            (RingOp::Neg, &[a]) if *self.store.op(a) == op => return Ok(self.store.args(a)[0]),
            (RingOp::Pow(0), _) => return self.integer_like(first, 1),
            (_, []) => return Ok(first),
            _ => {}
        }
        let degrees = args.iter().map(|&arg| self.degree(arg));
        let degree = match ring_op {
            RingOp::Mul => degrees.sum(),
            RingOp::Pow(exponent) => degrees.sum::<u64>() * u64::from(exponent),
            _ => degrees.max().unwrap_or(0),
        };
        require!(degree <= YICES_MAX_DEGREE.into(), fail(DEGREE_OVERFLOW).value(degree));
        let term = self.plain(op, &args)?;
        self.degrees.resize(self.degrees.len().max(term.index() + 1), 1);
        self.degrees[term.index()] = degree as u32;
        Ok(term)
    }

    fn degree(&self, term: Term) -> u64 {
        match self.store.op(term) {
            Op::Constant(_) => 0,
            op if RingOp::of(op).is_some() => self.degrees.get(term.index()).map_or(1, |&degree| degree.into()),
            _ => 1,
        }
    }

    /// A power in any ring. Only numbers have an operator for it.
    pub fn power(&mut self, base: Term, exponent: u32) -> Result<Term> {
        if self.store.sort(base).is_numeric() {
            return self.make(Op::Pow(exponent), &[base]);
        }
        let (_, times) = RingOp::sum_and_product(self.store.sort(base));
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(self.integer_like(base, 1)?, |power, place| {
            let square = self.make(times.clone(), &[power, power])?;
            if exponent >> place & 1 == 1 { self.make(times.clone(), &[square, base]) } else { Ok(square) }
        })
    }

    pub fn arith(&mut self, op: Op, args: &[Term]) -> Result<Term> {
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
        let quotient = self.make(Op::Ite, &parts)?;
        if op == Op::IntDiv {
            return Ok(quotient);
        }
        let multiple = self.make(Op::Mul, &[quotient, b])?;
        self.make(Op::Sub, &[a, multiple])
    }

    pub fn ceiling(&mut self, term: Term) -> Result<Term> {
        [Op::Neg, Op::ToInt, Op::Neg].into_iter().try_fold(term, |term, op| self.arith(op, &[term]))
    }

    pub fn divides(&mut self, divisor: Term, term: Term) -> Result<Term> {
        let number = self.store.value(divisor).and_then(Value::as_rational).cloned();
        let number = number.ok_or_else(|| fail(ARITHCONSTANT_REQUIRED).term(divisor))?;
        self.expect_numbers(&[term])?;
        let zero = self.integer_like(term, 0)?;
        if number.is_zero() {
            self.make(Op::Eq, &[term, zero])
        } else if number.is_integer() && *self.store.sort(term) == Sort::Int {
            self.make(Op::Mod, &[term, divisor]).and_then(|rest| self.make(Op::Eq, &[rest, zero]))
        } else {
            self.make(Op::Div, &[term, divisor]).and_then(|quotient| self.make(Op::IsInt, &[quotient]))
        }
    }

    pub fn linear_sum(&mut self, factors: impl Iterator<Item = Result<Rational>>, terms: &[Term]) -> Result<Term> {
        self.expect_numbers(terms)?;
        let mut products = Vec::new();
        for (factor, &term) in factors.zip(terms) {
            let factor = self.store.rational(factor?);
            products.push(self.make(Op::Mul, &[factor, term])?);
        }
        self.make(Op::Add, &products)
    }

    /// An operator on terms of one finite field.
    pub fn in_field(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        self.expect_field_terms(args)?;
        self.make(op, args)
    }

    pub fn field_sort(characteristic: &Integer, degree: u32) -> Result<Sort> {
        require!(characteristic.is_positive() && degree > 0, POS_INT_REQUIRED);
        Sort::finite_field(characteristic, degree).map_err(|error| fail(INVALID_FFSIZE).because(error))
    }
}
