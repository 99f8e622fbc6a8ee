//! From terms to circuits.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;

use super::certify::Meanings;
use super::lazy::Postponed;
use super::{Atom, operation, width};
use crate::circuit::{Bit, Circuit, constant};
use crate::term::{BvOp, Op, Term, TermStore, Value, Visit};
use crate::threshold::Threshold;

/// No circuit is begun that may have more gates than this. With its clauses a gate takes some 400 bytes.
pub(super) const MAX_GATES: Threshold<u64> = Threshold(3_000_000, 300);

/// A product or a division of up to this many gates is built at once.
const CHEAP: Threshold<u64> = Threshold(2 * 32 * 32, 30);

/// About the number of gates for `term`, without those of its arguments.
pub(super) fn gates(terms: &TermStore, term: Term) -> u64 {
    let width = u64::from(width(terms, term));
    match operation(terms, term) {
        Some((BvOp::Mul, factor, _)) => match terms.value(factor).and_then(Value::as_bit_vector) {
            Some(factor) => width * factor.signed().bit_length() as u64,
            None => 2 * width * width,
        },
        Some((BvOp::Udiv | BvOp::Urem, ..)) => 2 * width * width,
        Some((BvOp::Shl | BvOp::Lshr | BvOp::Ashr, ..)) => width * u64::from(width.ilog2() + 2),
        Some((BvOp::Add | BvOp::Sub | BvOp::Neg, ..)) => 3 * width,
        _ => width,
    }
}

/// Whether `term` is a product or a division whose circuit is worth putting off.
pub(super) fn is_dear(terms: &TermStore, term: Term) -> bool {
    matches!(operation(terms, term), Some((BvOp::Mul | BvOp::Udiv | BvOp::Urem, ..)))
        && gates(terms, term) > CHEAP.get()
}

/// The bits of terms. It opens an `ite` and a purified term too, unless it was given their bits.
#[derive(Debug, Default)]
pub(super) struct Blaster {
    pub circuit: Circuit,
    rows: FxHashMap<Term, Vec<Bit>>,
    conditions: FxHashMap<Term, Bit>,
    /// If this is a list, each operation that [`is_dear`] gets free bits, and is noted here.
    pub postponed: Option<Vec<Postponed>>,
    /// Only while a certificate is written.
    pub meanings: Option<Meanings>,
}

impl Blaster {
    /// Makes `row` the bits of `term`, whatever that is.
    pub fn give(&mut self, term: Term, row: Vec<Bit>) {
        self.rows.insert(term, row);
    }

    /// Gives `term` free bits, unless it has bits, and returns them.
    pub fn free(&mut self, terms: &TermStore, term: Term) -> &[Bit] {
        self.rows.entry(term).or_insert_with(|| self.circuit.inputs(width(terms, term) as usize))
    }

    /// The input that stands for the condition of an `ite`.
    pub fn condition(&mut self, formula: Term) -> Bit {
        let bit = *self.conditions.entry(formula).or_insert_with(|| self.circuit.input());
        self.meanings.iter_mut().for_each(|meanings| meanings.name(&[bit], formula));
        bit
    }

    /// Makes `bit` stand for `formula`, as a condition.
    pub fn give_condition(&mut self, formula: Term, bit: Bit) {
        self.conditions.insert(formula, bit);
    }

    /// The bit that says whether `atom` holds.
    pub fn atom(&mut self, terms: &TermStore, atom: Atom, budget: &Budget) -> Result<Bit, Stopped> {
        let [left, right] = atom.sides;
        self.row(terms, left, budget)?;
        self.row(terms, right, budget)?;
        let (left, right) = (&self.rows[&left], &self.rows[&right]);
        budget.spend(5 * left.len() as u64)?;
        Ok(if atom.is_equation { self.circuit.equal(left, right) } else { self.circuit.less(left, right) })
    }

    /// The bits of `root`, lowest first.
    pub fn row(&mut self, terms: &TermStore, root: Term, budget: &Budget) -> Result<&[Bit], Stopped> {
        let order = terms.post_order(&[root], |term| match terms.op(term) {
            _ if self.rows.contains_key(&term) || terms.sort(term).width().is_none() => Visit::Skip,
            Op::Ite | Op::Purified => Visit::Enter,
            _ if operation(terms, term).is_some() => Visit::Enter,
            _ => Visit::Leaf,
        });
        for term in order {
            budget.spend(20 + 5 * u64::from(width(terms, term)))?;
            let row = self.build(terms, term, budget)?;
            self.rows.insert(term, row);
        }
        Ok(&self.rows[&root])
    }

    fn build(&mut self, terms: &TermStore, term: Term, budget: &Budget) -> Result<Vec<Bit>, Stopped> {
        let width = width(terms, term) as usize;
        if let Some((op, a, b)) = operation(terms, term) {
            let Some(postponed) = self.postponed.as_mut().filter(|_| is_dear(terms, term)) else {
                return apply(&mut self.circuit, op, &self.rows[&a], &self.rows[&b], budget);
            };
            let result = self.circuit.inputs(width);
            self.meanings.iter_mut().for_each(|meanings| meanings.name(&result, term));
            postponed.push(Postponed {
                op,
                rows: [self.rows[&a].clone(), self.rows[&b].clone(), result.clone()],
                tries: 0,
            });
            return Ok(result);
        }
        Ok(match (terms.op(term), terms.args(term), terms.value(term).and_then(Value::as_bit_vector)) {
            (.., Some(value)) => constant(&value.bits, width),
            (Op::Purified, [inner], _) => self.rows[inner].clone(),
            (Op::Ite, [condition, then, otherwise], _) => {
                let condition = self.condition(*condition);
                self.circuit.select(condition, &self.rows[then], &self.rows[otherwise])
            }
            _ => {
                let row = self.circuit.inputs(width);
                self.meanings.iter_mut().for_each(|meanings| meanings.name(&row, term));
                row
            }
        })
    }
}

pub(super) fn apply(
    circuit: &mut Circuit,
    op: BvOp,
    a: &[Bit],
    b: &[Bit],
    budget: &Budget,
) -> Result<Vec<Bit>, Stopped> {
    let sign = a[a.len() - 1];
    Ok(match op {
        BvOp::Concat => [b, a].concat(),
        BvOp::Extract { high, low } => a[low as usize..=high as usize].to_vec(),
        BvOp::SignExtend(extra) => [a, &vec![sign; extra as usize]].concat(),
        BvOp::Not => a.iter().map(|&bit| !bit).collect(),
        BvOp::And => circuit.bitwise(a, b, Circuit::and),
        BvOp::Xor => circuit.bitwise(a, b, Circuit::xor),
        BvOp::Neg => circuit.subtract(&vec![Bit::FALSE; a.len()], a),
        BvOp::Add => circuit.add(a, b),
        BvOp::Sub => circuit.subtract(a, b),
        BvOp::Mul => circuit.multiply(a, b, budget)?,
        BvOp::Udiv | BvOp::Urem => {
            let [quotient, remainder] = circuit.divide(a, b, budget)?;
            if op == BvOp::Udiv { quotient } else { remainder }
        }
        BvOp::Shl => circuit.shift_up(a, b),
        BvOp::Lshr => circuit.shift_down(a, b, Bit::FALSE),
        BvOp::Ashr => circuit.shift_down(a, b, sign),
        _ => unreachable!("{op:?} is not in the normal form"),
    })
}
