//! Bounds on the degrees of a gcd, from univariate images modulo a prime.

use fastrand::Rng;

use super::{Poly, Variable};
use crate::modular::{Modulus, large_primes};
use crate::{Budget, Stopped};

type Degrees = [(Variable, u32)];

/// The variables that may occur in the gcd of two polynomials, given with their degrees, and how high at most.
pub(super) fn gcd_degree_bounds(
    polys: [(&Poly, &Degrees); 2],
    budget: &Budget,
) -> Result<Vec<(Variable, u32)>, Stopped> {
    let occurs_in_second = |x: &Variable| polys[1].1.binary_search_by_key(x, |power| power.0).is_ok();
    let shared: Vec<_> = polys[0].1.iter().map(|power| power.0).filter(occurs_in_second).collect();
    if shared.is_empty() {
        return Ok(Vec::new());
    }
    budget.spend(20 + 3 * (polys[0].0.linear_work() + polys[1].0.linear_work()))?;
    let field = large_primes().next().expect("there are primes");
    let [a, b] = polys.map(|(poly, _)| images(poly, &shared, field));
    let mut bounds = Vec::new();
    for ((x, a), b) in shared.into_iter().zip(a).zip(b) {
        // The gcd keeps its degree in the image if its multiples do.
        let faithful = a.last() != Some(&0) && b.last() != Some(&0);
        let length = if faithful { field.poly_gcd(a, b, budget)?.len() } else { a.len().min(b.len()) };
        if length > 1 {
            bounds.push((x, length as u32 - 1));
        }
    }
    Ok(bounds)
}

/// For each of `variables`, `poly` with fixed values for all others. The variable itself is scaled by its value, so
/// one evaluation of each term serves all images.
fn images(poly: &Poly, variables: &[Variable], field: Modulus) -> Vec<Vec<u64>> {
    let value_of = |x: Variable| Rng::with_seed(x.0.into()).u64(1..field.prime());
    let mut images = vec![vec![0; 2]; variables.len()];
    let mut total = 0;
    for (monomial, coefficient) in &poly.terms {
        let powers = monomial.powers().iter().map(|&(x, exponent)| field.pow(value_of(x), exponent.into()));
        let value = powers.fold(field.reduce(coefficient), |product, power| field.mul(product, power));
        total = field.add(total, value);
        for &(x, exponent) in monomial.powers() {
            if let Ok(index) = variables.binary_search(&x) {
                let (image, exponent) = (&mut images[index], exponent as usize);
                image.resize(image.len().max(exponent + 1), 0);
                image[exponent] = field.add(image[exponent], value);
                image[0] = field.sub(image[0], value);
            }
        }
    }
    images.iter_mut().for_each(|image| image[0] = field.add(image[0], total));
    images
}
