//! Choices between words. Each costs a gate for every bit, where a condition costs one in all.

use super::{Words, boolean};
use crate::term::{Sort, Term};
use crate::threshold::Threshold;

/// How deep in one branch the other is looked for.
const DEPTH: Threshold<u32> = Threshold(2, 1);

impl Words<'_> {
    /// A choice between two words or two formulas. One between single bits becomes a formula's bit.
    pub(in crate::rewrite) fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        let sort = self.terms.sort(then).clone();
        if sort == Sort::BitVec(1) && then != otherwise {
            let (then, otherwise) = (self.is_set(then), self.is_set(otherwise));
            let formula = self.ite(condition, then, otherwise);
            return self.bit(formula);
        }
        let merged = sort.width().and_then(|_| self.merged(condition, then, otherwise));
        let [condition, then, otherwise] = merged.unwrap_or([condition, then, otherwise]);
        boolean::ite(self.terms, condition, then, otherwise, sort)
    }

    /// The single bit that is set where `formula` holds.
    pub(super) fn bit(&mut self, formula: Term) -> Term {
        let (one, zero) = (self.number(1, 1), self.number(1, 0));
        boolean::ite(self.terms, formula, one, zero, Sort::BitVec(1))
    }

    /// The arguments of an equal choice, if one branch is also a leaf of the other.
    fn merged(&mut self, condition: Term, then: Term, otherwise: Term) -> Option<[Term; 3]> {
        if let Some((is_leaf, rest)) = self.without(otherwise, then, DEPTH.get()) {
            return Some([boolean::or(self.terms, [condition, is_leaf]), then, rest]);
        }
        let (is_leaf, rest) = self.without(then, otherwise, DEPTH.get())?;
        let opposite = boolean::not(self.terms, condition);
        Some([boolean::or(self.terms, [opposite, is_leaf]), otherwise, rest])
    }

    /// The condition on which `tree` chooses `leaf`, which is no constant, and what it chooses elsewhere.
    fn without(&mut self, tree: Term, leaf: Term, depth: u32) -> Option<(Term, Term)> {
        let [condition, then, otherwise] = self.branches(tree).filter(|_| depth > 0 && self.value(leaf).is_none())?;
        [(true, then, otherwise), (false, otherwise, then)].into_iter().find_map(|(truth, branch, other)| {
            let inner = if branch == leaf { None } else { Some(self.without(branch, leaf, depth - 1)?) };
            let is_taken = if truth { condition } else { boolean::not(self.terms, condition) };
            let Some((is_leaf, rest)) = inner else { return Some((is_taken, other)) };
            let sort = self.terms.sort(tree).clone();
            Some((
                boolean::and(self.terms, &[is_taken, is_leaf]),
                boolean::ite(self.terms, is_taken, rest, other, sort),
            ))
        })
    }
}
