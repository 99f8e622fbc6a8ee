//! The sizes beyond which arithmetic is refused.

use crate::Stopped;

/// The most memory that the terms of one polynomial may take, in 64-bit words.
const MAX_WORDS: u64 = 1 << 24;
/// A product of larger numbers takes too long between two polls.
const MAX_COEFFICIENT_BITS: u64 = 1 << 23;
/// Dense coefficient lists are allocated up to the degree.
const MAX_DEGREE: u64 = 1 << 20;
/// The words that a term takes apart from the digits of its coefficient.
const TERM_WORDS: u64 = 12;

/// Refuses a polynomial that would exhaust memory: no allowance of work covers it.
pub(crate) fn check_size(terms: usize, coefficient_bits: u64) -> Result<(), Stopped> {
    let words = (terms as u64).saturating_mul(TERM_WORDS + coefficient_bits / 64);
    if coefficient_bits > MAX_COEFFICIENT_BITS || words > MAX_WORDS { Err(Stopped::OutOfWork) } else { Ok(()) }
}

/// Refuses a degree that no later step could handle.
pub(crate) fn check_degree(degree: u64) -> Result<(), Stopped> {
    if degree > MAX_DEGREE { Err(Stopped::OutOfWork) } else { Ok(()) }
}
