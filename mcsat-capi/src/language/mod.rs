//! The language of Yices: its types, term constructors, normal forms, parser and printer. It knows no handle or pointer,
//! and has no global state.

#[allow(non_camel_case_types)]
pub mod codes;
pub mod error;
#[allow(non_camel_case_types)]
pub mod kinds;
pub mod limits;
pub mod messages;
pub mod names;
pub mod normal;
pub mod numbers;
mod operators;
pub mod parse;
pub mod print;
pub mod terms;
pub mod types;
