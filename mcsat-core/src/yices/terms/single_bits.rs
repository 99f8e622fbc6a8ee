//! Between bit-vectors and formulas. A bit of a word is `(= (extract i i word) 1)`, and back is `(ite bit 1 0)`.

use crate::{BvOp, Op, Sort, Term, Value};
use mcsat_algebra::Integer;
use smallvec::{SmallVec, smallvec};

use crate::yices::Environment;
use crate::yices::error::*;

/// A term, and the index of one of its bits.
type Bit = (Term, u32);

/// How a bit comes about.
enum Source {
    Formula(Term),
    /// A connective over bits of the arguments. `And` over one bit copies it.
    Gate(Op, SmallVec<[Bit; 2]>),
}

impl Environment {
    /// The word and the index, if `formula` is a bit of a word.
    pub(crate) fn as_bit(&self, formula: Term) -> Option<Bit> {
        let (Op::Eq, &[slice, one]) = (self.store.op(formula), self.store.args(formula)) else { return None };
        let &Op::Bv(BvOp::Extract { high, low }) = self.store.op(slice) else { return None };
        (high == low && self.store.is_constant(one, 1)).then(|| (self.store.args(slice)[0], low))
    }

    /// The formula, if `term` is one as a vector of one bit.
    pub(crate) fn as_formula(&self, term: Term) -> Option<Term> {
        let (Op::Ite, &[condition, one, zero]) = (self.store.op(term), self.store.args(term)) else { return None };
        (*self.store.sort(term) == Sort::BitVec(1)
            && self.store.is_constant(one, 1)
            && self.store.value(zero).is_some())
        .then_some(condition)
    }

    /// The formula for one bit, through all bitwise operators.
    pub(crate) fn bit(&mut self, term: Term, index: u32) -> Result<Term> {
        require!(index < self.width(term)?, InvalidBit);
        let mut open = vec![(term, index)];
        while let Some(&bit) = open.last() {
            let formula = match self.source(bit)? {
                Source::Formula(formula) => formula,
                Source::Gate(op, inputs) => {
                    if let Some(&missing) = inputs.iter().find(|&input| !self.bits.contains_key(input)) {
                        open.push(missing);
                        continue;
                    }
                    let inputs: SmallVec<[Term; 2]> = inputs.iter().map(|input| self.bits[input]).collect();
                    self.make(op, &inputs)?
                }
            };
            self.bits.insert(bit, formula);
            open.pop();
        }
        Ok(self.bits[&(term, index)])
    }

    fn source(&mut self, (term, index): Bit) -> Result<Source> {
        if let Some(vector) = self.store.value(term).and_then(Value::as_bit_vector) {
            return Ok(Source::Formula(Term::from_bool(vector.bits.bit(index as usize))));
        }
        if let Some(formula) = self.as_formula(term) {
            return Ok(Source::Formula(formula));
        }
        let args = self.store.args(term);
        let gate = |op| Source::Gate(op, args.iter().map(|&arg| (arg, index)).collect());
        let copy = |place: usize, index| Source::Gate(Op::And, smallvec![(args[place], index)]);
        let width = args.last().and_then(|&arg| self.store.sort(arg).width()).unwrap_or(1);
        Ok(match *self.store.op(term) {
            Op::Bv(BvOp::Not) => gate(Op::Not),
            Op::Bv(BvOp::And) => gate(Op::And),
            Op::Bv(BvOp::Or) => gate(Op::Or),
            Op::Bv(BvOp::Xor) => gate(Op::Xor),
            Op::Bv(BvOp::Concat) if index < width => copy(1, index),
            Op::Bv(BvOp::Concat) => copy(0, index - width),
            Op::Bv(BvOp::Extract { low, .. }) => copy(0, low + index),
            Op::Bv(BvOp::Repeat(_)) => copy(0, index % width),
            Op::Bv(BvOp::ZeroExtend(_)) if index >= width => Source::Formula(Term::FALSE),
            Op::Bv(BvOp::ZeroExtend(_) | BvOp::SignExtend(_)) => copy(0, index.min(width - 1)),
            Op::Bv(BvOp::IntToBv(_)) => Source::Formula(self.bit_of_integer(args[0], index)?),
            _ => {
                let slice = self.plain(Op::Bv(BvOp::Extract { high: index, low: index }), &[term])?;
                let one = self.vector_of(1, 1)?;
                Source::Formula(self.plain(Op::Eq, &[slice, one])?)
            }
        })
    }

    fn bit_of_integer(&mut self, number: Term, index: u32) -> Result<Term> {
        let [weight, modulus] =
            [index, index + 1].map(|place| self.store.rational((Integer::ONE << place as usize).into()));
        let rest = self.make(Op::Mod, &[number, modulus])?;
        self.make(Op::Ge, &[rest, weight])
    }

    /// The vector of these formulas, the lowest first. Runs of one word's bits become slices of it again.
    pub(crate) fn bit_array(&mut self, formulas: &[Term]) -> Result<Term> {
        self.expect_formulas(formulas)?;
        let follows = |&a: &Term, &b: &Term| {
            self.as_bit(a).is_some_and(|(word, index)| self.as_bit(b) == Some((word, index + 1)))
        };
        let runs: Vec<_> = formulas.chunk_by(follows).collect();
        let (one, zero) = (self.vector_of(1, 1)?, self.vector_of(1, 0)?);
        let part = |run: &[Term]| match self.as_bit(run[0]) {
            Some((word, low)) => self.extract(word, low, low + run.len() as u32 - 1),
            None if *self.store.op(run[0]) == Op::Not => self.plain(Op::Ite, &[run[0], one, zero]),
            None => self.make(Op::Ite, &[run[0], one, zero]),
        };
        let parts = runs.into_iter().rev().map(part).collect::<Result<Vec<_>>>()?;
        self.concat(&parts).map(|vector| self.with_parts(vector, formulas))
    }
}
