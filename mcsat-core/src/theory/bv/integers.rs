//! Whole formulas with their words as integers, for the products and quotients that circuits are slow on.

use mcsat_algebra::{Budget, Integer, Stopped};
use rustc_hash::FxHashMap;

use super::translate::{Readings, Translator};
use super::{Atom, operation, width};
use crate::rewrite::Words;
use crate::term::{BvOp, Expander, Op, Signs, Sort, Term, TermStore, Visit};
use crate::threshold::Threshold;

/// Up to this width, a shift by an unknown amount gets a fact for each amount.
const MAX_SHIFT: Threshold<u32> = Threshold(512, 3);

/// Equivalents of some formulas, in which a word occurs only under `ubv_to_int` or an uninterpreted function.
#[derive(Debug, Default)]
pub struct Integers {
    /// What each subterm that is no word became.
    pub images: FxHashMap<Term, Term>,
    /// The words that arithmetic cannot describe, with their readings.
    pub leaves: Vec<(Term, Term)>,
    /// Valid facts about those readings.
    pub facts: Vec<Term>,
}

impl Integers {
    /// For formulas in normal form.
    pub fn new(terms: &mut TermStore, formulas: &[Term], budget: &Budget) -> Result<Self, Stopped> {
        let order = terms.post_order(formulas, |_| Visit::Enter);
        let translator = Translator { terms, expander: &mut Expander::default(), budget };
        let mut pass = Pass { translator, readings: Readings::default(), result: Self::default() };
        for term in order {
            budget.spend(50)?;
            if pass.translator.terms.sort(term).width().is_some() {
                pass.word(term)?;
            } else {
                let image = pass.other(term)?;
                pass.result.images.insert(term, image);
            }
        }
        Ok(pass.result)
    }
}

/// Whether `word` chooses between a word that is no choice and its opposite, as signed division does. Taken case by
/// case, the products of all these share their monomials.
fn is_sign_choice(terms: &TermStore, word: Term) -> bool {
    let negates = |a: Term, b: Term| operation(terms, a) == Some((BvOp::Neg, b, b)) && *terms.op(b) != Op::Ite;
    matches!((terms.op(word), terms.args(word)), (Op::Ite, &[_, a, b]) if negates(a, b) || negates(b, a))
}

struct Pass<'a> {
    translator: Translator<'a>,
    readings: Readings,
    result: Integers,
}

impl Pass<'_> {
    fn build(&mut self, op: Op, args: &[Term]) -> Term {
        self.translator.terms.intern(op, args, Sort::Int)
    }

    fn formula(&mut self, op: Op, args: &[Term]) -> Term {
        self.translator.terms.intern(op, args, Sort::Bool)
    }

    fn fact(&mut self, op: Op, args: &[Term]) {
        let fact = self.formula(op, args);
        self.result.facts.push(fact);
    }

    fn ones(&mut self, width: u32) -> Term {
        self.translator.number((Integer::ONE << width as usize) - Integer::ONE)
    }

    fn other(&mut self, term: Term) -> Result<Term, Stopped> {
        let terms = &mut *self.translator.terms;
        if let Some(Atom { is_equation, sides }) = Atom::of(terms, term) {
            let [left, right] = sides.map(|side| self.readings.exact(side));
            return self.translator.compare(left, if is_equation { Signs::EQ } else { Signs::LT }, right);
        }
        if let (Op::Bv(BvOp::UbvToInt), &[word]) = (terms.op(term), terms.args(term)) {
            return Ok(self.readings.exact(word));
        }
        let args: Vec<Term> = terms.args(term).iter().map(|arg| *self.result.images.get(arg).unwrap_or(arg)).collect();
        Ok(terms.with_args(term, &args))
    }

    fn word(&mut self, word: Term) -> Result<(), Stopped> {
        let terms = &*self.translator.terms;
        let (width, args) = (width(terms, word), terms.args(word).to_vec());
        let exact = |index: usize| self.readings.exact(args[index]);
        let is_signed = |index: usize| is_sign_choice(terms, args[index]);
        let reading = match terms.op(word).clone() {
            Op::Bv(BvOp::Mul) if is_signed(0) => self.by_cases(word, 0)?,
            Op::Bv(BvOp::Mul | BvOp::Udiv | BvOp::Urem) if is_signed(1) => self.by_cases(word, 1)?,
            Op::Purified => exact(0),
            Op::Ite => self.build(Op::Ite, &[self.result.images[&args[0]], exact(1), exact(2)]),
            Op::Bv(BvOp::IntToBv(_)) => self.translator.wrapped(self.result.images[&args[0]], width),
            Op::Bv(BvOp::Udiv) => {
                let ((a, b), ones) = ((exact(0), exact(1)), self.ones(width));
                self.divided(Op::IntDiv, a, b, ones)
            }
            Op::Bv(BvOp::Urem) => self.divided(Op::Mod, exact(0), exact(1), exact(0)),
            Op::Bv(BvOp::And) => self.both(args[0], args[1]),
            Op::Bv(BvOp::Xor) => {
                let sum = self.build(Op::Add, &[exact(0), exact(1)]);
                let both = self.both(args[0], args[1]);
                let either = self.build(Op::Sub, &[sum, both]);
                self.build(Op::Sub, &[either, both])
            }
            Op::Bv(BvOp::Shl) => {
                let factors = [exact(0), self.power(args[1])];
                let product = self.build(Op::Mul, &factors);
                self.translator.wrapped(product, width)
            }
            Op::Bv(BvOp::Lshr) => {
                let (number, power, zero) = (exact(0), self.power(args[1]), self.translator.number(Integer::ZERO));
                self.divided(Op::IntDiv, number, power, zero)
            }
            Op::Constant(_) | Op::Bv(_) if *terms.op(word) != Op::Bv(BvOp::Ashr) => {
                self.translator.note(word, operation(terms, word), &mut self.readings);
                return Ok(());
            }
            _ => self.leaf(word),
        };
        self.readings.set(word, reading, width);
        Ok(())
    }

    /// The reading of `word`, as a choice like its argument at `position`.
    fn by_cases(&mut self, word: Term, position: usize) -> Result<Term, Stopped> {
        let mut args = self.translator.terms.args(word).to_vec();
        let mut parts = self.translator.terms.args(args[position]).to_vec();
        for case in &mut parts[1..] {
            args[position] = *case;
            let result = self.translator.terms.with_args(word, &args);
            self.word(result)?;
            *case = self.readings.exact(result);
        }
        parts[0] = self.result.images[&parts[0]];
        Ok(self.build(Op::Ite, &parts))
    }

    fn leaf(&mut self, word: Term) -> Term {
        let (reading, zero) = (self.translator.unsigned(word), self.translator.number(Integer::ZERO));
        let ones = self.ones(width(self.translator.terms, word));
        self.fact(Op::Le, &[zero, reading]);
        self.fact(Op::Le, &[reading, ones]);
        self.result.leaves.push((word, reading));
        reading
    }

    fn divided(&mut self, op: Op, dividend: Term, divisor: Term, by_zero: Term) -> Term {
        let zero = self.translator.number(Integer::ZERO);
        let (is_zero, result) = (self.formula(Op::Eq, &[divisor, zero]), self.build(op, &[dividend, divisor]));
        if self.translator.terms.value(divisor).is_some() && divisor != zero {
            return result;
        }
        self.build(Op::Ite, &[is_zero, by_zero, result])
    }

    /// The reading of `a & b`. Complements go outside, so that `&`, `|` and `^` of two words share one leaf.
    fn both(&mut self, a: Term, b: Term) -> Term {
        for (first, second) in [(a, b), (b, a)] {
            if let Some((BvOp::Not, inner, _)) = operation(self.translator.terms, first) {
                let sides = [self.readings.exact(second), self.both(inner, second)];
                return self.build(Op::Sub, &sides);
            }
        }
        let terms = &mut *self.translator.terms;
        let (width, sort) = (width(terms, a), terms.sort(a).clone());
        let word = terms.intern(Op::Bv(BvOp::And), &[a.min(b), a.max(b)], sort);
        let (both, ones, [a, b]) = (self.leaf(word), self.ones(width), [a, b].map(|side| self.readings.exact(side)));
        let sums = [self.build(Op::Add, &[a, b]), self.build(Op::Add, &[both, ones])];
        for sides in [[both, a], [both, b], sums] {
            self.fact(Op::Le, &sides);
        }
        both
    }

    /// The reading of `1 << amount`.
    fn power(&mut self, amount: Term) -> Term {
        let terms = &mut *self.translator.terms;
        let (width, sort) = (width(terms, amount), terms.sort(amount).clone());
        let one = Words::new(terms).number(width, 1);
        let word = terms.intern(Op::Bv(BvOp::Shl), &[one, amount], sort);
        let (power, amount) = (self.leaf(word), self.readings.exact(amount));
        let [zero, limit] = [0, width].map(|number| self.translator.terms.integer(number));
        let sides = [self.formula(Op::Le, &[limit, amount]), self.formula(Op::Eq, &[power, zero])];
        self.fact(Op::Eq, &sides);
        for places in (0..width).filter(|_| width <= MAX_SHIFT.get()) {
            let (number, value) = (self.translator.terms.integer(places), self.translator.power_of_two(places));
            for op in [Op::Le, Op::Ge] {
                let is_small = self.formula(Op::Lt, &[amount, limit]);
                let premise = self.formula(op.clone(), &[amount, number]);
                let sides = [self.formula(Op::And, &[is_small, premise]), self.formula(op, &[power, value])];
                self.fact(Op::Implies, &sides);
            }
        }
        power
    }
}
