//! The general simplex of Dutertre and de Moura: columns with bounds, some of them sums of the others.
//!
//! Most sums are far from their bounds most of the time. Such a sum is dormant: it has no row, pivots cost it nothing,
//! and its value comes from its definition. It gets a row when it breaks a bound, and loses it after idle pivots.

mod bounds;
mod check;
mod delta;

mod implied;
mod primal;
mod set;
mod spread;
mod tableau;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use mcsat_algebra::{Integer, Rational};

use crate::search::{Level, Lit, Pace};
pub use bounds::{Bound, Bounds, Side};
pub use delta::Delta;
pub use set::ColumnSet;
pub use tableau::Tableau;

/// The number of an unknown or a sum.
pub type Column = usize;

/// Bounds that contradict each other, each with its reason.
pub type Contradiction = Vec<(Column, Lit)>;

#[derive(Clone, Debug, Default)]
struct Shape {
    /// Over unknowns; empty for an unknown.
    definition: Box<[(Column, Integer)]>,
    /// For an unknown: the sums that have it.
    sums: Vec<Column>,
    /// For a sum with a row: the pivots that changed the row since it last broke a bound.
    idle: usize,
}

/// The values always satisfy the definitions, and after a successful [`Simplex::check`] the bounds too.
#[derive(Debug, Default)]
pub struct Simplex {
    tableau: Tableau,
    bounds: Bounds,
    shapes: Vec<Shape>,
    is_dormant: Vec<bool>,
    /// Those of dormant sums are out of date.
    values: Vec<Delta>,
    /// Columns that may break a bound.
    suspects: ColumnSet,
    /// Dormant sums that may break a bound.
    unchecked: ColumnSet,
    /// Unknowns whose dormant sums were not suspected since they moved.
    moved: ColumnSet,
    /// The way back to the last solution, which satisfies all bounds but those of `tightened`.
    tightened: ColumnSet,
    changed: ColumnSet,
    old_values: Vec<Delta>,
    woken: ColumnSet,
    /// Work that no budget was charged for yet.
    work: u64,
    pub pivots: u64,
    pace: Pace,
}

impl Simplex {
    /// A new column: a sum of distinct unknowns, or without a definition an unknown.
    pub fn add_column(&mut self, definition: Box<[(Column, Integer)]>) -> Column {
        let column = self.len();
        definition.iter().for_each(|(unknown, _)| self.shapes[*unknown].sums.push(column));
        self.is_dormant.push(!definition.is_empty());
        self.shapes.push(Shape { definition, ..Shape::default() });
        self.values.push(Delta::default());
        self.tableau.add_column();
        self.bounds.add_column();
        column
    }

    /// A simplex with the same columns and basis, no bounds, and all values zero.
    pub fn without_bounds(&self) -> Self {
        let (tableau, shapes, is_dormant) = (self.tableau.clone(), self.shapes.clone(), self.is_dormant.clone());
        let values = vec![Delta::default(); self.len()];
        let mut copy = Self { tableau, shapes, is_dormant, values, work: 20 * self.len() as u64, ..Self::default() };
        (0..self.len()).for_each(|_| copy.bounds.add_column());
        copy
    }

    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    pub fn tableau(&self) -> &Tableau {
        &self.tableau
    }

    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    /// Empty for an unknown.
    pub fn definition(&self, column: Column) -> &[(Column, Integer)] {
        &self.shapes[column].definition
    }

    /// The sums that have `unknown`.
    pub fn sums(&self, unknown: Column) -> &[Column] {
        &self.shapes[unknown].sums
    }

    /// Whether the values of the basic columns follow from that of `column`.
    pub fn is_independent(&self, column: Column) -> bool {
        !self.is_dormant[column] && !self.tableau.is_basic(column)
    }

    #[inline]
    pub fn value(&self, column: Column) -> Cow<'_, Delta> {
        if self.is_dormant[column] { Cow::Owned(self.evaluate(column)) } else { Cow::Borrowed(&self.values[column]) }
    }

    fn evaluate(&self, sum: Column) -> Delta {
        let mut value = Delta::default();
        for (unknown, coefficient) in self.definition(sum) {
            value.add_mul(&coefficient.clone().into(), &self.values[*unknown]);
        }
        value
    }

    /// Adds a bound, and says whether it is tighter than the present one.
    pub fn tighten(
        &mut self,
        level: Level,
        (column, side): (Column, Side),
        value: Delta,
        reason: Lit,
    ) -> Result<bool, Contradiction> {
        if !self.bounds.is_tighter(column, side, &value) {
            return Ok(false);
        }
        if let Some(opposite) = self.bounds.get(column, !side).filter(|bound| bound.value.cmp(&value) == side.beyond())
        {
            return Err(vec![(column, reason), (column, opposite.reason)]);
        }
        self.bounds.push(level, column, side, value, reason);
        self.tightened.insert(column);
        self.suspects.insert(column);
        Ok(true)
    }

    /// Drops the bounds of `level` and above.
    pub fn undo_from(&mut self, level: Level) {
        self.bounds.undo_from(level);
    }

    /// Adds `step` to an independent column.
    pub fn shift(&mut self, column: Column, step: &Delta) {
        debug_assert!(self.is_independent(column));
        let Self { tableau, bounds, shapes, values, suspects, moved, changed, old_values, work, .. } = self;
        let mut add = |column: Column, rate: &Rational| {
            if changed.insert(column) {
                old_values.push(values[column].clone());
            }
            values[column].add_mul(rate, step);
            if !bounds.is_free(column) {
                suspects.insert(column);
            }
            if !shapes[column].sums.is_empty() {
                moved.insert(column);
            }
        };
        add(column, &Rational::ONE);
        for (basic, coefficient) in tableau.dependents(column) {
            let row = tableau.row(basic);
            *work += 4 * row.unit_cost();
            add(basic, &row.rate(coefficient));
        }
    }

    /// Gives each unknown the value `target` has for it.
    pub fn move_to(&mut self, target: impl Fn(Column) -> Delta) {
        self.work += 10 * self.len() as u64;
        for column in 0..self.len() {
            if self.is_independent(column) {
                let mut value = if self.definition(column).is_empty() { target(column) } else { Delta::default() };
                for (unknown, coefficient) in self.definition(column) {
                    value.add_mul(&coefficient.clone().into(), &target(*unknown));
                }
                let step = &value - &self.values[column];
                if !step.is_zero() {
                    self.shift(column, &step);
                }
            }
        }
    }

    /// Drops all rows, and gives each unknown the value that `target` has for it, if any.
    pub fn restart_at(&mut self, target: impl Fn(Column) -> Option<Delta>) {
        self.work += 10 * self.len() as u64;
        for column in 0..self.len() {
            self.tableau.remove_row(column);
            self.is_dormant[column] = !self.definition(column).is_empty();
        }
        for column in 0..self.len() {
            if self.is_dormant[column] {
                self.unchecked.insert(column);
            } else if let Some(value) = target(column).filter(|value| *value != self.values[column]) {
                self.shift(column, &(&value - &self.values[column]));
            }
        }
    }

    /// At a solution: shifts an independent column if that breaks no bound, and says whether it did.
    pub fn try_shift(&mut self, column: Column, step: &Delta) -> bool {
        self.shift(column, step);
        let is_solution =
            self.suspects.iter().all(|&column| self.broken(column).is_none()) && self.find_broken_dormant().is_none();
        if is_solution {
            self.commit()
        } else {
            self.restore()
        }
        is_solution
    }

    #[inline]
    fn broken(&self, column: Column) -> Option<&Bound> {
        self.bounds.broken_by(column, &self.value(column))
    }

    /// Makes the present values, a solution, the ones to return to.
    fn commit(&mut self) {
        for set in [&mut self.suspects, &mut self.tightened, &mut self.changed, &mut self.woken] {
            set.clear();
        }
        self.old_values.clear();
    }

    /// Returns to the last solution. It will hold again after backtracking, and the values at a contradiction may not.
    pub fn restore(&mut self) {
        while let Some((column, value)) = self.changed.pop().zip(self.old_values.pop()) {
            self.values[column] = value;
        }
        while let Some(sum) = self.woken.pop() {
            self.values[sum] = self.evaluate(sum);
        }
        for set in [&mut self.suspects, &mut self.unchecked, &mut self.moved] {
            set.clear();
        }
        self.tightened.iter().for_each(|&column| _ = self.suspects.insert(column));
    }

    /// At a solution: a power of two for `δ`, at and below which all bounds hold.
    pub fn small_delta(&self) -> Rational {
        let mut delta = Rational::ONE;
        for column in (0..self.len()).filter(|&column| !self.bounds.is_free(column)) {
            let value = self.value(column);
            for bound in self.bounds.of(column).filter(|bound| bound.value.tiny != value.tiny) {
                while value.at(&delta).cmp(&bound.value.at(&delta)) == bound.side.beyond() {
                    delta /= &Rational::from(2);
                }
            }
        }
        delta
    }
}
