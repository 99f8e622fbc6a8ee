//! Literals over terms.

use std::ops::Not;

use crate::term::{Op, Sort, Term, TermStore};

/// A formula that is no negation, or its negation. As for the checker, `a = b` and `b = a` are one atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub const TRUE: Self = Self(2);

    pub fn of(terms: &mut TermStore, mut formula: Term) -> Self {
        let mut truth = true;
        while *terms.op(formula) == Op::Not {
            (formula, truth) = (terms.args(formula)[0], !truth);
        }
        match (terms.op(formula), terms.args(formula)) {
            _ if formula == Term::FALSE => !Self::TRUE,
            (Op::Eq, &[left, right]) if left > right => Self::equation(terms, left, right),
            _ => Self::positive(formula),
        }
        .with_truth(truth)
    }

    /// That of the formula `op(args)`.
    pub fn new(terms: &mut TermStore, op: Op, args: &[Term]) -> Self {
        let formula = terms.intern(op, args, Sort::Bool);
        Self::of(terms, formula)
    }

    pub fn equation(terms: &mut TermStore, left: Term, right: Term) -> Self {
        Self::positive(terms.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::Bool))
    }

    fn positive(atom: Term) -> Self {
        Self((atom.index() as u32) << 1)
    }

    pub fn atom(self) -> Term {
        Term::from_index((self.0 >> 1) as usize)
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// This literal if `truth` holds, else its negation.
    pub fn with_truth(self, truth: bool) -> Self {
        Self(self.0 ^ u32::from(!truth))
    }

    /// The sides of its atom, if that is an equation.
    pub fn sides(self, terms: &TermStore) -> Option<[Term; 2]> {
        (*terms.op(self.atom()) == Op::Eq).then(|| [0, 1].map(|side| terms.args(self.atom())[side]))
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
