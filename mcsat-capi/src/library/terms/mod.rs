//! Building terms. Each constructor checks its arguments as Yices does, and then goes through `Library::make`.

mod arithmetic;
mod bitvectors;
mod cancelling;
mod checks;
mod general;
mod identity;
pub mod polynomial;
mod residues;
mod simplify;
mod single_bits;

pub use arithmetic::real_by_zero;
pub use bitvectors::Shift;
pub use cancelling::Sketches;
pub use checks::{bit_width, positive};
pub use identity::{Identities, Identity};
pub use polynomial::RingOp;
