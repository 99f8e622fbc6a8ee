//! The explanation that always applies: blast the conflict alone, and ask which bits of its parameters it rests on.

use mcsat_algebra::Stopped;

use crate::rewrite::Words;
use crate::search::{Context, Fault, Lit};
use crate::term::Term;
use crate::theory::bv::exact::Bench;
use crate::theory::bv::unit::Restriction;
use crate::theory::bv::values::Values;
use crate::theory::bv::{invent, width};
use crate::threshold::Threshold;

/// A conflict with a larger circuit than this is blamed on all bits of its parameters.
const MAX_CIRCUIT: Threshold<u64> = Threshold(50_000, 60);
/// Blamed bits get an atom each up to this many; beyond that each run of them gets one.
const MAX_SINGLE_BITS: Threshold<usize> = Threshold(24, 1);
/// Dropping bits from the blame may take this many times the work of finding it.
const SHRINKING_EFFORT: Threshold<u64> = Threshold(4, 1);

/// The bit at `place` of `parameter` has the value that makes `lit` true.
#[derive(Clone, Copy)]
struct Input {
    parameter: Term,
    place: u32,
    lit: Lit,
}

/// The conflict clause for `core`, which no value satisfies.
pub(in crate::theory::bv) fn by_blasting(
    core: &[Restriction],
    values: &mut Values,
    cx: &mut Context,
) -> Result<Vec<Lit>, Fault> {
    let mut parameters: Vec<Term> = core.iter().flat_map(|own| &own.unit.parameters).copied().collect();
    parameters.retain(|&parameter| cx.terms().value(parameter).is_none());
    parameters.sort_unstable();
    parameters.dedup();
    let mut slices = Vec::new();
    if parameters.is_empty() || core.iter().map(|own| own.unit.gates).sum::<u64>() > MAX_CIRCUIT.get() {
        slices.extend(parameters.iter().map(|&parameter| (parameter, 0, width(cx.terms(), parameter))));
    } else {
        let mut blamed = blame(core, &parameters, values, cx)?;
        blamed.sort_unstable_by_key(|input| (input.parameter, input.place));
        let are_joined = |a: &Input, b: &Input| {
            blamed.len() > MAX_SINGLE_BITS.get() && a.parameter == b.parameter && a.place + 1 == b.place
        };
        slices.extend(blamed.chunk_by(are_joined).map(|run| (run[0].parameter, run[0].place, run.len() as u32)));
    }
    let mut clause: Vec<Lit> = core.iter().map(|own| !own.lit).collect();
    for (parameter, low, width) in slices {
        cx.budget.spend(100)?;
        let value = values.of(parameter, cx)?.extract(low + width - 1, low);
        let mut words = Words::new(cx.terms_mut());
        let (slice, value) = (words.slice(parameter, low, width), words.constant(value));
        let has_value = words.equal(slice, value);
        clause.push(!invent(has_value, cx));
    }
    Ok(clause)
}

/// Bits of `parameters` whose values leave `core` no solution.
fn blame(core: &[Restriction], parameters: &[Term], values: &mut Values, cx: &Context) -> Result<Vec<Input>, Fault> {
    let (mut bench, before) = (Bench::new(), cx.budget.spent());
    let rows: Vec<_> = parameters.iter().map(|&parameter| bench.blaster.free(cx.terms(), parameter).to_vec()).collect();
    for restriction in core {
        let holds = bench.literal(restriction, cx)?;
        bench.engine.add_clause(vec![holds]);
    }
    let mut inputs = Vec::new();
    for (&parameter, row) in parameters.iter().zip(rows) {
        let value = values.of(parameter, cx)?;
        inputs.extend((0..).zip(row).filter_map(|(place, bit)| {
            Some(Input { parameter, place, lit: bench.encoding.find(bit)?.with_truth(value.bits.bit(place as usize)) })
        }));
    }
    inputs.sort_by_key(|input| input.place);
    let mut blamed = refuted(&mut bench, &inputs, cx)?.ok_or_else(|| Fault::internal("a blasted conflict is none"))?;
    let effort = SHRINKING_EFFORT.get() * (cx.budget.spent() - before);
    match cx.budget.within(effort, || shrink(&mut blamed, &mut bench, cx)) {
        Ok(()) | Err(Fault::Stopped(Stopped::OutOfWork)) => Ok(blamed),
        Err(fault) => Err(fault),
    }
}

/// Some of `inputs` that contradict the clauses, if all do.
fn refuted(bench: &mut Bench, inputs: &[Input], cx: &Context) -> Result<Option<Vec<Input>>, Fault> {
    let assumed: Vec<Lit> = inputs.iter().map(|input| input.lit).collect();
    Ok(bench.refute(&assumed, cx.budget)?.map(|blamed| blamed.into_iter().map(|position| inputs[position]).collect()))
}

/// Drops each bit that the others can do without.
fn shrink(blamed: &mut Vec<Input>, bench: &mut Bench, cx: &Context) -> Result<(), Fault> {
    let mut needed = 0;
    while needed < blamed.len() {
        let mut others = blamed.clone();
        others.remove(needed);
        match refuted(bench, &others, cx)? {
            Some(fewer) => *blamed = fewer,
            None => needed += 1,
        }
    }
    Ok(())
}
