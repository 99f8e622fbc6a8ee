//! The rule `ring`: words as polynomials modulo a power of two.

use mcsat_algebra::{Integer, Poly, Variable};
use mcsat_core::{BvOp, Op, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Step;
use super::polynomials::variable;
use crate::terms::Terms;
use crate::words::number;
use crate::{Result, ensure};

/// How many machine words all the coefficients of one step may take.
const MOST_WORK: usize = 1 << 22;
const MOST_DEGREE: u32 = 1 << 10;

struct Ring {
    width: u32,
    /// The terms that are variables, whatever their operator.
    leaves: FxHashSet<Term>,
    known: FxHashMap<Term, Poly>,
    work: usize,
}

impl Step<'_, '_, '_> {
    /// The witness lists equations of the clause, as `FACTOR LEFT=RIGHT`, and then the leaves. The multiples of
    /// `left - right` add up to a constant: to zero if one equation is false, with an odd factor, and else to another.
    pub(super) fn ring(&mut self) -> Result<()> {
        let mut summands = Vec::new();
        while let Some(factor) = self.words.next() {
            let (left, right) = self.words.word()?.split_once('=').ok_or("an equation does not show its sides")?;
            summands.push((number::<Integer>(factor)?, [self.terms.get(left)?, self.terms.get(right)?]));
        }
        let width = summands.first().and_then(|(_, sides)| self.terms.sort(sides[0]).width());
        let (width, leaves) = (width.ok_or("no words are equated")?, self.terms.list(self.words)?);
        let mut ring = Ring { width, leaves: leaves.into_iter().collect(), known: FxHashMap::default(), work: 0 };
        let (mut sum, mut has_disequation) = (Poly::zero(), false);
        for (factor, sides) in summands {
            let equation = self.terms.atom(Op::Eq, &sides)?;
            ensure(self.terms.sort(sides[0]).width() == Some(width), "the widths differ")?;
            if !self.clause.contains(&!equation) {
                ensure(self.clause.contains(&equation), "the clause lacks an equation")?;
                ensure(!has_disequation && !factor.is_multiple_of(&2.into()), "a disequation is not kept")?;
                has_disequation = true;
            }
            let [left, right] = sides.map(|side| ring.expand(side, self.terms));
            let multiple = ring.product(&(&left? - &right?), &ring.reduced(&Poly::constant(factor)))?;
            ring.spend(1 + sum.terms().len())?;
            sum = ring.reduced(&(&sum + &multiple));
        }
        ensure(sum.is_constant() && sum.is_zero() == has_disequation, "the sum is no contradiction")
    }
}

/// `x` and `k`, if `term` is `x` shifted up by `k` places, as a concatenation of its low bits with zeros.
fn shifted(term: Term, terms: &Terms) -> Option<(Term, u32)> {
    let (Op::Bv(BvOp::Concat), &[kept, zeros]) = (terms.op(term), terms.args(term)) else { return None };
    let (Op::Bv(BvOp::Extract { low: 0, .. }), &[word]) = (terms.op(kept), terms.args(kept)) else { return None };
    let (places, bits) = terms.value(zeros)?.to_bit_vector()?;
    (bits.bits() == 0 && terms.sort(word) == terms.sort(term)).then_some((word, places))
}

impl Ring {
    fn spend(&mut self, monomials: usize) -> Result<()> {
        self.work = self.work.saturating_add(monomials.saturating_mul(self.width as usize / 64 + 1));
        ensure(self.work <= MOST_WORK, "the polynomials are too large")
    }

    fn reduced(&self, poly: &Poly) -> Poly {
        let modulus = Integer::ONE << self.width as usize;
        Poly::from_terms(poly.terms().iter().map(|(monomial, number)| (monomial.clone(), number.mod_floor(&modulus))))
    }

    fn product(&mut self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.spend(a.terms().len().saturating_mul(b.terms().len()))?;
        ensure(a.total_degree() + b.total_degree() <= MOST_DEGREE, "the degree is too high")?;
        Ok(a * b)
    }

    fn expand(&mut self, root: Term, terms: &Terms) -> Result<Poly> {
        let mut open = vec![root];
        while let Some(term) = open.pop() {
            let (op, shift) = (terms.op(term), shifted(term, terms));
            let args = match op {
                _ if self.leaves.contains(&term) => &[],
                Op::Bv(BvOp::Add | BvOp::Sub | BvOp::Mul | BvOp::Neg | BvOp::Not) => terms.args(term),
                Op::Bv(BvOp::Shl) => &terms.args(term)[..1],
                _ => shift.as_ref().map_or(&[][..], |(word, _)| std::slice::from_ref(word)),
            };
            if self.known.contains_key(&term) {
                continue;
            } else if args.iter().any(|arg| !self.known.contains_key(arg)) {
                open.extend([&[term], args].concat());
                continue;
            }
            self.spend(args.iter().fold(1, |size, arg| size + self.known[arg].terms().len()))?;
            let poly = match (op, &Vec::from_iter(args.iter().map(|arg| self.known[arg].clone()))[..], shift) {
                (Op::Bv(BvOp::Add), [a, b], _) => a + b,
                (Op::Bv(BvOp::Sub), [a, b], _) => a - b,
                (Op::Bv(BvOp::Mul), [a, b], _) => self.product(a, b)?,
                (Op::Bv(BvOp::Neg), [a], _) => -a,
                (Op::Bv(BvOp::Not), [a], _) => &-a - &Poly::one(),
                // Two to the power of a word is a variable of its own, counted from the other end.
                (Op::Bv(BvOp::Shl), [a], _) => {
                    self.product(a, &Poly::variable(Variable(!variable(terms.args(term)[1]).0)))?
                }
                (_, [a], Some((_, places))) => a.scale(&(Integer::ONE << places as usize)),
                _ => match terms.value(term).and_then(|value| value.to_numeral()) {
                    Some(number) => Poly::constant((&number).into()),
                    None => Poly::variable(variable(term)),
                },
            };
            self.known.insert(term, self.reduced(&poly));
        }
        Ok(self.known[&root].clone())
    }
}
