//! What is printed, before it is laid out; and names and types as that.

use std::ffi::CStr;
use std::fmt::Display;

use crate::{Sort, Term};

use crate::yices::Environment;
use crate::yices::parse::is_plain;
use crate::yices::types::{Origin, Types};

#[derive(Clone)]
pub enum Doc {
    Text(Vec<u8>),
    Term(Term),
    Sort(Sort),
    /// In parentheses.
    List(Vec<Doc>),
    /// Side by side, with no space between.
    Glued(Vec<Doc>),
    /// In parentheses, with a line for the title and one for each row.
    Table(Vec<u8>, Vec<Doc>),
}

impl From<&str> for Doc {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl Doc {
    pub fn text(text: impl Display) -> Self {
        Self::Text(text.to_string().into_bytes())
    }

    pub fn list(head: impl Into<Self>, rest: impl IntoIterator<Item = Self>) -> Self {
        Self::List([head.into()].into_iter().chain(rest).collect())
    }

    pub fn typed(name: Self, sort: &Sort) -> Self {
        Self::Glued(vec![name, "::".into(), Self::Sort(sort.clone())])
    }
}

/// The numbers by which terms and types without a name are printed.
pub trait Numbering {
    /// The number of a term.
    fn term_number(&self, term: Term) -> i32;
    /// The number of a type.
    fn type_number(&mut self, sort: &Sort) -> i32;
}

pub struct Printer<'a> {
    pub terms: &'a mut Environment,
    pub numbering: &'a mut dyn Numbering,
}

fn name_or(name: Option<&CStr>, otherwise: String) -> Doc {
    name.map_or(Doc::Text(otherwise.into_bytes()), quoted)
}

/// `name` as the parser reads it.
pub fn spelled(name: &CStr) -> Vec<u8> {
    let name = name.to_bytes();
    if is_plain(name) { name.to_vec() } else { [b"|", name, b"|"].concat() }
}

fn quoted(name: &CStr) -> Doc {
    Doc::Text(spelled(name))
}

impl Printer<'_> {
    pub(super) fn name_doc(&self, prefix: &str, term: Term) -> Doc {
        name_or(self.terms.names.terms.base_name(&term), format!("{prefix}!{}", self.numbering.term_number(term)))
    }

    /// A part of a type, by its name if it has one and is not built in.
    fn part_doc(&self, sort: Sort) -> Doc {
        let name = self.terms.names.types.base_name(&sort).filter(|_| sort != Sort::Bool && !sort.is_numeric());
        name.map_or(Doc::Sort(sort), quoted)
    }

    /// One level of a type. A type without parts is shown by its name.
    pub(super) fn sort_doc(&mut self, sort: &Sort) -> Doc {
        let parts = Types::children(sort).into_iter().map(|part| self.part_doc(part));
        match (sort, self.terms.types.origin(sort)) {
            (Sort::Bool, _) => "bool".into(),
            (Sort::Int, _) => "int".into(),
            (Sort::Real, _) => "real".into(),
            (Sort::BitVec(width), _) => Doc::list("bitvector", [Doc::text(width)]),
            (Sort::Field(field), _) => Doc::list("finitefield", [Doc::text(field.order())]),
            (Sort::Tuple(_), _) => Doc::list("tuple", parts),
            (Sort::Function(_), _) => Doc::list("->", parts),
            (_, Some(Origin::Variable(id))) => Doc::text(format_args!("var!{id}")),
            (_, Some(Origin::Instance(id, args))) => Doc::list(
                name_or(self.terms.names.macros.base_name(id), format!("macro!{id}")),
                args.iter().cloned().map(Doc::Sort),
            ),
            _ => name_or(self.terms.names.types.base_name(sort), format!("tau!{}", self.numbering.type_number(sort))),
        }
    }
}
