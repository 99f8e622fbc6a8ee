//! Building terms. Each constructor checks its arguments as Yices does, and then goes through `Library::make`.

mod arithmetic;
mod bitvectors;
mod checks;
mod general;
mod simplify;
mod single_bits;

pub use arithmetic::RingOp;
pub use bitvectors::Shift;
pub use checks::{bit_width, positive};
