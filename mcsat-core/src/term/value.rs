//! Values: the elements of sorts. Equal values compare and hash equal.

use std::sync::Arc;

use mcsat_algebra::{Budget, Integer, Rational, Real};
use num_bigint::{BigInt, BigUint};

use super::constructed::Constructed;
use super::{BitVector, FieldValue, FunctionValue, Sort};

/// An element of some sort. It does not know the sort: `1` is the same value as an `Int` and as a `Real`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer or a real algebraic number. `From<BigInt>` and [`Self::from_root`] make one; [`Self::to_fraction`] and
    /// [`Self::to_root`] read it.
    Number(Real),
    /// A bit-vector. [`TermStore::bit_vector`](super::TermStore::bit_vector) makes one, and [`Self::to_bit_vector`]
    /// reads it.
    BitVec(BitVector),
    /// An element of a finite field. [`TermStore::field_element`](super::TermStore::field_element) makes one, and
    /// [`Self::to_field_element`] reads it.
    Field(FieldValue),
    /// The element with this index, of a declared or scalar sort. Of a datatype, it is the constructor at this position,
    /// which has no fields.
    Element(u32),
    /// A tuple.
    Tuple(Arc<[Value]>),
    /// A function or an array.
    Function(Arc<FunctionValue>),
    /// A value of a datatype that has fields. [`Self::construct`] makes one, and [`Self::as_constructed`] reads it.
    Constructed(Constructed),
}

impl Value {
    /// Whether this is an element of `sort`.
    pub fn is_of(&self, sort: &Sort) -> bool {
        let are_of = |values: &[Self], sorts: &[Sort]| {
            values.len() == sorts.len() && values.iter().zip(sorts).all(|(value, sort)| value.is_of(sort))
        };
        match (self, sort) {
            (Self::Bool(_), Sort::Bool) | (Self::Number(_), Sort::Real) | (Self::Element(_), Sort::Declared(_)) => true,
            (Self::Number(number), Sort::Int) => number.is_integer(),
            (Self::BitVec(vector), Sort::BitVec(width)) => vector.width == *width,
            (Self::Field(value), Sort::Field(field)) => value.field == *field,
            (Self::Element(index), Sort::Scalar(_, size)) => index < size,
            (Self::Tuple(parts), Sort::Tuple(sorts)) => are_of(parts, sorts),
            (_, Sort::Datatype(_)) => self.fold(sort, |value, sort, fields| match sort {
                Sort::Datatype(_) => value.construction(sort).is_some() && !fields.contains(&false),
                _ => value.is_of(sort),
            }),
            (Self::Function(function), Sort::Function(sort)) => {
                let fits =
                    |(point, result): &(Vec<Self>, Self)| are_of(point, &sort.domain) && result.is_of(&sort.range);
                function.default().is_of(&sort.range) && function.entries().iter().all(fits)
            }
            _ => false,
        }
    }

    /// The truth value, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(truth) => Some(*truth),
            _ => None,
        }
    }

    /// The number, if this is an integer.
    pub fn to_integer(&self) -> Option<BigInt> {
        self.as_integer().map(BigInt::from)
    }

    /// The numerator and the positive denominator in lowest terms, if this is a rational number.
    pub fn to_fraction(&self) -> Option<(BigInt, BigInt)> {
        self.as_rational().map(|number| (number.numerator().into(), number.denominator().into()))
    }

    /// A floating-point number close to this one, if this is a number.
    pub fn to_f64(&self) -> Option<f64> {
        self.as_number().map(Real::to_f64)
    }

    /// If this is a number: the coefficients of its minimal polynomial by rising degree, and its place among that
    /// polynomial's real roots, from 1 for the least.
    pub fn to_root(&self) -> Option<(Vec<BigInt>, usize)> {
        let (number, budget) = (self.as_number()?, Budget::unlimited());
        let coefficients = number.minimal_polynomial(&budget).ok()?.coefficients().iter().map(BigInt::from).collect();
        Some((coefficients, number.root_index(&budget).ok()?))
    }

    /// The width and the unsigned reading, if this is a bit-vector.
    pub fn to_bit_vector(&self) -> Option<(u32, BigUint)> {
        self.as_bit_vector().map(|vector| (vector.width, BigInt::from(&vector.bits).into_parts().1))
    }

    /// The integer from which [`TermStore::numeral`](super::TermStore::numeral) makes this value, if there is one: the
    /// least that is not negative, unless the value is.
    pub fn to_numeral(&self) -> Option<BigInt> {
        match self {
            Self::BitVec(vector) => Some((&vector.bits).into()),
            Self::Field(value) => Some(value.field.index(&value.element).into()),
            Self::Element(index) => Some((*index).into()),
            _ => self.to_integer(),
        }
    }

    /// The components, if this is a tuple.
    pub fn as_tuple(&self) -> Option<&[Self]> {
        match self {
            Self::Tuple(parts) => Some(parts),
            _ => None,
        }
    }

    /// The function, if this is a function or an array.
    pub fn as_function(&self) -> Option<&FunctionValue> {
        match self {
            Self::Function(function) => Some(function),
            _ => None,
        }
    }

    /// The bit-vector, if this is one.
    pub(crate) fn as_bit_vector(&self) -> Option<&BitVector> {
        match self {
            Self::BitVec(vector) => Some(vector),
            _ => None,
        }
    }

    /// The number, if this is an integer.
    pub(crate) fn as_integer(&self) -> Option<&Integer> {
        self.as_rational().filter(|number| number.is_integer()).map(Rational::numerator)
    }

    /// The number, if this is one.
    pub(crate) fn as_number(&self) -> Option<&Real> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The number, if this is a rational one.
    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        self.as_number()?.as_rational()
    }
}

impl From<Real> for Value {
    fn from(number: Real) -> Self {
        Self::Number(number)
    }
}

impl From<Rational> for Value {
    fn from(number: Rational) -> Self {
        Real::from(number).into()
    }
}

impl From<Integer> for Value {
    fn from(number: Integer) -> Self {
        Rational::from(number).into()
    }
}

impl From<BigInt> for Value {
    fn from(number: BigInt) -> Self {
        Integer::from(number).into()
    }
}

impl From<BitVector> for Value {
    fn from(vector: BitVector) -> Self {
        Self::BitVec(vector)
    }
}

impl From<FunctionValue> for Value {
    fn from(function: FunctionValue) -> Self {
        Self::Function(Arc::new(function))
    }
}
