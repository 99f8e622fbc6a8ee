//! The bounds known for each variable, each with the literal that gave it.

use smallvec::SmallVec;

use super::range::{Limit, Range};
use crate::search::backtrack::{Stack, Table};
use crate::search::{Level, Lit, Var};

/// A variable and a side: 0 for its lower bound, 1 for its upper.
pub(super) type End = (Var, usize);

/// A bound, which follows from `lit` and earlier bounds of that atom's variables.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    pub end: End,
    pub limit: Limit,
    pub lit: Lit,
    /// The number of earlier bounds for the same end.
    pub depth: u32,
    previous: Option<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Bounds {
    /// Oldest first; a place in it is a time.
    pub log: Stack<Bound>,
    latest: Table<Option<usize>>,
}

fn slot((var, side): End) -> usize {
    2 * var.index() + side
}

impl Bounds {
    pub fn now(&self) -> usize {
        self.log.len()
    }

    /// The place of the tightest bound for `end` that was known at `time`.
    pub fn at(&self, end: End, time: usize) -> Option<usize> {
        std::iter::successors(*self.latest.get(slot(end)), |&index| self.log[index].previous)
            .find(|&index| index < time)
    }

    pub fn get(&self, end: End) -> Option<&Bound> {
        self.latest.get(slot(end)).map(|index| &self.log[index])
    }

    /// The ranges of `vars` at `time`.
    pub fn ranges(&self, vars: &[Var], time: usize) -> SmallVec<[Range; 8]> {
        let limit = |end: End| self.at(end, time).map_or(Limit::NONE, |index| self.log[index].limit);
        vars.iter().map(|&var| Range([limit((var, 0)), limit((var, 1))])).collect()
    }

    pub fn add(&mut self, level: Level, end: End, limit: Limit, lit: Lit) {
        let previous = *self.latest.get(slot(end));
        let depth = previous.map_or(0, |index| self.log[index].depth + 1);
        self.latest.set(level, slot(end), Some(self.log.len()));
        self.log.push(level, Bound { end, limit, lit, depth, previous });
    }

    pub fn undo_from(&mut self, level: Level) {
        self.log.truncate_from(level);
        self.latest.undo_from(level);
    }
}
