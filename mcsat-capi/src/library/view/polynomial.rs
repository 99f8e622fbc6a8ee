//! Sums of power products, over numbers, bit-vectors or a finite field.

use std::collections::BTreeMap;

use mcsat_algebra::Budget;
use mcsat_core::model::apply_op;
use mcsat_core::term::Visit;
use mcsat_core::{Op, Sort, Term, TermStore, Value};
use rustc_hash::FxHashMap;

use super::View;
use crate::abi::*;
use crate::error::Result;
use crate::library::Library;
use crate::library::terms::RingOp;

/// A product that takes more multiplications than this keeps its factors whole.
const MAX_PRODUCTS: usize = 1 << 14;

/// Factors by rising term.
type Monomial = Vec<(Term, u32)>;
/// No coefficient is 0.
type Polynomial = BTreeMap<Monomial, Value>;

struct Ring {
    sort: Sort,
    plus: Op,
    times: Op,
    budget: Budget,
}

impl Ring {
    fn integer(&self, number: i32) -> Value {
        RingOp::integer(&self.sort, number)
    }

    fn apply(&self, op: &Op, a: &Value, b: &Value) -> Option<Value> {
        apply_op(op, &[a.clone(), b.clone()], &self.sort, &self.budget).ok()?
    }

    fn add_to(&self, sum: &mut Polynomial, monomial: Monomial, factor: Value) -> Option<()> {
        let total = sum.remove(&monomial).map_or(Some(factor.clone()), |old| self.apply(&self.plus, &old, &factor))?;
        sum.extend((total != self.integer(0)).then_some((monomial, total)));
        Some(())
    }

    fn sum(&self, a: Polynomial, b: Polynomial) -> Option<Polynomial> {
        let (mut larger, smaller) = if a.len() < b.len() { (b, a) } else { (a, b) };
        smaller.into_iter().try_for_each(|(monomial, factor)| self.add_to(&mut larger, monomial, factor))?;
        Some(larger)
    }

    fn product(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::new();
        if a.len().min(b.len()) > 1 && a.len() * b.len() > MAX_PRODUCTS {
            return None;
        }
        for ((left, x), (right, y)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
            self.add_to(&mut product, merged([&left[..], right].concat()), self.apply(&self.times, x, y)?)?;
        }
        Some(product)
    }

    fn constant(&self, number: i32) -> Polynomial {
        [(Vec::new(), self.integer(number))].into()
    }

    fn whole(&self, factors: Monomial) -> Polynomial {
        [(merged(factors), self.integer(1))].into()
    }

    fn combine(&self, op: RingOp, args: Vec<Polynomial>) -> Option<Polynomial> {
        let mut args = args.into_iter();
        let first = args.next()?;
        match op {
            RingOp::Add => args.try_fold(first, |a, b| self.sum(a, b)),
            RingOp::Sub => args.try_fold(first, |a, b| self.sum(a, self.product(&self.constant(-1), &b)?)),
            RingOp::Neg => self.product(&self.constant(-1), &first),
            RingOp::Mul => args.try_fold(first, |a, b| self.product(&a, &b)),
            RingOp::Pow(exponent) => {
                (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(self.constant(1), |power, place| {
                    let square = self.product(&power, &power)?;
                    if exponent >> place & 1 == 1 { self.product(&square, &first) } else { Some(square) }
                })
            }
        }
    }

    fn expand(&self, store: &TermStore, root: Term) -> Option<Polynomial> {
        let is_inner = |term| RingOp::of(store.op(term)).is_some();
        let order = store.post_order(&[root], |term| if is_inner(term) { Visit::Enter } else { Visit::Leaf });
        // The last user of a polynomial takes it, or a chain of sums would take quadratic time.
        let mut users = FxHashMap::<Term, usize>::default();
        order
            .iter()
            .filter(|&&term| is_inner(term))
            .flat_map(|&term| store.args(term))
            .for_each(|&arg| *users.entry(arg).or_default() += 1);
        let mut expanded = FxHashMap::<Term, Polynomial>::default();
        for term in order {
            let polynomial = match (RingOp::of(store.op(term)), store.value(term)) {
                (Some(op), _) => {
                    let take = |arg: &Term| {
                        let left = users.get_mut(arg)?;
                        *left -= 1;
                        if *left == 0 { expanded.remove(arg) } else { expanded.get(arg).cloned() }
                    };
                    let args = store.args(term).iter().map(take).collect::<Option<_>>()?;
                    let exponent = if let RingOp::Pow(exponent) = op { exponent } else { 1 };
                    let factors = || self.whole(store.args(term).iter().map(|&arg| (arg, exponent)).collect());
                    self.combine(op, args).or_else(|| matches!(op, RingOp::Mul | RingOp::Pow(_)).then(factors))?
                }
                (None, Some(value)) => {
                    (*value != self.integer(0)).then(|| (Vec::new(), value.clone())).into_iter().collect()
                }
                (None, None) => self.whole(vec![(term, 1)]),
            };
            expanded.insert(term, polynomial);
        }
        expanded.remove(&root)
    }
}

fn merged(mut factors: Monomial) -> Monomial {
    factors.sort_unstable();
    factors.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|factor| factor.1).sum())).collect()
}

fn degree(monomial: &Monomial) -> u32 {
    monomial.iter().map(|factor| factor.1).sum()
}

impl Library {
    /// A term that cancels to a constant or to another term is still shown as a sum, of one summand.
    pub(super) fn polynomial_view(&mut self, term: Term) -> Result<View> {
        let sort = self.store.sort(term).clone();
        let (plus, times) = RingOp::sum_and_product(&sort);
        let ring = Ring { sort, plus, times, budget: Budget::unlimited() };
        let mut monomials = Vec::from_iter(ring.expand(&self.store, term).ok_or(EVAL_OVERFLOW)?);
        monomials.sort_by_key(|(monomial, _)| degree(monomial));
        match &monomials[..] {
            [] => monomials.push((Vec::new(), ring.integer(0))),
            [(monomial, factor)] if degree(monomial) > 1 && *factor == ring.integer(1) => {
                return Ok(View::Product(monomial.clone()));
            }
            _ => {}
        }
        let summand = |(monomial, factor): (Monomial, Value)| {
            let mut product = None;
            for (base, exponent) in monomial {
                let power = self.power(base, exponent)?;
                product = Some(product.map_or(Ok(power), |product| self.make(ring.times.clone(), &[product, power]))?);
            }
            Ok((factor, product))
        };
        let kind = match ring.sort {
            Sort::BitVec(_) => YICES_BV_SUM,
            Sort::Field(_) => YICES_ARITH_FF_SUM,
            _ => YICES_ARITH_SUM,
        };
        Ok(View::Sum(kind, monomials.into_iter().map(summand).collect::<Result<_>>()?))
    }
}
