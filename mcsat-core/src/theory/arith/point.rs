//! The numbers on the trail, in the form that evaluation wants.

use mcsat_algebra::{Interval, Point, Real, Variable};

use crate::search::backtrack::Cursor;
use crate::search::{Level, Trail, Var};
use crate::term::Value;

#[derive(Clone, Debug)]
struct Coordinate {
    value: Real,
    enclosure: Interval,
    /// The time of the last change. A variable often gets its old value again, and results over it then stay valid.
    changed: u64,
}

/// The present or last value of each numeric variable.
#[derive(Debug, Default)]
pub(super) struct TrailPoint {
    coordinates: Vec<Coordinate>,
    cursor: Cursor,
    clock: u64,
}

impl TrailPoint {
    /// Takes over the values that are new on the trail.
    pub fn update(&mut self, trail: &Trail) {
        while let Some(entry) = self.cursor.next(trail) {
            if let Some(coordinate) = self.coordinates.get_mut(entry.var().index())
                && let Some(Value::Number(value)) = trail.value(entry.var())
                && coordinate.value != *value
            {
                self.clock += 1;
                *coordinate = Coordinate { value: value.clone(), enclosure: value.enclosure(), changed: self.clock };
            }
        }
    }

    pub fn add_variable(&mut self, var: Var) {
        if var.index() >= self.coordinates.len() {
            let origin = Coordinate { value: Real::ZERO, enclosure: Interval::point(0.0), changed: 0 };
            self.coordinates.resize(var.index() + 1, origin);
        }
    }

    pub fn undo_from(&mut self, level: Level) {
        self.cursor.undo_from(level);
    }

    /// The present time.
    pub fn now(&self) -> u64 {
        self.clock
    }

    /// Whether `vars` have the values that they had at `time`.
    pub fn is_unchanged_since(&self, time: u64, mut vars: impl Iterator<Item = Var>) -> bool {
        vars.all(|var| self.coordinates[var.index()].changed <= time)
    }
}

impl Point for TrailPoint {
    fn value(&self, x: Variable) -> &Real {
        &self.coordinates[x.0 as usize].value
    }

    fn enclosure(&self, x: Variable) -> Interval {
        self.coordinates[x.0 as usize].enclosure
    }
}
