//! The one way in to the constructors.

use super::Shift;
use crate::yices::Environment;
use crate::yices::error::*;
use crate::yices::limits::{bit_width, positive};
use crate::{BvOp, FfOp, Op, Sort, Term};

/// A function of the language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// An operator that has arguments. Here the associative ones take any number, `IntDiv` and `Mod` also take reals,
    /// and `Pow` also takes a bit-vector or an element of a field.
    Op(Op),
    /// The least integer that is not below a number.
    Ceiling,
    /// Whether a constant divides a number.
    Divides,
    /// A tuple, then what takes the place of its component at this position, from 0.
    TupleUpdate(u32),
    /// The bit of a bit-vector at this position, as a formula.
    Bit(u32),
    /// The bit-vector of some formulas, the lowest first.
    FromBits,
    /// A bit-vector, moved by so many places.
    Shift(Shift, u32),
    /// The conjunction of the bits of a bit-vector, as a vector of one bit.
    AllBits,
    /// Their disjunction.
    AnyBit,
}

impl From<Op> for Function {
    fn from(op: Op) -> Self {
        Self::Op(op)
    }
}

impl From<BvOp> for Function {
    fn from(op: BvOp) -> Self {
        Self::Op(Op::Bv(op))
    }
}

fn miscounted(args: &[Term]) -> Result<Term> {
    Err(fail(WrongNumberOfArguments).value(args.len()))
}

impl Environment {
    /// A term equal to `function(args)`, simplified as far as users of Yices count on.
    pub fn apply(&mut self, function: impl Into<Function>, args: &[Term]) -> Result<Term> {
        match (function.into(), args) {
            (Function::Op(Op::Bv(op)), _) => self.apply_to_vectors(op, args),
            (Function::Op(op), _) => self.apply_operator(op, args),
            (Function::Ceiling, &[number]) => self.ceiling(number),
            (Function::Divides, &[divisor, number]) => self.divides(divisor, number),
            (Function::TupleUpdate(place), &[tuple, value]) => self.tuple_update(tuple, place.wrapping_add(1), value),
            (Function::Bit(index), &[word]) => self.bit(word, index),
            (Function::FromBits, _) => self.bit_array(args),
            (Function::Shift(shift, places), &[word]) => self.shift(shift, word, places),
            (Function::AllBits, &[word]) => self.reduce(false, word),
            (Function::AnyBit, &[word]) => self.reduce(true, word),
            _ => miscounted(args),
        }
    }

    fn apply_operator(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        use Op::*;
        match (&op, args) {
            (Not, [_]) | (Implies, [_, _]) | (And | Or | Xor, _) => return self.logic(op, args),
            (Pow(exponent), &[base]) if matches!(self.store.sort(base), Sort::BitVec(_) | Sort::Field(_)) => {
                return self.power(base, *exponent);
            }
            (Neg | Abs | ToInt | ToReal | IsInt | Pow(_) | Root(2..), [_])
            | (Div | IntDiv | Mod | Le | Lt | Ge | Gt, [_, _])
            | (Sub, [_, _, ..])
            | (Add | Mul, _) => return self.arith(op, args),
            (Apply, [function, point @ ..]) => return self.application(*function, point),
            (Update, [function, point @ .., value]) => return self.update(*function, point, *value),
            (Component(place), &[tuple]) => return self.select(tuple, place.wrapping_add(1)),
            (Lambda | Forall | Exists, [variables @ .., body]) => return self.binder(op, variables, *body),
            (Eq, [_, _]) | (Distinct, _) => self.expect_compatible(args, IncompatibleTypes)?,
            (Ite, [_, _, _]) => {
                self.expect_formulas(&args[..1])?;
                self.expect_compatible(&args[1..], IncompatibleTypes)?;
            }
            (Tuple, _) => positive(args.len())?,
            (Ff(FfOp::Neg), [_]) | (Ff(FfOp::Add | FfOp::Mul | FfOp::BitSum), _) => {
                self.expect_all(args, |sort| sort.as_field().is_some(), NumberRequired)?;
                self.expect_compatible(args, IncompatibleFields)?;
            }
            _ => return miscounted(args),
        }
        self.make(op, args)
    }

    fn apply_to_vectors(&mut self, op: BvOp, args: &[Term]) -> Result<Term> {
        use BvOp::*;
        match (op, args) {
            (Concat, _) => self.concat(args),
            (Extract { high, low }, &[word]) => self.extract(word, low, high),
            (Repeat(_) | ZeroExtend(_) | SignExtend(_), &[word]) => self.widen(op, word),
            (IntToBv(width), &[number]) => {
                self.expect(number, &Sort::Int)?;
                bit_width(width.into()).and_then(|_| self.word(op, args))
            }
            (Not | Neg | Nego | RotateLeft(_) | RotateRight(_) | UbvToInt | SbvToInt, [_]) => {
                self.width(args[0]).and_then(|_| self.word(op, args))
            }
            (Extract { .. } | Repeat(_) | ZeroExtend(_) | SignExtend(_) | IntToBv(_), _)
            | (Not | Neg | Nego | RotateLeft(_) | RotateRight(_) | UbvToInt | SbvToInt, _) => miscounted(args),
            (And | Or | Xor | Add | Mul | Sub, _) | (_, [_, _]) => {
                self.expect_all(args, |sort| sort.width().is_some(), BitVectorRequired)?;
                self.expect_compatible(args, IncompatibleTypes)?;
                args[1..].iter().try_fold(args[0], |a, &b| self.word(op, &[a, b]))
            }
            _ => miscounted(args),
        }
    }
}
