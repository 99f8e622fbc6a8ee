//! The term language: sorts, values, operators and the store that hash-conses terms.

mod binder;
mod bitvector;
mod build;
mod definition;
mod enumerate;
mod error;
mod field;
mod field_polynomial;
mod function;
mod number;
mod op;
mod polynomial;
mod print;
mod signs;
mod sort;
mod spelling;
mod store;
mod substitute;
mod symbol;
mod tables;
#[cfg(test)]
mod tests;
mod traverse;
mod typing;
mod value;

pub use binder::Binder;
pub use bitvector::BitVector;
pub use definition::Definition;
pub(crate) use definition::with_defining;
pub use error::{Arity, Expected, TermError};
pub use field::FieldValue;
pub use field_polynomial::FieldExpander;
pub use function::FunctionValue;
pub use op::{BvOp, FfOp, Op};
pub use polynomial::{Expander, Scaled};
pub use print::Quoted;
pub use signs::{Condition, Signs};
pub(crate) use sort::checked_width;
pub use sort::{FunctionSort, Sort};
pub use spelling::{Grouping, OPERATORS};
pub use store::{Term, TermStore};
pub use substitute::{Builder, FreeVariables, substitute};
pub use symbol::{Name, Symbol};
pub(crate) use tables::{TermMap, TermSet, slot};
pub use traverse::Visit;
pub use value::Value;
