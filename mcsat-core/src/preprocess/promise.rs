//! What the passes claim of their results, with the evidence that the audit and a certificate need.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;

use crate::certificate::Proof;
use crate::rewrite::{Count, Rewriter};
use crate::term::{Op, Term, TermStore, Visit};

/// A step of preprocessing.
#[derive(Clone, Debug)]
pub enum Promise {
    /// The terms of each pair are equal.
    Equal(Vec<(Term, Term)>),
    /// The terms of each pair are equal where the earlier promises' equations hold, which were put into the first.
    Replaced(Vec<(Term, Term)>),
    /// The earlier promises make the first term equal to the second, and that to the third.
    Chained([Term; 3]),
    /// `cases` is `term` with the `ite` among its arguments, `choice`, moved out.
    Branched { term: Term, choice: Term, cases: Term },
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

impl Promise {
    pub fn record(&self, proof: &mut Proof, terms: &mut TermStore) {
        match *self {
            Self::Equal(ref pairs) => proof.rewritten(terms, pairs),
            Self::Replaced(ref pairs) => proof.replaced(terms, pairs),
            Self::Chained(chain) => proof.chain(terms, chain),
            Self::Branched { term, choice, cases } => proof.branched(terms, term, choice, cases),
            Self::Implied(premise, conclusion) => proof.implies(terms, premise, conclusion),
            Self::Solved { formula, symbol, definition } => {
                let equation = terms.formula(Op::Eq, &[symbol, definition]);
                proof.implies(terms, formula, equation);
            }
            Self::Overbooked { .. } | Self::Symmetric { .. } => {}
        }
    }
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

    /// [`TermStore::replace`], where the images of the leaves are promised.
    pub(super) fn replace(&mut self, terms: &mut TermStore, root: Term, images: &mut FxHashMap<Term, Term>) -> Term {
        let Some(promises) = &mut self.0 else { return terms.replace(root, images) };
        let new = terms.post_order(&[root], |term| Visit::unless(images.contains_key(&term)));
        let image = terms.replace(root, images);
        promises.push(Promise::Replaced(new.into_iter().chain([root]).map(|term| (term, images[&term])).collect()));
        image
    }

    /// Has `symbol`, which equals `definition`, replaced by what that becomes.
    pub(super) fn define(
        &mut self,
        terms: &mut TermStore,
        (symbol, definition): (Term, Term),
        images: &mut FxHashMap<Term, Term>,
    ) -> Term {
        let image = self.replace(terms, definition, images);
        self.note(|| Promise::Chained([symbol, definition, image]));
        images.insert(symbol, image);
        image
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
