//! Forbidden intervals. A literal that is linear in a view of `x` forbids it an interval on the circle of values.
//!
//! If each interval of a cycle ends inside the next, they cover the circle: else the end that lies nearest before a free
//! point would be inside an interval that ends nearer still. That holds whatever values the bounds have.

use mcsat_algebra::Integer;

use crate::rewrite::Words;
use crate::search::{Context, Fault, Lit};
use crate::term::{BitVector, BvOp, Term};
use crate::theory::bv::unit::Restriction;
use crate::theory::bv::values::{Values, work};
use crate::theory::bv::{invent, operation, width};

/// Under `lit`, the view is not in `low..high`.
struct Interval {
    lit: Lit,
    low: Term,
    high: Term,
    start: BitVector,
    length: BitVector,
}

/// Where a walk along the intervals ends.
pub(in crate::theory::bv) enum Walk {
    /// At a value in none of them.
    Gap(BitVector),
    /// Nowhere, as this conflict says.
    Covered(Vec<Lit>),
}

/// The intervals that are forbidden to one view.
pub(in crate::theory::bv) struct Intervals {
    view: Term,
    intervals: Vec<Interval>,
    /// A literal that forbids everything, since the bounds of what it allows are equal.
    total: Option<Interval>,
}

impl Intervals {
    pub fn gather(view: Term, from: &[Restriction], values: &mut Values, cx: &mut Context) -> Result<Self, Fault> {
        let mut bounds = Vec::from_iter(unreachable_values(view, cx).map(|(low, high)| (Lit::TRUE, low, high)));
        for Restriction { lit, unit } in from {
            if let Some(range) = unit.shape(cx.terms_mut()).range.filter(|range| range.view == view) {
                let (low, high) = if lit.is_positive() { (range.high, range.low) } else { (range.low, range.high) };
                bounds.push((*lit, low, high));
            }
        }
        let mut gathered = Self { view, intervals: Vec::new(), total: None };
        for (lit, low, high) in bounds {
            let start = values.of(low, cx)?;
            let interval = Interval { lit, low, high, length: values.of(high, cx)?.sub(&start), start };
            if !interval.length.bits.is_zero() {
                gathered.intervals.push(interval);
            } else if lit.is_positive() {
                gathered.total = Some(interval);
            }
        }
        Ok(gathered)
    }

    /// Goes up from `start`, always to the end of the interval that reaches farthest.
    pub fn walk(&self, start: Option<BitVector>, cx: &mut Context) -> Result<Walk, Fault> {
        if let Some(total) = &self.total {
            let is_empty = Words::new(cx.terms_mut()).equal(total.low, total.high);
            return Ok(Walk::Covered(vec![!total.lit, !invent(is_empty, cx)]));
        }
        let mut point = BitVector::new(width(cx.terms(), self.view), start.map_or(Integer::ZERO, |start| start.bits));
        let mut path = Vec::new();
        loop {
            cx.budget.spend(work(&point) * self.intervals.len() as u64)?;
            let reaches = self.intervals.iter().enumerate().map(|(index, interval)| {
                (&interval.length.bits - &point.sub(&interval.start).bits, std::cmp::Reverse(index))
            });
            let Some((_, std::cmp::Reverse(next))) = reaches.max().filter(|(reach, _)| reach.is_positive()) else {
                return Ok(Walk::Gap(point));
            };
            if let Some(first) = path.iter().position(|&index| index == next) {
                return self.explain(&path[first..], cx).map(Walk::Covered);
            }
            path.push(next);
            point = self.intervals[next].start.add(&self.intervals[next].length);
        }
    }

    fn explain(&self, cycle: &[usize], cx: &mut Context) -> Result<Vec<Lit>, Fault> {
        let mut clause = Vec::new();
        for (&own, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            cx.budget.spend(300)?;
            let (own, next) = (&self.intervals[own], &self.intervals[next]);
            let mut words = Words::new(cx.terms_mut());
            let (offset, length) = (words.sub(own.high, next.low), words.sub(next.high, next.low));
            let is_inside = words.less(offset, length);
            clause.extend([!own.lit, !invent(is_inside, cx)]);
        }
        Ok(clause)
    }
}

/// The bounds of the values that `view` cannot take, if it is an extension.
fn unreachable_values(view: Term, cx: &mut Context) -> Option<(Term, Term)> {
    let (op, high, low) = operation(cx.terms(), view)?;
    let (total, kept) = (width(cx.terms(), view), width(cx.terms(), low) as usize);
    let (first, end) = match op {
        BvOp::SignExtend(_) => (Integer::ONE << (kept - 1), -(Integer::ONE << (kept - 1))),
        BvOp::Concat => {
            let prefix = &cx.terms().value(high)?.as_bit_vector()?.bits;
            ((prefix + &Integer::ONE) << kept, prefix << kept)
        }
        _ => return None,
    };
    let mut words = Words::new(cx.terms_mut());
    Some((words.constant(BitVector::new(total, first)), words.constant(BitVector::new(total, end))))
}
