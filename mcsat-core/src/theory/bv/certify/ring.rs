//! Witnesses for the rule `ring`: one or two equations between words contradict each other as polynomials.

use mcsat_algebra::{Budget, Integer, Poly, Stopped, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::region::{Opening, Reach};
use crate::certificate::{Lemma, Literal, Spaced, Writer};
use crate::term::{BitVector, BvOp, Term, TermStore, Value};
use crate::theory::bv::{operation, width};

const WIDENING: [Reach; 3] = [
    Reach { depth: 100, spares_shared: true },
    Reach { depth: 3, spares_shared: false },
    Reach { depth: 100, spares_shared: false },
];
/// The work of one attempt. It keeps the polynomials within the limits of the checker.
const EFFORT: u64 = 1 << 21;
const MAX_DEGREE: u32 = 1 << 9;

pub(super) fn refute(facts: &[Literal], writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
    let (terms, budget) = (&*writer.terms, writer.budget);
    let Some(sides) = facts.iter().map(|fact| fact.sides(terms)).collect::<Option<Vec<_>>>() else { return Ok(None) };
    let all = sides.as_flattened();
    let Some(width) = all.first().and_then(|&side| terms.sort(side).width()) else { return Ok(None) };
    if facts.len() > 2
        || all.iter().any(|&side| terms.sort(side).width() != Some(width))
        || all.iter().all(|&side| opening(terms, side).is_none())
    {
        return Ok(None);
    }
    for reach in WIDENING {
        let attempt = || {
            let opened = reach.opened(facts, terms, |term| opening(terms, term), budget)?;
            let mut ring = Ring { terms, budget, width, opened, known: FxHashMap::default(), leaves: Vec::new() };
            let differences = sides.iter().map(|&sides| ring.difference(sides)).collect::<Result<Vec<_>, _>>()?;
            Ok(ring.factors(facts, &differences).map(|factors| (factors, ring.leaves)))
        };
        if let Some((factors, leaves)) = budget.attempt(EFFORT, attempt)?.flatten() {
            let sides = Vec::from_iter(sides.into_iter().map(|[left, right]| writer.equation(left, right)));
            let factors = Vec::from_iter(factors.iter().zip(sides).map(|(factor, sides)| format!("{factor} {sides}")));
            let leaves = Vec::from_iter(leaves.into_iter().map(|leaf| writer.name(leaf)));
            let witness = format_args!("{} : {}", Spaced(&factors), Spaced(&leaves));
            return Ok(Some(writer.refutation("ring", facts.iter().copied(), witness)));
        }
    }
    Ok(None)
}

fn opening(terms: &TermStore, term: Term) -> Option<Opening> {
    let operands = match operation(terms, term)? {
        (BvOp::Add | BvOp::Sub | BvOp::Mul, a, b) => smallvec![a, b],
        (BvOp::Neg | BvOp::Not | BvOp::Shl, a, _) => smallvec![a],
        (BvOp::Concat, kept, zeros) if terms.value(zeros)?.as_bit_vector()?.bits.is_zero() => {
            let (BvOp::Extract { low: 0, .. }, word, _) = operation(terms, kept)? else { return None };
            (terms.sort(word) == terms.sort(term)).then(|| smallvec![word])?
        }
        _ => return None,
    };
    Some(Opening { operands, is_free: false })
}

struct Ring<'a> {
    terms: &'a TermStore,
    budget: &'a Budget,
    width: u32,
    opened: FxHashSet<Term>,
    known: FxHashMap<Term, Poly>,
    /// The variables that the checker would look into.
    leaves: Vec<Term>,
}

impl Ring<'_> {
    fn reduced(&self, poly: &Poly) -> Poly {
        let reduced = |number: &Integer| BitVector::new(self.width, number.clone()).signed();
        Poly::from_terms(poly.terms().iter().map(|(monomial, number)| (monomial.clone(), reduced(number))))
    }

    fn spend(&self, monomials: usize) -> Result<(), Stopped> {
        self.budget.spend(monomials as u64 * (10 + u64::from(self.width) / 32))
    }

    fn difference(&mut self, sides: [Term; 2]) -> Result<Poly, Stopped> {
        let mut open = sides.to_vec();
        while let Some(term) = open.pop() {
            let opening = opening(self.terms, term);
            let operands =
                opening.as_ref().filter(|_| self.opened.contains(&term)).map_or(&[][..], |own| &own.operands);
            if self.known.contains_key(&term) {
                continue;
            } else if operands.iter().any(|operand| !self.known.contains_key(operand)) {
                open.extend([&[term], operands].concat());
                continue;
            }
            self.leaves.extend((opening.is_some() && operands.is_empty()).then_some(term));
            let poly = self.expand(term, &Vec::from_iter(operands.iter().map(|operand| &self.known[operand])))?;
            self.spend(1 + poly.terms().len())?;
            self.known.insert(term, self.reduced(&poly));
        }
        Ok(self.reduced(&(&self.known[&sides[0]] - &self.known[&sides[1]])))
    }

    fn expand(&self, term: Term, operands: &[&Poly]) -> Result<Poly, Stopped> {
        Ok(match (operation(self.terms, term), operands) {
            (Some((BvOp::Add, ..)), &[a, b]) => a + b,
            (Some((BvOp::Sub, ..)), &[a, b]) => a - b,
            (Some((BvOp::Mul, ..)), &[a, b]) => {
                let is_high = a.total_degree() + b.total_degree() > MAX_DEGREE;
                self.spend(if is_high { EFFORT as usize } else { a.terms().len() * b.terms().len() })?;
                a * b
            }
            (Some((BvOp::Neg, ..)), &[a]) => -a,
            (Some((BvOp::Not, ..)), &[a]) => &-a - &Poly::one(),
            (Some((BvOp::Shl, _, distance)), &[a]) => a * &Poly::variable(Variable(!(distance.index() as u32))),
            (Some((_, _, zeros)), &[a]) => a.scale(&(Integer::ONE << width(self.terms, zeros) as usize)),
            _ => match self.terms.value(term).and_then(Value::as_bit_vector) {
                Some(value) => Poly::constant(value.bits.clone()),
                None => Poly::variable(term.into()),
            },
        })
    }

    /// Those that refute `facts`, whose sides have these `differences`.
    fn factors(&self, facts: &[Literal], differences: &[Poly]) -> Option<Vec<Integer>> {
        let (given, wanted) = match facts {
            [fact] => {
                let is_refuted = differences[0].is_constant() && differences[0].is_zero() != fact.is_positive();
                return is_refuted.then(|| vec![Integer::ONE]);
            }
            [one, other] if one.is_positive() != other.is_positive() => {
                (usize::from(other.is_positive()), usize::from(one.is_positive()))
            }
            _ => return None,
        };
        // The coefficient with the fewest twos fixes the factor as far as it matters.
        let twos = |number: &Integer| number.trailing_zeros().unwrap_or(0);
        let (monomial, own) = differences[given].terms().iter().min_by_key(|(_, number)| twos(number))?;
        let (_, other) = differences[wanted].terms().iter().find(|term| term.0 == *monomial)?;
        let [own, other] = [own, other].map(|number| BitVector::new(self.width, number >> twos(own)));
        let mut factors = vec![Integer::ONE; 2];
        factors[given] = other.neg().mul(&own.inverse()?).signed();
        self.reduced(&(&differences[given].scale(&factors[given]) + &differences[wanted])).is_zero().then_some(factors)
    }
}
