//! Common divisors of huge numbers, in less than quadratic time and with checkpoints.
//!
//! The first steps of Euclid's algorithm depend only on the leading bits. So they are found on those, and applied to the
//! whole numbers at once. Any steps keep the gcd, so the leading bits decide only how fast this is.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, ExtendedGcd, Gcd};

use super::huge::{div_rem, product, words};
use crate::backstop::checkpoint;

/// Up to this length the quadratic method is faster, and takes some milliseconds.
const DIRECT_BITS: usize = 1 << 18;
/// A gcd of so few pairs of words takes a few microseconds, and needs no checkpoint.
const QUICK_PAIRS: usize = 256;

type Pair = [IBig; 2];

/// A matrix of determinant 1 or -1. Its rows give a later pair from an earlier one.
type Steps = [Pair; 2];

fn identity() -> Steps {
    [[IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE]]
}

fn combine(row: &Pair, first: &IBig, second: &IBig) -> IBig {
    product(&row[0], first) + product(&row[1], second)
}

fn compose(later: &Steps, earlier: &Steps) -> Steps {
    later.each_ref().map(|row| [0, 1].map(|column| combine(row, &earlier[0][column], &earlier[1][column])))
}

/// Makes `pair` descending and not negative, and changes the `steps` that led to it to match.
fn ordered(mut pair: Pair, mut steps: Steps) -> (Pair, Steps) {
    for (number, row) in pair.iter_mut().zip(&mut steps).filter(|(number, _)| **number < IBig::ZERO) {
        row.iter_mut().chain([number]).for_each(|entry| *entry = -std::mem::take(entry));
    }
    if pair[0] < pair[1] {
        pair.swap(0, 1);
        steps.swap(0, 1);
    }
    (pair, steps)
}

fn divide([a, b]: &Pair) -> (Pair, Steps) {
    let (quotient, rest) = div_rem(a, b);
    ([b.clone(), rest], [[IBig::ZERO, IBig::ONE], [IBig::ONE, -quotient]])
}

/// Steps that about halve the length of an ordered pair.
fn halving(mut pair: Pair) -> Steps {
    let target = pair[0].bit_len() / 2 + 1;
    if let [Ok(mut a), Ok(mut b)] = pair.each_ref().map(u128::try_from) {
        let (mut upper, mut lower) = ([1i128, 0], [0i128, 1]);
        while b >> target > 0 {
            let next = [0, 1].map(|column| upper[column] - (a / b) as i128 * lower[column]);
            (a, b, upper, lower) = (b, a % b, lower, next);
        }
        return [upper, lower].map(|row| row.map(IBig::from));
    }
    let mut all = None;
    while pair[1].bit_len() > target {
        let (next, steps) = advance(&pair, target);
        (pair, all) = (next, Some(if let Some(earlier) = all { compose(&steps, &earlier) } else { steps }));
    }
    all.unwrap_or_else(identity)
}

/// A smaller ordered pair, not much shorter than `target` bits unless one division makes it so.
fn advance(pair: &Pair, target: usize) -> (Pair, Steps) {
    let length = pair[0].bit_len();
    let leading = 2 * (length - target).min(length / 3);
    let steps = halving(pair.each_ref().map(|number| number >> (length - leading)));
    let (next, steps) = ordered(steps.each_ref().map(|row| combine(row, &pair[0], &pair[1])), steps);
    if next[0] < pair[0] { (next, steps) } else { divide(pair) }
}

/// A pair with the same gcd that is short, or has a zero. `record` is told of the steps.
fn shortened(a: &IBig, b: &IBig, mut record: impl FnMut(&Steps)) -> Pair {
    let (mut pair, mut steps) = ordered([a.clone(), b.clone()], identity());
    record(&steps);
    while pair[0].bit_len() > DIRECT_BITS && !pair[1].is_zero() {
        (pair, steps) = if pair[1].bit_len() > DIRECT_BITS { advance(&pair, DIRECT_BITS / 2) } else { divide(&pair) };
        record(&steps);
    }
    checkpoint();
    pair
}

/// Whether the direct method will do. If that takes a while, this is a checkpoint.
#[inline]
fn is_direct(a: &IBig, b: &IBig) -> bool {
    words(a).saturating_mul(words(b)) < QUICK_PAIRS || {
        checkpoint();
        a.bit_len().max(b.bit_len()) <= DIRECT_BITS
    }
}

/// The numbers must not both be zero.
#[inline]
pub(super) fn gcd(a: &IBig, b: &IBig) -> IBig {
    if is_direct(a, b) {
        return a.gcd(b).into();
    }
    let [a, b] = shortened(a, b, |_| {});
    a.gcd(b).into()
}

/// `(g, s, t)` with `g = s·a + t·b`. The numbers must not both be zero.
pub(super) fn extended_gcd(a: &IBig, b: &IBig) -> (IBig, IBig, IBig) {
    if is_direct(a, b) {
        let (gcd, s, t) = a.gcd_ext(b);
        return (gcd.into(), s, t);
    }
    let mut all = identity();
    let [a, b] = shortened(a, b, |steps| all = compose(steps, &all));
    let (gcd, s, t) = a.gcd_ext(b);
    let row = [s, t];
    (gcd.into(), combine(&row, &all[0][0], &all[1][0]), combine(&row, &all[0][1], &all[1][1]))
}
