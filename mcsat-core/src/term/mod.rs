//! The term language: sorts, values, operators and the store that hash-conses terms.

mod op;
mod sort;
mod store;
mod symbol;
mod traverse;
mod value;

pub use op::{BvOp, Op};
pub use sort::{FunctionSort, Sort};
pub use store::{Term, TermStore};
pub use symbol::{Name, Symbol};
pub use traverse::Visit;
pub use value::{BitVector, FunctionValue, Value};
