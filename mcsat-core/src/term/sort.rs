//! Sorts. They belong to no store.

use std::sync::Arc;

use mcsat_algebra::Field;

use super::{Datatype, Name, TermError};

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
    /// A finite field. [`Sort::finite_field`] makes one, and [`Sort::to_finite_field`] reads it.
    Field(Field),
    /// An uninterpreted sort, with as many elements as a model needs.
    Declared(Name),
    /// An enumeration with a positive number of elements. If they have names, it is [a datatype](Sort::as_datatype) too.
    Scalar(Name, u32),
    /// Tuples.
    Tuple(Arc<[Sort]>),
    /// Functions, and arrays: an array is a function of its indices.
    Function(Arc<FunctionSort>),
    /// A datatype of which some constructor has a field.
    Datatype(Datatype),
}

/// The signature of a function or an array.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FunctionSort {
    /// The sorts of the arguments; at least one.
    pub domain: Vec<Sort>,
    /// The sort of the result.
    pub range: Sort,
}

/// The bit-vector sort of this width, if there is one.
pub(crate) fn checked_width(width: u64) -> Result<Sort, TermError> {
    match u32::try_from(width) {
        Ok(width @ 1..=Sort::MAX_WIDTH) => Ok(Sort::BitVec(width)),
        _ => Err(TermError::Width { width }),
    }
}

impl Sort {
    /// The largest width of a bit-vector.
    pub const MAX_WIDTH: u32 = u32::MAX / 16;
    /// How deep tuple and function sorts may nest. Code may recurse on sorts because of it.
    pub const MAX_DEPTH: usize = 64;
    /// How many parts a sort may have when written out.
    pub const MAX_SIZE: usize = 1 << 20;

    /// Checks that no part of this sort is empty, and that it is within the limits.
    pub fn check(&self) -> Result<(), TermError> {
        self.check_within(Self::MAX_DEPTH, &mut { Self::MAX_SIZE })
    }

    fn check_within(&self, depth: usize, size: &mut usize) -> Result<(), TermError> {
        *size = size.checked_sub(1).ok_or(TermError::SortTooLarge)?;
        match self {
            Self::BitVec(width) => checked_width((*width).into()).map(drop),
            Self::Scalar(_, 0) => Err(TermError::EmptySort),
            Self::Tuple(parts) if parts.is_empty() => Err(TermError::EmptySort),
            Self::Function(signature) if signature.domain.is_empty() => Err(TermError::EmptySort),
            _ => self
                .parts()
                .try_for_each(|part| part.check_within(depth.checked_sub(1).ok_or(TermError::SortTooLarge)?, size)),
        }
    }

    /// Whether every element of this sort is one of `other`. `Int` is a subsort of `Real`, and that carries over to
    /// the components of tuples and the results of functions.
    pub fn is_subsort_of(&self, other: &Self) -> bool {
        self == other || self.join(other).as_ref() == Some(other)
    }

    /// The least sort of which both are subsorts.
    pub fn join(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            _ if self == other => Some(self.clone()),
            (Self::Int, Self::Real) | (Self::Real, Self::Int) => Some(Self::Real),
            (Self::Tuple(a), Self::Tuple(b)) if a.len() == b.len() => {
                a.iter().zip(b.iter()).map(|(a, b)| a.join(b)).collect::<Option<_>>().map(Self::Tuple)
            }
            (Self::Function(a), Self::Function(b)) if a.domain == b.domain => {
                Some(Self::function(a.domain.clone(), a.range.join(&b.range)?))
            }
            _ => None,
        }
    }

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

    /// The components of a tuple, or the domain and then the range of a function.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        match self {
            Self::Tuple(parts) => parts.iter().chain(None),
            Self::Function(signature) => signature.domain.iter().chain(Some(&signature.range)),
            _ => [].iter().chain(None),
        }
    }

    /// Whether it is a tuple, or a function with one in its signature.
    pub(crate) fn has_tuple(&self) -> bool {
        matches!(self, Self::Tuple(_)) || self.parts().any(Self::has_tuple)
    }

    /// The sorts of its indices and results, and theirs if they are functions. Any other sort is its own only leaf.
    pub(crate) fn leaves(&self) -> Vec<&Self> {
        if self.as_function().is_some() { self.parts().flat_map(Self::leaves).collect() } else { vec![self] }
    }

    /// This sort, with the `image` of each of its [leaves](Self::leaves).
    pub(crate) fn map_leaves<E>(&self, image: &mut dyn FnMut(&Self) -> Result<Self, E>) -> Result<Self, E> {
        let Self::Function(signature) = self else { return image(self) };
        let domain = signature.domain.iter().map(|part| part.map_leaves(image)).collect::<Result<_, _>>()?;
        Ok(Self::function(domain, signature.range.map_leaves(image)?))
    }

    /// The number of elements, or `None` if there are infinitely many or more than fit a `u64`.
    pub(crate) fn cardinality(&self) -> Option<u64> {
        self.size_with(None)
    }

    /// The number of elements if each declared sort has `declared` many: one, or infinitely many.
    fn size_with(&self, declared: Option<u64>) -> Option<u64> {
        match self {
            Self::Bool => Some(2),
            Self::Int | Self::Real => None,
            Self::Declared(_) => declared,
            Self::BitVec(width) => 1u64.checked_shl(*width),
            Self::Field(field) => field.order().to_u64(),
            Self::Scalar(_, size) => Some(u64::from(*size)),
            Self::Tuple(parts) => Self::product_with(parts, declared),
            Self::Datatype(datatype) => datatype.member().sizes[usize::from(declared.is_some())],
            Self::Function(signature) => match signature.range.size_with(declared)? {
                1 => Some(1),
                size => size.checked_pow(Self::product_with(&signature.domain, declared)?.try_into().ok()?),
            },
        }
    }

    /// The number of tuples over `sorts`, under the rule of [`Self::cardinality`].
    pub(crate) fn product_cardinality(sorts: &[Sort]) -> Option<u64> {
        Self::product_with(sorts, None)
    }

    /// The same, if each declared sort has as few elements as it may.
    pub(crate) fn least_product_cardinality(sorts: &[Sort]) -> Option<u64> {
        Self::product_with(sorts, Some(1))
    }

    fn product_with(sorts: &[Sort], declared: Option<u64>) -> Option<u64> {
        sorts.iter().try_fold(1u64, |size, sort| size.checked_mul(sort.size_with(declared)?))
    }
}
