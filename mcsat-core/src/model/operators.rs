//! The meaning of each operator on values.

use mcsat_algebra::{Budget, Integer, Rational, Real, Sign, Stopped};

use crate::term::{BitVector, BvOp, FfOp, FunctionValue, Op, Sort, Value};

/// Nothing can stop one operation on numbers, so none is begun whose result would have more bits than this.
const MAX_BITS: u64 = 1 << 23;
/// Fractions need gcds, which take quadratic time. So the bits that numerator and denominator both have count more.
const FRACTION_WEIGHT: u64 = 4;

/// The value of `op(args)`, a term of sort `sort`.
///
/// There is none for an unspecified result, a symbol, a binder or ill-sorted arguments. A result that would be too
/// large gives [`Stopped::OutOfWork`], whatever the budget.
pub fn apply_op(op: &Op, args: &[Value], sort: &Sort, budget: &Budget) -> Result<Option<Value>, Stopped> {
    budget.spend(args.iter().map(cost).sum())?;
    match op {
        Op::Add | Op::Sub | Op::Mul | Op::Div => fold_numbers(op, args, budget),
        Op::Pow(exponent) => match args {
            [Value::Number(base)] => {
                check_size(size(base).saturating_mul(u64::from(*exponent)))?;
                budget.spend(bits(base) * u64::from(*exponent))?;
                Ok(Some(base.pow(*exponent, budget)?.into()))
            }
            _ => Ok(None),
        },
        Op::Root(degree) => match args {
            [Value::Number(base)] => Ok(base.root(*degree, budget)?.map(Value::from)),
            _ => Ok(None),
        },
        Op::Bv(op) => {
            check_size(args.iter().filter_map(Value::as_bit_vector).map(|arg| u64::from(arg.width)).sum())?;
            Ok(apply_bit_vector(*op, args))
        }
        Op::Ff(op) => Ok(apply_field(*op, args, sort)),
        _ => Ok(apply_cheap(op, args, sort)),
    }
}

/// About the binary logarithm of a number's height.
fn bits(number: &Real) -> u64 {
    let height = |rational: &Rational| rational.numerator().bit_length().max(rational.denominator().bit_length()) - 1;
    number.as_rational().map_or(1, height) as u64
}

fn size(number: &Real) -> u64 {
    let shared = |rational: &Rational| rational.numerator().bit_length().min(rational.denominator().bit_length());
    bits(number).max(FRACTION_WEIGHT * number.as_rational().map_or(0, shared).saturating_sub(1) as u64)
}

fn check_size(bits: u64) -> Result<(), Stopped> {
    if bits > MAX_BITS { Err(Stopped::OutOfWork) } else { Ok(()) }
}

fn cost(value: &Value) -> u64 {
    match value {
        Value::Number(number) => 2 + bits(number) / 16,
        Value::BitVec(vector) => 2 + u64::from(vector.width) / 16,
        Value::Field(value) => 1 + value.field.cost(),
        _ => 1,
    }
}

fn fold_numbers(op: &Op, args: &[Value], budget: &Budget) -> Result<Option<Value>, Stopped> {
    let [Value::Number(first), rest @ ..] = args else { return Ok(None) };
    let mut result = first.clone();
    for arg in rest {
        let Value::Number(number) = arg else { return Ok(None) };
        check_size(size(&result) + size(number))?;
        result = match op {
            Op::Add => result.add(number, budget)?,
            Op::Sub => result.sub(number, budget)?,
            Op::Mul => result.mul(number, budget)?,
            _ if number.is_zero() => return Ok(None),
            _ => result.mul(&number.recip(budget)?, budget)?,
        };
    }
    Ok(Some(result.into()))
}

fn apply_cheap(op: &Op, args: &[Value], sort: &Sort) -> Option<Value> {
    use Value::{Bool, Function, Number, Tuple};
    let nonzero = |divisor: &'_ Value| divisor.as_integer().filter(|divisor| !divisor.is_zero()).cloned();
    Some(match (op, args) {
        (Op::Constant(value), []) => Value::clone(value),
        (Op::Not, [Bool(a)]) => Bool(!a),
        (Op::And, _) => Bool(!args.contains(&Bool(false))),
        (Op::Or, _) => Bool(args.contains(&Bool(true))),
        (Op::Xor, [Bool(a), Bool(b)]) => Bool(a != b),
        (Op::Implies, [Bool(a), Bool(b)]) => Bool(!a || *b),
        (Op::Eq, [a, b]) => Bool(a == b),
        (Op::Distinct, _) => Bool(are_distinct(args)),
        (Op::Ite, [Bool(condition), a, b]) => (if *condition { a } else { b }).clone(),
        (Op::Neg, [Number(a)]) => Number(a.neg()),
        (Op::Abs, [Number(a)]) => Number(if a.sign() == Sign::Negative { a.neg() } else { a.clone() }),
        (Op::IntDiv, [a, b]) => a.as_integer()?.div_euclid(&nonzero(b)?).into(),
        (Op::Mod, [a, b]) => a.as_integer()?.rem_euclid(&nonzero(b)?).into(),
        (Op::ToReal | Op::Purified, [a]) => a.clone(),
        (Op::ToInt, [Number(a)]) => a.floor().into(),
        (Op::IsInt, [a]) => Bool(a.as_integer().is_some()),
        (Op::Le, [Number(a), Number(b)]) => Bool(a <= b),
        (Op::Lt, [Number(a), Number(b)]) => Bool(a < b),
        (Op::Ge, [Number(a), Number(b)]) => Bool(a >= b),
        (Op::Gt, [Number(a), Number(b)]) => Bool(a > b),
        (Op::Apply, [Function(function), point @ ..]) => function.get(point).clone(),
        (Op::Update, [Function(function), point @ .., value]) => {
            function.updated(sort.as_function()?, point.to_vec(), value.clone()).into()
        }
        (Op::ConstArray, [value]) => FunctionValue::new(sort.as_function()?, value.clone(), []).into(),
        (Op::Construct(constructor), _) => Value::construct(constructor.index(), args.to_vec()),
        (Op::Is(constructor), [whole]) => Bool(whole.as_constructed()?.0 == constructor.index()),
        (Op::Select(selector), [whole]) => {
            let (_, fields) = whole.as_constructed().filter(|(index, _)| *index == selector.constructor().index())?;
            fields.get(selector.index())?.clone()
        }
        (Op::Tuple, _) => Tuple(args.into()),
        (Op::Component(index), [Tuple(parts)]) => parts.get(*index as usize)?.clone(),
        _ => return None,
    })
}

fn are_distinct(values: &[Value]) -> bool {
    let mut sorted: Vec<_> = values.iter().collect();
    sorted.sort_unstable();
    sorted.windows(2).all(|pair| pair[0] != pair[1])
}

fn apply_field(op: FfOp, args: &[Value], sort: &Sort) -> Option<Value> {
    let (field, (last, rest)) = (sort.as_field()?, args.split_last()?);
    let last = last.as_field_element()?;
    let start = if op == FfOp::Neg { field.neg(last) } else { last.clone() };
    let result = rest.iter().rev().try_fold(start, |result, arg| {
        let arg = arg.as_field_element()?;
        match op {
            FfOp::Add => Some(field.add(arg, &result)),
            FfOp::Mul => Some(field.mul(arg, &result)),
            FfOp::BitSum => Some(field.add(arg, &field.add(&result, &result))),
            FfOp::Neg => None,
        }
    });
    Some(Value::in_field(field, result?))
}

/// The value of a bit-vector operator on well-sorted arguments.
pub fn apply_bit_vector(op: BvOp, args: &[Value]) -> Option<Value> {
    match (op, args) {
        (BvOp::IntToBv(width), [number]) => Some(BitVector::new(width, number.as_integer()?.clone()).into()),
        (BvOp::Concat, [Value::BitVec(a), Value::BitVec(b)]) => Some(a.concat(b).into()),
        (_, [Value::BitVec(a)]) => apply_unary(op, a),
        (_, [Value::BitVec(a), Value::BitVec(b)]) if a.width == b.width => {
            apply_binary(op, a, b).map(Value::from).or_else(|| apply_predicate(op, a, b).map(Value::Bool))
        }
        _ => None,
    }
}

fn apply_unary(op: BvOp, a: &BitVector) -> Option<Value> {
    Some(match op {
        BvOp::Extract { high, low } => a.extract(high, low).into(),
        BvOp::Repeat(count) => a.repeat(count).into(),
        BvOp::ZeroExtend(extra) => a.zero_extend(extra).into(),
        BvOp::SignExtend(extra) => a.sign_extend(extra).into(),
        BvOp::RotateLeft(places) => a.rotate_left(places).into(),
        BvOp::RotateRight(places) => a.rotate_right(places).into(),
        BvOp::Not => a.not().into(),
        BvOp::Neg => a.neg().into(),
        BvOp::Nego => Value::Bool(!a.holds_signed(&-a.signed())),
        BvOp::UbvToInt => a.bits.clone().into(),
        BvOp::SbvToInt => a.signed().into(),
        _ => return None,
    })
}

/// The value of an operator from two bit-vectors of one width to a third.
pub fn apply_binary(op: BvOp, a: &BitVector, b: &BitVector) -> Option<BitVector> {
    Some(match op {
        BvOp::And => a.and(b),
        BvOp::Or => a.or(b),
        BvOp::Xor => a.xor(b),
        BvOp::Nand => a.and(b).not(),
        BvOp::Nor => a.or(b).not(),
        BvOp::Xnor => a.xor(b).not(),
        BvOp::Comp => BitVector::new(1, Integer::from(u32::from(a == b))),
        BvOp::Add => a.add(b),
        BvOp::Sub => a.sub(b),
        BvOp::Mul => a.mul(b),
        BvOp::Udiv => a.udiv(b),
        BvOp::Urem => a.urem(b),
        BvOp::Sdiv => a.sdiv(b),
        BvOp::Srem => a.srem(b),
        BvOp::Smod => a.smod(b),
        BvOp::Shl => a.shl(b),
        BvOp::Lshr => a.lshr(b),
        BvOp::Ashr => a.ashr(b),
        _ => return None,
    })
}

fn apply_predicate(op: BvOp, a: &BitVector, b: &BitVector) -> Option<bool> {
    Some(match op {
        BvOp::Ult | BvOp::Usubo => a.bits < b.bits,
        BvOp::Ule => a.bits <= b.bits,
        BvOp::Ugt => a.bits > b.bits,
        BvOp::Uge => a.bits >= b.bits,
        BvOp::Slt => a.signed() < b.signed(),
        BvOp::Sle => a.signed() <= b.signed(),
        BvOp::Sgt => a.signed() > b.signed(),
        BvOp::Sge => a.signed() >= b.signed(),
        BvOp::Uaddo => !a.holds_unsigned(&(&a.bits + &b.bits)),
        BvOp::Umulo => !a.holds_unsigned(&(&a.bits * &b.bits)),
        BvOp::Saddo => !a.holds_signed(&(a.signed() + b.signed())),
        BvOp::Ssubo => !a.holds_signed(&(a.signed() - b.signed())),
        BvOp::Smulo => !a.holds_signed(&(a.signed() * b.signed())),
        BvOp::Sdivo => !a.holds_signed(&-a.signed()) && b.signed() == Integer::from(-1),
        _ => return None,
    })
}
