//! Refutes literals over words by their circuit: at once if it folds to false, and else by a search of its own.

use std::sync::Arc;

use mcsat_algebra::Stopped;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Defining;
use super::cone::{Cone, opening};
use super::region::Reach;
use crate::certificate::{Lemma, Literal, Number, Spaced, Why, Writer};
use crate::circuit::{Bit, Encoding, Owned};
use crate::search::{Assumption, Engine, Fault, Lit, Outcome};
use crate::term::{BitVector, BvOp, Op, Term, TermStore};
use crate::theory::bv::exact::STRATEGY;
use crate::theory::bv::{operation, width};

/// Each with whether it looks into all products and divisions.
const WIDENING: [(Reach, bool); 7] = [
    (Reach { depth: 3, spares_shared: true }, false),
    (Reach { depth: 2, spares_shared: false }, false),
    (Reach { depth: 12, spares_shared: true }, false),
    (Reach { depth: 5, spares_shared: false }, false),
    (Reach { depth: 300, spares_shared: true }, true),
    (Reach { depth: 12, spares_shared: false }, false),
    (Reach { depth: 300, spares_shared: false }, true),
];
/// The work of building one circuit, which keeps it within the limit of the checker, and of one search.
const BUILDING: u64 = 20_000_000;
const SEARCHING: u64 = 100_000_000;

/// `facts` compare words, or are one equation of the rewriter. Only that `opens_words`, as an `ite` is one.
pub(super) fn refute(facts: &[Literal], opens_words: bool, writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
    let (budget, mut tried) = (writer.budget, Vec::new());
    let sides = facts.iter().flat_map(|fact| writer.terms.args(fact.atom()));
    let is_about_dear = opens_words && sides.into_iter().any(|&side| is_dear(writer.terms, side));
    for (reach, opens_dear) in WIDENING {
        let terms = &*writer.terms;
        let wanted = |term| match terms.op(term) {
            Op::Ite | Op::Purified if !opens_words => None,
            _ if is_dear(terms, term) && !opens_dear && !is_about_dear => None,
            _ => opening(terms, term),
        };
        let opened = reach.opened(facts, terms, wanted, budget)?;
        if !tried.contains(&opened) {
            tried.push(opened.clone());
            let Some(mut miter) = budget.attempt(BUILDING, || Miter::new(facts, opened, !opens_words, writer))? else {
                continue;
            };
            if let Some(lemma) = miter.refute(writer)? {
                return Ok(Some(lemma));
            }
        }
    }
    Ok(None)
}

fn is_dear(terms: &TermStore, term: Term) -> bool {
    use BvOp::*;
    match operation(terms, term) {
        Some((Mul, factor, _)) => terms.value(factor).is_none(),
        own => matches!(own, Some((Udiv | Urem | Sdiv | Srem | Smod | Umulo | Smulo, ..))),
    }
}

/// The axioms that the checker has for a quotient, a remainder or a shift.
fn bounds(terms: &mut TermStore, term: Term) -> Vec<Vec<Literal>> {
    let Some((op @ (BvOp::Udiv | BvOp::Urem | BvOp::Lshr), a, b)) = operation(terms, term) else { return Vec::new() };
    let zero = terms.constant(BitVector::zero(width(terms, term)).into(), terms.sort(term).clone());
    let (is_zero, has_grown) = (Literal::equation(terms, b, zero), Literal::new(terms, Op::Bv(BvOp::Ult), &[a, term]));
    match op {
        BvOp::Udiv => {
            let ones = terms.constant(BitVector::ones(width(terms, term)).into(), terms.sort(term).clone());
            vec![vec![!is_zero, Literal::equation(terms, term, ones)], vec![is_zero, !has_grown]]
        }
        BvOp::Urem => vec![vec![is_zero, Literal::new(terms, Op::Bv(BvOp::Ult), &[term, b])], vec![!has_grown]],
        _ => vec![vec![!has_grown]],
    }
}

fn blast(clause: &[Literal], witness: &[Vec<Term>; 2], writer: &mut Writer) -> Number {
    let [leaves, pairs] = witness.each_ref().map(|terms| Vec::from_iter(terms.iter().map(|&term| writer.name(term))));
    let gap = if leaves.is_empty() { "" } else { " " };
    writer.step("blast", clause, format_args!("{}{gap}: {}", Spaced(&leaves), Spaced(&pairs)))
}

struct Miter<'a> {
    facts: &'a [Literal],
    cone: Cone,
    /// The equations among the facts whose first side has taken the bits of the second.
    identified: Vec<(Literal, [Term; 2])>,
    /// Those of leaves, each with its leaf.
    axioms: Vec<(Term, Vec<Literal>)>,
    /// For each atom of the facts and the axioms.
    bits: Vec<(Literal, Bit)>,
}

impl<'a> Miter<'a> {
    fn new(
        facts: &'a [Literal],
        opened: FxHashSet<Term>,
        substitutes: bool,
        writer: &mut Writer,
    ) -> Result<Self, Stopped> {
        let (identified, axioms, bits) = Default::default();
        let mut miter = Self { facts, cone: Cone::new(opened), identified, axioms, bits };
        // A search would be slow to find that two circuits agree because their inputs do.
        for &fact in facts.iter().filter(|fact| substitutes && fact.is_positive()) {
            let Some(mut sides) = fact.sides(writer.terms) else { continue };
            sides.sort_by_key(|&side| operation(writer.terms, side).is_some());
            for pair in [sides, [sides[1], sides[0]]] {
                if miter.cone.identify(pair, writer.terms, writer.budget)? {
                    miter.identified.push((fact, pair));
                    break;
                }
            }
        }
        facts.iter().try_for_each(|&fact| miter.add(fact, writer))?;
        if miter.cone.circuit.all(miter.bits.iter().map(|&(_, bit)| bit)) == Bit::FALSE {
            return Ok(miter);
        }
        for leaf in miter.cone.leaves.clone() {
            for clause in bounds(writer.terms, leaf) {
                for &literal in &clause {
                    miter.cone.opened.insert(literal.atom());
                    miter.add(literal, writer)?;
                }
                miter.axioms.push((leaf, clause));
            }
        }
        Ok(miter)
    }

    fn add(&mut self, literal: Literal, writer: &Writer) -> Result<(), Stopped> {
        let bit = self.cone.row(literal.atom(), writer.terms, writer.budget)?[0];
        self.bits.push((literal, bit.with_truth(literal.is_positive())));
        Ok(())
    }

    /// The leaves, and the pairs.
    fn witness(&self) -> [Vec<Term>; 2] {
        [self.cone.leaves.clone(), self.identified.iter().flat_map(|&(_, pair)| pair).collect()]
    }

    fn refute(&mut self, writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
        let all = self.cone.circuit.all(self.bits[..self.facts.len()].iter().map(|&(_, bit)| bit));
        if all == Bit::FALSE {
            let clause = Vec::from_iter(self.facts.iter().map(|&fact| !fact));
            return Ok(Some(Lemma { number: blast(&clause, &self.witness(), writer), clause }));
        } else if self.axioms.is_empty() && self.cone.circuit.is_true_by_chance(all) {
            return Ok(None);
        }
        let budget = writer.budget;
        match budget.within(SEARCHING, || self.search(writer)) {
            Err(Fault::Stopped(stopped)) if stopped != Stopped::OutOfWork => Err(stopped),
            Err(_) => budget.spend(1).map(|()| None),
            Ok(lemma) => Ok(lemma),
        }
    }

    fn search(&mut self, writer: &mut Writer) -> Result<Option<Lemma>, Fault> {
        let (budget, mut engine, mut encoding) = (writer.budget, Engine::new(Vec::new()), Encoding::default());
        engine.record_in(writer.side_proof(self.facts));
        let (cx, witness) = (&mut engine.context(budget), Arc::new(self.witness()));
        let mut lits = FxHashMap::<Literal, Lit>::default();
        for &(literal, _) in &self.bits {
            let own = cx.new_boolean([]);
            cx.give_meaning(own, literal);
            lits.insert(literal, own);
        }
        let escapes = Vec::from_iter(self.identified.iter().map(|(equation, _)| !lits[equation]));
        for &(literal, bit) in self.bits.iter().filter(|(_, bit)| *bit != Bit::TRUE) {
            let (Cone { circuit, meanings, .. }, sink) = (&mut self.cone, Owned { owner: Lit::TRUE.var(), cx });
            let mut sink = Defining { sink, circuit, meanings, terms: Some(writer.terms), formula: Term::TRUE };
            let (output, witness) = (encoding.literal(circuit, bit, &mut sink, budget)?, witness.clone());
            cx.justify(|| Why::Valid(Some(Box::new(move |writer, clause| Ok(Some(blast(clause, &witness, writer)))))));
            cx.add_clause([&escapes[..], &[!lits[&literal], output]].concat());
        }
        for (leaf, clause) in &self.axioms {
            cx.justify(|| Why::Axiom(*leaf));
            cx.add_clause(clause.iter().map(|literal| lits[literal]).collect());
        }
        // The checker would not see through the formula of a gate that is also a leaf.
        let leaves = FxHashSet::from_iter(self.cone.leaves.iter().copied());
        if self.cone.meanings.formulas().any(|formula| leaves.contains(&formula)) {
            return Ok(None);
        }
        let assumptions = Vec::from_iter(self.facts.iter().map(|fact| Assumption::Literal(lits[fact])));
        let Outcome::Unsat(blamed) = engine.run(&assumptions, STRATEGY, budget)? else { return Ok(None) };
        let clause = Vec::from_iter(blamed.into_iter().map(|place| !self.facts[place]));
        let number = engine.proof().map_or(Ok(None), |(proof, _)| writer.adopt(proof, &clause))?;
        Ok(number.map(|number| Lemma { number, clause }))
    }
}
