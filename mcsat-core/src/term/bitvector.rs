//! Bit-vector values of any width, with the operations of SMT-LIB. Two operands have one width, except in `concat`.

use std::fmt;

use mcsat_algebra::Integer;

/// A bit-vector value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitVector {
    /// The number of bits.
    pub(crate) width: u32,
    /// The unsigned reading, in `0..2^width`.
    pub(crate) bits: Integer,
}

fn power_of_two(exponent: u32) -> Integer {
    Integer::ONE << exponent as usize
}

impl BitVector {
    /// The vector that stands for `number` modulo `2^width`.
    pub(crate) fn new(width: u32, number: Integer) -> Self {
        let fits = !number.is_negative() && number.bit_length() <= width as usize;
        Self { width, bits: if fits { number } else { &number & &Self::ones(width).bits } }
    }

    /// The vector without a set bit.
    pub(crate) fn zero(width: u32) -> Self {
        Self { width, bits: Integer::ZERO }
    }

    /// The vector with every bit set.
    pub(crate) fn ones(width: u32) -> Self {
        let bits =
            if width < 64 { Integer::from(i64::MAX >> (63 - width)) } else { power_of_two(width) - Integer::ONE };
        Self { width, bits }
    }

    /// The vector with a bit for each item of `row`, lowest first.
    pub(crate) fn from_bits<T>(row: &[T], is_set: impl Fn(&T) -> bool) -> Self {
        let limb = |chunk: &[T]| chunk.iter().rev().fold(0, |limb, item| limb << 1 | i64::from(is_set(item)));
        let bits = row.chunks(62).rev().fold(Integer::ZERO, |high, chunk| (high << 62) + Integer::from(limb(chunk)));
        Self { width: row.len() as u32, bits }
    }

    /// Whether the highest bit is set.
    pub(crate) fn is_negative(&self) -> bool {
        self.bits.bit(self.width as usize - 1)
    }

    /// The reading in two's complement.
    pub(crate) fn signed(&self) -> Integer {
        if self.is_negative() { &self.bits - &power_of_two(self.width) } else { self.bits.clone() }
    }

    /// Whether `number` is the unsigned reading of a vector of this width.
    pub(crate) fn holds_unsigned(&self, number: &Integer) -> bool {
        !number.is_negative() && number.bit_length() <= self.width as usize
    }

    /// Whether `number` is the signed reading of a vector of this width.
    pub(crate) fn holds_signed(&self, number: &Integer) -> bool {
        self.holds_unsigned(&(number + &power_of_two(self.width - 1)))
    }

    fn wrap(&self, number: Integer) -> Self {
        Self::new(self.width, number)
    }

    /// These bits, followed by `low`.
    pub(crate) fn concat(&self, low: &Self) -> Self {
        Self { width: self.width + low.width, bits: &(&self.bits << low.width as usize) | &low.bits }
    }

    /// The bits from `high` down to `low`.
    pub(crate) fn extract(&self, high: u32, low: u32) -> Self {
        Self::new(high - low + 1, &self.bits >> low as usize)
    }

    /// These bits, with those of `slice` in place of the ones from position `low` up.
    pub(crate) fn with_slice(&self, low: u32, slice: &Self) -> Self {
        let change = self.extract(low + slice.width - 1, low).xor(slice).bits << low as usize;
        self.wrap(&self.bits ^ &change)
    }

    /// `count` copies in a row; at least one.
    pub(crate) fn repeat(&self, count: u32) -> Self {
        (0..count.ilog2()).rev().fold(self.clone(), |copies, place| {
            let doubled = copies.concat(&copies);
            if count >> place & 1 == 1 { doubled.concat(self) } else { doubled }
        })
    }

    /// The same unsigned number, `extra` bits wider.
    pub(crate) fn zero_extend(&self, extra: u32) -> Self {
        Self { width: self.width + extra, bits: self.bits.clone() }
    }

    /// The same signed number, `extra` bits wider.
    pub(crate) fn sign_extend(&self, extra: u32) -> Self {
        Self::new(self.width + extra, self.signed())
    }

    /// Rotation towards the high bits.
    pub(crate) fn rotate_left(&self, places: u32) -> Self {
        let places = places % self.width;
        self.wrap(&(&self.bits << places as usize) | &(&self.bits >> (self.width - places) as usize))
    }

    /// Rotation towards the low bits.
    pub(crate) fn rotate_right(&self, places: u32) -> Self {
        self.rotate_left(self.width - places % self.width)
    }

    /// Every bit flipped.
    pub(crate) fn not(&self) -> Self {
        self.xor(&Self::ones(self.width))
    }

    /// Bitwise conjunction.
    pub(crate) fn and(&self, other: &Self) -> Self {
        self.wrap(&self.bits & &other.bits)
    }

    /// Bitwise disjunction.
    pub(crate) fn or(&self, other: &Self) -> Self {
        self.wrap(&self.bits | &other.bits)
    }

    /// Bitwise exclusive or.
    pub(crate) fn xor(&self, other: &Self) -> Self {
        self.wrap(&self.bits ^ &other.bits)
    }

    /// The two's complement.
    pub(crate) fn neg(&self) -> Self {
        self.wrap(-&self.bits)
    }

    /// The sum, modulo `2^width`.
    pub(crate) fn add(&self, other: &Self) -> Self {
        self.wrap(&self.bits + &other.bits)
    }

    /// The difference, modulo `2^width`.
    pub(crate) fn sub(&self, other: &Self) -> Self {
        self.wrap(&self.bits - &other.bits)
    }

    /// The product, modulo `2^width`.
    pub(crate) fn mul(&self, other: &Self) -> Self {
        self.wrap(&self.bits * &other.bits)
    }

    /// The position of the set bit, if there is just one.
    pub(crate) fn logarithm(&self) -> Option<u32> {
        self.bits.trailing_zeros().filter(|&zeros| zeros + 1 == self.bits.bit_length()).map(|zeros| zeros as u32)
    }

    /// The inverse under multiplication, which the odd numbers have.
    pub(crate) fn inverse(&self) -> Option<Self> {
        // An odd number is its own inverse in the lowest three bits, and each Newton step doubles that count.
        let (two, mut inverse) = (self.wrap(2.into()), self.bits.bit(0).then(|| self.clone())?);
        loop {
            let product = self.mul(&inverse);
            if product.bits.is_one() {
                return Some(inverse);
            }
            inverse = inverse.mul(&two.sub(&product));
        }
    }

    /// The unsigned quotient; all ones for a zero divisor.
    pub(crate) fn udiv(&self, divisor: &Self) -> Self {
        if divisor.bits.is_zero() { Self::ones(self.width) } else { self.wrap(self.bits.div_floor(&divisor.bits)) }
    }

    /// The unsigned remainder; the dividend for a zero divisor.
    pub(crate) fn urem(&self, divisor: &Self) -> Self {
        if divisor.bits.is_zero() { self.clone() } else { self.wrap(self.bits.mod_floor(&divisor.bits)) }
    }

    /// The signed quotient, rounded towards zero; for a zero divisor, 1 if the dividend is negative and else -1.
    pub(crate) fn sdiv(&self, divisor: &Self) -> Self {
        if divisor.bits.is_zero() {
            return self.wrap(Integer::from(if self.is_negative() { 1 } else { -1 }));
        }
        self.wrap(self.signed().div_rem(&divisor.signed()).0)
    }

    /// The signed remainder with the sign of the dividend; the dividend for a zero divisor.
    pub(crate) fn srem(&self, divisor: &Self) -> Self {
        if divisor.bits.is_zero() { self.clone() } else { self.wrap(self.signed().div_rem(&divisor.signed()).1) }
    }

    /// The signed remainder with the sign of the divisor; the dividend for a zero divisor.
    pub(crate) fn smod(&self, divisor: &Self) -> Self {
        if divisor.bits.is_zero() { self.clone() } else { self.wrap(self.signed().mod_floor(&divisor.signed())) }
    }

    /// The unsigned reading as a shift distance. Every distance from the width on has the same effect.
    fn distance(&self) -> usize {
        self.bits.to_u64().unwrap_or(u64::MAX).min(self.width.into()) as usize
    }

    /// Shift towards the high bits.
    pub(crate) fn shl(&self, places: &Self) -> Self {
        self.wrap(&self.bits << places.distance())
    }

    /// Shift towards the low bits, filling with zeros.
    pub(crate) fn lshr(&self, places: &Self) -> Self {
        self.wrap(&self.bits >> places.distance())
    }

    /// Shift towards the low bits, filling with the sign.
    pub(crate) fn ashr(&self, places: &Self) -> Self {
        self.wrap(self.signed() >> places.distance())
    }
}

/// The literal `#b…`.
impl fmt::Display for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.bits.to_string_radix(2);
        write!(f, "#b{}{digits}", "0".repeat(self.width as usize - digits.len()))
    }
}
