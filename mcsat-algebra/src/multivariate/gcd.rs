//! Greatest common divisors and contents.
//!
//! Images modulo a prime bound the degree of the gcd in each variable, which mostly proves it trivial or shows which
//! variables it lacks. What remains is lifted from the gcd of univariate images over the integers.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::bezout::common_divisor;
use super::hensel::{Evaluation, Lifting};
use super::images::gcd_degree_bounds;
use super::{Monomial, Poly, Variable};
use crate::{Budget, Integer, Stopped};

impl Poly {
    /// The greatest common divisor over the integers, with a positive leading term unless both are zero.
    pub fn gcd(&self, other: &Poly, budget: &Budget) -> Result<Poly, Stopped> {
        let content = common_divisor(common_divisor(Integer::ZERO, self, budget)?, other, budget)?;
        Ok(normalized_gcd(vec![self.clone(), other.clone()], budget)?.scale(&content))
    }

    /// The gcd of the coefficients in `x`, and the quotient by it, both normalized. This must not be zero.
    pub(crate) fn split_content(&self, x: Variable, budget: &Budget) -> Result<(Poly, Poly), Stopped> {
        let content = normalized_gcd(self.coefficients(x), budget)?;
        let primitive = if content.is_one() { self.clone() } else { self.divide_exact(&content, budget)? };
        Ok((content, primitive.normalized().1))
    }

    /// Divides by the positive gcd of the coefficients.
    pub(crate) fn remove_integer_content(&mut self, budget: &Budget) -> Result<(), Stopped> {
        let content = common_divisor(Integer::ZERO, self, budget)?;
        if content > Integer::ONE {
            *self = self.divide_exact(&Poly::constant(content), budget)?;
        }
        Ok(())
    }

    /// Divides by the greatest monomial that divides all terms, and returns it.
    pub(super) fn remove_monomial_content(&mut self) -> Monomial {
        let mut monomials = self.terms.iter().rev().map(|term| &term.0);
        let last = monomials.next().cloned().unwrap_or_default();
        let content = monomials.try_fold(last, |gcd, monomial| (!gcd.is_one()).then(|| gcd.gcd(monomial)));
        let content = content.unwrap_or_default();
        if !content.is_one() {
            self.terms.iter_mut().for_each(|term| term.0 = term.0.divide(&content).expect("it divides every term"));
        }
        content
    }

    /// The variable of `degrees`, which are this polynomial's own, in which lifting a factor promises to be cheapest.
    pub(super) fn simplest_variable(&self, degrees: &[(Variable, u32)]) -> Variable {
        let mut weights: Vec<u64> = degrees.iter().map(|power| u64::from(power.1)).collect();
        for (monomial, _) in &self.terms {
            for power in monomial.powers() {
                if let Ok(index) = degrees.binary_search(power) {
                    weights[index] += u64::from(power.1) * u64::from(monomial.degree() - power.1);
                }
            }
        }
        let weighted = degrees.iter().zip(weights).map(|(&(x, degree), weight)| (degree > 1, weight, x));
        weighted.min().expect("the polynomial is not constant").2
    }

    /// The coefficients of this polynomial when all variables but `kept`, which are sorted, count as main ones.
    fn coefficients_over(&self, kept: &[Variable]) -> impl Iterator<Item = Poly> {
        let mut groups: BTreeMap<Monomial, Poly> = BTreeMap::new();
        for (monomial, coefficient) in &self.terms {
            let part = |inside: bool| {
                let powers = monomial.powers().iter().copied();
                Monomial::from_sorted(powers.filter(|power| kept.binary_search(&power.0).is_ok() == inside))
            };
            groups.entry(part(false)).or_default().terms.push((part(true), coefficient.clone()));
        }
        groups.into_values()
    }
}

/// The gcd of all `polys`, without its integer content.
fn normalized_gcd(mut polys: Vec<Poly>, budget: &Budget) -> Result<Poly, Stopped> {
    budget.spend(polys.iter().map(Poly::linear_work).sum())?;
    polys.retain(|poly| !poly.is_zero());
    let Some(monomial) = polys.iter_mut().map(Poly::remove_monomial_content).reduce(|a, b| a.gcd(&b)) else {
        return Ok(Poly::zero());
    };
    polys.sort_by_key(|poly| std::cmp::Reverse(poly.terms.len()));
    let mut gcd = polys.pop().unwrap_or_default().normalized().1;
    while let Some(next) = polys.pop().filter(|_| !gcd.is_one()) {
        gcd = pair_gcd(gcd, next.normalized().1, budget)?;
    }
    Ok(if monomial.is_one() { gcd } else { &gcd * &Poly::term(monomial, Integer::ONE) })
}

/// The gcd of two normalized polynomials that no variable divides.
fn pair_gcd(a: Poly, b: Poly, budget: &Budget) -> Result<Poly, Stopped> {
    if a == b {
        return Ok(a);
    }
    let (a_degrees, b_degrees) = (a.degrees(), b.degrees());
    let bounds = gcd_degree_bounds([(&a, &a_degrees), (&b, &b_degrees)], budget)?;
    if bounds.is_empty() {
        return Ok(Poly::one());
    }
    for (divisor, degrees, multiple) in [(&a, &a_degrees, &b), (&b, &b_degrees, &a)] {
        if bounds == *degrees && multiple.divide(divisor, budget)?.is_some() {
            return Ok(divisor.clone());
        }
    }
    if bounds.len() < a_degrees.len().max(b_degrees.len()) {
        let kept: Vec<_> = bounds.iter().map(|bound| bound.0).collect();
        return normalized_gcd(a.coefficients_over(&kept).chain(b.coefficients_over(&kept)).collect(), budget);
    }
    let x = a.simplest_variable(&a_degrees);
    if a_degrees.len() == 1 {
        return univariate_gcd(&a, &b, x, budget);
    }
    let ((a_content, a), (b_content, b)) = (a.split_content(x, budget)?, b.split_content(x, budget)?);
    normalized_gcd(vec![a_content, b_content], budget)?.product(&lifted_gcd(&a, &b, x, budget)?, budget)
}

/// The normalized gcd of two polynomials in `x` alone.
fn univariate_gcd(a: &Poly, b: &Poly, x: Variable, budget: &Budget) -> Result<Poly, Stopped> {
    let [a, b] = [a, b].map(|poly| poly.to_univariate(x).expect("no other variable occurs"));
    Ok(Poly::from_univariate(x, &a.primitive_gcd(&b, budget)?))
}

/// The gcd of two normalized polynomials without content in `x`.
fn lifted_gcd(a: &Poly, b: &Poly, x: Variable, budget: &Budget) -> Result<Poly, Stopped> {
    let (a, b) = if a.degree(x) <= b.degree(x) { (a, b) } else { (b, a) };
    let lead = a.leading_coefficient(x).gcd(&b.leading_coefficient(x), budget)?;
    let all_variables = Poly::from_terms(a.terms.iter().chain(&b.terms).map(|term| (term.0.clone(), Integer::ONE)));
    let mut rng = Rng::with_seed(0);
    let image_gcd = |at: &Evaluation| match (at.image(a, budget)?, at.image(b, budget)?) {
        (Some(a), Some(b)) => Ok(Some((univariate_gcd(&a, &b, x, budget)?, [a, b]))),
        _ => Ok(None),
    };
    // No image has a gcd of lower degree than the true one, so those above this bound are not worth lifting.
    let generic = image_gcd(&Evaluation::generic(&all_variables, x, 0, &mut rng))?;
    let mut bound = generic.map_or(u32::MAX, |(gcd, _)| gcd.degree(x));
    let mut round = 0;
    while bound > 0 {
        let sparse = Evaluation::sparse(&all_variables, x, round, &mut rng, |at| {
            Ok(image_gcd(at)?.filter(|(gcd, _)| gcd.degree(x) <= bound).inspect(|(gcd, _)| bound = gcd.degree(x)))
        })?;
        round += 1;
        let Some((at, (gcd, images))) = sparse else { continue };
        if bound == a.degree(x) && b.divide(a, budget)?.is_some() {
            return Ok(a.clone());
        }
        // Lifting needs a cofactor that is coprime to the gcd, and all but a few combinations have one.
        for (i, j) in [(1, 0), (0, 1), (rng.i64(1..=i64::from(round)), 1)] {
            let combine = |a: &Poly, b: &Poly| &a.scale(&i.into()) + &b.scale(&j.into());
            let (multiple, image) = (combine(a, b), combine(&images[0], &images[1]));
            let usable = 0 < bound && bound < image.degree(x) && image.degree(x) == multiple.degree(x);
            if !usable || !univariate_gcd(&gcd, &image.divide_exact(&gcd, budget)?, x, budget)?.is_one() {
                continue;
            }
            if let Some(factor) = Lifting::new(&multiple, &lead, &at, budget)?.lift(&gcd, budget)?
                && a.divide(&factor, budget)?.is_some()
                && b.divide(&factor, budget)?.is_some()
            {
                return Ok(factor);
            }
            break;
        }
    }
    Ok(Poly::one())
}
