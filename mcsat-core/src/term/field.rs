//! The sorts and the values of finite fields.

use std::fmt;

use mcsat_algebra::{Element, Field, FieldError, Integer};
use num_bigint::{BigInt, BigUint};

use super::{Expected, Sort, Term, TermError, TermStore, Value};

/// An element, with its field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldValue {
    /// The field.
    pub(crate) field: Field,
    /// The element.
    pub(crate) element: Element,
}

fn natural(number: &Integer) -> BigUint {
    BigInt::from(number).into_parts().1
}

impl Sort {
    /// The finite field with `characteristic` to the power `degree` elements. A prime field has the degree 1.
    pub fn finite_field(characteristic: impl Into<BigInt>, degree: u32) -> Result<Self, TermError> {
        let characteristic = characteristic.into();
        Field::new((&characteristic).into(), degree).map(Self::Field).map_err(|error| match error {
            FieldError::NotPrime => TermError::NotPrime { characteristic },
            FieldError::ZeroDegree => TermError::ZeroDegree,
            FieldError::TooLarge => TermError::FieldTooLarge { characteristic, degree },
        })
    }

    /// The characteristic and the degree, if this is a finite field.
    pub fn to_finite_field(&self) -> Option<(BigUint, u32)> {
        self.as_field().map(|field| (natural(field.characteristic()), field.degree()))
    }

    /// The field, if this is one.
    pub(crate) fn as_field(&self) -> Option<&Field> {
        match self {
            Self::Field(field) => Some(field),
            _ => None,
        }
    }
}

impl Value {
    /// If this is an element of a finite field: its coefficients, from 0 to below the characteristic. There are as many
    /// as the degree, and the constant one is first.
    pub fn to_field_element(&self) -> Option<Vec<BigUint>> {
        let Self::Field(FieldValue { field, element }) = self else { return None };
        let mut coefficients: Vec<_> = field.coefficients(element).iter().map(natural).collect();
        coefficients.resize(field.degree() as usize, BigUint::ZERO);
        Some(coefficients)
    }

    /// An element of `field` as a value.
    pub(crate) fn in_field(field: &Field, element: Element) -> Self {
        Self::Field(FieldValue { field: field.clone(), element })
    }

    /// The element, if this is one of a finite field.
    pub(crate) fn as_field_element(&self) -> Option<&Element> {
        match self {
            Self::Field(value) => Some(&value.element),
            _ => None,
        }
    }
}

impl TermStore {
    /// The element `c0 + c1·a + …` of a finite field, where `a` is the root of its modulus. The coefficients count
    /// modulo the characteristic, and there may be as many as the degree: one, in a prime field.
    pub fn field_element(
        &mut self,
        sort: Sort,
        coefficients: impl IntoIterator<Item: Into<BigInt>>,
    ) -> Result<Term, TermError> {
        let Some(field) = sort.as_field() else {
            return Err(TermError::ConstantSort { found: sort, expected: Expected::FiniteField });
        };
        let coefficients: Vec<Integer> = coefficients.into_iter().map(|number| number.into().into()).collect();
        match field.from_coefficients(&coefficients) {
            Some(element) => Ok(self.field_constant(field, element)),
            None => Err(TermError::Coefficients { count: coefficients.len(), sort }),
        }
    }

    /// The term for an element of `field`.
    pub(crate) fn field_constant(&mut self, field: &Field, element: Element) -> Term {
        self.constant(Value::in_field(field, element), Sort::Field(field.clone()))
    }
}

/// `#f3m7` in a prime field, and `(as ff3.0.1 (_ FiniteField 7 3))` in an extension.
impl fmt::Display for FieldValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { field, element } = self;
        if field.degree() == 1 {
            return write!(f, "#f{}m{}", field.index(element), field.order());
        }
        let coefficients = field.coefficients(element);
        write!(f, "(as ff{}", coefficients.first().unwrap_or(&Integer::ZERO))?;
        coefficients.iter().skip(1).try_for_each(|coefficient| write!(f, ".{coefficient}"))?;
        write!(f, " {})", Sort::Field(field.clone()))
    }
}
