//! Minimal polynomials without factoring, over coordinates that have nothing to do with each other.
//!
//! A sum of square roots has a polynomial that falls into tiny factors modulo each prime, the worst case of factoring.
//! But if the degrees of the coordinates multiply to that of their field, a norm is a power of a minimal polynomial.

use std::cmp::Reverse;

use super::specialized::Specialized;
use super::tower::{FREE, Tower};
use crate::modular::{Modulus, primes_from};
use crate::{Budget, Poly, Real, Stopped, UPoly, Variable};

/// About one prime in the degree of the field serves as a witness. This many times as many are tried.
const PATIENCE: usize = 32;
const FIRST_PRIME: u64 = 67;

/// The minimal polynomial of a quotient at an irrational point, if its coordinates prove independent.
pub(crate) fn independent_polynomial(
    numerator: &Poly,
    denominator: &Poly,
    point: &[(Variable, Real)],
    budget: &Budget,
) -> Result<Option<UPoly>, Stopped> {
    let polynomials = point.iter().map(|coordinate| coordinate.1.minimal_polynomial(budget));
    if !prove_independent(polynomials.collect::<Result<_, _>>()?, budget)? {
        return Ok(None);
    }
    let t = Variable(point.iter().map(|coordinate| coordinate.0.0 + 1).max().unwrap_or(0));
    let poly = &denominator.product(&Poly::variable(t), budget)? - numerator;
    let norm = Tower::flat(&Specialized { poly, coordinates: point.to_vec() }, budget)?.norm(budget)?;
    let norm = norm.to_univariate(FREE).expect("all other variables are eliminated");
    Ok(Some(norm.square_free_part(budget)?.normalized()))
}

/// Looks for a proof that each irreducible polynomial stays so over roots of those before it.
///
/// If those have simple roots modulo a prime, their field lies in the p-adic numbers. Over these, a polynomial is
/// irreducible if it is so modulo the prime.
fn prove_independent(mut polynomials: Vec<UPoly>, budget: &Budget) -> Result<bool, Stopped> {
    polynomials.sort_by_key(|polynomial| Reverse(polynomial.degree()));
    let tries = polynomials.iter().map(UPoly::degree).fold(PATIENCE, usize::saturating_mul);
    let mut is_proved: Vec<bool> = (0..polynomials.len()).map(|place| place == 0).collect();
    for modulus in primes_from(FIRST_PRIME).take(tries) {
        for (polynomial, is_proved) in polynomials.iter().zip(&mut is_proved) {
            let degrees = factor_degrees(polynomial, modulus, budget)?;
            *is_proved |= degrees.len() == 1;
            if !degrees.contains(&1) {
                break;
            }
        }
        if !is_proved.contains(&false) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The degrees of the factors modulo a prime; none if the image has a lower degree or a repeated factor.
fn factor_degrees(polynomial: &UPoly, modulus: Modulus, budget: &Budget) -> Result<Vec<usize>, Stopped> {
    Ok(polynomial.square_free_image(modulus, budget)?.map_or(Vec::new(), |image| image.degrees().collect()))
}
