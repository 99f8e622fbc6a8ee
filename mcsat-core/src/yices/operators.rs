//! The operators that the parser and the printer both know, each with its keyword.

use crate::{BvOp, Op};

static OPERATORS: &[(Op, &str)] = &[
    (Op::Not, "not"),
    (Op::And, "and"),
    (Op::Implies, "=>"),
    (Op::Or, "or"),
    (Op::Xor, "xor"),
    (Op::Eq, "="),
    (Op::Distinct, "distinct"),
    (Op::Ite, "ite"),
    (Op::Tuple, "mk-tuple"),
    (Op::Lambda, "lambda"),
    (Op::Forall, "forall"),
    (Op::Add, "+"),
    (Op::Sub, "-"),
    (Op::Mul, "*"),
    (Op::Div, "/"),
    (Op::IntDiv, "div"),
    (Op::Mod, "mod"),
    (Op::Abs, "abs"),
    (Op::ToInt, "floor"),
    (Op::IsInt, "is-int"),
    (Op::Lt, "<"),
    (Op::Le, "<="),
    (Op::Gt, ">"),
    (Op::Ge, ">="),
    (Op::Bv(BvOp::Concat), "bv-concat"),
    (Op::Bv(BvOp::Add), "bv-add"),
    (Op::Bv(BvOp::Sub), "bv-sub"),
    (Op::Bv(BvOp::Mul), "bv-mul"),
    (Op::Bv(BvOp::Neg), "bv-neg"),
    (Op::Bv(BvOp::Not), "bv-not"),
    (Op::Bv(BvOp::And), "bv-and"),
    (Op::Bv(BvOp::Or), "bv-or"),
    (Op::Bv(BvOp::Xor), "bv-xor"),
    (Op::Bv(BvOp::Udiv), "bv-div"),
    (Op::Bv(BvOp::Urem), "bv-rem"),
    (Op::Bv(BvOp::Sdiv), "bv-sdiv"),
    (Op::Bv(BvOp::Srem), "bv-srem"),
    (Op::Bv(BvOp::Smod), "bv-smod"),
    (Op::Bv(BvOp::Shl), "bv-shl"),
    (Op::Bv(BvOp::Lshr), "bv-lshr"),
    (Op::Bv(BvOp::Ashr), "bv-ashr"),
    (Op::Bv(BvOp::Comp), "bv-comp"),
    (Op::Bv(BvOp::Uge), "bv-ge"),
    (Op::Bv(BvOp::Ugt), "bv-gt"),
    (Op::Bv(BvOp::Ule), "bv-le"),
    (Op::Bv(BvOp::Ult), "bv-lt"),
    (Op::Bv(BvOp::Sge), "bv-sge"),
    (Op::Bv(BvOp::Sgt), "bv-sgt"),
    (Op::Bv(BvOp::Sle), "bv-sle"),
    (Op::Bv(BvOp::Slt), "bv-slt"),
];

pub fn named(keyword: &str) -> Option<Op> {
    OPERATORS.iter().find(|row| row.1 == keyword).map(|row| row.0.clone())
}

pub fn keyword(op: &Op) -> &'static str {
    OPERATORS.iter().find(|row| row.0 == *op).map_or("", |row| row.1)
}
