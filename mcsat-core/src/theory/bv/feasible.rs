//! Feasible sets. Each is the list of its word's unit literals, with one witness that satisfies them all.
//!
//! While the witness survives, a new literal costs one evaluation. Otherwise a new witness is sought by known bits and
//! intervals, then by guessing, and only then exactly.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::explain::{self, Intervals, KnownBits, Tally, Walk};
use super::unit::Restriction;
use super::values::Values;
use super::{exact, operation, width};
use crate::search::backtrack::{Stack, Table};
use crate::search::{Context, Fault, Halt, Level, Var};
use crate::term::{BitVector, BvOp, Term, TermStore, Value};
use crate::threshold::Threshold;

/// The number of candidates that are tried before the exact search.
const CANDIDATES: Threshold<usize> = Threshold(24, 2);

#[derive(Debug, Default)]
pub(super) struct Feasible {
    /// Each with the position of the one before it on the same word.
    restrictions: Stack<(Restriction, Option<usize>)>,
    newest: Table<Option<usize>>,
    /// Backtracking only removes restrictions, so a witness stays one.
    witnesses: FxHashMap<Var, BitVector>,
    /// The words whose witness fails a restriction of the present level.
    doubtful: IndexSet<Var, FxBuildHasher>,
    pub tally: Tally,
}

impl Feasible {
    fn of(&self, x: Var) -> impl Iterator<Item = &Restriction> {
        let entry = |position: Option<usize>| position.map(|position| &self.restrictions[position]);
        std::iter::successors(entry(*self.newest.get(x.index())), move |(_, older)| entry(*older)).map(|(own, _)| own)
    }

    pub fn restrict(&mut self, x: Var, new: Restriction, values: &mut Values, cx: &Context) -> Result<(), Fault> {
        let older = *self.newest.get(x.index());
        if older.is_none() {
            let cached = cx.trail().cached_values(x).find_map(Value::as_bit_vector).cloned();
            self.witnesses.insert(x, cached.unwrap_or_else(|| BitVector::zero(width(cx.terms(), new.unit.x))));
        }
        if !self.doubtful.contains(&x) && !new.admits(&self.witnesses[&x], values, cx)? {
            self.doubtful.insert(x);
        }
        self.newest.set(cx.level(), x.index(), Some(self.restrictions.len()));
        self.restrictions.push(cx.level(), (new, older));
        Ok(())
    }

    /// Finds a witness for every word, or a conflict.
    pub fn settle(&mut self, values: &mut Values, cx: &mut Context) -> Result<(), Halt> {
        while let Some(x) = self.doubtful.pop() {
            if cx.trail().is_assigned(x) {
                continue;
            }
            let mut restrictions: Vec<Restriction> = self.of(x).cloned().collect();
            debug_assert!(restrictions.iter().all(|own| cx.trail().is_true(own.lit)), "a restriction was not undone");
            restrictions.reverse();
            restrictions.sort_by_key(|restriction| restriction.unit.gates);
            let start = self.witnesses[&x].clone();
            let (witness, is_only) = find_witness(&restrictions, start, &mut self.tally, values, cx)?;
            self.witnesses.insert(x, witness);
            if is_only {
                cx.force_decision(x);
            }
        }
        Ok(())
    }

    /// After [`Self::settle`]: a feasible value for `x`, if it is restricted at all.
    pub fn witness(&self, x: Var) -> Option<&BitVector> {
        self.witnesses.get(&x).filter(|_| self.newest.get(x.index()).is_some())
    }

    /// After [`Self::settle`]: a cached value if one is feasible, else the witness.
    pub fn choose(&self, x: Var, values: &mut Values, cx: &Context) -> Result<Option<BitVector>, Fault> {
        for cached in cx.trail().cached_values(x).filter_map(Value::as_bit_vector) {
            if self.witness(x) == Some(cached) || first_violated(self.of(x), cached, values, cx)?.is_none() {
                return Ok(Some(cached.clone()));
            }
        }
        Ok(self.witness(x).cloned())
    }

    pub fn undo_from(&mut self, level: Level) {
        self.restrictions.truncate_from(level);
        self.newest.undo_from(level);
        self.doubtful.clear();
    }
}

pub(super) fn first_violated<'a>(
    restrictions: impl IntoIterator<Item = &'a Restriction>,
    candidate: &BitVector,
    values: &mut Values,
    cx: &Context,
) -> Result<Option<&'a Restriction>, Fault> {
    for restriction in restrictions {
        if !restriction.admits(candidate, values, cx)? {
            return Ok(Some(restriction));
        }
    }
    Ok(None)
}

/// A value that satisfies all `restrictions`, and whether all its bits are known.
fn find_witness(
    restrictions: &[Restriction],
    start: BitVector,
    tally: &mut Tally,
    values: &mut Values,
    cx: &mut Context,
) -> Result<(BitVector, bool), Halt> {
    let x = restrictions[0].unit.x;
    let known = KnownBits::gather(restrictions, tally, values, cx)?;
    let (mut candidate, mut guesses) = (known.imposed_on(&start), 0);
    for _ in 0..CANDIDATES.get() {
        let Some(violated) = first_violated(restrictions, &candidate, values, cx)? else {
            return Ok((candidate, known.is_complete()));
        };
        if let Some(clause) = known.refute(violated, cx)? {
            tally.slicing += 1;
            return Err(Halt::Conflict(clause));
        }
        let mut moved = None;
        if let Some(range) = violated.unit.shape(cx.terms_mut()).range {
            let window = window(cx.terms(), range.view, x);
            let start = window.map(|(low, width)| candidate.extract(low + width - 1, low));
            match Intervals::gather(range.view, restrictions, values, cx)?.walk(start, cx)? {
                Walk::Gap(gap) => {
                    moved = window.map(|(low, width)| candidate.with_slice(low, &gap.extract(width - 1, 0)))
                }
                Walk::Covered(clause) => {
                    tally.intervals += 1;
                    return Err(Halt::Conflict(clause));
                }
            }
        }
        candidate = match moved.filter(|moved| *moved != candidate) {
            Some(moved) => known.at_or_after(&moved),
            None => {
                guesses += 1;
                known.imposed_on(&guess(guesses, violated, values, cx)?)
            }
        };
    }
    tally.exact += 1;
    match exact::solve(restrictions, candidate, values, cx)? {
        Ok(witness) => Ok((witness, false)),
        Err(core) => {
            tally.blasting += 1;
            Err(Halt::Conflict(explain::by_blasting(&core, values, cx)?))
        }
    }
}

/// The position and the width of the bits of `x` that are the low bits of `view`, if it is so simple.
fn window(terms: &TermStore, mut view: Term, x: Term) -> Option<(u32, u32)> {
    if let Some((BvOp::Concat | BvOp::SignExtend(_), _, low)) = operation(terms, view) {
        view = low;
    }
    match operation(terms, view) {
        Some((BvOp::Extract { low, .. }, inner, _)) if inner == x => Some((low, width(terms, view))),
        _ => (view == x).then(|| (0, width(terms, x))),
    }
}

/// Values that often satisfy a literal: the extremes, those of its parameters, and random ones of any size.
fn guess(number: usize, violated: &Restriction, values: &mut Values, cx: &mut Context) -> Result<BitVector, Fault> {
    let width = width(cx.terms(), violated.unit.x);
    Ok(match (number, violated.unit.parameters.get(number.wrapping_sub(4))) {
        (1..=3, _) => BitVector::new(width, [0, 1, -1][number - 1].into()),
        (..8, Some(&parameter)) => BitVector::new(width, values.of(parameter, cx)?.bits),
        _ => {
            let length = if number.is_multiple_of(2) { width } else { cx.rng().u32(1..=width) };
            let bits: Vec<bool> = (0..width).map(|place| place < length && cx.rng().bool()).collect();
            cx.budget.spend(u64::from(width))?;
            BitVector::from_bits(&bits, |&bit| bit)
        }
    })
}
