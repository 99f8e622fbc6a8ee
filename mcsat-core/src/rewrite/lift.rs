//! Lifts comparisons over `ite` trees with constant leaves: `ite(c, 1, ite(d, 2, 3)) = 2` becomes `¬c ∧ d`.
//!
//! It pays because such trees encode program counters and enumerations, which then need no arithmetic at all. One tree
//! is compared with many constants, so the conditions under which it reaches each leaf are built once. A branch may
//! also be a tree plus a constant, as the steps of a counter are.

use std::sync::Arc;

use mcsat_algebra::{Budget, Rational, Sign, Stopped};
use rustc_hash::FxHashMap;

use super::boolean;
use crate::term::{Condition, Op, Signs, Sort, Term, TermStore, Value, Visit};
use crate::threshold::Threshold;

/// A tree with more distinct leaves is left to arithmetic.
const MAX_LEAVES: Threshold<usize> = Threshold(1024, 3);
/// Lifting may build this many formulas for each `ite` that it has seen.
const MAX_GROWTH: Threshold<usize> = Threshold(50, 2);
/// A subtree that this many trees were split through is split no more, but compared in its own right.
const MAX_SPLITS: Threshold<u32> = Threshold(2, 1);

/// The same for a tree plus a constant, since each of its leaves may cost a comparison of each tree below it.
const MAX_SHIFTED: Threshold<usize> = Threshold(128, 2);

/// Distinct constants in ascending order.
type Leaves = Arc<[Rational]>;

/// What a tree can be, each with the formula that says when.
#[derive(Debug, Default)]
struct Cases {
    /// In ascending order.
    constants: Vec<(Rational, Term)>,
    /// Each with what is added to it.
    subtrees: Vec<((Term, Rational), Term)>,
}

/// Remembers its results. It serves one store.
#[derive(Debug, Default)]
pub(super) struct Lifter {
    /// `None` for a term that is no such tree.
    leaves: FxHashMap<Term, Option<Leaves>>,
    cases: FxHashMap<Term, Cases>,
    splits: FxHashMap<Term, u32>,
    /// By tree, signs and constant: the formula that says that `tree - constant` has one of the signs.
    lifted: FxHashMap<(Term, Signs, Rational), Term>,
}

impl Lifter {
    /// A formula without arithmetic for a condition that compares a tree with a constant, or equates two trees.
    pub fn lift(
        &mut self,
        condition: &Condition,
        terms: &mut TermStore,
        budget: &Budget,
    ) -> Result<Option<Term>, Stopped> {
        let variables = if condition.poly.terms().len() <= 3 { condition.poly.variables() } else { Vec::new() };
        if variables.is_empty()
            || !condition.poly.is_linear()
            || self.lifted.len() > MAX_GROWTH.get() * self.leaves.len()
        {
            return Ok(None);
        }
        for &x in &variables {
            if !self.is_tree(x.into(), terms, budget)? {
                return Ok(None);
            }
        }
        let (sum, constant) = condition.sides();
        let summands = sum.terms().iter().map(|(x, factor)| (x.powers()[0].0.into(), Rational::from(factor.clone())));
        Ok(match &summands.collect::<Vec<(Term, _)>>()[..] {
            [(tree, a)] => {
                Some(self.compare(*tree, condition.signs.times(a.sign()), &(constant / a), terms, budget)?)
            }
            [(left, a), (right, b)] if condition.signs == Signs::EQ => {
                let mut cases = Vec::new();
                for value in self.leaves[left].clone().unwrap_or_default().iter() {
                    let second = self.compare(*right, Signs::EQ, &((&constant - a * value) / b), terms, budget)?;
                    if second != Term::FALSE {
                        let first = self.compare(*left, Signs::EQ, value, terms, budget)?;
                        cases.push(boolean::and(terms, &[first, second]));
                    }
                }
                Some(boolean::or(terms, cases))
            }
            _ => None,
        })
    }

    pub fn is_tree(&mut self, root: Term, terms: &TermStore, budget: &Budget) -> Result<bool, Stopped> {
        if *terms.op(root) != Op::Ite {
            return Ok(false);
        }
        let order = terms.post_order(&[root], |term| match terms.op(term) {
            _ if self.leaves.contains_key(&term) || *terms.sort(term) == Sort::Bool => Visit::Skip,
            Op::Ite => Visit::Enter,
            _ if shifted(terms, term).is_some() => Visit::Enter,
            _ => Visit::Leaf,
        });
        for term in order {
            let leaves = match (terms.op(term), terms.args(term), shifted(terms, term)) {
                (Op::Ite, [_, then, otherwise], _) => union(&self.leaves[then], &self.leaves[otherwise]),
                (.., Some((tree, offset))) => {
                    let leaves = self.leaves[&tree].as_ref().filter(|leaves| leaves.len() <= MAX_SHIFTED.get());
                    leaves.map(|leaves| leaves.iter().map(|leaf| leaf + &offset).collect())
                }
                _ => terms.value(term).and_then(Value::as_rational).map(|constant| [constant.clone()].into()),
            };
            budget.spend(10 + leaves.as_ref().map_or(0, |leaves| leaves.len() as u64))?;
            self.leaves.insert(term, leaves);
        }
        Ok(self.leaves[&root].is_some())
    }

    /// Splits `root` down to constants and to the subtrees that have cases of their own.
    fn split(&mut self, root: Term, terms: &mut TermStore, budget: &Budget) -> Result<(), Stopped> {
        let is_inner = |terms: &TermStore, term: Term| {
            let is_shared = self.cases.contains_key(&term) || self.splits.get(&term) >= Some(&MAX_SPLITS.get());
            term == root || *terms.op(term) == Op::Ite && !is_shared
        };
        let order = terms.post_order(&[root], |term| match terms.sort(term) {
            Sort::Bool => Visit::Skip,
            _ if is_inner(terms, term) => Visit::Enter,
            _ => Visit::Leaf,
        });
        budget.spend(100 * order.len() as u64)?;
        let (mut paths, mut cases) = (FxHashMap::from_iter([(root, vec![Term::TRUE])]), Cases::default());
        for &term in order.iter().rev() {
            let is_reached = boolean::or(terms, paths.remove(&term).unwrap_or_default());
            match (terms.args(term), terms.value(term).and_then(Value::as_rational)) {
                (_, Some(constant)) => cases.constants.push((constant.clone(), is_reached)),
                (&[condition, then, otherwise], _) if is_inner(terms, term) => {
                    for (branch, guard) in [(then, condition), (otherwise, boolean::not(terms, condition))] {
                        paths.entry(branch).or_default().push(boolean::and(terms, &[is_reached, guard]));
                    }
                }
                _ => cases.subtrees.push((shifted(terms, term).unwrap_or((term, Rational::ZERO)), is_reached)),
            }
        }
        order.into_iter().for_each(|term| *self.splits.entry(term).or_default() += 1);
        cases.constants.sort();
        self.cases.insert(root, cases);
        Ok(())
    }

    /// The formula that says that `root - constant` has one of `signs`.
    fn compare(
        &mut self,
        root: Term,
        signs: Signs,
        constant: &Rational,
        terms: &mut TermStore,
        budget: &Budget,
    ) -> Result<Term, Stopped> {
        let known = |lifter: &Self, &(tree, ref constant): &(Term, Rational)| {
            let truth = verdict(lifter.leaves[&tree].as_deref()?, signs, constant);
            truth.map(Term::from_bool).or_else(|| lifter.lifted.get(&(tree, signs, constant.clone())).copied())
        };
        let mut open = vec![(root, constant.clone())];
        while let Some(task) = open.last() {
            let (tree, constant) = (task.0, &task.1.clone());
            if known(self, task).is_some() {
                open.pop();
                continue;
            }
            if !self.cases.contains_key(&tree) {
                self.split(tree, terms, budget)?;
            }
            let Cases { constants, subtrees } = &self.cases[&tree];
            budget.spend(40 + 40 * subtrees.len() as u64 + constants.len() as u64)?;
            let waiting = open.len();
            let below = |(subtree, offset): &(Term, Rational)| (*subtree, constant - offset);
            open.extend(subtrees.iter().map(|(subtree, _)| below(subtree)).filter(|task| known(self, task).is_none()));
            if open.len() == waiting {
                let fitting = constants.iter().filter(|(leaf, _)| signs.contains(leaf.cmp(constant).into()));
                let mut ways: Vec<Term> = fitting.map(|&(_, is_reached)| is_reached).collect();
                for (subtree, is_reached) in subtrees {
                    ways.extend(known(self, &below(subtree)).map(|fits| boolean::and(terms, &[*is_reached, fits])));
                }
                self.lifted.insert((tree, signs, constant.clone()), boolean::or(terms, ways));
            }
        }
        Ok(known(self, &(root, constant.clone())).expect("it was just lifted"))
    }
}

/// The two summands, if `term` is an `ite` plus a constant.
fn shifted(terms: &TermStore, term: Term) -> Option<(Term, Rational)> {
    let (Op::Add, &[left, right]) = (terms.op(term), terms.args(term)) else { return None };
    let split = |tree: Term, constant: Term| {
        (*terms.op(tree) == Op::Ite).then_some((tree, terms.value(constant)?.as_rational()?.clone()))
    };
    split(left, right).or_else(|| split(right, left))
}

fn union(left: &Option<Leaves>, right: &Option<Leaves>) -> Option<Leaves> {
    let (left, right) = (left.as_ref()?, right.as_ref()?);
    let (small, large) = if left.len() < right.len() { (left, right) } else { (right, left) };
    let mut all = [&large[..], &small[..]].concat();
    all.sort();
    all.dedup();
    (all.len() <= MAX_LEAVES.get()).then(|| if all.len() == large.len() { large.clone() } else { all.into() })
}

/// Whether `leaf - constant` has one of `signs`, if that is the same for all `leaves`.
fn verdict(leaves: &[Rational], signs: Signs, constant: &Rational) -> Option<bool> {
    let ends = [leaves.first()?, leaves.last()?].map(|leaf| Signs::from(Sign::from(leaf.cmp(constant))));
    let possible = ends[0] | ends[1] | if leaves.binary_search(constant).is_ok() { Signs::EQ } else { Signs::NONE };
    [true, false].into_iter().find(|&truth| possible & signs.with_truth(!truth) == Signs::NONE)
}
