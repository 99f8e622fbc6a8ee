//! Which feasible value to decide. Simple values keep later arithmetic cheap.

use mcsat_algebra::Real;

use super::feasible::{FeasibleSet, Span};
use crate::term::Value;

/// Smaller is simpler: integers by size, then fractions by denominator, then irrational numbers.
fn complexity(number: &Real) -> (usize, usize) {
    number.as_rational().map_or((usize::MAX, 0), |q| (q.denominator().bit_length(), q.numerator().bit_length()))
}

/// A cached value that is still feasible, unless it is needlessly irrational; or else the simplest feasible value.
pub(super) fn choose<'a>(set: &FeasibleSet, is_integer: bool, cached: impl Iterator<Item = &'a Value>) -> Option<Real> {
    let fits = |number: &Real| !is_integer || number.is_integer();
    let cached = cached.filter_map(Value::as_number).find(|number| fits(number) && set.contains(number));
    if let Some(Real::Rational(_)) = cached {
        return cached.cloned();
    }
    let simplest = set.spans().iter().map(Span::simplest).filter(fits);
    cached.cloned().into_iter().chain(simplest).min_by_key(complexity)
}
