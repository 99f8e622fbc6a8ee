//! Values of polynomials modulo a prime. Equal polynomials have equal ones, and others hardly ever.

use crate::Value;
use mcsat_algebra::Integer;

use super::polynomial::RingOp;

/// The integers modulo a prime below 2^63. It should be none that problems mention, since it counts as 0.
pub struct Modulo<const PRIME: u64>;

/// A number that looks random.
pub fn scrambled(number: u64) -> u64 {
    (0..3).fold(number, |bits, _| (bits ^ bits >> 29).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl<const PRIME: u64> Modulo<PRIME> {
    fn product(a: u64, b: u64) -> u64 {
        a.checked_mul(b).map_or_else(|| (u128::from(a) * u128::from(b) % u128::from(PRIME)) as u64, |all| all % PRIME)
    }

    fn power(base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, place| {
            Self::product(Self::product(power, power), if exponent >> place & 1 == 1 { base } else { 1 })
        })
    }

    pub fn difference(a: u64, b: u64) -> u64 {
        (a + PRIME - b) % PRIME
    }

    /// A bit-vector or an element of a field counts as an integer, so what cancels only by wrapping around is missed.
    pub fn constant(value: &Value) -> u64 {
        let residue = |number: &Integer| match number.to_i64() {
            Some(small) => small.rem_euclid(PRIME as i64) as u64,
            None => number.rem_euclid(&PRIME.into()).to_u64().unwrap_or(0),
        };
        match (value, value.as_rational()) {
            (Value::BitVec(vector), _) => residue(&vector.signed()),
            (Value::Field(value), _) => residue(&value.field.index(&value.element)),
            (_, Some(number)) if number.is_integer() => residue(number.numerator()),
            (_, Some(number)) => {
                Self::product(residue(number.numerator()), Self::power(residue(number.denominator()), PRIME - 2))
            }
            _ => 0,
        }
    }

    pub fn apply(op: RingOp, mut args: impl Iterator<Item = u64>) -> u64 {
        let first = args.next().unwrap_or(0);
        match op {
            RingOp::Add => args.fold(first, |a, b| (a + b) % PRIME),
            RingOp::Sub => args.fold(first, Self::difference),
            RingOp::Neg => Self::difference(0, first),
            RingOp::Mul => args.fold(first, Self::product),
            RingOp::Pow(exponent) => Self::power(first, exponent.into()),
        }
    }
}
