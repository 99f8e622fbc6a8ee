//! Irreducible factors over the integers.
//!
//! Most polynomials of a projection are irreducible, so the cheap proofs of that come first.

use fastrand::Rng;

use super::hensel::{Evaluation, Lifting};
use super::{Poly, Variable};
use crate::{Budget, Stopped};

/// Images to look at before believing that a polynomial splits.
const GENERIC_IMAGES: u32 = 2;

type Factors = Vec<(Poly, u32)>;

impl Poly {
    /// The irreducible factors with their multiplicities, normalized and in rising order. Constants are dropped.
    pub fn factor(&self, budget: &Budget) -> Result<Vec<(Poly, u32)>, Stopped> {
        let (mut factors, mut pending) = self.split_off_variables(budget)?;
        while let Some((poly, multiplicity)) = pending.pop() {
            match split(&poly, budget)? {
                Split::Irreducible => factors.push((poly, multiplicity)),
                Split::Completely(parts) => factors.extend(parts.into_iter().map(|(p, k)| (p, k * multiplicity))),
                Split::Partly(parts) => pending.extend(parts.into_iter().map(|(p, k)| (p, k * multiplicity))),
            }
        }
        factors.sort_unstable();
        Ok(factors)
    }

    /// The variables that divide this polynomial, and the normalized rest unless it is constant.
    fn split_off_variables(&self, budget: &Budget) -> Result<(Factors, Factors), Stopped> {
        budget.spend(self.linear_work())?;
        let mut rest = self.clone().normalized().1;
        let monomial = rest.remove_monomial_content();
        let variables = monomial.powers().iter().map(|&(x, exponent)| (Poly::variable(x), exponent)).collect();
        Ok((variables, if rest.is_constant() { Vec::new() } else { vec![(rest, 1)] }))
    }
}

/// The outcome of one step of factoring. Parts are normalized and pairwise coprime.
enum Split {
    Irreducible,
    Completely(Factors),
    Partly(Factors),
}

fn split(poly: &Poly, budget: &Budget) -> Result<Split, Stopped> {
    if poly.is_linear() {
        return Ok(Split::Irreducible);
    }
    let degrees = poly.degrees();
    let x = poly.simplest_variable(&degrees);
    if degrees.len() == 1 {
        return Ok(Split::Completely(univariate_factors(poly, x, budget)?));
    }
    let (content, primitive) = poly.split_content(x, budget)?;
    if !content.is_one() {
        return Ok(Split::Partly(vec![(content, 1), (primitive, 1)]));
    }
    if poly.degree(x) == 1 { Ok(Split::Irreducible) } else { split_primitive(poly, x, budget) }
}

/// Without content, every factor shows in an image of full degree, so none has fewer factors than `poly`.
fn split_primitive(poly: &Poly, x: Variable, budget: &Budget) -> Result<Split, Stopped> {
    let mut rng = Rng::with_seed(0);
    let (mut fewest, mut seen, mut round) = (usize::MAX, 0, 0);
    let mut known_square_free = false;
    while seen < GENERIC_IMAGES {
        round += 1;
        let Some(image) = Evaluation::generic(poly, x, round, &mut rng).image(poly, budget)? else { continue };
        let factors = univariate_factors(&image, x, budget)?;
        if is_square_free(&factors) {
            (fewest, seen, known_square_free) = (fewest.min(factors.len()), seen + 1, true);
        } else if !known_square_free {
            let parts = split_by_multiplicity(poly, x, budget)?;
            if !is_square_free(&parts) {
                return Ok(Split::Partly(parts));
            }
            known_square_free = true;
        }
        if fewest == 1 {
            return Ok(Split::Irreducible);
        }
    }
    round = 0;
    loop {
        let sparse = Evaluation::sparse(poly, x, round, &mut rng, |at| {
            let Some(image) = at.image(poly, budget)? else { return Ok(None) };
            let factors = univariate_factors(&image, x, budget)?;
            Ok((is_square_free(&factors) && factors.len() <= fewest).then(|| {
                fewest = factors.len();
                factors
            }))
        })?;
        if let Some((at, factors)) = sparse {
            return lift_some_factor(poly, x, &at, &factors, budget);
        }
        round += 1;
    }
}

/// Tries the products of up to half of the factors of the image, smallest first.
fn lift_some_factor(
    poly: &Poly,
    x: Variable,
    at: &Evaluation,
    images: &[(Poly, u32)],
    budget: &Budget,
) -> Result<Split, Stopped> {
    if images.len() == 1 {
        return Ok(Split::Irreducible);
    }
    let lifting = Lifting::new(poly, &poly.leading_coefficient(x), at, budget)?;
    for size in 1..=images.len() / 2 {
        let mut chosen: Vec<usize> = (0..size).collect();
        loop {
            let image = chosen.iter().try_fold(Poly::one(), |product, &i| product.product(&images[i].0, budget))?;
            if let Some(factor) = lifting.lift(&image, budget)? {
                let parts = vec![(poly.divide_exact(&factor, budget)?, 1), (factor, 1)];
                return Ok(if images.len() == 2 { Split::Completely(parts) } else { Split::Partly(parts) });
            }
            let Some(slot) = (0..size).rfind(|&slot| chosen[slot] < images.len() - size + slot) else { break };
            let start = chosen[slot] + 1;
            chosen[slot..].iter_mut().zip(start..).for_each(|(index, next)| *index = next);
        }
    }
    Ok(Split::Irreducible)
}

/// Yun's algorithm, for a normalized polynomial without content in `x`.
fn split_by_multiplicity(poly: &Poly, x: Variable, budget: &Budget) -> Result<Factors, Stopped> {
    let mut factors = Vec::new();
    let (mut rest, mut slope) = (poly.clone(), poly.derivative(x));
    let mut multiplicity = 0;
    while !rest.is_one() {
        let common = rest.gcd(&slope, budget)?;
        rest = rest.divide_exact(&common, budget)?;
        slope = &slope.divide_exact(&common, budget)? - &rest.derivative(x);
        if multiplicity > 0 && !common.is_one() {
            factors.push((common, multiplicity));
        }
        multiplicity += 1;
    }
    Ok(factors)
}

fn is_square_free(factors: &[(Poly, u32)]) -> bool {
    factors.iter().all(|factor| factor.1 == 1)
}

fn univariate_factors(poly: &Poly, x: Variable, budget: &Budget) -> Result<Factors, Stopped> {
    let factors = poly.to_univariate(x).expect("no other variable occurs").factor(budget)?;
    Ok(factors.iter().map(|(factor, multiplicity)| (Poly::from_univariate(x, factor), *multiplicity)).collect())
}
