//! The bounds of the columns, level by level.

use std::cmp::Ordering;
use std::ops::Not;

use super::{Column, Delta};
use crate::search::backtrack::Stack;
use crate::search::{Level, Lit};

/// One end of a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// This side of `x` as a side of `factor · x`.
    #[inline]
    pub fn times(self, factor: &mcsat_algebra::Integer) -> Self {
        if factor.is_negative() { !self } else { self }
    }

    /// How a number beyond a bound on this side compares with it.
    #[inline]
    pub fn beyond(self) -> Ordering {
        if self == Self::Lower { Ordering::Less } else { Ordering::Greater }
    }
}

impl Not for Side {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }
}

/// A bound, and the true literal that gives it.
#[derive(Debug)]
pub struct Bound {
    pub column: Column,
    pub side: Side,
    pub value: Delta,
    pub reason: Lit,
    previous: u32,
}

/// No place in the log.
const NONE: u32 = u32::MAX;

#[derive(Debug, Default)]
pub struct Bounds {
    log: Stack<Bound>,
    /// By column and side: where the tightest bound stands in the log.
    latest: Vec<[u32; 2]>,
}

impl Bounds {
    pub(super) fn add_column(&mut self) {
        self.latest.push([NONE; 2]);
    }

    #[inline]
    pub fn get(&self, column: Column, side: Side) -> Option<&Bound> {
        self.log.get(self.latest[column][side as usize] as usize)
    }

    #[inline]
    pub fn value(&self, column: Column, side: Side) -> Option<&Delta> {
        self.get(column, side).map(|bound| &bound.value)
    }

    /// All bounds, oldest first.
    pub fn log(&self) -> &[Bound] {
        &self.log
    }

    /// The weaker bound that `bound` replaced.
    pub fn before(&self, bound: &Bound) -> Option<&Bound> {
        self.log.get(bound.previous as usize)
    }

    /// The bounds of `column`: none, one or two.
    pub fn of(&self, column: Column) -> impl Iterator<Item = &Bound> {
        Side::BOTH.into_iter().filter_map(move |side| self.get(column, side))
    }

    #[inline]
    pub fn is_free(&self, column: Column) -> bool {
        self.latest[column] == [NONE; 2]
    }

    pub fn is_fixed(&self, column: Column) -> bool {
        self.value(column, Side::Lower).is_some_and(|lower| Some(lower) == self.value(column, Side::Upper))
    }

    /// The bound of `column` that `value` breaks.
    #[inline]
    pub fn broken_by(&self, column: Column, value: &Delta) -> Option<&Bound> {
        self.of(column).find(|bound| value.cmp(&bound.value) == bound.side.beyond())
    }

    /// Whether `value` would be a tighter bound than the present one.
    #[inline]
    pub fn is_tighter(&self, column: Column, side: Side, value: &Delta) -> bool {
        self.value(column, side).is_none_or(|old| old.cmp(value) == side.beyond())
    }

    pub(super) fn push(&mut self, level: Level, column: Column, side: Side, value: Delta, reason: Lit) {
        let previous = std::mem::replace(&mut self.latest[column][side as usize], self.log.len() as u32);
        self.log.push(level, Bound { column, side, value, reason, previous });
    }

    pub(super) fn undo_from(&mut self, level: Level) {
        for bound in self.log.undo_from(level) {
            self.latest[bound.column][bound.side as usize] = bound.previous;
        }
    }
}
