//! Bit-vector atoms as integer arithmetic over the unsigned readings of their words.

use mcsat_algebra::{Budget, Integer, Poly, Stopped};
use rustc_hash::FxHashMap;

use super::{Atom, operation, width};
use crate::rewrite::purified;
use crate::term::{BitVector, BvOp, Condition, Expander, Op, Signs, Sort, Term, TermStore, Value, Visit};
use crate::threshold::Threshold;

/// A product of words up to this width is not worth making the arithmetic non-linear.
const NARROW_PRODUCT: Threshold<u32> = Threshold(16, 2);

/// Builds integer terms.
pub(super) struct Translator<'a> {
    pub terms: &'a mut TermStore,
    pub expander: &'a mut Expander,
    pub budget: &'a Budget,
}

/// An integer term that is congruent to a word's unsigned reading, and one that equals it.
#[derive(Clone, Copy)]
struct Reading {
    congruent: Term,
    exact: Term,
}

/// The readings of words, and a bound on each.
#[derive(Default)]
pub(super) struct Readings {
    of: FxHashMap<Term, Reading>,
    ceilings: FxHashMap<Term, Integer>,
}

impl Readings {
    pub fn exact(&self, word: Term) -> Term {
        self.of[&word].exact
    }

    pub fn set(&mut self, word: Term, exact: Term, width: u32) {
        self.of.insert(word, Reading { congruent: exact, exact });
        self.ceilings.insert(word, BitVector::ones(width).bits);
    }
}

/// An operator with its first and its last argument.
type Operation = Option<(BvOp, Term, Term)>;

/// The operation of `term`, if arithmetic can say what it does.
pub(super) fn arithmetical(terms: &TermStore, term: Term) -> Operation {
    operation(terms, term).filter(|&(op, first, last)| match op {
        BvOp::Udiv | BvOp::Urem => terms.value(last).is_some(),
        BvOp::Mul => terms.value(first).is_some() || width(terms, term) > NARROW_PRODUCT.get(),
        _ => !matches!(op, BvOp::And | BvOp::Xor | BvOp::Shl | BvOp::Lshr | BvOp::Ashr),
    })
}

/// A bound on the reading of `term` that follows from the `ceilings` of its arguments, and fits its width.
fn ceiling(
    terms: &TermStore,
    term: Term,
    operation: Operation,
    ceilings: &FxHashMap<Term, Integer>,
) -> Option<Integer> {
    let ceiling = match operation {
        Some((BvOp::Add, a, b)) => &ceilings[&a] + &ceilings[&b],
        Some((BvOp::Mul, a, b)) => &ceilings[&a] * &ceilings[&b],
        Some((BvOp::Concat, a, b)) => (&ceilings[&a] << width(terms, b) as usize) + &ceilings[&b],
        _ => terms.value(term)?.as_bit_vector()?.bits.clone(),
    };
    (ceiling.bit_length() <= width(terms, term) as usize).then_some(ceiling)
}

impl Translator<'_> {
    pub fn number(&mut self, number: Integer) -> Term {
        self.terms.rational(number.into())
    }

    pub fn power_of_two(&mut self, exponent: u32) -> Term {
        self.number(Integer::ONE << exponent as usize)
    }

    fn build(&mut self, op: Op, args: &[Term]) -> Term {
        self.terms.intern(op, args, Sort::Int)
    }

    /// The formula that says that `left - right` has one of `signs`.
    pub fn compare(&mut self, left: Term, signs: Signs, right: Term) -> Result<Term, Stopped> {
        let poly: Poly = self.expander.difference(self.terms, left, right, self.budget)?;
        Ok(self.terms.condition(Condition { poly, signs }))
    }

    /// `number` modulo `2^width`.
    pub fn wrapped(&mut self, number: Term, width: u32) -> Term {
        let modulus = self.power_of_two(width);
        self.build(Op::Mod, &[number, modulus])
    }

    /// `ubv_to_int` of `word`, as a variable of arithmetic.
    pub fn unsigned(&mut self, word: Term) -> Term {
        let word = if operation(self.terms, word).is_some() { purified(self.terms, word) } else { word };
        self.build(Op::Bv(BvOp::UbvToInt), &[word])
    }

    /// A formula that is equivalent to `atom`.
    pub fn atom(&mut self, atom: Atom) -> Result<Term, Stopped> {
        let mut readings = Readings::default();
        let visit = |term| if arithmetical(self.terms, term).is_some() { Visit::Enter } else { Visit::Leaf };
        for term in self.terms.post_order(&atom.sides, visit) {
            self.budget.spend(50)?;
            self.note(term, arithmetical(self.terms, term), &mut readings);
        }
        let [left, right] = atom.sides.map(|side| readings.exact(side));
        self.compare(left, if atom.is_equation { Signs::EQ } else { Signs::LT }, right)
    }

    /// Adds `term` to the `readings`, which have those of the arguments of its `operation`.
    pub fn note(&mut self, term: Term, operation: Operation, readings: &mut Readings) {
        let ceiling = ceiling(self.terms, term, operation, &readings.ceilings);
        readings.of.insert(term, self.read(term, operation, ceiling.is_some(), &readings.of));
        readings.ceilings.insert(term, ceiling.unwrap_or_else(|| BitVector::ones(width(self.terms, term)).bits));
    }

    /// A sum or product that `fits` its width needs no remainder.
    fn read(&mut self, term: Term, operation: Operation, fits: bool, readings: &FxHashMap<Term, Reading>) -> Reading {
        let exactly = |exact| Reading { congruent: exact, exact };
        if let Some(value) = self.terms.value(term).and_then(Value::as_bit_vector).cloned() {
            return Reading { congruent: self.number(value.signed()), exact: self.number(value.bits) };
        }
        let Some((op, first, last)) = operation else { return exactly(self.unsigned(term)) };
        let (a, b, inner_width) = (readings[&first], readings[&last], width(self.terms, last));
        let congruent = match op {
            BvOp::Add if fits => return exactly(self.build(Op::Add, &[a.exact, b.exact])),
            BvOp::Mul if fits => return exactly(self.build(Op::Mul, &[a.exact, b.exact])),
            BvOp::Add => self.build(Op::Add, &[a.congruent, b.congruent]),
            BvOp::Sub => self.build(Op::Sub, &[a.congruent, b.congruent]),
            BvOp::Neg => self.build(Op::Neg, &[a.congruent]),
            BvOp::Mul if self.terms.value(first).is_some() => self.build(Op::Mul, &[a.congruent, b.congruent]),
            BvOp::Mul => self.build(Op::Mul, &[a.exact, b.exact]),
            BvOp::Extract { low: 0, .. } => a.congruent,
            BvOp::Extract { high, low } if high + 1 < inner_width => self.shifted(a.congruent, low),
            _ => return exactly(self.read_exactly(op, a.exact, b.exact, inner_width)),
        };
        Reading { congruent, exact: self.wrapped(congruent, width(self.terms, term)) }
    }

    /// For an operator that cannot wrap around. Its last argument has `width` bits.
    fn read_exactly(&mut self, op: BvOp, a: Term, b: Term, width: u32) -> Term {
        match op {
            BvOp::Udiv => self.build(Op::IntDiv, &[a, b]),
            BvOp::Urem => self.build(Op::Mod, &[a, b]),
            BvOp::Extract { low, .. } => self.shifted(a, low),
            BvOp::Concat => self.stacked(a, b, width),
            BvOp::SignExtend(extra) => {
                let factors =
                    [self.number((Integer::ONE << extra as usize) - Integer::ONE), self.shifted(a, width - 1)];
                let extension = self.build(Op::Mul, &factors);
                self.stacked(extension, a, width)
            }
            BvOp::Not => {
                let ones = self.number((Integer::ONE << width as usize) - Integer::ONE);
                self.build(Op::Sub, &[ones, a])
            }
            _ => unreachable!("{op:?} is not arithmetical"),
        }
    }

    fn shifted(&mut self, number: Term, places: u32) -> Term {
        let divisor = self.power_of_two(places);
        self.build(Op::IntDiv, &[number, divisor])
    }

    /// `high · 2^places + low`.
    fn stacked(&mut self, high: Term, low: Term, places: u32) -> Term {
        let factor = self.power_of_two(places);
        let raised = self.build(Op::Mul, &[factor, high]);
        self.build(Op::Add, &[raised, low])
    }
}
