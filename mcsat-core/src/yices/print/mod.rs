//! The printer of Yices's syntax.

mod doc;
mod layout;
mod term;
mod value;

pub use doc::Numbering;
pub(super) use doc::spelled;
use doc::{Doc, Printer};
pub use layout::Area;

use super::Environment;
use super::error::Result;
use crate::{Sort, Term, Value};

/// What can be printed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A type.
    Type(Sort),
    /// Terms, one below the other.
    Column(Vec<Term>),
    /// Terms, as many on a line as fit.
    Row(Vec<Term>),
    /// Terms with their values.
    Values(Vec<(Term, Value)>),
    /// The same, but grouped by type, and only those that have a name.
    Model(Vec<(Term, Value)>),
    /// The value of a term, alone and exact.
    Value(Term, Value),
}

impl Environment {
    /// `subject` in the syntax of Yices, without a final line break. It is UTF-8 if the names are and nothing is cut off.
    pub fn print(&mut self, subject: Subject, area: Area, numbering: &mut dyn Numbering) -> Result<Vec<u8>> {
        let (mut printer, is_row) = (Printer { terms: self, numbering }, matches!(subject, Subject::Row(_)));
        let docs = match subject {
            Subject::Type(sort) => vec![Doc::Sort(sort)],
            Subject::Column(terms) | Subject::Row(terms) => terms.into_iter().map(Doc::Term).collect(),
            Subject::Values(values) => printer.values_doc(values)?,
            Subject::Model(values) => printer.model_doc(values)?,
            Subject::Value(term, value) => vec![printer.exact_doc(term, &value)?],
        };
        printer.render(docs, area, is_row)
    }
}
