//! Shortens a learned clause: a literal goes if the others imply it through reason clauses.

use super::engine::Engine;
use super::trail::Reason;
use super::{Level, Lit};
use crate::threshold::Threshold;

/// Proofs of redundancy are cut off at this depth, which also bounds the recursion.
const MAX_DEPTH: Threshold<u32> = Threshold(64, 1);

/// A set of levels that may claim too much.
#[derive(Clone, Copy, Default)]
struct LevelFilter(u64);

impl LevelFilter {
    fn with(self, level: Level) -> Self {
        Self(self.0 | 1 << (level % 64))
    }

    fn may_contain(self, level: Level) -> bool {
        self.0 >> (level % 64) & 1 != 0
    }
}

impl Engine {
    /// Removes the redundant literals below the conflict level.
    pub(super) fn minimize(&mut self) {
        let mut rest = std::mem::take(&mut self.conflict.rest);
        let trail = &self.state.trail;
        let levels = rest.iter().fold(LevelFilter::default(), |levels, lit| levels.with(trail.level_of(lit.var())));
        rest.retain(|&lit| !self.is_implied(lit, levels, 0));
        self.conflict.rest = rest;
    }

    /// Whether the reason of the false `lit` has only literals of the clause, or such implied ones.
    /// Implied literals are marked as seen, and the others by marking their negations.
    fn is_implied(&mut self, lit: Lit, levels: LevelFilter, depth: u32) -> bool {
        let trail = &self.state.trail;
        let Reason::Clause(reason) = trail.reason(lit.var()) else { return false };
        if !trail.is_false(lit) || depth > MAX_DEPTH.get() || !levels.may_contain(trail.level_of(lit.var())) {
            return false;
        }
        for index in 0..self.state.clauses.literals(reason).len() {
            let other = self.state.clauses.literals(reason)[index];
            let seen = &self.conflict.seen;
            if other == !lit || seen[other.index()] || self.state.trail.level_of(other.var()) == 0 {
                continue;
            }
            if seen[(!other).index()] || !self.is_implied(other, levels, depth + 1) {
                self.conflict.see(!other);
                return false;
            }
            self.conflict.see(other);
        }
        self.use_reason(lit.var());
        true
    }
}
