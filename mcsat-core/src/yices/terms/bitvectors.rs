//! Bit-vector terms. They stay words, in the few operators that inspection has to know.

use crate::term::BitVector;
use crate::{BvOp, Op, Sort, Term};
use mcsat_algebra::Integer;

use crate::yices::Environment;
use crate::yices::error::*;
use crate::yices::limits::{bit_width, positive};

/// A way to move the bits of a bit-vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shift {
    /// Upward, and this bit comes in.
    Left(bool),
    /// Downward, and this bit comes in.
    Right(bool),
    /// Downward, and the sign comes in.
    Arithmetic,
    /// Upward, and what goes out comes in.
    RotateLeft,
    /// Downward, and what goes out comes in.
    RotateRight,
}

impl Environment {
    pub(crate) fn vector_of(&mut self, width: u32, number: impl Into<Integer>) -> Result<Term> {
        Ok(self.store.constant(BitVector::new(bit_width(width.into())?, number.into()).into(), Sort::BitVec(width)))
    }

    pub(super) fn word(&mut self, op: BvOp, args: &[Term]) -> Result<Term> {
        self.make(Op::Bv(op), args)
    }

    pub(crate) fn concat(&mut self, parts: &[Term]) -> Result<Term> {
        positive(parts.len())?;
        bit_width(parts.iter().map(|&part| self.width(part).map(u64::from)).sum::<Result<_>>()?)?;
        // A balanced tree, so that each bit is found quickly.
        let mut level = parts.to_vec();
        while level.len() > 1 {
            let join = |pair: &[Term]| if pair.len() == 2 { self.word(BvOp::Concat, pair) } else { Ok(pair[0]) };
            level = level.chunks(2).map(join).collect::<Result<_>>()?;
        }
        Ok(level[0])
    }

    pub(crate) fn extract(&mut self, term: Term, low: u32, high: u32) -> Result<Term> {
        let width = self.width(term)?;
        require!(low <= high && high < width, InvalidExtract);
        self.word(BvOp::Extract { high, low }, &[term])
    }

    /// `Repeat`, `ZeroExtend` or `SignExtend`.
    pub(crate) fn widen(&mut self, op: BvOp, term: Term) -> Result<Term> {
        let width = u64::from(self.width(term)?);
        bit_width(match op {
            BvOp::ZeroExtend(extra) | BvOp::SignExtend(extra) => width + u64::from(extra),
            BvOp::Repeat(count) => width * u64::from(count),
            _ => width,
        })?;
        self.word(op, &[term])
    }

    pub(crate) fn shift(&mut self, shift: Shift, term: Term, places: u32) -> Result<Term> {
        let width = self.width(term)?;
        require!(places <= width, fail(InvalidShift).value(places));
        if places == 0 {
            return Ok(term);
        }
        let filling = match shift {
            Shift::Left(bit) | Shift::Right(bit) => self.vector_of(places, -i32::from(bit))?,
            Shift::Arithmetic => {
                self.extract(term, width - 1, width - 1).and_then(|sign| self.widen(BvOp::Repeat(places), sign))?
            }
            Shift::RotateLeft => self.extract(term, width - places, width - 1)?,
            Shift::RotateRight => self.extract(term, 0, places - 1)?,
        };
        let parts = match shift {
            _ if places == width => return Ok(filling),
            Shift::Left(_) | Shift::RotateLeft => [self.extract(term, 0, width - places - 1)?, filling],
            _ => [filling, self.extract(term, places, width - 1)?],
        };
        self.concat(&parts)
    }

    /// The conjunction of all bits, or with `is_or` their disjunction, as a vector of one bit.
    pub(crate) fn reduce(&mut self, is_or: bool, term: Term) -> Result<Term> {
        let all = self.vector_of(self.width(term)?, if is_or { 0 } else { -1 })?;
        let holds = self.make(if is_or { Op::Distinct } else { Op::Eq }, &[term, all])?;
        self.bit_array(&[holds])
    }

    pub(super) fn bit_vector_shortcut(&mut self, op: BvOp, args: &[Term]) -> Result<Option<Term>> {
        use BvOp::*;
        let (a, width) = (args[0], self.store.sort(args[0]).width().unwrap_or(1));
        let mut negated = |op| self.word(op, args).and_then(|result| self.word(Not, &[result]));
        Ok(Some(match op {
            Nand => negated(And)?,
            Nor => negated(Or)?,
            Xnor => negated(Xor)?,
            RotateLeft(places) => self.shift(Shift::RotateLeft, a, places % width)?,
            RotateRight(places) => self.shift(Shift::RotateRight, a, places % width)?,
            Comp => self.make(Op::Eq, args).and_then(|equal| self.bit_array(&[equal]))?,
            Uaddo => self.overflow(Add, ZeroExtend(1), args)?,
            Usubo => self.word(Ult, args)?,
            Umulo => self.overflow(Mul, ZeroExtend(width), args)?,
            Nego => self.overflow(Neg, SignExtend(1), args)?,
            Saddo => self.overflow(Add, SignExtend(1), args)?,
            Ssubo => self.overflow(Sub, SignExtend(1), args)?,
            Smulo => self.overflow(Mul, SignExtend(width), args)?,
            Sdivo => {
                let minus_one = self.integer_like(a, -1)?;
                let both = [self.word(Nego, &[a])?, self.make(Op::Eq, &[args[1], minus_one])?];
                self.make(Op::And, &both)?
            }
            _ => return Ok(None),
        }))
    }

    /// Whether `op` gives another result once its arguments are extended.
    fn overflow(&mut self, op: BvOp, extend: BvOp, args: &[Term]) -> Result<Term> {
        let wide = args.iter().map(|&arg| self.widen(extend, arg)).collect::<Result<Vec<_>>>()?;
        let results = [self.word(op, &wide)?, self.word(op, args).and_then(|narrow| self.widen(extend, narrow))?];
        self.make(Op::Distinct, &results)
    }
}
