//! Satisfies chains of differences without pivots. Pivoting along `a < b < c < …` gives each unknown a row over all
//! later links, which takes quadratic time and memory.

use rustc_hash::FxHashMap;

use super::{Column, Delta, Side, Simplex};
use crate::threshold::Threshold;

/// With fewer new bounds than this, pivots are cheap enough.
const MANY_BOUNDS: Threshold<usize> = Threshold(200, 2);

#[derive(Default)]
struct Vertex {
    /// The unknowns that must exceed this one, each by so much.
    above: Vec<(Column, Delta)>,
    /// The number of unknowns below it that have not had their turn.
    waiting: usize,
}

impl Simplex {
    /// Raises independent unknowns, lowest first, until the new bounds on their differences hold. Cycles are left alone.
    pub(super) fn spread_chains(&mut self) {
        if self.suspects.len() < MANY_BOUNDS.get() {
            return;
        }
        let mut graph: FxHashMap<Column, Vertex> = FxHashMap::default();
        for (low, high, gap) in self.suspects.iter().flat_map(|&sum| self.links(sum)) {
            graph.entry(low).or_default().above.push((high, gap));
            graph.entry(high).or_default().waiting += 1;
        }
        self.work += 10 * self.suspects.len() as u64;
        let mut ready: Vec<Column> = graph.iter().filter(|(_, vertex)| vertex.waiting == 0).map(|(&x, _)| x).collect();
        ready.sort_unstable();
        while let Some(low) = ready.pop() {
            for (high, gap) in graph.remove(&low).unwrap_or_default().above {
                let least = &self.values[low] + &gap;
                if least > self.values[high] && self.bounds.broken_by(high, &least).is_none() {
                    self.shift(high, &(&least - &self.values[high]));
                }
                let vertex = graph.entry(high).or_default();
                vertex.waiting -= 1;
                ready.extend((vertex.waiting == 0).then_some(high));
            }
        }
    }

    /// If `sum` is a difference of independent unknowns: its bounds as `low + gap ≤ high`.
    fn links(&self, sum: Column) -> impl Iterator<Item = (Column, Column, Delta)> {
        let difference = match self.definition(sum) {
            [(x, a), (y, b)] if (a + b).is_zero() && a.abs().is_one() => {
                Some(if a.is_one() { (*x, *y) } else { (*y, *x) })
            }
            _ => None,
        };
        let difference = difference.filter(|&(x, y)| self.is_independent(x) && self.is_independent(y));
        self.bounds.of(sum).filter_map(move |bound| {
            let (x, y) = difference?;
            Some(match bound.side {
                Side::Lower => (y, x, bound.value.clone()),
                Side::Upper => (x, y, &Delta::default() - &bound.value),
            })
        })
    }
}
