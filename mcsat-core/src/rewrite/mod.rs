//! The rewriter. It gives a term the form that the search wants, or one for people to read.

mod arithmetic;
mod array;
mod bitvector;
pub mod boolean;
mod counting;
mod datatype;
mod field;
pub mod goals;
mod lambdas;
mod lift;
pub mod local;
mod normal;
mod power;
mod readable;
mod registers;
mod residues;
mod skeleton;
mod tables;

pub use array::spelled_out;
pub use bitvector::{Sum, Words};
pub use counting::{Count, count};
pub use datatype::tester;
pub use lambdas::Reducer;
pub use normal::{Rewriter, is_atomic, purified};
pub use readable::{simplify, simplify_with};
pub use residues::modulus_without_root;
pub use skeleton::Skeleton;
