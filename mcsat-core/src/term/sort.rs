//! Sorts. They belong to no store.

use std::sync::Arc;

use super::Name;

/// The sort of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sort {
    /// The Booleans.
    Bool,
    /// The integers, a subsort of the reals.
    Int,
    /// The reals.
    Real,
    /// Bit-vectors of a positive width.
    BitVec(u32),
    /// An uninterpreted sort, with as many elements as a model needs.
    Declared(Name),
    /// An enumeration with a positive number of elements.
    Scalar(Name, u32),
    /// Tuples.
    Tuple(Arc<[Sort]>),
    /// Functions, and arrays: an array is a function of its indices.
    Function(Arc<FunctionSort>),
}

/// The signature of a function or an array.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FunctionSort {
    /// The sorts of the arguments; at least one.
    pub domain: Vec<Sort>,
    /// The sort of the result.
    pub range: Sort,
}

impl Sort {
    /// The sort of functions, or arrays, from `domain` to `range`.
    pub fn function(domain: Vec<Sort>, range: Sort) -> Self {
        Self::Function(Arc::new(FunctionSort { domain, range }))
    }

    /// Whether this is `Int` or `Real`.
    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Int | Self::Real)
    }

    /// The signature, if this is a function sort.
    pub fn as_function(&self) -> Option<&FunctionSort> {
        match self {
            Self::Function(signature) => Some(signature),
            _ => None,
        }
    }

    /// The width, if this is a bit-vector sort.
    pub fn width(&self) -> Option<u32> {
        match self {
            Self::BitVec(width) => Some(*width),
            _ => None,
        }
    }

    /// The number of elements, or `None` if there are infinitely many or more than fit a `u64`.
    #[doc(hidden)]
    pub fn cardinality(&self) -> Option<u64> {
        match self {
            Self::Bool => Some(2),
            Self::Int | Self::Real | Self::Declared(_) => None,
            Self::BitVec(width) => 1u64.checked_shl(*width),
            Self::Scalar(_, size) => Some(u64::from(*size)),
            Self::Tuple(parts) => Self::product_cardinality(parts),
            Self::Function(signature) => match signature.range.cardinality()? {
                1 => Some(1),
                size => size.checked_pow(Self::product_cardinality(&signature.domain)?.try_into().ok()?),
            },
        }
    }

    /// The number of tuples over `sorts`, under the rule of [`Self::cardinality`].
    #[doc(hidden)]
    pub fn product_cardinality(sorts: &[Sort]) -> Option<u64> {
        sorts.iter().try_fold(1u64, |size, sort| size.checked_mul(sort.cardinality()?))
    }
}
