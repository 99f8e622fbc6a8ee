//! The rule `blast`: the bits of formulas and words. A formula is a row of one bit.

use mcsat_core::{BvOp, Op, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Step;
use super::circuit::{Bit, Circuit, MOST_WORK, Row, complement};
use crate::terms::Terms;
use crate::{Result, ensure};

#[derive(Default)]
pub struct Bits {
    circuit: Circuit,
    rows: FxHashMap<Term, Row>,
    /// The terms that get new inputs, whatever their operator.
    leaves: FxHashSet<Term>,
}

impl Step<'_, '_, '_> {
    /// The conjunction of the negated literals is the constant false. The witness lists the leaves, and then pairs of
    /// words that are equal where the clause is false. The first of each takes the bits of the second.
    pub(super) fn blast(&mut self) -> Result<()> {
        let mut own = Bits { leaves: self.terms.list(self.words)?.into_iter().collect(), ..Bits::default() };
        let pairs = self.terms.list(self.words)?;
        if self.memory.bits.circuit.work > MOST_WORK / 2 {
            self.memory.bits = Bits::default();
        }
        let bits = if own.leaves.is_empty() && pairs.is_empty() { &mut self.memory.bits } else { &mut own };
        for pair in pairs.chunks(2) {
            let equation = self.terms.atom(Op::Eq, pair)?;
            ensure(self.clause.contains(&!equation), "the clause does not deny an equation")?;
            bits.identify(pair[0], pair[1], self.terms)?;
        }
        let mut negations = Row::new();
        for literal in self.clause {
            let bit = bits.row(literal.atom, self.terms)?[0];
            negations.push(if literal.truth { !bit } else { bit });
        }
        ensure(bits.circuit.all(negations) == Bit::FALSE, "the circuits differ")
    }
}

/// The arguments from whose bits those of `term` follow, if there are such.
fn operands<'a>(term: Term, terms: &'a Terms) -> Option<&'a [Term]> {
    let args = terms.args(term);
    let has_bits = |&part: &Term| matches!(terms.sort(part), Sort::Bool | Sort::BitVec(_));
    match terms.op(term) {
        Op::Apply if terms.is_majority(args[0]) => Some(&args[1..]),
        Op::Constant(_) | Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies => Some(args),
        Op::Eq | Op::Ite | Op::Purified | Op::Bv(_) => args.iter().all(has_bits).then_some(args),
        _ => None,
    }
}

impl Bits {
    /// Gives the bits of `other` to `word`, or to the word that it is a slice of.
    fn identify(&mut self, word: Term, other: Term, terms: &Terms) -> Result<()> {
        ensure(terms.sort(word).width().is_some(), "a term is no word")?;
        let (whole, low) = match *terms.op(word) {
            Op::Bv(BvOp::Extract { low, .. }) => (terms.args(word)[0], low as usize),
            _ => (word, 0),
        };
        let (bits, mut row) = (self.row(other, terms)?.clone(), self.row(whole, terms)?.clone());
        self.circuit.spend(row.len())?;
        row[low..][..bits.len()].copy_from_slice(&bits);
        self.rows.insert(whole, row);
        Ok(())
    }

    fn row(&mut self, root: Term, terms: &Terms) -> Result<&Row> {
        let mut open = vec![root];
        while let Some(term) = open.pop() {
            let operands = operands(term, terms).filter(|_| !self.leaves.contains(&term));
            let args = operands.unwrap_or_default();
            if self.rows.contains_key(&term) {
                continue;
            } else if args.iter().any(|arg| !self.rows.contains_key(arg)) {
                open.extend([&[term], args].concat());
                continue;
            }
            let args = Vec::from_iter(args.iter().map(|arg| &self.rows[arg][..]));
            let (circuit, width) = (&mut self.circuit, terms.sort(term).width().unwrap_or(1) as usize);
            circuit.spend(args.iter().fold(width, |work, row| work.saturating_add(row.len())))?;
            let row = match operands {
                Some(_) => circuit.operation(terms.op(term), &args)?,
                None => (0..width).map(|_| circuit.input()).collect(),
            };
            self.rows.insert(term, row);
        }
        Ok(&self.rows[&root])
    }
}

fn sign(row: &[Bit]) -> Bit {
    row[row.len() - 1]
}

fn extended(row: &[Bit], extra: usize, fill: Bit) -> Row {
    [row, &vec![fill; extra]].concat()
}

/// What maps the signed order to the unsigned one.
fn flip_sign(row: &[Bit]) -> Row {
    extended(&row[..row.len() - 1], 1, !sign(row))
}

fn reversed(row: &[Bit]) -> Row {
    row.iter().rev().copied().collect()
}

impl Circuit {
    fn operation(&mut self, op: &Op, args: &[&[Bit]]) -> Result<Row> {
        Ok(match (op, args) {
            (Op::Constant(value), _) => match value.to_bit_vector() {
                Some((width, bits)) => (0..width).map(|place| Bit::constant(bits.bit(place.into()))).collect(),
                None => vec![Bit::constant(value.as_bool().ok_or("a constant has no bits")?)],
            },
            (Op::Not, [a]) => complement(a),
            (Op::And, _) => vec![self.all(args.concat())],
            (Op::Or, _) => vec![!self.all(complement(&args.concat()))],
            (Op::Implies, [a, b]) => vec![!self.and(a[0], !b[0])],
            (Op::Xor, [a, b]) => vec![self.xor(a[0], b[0])],
            (Op::Apply, [a, b, c]) => vec![self.majority([a[0], b[0], c[0]])],
            (Op::Eq, [a, b]) => vec![self.equal(a, b)],
            (Op::Ite, [condition, a, b]) => self.select(condition[0], a, b),
            (Op::Purified, [a]) => a.to_vec(),
            (&Op::Bv(op), [a]) => self.word(op, a, a)?,
            (&Op::Bv(op), [a, b]) => self.word(op, a, b)?,
            _ => return Err("an operator has no circuit".into()),
        })
    }

    fn word(&mut self, op: BvOp, a: &[Bit], b: &[Bit]) -> Result<Row> {
        let width = a.len();
        let rotated = |places: usize| [&a[places..], &a[..places]].concat();
        Ok(match op {
            BvOp::Concat => [b, a].concat(),
            BvOp::Extract { high, low } => a[low as usize..=high as usize].to_vec(),
            BvOp::Repeat(count) => a.repeat(count as usize),
            BvOp::ZeroExtend(extra) => extended(a, extra as usize, Bit::FALSE),
            BvOp::SignExtend(extra) => extended(a, extra as usize, sign(a)),
            BvOp::RotateLeft(places) => rotated(width - places as usize % width),
            BvOp::RotateRight(places) => rotated(places as usize % width),
            BvOp::Not => complement(a),
            BvOp::And => self.bitwise(a, b, Self::and),
            BvOp::Nand => self.bitwise(a, b, |circuit, a, b| !circuit.and(a, b)),
            BvOp::Or => self.bitwise(a, b, |circuit, a, b| !circuit.and(!a, !b)),
            BvOp::Nor => self.bitwise(a, b, |circuit, a, b| circuit.and(!a, !b)),
            BvOp::Xor => self.bitwise(a, b, Self::xor),
            BvOp::Xnor => self.bitwise(a, b, |circuit, a, b| !circuit.xor(a, b)),
            BvOp::Neg => self.negated_if(!Bit::FALSE, a),
            BvOp::Add => self.add(a, b, Bit::FALSE).0,
            BvOp::Sub => self.subtract(a, b).0,
            BvOp::Mul => self.multiply(a, b)?,
            BvOp::Udiv => self.divide(a, b)?.0,
            BvOp::Urem => self.divide(a, b)?.1,
            BvOp::Sdiv | BvOp::Srem | BvOp::Smod => self.signed_division(op, a, b)?,
            BvOp::Shl => reversed(&self.shift(reversed(a), b, Bit::FALSE)?),
            BvOp::Lshr => self.shift(a.to_vec(), b, Bit::FALSE)?,
            BvOp::Ashr => self.shift(a.to_vec(), b, sign(a))?,
            _ => vec![self.predicate(op, a, b)?],
        })
    }

    fn predicate(&mut self, op: BvOp, a: &[Bit], b: &[Bit]) -> Result<Bit> {
        Ok(match op {
            BvOp::Comp => self.equal(a, b),
            BvOp::Ult | BvOp::Usubo => self.less(a, b),
            BvOp::Ule => !self.less(b, a),
            BvOp::Ugt => self.less(b, a),
            BvOp::Uge => !self.less(a, b),
            BvOp::Slt => self.less(&flip_sign(a), &flip_sign(b)),
            BvOp::Sle => !self.less(&flip_sign(b), &flip_sign(a)),
            BvOp::Sgt => self.less(&flip_sign(b), &flip_sign(a)),
            BvOp::Sge => !self.less(&flip_sign(a), &flip_sign(b)),
            BvOp::Nego => self.all(complement(&flip_sign(a))),
            BvOp::Sdivo => self.all([&complement(&flip_sign(a)), b].concat()),
            BvOp::Uaddo => self.add(a, b, Bit::FALSE).1,
            BvOp::Saddo => self.overflows(BvOp::Add, [a, b], 1, sign)?,
            BvOp::Ssubo => self.overflows(BvOp::Sub, [a, b], 1, sign)?,
            BvOp::Umulo => self.overflows(BvOp::Mul, [a, b], a.len(), |_| Bit::FALSE)?,
            BvOp::Smulo => self.overflows(BvOp::Mul, [a, b], a.len(), sign)?,
            _ => return Err("an operator has no circuit".into()),
        })
    }

    /// Whether `op` on operands that are extended by `extra` bits gives no extension of a word.
    fn overflows(&mut self, op: BvOp, args: [&[Bit]; 2], extra: usize, fill: fn(&[Bit]) -> Bit) -> Result<Bit> {
        let [a, b] = args.map(|row| extended(row, extra, fill(row)));
        let exact = self.word(op, &a, &b)?;
        let (kept, excess) = exact.split_at(args[0].len());
        Ok(!self.equal(excess, &vec![fill(kept); extra]))
    }

    fn negated_if(&mut self, condition: Bit, row: &[Bit]) -> Row {
        let (opposite, _) = self.subtract(&vec![Bit::FALSE; row.len()], row);
        self.select(condition, &opposite, row)
    }

    fn signed_division(&mut self, op: BvOp, a: &[Bit], b: &[Bit]) -> Result<Row> {
        let [dividend, divisor] = [a, b].map(|row| self.negated_if(sign(row), row));
        let ((quotient, remainder), signs_differ) = (self.divide(&dividend, &divisor)?, self.xor(sign(a), sign(b)));
        let remainder = self.negated_if(sign(a), &remainder);
        Ok(match op {
            BvOp::Sdiv => self.negated_if(signs_differ, &quotient),
            BvOp::Srem => remainder,
            _ => {
                let (is_exact, (moved, _)) = (self.all(complement(&remainder)), self.add(&remainder, b, Bit::FALSE));
                let moves = self.and(signs_differ, !is_exact);
                self.select(moves, &moved, &remainder)
            }
        })
    }
}
