//! The bounds that one row implies.

use mcsat_algebra::{Integer, Rational};

use super::{Column, Delta, Side, Simplex};
use crate::search::Lit;

impl Simplex {
    /// The bounds that the row of `basic` implies, for the columns that `is_wanted`. With each comes the side of the
    /// row that gives it, for [`Self::reasons`].
    pub fn implied_bounds(
        &self,
        basic: Column,
        is_wanted: impl Fn(Column) -> bool,
        found: &mut Vec<(Column, Side, Delta, Side)>,
    ) {
        let row = self.tableau.row(basic);
        let own = -&row.scale;
        let terms = row.iter().chain([(basic, &own)]);
        for direction in Side::BOTH {
            let limit =
                |(column, coefficient): (Column, &Integer)| self.bounds.value(column, direction.times(coefficient));
            let mut unbounded = terms.clone().filter(|&term| limit(term).is_none());
            let (only, None) = (unbounded.next(), unbounded.next()) else { continue };
            let mut targets = terms
                .clone()
                .filter(|&(column, _)| only.is_none_or(|(only, _)| only == column) && is_wanted(column))
                .peekable();
            if targets.peek().is_none() {
                continue;
            }
            let mut total = Delta::default();
            for term in terms.clone() {
                limit(term).inspect(|limit| total.add_mul(&term.1.clone().into(), limit));
            }
            for (column, coefficient) in targets {
                let mut value = limit((column, coefficient)).cloned().unwrap_or_default();
                value.add_mul(&Rational::from(-coefficient).recip(), &total);
                let side = !direction.times(coefficient);
                if self.bounds.is_tighter(column, side, &value) {
                    found.push((column, side, value, direction));
                }
            }
        }
    }

    /// The reasons for a bound on `target` from [`Self::implied_bounds`].
    pub fn reasons(&self, basic: Column, target: Column, direction: Side) -> impl Iterator<Item = Lit> {
        let ends =
            self.tableau.row(basic).iter().map(move |(column, coefficient)| (column, direction.times(coefficient)));
        let others = ends.chain([(basic, !direction)]).filter(move |&(column, _)| column != target);
        others.map(|(column, side)| self.bounds.get(column, side).expect("the row implies a bound").reason)
    }
}
