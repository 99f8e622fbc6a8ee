//! Witnesses for the lemmas of non-linear arithmetic.

mod argument;
mod cell;
mod division;
mod equations;
mod explanation;
mod squares;

pub(super) use argument::Argument;
pub(super) use cell::{Cell, Level};
pub(super) use division::{Congruence, Part, Vanishing, divided, unevaluated};
pub use equations::Equations;
pub(super) use explanation::{Claim, Inference, Link, Notes};
pub use squares::Squares;
