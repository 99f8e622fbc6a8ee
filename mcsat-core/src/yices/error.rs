//! Why a type or a term cannot be read or built.

use std::fmt::{self, Display};

pub(super) use ErrorKind::*;

use crate::{Sort, Term};

pub type Result<T> = std::result::Result<T, Error>;

macro_rules! kinds {
    ($($name:ident: $words:literal,)*) => {
        /// The kinds of [`Error`], each in the words of Yices. `{}` stands for [`Error::number`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum ErrorKind {
            $(#[doc = $words] $name,)*
        }

        impl ErrorKind {
            /// Its words, with `number` in them if they have a place for it.
            pub fn describe(self, number: i64) -> String {
                match self { $($name => $words,)* }.replace("{}", &number.to_string())
            }
        }
    };
}

kinds! {
    InvalidConstantIndex: "invalid index {} in constant creation",
    InvalidTupleIndex: "invalid tuple index: {}",
    InvalidRationalFormat: "invalid rational format",
    InvalidFloatFormat: "invalid floating-point format",
    InvalidBinaryFormat: "invalid bitvector binary format",
    InvalidHexFormat: "invalid bitvector hexadecimal format",
    InvalidShift: "invalid index in shift or rotate",
    InvalidExtract: "invalid indices in bv-extract",
    InvalidBit: "invalid index in bit extraction",
    TooManyArguments: "too many arguments (max arity is 268435455)",
    WidthTooLarge: "bitvector size is too large (max is 268435455)",
    DegreeOverflow: "overflow in polynomial: degree is too large",
    DivisionByZero: "division by zero",
    PositiveRequired: "integer argument must be positive",
    NaturalRequired: "integer argument must be non-negative",
    ScalarTypeRequired: "invalid type in constant creation",
    FunctionRequired: "argument is not a function",
    TupleRequired: "argument is not a tuple",
    VariableRequired: "argument is not a variable",
    NumberRequired: "argument is not an arithmetic term",
    BitVectorRequired: "argument is not a bitvector",
    WrongNumberOfArguments: "wrong number of arguments",
    TypeMismatch: "type mismatch: invalid argument",
    IncompatibleTypes: "incompatible types",
    DuplicateVariable: "duplicate variable in quantifier or lambda",
    ConstantRequired: "argument is not an arithmetic constant",
    InvalidMacro: "invalid macro id: {}",
    TooManyMacroParams: "too many arguments in type constructor or macro (max = 128)",
    TypeVarRequired: "argument is not a type variable",
    DuplicateTypeVar: "duplicate variable in type macro definition",
    NoView: "Invalid term-exploration query",
    IncompatibleFields: "arguments are in different finite fields",
    InvalidToken: "invalid token",
    SyntaxError: "syntax error",
    UndefinedTypeName: "undefined type name",
    UndefinedTermName: "undefined term name",
    RedefinedTermName: "cannot redefine term",
    DuplicateNameInScalar: "duplicate name in scalar type definition",
    DuplicateVarName: "duplicate variable in quantifier",
    IntegerOverflow: "integer overflow (constant does not fit in 32bits)",
    IntegerRequired: "integer required",
    RationalRequired: "numeric constant required",
    NegativeWidth: "invalid bitvector size (negative number)",
    InvalidBitVector: "invalid number in 'mk-bv'",
    ValueTooLarge: "eval error: the term value does not fit the expected type",
    NoTermForValue: "could not convert value (in model) to a term",
    Unsupported: "mcsat: unsupported theory",
    RedefinedTypeName: "cannot redefine type",
    TypeMismatchInDefinition: "type mismatch in 'define'",
    UnknownParameter: "invalid parameter",
    InvalidParameterValue: "value not valid for parameter",
}

/// A failure, with what is at fault.
#[derive(Clone, Debug)]
pub struct Error(pub(super) Box<Details>);

#[derive(Clone, Debug)]
pub(super) struct Details {
    kind: ErrorKind,
    pub place: Option<(u32, u32)>,
    terms: Vec<Term>,
    sorts: Vec<Sort>,
    number: i64,
    cause: String,
}

/// Returns the error unless the condition holds.
macro_rules! require {
    ($condition:expr, $error:expr) => {
        if !$condition {
            return Err($error.into());
        }
    };
}
pub(super) use require;

#[cold]
pub fn fail(kind: ErrorKind) -> Error {
    let (place, terms, sorts, number, cause) = Default::default();
    Error(Box::new(Details { kind, place, terms, sorts, number, cause }))
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        fail(kind)
    }
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line and the column, from 1, if it is in a text.
    pub fn place(&self) -> Option<(u32, u32)> {
        self.0.place
    }

    /// The terms and the types at fault.
    pub fn culprits(&self) -> (&[Term], &[Sort]) {
        (&self.0.terms, &self.0.sorts)
    }

    /// The number at fault, or else 0.
    pub fn number(&self) -> i64 {
        self.0.number
    }

    /// More words than its kind has, if there are any.
    pub fn explanation(&self) -> &str {
        &self.0.cause
    }

    pub(super) fn term(mut self, term: Term) -> Self {
        self.0.terms.push(term);
        self
    }

    pub(super) fn of_type(mut self, sort: &Sort) -> Self {
        self.0.sorts.push(sort.clone());
        self
    }

    pub(super) fn value(mut self, number: impl TryInto<i64>) -> Self {
        self.0.number = number.try_into().unwrap_or(i64::MAX);
        self
    }

    pub(super) fn because(mut self, cause: impl Display) -> Self {
        self.0.cause = format!("{cause}");
        self
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.kind().describe(self.number()))?;
        self.place().map_or(Ok(()), |(line, column)| write!(f, " (line {line}, column {column})"))?;
        if self.0.cause.is_empty() { Ok(()) } else { write!(f, ": {}", self.0.cause) }
    }
}

impl std::error::Error for Error {}
