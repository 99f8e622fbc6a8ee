//! Decides a word's unit literals exactly, with a SAT solver of its own.

use mcsat_algebra::{Budget, Stopped};

use super::blast::{Blaster, MAX_GATES};
use super::feasible::first_violated;
use super::unit::Restriction;
use super::values::Values;
use crate::circuit::{Bit, Encoding, constant};
use crate::search::{Assumption, Context, Engine, Fault, Lit, Outcome, Priority, Restarts, Strategy, ValueOrder};
use crate::term::BitVector;

pub(super) const STRATEGY: Strategy = Strategy::new(Priority::AtomsFirst, ValueOrder::Activity, Restarts::Glue);

/// A circuit that looks too large gets this much work, since parameters such as 0 or 1 fold most of it away.
const FOLDING_WORK: u64 = 2_000_000;

/// A circuit with a search that knows nothing else.
pub(super) struct Bench {
    pub blaster: Blaster,
    pub encoding: Encoding,
    pub engine: Engine,
    gates: u64,
}

impl Bench {
    pub fn new() -> Self {
        Self { blaster: Blaster::default(), encoding: Encoding::default(), engine: Engine::new(Vec::new()), gates: 0 }
    }

    /// The literal that says that `restriction` holds. The parameters must have bits.
    pub fn literal(&mut self, restriction: &Restriction, cx: &Context) -> Result<Lit, Stopped> {
        self.gates += restriction.unit.gates;
        let allowance = if self.gates > MAX_GATES.get() { FOLDING_WORK } else { u64::MAX };
        self.blaster.free(cx.terms(), restriction.unit.x);
        let bit = cx.budget.within(allowance, || self.blaster.atom(cx.terms(), restriction.unit.atom, cx.budget))?;
        let bit = bit.with_truth(restriction.lit.is_positive());
        self.encoding.literal(&self.blaster.circuit, bit, &mut self.engine, cx.budget)
    }

    /// The positions of literals that contradict the clauses, if `assumed` does.
    pub fn refute(&mut self, assumed: &[Lit], budget: &Budget) -> Result<Option<Vec<usize>>, Fault> {
        let assumptions: Vec<_> = assumed.iter().copied().map(Assumption::Literal).collect();
        budget.spend(100 + 5 * self.encoding.variables().len() as u64)?;
        Ok(match self.engine.run(&assumptions, STRATEGY, budget)? {
            Outcome::Sat => None,
            Outcome::Unsat(blamed) => Some(blamed),
        })
    }
}

/// A value that satisfies all `restrictions`, or else some of them that none satisfies.
///
/// A restriction is blasted only once a candidate violates it, and with its parameters as constants.
pub(super) fn solve(
    restrictions: &[Restriction],
    mut candidate: BitVector,
    values: &mut Values,
    cx: &Context,
) -> Result<Result<BitVector, Vec<Restriction>>, Fault> {
    let mut bench = Bench::new();
    let row: Vec<Bit> = bench.blaster.free(cx.terms(), restrictions[0].unit.x).to_vec();
    let (mut blasted, mut assumed) = (Vec::new(), Vec::new());
    while let Some(violated) = first_violated(restrictions, &candidate, values, cx)? {
        for &parameter in &violated.unit.parameters {
            let value = values.of(parameter, cx)?;
            bench.blaster.give(parameter, constant(&value.bits, value.width as usize));
        }
        assumed.push(bench.literal(violated, cx)?);
        blasted.push(violated);
        if let Some(blamed) = bench.refute(&assumed, cx.budget)? {
            return Ok(Err(blamed.into_iter().map(|position| blasted[position].clone()).collect()));
        }
        let is_set = |&bit: &Bit| bench.encoding.find(bit).is_some_and(|lit| bench.engine.is_true(lit));
        candidate = BitVector::from_bits(&row, is_set);
    }
    Ok(Ok(candidate))
}
