//! Why a sort or a term cannot be built.

use std::fmt;

use mcsat_algebra::Field;
use num_bigint::BigInt;

use super::{Name, Op, Sort, Symbol, Term};

/// Why a sort or a term cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum TermError {
    /// Too few or too many arguments. For a declared function, `op` is its symbol.
    #[error("{op} takes {expected}, but has {found}")]
    Arity { op: Op, expected: Arity, found: usize },
    /// An argument of the wrong kind. `position` counts from 0. For a declared function, `op` is its symbol.
    #[error("argument {} of {op} must be {expected}, but has sort {found}", position + 1)]
    Argument { op: Op, position: usize, term: Term, found: Sort, expected: Expected },
    /// Two arguments whose sorts must agree, and do not.
    #[error("{op} needs arguments of one sort, but has {} and {}", sorts[0], sorts[1])]
    Incompatible { op: Op, terms: [Term; 2], sorts: [Sort; 2] },
    /// A binder lists one variable twice.
    #[error("{op} binds one variable twice")]
    DuplicateVariable { op: Op, term: Term },
    /// A width of 0, or above [`Sort::MAX_WIDTH`].
    #[error("a bit-vector width must be from 1 to {}, but is {width}", Sort::MAX_WIDTH)]
    Width { width: u64 },
    /// The bits to extract are out of order or out of range.
    #[error("(_ extract {high} {low}) needs {low} <= {high} < {width}, the width of its argument")]
    Extract { high: u32, low: u32, width: u32 },
    /// The characteristic of a finite field is not prime.
    #[error("the characteristic of a finite field must be prime, but is {characteristic}")]
    NotPrime { characteristic: BigInt },
    /// A finite field of degree 0.
    #[error("the degree of a finite field must be at least 1, but is 0")]
    ZeroDegree,
    /// A finite field whose order has too many bits, or whose modulus takes too long to find.
    #[error(
        "the field with {characteristic}^{degree} elements is too large: an order may have {} bits, and fewer at a high degree",
        Field::MAX_BITS
    )]
    FieldTooLarge { characteristic: BigInt, degree: u32 },
    /// An element of a finite field with more coefficients than the field's degree.
    #[error("{count} coefficients are too many for an element of {sort}")]
    Coefficients { count: usize, sort: Sort },
    /// A tuple has no such component, or a sort no such element.
    #[error("index {index} is out of range for the sort {sort}")]
    Index { index: u32, sort: Sort },
    /// A constant was asked for in a sort that has none of its kind.
    #[error("expected {expected}, but the sort is {found}")]
    ConstantSort { found: Sort, expected: Expected },
    /// A fraction with the denominator 0.
    #[error("the denominator of a fraction is 0")]
    ZeroDenominator,
    /// A tuple sort without components, a function sort without arguments or a scalar sort without elements.
    #[error("a tuple, function or scalar sort must not be empty")]
    EmptySort,
    /// A sort beyond [`Sort::MAX_DEPTH`] or [`Sort::MAX_SIZE`].
    #[error("a sort may nest {} deep and have {} parts at most", Sort::MAX_DEPTH, Sort::MAX_SIZE)]
    SortTooLarge,
    /// An array or an element does not tell its sort: `constant_array` and `element` of the store build these.
    #[error("a constant array or an element needs its sort")]
    SortNeeded,
    /// See [`TermStore::power`](super::TermStore::power).
    #[error(
        "only numerals up to {} are supported as exponents, with their signed fractions and integer terms",
        u32::MAX
    )]
    Exponent,
    /// Only a symbol from [`Symbol::recursive`] can be defined.
    #[error("{0} was not declared as a recursive function")]
    NotRecursive(Symbol),
    /// Each constructor of this datatype, if it has any, needs a value that holds another without end.
    #[error("the datatype {0} has no finite value")]
    NoFiniteValue(Name),
    /// A field of this datatype has a sort that it may not have.
    #[error("the datatype {name} holds {what}, which is not supported")]
    UnsupportedField { name: Name, what: &'static str },
    /// Datatypes and arrays hold each other in too long a chain.
    #[error("the datatype {name} holds datatypes and arrays more than {limit} deep, which is not supported")]
    DatatypeTooDeep { name: Name, limit: usize },
}

/// How many arguments an operator takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// This many.
    Exactly(usize),
    /// This many or more.
    AtLeast(usize),
}

/// What an argument or a sort should have been.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expected {
    /// Of this sort or a subsort.
    Sort(Sort),
    /// An integer or a real.
    Number,
    /// A bit-vector of any width.
    BitVector,
    /// An element of any finite field.
    FiniteField,
    /// A function or an array.
    Function,
    /// A tuple.
    Tuple,
    /// Of a declared or a scalar sort.
    Element,
    /// A bound variable.
    Variable,
    /// A sort of which the given value is an element.
    SortOfValue,
}

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bound, count) = match *self {
            Self::Exactly(count) => ("", count),
            Self::AtLeast(count) => ("at least ", count),
        };
        write!(f, "{bound}{count} argument{}", if count == 1 { "" } else { "s" })
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sort(sort) => return write!(f, "of sort {sort}"),
            Self::Number => "of sort Int or Real",
            Self::BitVector => "a bit-vector",
            Self::FiniteField => "an element of a finite field",
            Self::Function => "an array or a function",
            Self::Tuple => "a tuple",
            Self::Element => "a declared or scalar sort",
            Self::Variable => "a bound variable",
            Self::SortOfValue => "a sort that has the given value",
        })
    }
}
