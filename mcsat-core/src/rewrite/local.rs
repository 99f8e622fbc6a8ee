//! Rules that look one level into a term and only shorten it. Readable forms and the constructors of Yices share them.

use mcsat_algebra::{Budget, Stopped};
use smallvec::SmallVec;

use crate::model::apply_op;
use crate::term::{BvOp, Op, Sort, Term, TermStore, Value};

/// The value of `op(args)`, a term of `sort`, if all of `args` are constants.
pub fn folded(
    terms: &TermStore,
    op: &Op,
    args: &[Term],
    sort: &Sort,
    budget: &Budget,
) -> Result<Option<Value>, Stopped> {
    let values: Option<SmallVec<[Value; 2]>> = args.iter().map(|&arg| terms.value(arg).cloned()).collect();
    values.map_or(Ok(None), |values| apply_op(op, &values, sort, budget))
}

/// A shorter term for `op(args)`. It is a constant, a part of an argument, or the negation of an argument.
pub fn shortcut(terms: &mut TermStore, op: &Op, args: &[Term]) -> Option<Term> {
    const TRUE: Term = Term::TRUE;
    const FALSE: Term = Term::FALSE;
    let first = *args.first()?;
    Some(match (op, args, terms.op(first), terms.args(first)) {
        (Op::Bv(op), ..) => return word_shortcut(terms, *op, args),
        (Op::Not, _, Op::Not, &[a]) => a,
        (Op::Eq | Op::Implies | Op::Le | Op::Ge, [a, b], ..) if a == b => TRUE,
        (Op::Distinct | Op::Xor | Op::Lt | Op::Gt, [a, b], ..) if a == b => FALSE,
        (Op::Eq, &[TRUE, a] | &[a, TRUE], ..)
        | (Op::Xor | Op::Distinct, &[FALSE, a] | &[a, FALSE], ..)
        | (Op::Implies, &[TRUE, a], ..)
        | (Op::Ite, &[TRUE, a, _] | &[FALSE, _, a] | &[a, TRUE, FALSE], ..) => a,
        (Op::Eq, &[FALSE, a] | &[a, FALSE], ..)
        | (Op::Xor | Op::Distinct, &[TRUE, a] | &[a, TRUE], ..)
        | (Op::Implies, &[a, FALSE], ..) => {
            shortcut(terms, &Op::Not, &[a]).unwrap_or_else(|| terms.formula(Op::Not, &[a]))
        }
        (Op::Implies, &[FALSE, _] | &[_, TRUE], ..) => TRUE,
        (Op::Ite, &[_, a, b], ..) if a == b => a,
        (Op::Component(index), _, Op::Tuple, parts) => parts[*index as usize],
        (Op::Select(selector), ..) => terms.field_of(first, selector)?,
        (Op::Is(constructor), ..) if constructor.datatype().constructors().len() == 1 => TRUE,
        (Op::Is(constructor), ..) => Term::from_bool(terms.as_construction(first)?.0 == constructor.index()),
        (Op::Apply, _, Op::ConstArray, &[element]) => element,
        (Op::Apply, [_, point @ ..], Op::Update, [_, written @ .., element]) if written == point => *element,
        (Op::Forall | Op::Exists, &[.., body @ (TRUE | FALSE)], ..) => body,
        (Op::ToInt, ..) if *terms.sort(first) == Sort::Int => first,
        (Op::IsInt, ..) if *terms.sort(first) == Sort::Int => TRUE,
        (Op::IntDiv, &[a, b], ..) if terms.is_constant(b, 1) => a,
        (Op::Mod, &[_, b], ..) if terms.is_constant(b, 1) || terms.is_constant(b, -1) => terms.integer(0),
        _ => return None,
    })
}

fn word_shortcut(terms: &mut TermStore, op: BvOp, args: &[Term]) -> Option<Term> {
    use BvOp::*;
    let (a, b, is) = (args[0], args[args.len() - 1], |term, number| terms.is_constant(term, number));
    Some(match op {
        Not if *terms.op(a) == Op::Bv(Not) => terms.args(a)[0],
        And if a == b || is(a, 0) || is(b, -1) => a,
        And if is(b, 0) || is(a, -1) => b,
        Or if a == b || is(a, -1) || is(b, 0) => a,
        Or if is(b, -1) || is(a, 0) => b,
        Xor if is(a, 0) => b,
        Xor | Shl | Lshr | Ashr if is(a, 0) || is(b, 0) => a,
        Xor if a == b => terms.constant(Value::default_for(terms.sort(a)), terms.sort(a).clone()),
        Udiv | Sdiv if is(b, 1) => a,
        Uge | Ult if a == b || is(a, -1) || is(b, 0) => Term::from_bool(op == Uge),
        Ule | Ugt if a == b || is(a, 0) || is(b, -1) => Term::from_bool(op == Ule),
        Sle | Sge | Slt | Sgt if a == b => Term::from_bool(matches!(op, Sle | Sge)),
        Extract { high, low: 0 } if terms.sort(a).width() == Some(high + 1) => a,
        Repeat(1) | ZeroExtend(0) | SignExtend(0) => a,
        _ => return None,
    })
}

/// What the conjunction or disjunction of `parts` comes to, if it is none. `unit` is its neutral element, and no part.
pub fn junction(terms: &TermStore, unit: Term, parts: &[Term], is_part: impl Fn(&Term) -> bool) -> Option<Term> {
    let absorbing = Term::from_bool(unit == Term::FALSE);
    let decides = |&part: &Term| part == absorbing || *terms.op(part) == Op::Not && is_part(&terms.args(part)[0]);
    match *parts {
        [] => Some(unit),
        [only] => Some(only),
        _ => parts.iter().any(decides).then_some(absorbing),
    }
}

/// The factor that does what a division by `divisor` does, if that is a rational other than 0.
pub fn reciprocal(terms: &mut TermStore, divisor: Term) -> Option<Term> {
    let factor = terms.value(divisor)?.as_rational().filter(|divisor| !divisor.is_zero())?.recip();
    Some(terms.rational(factor))
}
