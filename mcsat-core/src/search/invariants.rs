//! What holds of the trail and the clauses when nothing is left to propagate. Builds with debug assertions check it.

use super::engine::Engine;
use super::trail::Reason;
use super::{Lit, Var};
use crate::threshold::Threshold;

/// The items that each chance to check a structure pays for. Tests of small thresholds want more checks.
const ITEMS: Threshold<usize> = Threshold(8, 64);

/// Spaces the checks of a structure by its size, so that they cost a constant for each step. A check must spend no
/// work of the budget, or builds would search differently.
#[derive(Clone, Debug, Default)]
pub struct Pace(usize);

impl Pace {
    /// Whether to check a structure of `size` items now; never without debug assertions.
    #[inline]
    pub fn is_due(&mut self, size: usize) -> bool {
        if cfg!(debug_assertions) {
            self.0 = if self.0 + ITEMS.get() >= size { 0 } else { self.0 + ITEMS.get() };
        }
        cfg!(debug_assertions) && self.0 == 0
    }
}

impl Engine {
    #[inline]
    pub(super) fn check_invariants(&mut self) {
        if self.pace.is_due(self.state.variables.capacity() + self.state.clauses.size()) {
            self.check_trail();
            self.state.clauses.check(&self.state.trail);
        }
    }

    /// The trail lists just the assigned variables, level by level, and each for a reason that still holds.
    fn check_trail(&self) {
        let (trail, mut level) = (&self.state.trail, 0);
        let assigned = (0..self.state.variables.capacity() as u32).filter(|&var| trail.is_assigned(Var(var)));
        assert_eq!(assigned.count(), trail.entries().len(), "a variable has a value off the trail");
        for (position, &lit) in trail.entries().iter().enumerate() {
            while trail.level_start(level + 1) <= position {
                level += 1;
            }
            let (own, reason) = (trail.level_of(lit.var()), trail.reason(lit.var()));
            let is_before = |other: &Lit| trail.is_false(*other) && trail.level_of(other.var()) <= own;
            let is_justified = match reason {
                Reason::Evaluated(last) => trail.is_assigned(last) && own == trail.level_of(last),
                _ if own != level => false,
                Reason::Decision => position == trail.level_start(level),
                Reason::Fact => level == 0,
                Reason::Clause(clause) => {
                    self.state.clauses.literals(clause).iter().filter(|other| !is_before(other)).eq([&lit])
                }
                Reason::Plugin(_) => true,
            };
            assert!(trail.is_true(lit) && trail.position(lit.var()) == position, "{lit:?} is misplaced on the trail");
            assert!(is_justified, "{lit:?} has lost its reason {reason:?}");
        }
    }
}
