//! Non-linear equations over the integers that have no solution modulo a small number, or none but along lines.

use mcsat_algebra::{Budget, Poly, Stopped};

use crate::threshold::Threshold;

/// Powers take few values modulo these: squares modulo 8 and 16, cubes modulo 7, 9 and 13, fifth powers modulo 11.
const MODULI: [u64; 10] = [2, 3, 4, 5, 7, 8, 9, 11, 13, 16];
/// The number of monomials to evaluate for one modulus, at most.
const MAX_WORK: Threshold<u64> = Threshold(50_000, 100);

/// A number modulo which `poly` has no root, if one is found.
pub fn modulus_without_root(poly: &Poly, budget: &Budget) -> Result<Option<u64>, Stopped> {
    if poly.is_linear() || poly.constant_term().is_zero() {
        return Ok(None);
    }
    let (variables, size) = (poly.variables(), poly.terms().len() as u64);
    for modulus in MODULI {
        let points = modulus.saturating_pow(variables.len() as u32);
        if points.saturating_mul(size) > MAX_WORK.get() {
            break;
        }
        let value = |point: u64| {
            let coordinate = |x| point / modulus.pow(variables.partition_point(|&other| other < x) as u32) % modulus;
            let summands = poly.terms().iter().map(|(monomial, coefficient)| {
                let powers = monomial.powers().iter().map(|&(x, exponent)| power(coordinate(x), exponent, modulus));
                powers.fold(coefficient.rem_u64(modulus), |product, factor| product * factor % modulus)
            });
            summands.sum::<u64>() % modulus
        };
        let root = (0..points).find(|&point| value(point) == 0);
        budget.spend(3 * size * root.unwrap_or(points))?;
        if root.is_none() {
            return Ok(Some(modulus));
        }
    }
    Ok(None)
}

/// If `poly` is homogeneous in two variables and has a factor that is not linear: the linear ones. Any other
/// irreducible factor is zero only where both variables are, since their ratio would be a rational root.
pub(super) fn lines(poly: &Poly, budget: &Budget) -> Result<Option<Vec<Poly>>, Stopped> {
    let degree = poly.total_degree();
    if degree < 2 || poly.terms().iter().any(|term| term.0.degree() != degree) || poly.variables().len() != 2 {
        return Ok(None);
    }
    let factors = budget.attempt(10 * MAX_WORK.get(), || poly.factor(budget))?.unwrap_or_default();
    let (lines, others): (Vec<_>, Vec<_>) = factors.into_iter().map(|(factor, _)| factor).partition(Poly::is_linear);
    Ok((!others.is_empty()).then_some(lines))
}

fn power(base: u64, exponent: u32, modulus: u64) -> u64 {
    (0..=exponent.ilog2())
        .rev()
        .fold(1, |result, bit| result * result * if exponent >> bit & 1 == 1 { base } else { 1 } % modulus)
}
