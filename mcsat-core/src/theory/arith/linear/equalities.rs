//! Equalities and disequalities are split into two bounds, but only those that need it.

use mcsat_algebra::Rational;

use super::Linear;
use super::atoms::Atom;
use crate::search::{Context, Lit, Var};
use crate::term::Signs;
use crate::threshold::Threshold;

/// An equality is split after this many conflicts. They use one side of it, and so should the clauses that they teach.
const SPLIT_AFTER: Threshold<u32> = Threshold(8, 1);

impl Linear {
    fn disequalities(&self) -> impl Iterator<Item = &Atom> {
        self.disequalities.iter().filter_map(|lit| self.atoms.get(lit.var()))
    }

    /// Adds the clauses of `p = c ⇔ p ≤ c ∧ p ≥ c`.
    fn split(&mut self, var: Var, cx: &mut Context) {
        let Some(atom) = self.atoms.get(var) else { return };
        let equal = var.lit(atom.signs == Signs::EQ);
        let [below, above] =
            [Signs::LE, Signs::GE].map(|signs| self.atoms.literal(atom.column, signs, &atom.constant, cx));
        for clause in [vec![equal, !below, !above], vec![!equal, below], vec![!equal, above]] {
            cx.add_axiom(clause);
        }
        self.atoms.set_conflicts(var, u32::MAX);
        self.tally.splits += 1;
    }

    /// Notes that `reason` takes part in a conflict.
    pub(super) fn blame(&mut self, reason: Lit) {
        let is_equality = |atom: &&Atom| atom.signs.with_truth(reason.is_positive()) == Signs::EQ;
        if let Some(conflicts) = self.atoms.get(reason.var()).filter(is_equality).map(|atom| atom.conflicts) {
            self.atoms.set_conflicts(reason.var(), conflicts.saturating_add(1));
            if conflicts == SPLIT_AFTER.get() {
                self.blamed.push(reason.var());
            }
        }
    }

    /// Splits the equalities that were blamed often, and says whether there was one.
    pub(super) fn split_equalities(&mut self, cx: &mut Context) -> bool {
        let blamed = std::mem::take(&mut self.blamed);
        blamed.iter().for_each(|&var| self.split(var, cx));
        !blamed.is_empty()
    }

    /// Splits the disequalities that the solution breaks, and says whether there was one.
    pub(super) fn split_disequalities(&mut self, cx: &mut Context) -> bool {
        let is_broken = |atom: &&Atom| self.simplex.value(atom.column).compare(&atom.constant).is_eq();
        let broken: Vec<Var> = self.disequalities().filter(is_broken).map(|atom| atom.var).collect();
        broken.iter().for_each(|&var| self.split(var, cx));
        !broken.is_empty()
    }

    /// A value for `δ` at which the bounds and the disequalities hold. The solution must break none of them.
    pub(super) fn delta(&self) -> Rational {
        let mut delta = self.simplex.small_delta();
        while self.disequalities().any(|atom| self.simplex.value(atom.column).at(&delta) == atom.constant) {
            delta /= &Rational::from(2);
        }
        delta
    }
}
