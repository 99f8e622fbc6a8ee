//! The simplest number of an interval, which keeps later computations with it short.

use super::Real;
use crate::{Integer, Rational, Sign};

/// The binary places tried first. They are few enough for most bounds to stay within a word.
const FIRST_BITS: usize = 16;

/// The least `k` for which `k / 2^bits` satisfies the lower bound.
#[inline]
fn least((bound, is_closed): (&Real, bool), bits: usize) -> Integer {
    let (floor, is_exact) = bound.scaled_floor(bits);
    if is_exact && is_closed { floor } else { floor + Integer::ONE }
}

/// The greatest `k` for which `k / 2^bits` satisfies the upper bound.
#[inline]
fn greatest((bound, is_closed): (&Real, bool), bits: usize) -> Integer {
    let (floor, is_exact) = bound.scaled_floor(bits);
    if is_exact && !is_closed { floor - Integer::ONE } else { floor }
}

/// Whether a bound shuts out 0 and all that lies beyond it, seen from the side `side`.
#[inline]
fn excludes_zero((bound, is_closed): (&Real, bool), side: Sign) -> bool {
    bound.sign() == side || !is_closed && bound.is_zero()
}

impl Real {
    /// The simplest number between two bounds: 0, else the integer nearest 0, else the dyadic of least denominator.
    ///
    /// A bound is a value and whether it belongs to the interval; `None` is infinite.
    ///
    /// # Panics
    ///
    /// If no rational number lies between the bounds.
    pub fn simplest_between(lower: Option<(&Self, bool)>, upper: Option<(&Self, bool)>) -> Rational {
        match (lower, upper) {
            (Some(lower), _) if excludes_zero(lower, Sign::Positive) => {
                let first = least(lower, 0);
                upper.filter(|&upper| greatest(upper, 0) < first).map_or(first.into(), |upper| dyadic(lower, upper))
            }
            (_, Some(upper)) if excludes_zero(upper, Sign::Negative) => {
                let last = greatest(upper, 0);
                lower.filter(|&lower| least(lower, 0) > last).map_or(last.into(), |lower| dyadic(lower, upper))
            }
            _ => Rational::ZERO,
        }
    }
}

/// The dyadic number of least denominator in an interval that holds no integer.
fn dyadic(lower: (&Real, bool), upper: (&Real, bool)) -> Rational {
    let mut bits = FIRST_BITS;
    loop {
        let (first, last) = (least(lower, bits), greatest(upper, bits));
        if first <= last {
            // The highest bit that changes from `first - 1` to `last` is the last one set in the roundest number.
            let dropped = (&(first - Integer::ONE) ^ &last).bit_length() - 1;
            return Rational::dyadic(last >> dropped, bits - dropped);
        }
        if bits == 2 * FIRST_BITS && lower.0 >= upper.0 {
            let point = lower.0.as_rational().filter(|_| lower == upper && lower.1);
            return point.expect("the interval holds a rational number").clone();
        }
        bits *= 2;
    }
}
