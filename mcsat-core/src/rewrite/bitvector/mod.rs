//! Normal forms of bit-vector terms.
//!
//! What is left of the operators: `concat`, `extract`, `sign_extend`, `bvnot`, `bvand`, `bvxor`, `bvneg`, `bvadd`,
//! `bvsub`, `bvmul`, `bvudiv`, `bvurem`, the three shifts, `=`, `bvult`, `ubv_to_int` and `int_to_bv`.

mod bitwise;
mod choices;
mod compare;
mod conversions;
mod derived;
mod identities;
mod products;
mod readings;
mod slices;
mod sums;
#[cfg(test)]
mod tests;

use mcsat_algebra::Integer;
use smallvec::SmallVec;

use super::boolean;
use crate::model::apply_bit_vector;
use crate::term::{BitVector, BvOp, Op, Sort, Term, TermStore, Value};
use crate::threshold::Threshold;
pub use sums::Sum;

/// How many rules that call other rules may apply for one operator. It bounds both time and recursion.
const FUEL: Threshold<u32> = Threshold(128, 3);

/// Builds terms in normal form from terms in normal form.
pub struct Words<'a> {
    /// Where the terms are.
    pub terms: &'a mut TermStore,
    /// Whether rules may look into an `ite`, make one, or turn an atom into a compound formula.
    uses_logic: bool,
    /// Whether the operands of a derived product or division stay as they are, so that its circuit is the checker's.
    is_plain: bool,
    fuel: u32,
}

impl<'a> Words<'a> {
    /// For assertions.
    pub fn with_logic(terms: &'a mut TermStore) -> Self {
        Self { terms, uses_logic: true, is_plain: false, fuel: FUEL.get() }
    }

    /// For the search: no result has a variable that its arguments lack, and a comparison is a literal.
    pub fn new(terms: &'a mut TermStore) -> Self {
        Self { terms, uses_logic: false, is_plain: false, fuel: FUEL.get() }
    }

    /// The normal form of `op(args)`, where `op` is no conversion.
    pub fn apply(&mut self, op: BvOp, args: &[Term]) -> Term {
        self.fuel = FUEL.get();
        self.operation(op, args)
    }

    fn operation(&mut self, op: BvOp, args: &[Term]) -> Term {
        let (a, b) = (args[0], args[args.len() - 1]);
        match op {
            BvOp::Concat => self.concat(a, b),
            BvOp::Extract { high, low } => self.slice(a, low, high - low + 1),
            BvOp::SignExtend(extra) => self.sign_extend(a, extra),
            BvOp::Not => self.not(a),
            BvOp::And => self.and(a, b),
            BvOp::Xor => self.xor(a, b),
            BvOp::Neg => self.neg(a),
            BvOp::Add => self.add(a, b),
            BvOp::Sub => self.sub(a, b),
            BvOp::Mul => self.mul(a, b),
            BvOp::Udiv => self.quotient(a, b),
            BvOp::Urem => self.remainder(a, b),
            BvOp::Shl | BvOp::Lshr | BvOp::Ashr => self.shift(op, a, b),
            BvOp::Ult => self.less(a, b),
            _ => self.derived(op, a, b),
        }
    }

    /// Whether one more rule may apply.
    fn burn(&mut self) -> bool {
        self.burn_by(1)
    }

    fn burn_by(&mut self, amount: u32) -> bool {
        self.fuel = self.fuel.saturating_sub(amount);
        self.fuel > 0
    }

    /// The width of a bit-vector term.
    pub fn width(&self, term: Term) -> u32 {
        self.terms.sort(term).width().expect("a bit-vector")
    }

    fn value(&self, term: Term) -> Option<&BitVector> {
        self.terms.value(term)?.as_bit_vector()
    }

    fn is_zero(&self, term: Term) -> bool {
        self.value(term).is_some_and(|value| value.bits.is_zero())
    }

    fn is_ones(&self, term: Term) -> bool {
        self.value(term).is_some_and(|value| value.bits.bit(0) && *value == BitVector::ones(value.width))
    }

    /// The term for a value.
    pub fn constant(&mut self, value: BitVector) -> Term {
        let sort = Sort::BitVec(value.width);
        self.terms.constant(value.into(), sort)
    }

    /// The constant for `number` modulo `2^width`.
    pub fn number(&mut self, width: u32, number: i64) -> Term {
        self.constant(BitVector::new(width, Integer::from(number)))
    }

    /// The operator with its first and its last argument.
    pub fn parts(&self, term: Term) -> Option<(BvOp, Term, Term)> {
        match (self.terms.op(term), self.terms.args(term)) {
            (Op::Bv(op), args) => Some((*op, args[0], args[args.len() - 1])),
            _ => None,
        }
    }

    fn node(&mut self, op: BvOp, args: &[Term], width: u32) -> Term {
        self.terms.intern(Op::Bv(op), args, Sort::BitVec(width))
    }

    fn branches(&self, term: Term) -> Option<[Term; 3]> {
        (self.uses_logic && *self.terms.op(term) == Op::Ite).then(|| [0, 1, 2].map(|at| self.terms.args(term)[at]))
    }

    /// The result where all arguments are constants, or choices between two constants on one condition.
    fn folded(&mut self, op: BvOp, args: &[Term]) -> Option<Term> {
        let Some(choice) = args.iter().copied().find(|&arg| self.value(arg).is_none()) else {
            let values: SmallVec<[Value; 2]> = args.iter().filter_map(|&arg| self.terms.value(arg).cloned()).collect();
            return match apply_bit_vector(op, &values)? {
                Value::BitVec(value) => Some(self.constant(value)),
                other => other.as_bool().map(Term::from_bool),
            };
        };
        let condition = self.branches(choice)?[0];
        let under = |side: usize| {
            let branch =
                |&arg: &Term| self.branches(arg).filter(|own| own[0] == condition).map_or(arg, |own| own[side]);
            Some(args.iter().map(branch).collect::<SmallVec<[Term; 2]>>())
                .filter(|args| args.iter().all(|&arg| self.value(arg).is_some()))
        };
        let (then, otherwise) = (under(1)?, under(2)?);
        let (then, otherwise) = (self.folded(op, &then)?, self.folded(op, &otherwise)?);
        Some(self.ite(condition, then, otherwise))
    }
}
