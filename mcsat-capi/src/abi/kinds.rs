//! The kinds of term. Yices 2.7 renumbered them by inserting finite fields. For 2.6 those come last.

use mcsat_core::yices::{Function, View};
use mcsat_core::{BvOp, Op, Sort};
pub use term_constructor::*;

/// The kind of a term, as inspection shows it.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "clients name kinds that this library never reports")]
pub enum term_constructor {
    YICES_CONSTRUCTOR_ERROR = -1,
    YICES_BOOL_CONSTANT,
    YICES_ARITH_CONSTANT,
    #[cfg(not(feature = "abi-2-6"))]
    YICES_ARITH_FF_CONSTANT,
    YICES_BV_CONSTANT,
    YICES_SCALAR_CONSTANT,
    YICES_VARIABLE,
    YICES_UNINTERPRETED_TERM,
    YICES_ITE_TERM,
    YICES_APP_TERM,
    YICES_UPDATE_TERM,
    YICES_TUPLE_TERM,
    YICES_EQ_TERM,
    YICES_DISTINCT_TERM,
    YICES_FORALL_TERM,
    YICES_LAMBDA_TERM,
    YICES_NOT_TERM,
    YICES_OR_TERM,
    YICES_XOR_TERM,
    YICES_BV_ARRAY,
    YICES_BV_DIV,
    YICES_BV_REM,
    YICES_BV_SDIV,
    YICES_BV_SREM,
    YICES_BV_SMOD,
    YICES_BV_SHL,
    YICES_BV_LSHR,
    YICES_BV_ASHR,
    YICES_BV_GE_ATOM,
    YICES_BV_SGE_ATOM,
    YICES_ARITH_GE_ATOM,
    YICES_ARITH_ROOT_ATOM,
    YICES_ABS,
    YICES_CEIL,
    YICES_FLOOR,
    YICES_RDIV,
    YICES_IDIV,
    YICES_IMOD,
    YICES_IS_INT_ATOM,
    YICES_DIVIDES_ATOM,
    YICES_SELECT_TERM,
    YICES_BIT_TERM,
    YICES_BV_SUM,
    YICES_ARITH_SUM,
    #[cfg(not(feature = "abi-2-6"))]
    YICES_ARITH_FF_SUM,
    YICES_POWER_PRODUCT,
    #[cfg(feature = "abi-2-6")]
    YICES_ARITH_FF_CONSTANT,
    #[cfg(feature = "abi-2-6")]
    YICES_ARITH_FF_SUM,
}

pub type term_constructor_t = term_constructor;

/// The kind of a term with this view, operator and sort.
pub fn kind_of(view: &View, op: &Op, sort: &Sort) -> Option<term_constructor_t> {
    Some(match (view, op, sort) {
        (View::Composite(Function::Op(op), _), ..) => return kind_of_operator(op),
        (View::Composite(Function::Bit(_), _), ..) => YICES_BIT_TERM,
        (View::Composite(Function::FromBits, _), ..) => YICES_BV_ARRAY,
        (View::Composite(Function::Ceiling, _), ..) => YICES_CEIL,
        (View::Product(_), ..) => YICES_POWER_PRODUCT,
        (View::Sum(_), _, Sort::BitVec(_)) => YICES_BV_SUM,
        (View::Sum(_), _, Sort::Field(_)) => YICES_ARITH_FF_SUM,
        (View::Sum(_), ..) => YICES_ARITH_SUM,
        (_, Op::Symbol(_), _) => YICES_UNINTERPRETED_TERM,
        (_, Op::Bound(_), _) => YICES_VARIABLE,
        (_, Op::Constant(_), Sort::Bool) => YICES_BOOL_CONSTANT,
        (_, Op::Constant(_), Sort::Int | Sort::Real) => YICES_ARITH_CONSTANT,
        (_, Op::Constant(_), Sort::BitVec(_)) => YICES_BV_CONSTANT,
        (_, Op::Constant(_), Sort::Field(_)) => YICES_ARITH_FF_CONSTANT,
        (_, Op::Constant(_), _) => YICES_SCALAR_CONSTANT,
        _ => return None,
    })
}

fn kind_of_operator(op: &Op) -> Option<term_constructor_t> {
    Some(match op {
        Op::Not => YICES_NOT_TERM,
        Op::Or => YICES_OR_TERM,
        Op::Xor => YICES_XOR_TERM,
        Op::Eq => YICES_EQ_TERM,
        Op::Distinct => YICES_DISTINCT_TERM,
        Op::Ite => YICES_ITE_TERM,
        Op::Apply => YICES_APP_TERM,
        Op::Update => YICES_UPDATE_TERM,
        Op::Tuple => YICES_TUPLE_TERM,
        Op::Component(_) => YICES_SELECT_TERM,
        Op::Lambda => YICES_LAMBDA_TERM,
        Op::Forall => YICES_FORALL_TERM,
        Op::Div => YICES_RDIV,
        Op::IntDiv => YICES_IDIV,
        Op::Mod => YICES_IMOD,
        Op::Abs => YICES_ABS,
        Op::ToInt => YICES_FLOOR,
        Op::IsInt => YICES_IS_INT_ATOM,
        Op::Ge => YICES_ARITH_GE_ATOM,
        Op::Bv(BvOp::Udiv) => YICES_BV_DIV,
        Op::Bv(BvOp::Urem) => YICES_BV_REM,
        Op::Bv(BvOp::Sdiv) => YICES_BV_SDIV,
        Op::Bv(BvOp::Srem) => YICES_BV_SREM,
        Op::Bv(BvOp::Smod) => YICES_BV_SMOD,
        Op::Bv(BvOp::Shl) => YICES_BV_SHL,
        Op::Bv(BvOp::Lshr) => YICES_BV_LSHR,
        Op::Bv(BvOp::Ashr) => YICES_BV_ASHR,
        Op::Bv(BvOp::Uge) => YICES_BV_GE_ATOM,
        Op::Bv(BvOp::Sge) => YICES_BV_SGE_ATOM,
        _ => return None,
    })
}
