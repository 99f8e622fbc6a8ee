//! Which feasible value to decide. Simple values keep later arithmetic cheap.

use mcsat_algebra::{Integer, Rational, Real};

use super::feasible::{FeasibleSet, Side, Span};
use crate::term::{Signs, Value};
use crate::threshold::Threshold;

/// The binary places to which the ends of a set are known when it is cut in two.
const PRECISION: Threshold<u32> = Threshold(32, 2);

/// Smaller is simpler: integers by size, then fractions by denominator, then irrational numbers.
fn complexity(number: &Real) -> (usize, usize) {
    number.as_rational().map_or((usize::MAX, 0), |q| (q.denominator().bit_length(), q.numerator().bit_length()))
}

/// A cached value that is still feasible, unless it is needlessly irrational; or else the simplest feasible value, of
/// those near the cached one if `stays_near`.
pub(super) fn choose<'a>(
    set: &FeasibleSet,
    is_integer: bool,
    cached: impl Iterator<Item = &'a Value>,
    stays_near: bool,
) -> Option<Real> {
    let fits = |number: &Real| !is_integer || number.is_integer();
    let mut cached = cached.filter_map(Value::as_number).peekable();
    let wish = cached.peek().and_then(|wish| wish.as_rational()).filter(|_| stays_near);
    let kept = cached.find(|number| fits(number) && set.contains(number));
    if let Some(Real::Rational(_)) = kept {
        return kept.cloned();
    }
    let near = wish.and_then(|wish| near(set, is_integer, wish));
    let simplest = near.as_ref().unwrap_or(set).spans().iter().map(Span::simplest).filter(fits);
    kept.cloned().into_iter().chain(simplest).min_by_key(complexity)
}

/// The part of `set` in the smallest of some windows around `center` that meets it.
fn near(set: &FeasibleSet, is_integer: bool, center: &Rational) -> Option<FeasibleSet> {
    (0..16).find_map(|step| {
        let radius = Rational::dyadic((1i64 << (2 * step)).into(), 24);
        let mut window = FeasibleSet::around(&(center - &radius).into(), Signs::GE);
        window.intersect(&FeasibleSet::around(&(center + &radius).into(), Signs::LE));
        window.intersect(set);
        (!window.is_empty(is_integer)).then_some(window)
    })
}

/// A simple number such that `set` has members above it and members that are not. Towards an open end it doubles.
pub(super) fn middle(set: &FeasibleSet, is_integer: bool) -> Option<Rational> {
    let (first, last) = (set.spans().first()?, set.spans().last()?);
    let hull = Span { from: first.from.clone(), to: last.to.clone() };
    let outwards = |end: &Integer| end.abs() + Integer::ONE;
    match hull.integer_ends() {
        (None, None) => Some(Rational::ZERO),
        (Some(least), None) => Some((outwards(&least) + least).into()),
        (None, Some(greatest)) => Some((&greatest - &outwards(&greatest)).into()),
        (Some(least), Some(greatest)) if is_integer => (least < greatest).then(|| ((least + greatest) >> 1).into()),
        _ => {
            let ((low, _), (high, _)) = hull.from.end(Side::Below).zip(hull.to.end(Side::Above))?;
            let (low, high) = (low.bounds(PRECISION.get()).1, high.bounds(PRECISION.get()).0);
            let third = &(&high - &low) / &Rational::from(3);
            let [low, high]: [Real; 2] = [(&low + &third).into(), (&high - &third).into()];
            third.is_positive().then(|| Real::simplest_between(Some((&low, true)), Some((&high, true))))
        }
    }
}
