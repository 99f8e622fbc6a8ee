//! Terms in the normal forms of Yices. A view is made on demand, one level at a time, and equals its term.

use std::sync::Arc;

use crate::{BvOp, Op, Term, Value};
use mcsat_algebra::Integer;

use crate::yices::error::*;
use crate::yices::normal::polynomial::{Monomial, Ring, RingOp};
use crate::yices::{Environment, Function};

/// One level of a term, in the normal forms of Yices. It equals the term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// A constant, an uninterpreted term or a variable.
    Atomic,
    /// A function, and its arguments.
    Composite(Function, Vec<Term>),
    /// Coefficients, each with its term unless it stands alone.
    Sum(Vec<(Value, Option<Term>)>),
    /// Terms, each with its exponent.
    Product(Vec<(Term, u32)>),
}

impl View {
    /// All the terms that it shows.
    pub(super) fn terms(&self) -> Vec<Term> {
        match self {
            Self::Atomic => Vec::new(),
            Self::Composite(_, children) => children.clone(),
            Self::Sum(summands) => summands.iter().filter_map(|summand| summand.1).collect(),
            Self::Product(factors) => factors.iter().map(|factor| factor.0).collect(),
        }
    }
}

/// Whether Yices has only the negation of this operator.
fn is_negative(op: &Op) -> bool {
    matches!(op, Op::And | Op::Exists | Op::Lt | Op::Gt | Op::Bv(BvOp::Ult | BvOp::Ugt | BvOp::Slt | BvOp::Sgt))
}

impl Environment {
    /// How Yices shows `term`. The terms in the view live as long as it does.
    pub fn view(&mut self, term: Term) -> Result<Arc<View>> {
        if let Some(view) = self.views.get(&term) {
            return Ok(view.clone());
        }
        let view = Arc::new(match *self.store.args(term) {
            _ if is_negative(self.store.op(term)) => View::Composite(Op::Not.into(), vec![self.negation(term)?]),
            [arg] if *self.store.op(term) == Op::Not && is_negative(self.store.op(arg)) => self.positive_view(arg)?,
            _ => self.positive_view(term)?,
        });
        self.views.insert(term, view.clone());
        Ok(view)
    }

    /// The view of `term`, or of its negation if its operator is negative.
    fn positive_view(&mut self, term: Term) -> Result<View> {
        use BvOp::*;
        if let Some((word, index)) = self.as_bit(term) {
            return Ok(View::Composite(Function::Bit(index), vec![word]));
        }
        if let Some(formula) = self.as_formula(term) {
            return Ok(View::Composite(Function::FromBits, vec![formula]));
        }
        if let Some(arg) = self.as_ceiling(term) {
            return Ok(View::Composite(Function::Ceiling, vec![arg]));
        }
        let (op, sort, args) =
            (self.store.op(term).clone(), self.store.sort(term).clone(), self.store.args(term).to_vec());
        let (shown, children) = match (&op, &args[..]) {
            (Op::Constant(_) | Op::Symbol(_) | Op::Bound(_), _) => return Ok(View::Atomic),
            (Op::Bv(op @ (UbvToInt | SbvToInt)), &[word]) => return self.weighted_bits(word, *op == SbvToInt),
            _ if RingOp::of(&op).is_some() => return self.polynomial_view(term),
            (Op::And, _) => (Op::Or, args.iter().map(|&arg| self.negation(arg)).collect::<Result<_>>()?),
            (Op::Exists, &[ref variables @ .., body]) => (Op::Forall, [variables, &[self.negation(body)?]].concat()),
            (Op::Ge | Op::Lt, &[a, b]) | (Op::Le | Op::Gt, &[b, a]) => {
                (Op::Ge, vec![self.difference(a, b)?, self.integer_like(a, 0)?])
            }
            (Op::Bv(Uge | Ult), &[a, b]) | (Op::Bv(Ule | Ugt), &[b, a]) => (Op::Bv(Uge), vec![a, b]),
            (Op::Bv(Sge | Slt), &[a, b]) | (Op::Bv(Sle | Sgt), &[b, a]) => (Op::Bv(Sge), vec![a, b]),
            (Op::ConstArray, _) => {
                let domain = sort.as_function().into_iter().flat_map(|signature| &signature.domain);
                (Op::Lambda, domain.map(|sort| self.new_variable(sort.clone())).chain(args).collect())
            }
            (Op::Bv(Udiv | Urem | Sdiv | Srem | Smod | Shl | Lshr | Ashr), _) => (op, args),
            (Op::Bv(_), _) => {
                let bits = (0..sort.width().ok_or(NoView)?).map(|index| self.bit(term, index));
                return Ok(View::Composite(Function::FromBits, bits.collect::<Result<_>>()?));
            }
            (Op::Root(_), _) => return Err(NoView.into()),
            _ => (op, args),
        };
        Ok(View::Composite(shown.into(), children))
    }

    /// A term that cancels only by wrapping around, or beyond what its constructor tries, is a sum of one summand.
    fn polynomial_view(&mut self, term: Term) -> Result<View> {
        let sort = self.store.sort(term).clone();
        let degree = |monomial: &Monomial| monomial.iter().map(|factor| factor.1).sum::<u32>();
        let polynomial = Ring::new(&sort).expand(&self.store, term, |_| true, |_| None).ok_or(ValueTooLarge)?;
        let mut monomials = Vec::from_iter(polynomial.summands);
        monomials.sort_by_key(|(monomial, _)| degree(monomial));
        match &monomials[..] {
            [] => monomials.push((Vec::new(), Value::multiple_of_one(&sort, 0))),
            [(monomial, factor)] if degree(monomial) > 1 && *factor == Value::multiple_of_one(&sort, 1) => {
                return Ok(View::Product(monomial.clone()));
            }
            _ => {}
        }
        let summands = monomials.into_iter().map(|(monomial, factor)| Ok((factor, self.monomial_term(&monomial)?)));
        Ok(View::Sum(summands.collect::<Result<_>>()?))
    }

    fn difference(&mut self, a: Term, b: Term) -> Result<Term> {
        if a == self.integer_like(a, 0)? { self.make(Op::Neg, &[b]) } else { self.make(Op::Sub, &[a, b]) }
    }

    fn as_ceiling(&self, term: Term) -> Option<Term> {
        [Op::Neg, Op::ToInt, Op::Neg]
            .iter()
            .try_fold(term, |term, op| (self.store.op(term) == op).then(|| self.store.args(term)[0]))
    }

    fn weighted_bits(&mut self, word: Term, is_signed: bool) -> Result<View> {
        let (width, [zero, one]) = (self.width(word)?, [0, 1].map(|digit| self.store.rational(digit.into())));
        let summand = |index: u32| {
            let (weight, bit) = (Integer::ONE << index as usize, self.bit(word, index)?);
            let weight = if is_signed && index + 1 == width { -weight } else { weight };
            Ok((weight.into(), Some(self.make(Op::Ite, &[bit, one, zero])?)))
        };
        Ok(View::Sum((0..width).map(summand).collect::<Result<_>>()?))
    }
}
