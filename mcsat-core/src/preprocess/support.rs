//! What the solver refuses to reason about.

use rustc_hash::FxHashSet;

use crate::term::{Op, Sort, Term, TermStore, Visit};

/// Checks terms, each once.
#[derive(Debug, Default)]
pub struct Support {
    accepted: FxHashSet<Term>,
}

impl Support {
    /// Fails with the name of the first thing in `root` that no plugin handles.
    pub fn check(&mut self, terms: &TermStore, root: Term) -> Result<(), &'static str> {
        for term in terms.post_order(&[root], |term| Visit::unless(self.accepted.contains(&term))) {
            match (terms.op(term), terms.sort(term)) {
                (Op::Bound(_) | Op::Forall | Op::Exists | Op::Lambda, _) => return Err("quantifiers and lambdas"),
                (_, Sort::Tuple(_)) => return Err("tuples"),
                (_, Sort::BitVec(_)) => return Err("bit-vectors"),
                (_, Sort::Function(_) | Sort::Declared(_) | Sort::Scalar(..)) => {
                    return Err("functions, arrays and declared sorts");
                }
                _ => self.accepted.insert(term),
            };
        }
        Ok(())
    }
}
