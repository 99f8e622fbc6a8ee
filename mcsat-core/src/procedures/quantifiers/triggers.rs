//! Chooses the terms of a quantifier whose ground instances suggest its instances.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::shape::Shape;
use crate::term::{Binder, Op, Sort, Term, TermStore};

/// Matching recurses on a trigger, so that has at most so many terms with variables when written out.
const MAX_SIZE: usize = 32;
/// The matches of triggers of several terms are many, so a quantifier gets only this many.
const MAX_JOINT: usize = 3;

#[derive(Clone, Default)]
struct Candidate {
    variables: BTreeSet<Term>,
    size: usize,
    /// Whether it has arithmetic or an inner quantifier's variable, and so matches by luck or too often.
    is_loose: bool,
}

fn is_function(op: &Op) -> bool {
    matches!(op, Op::Apply | Op::Update | Op::Select(_) | Op::Is(_) | Op::Construct(_) | Op::Component(_) | Op::Tuple)
}

/// Operators of arithmetic about which axioms say more than a solver finds.
fn is_hard(terms: &TermStore, shape: &Shape, term: Term) -> bool {
    let mut open = terms.args(term).iter().filter(|arg| shape.open.contains(arg));
    match terms.op(term) {
        Op::Div | Op::IntDiv | Op::Mod => true,
        Op::Mul => open.nth(1).is_some(),
        _ => false,
    }
}

/// The terms under `roots` that could be parts of a trigger, arguments first.
fn candidates(terms: &TermStore, binder: &Binder, roots: &[Term]) -> Vec<(Term, Candidate)> {
    let (order, mut known) = (terms.subterms(roots), FxHashMap::<Term, Option<Candidate>>::default());
    for &term in &order {
        let (op, mut parts) = (terms.op(term), terms.args(term).iter().filter_map(|arg| known.get(arg)).peekable());
        let candidate = match op {
            Op::Bound(_) => {
                let variables = BTreeSet::from_iter(binder.variables.contains(&term).then_some(term));
                Some(Candidate { is_loose: variables.is_empty(), variables, size: 1 })
            }
            _ if parts.peek().is_none() => continue,
            _ if !is_function(op) && (*terms.sort(term) == Sort::Bool || *op == Op::Ite) => None,
            _ => parts.try_fold(
                Candidate { size: 1, is_loose: !is_function(op), ..Candidate::default() },
                |all, part| {
                    let Candidate { variables, size, is_loose } = part.as_ref()?;
                    let variables = all.variables.union(variables).copied().collect();
                    Some(Candidate { variables, size: all.size + size, is_loose: all.is_loose || *is_loose })
                },
            ),
        };
        known.insert(term, candidate.filter(|candidate| candidate.size <= MAX_SIZE));
    }
    let usable = order.into_iter().filter_map(|term| Some((term, known.remove(&term)??)));
    usable.filter(|(term, candidate)| !terms.args(*term).is_empty() && !candidate.variables.is_empty()).collect()
}

/// The patterns that can be matched, or else inferred ones. A trigger may leave variables out.
pub(super) fn triggers(terms: &TermStore, binder: &Binder, shape: &Shape) -> Vec<Vec<Term>> {
    let is_usable = |pattern: &&Vec<Term>| {
        let usable = candidates(terms, binder, pattern);
        pattern.len() <= MAX_SIZE && pattern.iter().all(|part| usable.iter().any(|(term, _)| term == part))
    };
    let given: Vec<_> = binder.patterns.iter().filter(is_usable).cloned().collect();
    if !given.is_empty() {
        return given;
    }
    let mut all = candidates(terms, binder, &[binder.body]);
    all.retain(|&(term, _)| if shape.is_pure { is_hard(terms, shape, term) } else { is_function(terms.op(term)) });
    let needed = BTreeSet::from_iter(all.iter().flat_map(|(_, candidate)| candidate.variables.iter().copied()));
    let firm: Vec<_> = all.iter().filter(|(_, candidate)| !candidate.is_loose).cloned().collect();
    let mut found = single(terms, &firm, &needed);
    if found.is_empty() {
        found = [single(terms, &all, &needed), joint(&firm, &needed)].concat();
    }
    if found.is_empty() { joint(&all, &needed) } else { found }
}

/// The least terms that have all the `needed` variables.
fn single(terms: &TermStore, candidates: &[(Term, Candidate)], needed: &BTreeSet<Term>) -> Vec<Vec<Term>> {
    let mut found: Vec<Term> = Vec::new();
    for &(term, _) in candidates.iter().filter(|(_, candidate)| candidate.variables == *needed) {
        if !terms.subterms(&[term]).iter().any(|part| found.contains(part)) {
            found.push(term);
        }
    }
    found.into_iter().map(|term| vec![term]).collect()
}

/// Sets of few and small terms that have them together.
fn joint(candidates: &[(Term, Candidate)], needed: &BTreeSet<Term>) -> Vec<Vec<Term>> {
    let mut starts = Vec::from_iter(candidates);
    starts.sort_by_key(|(_, candidate)| (usize::MAX - candidate.variables.len(), candidate.size));
    let complete = |(start, first): &&(Term, Candidate)| {
        let (mut trigger, mut missing) = (vec![*start], needed - &first.variables);
        while !missing.is_empty() {
            let gain = |own: &Candidate| own.variables.intersection(&missing).count();
            let useful = candidates.iter().filter(|(_, own)| gain(own) > 0);
            let (term, next) = useful.max_by_key(|(_, own)| (gain(own), own.variables.len(), usize::MAX - own.size))?;
            missing = &missing - &next.variables;
            trigger.push(*term);
        }
        trigger.sort_unstable();
        (trigger.len() <= MAX_SIZE).then_some(trigger)
    };
    let found = indexmap::IndexSet::<Vec<Term>>::from_iter(starts.iter().take(MAX_JOINT).filter_map(complete));
    found.into_iter().collect()
}
