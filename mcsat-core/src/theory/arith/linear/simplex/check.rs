//! Pivoting until the bounds hold, or a row shows that they cannot.

use mcsat_algebra::{Budget, Integer, Stopped};

use super::{Bound, Column, Contradiction, Delta, Simplex};
use crate::threshold::Threshold;

/// A row may be changed by this many idle pivots for each term of its definition. Building it anew costs about as much.
const PATIENCE: Threshold<usize> = Threshold(2, 0);
/// After this many pivots, and one more for each column, a check turns to Bland's rule, which cannot cycle.
const GREEDY_PIVOTS: usize = 100;

impl Simplex {
    /// Finds a solution or a contradiction. If it is stopped, the next check goes on from there.
    pub fn check(&mut self, budget: &Budget) -> Result<Result<(), Contradiction>, Stopped> {
        self.snap_to_bounds();
        self.spread();
        for round in 0.. {
            budget.spend(std::mem::take(&mut self.work))?;
            let is_greedy = round < Threshold(GREEDY_PIVOTS + self.len(), 2).get();
            let Some(leaving) = self.choose_leaving(is_greedy).or_else(|| self.wake_broken()) else { break };
            let bound = self.broken(leaving).expect("the leaving column breaks a bound");
            let Some((entering, coefficient)) = self.choose_entering(bound, is_greedy) else {
                let contradiction = self.farkas(bound);
                self.restore();
                return Ok(Err(contradiction));
            };
            let rate = self.tableau.row(leaving).rate(coefficient);
            let step = (&bound.value - &self.values[leaving]).times(&rate.recip());
            self.shapes[leaving].idle = 0;
            if is_greedy {
                self.drop_idle_rows(entering, leaving);
            }
            self.shift(entering, &step);
            self.work += 30 + self.tableau.pivot(leaving, entering);
            self.pivots += 1;
        }
        self.commit();
        if self.pace.is_due(16 * self.len()) {
            self.check_solution();
        }
        Ok(Ok(()))
    }

    /// The values satisfy the rows, the definitions and the bounds.
    pub(super) fn check_solution(&self) {
        self.tableau.check();
        for column in 0..self.len() {
            let row = self.tableau.row(column);
            let mut sum = Delta::default();
            row.iter().for_each(|(other, coefficient)| sum.add_mul(&row.rate(coefficient), &self.values[other]));
            assert!(!self.tableau.is_basic(column) || sum == self.values[column], "column {column} breaks its row");
            let is_defined = self.definition(column).is_empty() || self.evaluate(column) == *self.value(column);
            assert!(is_defined && self.broken(column).is_none(), "column {column} breaks its definition or a bound");
        }
    }

    /// Moves the independent columns into their bounds.
    fn snap_to_bounds(&mut self) {
        for index in 0..self.suspects.len() {
            let column = self.suspects[index];
            if self.is_independent(column)
                && let Some(bound) = self.broken(column)
            {
                self.shift(column, &(&bound.value - &self.values[column]));
            }
        }
    }

    /// A basic column that breaks a bound: one with a short row, or else the first.
    fn choose_leaving(&mut self, is_greedy: bool) -> Option<Column> {
        self.work += 2 * self.suspects.len() as u64;
        self.suspects.retain(|column| {
            if self.is_dormant[column] {
                self.unchecked.insert(column);
                return false;
            }
            self.bounds.broken_by(column, &self.values[column]).is_some()
        });
        let cost = |column: Column| if is_greedy { self.tableau.row(column).len() } else { 0 };
        self.suspects.iter().copied().min_by_key(|&column| (cost(column), column))
    }

    /// A column that has room to move the basic one towards `broken`: one in few rows, or else the first.
    fn choose_entering(&self, broken: &Bound, is_greedy: bool) -> Option<(Column, &Integer)> {
        let has_room = |&(column, coefficient): &(Column, &Integer)| {
            self.bounds.value(column, !broken.side.times(coefficient)) != Some(&self.values[column])
        };
        let cost = |column: Column| (!self.bounds.is_free(column), self.tableau.dependents(column).len());
        let candidates = self.tableau.row(broken.column).iter().filter(has_room);
        candidates.min_by_key(|&(column, _)| (is_greedy.then(|| cost(column)), column))
    }

    /// The bounds that keep a basic column from reaching `broken`, with that one. The oldest that suffice are taken.
    fn farkas(&self, broken: &Bound) -> Contradiction {
        let row = self.tableau.row(broken.column);
        let distance = |a: &Delta, b: &Delta| a.max(b) - a.min(b);
        let mut surplus = distance(&broken.value, &self.values[broken.column]).times(&row.scale.clone().into());
        let blocking = row.iter().map(|(column, coefficient)| {
            (self.bounds.get(column, !broken.side.times(coefficient)).expect("the column has no room"), coefficient)
        });
        let weakest = blocking.chain([(broken, &row.scale)]).map(|(mut bound, weight)| {
            while let Some(older) = self.bounds.before(bound) {
                let loss = distance(&older.value, &bound.value).times(&weight.abs().into());
                if loss >= surplus {
                    break;
                }
                (surplus, bound) = (&surplus - &loss, older);
            }
            (bound.column, bound.reason)
        });
        weakest.collect()
    }

    /// Lets the sums go dormant whose rows the next pivot would change once too often.
    fn drop_idle_rows(&mut self, entering: Column, leaving: Column) {
        let mut tired = Vec::new();
        for (basic, _) in self.tableau.dependents(entering) {
            let shape = &mut self.shapes[basic];
            shape.idle += 1;
            if basic != leaving && !shape.definition.is_empty() && shape.idle > PATIENCE.get() * shape.definition.len()
            {
                tired.push(basic);
            }
        }
        for sum in tired {
            self.tableau.remove_row(sum);
            self.is_dormant[sum] = true;
        }
    }

    pub(super) fn find_broken_dormant(&mut self) -> Option<Column> {
        while let Some(unknown) = self.moved.pop() {
            let sums = &self.shapes[unknown].sums;
            self.work += 1 + sums.len() as u64 / 3;
            for &sum in sums.iter().filter(|&&sum| self.is_dormant[sum] && !self.bounds.is_free(sum)) {
                self.unchecked.insert(sum);
            }
        }
        while let Some(sum) = self.unchecked.pop() {
            self.work += 2 + 2 * self.definition(sum).len() as u64;
            if !self.bounds.is_free(sum) && self.broken(sum).is_some() {
                return Some(sum);
            }
        }
        None
    }

    /// Gives a row to a dormant sum that breaks a bound.
    fn wake_broken(&mut self) -> Option<Column> {
        self.find_broken_dormant().inspect(|&sum| self.wake(sum))
    }

    pub(super) fn wake(&mut self, sum: Column) {
        self.values[sum] = self.evaluate(sum);
        self.is_dormant[sum] = false;
        self.woken.insert(sum);
        self.suspects.insert(sum);
        self.work += self.tableau.add_row(sum, &self.shapes[sum].definition);
    }
}
