//! Arithmetic over the reals and the integers.
//!
//! [`Arithmetic`] owns the numbers and their atoms, and is complete for the reals by itself. The other plugins here see
//! conflicts earlier, among atoms whose variables have no values yet.

mod atoms;
mod certify;
mod choose;
mod definitions;
mod explain;
mod feasible;
mod guess;
mod identities;
mod integrality;
mod intervals;
mod linear;
mod ordering;
mod plugin;
mod point;
mod polynomials;
mod project;
mod region;
mod restrict;

pub use certify::{Equations, Squares};
pub use guess::{Guesser, Method};
pub use identities::{identities, provable_identities};
pub use intervals::Intervals;
pub use linear::Linear;
pub use plugin::Arithmetic;
pub use project::project;
pub use region::{Region, Summit};

use mcsat_algebra::Variable;

use crate::search::Var;

/// The polynomials of [`Arithmetic`] are over the variables of the trail.
fn variable(var: Var) -> Variable {
    Variable(var.0)
}
