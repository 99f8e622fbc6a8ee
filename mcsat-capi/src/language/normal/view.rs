//! One level of a term in the normal forms of Yices.

use mcsat_core::{Term, Value};

use crate::language::error::*;
use crate::language::kinds::*;

/// A coefficient, and its term unless it stands alone.
pub type Summand = (Value, Option<Term>);

pub enum View {
    Atomic(term_constructor_t),
    Composite(term_constructor_t, Vec<Term>),
    Projection(term_constructor_t, u32, Term),
    Sum(term_constructor_t, Vec<Summand>),
    Product(Vec<(Term, u32)>),
}

impl View {
    pub fn constructor(&self) -> term_constructor_t {
        match self {
            Self::Atomic(kind) | Self::Composite(kind, _) | Self::Projection(kind, ..) | Self::Sum(kind, _) => *kind,
            Self::Product(_) => YICES_POWER_PRODUCT,
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Atomic(_) => 0,
            Self::Composite(_, children) => children.len(),
            Self::Projection(..) => 1,
            Self::Sum(_, summands) => summands.len(),
            Self::Product(factors) => factors.len(),
        }
    }

    /// All the terms that it shows.
    pub fn terms(&self) -> Vec<Term> {
        match self {
            Self::Atomic(_) => Vec::new(),
            Self::Composite(_, children) => children.clone(),
            Self::Projection(.., term) => vec![*term],
            Self::Sum(_, summands) => summands.iter().filter_map(|summand| summand.1).collect(),
            Self::Product(factors) => factors.iter().map(|factor| factor.0).collect(),
        }
    }

    pub fn children(&self) -> Result<&[Term]> {
        if let Self::Composite(_, children) = self { Ok(children) } else { Err(INVALID_TERM_OP.into()) }
    }

    pub fn projection(&self) -> Result<(u32, Term)> {
        if let Self::Projection(_, index, term) = *self { Ok((index, term)) } else { Err(INVALID_TERM_OP.into()) }
    }

    pub fn summand(&self, kind: term_constructor_t, index: i32) -> Result<Summand> {
        let Self::Sum(own, summands) = self else { return Err(INVALID_TERM_OP.into()) };
        Ok(summands.get(index as usize).filter(|_| *own == kind).ok_or(INVALID_TERM_OP)?.clone())
    }

    pub fn factor(&self, index: i32) -> Result<(Term, u32)> {
        let factors = if let Self::Product(factors) = self { &factors[..] } else { &[] };
        Ok(*factors.get(index as usize).ok_or(INVALID_TERM_OP)?)
    }
}
