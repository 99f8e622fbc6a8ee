//! Arithmetic modulo a prime that fits in a word, on residues and on dense polynomials.

mod factor;
mod polynomial;
mod primes;

use crate::Integer;
pub(crate) use factor::DistinctDegrees;
pub(crate) use primes::{large_primes, primes_from};

/// Arithmetic on the residues `0..prime`, for a prime below `2^62`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    prime: u64,
    /// The shift that sets the top bit of the prime.
    shift: u32,
    /// `(2^128 - 1) / (prime << shift) - 2^64`, which turns divisions into products (Möller and Granlund).
    reciprocal: u64,
}

impl Modulus {
    pub(crate) fn new(prime: u64) -> Self {
        debug_assert!((2..1 << 62).contains(&prime));
        let shift = prime.leading_zeros();
        Self { prime, shift, reciprocal: (u128::MAX / u128::from(prime << shift)) as u64 }
    }

    #[inline]
    pub(crate) fn prime(self) -> u64 {
        self.prime
    }

    /// The residue of an integer.
    #[inline]
    pub(crate) fn reduce(self, value: &Integer) -> u64 {
        match value.to_i64() {
            Some(small) if small < 0 => self.neg(self.reduce_wide(small.unsigned_abs().into())),
            Some(small) => self.reduce_wide(small as u128),
            None => value.rem_u64(self.prime),
        }
    }

    /// The residue of a value below `prime * 2^64`.
    #[inline]
    pub(crate) fn reduce_wide(self, value: u128) -> u64 {
        let (value, divisor) = (value << (self.shift & 63), self.prime << self.shift);
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let remainder = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let remainder = if remainder > estimate as u64 { remainder.wrapping_add(divisor) } else { remainder };
        remainder.min(remainder.wrapping_sub(divisor)) >> self.shift
    }

    /// The representative of least absolute value.
    #[inline]
    pub(crate) fn symmetric(self, a: u64) -> i64 {
        if a > self.prime / 2 { a as i64 - self.prime as i64 } else { a as i64 }
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.prime - b)
    }

    #[inline]
    pub(crate) fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce_wide(u128::from(a) * u128::from(b))
    }

    /// The sum of the products of the pairs, with a single reduction.
    #[inline]
    pub(crate) fn dot<'a>(self, pairs: impl IntoIterator<Item = (&'a u64, &'a u64)>) -> u64 {
        self.reduce_wide(pairs.into_iter().fold(0, |sum: u128, (&a, &b)| {
            let sum = sum + u128::from(a) * u128::from(b);
            let high = (sum >> 64) as u64;
            u128::from(high.min(high.wrapping_sub(self.prime))) << 64 | u128::from(sum as u64)
        }))
    }

    pub(crate) fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse of a residue other than 0.
    pub(crate) fn inverse(self, a: u64) -> u64 {
        debug_assert_ne!(a, 0);
        let (mut previous, mut current) = ((self.prime as i64, 0), (a as i64, 1));
        while current.0 > 1 {
            let quotient = previous.0 / current.0;
            (previous, current) = (current, (previous.0 - quotient * current.0, previous.1 - quotient * current.1));
        }
        if current.1 < 0 { self.prime.wrapping_add_signed(current.1) } else { current.1 as u64 }
    }

    /// Chinese remaindering: moves `values`, which are least in absolute value modulo `product`, to those that also
    /// match `residues`, and multiplies `product` by the prime.
    pub(crate) fn combine(self, values: &mut [Integer], product: &mut Integer, residues: &[u64]) {
        let inverse = self.inverse(self.reduce(product));
        for (value, &residue) in values.iter_mut().zip(residues) {
            let digit = self.mul(self.sub(residue, self.reduce(value)), inverse);
            value.add_mul(product, &self.symmetric(digit).into());
        }
        *product *= Integer::from(self.prime);
    }
}
