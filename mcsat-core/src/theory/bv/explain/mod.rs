//! Explains why no value of a word `x` satisfies its unit literals, by a clause whose other literals lack `x`.

mod blasting;
mod intervals;
mod slicing;

pub(super) use blasting::by_blasting;
pub(super) use intervals::{Intervals, Walk};
pub(super) use slicing::KnownBits;

/// How often each technique was used.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub slicing: u64,
    pub intervals: u64,
    pub blasting: u64,
    /// Exact searches for a witness, whatever their outcome.
    pub exact: u64,
}
