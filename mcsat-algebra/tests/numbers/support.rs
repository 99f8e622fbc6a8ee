//! Generators and shorthands.

use mcsat_algebra::{Budget, Integer, Rational, Real, UPoly};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// Tiny numbers, neighbours of the powers of two where representations change, and random ones of many lengths.
pub fn integer() -> impl Strategy<Value = Integer> + Clone {
    let edge = (prop::sample::select(vec![31, 32, 53, 62, 63, 64, 127, 128, 192]), -2..=2)
        .prop_map(|(bits, offset)| (Integer::ONE << bits) + Integer::from(offset));
    let random = (vec(any::<u64>(), 1..5), 0..64usize).prop_map(|(words, dropped)| {
        words.into_iter().fold(Integer::ZERO, |high, word| (high << 64) + Integer::from(word)) >> dropped
    });
    (prop_oneof![(0..13).prop_map(Integer::from), edge, random], any::<bool>())
        .prop_map(|(magnitude, negate)| if negate { -magnitude } else { magnitude })
}

pub fn rational() -> impl Strategy<Value = Rational> {
    (integer(), integer()).prop_map(|(a, b)| if b.is_zero() { a.into() } else { Rational::new(a, b) })
}

/// A polynomial that is not zero, with either tiny or widely varying coefficients.
pub fn polynomial(max_degree: usize) -> impl Strategy<Value = UPoly> {
    let lengths = 1..=max_degree + 1;
    prop_oneof![vec((-6..=6).prop_map(Integer::from), lengths.clone()), vec(integer(), lengths)]
        .prop_map(UPoly::new)
        .prop_filter("zero", |p| !p.is_zero())
}

pub fn poly(coefficients: &[i64]) -> UPoly {
    coefficients.iter().map(|&c| Integer::from(c)).collect()
}

pub fn product<'a>(factors: impl IntoIterator<Item = &'a UPoly>) -> UPoly {
    factors.into_iter().fold(poly(&[1]), |product, factor| &product * factor)
}

pub fn fraction(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

pub fn roots(polynomial: &UPoly) -> Vec<Real> {
    polynomial.real_roots(&Budget::unlimited()).unwrap()
}

pub fn sqrt(square: i64) -> Real {
    roots(&poly(&[-square, 0, 1])).pop().unwrap()
}

/// The minimal polynomial of the sum of the primes' square roots, which splits into quadratics modulo every prime.
pub fn swinnerton_dyer(primes: &[i64]) -> UPoly {
    let x = poly(&[0, 1]);
    primes.iter().fold(x.clone(), |previous, &prime| {
        // `previous(x + sqrt(prime))` is `even + odd * sqrt(prime)`.
        let (prime, zero) = (Integer::from(prime), UPoly::default());
        let (even, odd) = previous.coefficients().iter().rev().fold((zero.clone(), zero), |(even, odd), c| {
            (&(&(&even * &x) + &(&odd * &prime)) + &UPoly::new(vec![c.clone()]), &(&odd * &x) + &even)
        });
        &(&even * &even) - &(&(&odd * &odd) * &prime)
    })
}
