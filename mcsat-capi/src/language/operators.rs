//! The operators that the parser, the printer and inspection all know.

use mcsat_core::{BvOp, Op};

use super::kinds::*;

/// Each with its keyword, and with its kind if Yices has terms of that operator.
static OPERATORS: &[(Op, &str, Option<term_constructor_t>)] = &[
    (Op::Not, "not", Some(YICES_NOT_TERM)),
    (Op::Or, "or", Some(YICES_OR_TERM)),
    (Op::Xor, "xor", Some(YICES_XOR_TERM)),
    (Op::Eq, "=", Some(YICES_EQ_TERM)),
    (Op::Distinct, "distinct", Some(YICES_DISTINCT_TERM)),
    (Op::Ite, "ite", Some(YICES_ITE_TERM)),
    (Op::Apply, "", Some(YICES_APP_TERM)),
    (Op::Update, "update", Some(YICES_UPDATE_TERM)),
    (Op::Tuple, "mk-tuple", Some(YICES_TUPLE_TERM)),
    (Op::Lambda, "lambda", Some(YICES_LAMBDA_TERM)),
    (Op::Forall, "forall", Some(YICES_FORALL_TERM)),
    (Op::Add, "+", None),
    (Op::Sub, "-", None),
    (Op::Mul, "*", None),
    (Op::Div, "/", Some(YICES_RDIV)),
    (Op::IntDiv, "div", Some(YICES_IDIV)),
    (Op::Mod, "mod", Some(YICES_IMOD)),
    (Op::Abs, "abs", Some(YICES_ABS)),
    (Op::ToInt, "floor", Some(YICES_FLOOR)),
    (Op::IsInt, "is-int", Some(YICES_IS_INT_ATOM)),
    (Op::Lt, "<", None),
    (Op::Le, "<=", None),
    (Op::Gt, ">", None),
    (Op::Ge, ">=", Some(YICES_ARITH_GE_ATOM)),
    (Op::Bv(BvOp::Add), "bv-add", None),
    (Op::Bv(BvOp::Sub), "bv-sub", None),
    (Op::Bv(BvOp::Mul), "bv-mul", None),
    (Op::Bv(BvOp::Neg), "bv-neg", None),
    (Op::Bv(BvOp::Not), "bv-not", None),
    (Op::Bv(BvOp::And), "bv-and", None),
    (Op::Bv(BvOp::Or), "bv-or", None),
    (Op::Bv(BvOp::Xor), "bv-xor", None),
    (Op::Bv(BvOp::Udiv), "bv-div", Some(YICES_BV_DIV)),
    (Op::Bv(BvOp::Urem), "bv-rem", Some(YICES_BV_REM)),
    (Op::Bv(BvOp::Sdiv), "bv-sdiv", Some(YICES_BV_SDIV)),
    (Op::Bv(BvOp::Srem), "bv-srem", Some(YICES_BV_SREM)),
    (Op::Bv(BvOp::Smod), "bv-smod", Some(YICES_BV_SMOD)),
    (Op::Bv(BvOp::Shl), "bv-shl", Some(YICES_BV_SHL)),
    (Op::Bv(BvOp::Lshr), "bv-lshr", Some(YICES_BV_LSHR)),
    (Op::Bv(BvOp::Ashr), "bv-ashr", Some(YICES_BV_ASHR)),
    (Op::Bv(BvOp::Comp), "bv-comp", None),
    (Op::Bv(BvOp::Uge), "bv-ge", Some(YICES_BV_GE_ATOM)),
    (Op::Bv(BvOp::Ugt), "bv-gt", None),
    (Op::Bv(BvOp::Ule), "bv-le", None),
    (Op::Bv(BvOp::Ult), "bv-lt", None),
    (Op::Bv(BvOp::Sge), "bv-sge", Some(YICES_BV_SGE_ATOM)),
    (Op::Bv(BvOp::Sgt), "bv-sgt", None),
    (Op::Bv(BvOp::Sle), "bv-sle", None),
    (Op::Bv(BvOp::Slt), "bv-slt", None),
];

pub fn named(keyword: &str) -> Option<Op> {
    OPERATORS.iter().find(|row| row.1 == keyword).map(|row| row.0.clone())
}

pub fn kind(op: &Op) -> Option<term_constructor_t> {
    OPERATORS.iter().find(|row| row.0 == *op)?.2
}

pub fn keyword(op: &Op) -> &'static str {
    OPERATORS.iter().find(|row| row.0 == *op).map_or("", |row| row.1)
}

pub fn kind_keyword(kind: term_constructor_t) -> &'static str {
    match kind {
        YICES_CEIL => "ceil",
        YICES_SELECT_TERM => "select",
        YICES_BIT_TERM => "bit",
        _ => OPERATORS.iter().find(|row| row.2 == Some(kind)).map_or("", |row| row.1),
    }
}
