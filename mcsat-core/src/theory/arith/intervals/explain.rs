//! Lazy explanations: follows bounds back to the literals that gave them, leaving out the bounds that were not needed.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashSet;

use super::Intervals;
use super::range::{Limit, Range};
use super::row::Row;
use crate::search::{Context, Lit};
use crate::threshold::Threshold;

/// Finding the needed bounds takes one evaluation a bound. It is not done if that is more work than this.
const MAX_PRUNING_WORK: Threshold<u64> = Threshold(20_000, 30);

impl Intervals {
    /// The negated literals from which the bounds known at `time` follow that make `lit` true.
    pub(super) fn explain_truth(&self, lit: Lit, time: usize, cx: &mut Context) -> Result<Vec<Lit>, Stopped> {
        let row = &self.rows[&lit.var()];
        let needed = self.needed_bounds(row, time, |ranges| row.truth(ranges) == Some(lit.is_positive()), cx.budget)?;
        self.explain_bounds(needed, Some(lit), cx)
    }

    /// The negated literals from which the bounds at these places follow. They make `conclusion` true, or else contradict.
    pub(super) fn explain_bounds(
        &self,
        mut open: Vec<usize>,
        conclusion: Option<Lit>,
        cx: &mut Context,
    ) -> Result<Vec<Lit>, Stopped> {
        let mut record = cx.certifies().then(|| (Vec::new(), open.clone()));
        let (mut clause, mut met) = (Vec::new(), FxHashSet::default());
        while let Some(time) = open.pop() {
            if !met.insert(time) {
                continue;
            }
            let bound = self.bounds.log[time];
            let (row, (var, side)) = (&self.rows[&bound.lit.var()], bound.end);
            let still_follows = |ranges: &[Range]| {
                let mut follows = false;
                row.project(bound.lit.is_positive(), ranges, |place, range| {
                    follows |= row.vars[place] == var && self.sharpened(var, range.0[side]) <= bound.limit;
                });
                follows
            };
            clause.push(!bound.lit);
            let needed = self.needed_bounds(row, time, still_follows, cx.budget)?;
            open.extend(&needed);
            if let Some((derivation, _)) = &mut record {
                derivation.push((time, needed));
            }
        }
        if let Some((derivation, last)) = record {
            self.justify(derivation, last, conclusion, cx);
        }
        Ok(clause)
    }

    /// Some of the bounds known at `time` for the variables of `row`: those without which `suffice` fails, latest first.
    fn needed_bounds(
        &self,
        row: &Row,
        time: usize,
        suffice: impl Fn(&[Range]) -> bool,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stopped> {
        let ends = (0..row.vars.len()).flat_map(|place| [(place, 0), (place, 1)]);
        let mut known: Vec<_> = ends
            .filter_map(|(place, side)| Some((self.bounds.at((row.vars[place], side), time)?, place, side)))
            .collect();
        let work = row.cost() * known.len() as u64;
        if work <= MAX_PRUNING_WORK.get() {
            budget.spend(work)?;
            let mut ranges = self.bounds.ranges(&row.vars, time);
            known.sort_unstable_by(|a, b| b.cmp(a));
            known.retain(|&(_, place, side)| {
                let limit = std::mem::replace(&mut ranges[place].0[side], Limit::NONE);
                let is_needed = !suffice(&ranges);
                if is_needed {
                    ranges[place].0[side] = limit;
                }
                is_needed
            });
        }
        Ok(known.into_iter().map(|(index, ..)| index).collect())
    }
}
