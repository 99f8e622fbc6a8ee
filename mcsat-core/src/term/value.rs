//! Values: the elements of sorts. Equal values compare and hash equal.

use std::sync::Arc;

use mcsat_algebra::{Integer, Rational, Real};

/// An element of some sort. It does not know the sort: `1` is the same value as an `Int` and as a `Real`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer or a real algebraic number.
    #[doc(hidden)]
    Number(Real),
    /// A bit-vector.
    #[doc(hidden)]
    BitVec(BitVector),
    /// The element with this index, of a declared or scalar sort.
    Element(u32),
    /// A tuple.
    #[doc(hidden)]
    Tuple(Arc<[Value]>),
    /// A function or an array.
    #[doc(hidden)]
    Function(Arc<FunctionValue>),
}

/// A bit-vector value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitVector {
    /// The number of bits.
    pub width: u32,
    /// The unsigned reading, in `0..2^width`.
    pub bits: Integer,
}

/// A function that takes its default value at all but finitely many points.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionValue {
    default: Value,
    /// Sorted by argument, and none maps to the default.
    entries: Vec<(Vec<Value>, Value)>,
}

impl Value {
    /// The truth value, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(truth) => Some(*truth),
            _ => None,
        }
    }

    /// The number, if this is one.
    #[doc(hidden)]
    pub fn as_number(&self) -> Option<&Real> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The number, if this is a rational one.
    #[doc(hidden)]
    pub fn as_rational(&self) -> Option<&Rational> {
        self.as_number()?.as_rational()
    }
}
