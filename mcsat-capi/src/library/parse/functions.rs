//! The keywords that stand for functions.

use std::ops::RangeInclusive;

use mcsat_algebra::{Integer, Rational};
use mcsat_core::{BvOp, Op, Term, Value};

use crate::abi::*;
use crate::error::{Result, fail, require};
use crate::library::{Library, Shift, numbers};

const ANY: usize = usize::MAX;

/// The keywords, by how many arguments they take.
const ARITIES: [(RangeInclusive<usize>, &str); 5] = [
    (1..=1, "not abs floor ceil is-int bv-neg bv-not bv-redor bv-redand"),
    (
        2..=2,
        "= /= => / ^ div mod divides < <= > >= select mk-bv bit bv-pow bv-div bv-rem bv-sdiv bv-srem bv-smod bv-shl \
         bv-lshr bv-ashr bv-comp bv-ge bv-gt bv-le bv-lt bv-sge bv-sgt bv-sle bv-slt bv-shift-left0 bv-shift-left1 \
         bv-shift-right0 bv-shift-right1 bv-ashift-right bv-rotate-left bv-rotate-right bv-repeat bv-sign-extend \
         bv-zero-extend",
    ),
    (3..=3, "if ite tuple-update bv-extract"),
    (
        1..=ANY,
        "or and xor <=> + - * mk-tuple bv-add bv-mul bv-and bv-or bv-xor bv-nand bv-nor bv-xnor bv-concat bool-to-bv",
    ),
    (2..=ANY, "distinct bv-sub"),
];

pub fn arity(word: &str) -> Option<RangeInclusive<usize>> {
    ARITIES.into_iter().find(|(_, words)| words.split(' ').any(|keyword| keyword == word)).map(|(arity, _)| arity)
}

pub fn small(number: &Rational) -> Result<i32> {
    require!(number.is_integer(), INTEGER_REQUIRED);
    Ok(numbers::small_integer(number).ok_or(INTEGER_OVERFLOW)?)
}

fn number_op(word: &str) -> Option<Op> {
    Some(match word {
        "+" => Op::Add,
        "-" => Op::Sub,
        "*" => Op::Mul,
        "/" => Op::Div,
        "div" => Op::IntDiv,
        "mod" => Op::Mod,
        "abs" => Op::Abs,
        "floor" => Op::ToInt,
        "is-int" => Op::IsInt,
        "<" => Op::Lt,
        "<=" => Op::Le,
        ">" => Op::Gt,
        ">=" => Op::Ge,
        _ => return None,
    })
}

fn vector_op(word: &str) -> Option<BvOp> {
    Some(match word.strip_prefix("bv-")? {
        "add" => BvOp::Add,
        "sub" => BvOp::Sub,
        "mul" => BvOp::Mul,
        "neg" => BvOp::Neg,
        "not" => BvOp::Not,
        "and" => BvOp::And,
        "or" => BvOp::Or,
        "xor" => BvOp::Xor,
        "div" => BvOp::Udiv,
        "rem" => BvOp::Urem,
        "sdiv" => BvOp::Sdiv,
        "srem" => BvOp::Srem,
        "smod" => BvOp::Smod,
        "shl" => BvOp::Shl,
        "lshr" => BvOp::Lshr,
        "ashr" => BvOp::Ashr,
        "comp" => BvOp::Comp,
        "ge" => BvOp::Uge,
        "gt" => BvOp::Ugt,
        "le" => BvOp::Ule,
        "lt" => BvOp::Ult,
        "sge" => BvOp::Sge,
        "sgt" => BvOp::Sgt,
        "sle" => BvOp::Sle,
        "slt" => BvOp::Slt,
        _ => return None,
    })
}

impl Library {
    fn literal_number(&self, term: Term) -> Result<&Rational> {
        Ok(self.store.value(term).and_then(Value::as_rational).ok_or(RATIONAL_REQUIRED)?)
    }

    /// A constant that counts something.
    fn count(&self, term: Term) -> Result<u32> {
        Ok(small(self.literal_number(term)?)?.try_into().map_err(|_| NONNEG_INT_REQUIRED)?)
    }

    pub(super) fn keyword_term(&mut self, word: &str, args: &[Term]) -> Result<Term> {
        require!(
            arity(word).is_some_and(|arity| arity.contains(&args.len())),
            fail(WRONG_NUMBER_OF_ARGUMENTS).value(args.len())
        );
        let a = args[0];
        let mut negated = |op| self.bv(op, args).and_then(|term| self.bv(BvOp::Not, &[term]));
        match word {
            "bv-nand" => negated(BvOp::And),
            "bv-nor" => negated(BvOp::Or),
            "bv-xnor" => negated(BvOp::Xor),
            "not" => self.logic(Op::Not, args),
            "or" => self.logic(Op::Or, args),
            "and" => self.logic(Op::And, args),
            "xor" => self.logic(Op::Xor, args),
            "<=>" => self.logic(Op::Eq, args),
            "=>" => self.logic(Op::Implies, args),
            "=" => self.equality(Op::Eq, args),
            "/=" | "distinct" => self.equality(Op::Distinct, args),
            "if" | "ite" => self.ite(args),
            "mk-tuple" => self.tuple(args),
            "tuple-update" => self.tuple_update(a, self.count(args[1])?, args[2]),
            "-" if args.len() == 1 => self.arith(Op::Neg, args),
            "ceil" => self.ceiling(a),
            "divides" => self.divides(a, args[1]),
            "mk-bv" => self.make_vector(a, args[1]),
            "bv-concat" => self.concat(args),
            "bv-extract" => self.extract(args[2], self.count(args[1])?, self.count(a)?),
            "bv-redor" | "bv-redand" => self.reduce(word == "bv-redor", a),
            "bool-to-bv" => self.bit_array(&args.iter().rev().copied().collect::<Vec<_>>()),
            _ => match (number_op(word), vector_op(word)) {
                (Some(op), _) => self.arith(op, args),
                (_, Some(op)) => self.bv(op, args),
                _ => self.counted_term(word, a, self.count(args[1])?),
            },
        }
    }

    /// A keyword that takes a term and then a count.
    fn counted_term(&mut self, word: &str, term: Term, count: u32) -> Result<Term> {
        match word {
            "^" => self.arith(Op::Pow(count), &[term]),
            "select" => self.select(term, count),
            "bit" => self.bit(term, count),
            "bv-pow" => self.width(term).and_then(|_| self.power(term, count)),
            "bv-repeat" => self.widen(BvOp::Repeat(count), term),
            "bv-sign-extend" => self.widen(BvOp::SignExtend(count), term),
            "bv-zero-extend" => self.widen(BvOp::ZeroExtend(count), term),
            "bv-shift-left0" | "bv-shift-left1" => self.shift(Shift::Left(word.ends_with('1')), term, count),
            "bv-shift-right0" | "bv-shift-right1" => self.shift(Shift::Right(word.ends_with('1')), term, count),
            "bv-ashift-right" => self.shift(Shift::Arithmetic, term, count),
            "bv-rotate-left" => self.shift(Shift::RotateLeft, term, count),
            "bv-rotate-right" => self.shift(Shift::RotateRight, term, count),
            _ => Err(SYNTAX_ERROR.into()),
        }
    }

    fn make_vector(&mut self, width: Term, number: Term) -> Result<Term> {
        let (width, number) = (small(self.literal_number(width)?)?, self.literal_number(number)?);
        require!(width > 0, NEGATIVE_BVSIZE);
        require!(number.is_integer() && !number.is_negative(), INVALID_BVCONSTANT);
        let number: Integer = number.floor();
        self.vector_of(width as u32, number)
    }
}
