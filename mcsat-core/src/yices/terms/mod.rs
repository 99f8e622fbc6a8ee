//! Building terms. Each constructor checks its arguments as Yices does, and then goes through `Environment::make`.

mod apply;
mod arithmetic;
mod bitvectors;
mod checks;
mod general;
mod inspect;
mod simplify;
mod single_bits;
mod table;

pub use apply::Function;
pub use bitvectors::Shift;
pub use inspect::View;
pub use table::Environment;
