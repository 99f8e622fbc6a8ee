//! What the passes claim of their results, with the evidence that the audit needs.

use mcsat_algebra::{Budget, Stopped};

use crate::rewrite::{Count, Rewriter};
use crate::term::{Term, TermStore, Visit};

/// A step of preprocessing.
#[derive(Clone, Debug)]
pub enum Promise {
    /// The terms of each pair are equal.
    Equal(Vec<(Term, Term)>),
    /// The first formula implies the second.
    Implied(Term, Term),
    /// `formula` says just that `symbol` equals `definition`.
    Solved { formula: Term, symbol: Term, definition: Term },
    /// The demands, each with the assertion that makes it, need more literals than the capacities allow.
    Overbooked { demands: Vec<(Term, Count)>, capacities: Vec<(Term, Count)> },
    /// The clauses of the `breakers` keep `formulas` satisfiable. Swapping the first two `symbols`, and replacing each
    /// by the next, turns each formula into that at the position in `images`.
    Symmetric { formulas: Vec<Term>, symbols: Vec<Term>, images: [Vec<usize>; 2], breakers: Vec<Breaker> },
}

/// A clause that allows `member` only some of the symbols that the formula at `position` does.
#[derive(Clone, Copy, Debug)]
pub struct Breaker {
    pub position: usize,
    pub member: Term,
    pub clause: Term,
}

/// The promises that were made, if anyone wants them.
#[derive(Debug, Default)]
pub struct Promises(pub Option<Vec<Promise>>);

impl Promises {
    pub(super) fn note(&mut self, promise: impl FnOnce() -> Promise) {
        if let Some(promises) = &mut self.0 {
            promises.push(promise());
        }
    }

    /// The normal form of `root`. It is promised for each new subterm too, since a fault seldom shows at the root.
    pub(super) fn rewrite(
        &mut self,
        rewriter: &mut Rewriter,
        terms: &mut TermStore,
        root: Term,
        budget: &Budget,
    ) -> Result<Term, Stopped> {
        let Some(promises) = &mut self.0 else { return rewriter.rewrite(terms, root, budget) };
        let new = terms.post_order(&[root], |term| Visit::unless(rewriter.result(term).is_some()));
        let normal = rewriter.rewrite(terms, root, budget)?;
        let pairs = new.into_iter().filter_map(|term| Some((term, rewriter.result(term)?))).chain([(root, normal)]);
        promises.push(Promise::Equal(pairs.filter(|(term, normal)| term != normal).collect()));
        Ok(normal)
    }
}
