//! Satisfies many new bounds without pivots, as far as they can be put in a triangular order. Pivoting along
//! `a < b < c < …` gives each unknown a row over all later links, which takes quadratic time and memory.
//!
//! An unknown that all bounds push the same way can satisfy them last. Without those bounds, more unknowns are so.

use mcsat_algebra::Rational;
use rustc_hash::FxHashMap;

use super::{Column, Side, Simplex};
use crate::threshold::Threshold;

/// With fewer new bounds than this, pivots are cheap enough.
const MANY_BOUNDS: Threshold<usize> = Threshold(200, 2);

/// A bound on a sum, and the place in its definition of the unknown that is to satisfy it.
type Task = (Column, Side, usize);

impl Simplex {
    pub(super) fn spread(&mut self) {
        if self.suspects.len() < MANY_BOUNDS.get() {
            return;
        }
        self.work += 10 * self.suspects.len() as u64;
        for (sum, side, place) in self.triangular_order().into_iter().rev() {
            let Some(bound) = self.broken(sum).filter(|bound| bound.side == side) else { continue };
            let (unknown, coefficient) = self.definition(sum)[place].clone();
            let step = (&bound.value - &self.value(sum)).times(&Rational::from(coefficient).recip());
            if self.bounds.broken_by(unknown, &(&self.values[unknown] + &step)).is_none() {
                self.shift(unknown, &step);
            }
        }
    }

    /// Tasks for the suspects over independent unknowns, none of which undoes a later one.
    fn triangular_order(&self) -> Vec<Task> {
        // By unknown and side: the bounds that act as such on it, and how many of them have no task yet.
        let mut pushes: FxHashMap<Column, [(Vec<Task>, usize); 2]> = FxHashMap::default();
        let is_plain = |sum: &&Column| self.definition(**sum).iter().all(|(unknown, _)| self.is_independent(*unknown));
        for bound in self.suspects.iter().filter(is_plain).flat_map(|&sum| self.bounds.of(sum)) {
            for (place, (unknown, coefficient)) in self.definition(bound.column).iter().enumerate() {
                let (tasks, waiting) = &mut pushes.entry(*unknown).or_default()[bound.side.times(coefficient) as usize];
                tasks.push((bound.column, bound.side, place));
                *waiting += 1;
            }
        }
        let (mut open, mut order) = (Vec::from_iter(pushes.keys().copied()), Vec::new());
        let mut placed = vec![[false; 2]; self.len()];
        open.sort_unstable();
        while let Some(x) = open.pop() {
            // An unknown moves away from its own bound, and up if it has two.
            let has = |side| self.bounds.get(x, side).is_some();
            let is_free = |&side: &Side| !has(!side) || side == Side::Lower && has(side);
            let own = pushes.entry(x).or_default();
            let Some(way) = Side::BOTH.into_iter().filter(is_free).find(|&way| own[!way as usize].1 == 0) else {
                continue;
            };
            for task @ (sum, side, _) in std::mem::take(&mut own[way as usize].0) {
                if !std::mem::replace(&mut placed[sum][side as usize], true) {
                    order.push(task);
                    for (unknown, coefficient) in self.definition(sum) {
                        let waiting = &mut pushes.entry(*unknown).or_default()[side.times(coefficient) as usize].1;
                        *waiting -= 1;
                        open.extend((*waiting == 0).then_some(unknown));
                    }
                }
            }
        }
        order
    }
}
