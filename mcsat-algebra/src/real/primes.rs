//! Writes radicals over the roots of primes, which brings out relations such as `√8·√3 = 2·√6`.
//!
//! Parts count as independent in the bound on the degree of a formula, and its exact sign takes that many digits.

use super::deferred::{Formula, MAX_EAGER_DEGREE};
use super::{Arithmetic, Irrationals, Quotient, Real};
use crate::{Budget, Integer, Monomial, Poly, Rational, Sign, Stopped, Variable};

/// Trial division goes this far. What it leaves is treated as a prime.
const LARGEST_DIVISOR: i64 = 200;
/// Substituting sums may make a polynomial swell, so each of its terms gets only this much work.
const WORK_PER_TERM: u64 = 100_000;

/// `offset + factor * radicand^(1/degree)`, with a positive radicand.
struct Radical {
    offset: Rational,
    factor: Rational,
    radicand: Integer,
    degree: u32,
}

impl Radical {
    /// That of a root of a quadratic or of a binomial.
    fn of(number: &Real, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let (Real::Algebraic(root), None) = (number, number.deferred()) else { return Ok(None) };
        let degree = root.polynomial().degree() as u32;
        let (offset, divisor, radicand) = match root.polynomial().coefficients() {
            [c, b, a] => (Rational::new(-b, a << 1), a << 1, b * b - ((a * c) << 2)),
            [c, between @ .., a] if between.iter().all(Integer::is_zero) => {
                (Rational::ZERO, a.clone(), c.abs() * a.pow(degree - 1))
            }
            _ => return Ok(None),
        };
        let sign = if number.try_cmp(&offset.clone().into(), budget)?.is_lt() { -1 } else { 1 };
        Ok(Some(Self { offset, factor: Rational::new(sign.into(), divisor), radicand, degree }))
    }

    fn over_primes(mut self, point: &mut Irrationals, budget: &Budget) -> Result<Quotient, Stopped> {
        let mut powers = Vec::new();
        for divisor in (2..=LARGEST_DIVISOR).map(Integer::from) {
            let mut exponent = 0;
            while let Some(rest) = self.radicand.checked_div_exact(&divisor) {
                budget.spend(1 + rest.bit_length() as u64 / 64)?;
                (self.radicand, exponent) = (rest, exponent + 1);
            }
            powers.extend((exponent > 0).then_some((divisor, exponent)));
        }
        let mut product = Quotient::from(&self.factor);
        for (prime, exponent) in powers.into_iter().chain([(self.radicand, 1)]) {
            let root = point.quotient(&Real::from(prime).root(self.degree, budget)?.expect("it is positive"));
            let arithmetic = Arithmetic { point, budget };
            product = arithmetic.multiply(&product, &arithmetic.power(&root, exponent)?)?;
        }
        Arithmetic { point, budget }.add(&product, &Quotient::from(&self.offset))
    }
}

impl Formula {
    /// An equal quotient whose bound on the degree is lower, if this is high and its radicals give one.
    pub(super) fn over_primes(&self, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let Self::Quotient { numerator, denominator, point } = self else { return Ok(None) };
        if self.degree() <= MAX_EAGER_DEGREE {
            return Ok(None);
        }
        let allowance = WORK_PER_TERM * (numerator.terms().len() + denominator.terms().len() + point.len()) as u64;
        let rewritten = budget.attempt(allowance, || {
            let (mut primes, mut images, mut has_radical) = (Irrationals::default(), Vec::new(), false);
            for (x, part) in point {
                let radical = Radical::of(part, budget)?;
                has_radical |= radical.is_some();
                let image = radical.map(|radical| radical.over_primes(&mut primes, budget)).transpose()?;
                images.push((*x, image.unwrap_or_else(|| primes.quotient(part))));
            }
            if !has_radical {
                return Ok(None);
            }
            let arithmetic = Arithmetic { point: &primes, budget };
            let (top, bottom) =
                (substitute(&arithmetic, numerator, &images)?, substitute(&arithmetic, denominator, &images)?);
            Ok(Some(arithmetic.formula(&arithmetic.multiply(&top, &bottom.recip(Sign::Positive))?)))
        })?;
        Ok(rewritten.flatten().filter(|rewritten| rewritten.degree() < self.degree()))
    }
}

/// `poly` with `images`, which are in the order of its variables, in their place.
fn substitute(arithmetic: &Arithmetic, poly: &Poly, images: &[(Variable, Quotient)]) -> Result<Quotient, Stopped> {
    let term = |(monomial, factor): &(Monomial, Integer)| {
        monomial.powers().iter().try_fold(Quotient::from(&Rational::from(factor.clone())), |product, &(x, exponent)| {
            let image = &images[images.partition_point(|pair| pair.0 < x)].1;
            arithmetic.multiply(&product, &arithmetic.power(image, exponent)?)
        })
    };
    arithmetic.sum(&poly.terms().iter().map(term).collect::<Result<Vec<_>, _>>()?)
}
