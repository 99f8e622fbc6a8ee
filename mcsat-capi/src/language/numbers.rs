//! Numbers as text, as C integers, and as isolated roots.

use mcsat_algebra::{Budget, Integer, Rational, Real, UPoly};
use mcsat_core::term::BitVector;
use mcsat_core::{Sort, Value};

use super::error::*;
use super::limits::bit_width;

/// A decimal exponent beyond this is refused, since the number would fill the memory.
const MAX_EXPONENT: u32 = 10_000_000;

pub fn fraction(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Result<Rational> {
    let denominator = denominator.into();
    require!(!denominator.is_zero(), DIVISION_BY_ZERO);
    Ok(Rational::new(numerator.into(), denominator))
}

fn digits(text: &str, radix: u32) -> Option<Integer> {
    text.chars().all(|digit| digit.is_digit(radix)).then(|| Integer::from_str_radix(text, radix).ok())?
}

fn signed(text: &str) -> Option<Integer> {
    match text.strip_prefix('-') {
        Some(rest) => digits(rest, 10).map(|number| -number),
        None => digits(text.strip_prefix('+').unwrap_or(text), 10),
    }
}

pub fn parse_rational(text: &str) -> Result<Rational> {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let (top, bottom) = signed(top).zip(signed(bottom)).ok_or(INVALID_RATIONAL_FORMAT)?;
    fraction(top, bottom)
}

pub fn parse_float(text: &str) -> Result<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    require!(places.bytes().all(|digit| digit.is_ascii_digit()), INVALID_FLOAT_FORMAT);
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT);
    let (number, exponent) = signed(&[whole, places].concat()).zip(exponent).ok_or(INVALID_FLOAT_FORMAT)?;
    let exponent = i64::from(exponent) - places.len() as i64;
    let scale = Integer::from(10).pow(exponent.unsigned_abs() as u32);
    if exponent < 0 { fraction(number, scale) } else { Ok((number * scale).into()) }
}

pub fn parse_binary(text: &str) -> Result<BitVector> {
    let number = digits(text, 2).ok_or(INVALID_BVBIN_FORMAT)?;
    Ok(BitVector::new(bit_width(text.len() as u64)?, number))
}

pub fn parse_hexadecimal(text: &str) -> Result<BitVector> {
    let number = digits(text, 16).ok_or(INVALID_BVHEX_FORMAT)?;
    Ok(BitVector::new(bit_width(4 * text.len() as u64)?, number))
}

/// The vector of these bits, the lowest first.
pub fn from_bits(bits: &[i32]) -> Result<BitVector> {
    bit_width(bits.len() as u64)?;
    parse_binary(&bits.iter().rev().map(|&bit| if bit == 0 { '0' } else { '1' }).collect::<String>())
}

/// The bits, the lowest first.
pub fn to_bits(vector: &BitVector) -> impl DoubleEndedIterator<Item = i32> {
    (0..vector.width as usize).map(|index| vector.bits.bit(index).into())
}

pub fn small_integer<N: TryFrom<i64>>(number: &Rational) -> Option<N> {
    small_fraction::<N, u64>(number).filter(|_| number.is_integer()).map(|(numerator, _)| numerator)
}

pub fn small_fraction<N: TryFrom<i64>, D: TryFrom<u64>>(number: &Rational) -> Option<(N, D)> {
    Some((number.numerator().to_i64()?.try_into().ok()?, number.denominator().to_u64()?.try_into().ok()?))
}

/// The index of an element of a finite field, and the order of the field.
pub fn field_index(value: &Value) -> Option<(Integer, Integer)> {
    let Value::Field(value) = value else { return None };
    Some((value.field.index(&value.element), value.field.order().clone()))
}

/// An irrational number as the only root of its minimal polynomial between two dyadics, with no integer between them.
pub struct Isolated {
    pub polynomial: UPoly,
    pub lower: Rational,
    pub upper: Rational,
    /// Whether the polynomial is negative at `lower`.
    pub is_rising: bool,
}

impl Isolated {
    pub fn of(number: &Real) -> Result<Self> {
        let (budget, failed) = (Budget::unlimited(), |stopped| fail(EVAL_FAILED).because(stopped));
        let polynomial = number.minimal_polynomial(&budget).map_err(failed)?;
        let roots = polynomial.real_roots(&budget).map_err(failed)?;
        let is_rising = roots.iter().filter(|&root| root > number).count() % 2 == 0;
        let (mut lower, mut upper) = (Rational::from(number.floor()), Rational::from(number.ceil()));
        loop {
            let middle = (&lower + &upper) * fraction(1, 2)?;
            *(if Real::from(middle.clone()) < *number { &mut lower } else { &mut upper }) = middle.clone();
            let inside = Real::from(lower.clone())..Real::from(upper.clone());
            if roots.iter().filter(|&root| inside.contains(root)).count() == 1 {
                return Ok(Self { polynomial, lower, upper, is_rising });
            }
        }
    }
}

/// The element of a finite field with this index, modulo the order.
pub fn field_element(sort: &Sort, index: &Integer) -> Result<Value> {
    let field = sort.as_field().ok_or(INVALID_FFCONSTANT)?;
    Ok(Value::in_field(field, field.nth(index.rem_euclid(field.order()))))
}

pub fn field_sort(characteristic: &Integer, degree: u32) -> Result<Sort> {
    require!(characteristic.is_positive() && degree > 0, POS_INT_REQUIRED);
    Sort::finite_field(characteristic, degree).map_err(|error| fail(INVALID_FFSIZE).because(error))
}
