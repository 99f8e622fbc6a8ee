//! Building terms. Each constructor checks its arguments as Yices does, and then goes through `Terms::make`.

mod arithmetic;
mod bitvectors;
mod checks;
mod general;
mod inspect;
mod simplify;
mod single_bits;
mod table;

pub use bitvectors::Shift;
pub use table::Terms;
