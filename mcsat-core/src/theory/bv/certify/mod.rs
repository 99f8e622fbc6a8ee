//! Witnesses for bit-vectors.
//!
//! Each gate means a formula over the bits of words, and the rule `blast` ties it to its atom (`gates`). An equation of
//! the rewriter or a lemma over words is proved by the laws of a ring (`ring`), or else by a search of its own over the
//! circuit of the terms near it (`cone`, `miter`). An atom crosses to the integers in a `translation`.

mod cone;
mod gates;
mod miter;
mod region;
mod ring;
mod translation;

use mcsat_algebra::Stopped;

use crate::certificate::{Hint, Lemma, Literal, Number, Prover, Why, Writer};
use crate::rewrite::Words;
use crate::term::{BitVector, BvOp, Op, Sort, Term, TermStore};
pub(super) use gates::{Defining, Meanings};
pub(super) use translation::Translation;

/// Up to this width, disequations alone may leave a word no value.
const NARROW: u32 = 8;

/// The prover of bit-vectors.
pub struct Circuits;

impl Prover for Circuits {
    fn equate(&self, sides: [Term; 2], writer: &mut Writer) -> Result<Option<Number>, Stopped> {
        if !sides.iter().any(|&side| is_over_words(writer.terms, side)) {
            return Ok(None);
        }
        let equation = Literal::equation(writer.terms, sides[0], sides[1]);
        if let Some(number) = by_ring(equation, sides, writer)? {
            return Ok(Some(number));
        }
        // A circuit would repeat the cases of a choice for each bit.
        let is_choice = |&side: &Term| *writer.terms.op(side) == Op::Ite && writer.terms.sort(side).width() > Some(1);
        if sides.iter().all(is_choice)
            && let Some(number) = writer.by_choices(&[equation])?
        {
            return Ok(Some(number));
        }
        for [term, normal] in [sides, [sides[1], sides[0]]] {
            if let Some(number) = by_inner_equations(term, normal, writer)? {
                return Ok(Some(number));
            }
        }
        Ok(miter::refute(&[!equation], true, writer)?.map(|lemma| lemma.number))
    }

    fn refute(&self, facts: &[Literal], writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
        let terms = &*writer.terms;
        let is_own = |fact: &Literal| match terms.op(fact.atom()) {
            Op::Eq => terms.sort(terms.args(fact.atom())[0]).width().is_some(),
            op => matches!(op, Op::Bv(_)),
        };
        let facts = Vec::from_iter(facts.iter().copied().filter(is_own));
        let has_bits = |side| super::operation(terms, side).is_some() || super::width(terms, side) <= NARROW;
        if !facts.iter().any(|fact| fact.sides(terms).is_none_or(|sides| sides.into_iter().any(has_bits))) {
            return Ok(None);
        }
        match ring::refute(&facts, writer)? {
            Some(lemma) => Ok(Some(lemma)),
            None => miter::refute(&facts, false, writer),
        }
    }
}

/// Whether `term` has the operators of bit-vectors at its top.
fn is_over_words(terms: &TermStore, term: Term) -> bool {
    let is_word = |&arg: &Term| terms.sort(arg).width().is_some();
    matches!(terms.op(term), Op::Bv(_) | Op::Eq | Op::Distinct | Op::Ite | Op::Purified)
        && *terms.sort(term) != Sort::Int
        && terms.args(term).last().is_some_and(is_word)
}

/// The reason for a clause that the circuits of its terms, down to their symbols, make true.
pub(super) fn blasted() -> Why {
    Why::Valid(Some(Box::new(|writer, clause| Ok(Some(writer.step("blast", clause, ""))))))
}

/// The reason for the clause that two results are equal if their operands are: in order, or crosswise for products.
pub(super) fn congruent([result, other]: [Term; 2], is_crossed: bool) -> Why {
    Why::Valid(Some(Box::new(move |writer, clause| {
        if !is_crossed {
            return Ok(Some(writer.chain("congruence", clause, &[], [&[result, other], &[]])));
        }
        let factors = [1, 0].map(|place| writer.terms.args(other)[place]);
        let swapped = writer.terms.with_args(other, &factors);
        let commutes = Literal::equation(writer.terms, swapped, other);
        let Some(lemma) = ring::refute(&[!commutes], writer)? else { return Ok(None) };
        Ok(Some(writer.chain("congruence", clause, &[Hint::Step(lemma.number)], [&[result, swapped], &[]])))
    })))
}

/// For equal polynomials, and for equations between polynomials that say the same.
fn by_ring(equation: Literal, sides: [Term; 2], writer: &mut Writer) -> Result<Option<Number>, Stopped> {
    if *writer.terms.sort(sides[0]) != Sort::Bool {
        return Ok(ring::refute(&[!equation], writer)?.map(|lemma| lemma.number));
    }
    let [one, other] = sides.map(|side| Literal::of(writer.terms, side));
    let mut lemmas = Vec::new();
    for facts in [[one, !other], [!one, other]].into_iter().filter(|facts| !facts.contains(&!Literal::TRUE)) {
        let facts = Vec::from_iter(facts.into_iter().filter(|&fact| fact != Literal::TRUE));
        let Some(lemma) = ring::refute(&facts, writer)? else { return Ok(None) };
        lemmas.push(Hint::Step(lemma.number));
    }
    let axioms = writer.axioms(equation.atom());
    let hints = match lemmas[..] {
        [first, second] => vec![Hint::Case(writer.literal(one)), first, axioms, Hint::Refuted, axioms, second],
        _ => [&lemmas[..], &[axioms]].concat(),
    };
    Ok(Some(writer.resolve(&[equation], &hints)))
}

/// For `distinct` and `bvcomp`, whose equations the rewriter has rewritten in the same step.
fn by_inner_equations(term: Term, normal: Term, writer: &mut Writer) -> Result<Option<Number>, Stopped> {
    let (op, args) = (writer.terms.op(term).clone(), writer.terms.args(term).to_vec());
    if !matches!(op, Op::Distinct | Op::Bv(BvOp::Comp)) || !is_over_words(writer.terms, term) {
        return Ok(None);
    }
    let pairs = (0..args.len()).flat_map(|later| (0..later).map(move |earlier| [later, earlier]));
    let (mut plain, mut rewritten) = (Vec::new(), Vec::new());
    for [later, earlier] in pairs {
        let [a, b] = if op == Op::Distinct { [args[later], args[earlier]] } else { [args[earlier], args[later]] };
        plain.push(Literal::equation(writer.terms, a, b).atom());
        rewritten.push(Words::with_logic(writer.terms).equal(a, b));
    }
    let bits = [BitVector::ones(1), BitVector::zero(1)].map(|bit| writer.terms.constant(bit.into(), Sort::BitVec(1)));
    let [some, some_rewritten] = [&plain, &rewritten].map(|equations| writer.terms.formula(Op::Or, equations));
    let [whole, whole_rewritten] = [some, some_rewritten].map(|some| match op {
        Op::Distinct => writer.terms.formula(Op::Not, &[some]),
        _ => writer.terms.intern(Op::Ite, &[some, bits[0], bits[1]], Sort::BitVec(1)),
    });
    if whole == normal || plain == rewritten {
        return Ok(None);
    }
    let mut premises = Vec::new();
    for (left, right) in plain.into_iter().zip(rewritten).chain([(term, whole), (whole_rewritten, normal)]) {
        let equation = Literal::equation(writer.terms, left, right);
        if left != right {
            let Some(number) = writer.try_to_prove(&[equation])? else { return Ok(None) };
            premises.push(Hint::Step(number));
        }
    }
    let equation = Literal::equation(writer.terms, term, normal);
    let pairs = [some, some_rewritten, whole, whole_rewritten];
    Ok(Some(writer.chain("congruence", &[equation], &premises, [&pairs, &[]])))
}
