//! Terms in the normal forms of Yices. A view is made on demand, one level at a time, and equals its term.

use std::sync::Arc;

use mcsat_algebra::Integer;
use mcsat_core::{BvOp, Op, Sort, Term};

use super::table::Terms;
use crate::language::error::*;
use crate::language::kinds::*;
use crate::language::normal::polynomial::{Monomial, Ring, RingOp};
use crate::language::normal::view::View;
use crate::language::operators;

/// Whether Yices has only the negation of this operator.
fn is_negative(op: &Op) -> bool {
    matches!(op, Op::And | Op::Exists | Op::Lt | Op::Gt | Op::Bv(BvOp::Ult | BvOp::Ugt | BvOp::Slt | BvOp::Sgt))
}

impl Terms {
    pub fn view(&mut self, term: Term) -> Result<Arc<View>> {
        if let Some(view) = self.views.get(&term) {
            return Ok(view.clone());
        }
        let view = Arc::new(match *self.store.args(term) {
            _ if is_negative(self.store.op(term)) => View::Composite(YICES_NOT_TERM, vec![self.not(term)?]),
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
            return Ok(View::Projection(YICES_BIT_TERM, index, word));
        }
        if let Some(formula) = self.as_formula(term) {
            return Ok(View::Composite(YICES_BV_ARRAY, vec![formula]));
        }
        if let Some(arg) = self.as_ceiling(term) {
            return Ok(View::Composite(YICES_CEIL, vec![arg]));
        }
        let (op, sort, args) =
            (self.store.op(term).clone(), self.store.sort(term).clone(), self.store.args(term).to_vec());
        let (kind, children) = match (&op, &args[..]) {
            (Op::Constant(_), _) => return Ok(View::Atomic(constant_kind(&sort))),
            (Op::Symbol(_), _) => return Ok(View::Atomic(YICES_UNINTERPRETED_TERM)),
            (Op::Bound(_), _) => return Ok(View::Atomic(YICES_VARIABLE)),
            (Op::Component(index), &[tuple]) => return Ok(View::Projection(YICES_SELECT_TERM, index + 1, tuple)),
            (Op::Bv(op @ (UbvToInt | SbvToInt)), &[word]) => return self.weighted_bits(word, *op == SbvToInt),
            _ if RingOp::of(&op).is_some() => return self.polynomial_view(term),
            (Op::And, _) => (YICES_OR_TERM, args.iter().map(|&arg| self.not(arg)).collect::<Result<_>>()?),
            (Op::Exists, &[ref variables @ .., body]) => (YICES_FORALL_TERM, [variables, &[self.not(body)?]].concat()),
            (Op::Ge | Op::Lt, &[a, b]) | (Op::Le | Op::Gt, &[b, a]) => {
                (YICES_ARITH_GE_ATOM, vec![self.difference(a, b)?, self.integer_like(a, 0)?])
            }
            (Op::Bv(Uge | Ult), &[a, b]) | (Op::Bv(Ule | Ugt), &[b, a]) => (YICES_BV_GE_ATOM, vec![a, b]),
            (Op::Bv(Sge | Slt), &[a, b]) | (Op::Bv(Sle | Sgt), &[b, a]) => (YICES_BV_SGE_ATOM, vec![a, b]),
            (Op::ConstArray, _) => {
                let domain = sort.as_function().into_iter().flat_map(|signature| &signature.domain);
                (YICES_LAMBDA_TERM, domain.map(|sort| self.new_variable(sort.clone())).chain(args).collect())
            }
            _ => match (operators::kind(&op), sort.width()) {
                (Some(kind), _) => (kind, args),
                (None, Some(width)) => {
                    (YICES_BV_ARRAY, (0..width).map(|index| self.bit(term, index)).collect::<Result<_>>()?)
                }
                (None, None) => return Err(INVALID_TERM_OP.into()),
            },
        };
        Ok(View::Composite(kind, children))
    }

    /// A term that cancels only by wrapping around, or beyond what its constructor tries, is a sum of one summand.
    fn polynomial_view(&mut self, term: Term) -> Result<View> {
        let sort = self.store.sort(term).clone();
        let degree = |monomial: &Monomial| monomial.iter().map(|factor| factor.1).sum::<u32>();
        let polynomial = Ring::new(&sort).expand(&self.store, term, |_| true, |_| None).ok_or(EVAL_OVERFLOW)?;
        let mut monomials = Vec::from_iter(polynomial.summands);
        monomials.sort_by_key(|(monomial, _)| degree(monomial));
        match &monomials[..] {
            [] => monomials.push((Vec::new(), RingOp::integer(&sort, 0))),
            [(monomial, factor)] if degree(monomial) > 1 && *factor == RingOp::integer(&sort, 1) => {
                return Ok(View::Product(monomial.clone()));
            }
            _ => {}
        }
        let kind = match sort {
            Sort::BitVec(_) => YICES_BV_SUM,
            Sort::Field(_) => YICES_ARITH_FF_SUM,
            _ => YICES_ARITH_SUM,
        };
        let summands = monomials.into_iter().map(|(monomial, factor)| Ok((factor, self.monomial_term(&monomial)?)));
        Ok(View::Sum(kind, summands.collect::<Result<_>>()?))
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
        Ok(View::Sum(YICES_ARITH_SUM, (0..width).map(summand).collect::<Result<_>>()?))
    }
}

fn constant_kind(sort: &Sort) -> term_constructor_t {
    match sort {
        Sort::Bool => YICES_BOOL_CONSTANT,
        Sort::Int | Sort::Real => YICES_ARITH_CONSTANT,
        Sort::BitVec(_) => YICES_BV_CONSTANT,
        Sort::Field(_) => YICES_ARITH_FF_CONSTANT,
        _ => YICES_SCALAR_CONSTANT,
    }
}
