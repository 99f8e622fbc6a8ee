//! What an atom says about its word `x`, in terms without `x`: which slices it fixes, and which interval it selects.

use super::unit::Unit;
use crate::rewrite::{Sum, Words};
use crate::term::{BitVector, BvOp, Term};
use crate::threshold::Threshold;

/// An equation is taken apart in at most this many steps, since shared subterms could make it exponentially many.
const MAX_STEPS: Threshold<usize> = Threshold(64, 3);

/// The bits of `x` from position `low` up equal `term`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slice {
    pub low: u32,
    pub term: Term,
}

/// The atom holds just if `view`, a term with `x`, lies in `low..high`. That wraps around, and is empty if `low = high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub view: Term,
    pub low: Term,
    pub high: Term,
}

#[derive(Debug)]
pub(super) struct Shape {
    /// What follows if the atom is false, and if it is true.
    pub slices: [Vec<Slice>; 2],
    pub range: Option<Range>,
}

impl Shape {
    pub fn of(unit: &Unit, words: &mut Words) -> Self {
        let [left, right] = unit.atom.sides;
        let mut reader = Reader { unit, words };
        if !unit.atom.is_equation {
            return Self { slices: Default::default(), range: reader.order_range(left, right) };
        }
        let opposite = (reader.words.width(left) == 1).then(|| reader.slices(left, right, true));
        let slices = [opposite.unwrap_or_default(), reader.slices(left, right, false)];
        Self { slices, range: reader.equation_range(left, right) }
    }
}

/// A sum with at most one summand that has `x`.
struct Linear {
    multiple: Option<(Term, BitVector)>,
    rest: Sum,
}

struct Reader<'a, 'b> {
    unit: &'a Unit,
    words: &'a mut Words<'b>,
}

impl Reader<'_, '_> {
    fn linear(&self, mut rest: Sum) -> Option<Linear> {
        let views: Vec<Term> = rest.summands.keys().copied().filter(|&term| self.unit.has_x(term)).collect();
        let multiple = views.first().and_then(|view| rest.summands.remove_entry(view));
        (views.len() <= 1).then_some(Linear { multiple, rest })
    }

    /// The slices that `left = right` fixes; or, for single bits that are `opposite`, `left ≠ right`.
    fn slices(&mut self, left: Term, right: Term, opposite: bool) -> Vec<Slice> {
        let zero = self.words.number(self.words.width(left), opposite.into());
        let mut open = Vec::from_iter(self.solve_sum(self.words.difference(left, right), zero));
        let mut slices = Vec::new();
        for _ in 0..MAX_STEPS.get() {
            let Some((term, offset, target)) = open.pop() else { break };
            match self.words.parts(term) {
                _ if term == self.unit.x => slices.push(Slice { low: offset, term: target }),
                Some(parts) if self.unit.has_x(term) => self.descend(term, parts, offset, target, &mut open),
                _ => {}
            }
        }
        slices
    }

    /// From the bits of `term` at `offset` being `target`, concludes the like for its arguments.
    fn descend(
        &mut self,
        term: Term,
        (op, a, b): (BvOp, Term, Term),
        offset: u32,
        target: Term,
        open: &mut Vec<(Term, u32, Term)>,
    ) {
        let width = self.words.width(target);
        match op {
            BvOp::Extract { low, .. } => open.push((a, offset + low, target)),
            BvOp::Not => open.push((a, offset, self.words.not(target))),
            BvOp::Concat | BvOp::SignExtend(_) => {
                let below = self.words.width(b).saturating_sub(offset).min(width);
                if below > 0 {
                    open.push((b, offset, self.words.slice(target, 0, below)));
                }
                if below < width && op == BvOp::Concat {
                    let above = self.words.slice(target, below, width - below);
                    open.push((a, offset + below - self.words.width(b), above));
                }
            }
            BvOp::Xor if self.unit.has_x(a) != self.unit.has_x(b) => {
                let (inner, other) = if self.unit.has_x(a) { (a, b) } else { (b, a) };
                let other = self.words.slice(other, offset, width);
                open.push((inner, offset, self.words.xor(target, other)));
            }
            BvOp::Add | BvOp::Sub | BvOp::Neg | BvOp::Mul if offset == 0 => {
                open.extend(self.solve_sum(self.words.sum(term), target).filter(|&(inner, ..)| inner != term));
            }
            _ => {}
        }
    }

    /// From the low bits of `sum` being `target`, concludes the low bits of its summand with `x`.
    fn solve_sum(&mut self, sum: Sum, target: Term) -> Option<(Term, u32, Term)> {
        let Linear { multiple, rest } = self.linear(sum)?;
        let (view, coefficient) = multiple?;
        let (width, places) = (self.words.width(target), coefficient.bits.trailing_zeros()? as u32);
        let kept = width.checked_sub(places).filter(|&kept| kept > 0)?;
        let rest = self.words.total(&rest);
        let rest = self.words.slice(rest, 0, width);
        let product = self.words.sub(target, rest);
        let odd_product = self.words.slice(product, places, kept);
        Some((view, 0, self.words.scale(odd_product, &coefficient.extract(width - 1, places).inverse()?)))
    }

    fn equation_range(&mut self, left: Term, right: Term) -> Option<Range> {
        let Linear { multiple, rest } = self.linear(self.words.difference(left, right))?;
        let (view, coefficient) = multiple?;
        let low = self.words.total(&rest.scaled(&coefficient.neg().inverse()?));
        Some(Range { view, low, high: self.successor(low) })
    }

    fn successor(&mut self, term: Term) -> Term {
        let one = self.words.number(self.words.width(term), 1);
        self.words.add(term, one)
    }

    fn order_range(&mut self, left: Term, right: Term) -> Option<Range> {
        let mut sides = [self.linear(self.words.sum(left))?, self.linear(self.words.sum(right))?];
        let (view, coefficient) = sides.iter().find_map(|side| side.multiple.clone())?;
        let is_alike = |side: &Linear| side.multiple.as_ref().is_none_or(|own| *own == (view, coefficient.clone()));
        if !sides.iter().all(is_alike) {
            return None;
        }
        if !coefficient.bits.is_one() {
            // Flipping all bits reverses the order, and turns `p - view` into `view - p - 1`.
            coefficient.neg().bits.is_one().then_some(())?;
            sides.reverse();
            for side in &mut sides {
                side.rest = side.rest.negated();
                side.rest.constant = side.rest.constant.add(&coefficient);
            }
        }
        let [p, q] = [0, 1].map(|side| self.words.total(&sides[side].rest));
        let (low, high) = match sides.map(|side| side.multiple.is_some()) {
            [true, true] => (self.words.neg(p), self.words.neg(q)),
            [true, false] => (self.words.neg(p), self.words.sub(q, p)),
            _ => {
                let above = self.successor(p);
                (self.words.sub(above, q), self.words.neg(q))
            }
        };
        Some(Range { view, low, high })
    }
}
