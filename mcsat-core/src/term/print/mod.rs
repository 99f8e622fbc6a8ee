//! Printing in SMT-LIB syntax. This file prints names and sorts.

mod datatype;
mod term;
mod value;

use std::fmt;

use super::{Name, Sort, Symbol};

/// Words that only stand for a user's name between bars.
const RESERVED: &str = "! _ as exists forall lambda let match par BINARY DECIMAL HEXADECIMAL NUMERAL STRING \
    assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun declare-sort \
    declare-sort-parameter define-const define-fun define-fun-rec define-funs-rec define-sort echo exit \
    get-assertions get-assignment get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core \
    get-value pop push reset reset-assertions set-info set-logic set-option";

/// Prints a name as an SMT-LIB symbol, between bars if it needs them.
#[derive(Clone, Copy, Debug)]
pub struct Quoted<'a>(pub &'a str);

impl Quoted<'_> {
    fn needs_bars(self) -> bool {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte);
        // Several solvers read `-1` as a number.
        matches!(self.0.as_bytes(), [] | [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..])
            || !self.0.bytes().all(is_plain)
            || RESERVED.contains(self.0) && RESERVED.split(' ').any(|word| word == self.0)
    }
}

/// SMT-LIB has no way to write a bar in a name. It prints as `\|`, which Z3 reads.
impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.needs_bars() { write!(f, "|{}|", self.0.replace('|', "\\|")) } else { f.write_str(self.0) }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_verbatim() { f.write_str(self.text()) } else { Quoted(self.text()).fmt(f) }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Quoted(self.name()).fmt(f)
    }
}

impl Symbol {
    /// A new symbol that prints like this one, but for its name.
    pub(crate) fn renamed(&self, name: &str) -> Self {
        match self.sort().as_function().filter(|_| self.is_function()) {
            Some(signature) => Self::function(name, signature.domain.clone(), signature.range.clone()),
            None => Self::new(name, self.sort().clone()),
        }
    }

    /// The command that declares it.
    pub(crate) fn declaration(&self) -> String {
        match self.sort().as_function().filter(|_| self.is_function()) {
            Some(signature) => {
                let domain: Vec<String> = signature.domain.iter().map(Sort::to_string).collect();
                format!("(declare-fun {self} ({}) {})", domain.join(" "), signature.range)
            }
            None => format!("(declare-const {self} {})", self.sort()),
        }
    }
}

/// Recursion is safe, since [`Sort::check`] bounds the depth.
impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("Bool"),
            Self::Int => f.write_str("Int"),
            Self::Real => f.write_str("Real"),
            Self::BitVec(width) => write!(f, "(_ BitVec {width})"),
            Self::Field(field) if field.degree() == 1 => write!(f, "(_ FiniteField {})", field.order()),
            Self::Field(field) => write!(f, "(_ FiniteField {} {})", field.characteristic(), field.degree()),
            Self::Declared(name) | Self::Scalar(name, _) => name.fmt(f),
            Self::Datatype(datatype) => datatype.name().fmt(f),
            Self::Tuple(_) => write_list(f, "Tuple", self.parts()),
            Self::Function(_) => write_list(f, "Array", self.parts()),
        }
    }
}

/// Writes `(head item …)`.
fn write_list(f: &mut fmt::Formatter<'_>, head: &str, mut items: impl Iterator<Item: fmt::Display>) -> fmt::Result {
    write!(f, "({head}")?;
    items.try_for_each(|item| write!(f, " {item}"))?;
    f.write_str(")")
}
