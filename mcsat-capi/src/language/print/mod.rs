//! The printer of Yices's syntax.

mod doc;
mod layout;
mod term;
mod value;

pub use doc::{Doc, Numbering, Printer};
pub use layout::Area;
