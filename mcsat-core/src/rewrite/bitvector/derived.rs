//! The operators that are spelled out in terms of the others.

use mcsat_algebra::Integer;

use super::{Words, boolean};
use crate::term::{BitVector, BvOp, Term};

impl Words<'_> {
    /// `op(a, b)`, or `op(a)` with `b = a`.
    pub(super) fn derived(&mut self, op: BvOp, a: Term, b: Term) -> Term {
        let width = self.width(a);
        match op {
            BvOp::Repeat(count) => self.repeat(a, count),
            BvOp::ZeroExtend(extra) => self.zero_extend(a, extra),
            BvOp::RotateLeft(places) => self.rotate_right(a, (width - places % width) % width),
            BvOp::RotateRight(places) => self.rotate_right(a, places % width),
            BvOp::Or => self.or(a, b),
            BvOp::Nand => self.opposite(BvOp::And, a, b),
            BvOp::Nor => self.opposite(BvOp::Or, a, b),
            BvOp::Xnor => self.opposite(BvOp::Xor, a, b),
            BvOp::Comp => {
                let same = self.equal(a, b);
                self.bit(same)
            }
            BvOp::Sdiv | BvOp::Srem => self.signed_division(op, a, b),
            BvOp::Smod => self.signed_modulus(a, b),
            BvOp::Ule => self.opposite(BvOp::Ult, b, a),
            BvOp::Uge => self.opposite(BvOp::Ult, a, b),
            BvOp::Ugt => self.less(b, a),
            BvOp::Slt => {
                let (a, b) = (self.flip_sign(a), self.flip_sign(b));
                self.less(a, b)
            }
            BvOp::Sle => self.opposite(BvOp::Slt, b, a),
            BvOp::Sge => self.opposite(BvOp::Slt, a, b),
            BvOp::Sgt => self.derived(BvOp::Slt, b, a),
            _ => self.overflow(op, a, b),
        }
    }

    fn overflow(&mut self, op: BvOp, a: Term, b: Term) -> Term {
        let width = self.width(a);
        match op {
            BvOp::Nego => {
                let least = self.sign_bit(width);
                self.equal(a, least)
            }
            BvOp::Sdivo => {
                let ones = self.number(width, -1);
                let both = [self.overflow(BvOp::Nego, a, a), self.equal(b, ones)];
                boolean::and(self.terms, &both)
            }
            BvOp::Usubo => self.less(a, b),
            BvOp::Uaddo => {
                let sum = self.inner(BvOp::Add, &[a, b]);
                self.less(sum, a)
            }
            BvOp::Saddo => self.is_inexact(BvOp::Add, BvOp::SignExtend(1), a, b),
            BvOp::Ssubo => self.is_inexact(BvOp::Sub, BvOp::SignExtend(1), a, b),
            BvOp::Umulo => self.is_inexact(BvOp::Mul, BvOp::ZeroExtend(width), a, b),
            BvOp::Smulo => self.is_inexact(BvOp::Mul, BvOp::SignExtend(width), a, b),
            _ => unreachable!("{op:?} has a rule of its own"),
        }
    }

    /// Whether `op` on the extended operands gives no extension of a word.
    fn is_inexact(&mut self, op: BvOp, extension: BvOp, a: Term, b: Term) -> Term {
        let wide = [a, b].map(|operand| self.inner(extension, &[operand]));
        let exact = self.inner(op, &wide);
        let (excess, kept) = self.split(exact, self.width(a));
        let extended = self.operation(extension, &[kept]);
        let (expected, _) = self.split(extended, self.width(a));
        let fits = self.equal(excess, expected);
        boolean::not(self.terms, fits)
    }

    /// `op(args)` within the definition of another operator.
    fn inner(&mut self, op: BvOp, args: &[Term]) -> Term {
        let is_known = |arg: &Term| self.value(*arg).is_some();
        let is_simple =
            if matches!(op, BvOp::Udiv | BvOp::Urem) { is_known(&args[1]) } else { args.iter().all(is_known) };
        let width = self.width(args[0]);
        match op {
            _ if !self.is_plain || is_simple || width == 1 => self.operation(op, args),
            BvOp::ZeroExtend(extra) => {
                let zeros = self.number(extra, 0);
                self.node(BvOp::Concat, &[zeros, args[0]], width + extra)
            }
            BvOp::SignExtend(extra) => self.node(op, args, width + extra),
            BvOp::Extract { high, low } => self.node(op, args, high - low + 1),
            _ => self.node(op, args, width),
        }
    }

    /// The negation of a formula or a word.
    fn opposite(&mut self, op: BvOp, a: Term, b: Term) -> Term {
        let result = self.operation(op, &[a, b]);
        if self.terms.sort(result).width().is_some() { self.not(result) } else { boolean::not(self.terms, result) }
    }

    fn repeat(&mut self, word: Term, count: u32) -> Term {
        if self.width(word) == 1 {
            return self.sign_extend(word, count - 1);
        }
        (0..count.ilog2()).rev().fold(word, |copies, place| {
            let doubled = self.concat(copies, copies);
            if count >> place & 1 == 1 { self.concat(doubled, word) } else { doubled }
        })
    }

    fn rotate_right(&mut self, word: Term, places: u32) -> Term {
        if places == 0 {
            return word;
        }
        let (high, low) = self.split(word, places);
        self.concat(low, high)
    }

    fn sign_bit(&mut self, width: u32) -> Term {
        self.constant(BitVector::new(width, Integer::ONE << (width as usize - 1)))
    }

    /// Maps the signed order to the unsigned one. As a sum it keeps a comparison linear.
    fn flip_sign(&mut self, word: Term) -> Term {
        match self.parts(word) {
            Some((BvOp::Concat, high, low)) if self.value(high).is_some() => {
                let high = self.flip_sign(high);
                self.concat(high, low)
            }
            _ => {
                let sign = self.sign_bit(self.width(word));
                self.add(word, sign)
            }
        }
    }

    pub(super) fn is_negative(&mut self, word: Term) -> Term {
        let place = self.width(word) - 1;
        let sign = self.inner(BvOp::Extract { high: place, low: place }, &[word]);
        self.is_set(sign)
    }

    /// Whether the bit of `word` at `place` is 1.
    pub fn has_bit(&mut self, word: Term, place: u32) -> Term {
        let bit = self.slice(word, place, 1);
        self.is_set(bit)
    }

    fn negated_if(&mut self, condition: Term, word: Term) -> Term {
        let opposite = self.inner(BvOp::Neg, &[word]);
        self.ite(condition, opposite, word)
    }

    fn signed_division(&mut self, op: BvOp, a: Term, b: Term) -> Term {
        let (a_is_negative, b_is_negative) = (self.is_negative(a), self.is_negative(b));
        let (a, b) = (self.negated_if(a_is_negative, a), self.negated_if(b_is_negative, b));
        if op == BvOp::Srem {
            let remainder = self.inner(BvOp::Urem, &[a, b]);
            return self.negated_if(a_is_negative, remainder);
        }
        let (quotient, signs_agree) =
            (self.inner(BvOp::Udiv, &[a, b]), boolean::iff(self.terms, a_is_negative, b_is_negative));
        let signs_differ = boolean::not(self.terms, signs_agree);
        self.negated_if(signs_differ, quotient)
    }

    fn signed_modulus(&mut self, a: Term, b: Term) -> Term {
        let (remainder, zero) = (self.signed_division(BvOp::Srem, a, b), self.number(self.width(a), 0));
        let (a_is_negative, b_is_negative) = (self.is_negative(a), self.is_negative(b));
        let reasons = [boolean::iff(self.terms, a_is_negative, b_is_negative), self.equal(remainder, zero)];
        let (stays, moved) = (boolean::or(self.terms, reasons), self.add(remainder, b));
        self.ite(stays, remainder, moved)
    }
}
