//! The keywords that stand for functions.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use crate::{BvOp, Op, Term, Value};
use mcsat_algebra::Rational;
use rustc_hash::FxHashMap;

use crate::yices::error::*;
use crate::yices::{Environment, Shift, operators};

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

const OTHER_WORDS: &str = "true false bool int real bitvector scalar tuple -> update let forall exists lambda";

/// Each reserved word, with its arity if it is a function.
pub static RESERVED: LazyLock<FxHashMap<&str, Option<RangeInclusive<usize>>>> = LazyLock::new(|| {
    let groups = ARITIES.into_iter().map(|(arity, words)| (Some(arity), words)).chain([(None, OTHER_WORDS)]);
    groups.flat_map(|(arity, words)| words.split(' ').map(move |word| (word, arity.clone()))).collect()
});

pub fn arity(word: &str) -> Option<RangeInclusive<usize>> {
    RESERVED.get(word)?.clone()
}

pub fn is_reserved(word: &str) -> bool {
    RESERVED.contains_key(word)
}

pub fn small(number: &Rational) -> Result<i32> {
    require!(number.is_integer(), IntegerRequired);
    Ok(number.numerator().to_i64().and_then(|number| number.try_into().ok()).ok_or(IntegerOverflow)?)
}

fn literal_number(terms: &Environment, term: Term) -> Result<&Rational> {
    Ok(terms.store.value(term).and_then(Value::as_rational).ok_or(RationalRequired)?)
}

/// A constant that counts something.
fn count_of(terms: &Environment, term: Term) -> Result<u32> {
    Ok(small(literal_number(terms, term)?)?.try_into().map_err(|_| NaturalRequired)?)
}

pub fn keyword_term(terms: &mut Environment, word: &str, args: &[Term]) -> Result<Term> {
    require!(
        arity(word).is_some_and(|arity| arity.contains(&args.len())),
        fail(WrongNumberOfArguments).value(args.len())
    );
    let a = args[0];
    let mut negated = |op| terms.apply(op, args).and_then(|term| terms.apply(BvOp::Not, &[term]));
    match word {
        "bv-nand" => negated(BvOp::And),
        "bv-nor" => negated(BvOp::Or),
        "bv-xnor" => negated(BvOp::Xor),
        "<=>" => terms.logic(Op::Eq, args),
        "/=" => terms.apply(Op::Distinct, args),
        "if" => terms.apply(Op::Ite, args),
        "-" if args.len() == 1 => terms.arith(Op::Neg, args),
        "tuple-update" => terms.tuple_update(a, count_of(terms, args[1])?, args[2]),
        "ceil" => terms.ceiling(a),
        "divides" => terms.divides(a, args[1]),
        "mk-bv" => make_vector(terms, a, args[1]),
        "bv-extract" => terms.extract(args[2], count_of(terms, args[1])?, count_of(terms, a)?),
        "bv-redor" | "bv-redand" => terms.reduce(word == "bv-redor", a),
        "bool-to-bv" => terms.bit_array(&args.iter().rev().copied().collect::<Vec<_>>()),
        _ => match operators::named(word) {
            Some(op) => terms.apply(op, args),
            None => count_of(terms, args[1]).and_then(|count| counted_term(terms, word, a, count)),
        },
    }
}

/// A keyword that takes a term and then a count.
fn counted_term(terms: &mut Environment, word: &str, term: Term, count: u32) -> Result<Term> {
    match word {
        "^" => terms.arith(Op::Pow(count), &[term]),
        "select" => terms.select(term, count),
        "bit" => terms.bit(term, count),
        "bv-pow" => terms.width(term).and_then(|_| terms.power(term, count)),
        "bv-repeat" => terms.widen(BvOp::Repeat(count), term),
        "bv-sign-extend" => terms.widen(BvOp::SignExtend(count), term),
        "bv-zero-extend" => terms.widen(BvOp::ZeroExtend(count), term),
        "bv-shift-left0" | "bv-shift-left1" => terms.shift(Shift::Left(word.ends_with('1')), term, count),
        "bv-shift-right0" | "bv-shift-right1" => terms.shift(Shift::Right(word.ends_with('1')), term, count),
        "bv-ashift-right" => terms.shift(Shift::Arithmetic, term, count),
        "bv-rotate-left" => terms.shift(Shift::RotateLeft, term, count),
        "bv-rotate-right" => terms.shift(Shift::RotateRight, term, count),
        _ => Err(SyntaxError.into()),
    }
}

fn make_vector(terms: &mut Environment, width: Term, number: Term) -> Result<Term> {
    let (width, number) = (small(literal_number(terms, width)?)?, literal_number(terms, number)?);
    require!(width > 0, NegativeWidth);
    require!(number.is_integer() && !number.is_negative(), InvalidBitVector);
    terms.vector_of(width as u32, number.floor())
}
