//! The values of bit-vector terms on the trail.

use smallvec::{SmallVec, smallvec};

use super::{Atom, operation};
use crate::search::backtrack::Table;
use crate::search::{Context, Fault, Level};
use crate::term::{BitVector, BvOp, Term, Value};

/// `op(a, b)`, or `op(a)`, for an operator of the normal form.
pub(super) fn compute(op: BvOp, a: &BitVector, b: &BitVector) -> BitVector {
    match op {
        BvOp::Concat => a.concat(b),
        BvOp::Extract { high, low } => a.extract(high, low),
        BvOp::SignExtend(extra) => a.sign_extend(extra),
        BvOp::Not => a.not(),
        BvOp::Neg => a.neg(),
        _ => crate::model::apply_binary(op, a, b).expect("an operator of the normal form"),
    }
}

/// The work of computing or copying `value`.
pub(super) fn work(value: &BitVector) -> u64 {
    if value.width < 63 { 4 } else { 15 + u64::from(value.width) / 64 }
}

impl Atom {
    pub(super) fn holds(self, left: &BitVector, right: &BitVector) -> bool {
        if self.is_equation { left == right } else { left.bits < right.bits }
    }
}

/// Remembers each value until the level that computed it is undone.
#[derive(Debug, Default)]
pub(super) struct Values {
    known: Table<Option<BitVector>>,
}

impl Values {
    fn find<'a>(&'a self, term: Term, cx: &'a Context) -> Option<&'a BitVector> {
        let atomic = || cx.terms().value(term).or_else(|| cx.trail().value(cx.find_variable(term)?));
        self.known.get(term.index()).as_ref().or_else(|| atomic().and_then(Value::as_bit_vector))
    }

    /// The value of `root`, all of whose words are assigned.
    pub fn of(&mut self, root: Term, cx: &Context) -> Result<BitVector, Fault> {
        let mut open: SmallVec<[Term; 8]> = smallvec![];
        loop {
            let term = open.pop().unwrap_or(root);
            match self.find(term, cx) {
                Some(value) if term == root => return Ok(value.clone()),
                Some(_) => continue,
                None => {}
            }
            let (op, a, b) = operation(cx.terms(), term).ok_or_else(|| Fault::internal("a word has no value"))?;
            if let (Some(a), Some(b)) = (self.find(a, cx), self.find(b, cx)) {
                let value = compute(op, a, b);
                cx.budget.spend(4 + work(&value))?;
                self.known.set(cx.level(), term.index(), Some(value));
            } else {
                open.extend([term, a, b]);
            }
        }
    }

    pub fn truth(&mut self, atom: Atom, cx: &Context) -> Result<bool, Fault> {
        let (left, right) = (self.of(atom.sides[0], cx)?, self.of(atom.sides[1], cx)?);
        cx.budget.spend(2 * work(&left))?;
        Ok(atom.holds(&left, &right))
    }

    pub fn undo_from(&mut self, level: Level) {
        self.known.undo_from(level);
    }
}
