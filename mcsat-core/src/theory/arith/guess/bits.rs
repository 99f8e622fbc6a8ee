//! Bounded bit-blasting: each number ranges over a few integers, and a search over circuits looks for a point there.
//! If there is none, the ranges grow.

use mcsat_algebra::{Budget, Integer, Sign};
use rustc_hash::FxHashMap;

use super::landscape::{Kind, Landscape, Node, Polynomial};
use crate::circuit::{Bit, Circuit, Encoding, constant};
use crate::search::{Engine, Fault, Outcome, Priority, Restarts, Strategy, ValueOrder};
use crate::term::Signs;
use crate::threshold::Threshold;

const STRATEGY: Strategy = Strategy::new(Priority::AtomsFirst, ValueOrder::Activity, Restarts::Glue);
/// The bits of each number, in one attempt after the other.
const WIDTHS: [u32; 9] = [1, 2, 3, 4, 6, 8, 12, 16, 24];
const MAX_GATES: Threshold<usize> = Threshold(200_000, 300);
/// Floating point holds every integer below this.
const EXACT: f64 = (1u64 << 53) as f64;

/// The search, which goes on from one turn to the next.
#[derive(Default)]
pub(super) struct Bits {
    refuted: usize,
    attempt: Option<Attempt>,
}

struct Attempt {
    variables: Vec<Number>,
    encoding: Encoding,
    engine: Engine,
}

impl Bits {
    /// A point that satisfies all roots. `None` once the circuits are too large.
    pub fn search(&mut self, landscape: &Landscape, budget: &Budget) -> Result<Option<Vec<f64>>, Fault> {
        while let Some(&width) = WIDTHS.get(self.refuted) {
            if self.attempt.is_none() {
                self.attempt = match Attempt::new(landscape, width, budget) {
                    Err(Fault::Incomplete) => break,
                    attempt => Some(attempt?),
                };
            }
            if let Some(attempt) = &mut self.attempt
                && let Outcome::Sat = attempt.engine.run(&[], STRATEGY, budget)?
            {
                return Ok(Some(attempt.variables.iter().map(|number| attempt.value(number)).collect()));
            }
            (self.refuted, self.attempt) = (self.refuted + 1, None);
        }
        self.refuted = WIDTHS.len();
        Ok(None)
    }
}

impl Attempt {
    fn new(landscape: &Landscape, width: u32, budget: &Budget) -> Result<Self, Fault> {
        let mut builder =
            Builder { circuit: Circuit::default(), budget, variables: Vec::new(), monomials: FxHashMap::default() };
        for [low, high] in bounds(landscape) {
            let variable = builder.variable(low, high, width)?;
            builder.variables.push(variable);
        }
        let mut bits: Vec<Bit> = Vec::new();
        for node in &landscape.nodes {
            budget.spend(20)?;
            let bit = match node {
                Node::Atom(index, signs) => builder.atom(&landscape.polynomials[*index], *signs)?,
                Node::All(children) => builder.circuit.all(children.iter().map(|&child| bits[child])),
                Node::Any(children) => !builder.circuit.all(children.iter().map(|&child| !bits[child])),
            };
            bits.push(bit);
        }
        let (mut encoding, mut engine) = (Encoding::default(), Engine::new(Vec::new()));
        let roots = landscape.roots.iter().map(|&root| (bits[root], true));
        let digits = builder.variables.iter().flat_map(|number| &number.bits).map(|&bit| (bit, false));
        for (bit, is_asserted) in roots.chain(digits) {
            let lit = encoding.literal(&builder.circuit, bit, &mut engine, budget)?;
            if is_asserted {
                engine.add_clause(vec![lit]);
            }
        }
        Ok(Self { variables: builder.variables, encoding, engine })
    }

    fn value(&self, number: &Number) -> f64 {
        let digit = |&bit: &Bit| f64::from(self.encoding.find(bit).is_some_and(|lit| self.engine.is_true(lit)));
        let (sign, rest) = number.bits.split_last().expect("a number has a sign");
        rest.iter().rev().fold(-digit(sign), |value, bit| 2.0 * value + digit(bit))
    }
}

/// For each variable, the integer bounds that the roots give it directly.
fn bounds(landscape: &Landscape) -> Vec<[f64; 2]> {
    let widest = |kind: &Kind| if *kind == Kind::Boolean { [0.0, 1.0] } else { [-EXACT, EXACT] };
    let mut bounds: Vec<_> = landscape.kinds.iter().map(widest).collect();
    for &root in &landscape.roots {
        let Node::Atom(index, signs) = landscape.nodes[root] else { continue };
        let (factor, powers, offset) = match &landscape.polynomials[index].summands[..] {
            [(factor, powers)] => (*factor, powers, 0.0),
            [(factor, powers), (offset, none)] if none.is_empty() => (*factor, powers, *offset),
            _ => continue,
        };
        let &[(x, 1)] = &powers[..] else { continue };
        let (at, [low, high]) = (-offset / factor, &mut bounds[x as usize]);
        let signs = signs.times(if factor < 0.0 { Sign::Negative } else { Sign::Positive });
        if !signs.contains(Sign::Negative) {
            *low = low.max(if signs == Signs::GT { at.floor() + 1.0 } else { at.ceil() });
        }
        if !signs.contains(Sign::Positive) {
            *high = high.min(if signs == Signs::LT { at.ceil() - 1.0 } else { at.floor() });
        }
    }
    bounds
}

/// An integer in two's complement, with just the bits for its range.
#[derive(Clone)]
struct Number {
    bits: Vec<Bit>,
    range: [i128; 2],
}

impl Number {
    fn constant(value: f64) -> Result<Self, Fault> {
        let range = [if value.abs() <= EXACT { value as i128 } else { return Err(Fault::Incomplete) }; 2];
        Ok(Self { bits: constant(&Integer::from(range[0] as u128), width_of(range)), range })
    }

    fn extended(&self, width: usize) -> Vec<Bit> {
        (0..width).map(|place| self.bits[place.min(self.bits.len() - 1)]).collect()
    }
}

fn width_of(range: [i128; 2]) -> usize {
    let [low, high] = range.map(|end| if end < 0 { !end } else { end });
    (i128::BITS + 1 - low.max(high).leading_zeros()) as usize
}

/// Its methods fail with [`Fault::Incomplete`] where a number or the circuit is too large.
struct Builder<'a> {
    circuit: Circuit,
    budget: &'a Budget,
    variables: Vec<Number>,
    monomials: FxHashMap<&'a [(u32, u32)], Number>,
}

impl<'a> Builder<'a> {
    /// A number with `2^width` values at most, as near to zero as its bounds allow.
    fn variable(&mut self, low: f64, high: f64, width: u32) -> Result<Number, Fault> {
        let count = 2f64.powi(width as i32);
        let start = (1.0 - count / 2.0).min(high + 1.0 - count).max(low);
        let width = (width_of([0, (high - start).clamp(0.0, count - 1.0) as i128])) - 1;
        let bits = self.circuit.inputs(width).into_iter().chain([Bit::FALSE]).collect();
        self.sum(&Number { bits, range: [0, (1 << width) - 1] }, &Number::constant(start)?)
    }

    fn sum(&mut self, a: &Number, b: &Number) -> Result<Number, Fault> {
        let ends = [0, 1].map(|end| a.range[end].checked_add(b.range[end]));
        self.combine(a, b, &ends, |circuit, a, b, _| Ok(circuit.add(a, b)))
    }

    fn product(&mut self, a: &Number, b: &Number) -> Result<Number, Fault> {
        let corners = [0, 1, 2, 3].map(|corner| a.range[corner / 2].checked_mul(b.range[corner % 2]));
        self.combine(a, b, &corners, |circuit, a, b, budget| Ok(circuit.multiply(a, b, budget)?))
    }

    /// The result of `operation`, which lies between the least and the greatest of `ends`.
    fn combine(
        &mut self,
        a: &Number,
        b: &Number,
        ends: &[Option<i128>],
        operation: impl Fn(&mut Circuit, &[Bit], &[Bit], &Budget) -> Result<Vec<Bit>, Fault>,
    ) -> Result<Number, Fault> {
        let widen = |[low, high]: [i128; 2], end: &Option<i128>| end.map(|end| [low.min(end), high.max(end)]);
        let range =
            ends.iter().try_fold([i128::MAX, i128::MIN], widen).filter(|_| self.circuit.size() < MAX_GATES.get());
        let range = range.ok_or(Fault::Incomplete)?;
        let width = width_of(range);
        self.budget.spend(20 * width as u64)?;
        let mut bits = operation(&mut self.circuit, &a.extended(width), &b.extended(width), self.budget)?;
        if range[0] >= 0 {
            bits[width - 1] = Bit::FALSE;
        }
        Ok(Number { bits, range })
    }

    fn monomial(&mut self, powers: &'a [(u32, u32)]) -> Result<Number, Fault> {
        let Some((&(x, exponent), rest)) = powers.split_last() else { return Number::constant(1.0) };
        if let Some(known) = self.monomials.get(powers) {
            return Ok(known.clone());
        }
        let (start, factor) = (self.monomial(rest)?, self.variables[x as usize].clone());
        let monomial = (0..exponent).try_fold(start, |product, _| self.product(&product, &factor))?;
        self.monomials.insert(powers, monomial.clone());
        Ok(monomial)
    }

    /// Compares the summands that are added with those that are subtracted, so that natural numbers need no sign.
    fn atom(&mut self, polynomial: &'a Polynomial, signs: Signs) -> Result<Bit, Fault> {
        let mut sides = [Number::constant(0.0)?, Number::constant(0.0)?];
        for (coefficient, powers) in &polynomial.summands {
            let monomial = self.monomial(powers)?;
            let summand = self.product(&Number::constant(coefficient.abs())?, &monomial)?;
            let side = &mut sides[usize::from(*coefficient < 0.0)];
            *side = self.sum(side, &summand)?;
        }
        let width = sides[0].bits.len().max(sides[1].bits.len());
        let [left, right] = sides.map(|side| {
            let mut bits = side.extended(width);
            bits[width - 1] = !bits[width - 1];
            bits
        });
        let holds = match signs {
            Signs::LT | Signs::GE => self.circuit.less(&left, &right),
            Signs::GT | Signs::LE => self.circuit.less(&right, &left),
            _ => !self.circuit.equal(&left, &right),
        };
        Ok(holds.with_truth(!signs.contains(Sign::Zero)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Random conditions on two integers between bounds, beside a search through all their points.
    #[test]
    fn finds_a_point_just_where_there_is_one() {
        let (mut rng, mut satisfiable) = (fastrand::Rng::with_seed(0), 0);
        for _ in 0..200 {
            let mut landscape = Landscape { kinds: vec![Kind::Integer; 2], ..Landscape::default() };
            let mut conditions = Vec::new();
            for x in 0..2 {
                let low = rng.i32(-9..5);
                for (end, signs) in [(low, Signs::GE), (low + rng.i32(1..6), Signs::LT)] {
                    conditions.push((vec![(1, vec![(x, 1)]), (-end, vec![])], signs));
                }
            }
            for _ in 0..2 {
                let monomials = [vec![(0, 2), (1, 1)], vec![(0, 1)], vec![(1, 3)], vec![]];
                let signs = [Signs::LT, Signs::LE, Signs::EQ, Signs::NE, Signs::GE, Signs::GT][rng.usize(..6)];
                conditions
                    .push((monomials.map(|powers| (rng.i32(1..6) * [-1, 1][rng.usize(..2)], powers)).into(), signs));
            }
            for (index, (summands, signs)) in conditions.iter().enumerate() {
                let summands =
                    summands.iter().map(|(factor, powers)| (f64::from(*factor), powers[..].into())).collect();
                landscape.polynomials.push(Polynomial { summands, vars: vec![0, 1] });
                landscape.nodes.push(Node::Atom(index, *signs));
                landscape.roots.push(index);
            }
            let holds = |point: &[f64]| {
                let mut atoms = landscape.polynomials.iter().zip(&conditions);
                atoms.all(|(poly, (_, signs))| signs.contains((poly.value(point) as i64).cmp(&0).into()))
            };
            let exists = (-9..10).any(|x| (-9..10).any(|y| holds(&[x.into(), y.into()])));
            let found = Bits::default().search(&landscape, &Budget::unlimited()).unwrap();
            assert_eq!(found.map(|point| holds(&point)), exists.then_some(true), "{conditions:?}");
            satisfiable += usize::from(exists);
        }
        assert!((30..170).contains(&satisfiable), "{satisfiable}");
    }
}
