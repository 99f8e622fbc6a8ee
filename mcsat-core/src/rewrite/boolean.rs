//! Builds formulas in normal form from formulas in normal form.

use crate::term::{Op, Sort, Term, TermStore};
use crate::threshold::Threshold;

/// Nested disjunctions up to this size are merged. Without a limit a long chain would take quadratic time.
const MERGE_LIMIT: Threshold<usize> = Threshold(12, 2);

/// The formula under a negation, if any, and whether there was none.
pub fn strip(terms: &TermStore, formula: Term) -> (Term, bool) {
    match terms.op(formula) {
        Op::Not => (terms.args(formula)[0], false),
        _ if formula == Term::FALSE => (Term::TRUE, false),
        _ => (formula, true),
    }
}

pub fn not(terms: &mut TermStore, formula: Term) -> Term {
    match strip(terms, formula) {
        (inner, false) => inner,
        (Term::TRUE, true) => Term::FALSE,
        _ => terms.intern(Op::Not, &[formula], Sort::Bool),
    }
}

pub fn or(terms: &mut TermStore, formulas: impl IntoIterator<Item = Term>) -> Term {
    let mut disjuncts = Vec::new();
    for formula in formulas {
        match terms.op(formula) {
            _ if formula == Term::TRUE => return Term::TRUE,
            _ if formula == Term::FALSE => {}
            Op::Or if terms.args(formula).len() <= MERGE_LIMIT.get() => {
                disjuncts.extend_from_slice(terms.args(formula))
            }
            _ => disjuncts.push(formula),
        }
    }
    disjuncts.sort_unstable_by_key(|&disjunct| strip(terms, disjunct));
    disjuncts.dedup();
    match disjuncts[..] {
        [] => Term::FALSE,
        [only] => only,
        _ if disjuncts.windows(2).any(|pair| strip(terms, pair[0]).0 == strip(terms, pair[1]).0) => Term::TRUE,
        _ => terms.intern(Op::Or, &disjuncts, Sort::Bool),
    }
}

pub fn and(terms: &mut TermStore, formulas: &[Term]) -> Term {
    let negations: Vec<Term> = formulas.iter().map(|&formula| not(terms, formula)).collect();
    let disjunction = or(terms, negations);
    not(terms, disjunction)
}

pub fn iff(terms: &mut TermStore, left: Term, right: Term) -> Term {
    let ((left, left_truth), (right, right_truth)) = (strip(terms, left), strip(terms, right));
    let positive = match (left.min(right), left.max(right)) {
        _ if left == right => Term::TRUE,
        (Term::TRUE, other) => other,
        (first, second) => terms.intern(Op::Eq, &[first, second], Sort::Bool),
    };
    if left_truth == right_truth { positive } else { not(terms, positive) }
}

/// A choice between two terms of `sort`.
pub fn ite(terms: &mut TermStore, condition: Term, then: Term, otherwise: Term, sort: Sort) -> Term {
    let (condition, truth) = strip(terms, condition);
    let (then, otherwise) = if truth { (then, otherwise) } else { (otherwise, then) };
    let branch = |term: Term, index: usize| match terms.args(term) {
        args if *terms.op(term) == Op::Ite && args[0] == condition => args[index],
        _ if strip(terms, term).0 == condition => Term::from_bool(strip(terms, term).1 == (index == 1)),
        _ => term,
    };
    let (then, otherwise) = (branch(then, 1), branch(otherwise, 2));
    match (then, otherwise) {
        _ if condition == Term::TRUE || then == otherwise => then,
        (Term::TRUE, _) => or(terms, [condition, otherwise]),
        (_, Term::FALSE) => and(terms, &[condition, then]),
        (Term::FALSE, _) | (_, Term::TRUE) => {
            let negation = not(terms, condition);
            if then == Term::FALSE { and(terms, &[negation, otherwise]) } else { or(terms, [negation, then]) }
        }
        _ => terms.intern(Op::Ite, &[condition, then, otherwise], sort),
    }
}

/// The formulas, none a conjunction or `true`, whose conjunction is that of `formulas`.
pub fn conjuncts(terms: &mut TermStore, formulas: &[Term]) -> Vec<Term> {
    let mut open = Vec::from_iter(formulas.iter().rev().map(|&formula| (formula, true)));
    let (mut met, mut found) = (rustc_hash::FxHashSet::default(), Vec::new());
    while let Some((term, truth)) = open.pop() {
        match (terms.op(term), truth, terms.args(term)) {
            _ if term == Term::from_bool(truth) || !met.insert((term, truth)) => {}
            (Op::Not, _, &[inner]) => open.push((inner, !truth)),
            (Op::And, true, args) | (Op::Or, false, args) => open.extend(args.iter().rev().map(|&arg| (arg, truth))),
            (Op::Implies, false, &[premise, conclusion]) => open.extend([(conclusion, false), (premise, true)]),
            _ => found.push(if truth { term } else { not(terms, term) }),
        }
    }
    found
}
