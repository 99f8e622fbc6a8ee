//! Witnesses for the lemmas of non-linear arithmetic.

mod argument;
mod cell;
mod explanation;

pub(super) use argument::Argument;
pub(super) use cell::{Cell, Level};
pub(super) use explanation::{Claim, Inference, Link, Notes};
