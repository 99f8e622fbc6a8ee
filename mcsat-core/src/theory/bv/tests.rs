//! Random problems over three small words, against enumeration, under each strategy.

use crate::term::BvOp::{self, *};
use crate::term::{BitVector, Op, Sort, Symbol, Term, TermStore, Value};
use crate::{Answer, Model, Solver};

const WIDTH: u32 = 3;

struct Problem {
    terms: TermStore,
    symbols: [Symbol; 3],
    rng: fastrand::Rng,
}

impl Problem {
    fn new(seed: u64) -> Self {
        let symbols = ["x", "y", "z"].map(|name| Symbol::new(name, Sort::BitVec(WIDTH)));
        Self { terms: TermStore::new(), symbols, rng: fastrand::Rng::with_seed(seed) }
    }

    fn word(&mut self, ops: &[BvOp], depth: u32) -> Term {
        if depth == 0 || self.rng.u32(..3) == 0 {
            return match self.symbols.get(self.rng.usize(..4)) {
                Some(symbol) => self.terms.symbol(symbol),
                None => self.terms.bit_vector(WIDTH, self.rng.u32(..1 << WIDTH)).unwrap(),
            };
        }
        let (op, args) = (ops[self.rng.usize(..ops.len())], [(); 2].map(|()| self.word(ops, depth - 1)));
        let mut apply = |op, args: &[Term]| self.terms.apply(op, args).unwrap();
        let low = self.rng.u32(1..WIDTH);
        let (op, inner) = match op {
            Concat => (Extract { high: low + WIDTH - 1, low }, apply(Op::Bv(Concat), &args)),
            SignExtend(_) => (SignExtend(low), apply(Op::Bv(Extract { high: WIDTH - 1, low }), &args[..1])),
            IntToBv(_) => {
                let numbers = [apply(Op::Bv(UbvToInt), &args[..1]), apply(Op::Bv(SbvToInt), &args[1..])];
                // The absolute value keeps the conversions from being rewritten away.
                let difference = apply(Op::Sub, &numbers);
                (op, apply(Op::Abs, &[difference]))
            }
            Not | Neg => (op, args[0]),
            _ => return apply(Op::Bv(op), &args),
        };
        apply(Op::Bv(op), &[inner])
    }

    fn literal(&mut self, ops: &[BvOp]) -> Term {
        let sides = [(); 2].map(|()| self.word(ops, 2));
        let op = [Op::Eq, Op::Eq, Op::Distinct, Op::Bv(Ult), Op::Bv(Ule), Op::Bv(Slt)][self.rng.usize(..6)].clone();
        self.terms.apply(op, &sides).unwrap()
    }

    fn models(&self) -> Vec<Model> {
        let model = |setting: i64| {
            let mut model = Model::default();
            for (place, symbol) in (0..).zip(&self.symbols) {
                model.set(symbol.clone(), BitVector::new(WIDTH, (setting >> (place * WIDTH)).into()).into());
            }
            model
        };
        (0..1 << (3 * WIDTH)).map(model).collect()
    }

    /// Asserts literals, each in a scope of its own, and takes back those that leave no model.
    fn run(mut self, ops: &[BvOp], strategy: &str) -> Solver {
        let (mut solver, mut models) = (Solver::new(), self.models());
        solver.set_option("strategy", strategy).unwrap();
        solver.set_option("forget-interval", "20").unwrap();
        let answer = |is_sat| Ok(if is_sat { Answer::Sat } else { Answer::Unsat });
        for _ in 0..8 {
            let literal = self.literal(ops);
            let holds = |model: &&Model| model.eval(&self.terms, literal) == Ok(Value::Bool(true));
            let left: Vec<Model> = models.iter().filter(holds).cloned().collect();
            solver.push();
            solver.assert(&self.terms, literal).unwrap();
            assert_eq!(solver.check(), answer(!left.is_empty()));
            if left.is_empty() {
                solver.pop(1).unwrap()
            } else {
                models = left
            }
            let symbol = &self.symbols[self.rng.usize(..3)];
            let value = Value::from(BitVector::new(WIDTH, self.rng.i64(..).into()));
            let is_possible = models.iter().any(|model| model.value(symbol) == value);
            let assumed = [(self.terms.symbol(symbol), value)];
            assert_eq!(solver.check_under(&self.terms, &assumed), answer(is_possible));
        }
        solver
    }
}

/// Checks problems over `ops`, and that `counter` was at work in them.
fn agrees_with_enumeration(ops: &[BvOp], counter: &str) {
    let strategies = ["activity", "values-first", "atoms-first"].into_iter().cycle();
    let solvers = (0..36).zip(strategies).map(|(seed, strategy)| Problem::new(seed).run(ops, strategy));
    let counters = solvers.flat_map(|solver| solver.statistics());
    assert!(counters.filter(|&(name, _)| name == counter).map(|(_, count)| count).sum::<u64>() > 0);
}

#[test]
fn slices() {
    agrees_with_enumeration(&[Concat, Concat, SignExtend(0), Not, Xor], "slicing-explanations");
}

#[test]
fn linear_arithmetic() {
    agrees_with_enumeration(&[Add, Sub, Neg, Not, SignExtend(0)], "interval-cover-explanations");
}

#[test]
fn products_shifts_and_masks() {
    agrees_with_enumeration(&[Mul, Udiv, Smod, Shl, Lshr, Ashr, And, Or, Add], "blasting-explanations");
}

#[test]
fn conversions() {
    agrees_with_enumeration(&[IntToBv(WIDTH), Add, Concat, SignExtend(0), Not, And, Urem], "conversion-rounds");
}
