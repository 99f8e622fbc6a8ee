//! Shortens a formula for people to read: it or its negation is covered by few conjunctions, each as wide as can be.

use mcsat_algebra::{Integer, Poly, Rational};
use rustc_hash::FxHashMap;

use super::{Context, View, ask, implicant};
use crate::procedures::attempt::attempt;
use crate::rewrite::boolean::{not, strip};
use crate::rewrite::simplify;
use crate::solver::{Halt, Solver, UnknownReason, Verdict};
use crate::term::{Condition, Expander, Op, Signs, Sort, Term, TermStore, Value};

/// A cover may take this much work, and as much again as all that went before.
const LEAST_WORK: u64 = 20_000_000;
/// Powers up to this one are written as products, which every solver reads.
const LONGEST_PRODUCT: u32 = 16;

/// An equivalent formula, often much shorter.
pub(super) fn readable(cx: &mut Context, formula: Term) -> Result<Term, Halt> {
    let (simple, work) = (simplify(cx.terms, formula, cx.budget)?, LEAST_WORK + cx.budget.spent());
    let mut forms = Vec::new();
    for (truth, inner, outer) in [(true, Op::And, Op::Or), (false, Op::Or, Op::And)] {
        let covered = if truth { simple } else { not(cx.terms, simple) };
        let cubes = match attempt(cx.budget, work, || cover(cx, covered)) {
            Ok(Some(cubes)) => cubes,
            Ok(None) | Err(Halt::Unknown(UnknownReason::Incomplete)) => continue,
            Err(halt) => return Err(halt),
        };
        let mut parts = Vec::new();
        for cube in cubes {
            let literals = cube.iter().map(|&literal| spelled(cx, literal, truth)).collect::<Result<Vec<_>, _>>()?;
            parts.push(cx.terms.formula(inner.clone(), &literals));
        }
        forms.push(cx.terms.formula(outer, &parts));
    }
    // A cover spends a few terms on the looks of each comparison.
    let best = forms.into_iter().min_by_key(|&form| length(cx.terms, form));
    Ok(best.filter(|&form| length(cx.terms, form) / 2 <= length(cx.terms, simple)).unwrap_or(simple))
}

/// The number of terms when written out.
fn length(terms: &TermStore, root: Term) -> usize {
    let mut lengths = FxHashMap::default();
    for term in terms.subterms(&[root]) {
        lengths.insert(term, terms.args(term).iter().fold(1, |sum: usize, arg| sum.saturating_add(lengths[arg])));
    }
    lengths[&root]
}

/// Those of `literals` that contradict the assertions of `solver`, if they do.
fn conflict(solver: &mut Solver, cx: &mut Context, literals: &[Term]) -> Result<Option<Vec<Term>>, Halt> {
    let assumed = Vec::from_iter(literals.iter().map(|&literal| (literal, Value::Bool(true))));
    Ok(match ask(solver, cx, &assumed)? {
        Verdict::Sat(_) => None,
        Verdict::Unsat { assumptions, .. } => Some(assumptions.into_iter().map(|place| literals[place]).collect()),
    })
}

/// Conjunctions of literals whose disjunction is `formula`, and of which none is needless.
fn cover(cx: &mut Context, formula: Term) -> Result<Vec<Vec<Term>>, Halt> {
    let (mut inside, mut outside, negation) = (cx.solver(), cx.solver(), not(cx.terms, formula));
    inside.assert(cx.terms, formula)?;
    outside.assert(cx.terms, negation)?;
    let (mut cubes, mut exclusions) = (Vec::new(), Vec::new());
    while let Verdict::Sat(model) = ask(&mut inside, cx, &[])? {
        // An implicant takes a call for unknown, where the model has left it out.
        if inside.has_recursion() {
            return Err(super::INCOMPLETE);
        }
        let cube = implicant(cx, &View::new(model), &[formula])?;
        let cube = widened(&mut outside, cx, cube)?;
        let conjunction = cx.terms.formula(Op::And, &cube);
        exclusions.push(not(cx.terms, conjunction));
        inside.assert(cx.terms, exclusions[cubes.len()])?;
        cubes.push(cube);
    }
    let mut any = cx.solver();
    for place in (0..cubes.len()).rev() {
        let others = [&exclusions[..place], &exclusions[place + 1..], &cubes[place]].concat();
        if conflict(&mut any, cx, &others)?.is_some() {
            cubes.remove(place);
            exclusions.remove(place);
        }
    }
    Ok(cubes)
}

/// Leaves out and weakens literals of `cube`, the longest first, as long as it contradicts `outside`.
fn widened(outside: &mut Solver, cx: &mut Context, mut cube: Vec<Term>) -> Result<Vec<Term>, Halt> {
    cube.sort_by_key(|&literal| length(cx.terms, literal));
    for place in (0..cube.len()).rev() {
        let literal = cube.remove(place);
        if conflict(outside, cx, &cube)?.is_none() {
            cube.insert(place, literal);
        }
    }
    for place in 0..cube.len() {
        let (literal, (atom, truth)) = (cube[place], strip(cx.terms, cube[place]));
        let Some(signs) = Condition::signs_of(atom, cx.terms).map(|signs| signs.with_truth(truth)) else { continue };
        for weaker in [Signs::NE, Signs::LE, Signs::GE].into_iter().filter(|&own| own != signs && own & signs == signs)
        {
            let sides = [0, 1].map(|side| cx.terms.args(atom)[side]);
            cube[place] = comparison(cx.terms, weaker, sides);
            let gain = [&cube[..], &[not(cx.terms, literal)]].concat();
            if conflict(outside, cx, &cube)?.is_some() && conflict(&mut cx.solver(), cx, &gain)?.is_none() {
                break;
            }
            cube[place] = literal;
        }
    }
    Ok(cube)
}

fn comparison(terms: &mut TermStore, signs: Signs, sides: [Term; 2]) -> Term {
    let ops = [(Signs::LT, Op::Lt), (Signs::LE, Op::Le), (Signs::GT, Op::Gt), (Signs::GE, Op::Ge)];
    let atom = terms.formula(ops.into_iter().find(|pair| pair.0 == signs).map_or(Op::Eq, |pair| pair.1), &sides);
    if signs == Signs::NE { not(terms, atom) } else { atom }
}

/// `literal` or its negation. A comparison has no minus sign, and its highest power on the left.
fn spelled(cx: &mut Context, literal: Term, truth: bool) -> Result<Term, Halt> {
    let (atom, own) = strip(cx.terms, literal);
    let Some(Condition { poly, signs }) = Condition::of(atom, cx.terms, &mut Expander::default(), cx.budget)? else {
        return Ok(if truth { literal } else { not(cx.terms, literal) });
    };
    let is_integral = cx.terms.is_integral(&poly);
    let Condition { mut poly, mut signs } =
        match (Condition { poly, signs: signs.with_truth(own == truth) }).normalized(is_integral) {
            Ok(condition) => condition,
            Err(truth) => return Ok(Term::from_bool(truth)),
        };
    if is_integral && poly.constant_term().is_positive() && matches!(signs, Signs::LE | Signs::GT) {
        (poly, signs) = (&poly - &Poly::one(), if signs == Signs::LE { Signs::LT } else { Signs::GE });
    }
    if poly.terms().iter().rev().max_by_key(|(monomial, _)| monomial.degree()).is_some_and(|top| top.1.is_negative()) {
        (poly, signs) = (-&poly, signs.times(mcsat_algebra::Sign::Negative));
    }
    let sort = if is_integral { Sort::Int } else { Sort::Real };
    let sides = [&poly, &-&poly].map(|side| positive_part(cx.terms, side, &sort));
    Ok(comparison(cx.terms, signs, sides))
}

fn positive_part(terms: &mut TermStore, poly: &Poly, sort: &Sort) -> Term {
    let number =
        |terms: &mut TermStore, value: &Integer| terms.constant(Rational::from(value.clone()).into(), sort.clone());
    let join = |terms: &mut TermStore, op, parts: &[Term]| {
        if let [only] = parts { *only } else { terms.intern(op, parts, sort.clone()) }
    };
    let mut summands = Vec::new();
    for (monomial, factor) in poly.terms().iter().filter(|(_, factor)| factor.is_positive()) {
        let mut factors = Vec::from_iter((!factor.is_one() || monomial.is_one()).then(|| number(terms, factor)));
        for &(base, exponent) in monomial.powers() {
            match exponent <= LONGEST_PRODUCT {
                true => factors.extend((0..exponent).map(|_| Term::from(base))),
                false => factors.push(terms.intern(Op::Pow(exponent), &[base.into()], terms.sort(base.into()).clone())),
            }
        }
        summands.push(join(terms, Op::Mul, &factors));
    }
    if summands.is_empty() { number(terms, &Integer::ZERO) } else { join(terms, Op::Add, &summands) }
}
