//! Feasible sets: finite unions of intervals with real algebraic ends.

use mcsat_algebra::{Integer, Real, Sign, SignTable};
use smallvec::SmallVec;

use crate::term::Signs;

/// Just below a number, or just above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Below,
    Above,
}

/// A place between real numbers. Open and closed ends of intervals are all cuts, and compare as such.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cut {
    Bottom,
    At(Real, Side),
    Top,
}

impl Cut {
    fn is_below(&self, number: &Real) -> bool {
        match self {
            Self::At(at, side) => (at, *side) < (number, Side::Above),
            infinite => *infinite == Self::Bottom,
        }
    }

    /// The number, and whether the cut lies on `side` of it.
    pub fn end(&self, side: Side) -> Option<(&Real, bool)> {
        match self {
            Self::At(at, own) => Some((at, *own == side)),
            _ => None,
        }
    }
}

/// The numbers between two cuts, of which the first is the lower.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub from: Cut,
    pub to: Cut,
}

impl Span {
    /// The only number in it, if it has no other.
    pub fn as_point(&self) -> Option<&Real> {
        match (&self.from, &self.to) {
            (Cut::At(from, Side::Below), Cut::At(to, Side::Above)) if from == to => Some(from),
            _ => None,
        }
    }

    /// Zero, or else the integer nearest to zero, or else the simplest dyadic number, or else its only number.
    pub fn simplest(&self) -> Real {
        let between = || Real::simplest_between(self.from.end(Side::Below), self.to.end(Side::Above)).into();
        self.as_point().cloned().unwrap_or_else(between)
    }

    /// The least integer above `from`, and the greatest below `to`.
    pub fn integer_ends(&self) -> (Option<Integer>, Option<Integer>) {
        let least = |(at, is_closed): (&Real, bool)| if is_closed { at.ceil() } else { at.floor() + Integer::ONE };
        let greatest = |(at, is_closed): (&Real, bool)| if is_closed { at.floor() } else { at.ceil() - Integer::ONE };
        (self.from.end(Side::Below).map(least), self.to.end(Side::Above).map(greatest))
    }

    pub fn has_integer(&self) -> bool {
        !matches!(self.integer_ends(), (Some(least), Some(greatest)) if least > greatest)
    }
}

/// Disjoint spans in ascending order, no two of which touch.
#[derive(Clone, Debug)]
pub(super) struct FeasibleSet(SmallVec<[Span; 1]>);

impl Default for FeasibleSet {
    /// All numbers.
    fn default() -> Self {
        Self(SmallVec::from_buf([Span { from: Cut::Bottom, to: Cut::Top }]))
    }
}

impl FeasibleSet {
    pub fn empty() -> Self {
        Self(SmallVec::new())
    }

    /// Where a polynomial with the sign table `table` has one of `signs`.
    pub fn with_signs(table: &SignTable, signs: Signs) -> Self {
        Self::from_pieces(&table.roots, &table.signs, signs)
    }

    /// The numbers `x` for which `x - root` has one of `signs`.
    pub fn around(root: &Real, signs: Signs) -> Self {
        Self::from_pieces(std::slice::from_ref(root), &[Sign::Negative, Sign::Positive], signs)
    }

    fn from_pieces(roots: &[Real], between: &[Sign], signs: Signs) -> Self {
        let mut spans = SmallVec::new();
        let mut open = signs.contains(between[0]).then_some(Cut::Bottom);
        for (root, &after) in roots.iter().zip(&between[1..]) {
            for (side, sign) in [(Side::Below, Sign::Zero), (Side::Above, after)] {
                if signs.contains(sign) {
                    open.get_or_insert_with(|| Cut::At(root.clone(), side));
                } else if let Some(from) = open.take() {
                    spans.push(Span { from, to: Cut::At(root.clone(), side) });
                }
            }
        }
        spans.extend(open.map(|from| Span { from, to: Cut::Top }));
        Self::of(spans)
    }

    fn of(spans: SmallVec<[Span; 1]>) -> Self {
        let cuts = || spans.iter().flat_map(|span| [&span.from, &span.to]);
        debug_assert!(cuts().is_sorted_by(|low, high| low < high), "spans are empty, touch or are out of order");
        Self(spans)
    }

    pub fn spans(&self) -> &[Span] {
        &self.0
    }

    pub fn contains(&self, number: &Real) -> bool {
        self.0.iter().find(|span| !span.to.is_below(number)).is_some_and(|span| span.from.is_below(number))
    }

    /// Whether it has no number, or no integer if `is_integer`.
    pub fn is_empty(&self, is_integer: bool) -> bool {
        if is_integer { !self.0.iter().any(Span::has_integer) } else { self.0.is_empty() }
    }

    /// Its only number, or its only integer if `is_integer`.
    pub fn as_singleton(&self, is_integer: bool) -> Option<Real> {
        let mut spans = self.0.iter().filter(|span| !is_integer || span.has_integer());
        match (spans.next()?, spans.next()) {
            (_, Some(_)) => None,
            (span, None) if !is_integer => span.as_point().cloned(),
            (span, None) => match span.integer_ends() {
                (Some(least), Some(greatest)) if least == greatest => Some(least.into()),
                _ => None,
            },
        }
    }

    /// The intersection, or `None` if that is this set.
    pub fn narrowed(&self, other: &Self) -> Option<Self> {
        let (mut spans, mut is_narrower) = (SmallVec::new(), false);
        let mut others = other.0.iter().peekable();
        for span in &self.0 {
            let mut is_covered = false;
            while let Some(&next) = others.peek() {
                let (starts_inside, ends_inside) = (next.from > span.from, next.to < span.to);
                let from = if starts_inside { &next.from } else { &span.from };
                let to = if ends_inside { &next.to } else { &span.to };
                is_covered = !starts_inside && !ends_inside;
                if is_covered || from < to {
                    spans.push(Span { from: from.clone(), to: to.clone() });
                }
                if !ends_inside {
                    break;
                }
                others.next();
            }
            is_narrower |= !is_covered;
        }
        is_narrower.then(|| Self::of(spans))
    }

    pub fn intersect(&mut self, other: &Self) {
        if let Some(narrowed) = self.narrowed(other) {
            *self = narrowed;
        }
    }
}

#[cfg(test)]
mod tests {
    use mcsat_algebra::Rational;

    use super::*;

    fn half(numerator: i64) -> Real {
        Rational::new(numerator.into(), 2.into()).into()
    }

    #[test]
    fn intersection_agrees_with_membership() {
        let relations = [Signs::LT, Signs::LE, Signs::EQ, Signs::NE, Signs::GE, Signs::GT, Signs::NE, Signs::NE];
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let parts: Vec<_> = (0..4).map(|_| (2 * rng.i64(-3..4), relations[rng.usize(..8)])).collect();
            let mut set = FeasibleSet::default();
            for (count, &(root, signs)) in parts.iter().enumerate() {
                let before = set.clone();
                let narrowed = set.narrowed(&FeasibleSet::around(&half(root), signs));
                let has_changed = narrowed.is_some();
                set = narrowed.unwrap_or(set);
                let allows = |x: i64| parts[..=count].iter().all(|(root, signs)| signs.contains(x.cmp(root).into()));
                assert!((-9..10).all(|x| set.contains(&half(x)) == allows(x)));
                assert_eq!(has_changed, (-9..10).any(|x| before.contains(&half(x)) != allows(x)));
                assert_eq!(set.is_empty(true), !(-4..5).any(|x| allows(2 * x)));
                assert!(set.spans().iter().all(|span| set.contains(&span.simplest())));
            }
        }
    }
}
