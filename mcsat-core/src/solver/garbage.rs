//! Gives back the memory of closed scopes and past assumptions.
//!
//! Every table of the backend holds terms. So once most terms are dead, the live ones move to a new store, and all else
//! is derived again. The terms that were given since the last time pay for that.

use rustc_hash::FxHashMap;

use super::audit::Audit;
use super::{Command, Solver};
use crate::term::{Term, Visit};
use crate::threshold::Threshold;

/// Fewer dead terms than this are not worth what the search has learned.
const LEAST_GARBAGE: Threshold<usize> = Threshold(8192, 16);

/// Counts the terms that a solver was given.
#[derive(Debug, Default)]
pub(super) struct Intake {
    pub given: usize,
    /// How many there were when they were last looked at.
    known: usize,
}

impl Solver {
    /// Runs a procedure whose terms die with its scope.
    pub(crate) fn passing<T>(&mut self, procedure: impl FnOnce(&mut Self) -> T) -> T {
        let (size, result) = (self.terms().size(), procedure(self));
        self.intake.given += self.terms().size() - size;
        result
    }

    /// No procedure may be running, since it would hold terms.
    pub(super) fn collect_garbage(&mut self) {
        crate::threshold::shrink(self.options.shrink_thresholds);
        let Intake { given, known } = self.intake;
        if given < known + known / 2 + LEAST_GARBAGE.get() {
            return;
        }
        let roots: Vec<Term> = self.roots().map(|root| *root).collect();
        let live = self.terms().post_order(&roots, |_| Visit::Enter).len();
        self.intake.known = given;
        self.backend.work += 5 * live as u64;
        if given < 2 * live + LEAST_GARBAGE.get() {
            return;
        }
        let old = std::mem::take(self.terms_mut());
        self.backend.start_over();
        (self.backend.preprocessor.lowering, self.support, self.imported) = Default::default();
        (self.audit, self.verdict) = (Audit::of(std::mem::take(&mut self.audit).into_lean_model()), None);
        self.intake = Intake { given: live, known: live };
        self.assumed_last.clear();
        self.backend.unproved.clear();
        let mut copies = FxHashMap::default();
        let mut copy = |root: Term| {
            let copy = self.terms_mut().import(&old, root, &mut copies);
            self.admit(copy).expect("it was admitted before")
        };
        let roots: Vec<Term> = roots.into_iter().map(&mut copy).collect();
        self.roots().zip(roots).for_each(|(place, root)| *place = root);
    }

    /// The places of the terms that outlive a check.
    fn roots(&mut self) -> impl Iterator<Item = &mut Term> {
        let formulas = self.stack.commands.iter_mut().filter_map(|command| match command {
            Command::Assert(formula) | Command::AssertTracked(formula, _) => Some(formula),
            Command::Push => None,
        });
        let valued = self.assumed_next.iter_mut().chain(&mut self.advice.values).map(|(term, _)| term);
        let formulas = formulas.chain(self.objectives.roots());
        formulas.chain(valued).chain(&mut self.advice.initial_order).chain(&mut self.advice.fixed_order)
    }
}
