//! The rules `congruence` and `cycle`, which follow a chain of equalities.
//!
//! The witness of both starts with two parts: steps whose clauses are single literals, and pairs of terms that have the
//! same operator and equal arguments by then.

use mcsat_core::{Op, Term};
use rustc_hash::FxHashMap;

use super::Step;
use crate::terms::{Literal, Terms};
use crate::{Result, ensure};

/// A union-find. A constant is the root of its class.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<Term, Term>,
    /// Two different constants were found equal.
    is_refuted: bool,
}

impl Classes {
    fn root(&mut self, term: Term) -> Term {
        let mut root = term;
        while let Some(&parent) = self.parents.get(&root) {
            root = parent;
        }
        if root != term {
            self.parents.insert(term, root);
        }
        root
    }

    fn are_equal(&mut self, left: &[Term], right: &[Term]) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(&a, &b)| self.root(a) == self.root(b))
    }

    /// Whether they equal different constants. Different tables may stand for one array.
    fn differ(&mut self, left: Term, right: Term, terms: &Terms) -> bool {
        let values =
            [left, right].map(|term| terms.value(self.root(term)).filter(|value| value.as_function().is_none()));
        values[0].is_some() && values[1].is_some() && values[0] != values[1]
    }

    fn merge(&mut self, left: Term, right: Term, terms: &Terms) {
        let (left, right) = (self.root(left), self.root(right));
        self.is_refuted |= self.differ(left, right, terms);
        if left != right {
            let (child, parent) = if terms.value(left).is_some() { (right, left) } else { (left, right) };
            self.parents.insert(child, parent);
        }
    }
}

impl Step<'_, '_, '_> {
    /// Either two constants are equal, or the sides of an equation that is false.
    pub(super) fn congruence(&mut self) -> Result<()> {
        let mut classes = self.classes()?;
        ensure(
            classes.is_refuted
                || self.clause.iter().any(|&Literal { atom, truth }| {
                    let sides = self.terms.args(atom);
                    truth && *self.terms.op(atom) == Op::Eq && classes.are_equal(&sides[..1], &sides[1..])
                }),
            "the equalities reach no contradiction",
        )
    }

    /// The last part lists constructions. Each has a field that equals the next, and the last one the first.
    pub(super) fn cycle(&mut self) -> Result<()> {
        let (mut classes, cycle) = (self.classes()?, self.terms.list(self.words)?);
        for (&whole, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            let holds_next = self.terms.args(whole).iter().any(|&field| classes.are_equal(&[field], &[next]));
            ensure(matches!(self.terms.op(whole), Op::Construct(_)) && holds_next, "the cycle is broken")?;
        }
        ensure(!cycle.is_empty(), "the cycle is empty")
    }

    fn classes(&mut self) -> Result<Classes> {
        let mut facts = Vec::from_iter(self.clause.iter().map(|&literal| !literal));
        while let Some(word) = self.words.next() {
            let [fact] = self.premise(word)?[..] else { return Err("a premise is not one literal".into()) };
            facts.push(fact);
        }
        let mut classes = Classes::default();
        for Literal { atom, truth } in facts {
            classes.merge(atom, Term::from_bool(truth), self.terms);
            classes.merge(self.terms.make(Op::Not, &[atom])?, Term::from_bool(!truth), self.terms);
            if let (true, Op::Eq, &[left, right]) = (truth, self.terms.op(atom), self.terms.args(atom)) {
                classes.merge(left, right, self.terms);
            }
        }
        while let Some(word) = self.words.next() {
            let (left, right) = (self.terms.get(word)?, self.terms.get(self.words.word()?)?);
            ensure(self.are_congruent(left, right, &mut classes), "two terms are not congruent")?;
            classes.merge(left, right, self.terms);
        }
        Ok(classes)
    }

    fn are_congruent(&self, left: Term, right: Term, classes: &mut Classes) -> bool {
        let (terms, args) = (&self.terms, self.terms.args(left));
        match (terms.op(left), terms.op(right), terms.args(right)) {
            _ if classes.are_equal(&[left], &[right]) => true,
            (Op::Eq, ..) if right == Term::FALSE => classes.differ(args[0], args[1], terms),
            (Op::Eq, Op::Constant(_), _) => right == Term::TRUE && classes.are_equal(&args[..1], &args[1..]),
            (Op::Not, Op::Constant(_), _) => {
                classes.are_equal(args, &[Term::from_bool(right == Term::FALSE)])
                    && terms.sort(left) == terms.sort(right)
            }
            (Op::Eq, Op::Eq, &[a, b]) => classes.are_equal(args, &[a, b]) || classes.are_equal(args, &[b, a]),
            // What holds of a free variable says nothing of a bound one.
            (Op::Lambda | Op::Forall | Op::Exists, ..) => false,
            // Only the sort tells constants and constant arrays apart.
            (Op::Constant(_) | Op::ConstArray, ..) if terms.sort(left) != terms.sort(right) => false,
            (own, other, others) => own == other && classes.are_equal(args, others),
        }
    }
}
