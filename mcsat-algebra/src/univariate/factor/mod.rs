//! Factoring over the integers: factor modulo a prime, lift to a power of it, and combine the lifted factors.
//!
//! Most polynomials are irreducible, which the degrees of their factors modulo a few primes usually prove.

mod hensel;
mod recombine;

use super::UPoly;
use crate::modular::{DistinctDegrees, Modulus, primes_from};
use crate::number::product_work;
use crate::{Budget, Integer, Stopped};

/// Small primes make powers cheap, and these are large enough to divide few discriminants.
const FIRST_PRIME: u64 = 67;

impl UPoly {
    /// The irreducible factors and their multiplicities, by rising degree.
    ///
    /// They are primitive, with positive leading coefficients; constants are dropped.
    pub fn factor(&self, budget: &Budget) -> Result<Vec<(Self, u32)>, Stopped> {
        let (zeros, rest) = self.without_zero_roots();
        let mut factors =
            Vec::from_iter((zeros > 0).then(|| (Self::new(vec![Integer::ZERO, Integer::ONE]), zeros as u32)));
        for (part, multiplicity) in rest.square_free_factors(budget)? {
            factors.extend(part.irreducible_factors(budget)?.into_iter().map(|factor| (factor, multiplicity)));
        }
        factors.sort_by(|(a, _), (b, _)| (a.degree(), &a.coefficients).cmp(&(b.degree(), &b.coefficients)));
        Ok(factors)
    }

    /// The image modulo a prime, split by degrees, unless it has a lower degree or a repeated factor.
    pub(crate) fn square_free_image(
        &self,
        modulus: Modulus,
        budget: &Budget,
    ) -> Result<Option<DistinctDegrees>, Stopped> {
        budget.spend(self.degree() as u64 * product_work(self.height_bits(), 0))?;
        let image = modulus.poly_monic(modulus.poly_reduce(&self.coefficients));
        if image.len() <= self.degree()
            || modulus.poly_gcd(image.clone(), modulus.poly_derivative(&image), budget)?.len() > 1
        {
            return Ok(None);
        }
        modulus.distinct_degrees(image, budget).map(Some)
    }

    /// The factors of a normalized square-free polynomial that is not constant and not zero at 0.
    pub(crate) fn irreducible_factors(self, budget: &Budget) -> Result<Vec<Self>, Stopped> {
        match &self.coefficients[..] {
            [_, _] => Ok(vec![self]),
            [c, b, a] => {
                budget.spend(4 * product_work(self.height_bits(), self.height_bits()))?;
                Ok(match (b * b - ((a * c) << 2)).sqrt_exact() {
                    Some(root) => [b - &root, b + &root].map(|c| Self::new(vec![c, a << 1]).normalized()).into(),
                    None => vec![self],
                })
            }
            _ => match choose_prime(&self, budget)? {
                Some((image, possible_degrees)) => recombine::factors(self, &image, &possible_degrees, budget),
                None => Ok(vec![self]),
            },
        }
    }
}

/// The image with the fewest factors among a few, and for each degree whether all images allow a factor of it.
///
/// `None` means that the polynomial is irreducible.
fn choose_prime(polynomial: &UPoly, budget: &Budget) -> Result<Option<(DistinctDegrees, Vec<bool>)>, Stopped> {
    let degree = polynomial.degree();
    let mut possible = vec![true; degree + 1];
    let (mut best, mut tried): (Option<DistinctDegrees>, _) = (None, 0);
    for modulus in primes_from(FIRST_PRIME) {
        let Some(image) = polynomial.square_free_image(modulus, budget)? else { continue };
        possible.iter_mut().zip(subset_sums(image.degrees(), degree)).for_each(|(all, this)| *all &= this);
        if !possible[1..degree].contains(&true) {
            return Ok(None);
        }
        best = best.take().into_iter().chain([image]).min_by_key(|image| image.degrees().count());
        tried += 1;
        // Recombination is exponential in the number of factors, so many of them justify a longer search.
        if best.as_ref().is_some_and(|best| tried >= (best.degrees().count() / 2).clamp(4, 12)) {
            break;
        }
    }
    Ok(best.map(|image| (image, possible)))
}

/// For each number up to `total`, whether some of the `parts` add up to it.
fn subset_sums(parts: impl Iterator<Item = usize>, total: usize) -> Vec<bool> {
    let mut reached = vec![false; total + 1];
    reached[0] = true;
    for part in parts {
        (part..=total).rev().for_each(|sum| reached[sum] |= reached[sum - part]);
    }
    reached
}
