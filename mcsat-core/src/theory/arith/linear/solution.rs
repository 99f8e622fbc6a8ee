//! From a solution of the bounds to values for the trail.

use mcsat_algebra::{Rational, Real};

use super::Linear;
use super::atoms::Atom;
use crate::search::{Context, Lit, Var};
use crate::term::{Signs, Value};

impl Linear {
    fn disequalities(&self) -> impl Iterator<Item = (Lit, &Atom)> {
        self.disequalities.iter().filter_map(|&lit| Some((lit, self.atoms.get(lit.var())?)))
    }

    /// Adds `p = c ∨ p < c ∨ p > c` for each disequality that the solution breaks, and says whether there was one.
    pub(super) fn split_disequalities(&mut self, cx: &mut Context) -> bool {
        let mut splits = 0;
        for (lit, atom) in self.disequalities() {
            if self.simplex.value(atom.column).compare(&atom.constant).is_eq() {
                let [less, greater] =
                    [Signs::LT, Signs::GT].map(|signs| self.atoms.literal(atom.column, signs, &atom.constant, cx));
                cx.add_clause(vec![!lit, less, greater]);
                splits += 1;
            }
        }
        self.tally.splits += splits;
        splits > 0
    }

    /// A value for `δ` at which the bounds and the disequalities hold. The solution must break none of them.
    pub(super) fn delta(&self) -> Rational {
        let mut delta = self.simplex.small_delta();
        while self.disequalities().any(|(_, atom)| self.simplex.value(atom.column).at(&delta) == atom.constant) {
            delta /= &Rational::from(2);
        }
        delta
    }

    /// Suggests the solution. Returns the first variable on the trail that has another value.
    pub(super) fn suggest(&self, delta: &Rational, cx: &mut Context) -> Option<Var> {
        let mut differing = Vec::new();
        for &column in &self.atoms.numbers {
            let Some(var) = self.atoms.variable(column, cx) else { continue };
            let value = Value::Number(Real::from(self.simplex.value(column).at(delta)));
            match cx.trail().value(var) {
                Some(present) => differing.extend((*present != value).then_some(var)),
                None => cx.suggest(var, value),
            }
        }
        differing.into_iter().min_by_key(|&var| cx.trail().position(var))
    }
}
