//! Integers and rationals with machine-word fast paths, and floating-point intervals that filter their signs.

/// Derives the other owned and borrowed mixes of an operator from `&a op &b` and `a op= &b`.
macro_rules! forward_operator {
    ($type:ty, $op:ident, $method:ident, $assign_op:ident, $assign:ident) => {
        impl $assign_op for $type {
            #[inline]
            fn $assign(&mut self, other: $type) {
                self.$assign(&other);
            }
        }

        impl $op for $type {
            type Output = $type;
            #[inline]
            fn $method(mut self, other: $type) -> $type {
                self.$assign(&other);
                self
            }
        }

        impl $op<&$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(mut self, other: &$type) -> $type {
                self.$assign(other);
                self
            }
        }

        impl $op<$type> for &$type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                self.$method(&other)
            }
        }
    };
}

/// Derives the traits of a number that follow from its `ZERO`, its `Ord` and its `Display`.
macro_rules! number_traits {
    ($type:ty) => {
        impl Default for $type {
            #[inline]
            fn default() -> Self {
                Self::ZERO
            }
        }

        impl PartialOrd for $type {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, formatter)
            }
        }
    };
}
pub(crate) use number_traits;

mod float;
mod integer;
mod interval;
mod rational;
mod rational_operators;
mod sign;

pub use integer::{Integer, ParseIntegerError};
pub use interval::Interval;
pub use rational::Rational;
pub use sign::Sign;

/// The greatest common divisor of two words, by the binary method.
#[inline]
pub(crate) fn gcd_u64(a: u64, b: u64) -> u64 {
    let (mut a, mut b) = (a.min(b), a.max(b));
    if a <= 1 {
        return if a == 0 { b } else { 1 };
    }
    // One division is cheaper than the many subtractions that unequal sizes would need.
    if b >> 6 > a {
        b %= a;
        if b == 0 {
            return a;
        }
    }
    let shared_twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    b >>= b.trailing_zeros();
    while a != b {
        let twos = a.wrapping_sub(b).trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b) >> twos);
    }
    a << shared_twos
}

/// The units of work in multiplying numbers of the given numbers of bits and adding the product to a third.
#[inline]
pub(crate) fn product_work(left_bits: usize, right_bits: usize) -> u64 {
    if left_bits + right_bits < 63 {
        return 1;
    }
    let (short, long) = (left_bits.min(right_bits) as u64 / 64 + 1, left_bits.max(right_bits) as u64 / 64 + 1);
    // Beyond a few dozen words multiplication is subquadratic.
    let rows = if short <= 36 { short } else { 6 * short.isqrt() };
    5 + (rows + 1) * long / 10
}
