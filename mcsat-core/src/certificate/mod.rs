//! Writes certificates, in the format of docs/certificates.md.
//!
//! The search notes its steps in a [`Proof`]. Those that an `unsat` rests on then go to the [`Writer`], which finds a
//! witness for each lemma among them. Nothing here is trusted: a fault can only make the checker refuse.

mod axioms;
mod cases;
mod congruence;
mod cuts;
mod equations;
pub mod farkas;
mod literal;
mod output;
mod premises;
mod proof;
mod quantifiers;
pub mod readings;
mod sums;
mod writer;

pub use literal::Literal;
pub use output::Output;
pub use proof::{Proof, Step, Why};
pub use quantifiers::Origin;
pub use writer::{Hint, Lemma, Number, Prover, Spaced, Writer, majority};
