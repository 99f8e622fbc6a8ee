//! Lifts comparisons over `ite` trees with constant leaves, one `ite` at a time.
//!
//! The rewriter does that with far fewer formulas, but a certificate can follow only these small steps.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;

use super::{Preprocessor, Promise};
use crate::term::{Condition, Op, Sort, Term, TermStore};
use crate::threshold::Threshold;

/// The steps that one formula may take.
const MOST_STEPS: Threshold<usize> = Threshold(300_000, 20);

impl Preprocessor {
    /// A formula in normal form that equals `root`, which is in normal form too.
    pub(super) fn lift_stepwise(
        &mut self,
        terms: &mut TermStore,
        root: Term,
        budget: &Budget,
    ) -> Result<Term, Stopped> {
        let (mut split, mut open) = (FxHashMap::<Term, Term>::default(), vec![root]);
        while let Some(&term) = open.last() {
            if self.lifted.contains_key(&term) {
                open.pop();
                continue;
            }
            if !split.contains_key(&term) && split.len() < MOST_STEPS.get() {
                split.extend(self.split(terms, term, budget)?.map(|cases| (term, cases)));
            }
            let (parts, waiting) = (split.get(&term).map_or(terms.args(term), std::slice::from_ref), open.len());
            open.extend(parts.iter().filter(|part| !self.lifted.contains_key(part)));
            if open.len() > waiting {
                continue;
            }
            budget.spend(20)?;
            match split.get(&term) {
                Some(&cases) => self.promises.define(terms, (term, cases), &mut self.lifted),
                None => self.promises.replace(terms, term, &mut self.lifted),
            };
        }
        let image = self.promises.replace(terms, root, &mut self.lifted);
        if image == root { Ok(root) } else { self.promises.rewrite(&mut self.rewriter, terms, image, budget) }
    }

    /// If `atom` compares a tree with a constant or equates two trees: a choice between atoms over the branches of one.
    fn split(&mut self, terms: &mut TermStore, atom: Term, budget: &Budget) -> Result<Option<Term>, Stopped> {
        let (Some(_), &[left, right]) = (Condition::signs_of(atom, terms), terms.args(atom)) else { return Ok(None) };
        let is_tree = [self.rewriter.is_tree(terms, left, budget)?, self.rewriter.is_tree(terms, right, budget)?];
        let choice = match (is_tree, [left, right].map(|side| terms.value(side).is_some())) {
            ([_, true], [true, _]) | ([true, true], _) => right,
            ([true, _], [_, true]) => left,
            _ => return Ok(None),
        };
        let &[condition, then, otherwise] = terms.args(choice) else { return Ok(None) };
        let [then, otherwise] = [then, otherwise]
            .map(|branch| terms.with_args(atom, &[left, right].map(|side| if side == choice { branch } else { side })));
        let cases = terms.intern(Op::Ite, &[condition, then, otherwise], Sort::Bool);
        self.promises.note(|| Promise::Branched { term: atom, choice, cases });
        let normal = self.promises.rewrite(&mut self.rewriter, terms, cases, budget)?;
        self.promises.note(|| Promise::Chained([atom, cases, normal]));
        Ok(Some(normal))
    }
}
