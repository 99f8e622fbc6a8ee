//! Boolean circuits: gates, arithmetic on rows of bits, and their clauses. It knows no terms and no theory.
//!
//! A [`Circuit`] is only a graph, so it never goes stale. An [`Encoding`] gives literals to the part that is needed.

mod arithmetic;
mod encoding;
mod gates;
#[cfg(test)]
mod tests;

pub use arithmetic::constant;
pub use encoding::{Encoding, Owned, Sink};
pub use gates::{Bit, Circuit, Kind};
