//! Which feasible value to decide. Simple values keep later arithmetic cheap.

use mcsat_algebra::{Rational, Real};

use super::feasible::{FeasibleSet, Span};
use crate::term::{Signs, Value};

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
