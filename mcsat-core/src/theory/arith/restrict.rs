//! The feasible set of each unassigned number, and the literals that narrowed it.

use mcsat_algebra::Stopped;

use super::atoms::{Atoms, Constraint};
use super::feasible::FeasibleSet;
use crate::search::backtrack::{Stack, Table};
use crate::search::{Context, Level, Lit, Var};

/// A literal that narrowed a feasible set.
#[derive(Debug)]
struct Restriction {
    lit: Lit,
    constraint: Constraint,
    /// The feasible set after it.
    set: FeasibleSet,
    previous: Option<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Restrictions {
    log: Stack<Restriction>,
    /// By variable: where its last restriction stands in the log.
    latest: Table<Option<usize>>,
    everything: FeasibleSet,
}

impl Restrictions {
    pub fn feasible(&self, x: Var) -> &FeasibleSet {
        self.latest.get(x.index()).map_or(&self.everything, |index| &self.log[index].set)
    }

    /// Narrows the feasible set of `x` by a true literal whose only unassigned variable it is. Says whether it changed.
    pub fn add(
        &mut self,
        x: Var,
        lit: Lit,
        constraint: Constraint,
        atoms: &mut Atoms,
        cx: &Context,
    ) -> Result<bool, Stopped> {
        debug_assert!(cx.trail().is_true(lit));
        let solutions = constraint.solutions(x, &mut atoms.polys, cx.budget)?;
        cx.budget.spend(15)?;
        let Some(set) = self.feasible(x).narrowed(&solutions) else { return Ok(false) };
        let previous = *self.latest.get(x.index());
        self.latest.set(cx.level(), x.index(), Some(self.log.len()));
        self.log.push(cx.level(), Restriction { lit, constraint, set, previous });
        Ok(true)
    }

    /// A minimal set of literals that leave `x` no value. It prefers those that are cheap to project, then older ones.
    pub fn core(&self, x: Var, atoms: &mut Atoms, cx: &Context) -> Result<Vec<(Lit, Constraint)>, Stopped> {
        let (mut candidates, budget) = (Vec::new(), cx.budget);
        for index in std::iter::successors(*self.latest.get(x.index()), |&index| self.log[index].previous) {
            let Restriction { lit, constraint, .. } = self.log[index];
            let cost = (atoms.polys.degree(constraint.poly, x), constraint.root.is_some(), index);
            candidates.push((cost, lit, constraint, constraint.solutions(x, &mut atoms.polys, budget)?));
        }
        candidates.sort_unstable_by_key(|&(cost, ..)| cost);
        let is_integer = atoms.needs_integer(x, cx);
        let (mut core, mut allowed) = (Vec::new(), FeasibleSet::default());
        while !allowed.is_empty(is_integer) {
            budget.spend(10 * candidates.len() as u64)?;
            let mut narrowed = allowed.clone();
            let needed = candidates.iter().position(|(.., solutions)| {
                narrowed.intersect(solutions);
                narrowed.is_empty(is_integer)
            });
            let needed = needed.expect("the restrictions leave no value");
            let (_, lit, constraint, solutions) = candidates.swap_remove(needed);
            candidates.truncate(needed);
            allowed.intersect(&solutions);
            core.push((lit, constraint));
        }
        Ok(core)
    }

    pub fn undo_from(&mut self, level: Level) {
        self.log.truncate_from(level);
        self.latest.undo_from(level);
    }
}
