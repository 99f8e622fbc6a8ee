//! Loops around a solver. They ask it questions, and never reach into its search.

mod attempt;
mod check;
mod consequences;
mod cores;
mod generalize;
mod interpolate;
mod optimize;
mod quantifiers;
mod reduce;
mod shared;
mod unfold;

pub use consequences::Consequence;
pub use generalize::{Generalization, generalize};
pub use interpolate::Interpolation;
pub use quantifiers::{EliminationError, eliminate_quantifiers};
