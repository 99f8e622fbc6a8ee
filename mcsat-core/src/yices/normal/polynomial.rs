//! Multiplying out, over numbers, bit-vectors or a finite field.

use std::collections::BTreeMap;

use crate::model::apply_op;
use crate::term::Visit;
use crate::{BvOp, FfOp, Op, Sort, Term, TermStore, Value};
use mcsat_algebra::Budget;
use rustc_hash::FxHashMap;

/// A product that takes more multiplications than this keeps its factors whole.
const MAX_PRODUCTS: usize = 1 << 14;

/// What numbers, bit-vectors and finite fields have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RingOp {
    Add,
    Sub,
    Neg,
    Mul,
    Pow(u32),
}

impl RingOp {
    pub fn of(op: &Op) -> Option<Self> {
        Some(match op {
            Op::Add | Op::Bv(BvOp::Add) | Op::Ff(FfOp::Add) => Self::Add,
            Op::Sub | Op::Bv(BvOp::Sub) => Self::Sub,
            Op::Neg | Op::Bv(BvOp::Neg) | Op::Ff(FfOp::Neg) => Self::Neg,
            Op::Mul | Op::Bv(BvOp::Mul) | Op::Ff(FfOp::Mul) => Self::Mul,
            Op::Pow(exponent) => Self::Pow(*exponent),
            _ => return None,
        })
    }

    /// The operators for the sum and the product in `sort`.
    pub fn sum_and_product(sort: &Sort) -> (Op, Op) {
        match sort {
            Sort::BitVec(_) => (Op::Bv(BvOp::Add), Op::Bv(BvOp::Mul)),
            Sort::Field(_) => (Op::Ff(FfOp::Add), Op::Ff(FfOp::Mul)),
            _ => (Op::Add, Op::Mul),
        }
    }
}

/// Factors by rising term.
pub type Monomial = Vec<(Term, u32)>;

#[derive(Clone, Default)]
pub struct Polynomial {
    /// No coefficient is 0.
    pub summands: BTreeMap<Monomial, Value>,
    /// How many coefficients are fractions.
    pub fractions: usize,
}

pub struct Ring {
    sort: Sort,
    plus: Op,
    times: Op,
    budget: Budget,
}

fn is_fraction(value: &Value) -> bool {
    value.as_number().is_some_and(|number| !number.is_integer())
}

impl Ring {
    pub fn new(sort: &Sort) -> Self {
        let (plus, times) = RingOp::sum_and_product(sort);
        Self { sort: sort.clone(), plus, times, budget: Budget::unlimited() }
    }

    fn integer(&self, number: i32) -> Value {
        Value::multiple_of_one(&self.sort, number)
    }

    fn apply(&self, op: &Op, a: &Value, b: &Value) -> Option<Value> {
        apply_op(op, &[a.clone(), b.clone()], &self.sort, &self.budget).ok()?
    }

    fn add_to(&self, sum: &mut Polynomial, monomial: Monomial, mut factor: Value) -> Option<()> {
        if let Some(old) = sum.summands.remove(&monomial) {
            sum.fractions -= usize::from(is_fraction(&old));
            factor = self.apply(&self.plus, &old, &factor)?;
        }
        sum.fractions += usize::from(is_fraction(&factor));
        sum.summands.extend((factor != self.integer(0)).then_some((monomial, factor)));
        Some(())
    }

    fn single(&self, factors: Monomial, factor: Value) -> Option<Polynomial> {
        let mut single = Polynomial::default();
        self.add_to(&mut single, merged(factors), factor).map(|()| single)
    }

    fn sum(&self, a: Polynomial, b: Polynomial) -> Option<Polynomial> {
        let (mut larger, smaller) = if a.summands.len() < b.summands.len() { (b, a) } else { (a, b) };
        smaller.summands.into_iter().try_for_each(|(monomial, factor)| self.add_to(&mut larger, monomial, factor))?;
        Some(larger)
    }

    fn product(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let (a, b, mut product) = (&a.summands, &b.summands, Polynomial::default());
        if a.len().min(b.len()) > 1 && a.len() * b.len() > MAX_PRODUCTS {
            return None;
        }
        for ((left, x), (right, y)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
            self.add_to(&mut product, merged([&left[..], right].concat()), self.apply(&self.times, x, y)?)?;
        }
        Some(product)
    }

    fn combine(&self, op: RingOp, args: Vec<Polynomial>) -> Option<Polynomial> {
        let constant = |number| self.single(Vec::new(), self.integer(number));
        let mut args = args.into_iter();
        let first = args.next()?;
        match op {
            RingOp::Add => args.try_fold(first, |a, b| self.sum(a, b)),
            RingOp::Sub => args.try_fold(first, |a, b| self.sum(a, self.product(&constant(-1)?, &b)?)),
            RingOp::Neg => self.product(&constant(-1)?, &first),
            RingOp::Mul => args.try_fold(first, |a, b| self.product(&a, &b)),
            RingOp::Pow(exponent) => {
                (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(constant(1)?, |power, place| {
                    let square = self.product(&power, &power)?;
                    if exponent >> place & 1 == 1 { self.product(&square, &first) } else { Some(square) }
                })
            }
        }
    }

    /// `root` with the sums and products that are `open` multiplied out. Any other term is what `known` has for it, or
    /// else an unknown.
    pub fn expand(
        &self,
        store: &TermStore,
        root: Term,
        is_open: impl Fn(Term) -> bool,
        mut known: impl FnMut(Term) -> Option<Polynomial>,
    ) -> Option<Polynomial> {
        let inner_op = |term| RingOp::of(store.op(term)).filter(|_| is_open(term));
        let order = store.post_order(&[root], |term| if inner_op(term).is_some() { Visit::Enter } else { Visit::Leaf });
        // The last user of a polynomial takes it, or a chain of sums would take quadratic time.
        let mut users = FxHashMap::<Term, usize>::default();
        for &arg in order.iter().filter(|&&term| inner_op(term).is_some()).flat_map(|&term| store.args(term)) {
            *users.entry(arg).or_default() += 1;
        }
        let mut expanded = FxHashMap::<Term, Polynomial>::default();
        for term in order {
            let whole = |factors| self.single(factors, self.integer(1));
            let polynomial = match (inner_op(term), store.value(term)) {
                (Some(op), _) => {
                    let take = |arg: &Term| {
                        let left = users.get_mut(arg)?;
                        *left -= 1;
                        if *left == 0 { expanded.remove(arg) } else { expanded.get(arg).cloned() }
                    };
                    let args = store.args(term).iter().map(take).collect::<Option<_>>()?;
                    let exponent = if let RingOp::Pow(exponent) = op { exponent } else { 1 };
                    let factors = || whole(store.args(term).iter().map(|&arg| (arg, exponent)).collect());
                    self.combine(op, args).or_else(|| matches!(op, RingOp::Mul | RingOp::Pow(_)).then(factors)?)
                }
                (None, Some(value)) => self.single(Vec::new(), value.clone()),
                (None, None) => known(term).or_else(|| whole(vec![(term, 1)])),
            };
            expanded.insert(term, polynomial?);
        }
        expanded.remove(&root)
    }
}

fn merged(mut factors: Monomial) -> Monomial {
    factors.sort_unstable();
    factors.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|factor| factor.1).sum())).collect()
}
