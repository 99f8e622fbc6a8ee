//! The circuit of some terms down to their leaves, for all operators. Each must be wired as the checker wires it.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Meanings;
use super::region::Opening;
use crate::circuit::{Bit, Circuit, constant};
use crate::term::{BvOp, Op, Sort, Term, TermStore, Value, Visit};
use crate::theory::bv::blast::apply;
use crate::theory::bv::operation;

/// How the bits of `term` follow from those of its arguments, if they do.
pub(super) fn opening(terms: &TermStore, term: Term) -> Option<Opening> {
    let args = terms.args(term);
    let has_bits = |&arg: &Term| matches!(terms.sort(arg), Sort::Bool | Sort::BitVec(_));
    // The formulas of the inputs are made of these, so none may be a leaf.
    let is_free = match terms.op(term) {
        _ if !args.iter().all(has_bits) => return None,
        Op::Constant(_) | Op::Not | Op::Bv(BvOp::Extract { .. }) => true,
        Op::Eq => args.iter().any(|&arg| terms.value(arg).is_some() && *terms.sort(arg) == Sort::BitVec(1)),
        Op::And | Op::Or | Op::Xor | Op::Implies | Op::Ite | Op::Purified | Op::Bv(_) => false,
        _ => return None,
    };
    Some(Opening { operands: args.into(), is_free })
}

pub(super) struct Cone {
    pub circuit: Circuit,
    pub meanings: Meanings,
    pub opened: FxHashSet<Term>,
    /// The terms with free bits that the checker would look into.
    pub leaves: Vec<Term>,
    rows: FxHashMap<Term, Vec<Bit>>,
    /// For a leaf: the bits that it takes from other words, each row with its lowest place.
    borrowed: FxHashMap<Term, Vec<(usize, Vec<Bit>)>>,
}

impl Cone {
    pub fn new(opened: FxHashSet<Term>) -> Self {
        let (mut circuit, meanings, leaves, rows, borrowed): (Circuit, _, _, _, _) = Default::default();
        circuit.is_plain = true;
        Self { circuit, meanings, opened, leaves, rows, borrowed }
    }

    /// Gives `word` the bits of `other`, if it is a leaf or a slice of one that nothing has read yet. Says whether it did.
    pub fn identify(&mut self, [word, other]: [Term; 2], terms: &TermStore, budget: &Budget) -> Result<bool, Stopped> {
        let (leaf, low) = match operation(terms, word) {
            Some((BvOp::Extract { low, .. }, whole, _)) => (whole, low as usize),
            _ => (word, 0),
        };
        if operation(terms, leaf).is_some() || terms.value(leaf).is_some() || self.rows.contains_key(&leaf) {
            return Ok(false);
        }
        let row = self.row(other, terms, budget)?.to_vec();
        let taken = self.borrowed.entry(leaf).or_default();
        let is_apart = |(start, own): &(usize, Vec<Bit>)| start + own.len() <= low || low + row.len() <= *start;
        let is_free = !self.rows.contains_key(&leaf) && taken.iter().all(is_apart);
        taken.extend(is_free.then_some((low, row)));
        Ok(is_free)
    }

    pub fn row(&mut self, root: Term, terms: &TermStore, budget: &Budget) -> Result<&[Bit], Stopped> {
        let is_open = |term| self.opened.contains(&term) || opening(terms, term).is_some_and(|own| own.is_free);
        let visit = |term| match self.rows.contains_key(&term) {
            false if !is_open(term) => Visit::Leaf,
            is_done => Visit::unless(is_done),
        };
        for term in terms.post_order(&[root], visit) {
            let width = terms.sort(term).width().unwrap_or(1) as usize;
            budget.spend(20 + 10 * width as u64)?;
            let row = if is_open(term) {
                let args = Vec::from_iter(terms.args(term).iter().map(|arg| &self.rows[arg][..]));
                Wiring { circuit: &mut self.circuit, budget }.operation(terms.op(term), &args)?
            } else {
                let mut row = self.circuit.inputs(width);
                self.meanings.name(&row, term);
                for (low, bits) in self.borrowed.get(&term).into_iter().flatten() {
                    row[*low..][..bits.len()].copy_from_slice(bits);
                }
                self.leaves.extend(opening(terms, term).map(|_| term));
                row
            };
            self.rows.insert(term, row);
        }
        Ok(&self.rows[&root])
    }
}

fn complement(row: &[Bit]) -> Vec<Bit> {
    row.iter().map(|&bit| !bit).collect()
}

fn sign(row: &[Bit]) -> Bit {
    row[row.len() - 1]
}

fn flip_sign(row: &[Bit]) -> Vec<Bit> {
    [&row[..row.len() - 1], &[!sign(row)]].concat()
}

struct Wiring<'a> {
    circuit: &'a mut Circuit,
    budget: &'a Budget,
}

impl Wiring<'_> {
    fn operation(&mut self, op: &Op, args: &[&[Bit]]) -> Result<Vec<Bit>, Stopped> {
        Ok(match op {
            Op::Constant(value) => match &**value {
                Value::BitVec(word) => constant(&word.bits, word.width as usize),
                _ => vec![Bit::TRUE.with_truth(value.as_bool() == Some(true))],
            },
            Op::Not => complement(args[0]),
            Op::And => vec![self.circuit.all(args.concat())],
            Op::Or => vec![!self.circuit.all(complement(&args.concat()))],
            Op::Implies => vec![self.circuit.or(!args[0][0], args[1][0])],
            Op::Xor => vec![self.circuit.xor(args[0][0], args[1][0])],
            Op::Eq => vec![self.circuit.equal(args[0], args[1])],
            Op::Ite => self.circuit.select(args[0][0], args[1], args[2]),
            &Op::Bv(op) => self.word(op, args[0], args[args.len() - 1])?,
            _ => args[0].to_vec(),
        })
    }

    fn word(&mut self, op: BvOp, a: &[Bit], b: &[Bit]) -> Result<Vec<Bit>, Stopped> {
        let width = a.len();
        let rotated = |places: usize| [&a[places..], &a[..places]].concat();
        Ok(match op {
            BvOp::Repeat(count) => a.repeat(count as usize),
            BvOp::ZeroExtend(extra) => [a, &vec![Bit::FALSE; extra as usize]].concat(),
            BvOp::RotateLeft(places) => rotated(width - places as usize % width),
            BvOp::RotateRight(places) => rotated(places as usize % width),
            BvOp::Or => self.circuit.bitwise(a, b, Circuit::or),
            BvOp::Nand => complement(&self.word(BvOp::And, a, b)?),
            BvOp::Nor => complement(&self.word(BvOp::Or, a, b)?),
            BvOp::Xnor => complement(&self.word(BvOp::Xor, a, b)?),
            BvOp::Sdiv | BvOp::Srem | BvOp::Smod => self.signed_division(op, a, b)?,
            BvOp::Comp => vec![self.circuit.equal(a, b)],
            BvOp::Ult | BvOp::Usubo => vec![self.circuit.less(a, b)],
            BvOp::Ugt => vec![self.circuit.less(b, a)],
            BvOp::Ule => vec![!self.circuit.less(b, a)],
            BvOp::Uge => vec![!self.circuit.less(a, b)],
            BvOp::Slt => self.word(BvOp::Ult, &flip_sign(a), &flip_sign(b))?,
            BvOp::Sgt => self.word(BvOp::Ugt, &flip_sign(a), &flip_sign(b))?,
            BvOp::Sle => self.word(BvOp::Ule, &flip_sign(a), &flip_sign(b))?,
            BvOp::Sge => self.word(BvOp::Uge, &flip_sign(a), &flip_sign(b))?,
            BvOp::Nego => vec![self.circuit.all(complement(&flip_sign(a)))],
            BvOp::Sdivo => vec![self.circuit.all([&complement(&flip_sign(a)), b].concat())],
            // The carry out of `a + b` is whether `b` exceeds the complement of `a`.
            BvOp::Uaddo => vec![self.circuit.less(&complement(a), b)],
            BvOp::Saddo => self.overflows(BvOp::Add, BvOp::SignExtend(1), [a, b])?,
            BvOp::Ssubo => self.overflows(BvOp::Sub, BvOp::SignExtend(1), [a, b])?,
            BvOp::Umulo => self.overflows(BvOp::Mul, BvOp::ZeroExtend(width as u32), [a, b])?,
            BvOp::Smulo => self.overflows(BvOp::Mul, BvOp::SignExtend(width as u32), [a, b])?,
            _ => apply(self.circuit, op, a, b, self.budget)?,
        })
    }

    fn overflows(&mut self, op: BvOp, extension: BvOp, [a, b]: [&[Bit]; 2]) -> Result<Vec<Bit>, Stopped> {
        let (wide_a, wide_b) = (self.word(extension, a, a)?, self.word(extension, b, b)?);
        let exact = self.word(op, &wide_a, &wide_b)?;
        let expected = self.word(extension, &exact[..a.len()], a)?;
        Ok(vec![!self.circuit.equal(&exact, &expected)])
    }

    fn negated_if(&mut self, condition: Bit, row: &[Bit]) -> Vec<Bit> {
        let opposite = self.circuit.subtract(&vec![Bit::FALSE; row.len()], row);
        self.circuit.select(condition, &opposite, row)
    }

    fn signed_division(&mut self, op: BvOp, a: &[Bit], b: &[Bit]) -> Result<Vec<Bit>, Stopped> {
        let [dividend, divisor] = [a, b].map(|row| self.negated_if(sign(row), row));
        let [quotient, remainder] = self.circuit.divide(&dividend, &divisor, self.budget)?;
        let (signs_differ, remainder) = (self.circuit.xor(sign(a), sign(b)), self.negated_if(sign(a), &remainder));
        Ok(match op {
            BvOp::Sdiv => self.negated_if(signs_differ, &quotient),
            BvOp::Srem => remainder,
            _ => {
                let (is_exact, moved) = (self.circuit.all(complement(&remainder)), self.circuit.add(&remainder, b));
                let moves = self.circuit.and(signs_differ, !is_exact);
                self.circuit.select(moves, &moved, &remainder)
            }
        })
    }
}
