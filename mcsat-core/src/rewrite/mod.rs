//! The rewriter.

mod arithmetic;
mod array;
mod bitvector;
pub mod boolean;
mod counting;
mod field;
mod lift;
mod normal;
mod residues;

pub use array::spelled_out;
pub use bitvector::{Sum, Words};
pub use counting::{Count, count};
pub use normal::{Rewriter, purified};
