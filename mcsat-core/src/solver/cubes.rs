//! Splits a problem into cubes, which other solvers can take one each.

use mcsat_algebra::Budget;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Solver;
use crate::term::{Op, Sort, Term, TermStore, Visit};

/// The work of finding the facts again after a check was stopped.
const EFFORT: u64 = 20_000_000;

impl Solver {
    /// After a check that gave up: conjunctions of literals in `terms`, exactly one of which holds at each point.
    ///
    /// They take all signs of `depth` formulas, or of fewer if there are no more: the atoms, and bounds on the numbers,
    /// that were most active in the conflicts of that check.
    pub fn cubes(&mut self, terms: &mut TermStore, depth: usize) -> Vec<Vec<Term>> {
        let (given, budget): (FxHashSet<Term>, _) = (self.imported.1.values().copied().collect(), Budget::unlimited());
        // Other solvers do not know the symbols and the wrappers that this one made.
        let is_public = |own: &TermStore, term: Term| {
            own.post_order(&[term], |term| Visit::unless(given.contains(&term)))
                .iter()
                .all(|&term| !matches!(own.op(term), Op::Symbol(_) | Op::Purified))
        };
        let splitters = budget.within(EFFORT, || self.backend.splitters(depth, is_public, &budget)).unwrap_or_default();
        let (mut cubes, mut copies) = (vec![Vec::new()], FxHashMap::default());
        for splitter in splitters {
            let formula = terms.import(self.backend.engine.terms(), splitter, &mut copies);
            let signs = [formula, terms.intern(Op::Not, &[formula], Sort::Bool)];
            cubes = cubes.iter().flat_map(|cube| signs.map(|literal| [&cube[..], &[literal]].concat())).collect();
        }
        cubes
    }
}
