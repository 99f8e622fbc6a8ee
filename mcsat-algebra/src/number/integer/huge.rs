//! Products, quotients and conversions of huge numbers, in pieces of some milliseconds with a checkpoint before each.

use dashu_int::ops::DivRem;
use dashu_int::{IBig, Word};

use crate::backstop::checkpoint;

/// An operation on so few pairs of words takes about a microsecond, and needs no checkpoint.
const QUICK_PAIRS: usize = 1024;
/// The most words of a product that is made in one piece.
const PRODUCT_WORDS: usize = 1 << 16;
/// The most words of a quotient that is made in one piece, unless the divisor is short.
const QUOTIENT_WORDS: usize = 1 << 13;
const SHORT_DIVISOR_WORDS: usize = 256;
/// The most digits that are read in one piece.
const DIGITS: usize = 1 << 18;

#[inline]
pub(super) fn words(number: &IBig) -> usize {
    number.as_sign_words().1.len()
}

#[inline]
fn is_quick(a: &IBig, b: &IBig) -> bool {
    words(a).saturating_mul(words(b)) < QUICK_PAIRS
}

/// `(high, low)` with `number = high · 2^bits + low`. Neither has the opposite sign.
fn split(number: &IBig, bits: usize) -> (IBig, IBig) {
    let (sign, magnitude) = number.clone().into_parts();
    let (low, high) = magnitude.split_bits(bits);
    (IBig::from_parts(sign, high), IBig::from_parts(sign, low))
}

#[inline]
pub(super) fn product(a: &IBig, b: &IBig) -> IBig {
    if is_quick(a, b) { a * b } else { long_product(a, b) }
}

#[inline]
pub(super) fn multiply(a: &mut IBig, b: &IBig) {
    if is_quick(a, b) { *a *= b } else { *a = long_product(a, b) }
}

#[inline(never)]
fn long_product(a: &IBig, b: &IBig) -> IBig {
    checkpoint();
    if words(a) + words(b) <= PRODUCT_WORDS {
        return a * b;
    }
    let (long, short) = if words(a) < words(b) { (b, a) } else { (a, b) };
    let bits = words(long) / 2 * Word::BITS as usize;
    let (high, low) = split(long, bits);
    (product(&high, short) << bits) + product(&low, short)
}

/// Rounds towards zero.
#[inline]
pub(super) fn div_rem(a: &IBig, b: &IBig) -> (IBig, IBig) {
    if is_quick(a, b) { a.div_rem(b) } else { long_div_rem(a, b) }
}

#[inline]
pub(super) fn remainder(a: &IBig, b: &IBig) -> IBig {
    if is_quick(a, b) { a % b } else { long_div_rem(a, b).1 }
}

#[inline(never)]
fn long_div_rem(a: &IBig, b: &IBig) -> (IBig, IBig) {
    checkpoint();
    let quotient_words = words(a).saturating_sub(words(b));
    if quotient_words <= QUOTIENT_WORDS || words(b) <= SHORT_DIVISOR_WORDS {
        return a.div_rem(b);
    }
    let bits = quotient_words / 2 * Word::BITS as usize;
    let (high, low) = split(a, bits);
    let (upper, carried) = div_rem(&high, b);
    let (lower, rest) = div_rem(&((carried << bits) + low), b);
    ((upper << bits) + lower, rest)
}

pub(super) fn power(base: &IBig, exponent: usize) -> IBig {
    if exponent <= 1 || words(base).saturating_mul(exponent) < QUICK_PAIRS {
        return base.pow(exponent);
    }
    let half = power(base, exponent / 2);
    let square = product(&half, &half);
    if exponent % 2 == 1 { product(&square, base) } else { square }
}

/// The number with these digits, which have no sign.
pub(super) fn from_digits(digits: &str, radix: u32) -> Option<IBig> {
    if digits.len() <= DIGITS || radix.is_power_of_two() {
        return IBig::from_str_radix(digits, radix).ok();
    }
    checkpoint();
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(product(&from_digits(high, radix)?, &power(&radix.into(), low.len())) + from_digits(low, radix)?)
}
