//! Lifts comparisons over `ite` trees with constant leaves: `ite(c, 1, ite(d, 2, 3)) = 2` becomes `¬c ∧ d`.
//!
//! It pays because such trees encode program counters and enumerations, which then need no arithmetic at all.

use std::sync::Arc;

use mcsat_algebra::{Budget, Rational, Sign, Stopped};
use rustc_hash::FxHashMap;

use super::boolean;
use crate::term::{Condition, Op, Signs, Sort, Term, TermStore, Value, Visit};

/// A tree with more distinct leaves is left to arithmetic.
const MAX_LEAVES: usize = 1024;
/// Lifting may build this many formulas for each `ite` that it has seen.
const MAX_GROWTH: usize = 200;

/// Distinct constants in ascending order.
type Leaves = Arc<[Rational]>;

/// Remembers its results. It serves one store.
#[derive(Debug, Default)]
pub(super) struct Lifter {
    /// `None` for a term that is no such tree.
    leaves: FxHashMap<Term, Option<Leaves>>,
    /// By tree, signs and constant: the formula that says that `tree - constant` has one of the signs.
    lifted: FxHashMap<(Term, Signs, Term), Term>,
}

impl Lifter {
    /// A formula without arithmetic for a condition that compares a tree with a constant or equates two.
    pub fn lift(
        &mut self,
        condition: &Condition,
        terms: &mut TermStore,
        budget: &Budget,
    ) -> Result<Option<Term>, Stopped> {
        let variables = if condition.poly.terms().len() <= 3 { condition.poly.variables() } else { Vec::new() };
        if variables.is_empty() || !condition.poly.is_linear() {
            return Ok(None);
        }
        for &x in &variables {
            if self.find_leaves(x.into(), terms, budget)?.is_none() {
                return Ok(None);
            }
        }
        let (sum, constant) = condition.sides();
        let summands: Vec<(Term, Rational)> = sum
            .terms()
            .iter()
            .map(|(monomial, factor)| (monomial.powers()[0].0.into(), factor.clone().into()))
            .collect();
        match &summands[..] {
            [(tree, unit)] => self.compare(*tree, condition.signs.times(unit.sign()), constant / unit, terms, budget),
            [(left, a), (right, b)] if condition.signs == Signs::EQ => {
                let mut cases = Vec::new();
                for value in self.leaves[left].clone().unwrap_or_default().iter() {
                    let other = (&constant - a * value) / b;
                    if self.leaves[right].as_ref().is_some_and(|leaves| leaves.binary_search(&other).is_ok()) {
                        let first = self.compare(*left, Signs::EQ, value.clone(), terms, budget)?;
                        let second = self.compare(*right, Signs::EQ, other, terms, budget)?;
                        let Some((first, second)) = first.zip(second) else { return Ok(None) };
                        cases.push(boolean::and(terms, &[first, second]));
                    }
                }
                Ok(Some(boolean::or(terms, cases)))
            }
            _ => Ok(None),
        }
    }

    fn find_leaves(&mut self, root: Term, terms: &TermStore, budget: &Budget) -> Result<Option<Leaves>, Stopped> {
        if *terms.op(root) != Op::Ite {
            return Ok(None);
        }
        let order = terms.post_order(&[root], |term| match terms.op(term) {
            _ if self.leaves.contains_key(&term) || *terms.sort(term) == Sort::Bool => Visit::Skip,
            Op::Ite => Visit::Enter,
            _ => Visit::Leaf,
        });
        for term in order {
            let leaves = match (terms.op(term), terms.args(term)) {
                (Op::Ite, [_, then, otherwise]) => union(&self.leaves[then], &self.leaves[otherwise]),
                _ => terms.value(term).and_then(Value::as_rational).map(|constant| [constant.clone()].into()),
            };
            budget.spend(10 + leaves.as_ref().map_or(0, |leaves| leaves.len() as u64))?;
            self.leaves.insert(term, leaves);
        }
        Ok(self.leaves[&root].clone())
    }

    /// The formula that says that `root - constant` has one of `signs`, unless lifting has grown too much.
    fn compare(
        &mut self,
        root: Term,
        signs: Signs,
        constant: Rational,
        terms: &mut TermStore,
        budget: &Budget,
    ) -> Result<Option<Term>, Stopped> {
        if self.lifted.len() > MAX_GROWTH * self.leaves.len() {
            return Ok(None);
        }
        let key = terms.rational(constant.clone());
        let known = |lifter: &Self, tree: Term| {
            let truth = verdict(lifter.leaves[&tree].as_deref()?, signs, &constant);
            truth.map(Term::from_bool).or_else(|| lifter.lifted.get(&(tree, signs, key)).copied())
        };
        let is_done = |term: Term| *terms.sort(term) == Sort::Bool || known(self, term).is_some();
        for tree in terms.post_order(&[root], |term| Visit::unless(is_done(term))) {
            budget.spend(40)?;
            let args = terms.args(tree);
            let [then, otherwise] = [1, 2].map(|index| known(self, args[index]).expect("branches come first"));
            let formula = boolean::ite(terms, args[0], then, otherwise, Sort::Bool);
            self.lifted.insert((tree, signs, key), formula);
        }
        Ok(known(self, root))
    }
}

fn union(left: &Option<Leaves>, right: &Option<Leaves>) -> Option<Leaves> {
    let (left, right) = (left.as_ref()?, right.as_ref()?);
    let (small, large) = if left.len() < right.len() { (left, right) } else { (right, left) };
    let mut all: Vec<Rational> = small.iter().filter(|leaf| large.binary_search(leaf).is_err()).cloned().collect();
    if all.is_empty() {
        return Some(large.clone());
    }
    all.extend_from_slice(large);
    all.sort();
    (all.len() <= MAX_LEAVES).then(|| all.into())
}

/// Whether `leaf - constant` has one of `signs`, if that is the same for all `leaves`.
fn verdict(leaves: &[Rational], signs: Signs, constant: &Rational) -> Option<bool> {
    let ends = [leaves.first()?, leaves.last()?].map(|leaf| Signs::from(Sign::from(leaf.cmp(constant))));
    let possible = ends[0] | ends[1] | if leaves.binary_search(constant).is_ok() { Signs::EQ } else { Signs::NONE };
    [true, false].into_iter().find(|&truth| possible & signs.with_truth(!truth) == Signs::NONE)
}
