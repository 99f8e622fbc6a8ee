//! What arithmetic costs, and the sizes beyond which it is refused.

use crate::Stopped;

/// The most memory that the terms of one polynomial may take, in 64-bit words.
const MAX_WORDS: u64 = 1 << 24;
/// A product of larger numbers takes too long between two polls.
const MAX_COEFFICIENT_BITS: u64 = 1 << 23;
/// Dense coefficient lists are allocated up to the degree.
const MAX_DEGREE: u64 = 1 << 20;
/// The words that a term takes apart from the digits of its coefficient.
const TERM_WORDS: u64 = 12;

/// Units of work to multiply two numbers of these lengths and add the product to a third.
pub(crate) fn multiplication(a_bits: u64, b_bits: u64) -> u64 {
    if a_bits + b_bits < 63 {
        return 1;
    }
    let (short, long) = (a_bits.min(b_bits) / 64 + 1, a_bits.max(b_bits) / 64 + 1);
    // Long operands are split, which saves word products.
    let rows = if short < 32 { short } else { 6 * short.isqrt() };
    5 + rows.saturating_mul(long) / 8
}

/// Refuses a polynomial that would exhaust memory: no allowance of work covers it.
pub(crate) fn check_size(terms: usize, coefficient_bits: u64) -> Result<(), Stopped> {
    let words = (terms as u64).saturating_mul(TERM_WORDS + coefficient_bits / 64);
    if coefficient_bits > MAX_COEFFICIENT_BITS || words > MAX_WORDS { Err(Stopped::OutOfWork) } else { Ok(()) }
}

/// Refuses a degree that no later step could handle.
pub(crate) fn check_degree(degree: u64) -> Result<(), Stopped> {
    if degree > MAX_DEGREE { Err(Stopped::OutOfWork) } else { Ok(()) }
}
