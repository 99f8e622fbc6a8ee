//! The primal simplex: from a solution to one at which a sum is greatest.

use mcsat_algebra::{Budget, Integer, Rational, Stopped};

use super::{Column, Delta, Side, Simplex};
use crate::threshold::Threshold;

/// After this many pivots in a row that move nothing, Bland's rule takes over, which cannot cycle.
const IDLE_PIVOTS: Threshold<usize> = Threshold(200, 1);

impl Simplex {
    /// At a solution: makes `goal`, a sum without bounds, greatest. Says whether it has a greatest value.
    pub fn maximize(&mut self, goal: Column, budget: &Budget) -> Result<bool, Stopped> {
        debug_assert!(self.bounds.is_free(goal) && !self.definition(goal).is_empty());
        for sum in 0..self.len() {
            if self.is_dormant[sum] {
                self.wake(sum);
                budget.spend(std::mem::take(&mut self.work))?;
            }
        }
        let mut idle = 0;
        while let Some((entering, side)) = self.choose_rising(goal, idle < IDLE_PIVOTS.get()) {
            let Some((distance, leaving)) = self.nearest_bound(entering, side) else { return Ok(false) };
            idle = if distance.is_zero() { idle + 1 } else { 0 };
            self.shift(entering, &if side == Side::Upper { distance } else { &Delta::default() - &distance });
            if leaving != entering {
                self.work += 30 + self.tableau.pivot(leaving, entering);
                self.pivots += 1;
            }
            budget.spend(std::mem::take(&mut self.work) + 2 * self.tableau.row(goal).len() as u64)?;
        }
        self.commit();
        if cfg!(debug_assertions) {
            self.check_solution();
        }
        Ok(true)
    }

    /// A column that has room to raise `goal`, with the way that it must go: one in few rows, or else the first.
    fn choose_rising(&self, goal: Column, is_greedy: bool) -> Option<(Column, Side)> {
        let ways = self.tableau.row(goal).iter().map(|(column, factor)| (column, Side::Upper.times(factor)));
        let open = ways.filter(|&(column, side)| self.bounds.value(column, side) != Some(&self.values[column]));
        open.min_by_key(|&(column, _)| (is_greedy.then(|| self.tableau.dependents(column).len()), column))
    }

    /// How far `entering` can go towards `side`, and the first column that then meets a bound.
    fn nearest_bound(&mut self, entering: Column, side: Side) -> Option<(Delta, Column)> {
        self.work += 10 * self.tableau.dependents(entering).len() as u64;
        let room = |column: Column, side: Side| {
            let (bound, value) = (self.bounds.value(column, side)?, &self.values[column]);
            Some(if side == Side::Upper { bound - value } else { value - bound })
        };
        let through_row = |(basic, factor): (Column, &Integer)| {
            let room = room(basic, side.times(factor))?;
            Some((room.times(&Rational::new(self.tableau.row(basic).scale.clone(), factor.abs())), basic))
        };
        let own = room(entering, side).map(|room| (room, entering));
        self.tableau.dependents(entering).filter_map(through_row).chain(own).min()
    }
}
