use mcsat_algebra::{Budget, Integer, Real, Stopped, UPoly};

use super::*;
use crate::term::{BitVector, BvOp, FunctionValue, Op, Sort};

fn integer(number: i64) -> Value {
    Integer::from(number).into()
}

/// The positive root of `leading * x^2 - constant`.
fn square_root(constant: i64, leading: i64) -> Real {
    let polynomial = UPoly::new([-constant, 0, leading].map(Integer::from).into());
    polynomial.real_roots(&Budget::unlimited()).unwrap().pop().unwrap()
}

/// What an operator gives for vectors with these unsigned readings, worked out on machine integers.
fn reference(op: BvOp, width: u32, a: i64, b: i64) -> Value {
    let size = 1 << width;
    let signed = |bits: i64| if bits >= size / 2 { bits - size } else { bits };
    let (s, t) = (signed(a), signed(b));
    let vector = |width: u32, number: i64| BitVector { width, bits: number.rem_euclid(1 << width).into() }.into();
    let word = |number: i64| vector(width, number);
    let overflows = |number: i64| Value::Bool(!(-size / 2..size / 2).contains(&number));
    match op {
        BvOp::Concat => vector(2 * width, a * size + b),
        BvOp::Extract { high, low } => vector(high - low + 1, a >> low),
        BvOp::Repeat(count) => vector(count * width, (0..count).fold(0, |copies, _| copies * size + a)),
        BvOp::ZeroExtend(extra) => vector(width + extra, a),
        BvOp::SignExtend(extra) => vector(width + extra, s),
        BvOp::RotateLeft(places) => word((0..places).fold(a, |a, _| a * 2 % size + a * 2 / size)),
        BvOp::RotateRight(places) => word((0..places).fold(a, |a, _| a / 2 + a % 2 * size / 2)),
        BvOp::Not => word(!a),
        BvOp::And => word(a & b),
        BvOp::Or => word(a | b),
        BvOp::Xor => word(a ^ b),
        BvOp::Nand => word(!(a & b)),
        BvOp::Nor => word(!(a | b)),
        BvOp::Xnor => word(!(a ^ b)),
        BvOp::Comp => vector(1, (a == b).into()),
        BvOp::Neg => word(-a),
        BvOp::Add => word(a + b),
        BvOp::Sub => word(a - b),
        BvOp::Mul => word(a * b),
        BvOp::Udiv => word(a.checked_div(b).unwrap_or(-1)),
        BvOp::Urem => word(a.checked_rem(b).unwrap_or(a)),
        BvOp::Sdiv => word(s.checked_div(t).unwrap_or(if s < 0 { 1 } else { -1 })),
        BvOp::Srem => word(s.checked_rem(t).unwrap_or(s)),
        BvOp::Smod => word(s.checked_rem(t).map_or(s, |rest| (rest + t) % t)),
        BvOp::Shl => word(a << b),
        BvOp::Lshr => word(a >> b),
        BvOp::Ashr => word(s >> b),
        BvOp::Ult => Value::Bool(a < b),
        BvOp::Ule => Value::Bool(a <= b),
        BvOp::Ugt => Value::Bool(a > b),
        BvOp::Uge => Value::Bool(a >= b),
        BvOp::Slt => Value::Bool(s < t),
        BvOp::Sle => Value::Bool(s <= t),
        BvOp::Sgt => Value::Bool(s > t),
        BvOp::Sge => Value::Bool(s >= t),
        BvOp::Nego => overflows(-s),
        BvOp::Uaddo => Value::Bool(a + b >= size),
        BvOp::Saddo => overflows(s + t),
        BvOp::Usubo => Value::Bool(a - b < 0),
        BvOp::Ssubo => overflows(s - t),
        BvOp::Umulo => Value::Bool(a * b >= size),
        BvOp::Smulo => overflows(s * t),
        BvOp::Sdivo => overflows(s.checked_div(t).unwrap_or(0)),
        BvOp::UbvToInt => integer(a),
        BvOp::SbvToInt => integer(s),
        BvOp::IntToBv(width) => vector(width, s),
    }
}

#[test]
fn every_bit_vector_operator_is_right_at_small_widths() {
    let (mut store, model) = (TermStore::new(), Model::default());
    let named = crate::term::OPERATORS.iter().filter(|entry| matches!(entry.1, Op::Bv(_)));
    for (name, op, _) in named {
        let mut checked = 0;
        for (width, index) in (1..=4).flat_map(|width| [0, 1, 3, 5].map(|index| (width, index))) {
            let mut op = op.clone();
            op.indices_mut().into_iter().zip([index, index / 2]).for_each(|(slot, index)| *slot = index);
            let Op::Bv(bare) = op else { unreachable!() };
            for (a, b) in (0..1 << width).flat_map(|a| (0..1 << width).map(move |b| (a, b))) {
                let [x, y] = [a, b].map(|bits| store.bit_vector(width, bits).unwrap());
                let signed = store.apply(Op::Bv(BvOp::SbvToInt), &[x]).unwrap();
                let tries: [&[Term]; 3] = [&[x, y], &[x], &[signed]];
                if let Some(term) = tries.iter().find_map(|args| store.apply(op.clone(), args).ok()) {
                    assert_eq!(model.eval(&store, term), Ok(reference(bare, width, a, b)), "{}", store.display(term));
                    checked += 1;
                }
            }
        }
        assert!(checked > 0, "{name}");
    }
}

#[test]
fn the_three_divisions_by_zero_are_separate_functions_of_the_numerator() {
    let (mut store, mut model) = (TermStore::new(), Model::default());
    let symbols = [Op::Div, Op::IntDiv, Op::Mod].map(|op| Symbol::unspecified_for(&op));
    for (symbol, result) in symbols.into_iter().zip([10, 20, 30]) {
        let entries = [(vec![integer(7)], integer(result))];
        model
            .set(symbol.clone(), FunctionValue::new(symbol.sort().as_function().unwrap(), integer(-1), entries).into());
    }
    let [seven, eight, zero] = [7, 8, 0].map(|number| store.integer(number));
    for (op, result) in [(Op::Div, 10), (Op::IntDiv, 20), (Op::Mod, 30)] {
        let terms = [seven, eight].map(|numerator| store.apply(op.clone(), &[numerator, zero]).unwrap());
        assert_eq!(terms.map(|term| model.eval(&store, term)), [Ok(integer(result)), Ok(integer(-1))]);
        assert_eq!(apply_op(&op, &[integer(7), integer(0)], &Sort::Int, &Budget::unlimited()), Ok(None));
    }
}

#[test]
fn symbolic_arithmetic_agrees_with_arithmetic_on_values() {
    let (mut store, budget, mut random) = (TermStore::new(), Budget::unlimited(), fastrand::Rng::with_seed(1));
    let leaves = [square_root(2, 1), square_root(1, 2), square_root(3, 1), Real::from(-2), Real::from(1)];
    let unary = [Op::Neg, Op::Abs, Op::Pow(0), Op::Pow(2), Op::ToInt];
    let binary = [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Le, Op::Lt, Op::Ge, Op::Gt, Op::Eq, Op::Distinct];
    for _ in 0..150 {
        let mut pool: Vec<_> =
            leaves.iter().map(|leaf| (store.constant(leaf.clone().into(), Sort::Real), leaf.clone().into())).collect();
        for _ in 0..6 {
            let (ops, count) = if random.u8(..4) == 0 { (&unary[..], 1) } else { (&binary[..], 2) };
            let op = &ops[random.usize(..ops.len())];
            let (args, values): (Vec<Term>, Vec<Value>) =
                (0..count).map(|_| pool[random.usize(..pool.len())].clone()).unzip();
            let term = store.apply(op.clone(), &args).unwrap();
            let value = apply_op(op, &values, store.sort(term), &budget).unwrap().unwrap_or(integer(0));
            assert_eq!(Model::default().eval(&store, term).as_ref(), Ok(&value), "{}", store.display(term));
            pool.extend(value.as_number().is_some().then_some((term, value)));
        }
    }
}

#[test]
fn a_sum_of_many_irrationals_is_compared_without_its_minimal_polynomial() {
    let mut store = TermStore::new();
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    let roots = primes.map(|prime| store.constant(square_root(prime, 1).into(), Sort::Real));
    let (sum, bound) = (store.apply(Op::Add, &roots).unwrap(), store.integer(45));
    let term = store.apply(Op::Gt, &[sum, bound]).unwrap();
    let budget = Budget::unlimited();
    let value = budget.within(100_000, || Evaluator::default().evaluate(&store, &Model::default(), term, &budget));
    assert_eq!(value, Ok(Value::Bool(true)));
}

#[test]
fn high_powers_of_an_irrational_are_exact() {
    let mut store = TermStore::new();
    let root = store.constant(square_root(3, 2).into(), Sort::Real);
    let (power, one) = (store.apply(Op::Pow(200), &[root]).unwrap(), store.integer(1));
    let term = store.apply(Op::Div, &[one, power]).unwrap();
    let expected = mcsat_algebra::Rational::new(2.into(), 3.into()).pow(100);
    assert_eq!(Model::default().eval(&store, term), Ok(expected.into()));
}

#[test]
fn a_long_chain_of_updates_is_read_and_compared() {
    let (mut store, model) = (TermStore::new(), Model::default());
    let start = store.symbol(&Symbol::new("a", Sort::function(vec![Sort::Int], Sort::Int)));
    let array = (0..20_000).fold(start, |array, step| {
        let (index, element) = (store.integer(step % 10_000), store.integer(step));
        store.apply(Op::Update, &[array, index, element]).unwrap()
    });
    let index = store.integer(5);
    let read = store.apply(Op::Apply, &[array, index]).unwrap();
    assert_eq!(model.eval(&store, read), Ok(integer(10_005)));
    let whole = model.eval(&store, array).unwrap();
    assert_eq!(whole.as_function().map(|function| function.get(&[integer(5)])), Some(&integer(10_005)));
}

#[test]
fn what_has_no_value_is_an_error() {
    let (mut store, model, budget) = (TermStore::new(), Model::default(), Budget::unlimited());
    let p = store.apply(Op::Bound(Symbol::new("p", Sort::Bool)), &[]).unwrap();
    let (quantified, ten) = (store.apply(Op::Forall, &[p, p]).unwrap(), store.integer(10));
    assert_eq!(model.eval(&store, quantified), Err(EvalError::Binder));
    let huge = store.apply(Op::Pow(u32::MAX), &[ten]).unwrap();
    assert_eq!(model.eval(&store, huge), Err(EvalError::Stopped(mcsat_algebra::Stopped::OutOfWork)));
    let large = store.apply(Op::Pow(100_000), &[ten]).unwrap();
    let stopped = budget.within(100, || Evaluator::default().evaluate(&store, &model, large, &budget));
    assert_eq!(stopped, Err(EvalError::Stopped(Stopped::OutOfWork)));
}
