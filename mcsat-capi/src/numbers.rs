//! Values to and from the numbers of C.

use mcsat_core::yices::Notation;
use mcsat_core::{Sort, Value};
use num_bigint::BigInt;

use crate::abi::*;

/// A numerator, and a positive denominator.
pub type Fraction = (BigInt, BigInt);

pub fn integer(number: impl Into<BigInt>) -> Result<Value> {
    Ok(number.into().into())
}

pub fn fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Result<Value> {
    Ok(Value::from_fraction(numerator, denominator).ok_or(DIVISION_BY_ZERO)?)
}

pub fn vector(width: u32, number: impl Into<BigInt>) -> Result<(Value, Sort)> {
    let sort = Sort::BitVec(bit_width(width)?);
    Ok((Value::from_numeral(&sort, number).ok_or(INVALID_BVCONSTANT)?, sort))
}

/// The vector of these bits, the lowest first.
pub fn from_bits(bits: &[i32]) -> Result<(Value, Sort)> {
    Ok(Notation::Binary.parse(&bits.iter().rev().map(|&bit| if bit == 0 { '0' } else { '1' }).collect::<String>())?)
}

/// The bits of a bit-vector, the lowest first.
pub fn to_bits(value: &Value) -> Option<impl Iterator<Item = i32> + use<>> {
    value.to_bit_vector().map(|(width, bits)| (0..width).map(move |index| bits.bit(index.into()).into()))
}

pub fn whole((numerator, denominator): &Fraction) -> Option<&BigInt> {
    (u8::try_from(denominator) == Ok(1)).then_some(numerator)
}

pub fn small_integer<N: TryFrom<i64>>(number: &Fraction) -> Option<N> {
    i64::try_from(whole(number)?).ok()?.try_into().ok()
}

pub fn small_fraction<N: TryFrom<i64>, D: TryFrom<u64>>(number: &Fraction) -> Option<(N, D)> {
    Some((i64::try_from(&number.0).ok()?.try_into().ok()?, u64::try_from(&number.1).ok()?.try_into().ok()?))
}

/// The index of an element of a finite field.
pub fn field_index(value: &Value) -> Option<BigInt> {
    value.to_numeral().filter(|_| matches!(value, Value::Field(_)))
}

/// The element of a finite field with this index, modulo the order.
pub fn field_element(sort: Sort, index: BigInt) -> Result<(Value, Sort)> {
    let element = Value::from_numeral(&sort, index).filter(|_| matches!(sort, Sort::Field(_)));
    Ok((element.ok_or(INVALID_FFCONSTANT)?, sort))
}

pub fn field_sort(characteristic: BigInt, degree: u32) -> Result<Sort> {
    require!(characteristic > BigInt::ZERO && degree > 0, POS_INT_REQUIRED);
    Sort::finite_field(characteristic, degree).map_err(|error| fail(INVALID_FFSIZE).because(error))
}
