//! Exact division, modular greatest common divisors and square-free decomposition.

use super::UPoly;
use crate::modular::large_primes;
use crate::number::product_work;
use crate::{Budget, Integer, Stopped};

/// Combined images are worth a trial division once they are this many bits shorter than their modulus.
const SETTLED_BITS: usize = 10;

impl UPoly {
    /// The quotient over the integers, or `None` if there is a remainder or the divisor is zero.
    pub fn checked_div(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let Some((leading, tail)) = divisor.coefficients.split_last() else { return Ok(None) };
        if self.coefficients.first().is_some_and(|constant| !constant.is_multiple_of(&divisor.coefficients[0])) {
            return Ok(None);
        }
        // By Mignotte's bound no factor has longer coefficients, so a failing division can stop early.
        let limit = self.height_bits() + self.degree() + 2;
        let divisor_bits = divisor.height_bits();
        let mut rest = self.coefficients.clone();
        for top in (tail.len()..rest.len()).rev() {
            let Some(digit) = rest[top].checked_div_exact(leading).filter(|digit| digit.bit_length() <= limit) else {
                return Ok(None);
            };
            budget.spend((tail.len() as u64 + 2) * product_work(digit.bit_length(), divisor_bits))?;
            rest[top - tail.len()..].iter_mut().zip(tail).for_each(|(target, c)| target.sub_mul(&digit, c));
            rest[top] = digit;
        }
        let is_exact = rest.drain(..tail.len().min(rest.len())).all(|c| c.is_zero());
        Ok(is_exact.then(|| Self::new(rest)))
    }

    /// The quotient by a divisor that is known to leave no remainder over the integers.
    pub fn div_exact(&self, divisor: &Self, budget: &Budget) -> Result<Self, Stopped> {
        Ok(self.checked_div(divisor, budget)?.expect("the divisor is a factor"))
    }

    /// The greatest common divisor, without its content. Its leading coefficient is not negative.
    pub fn primitive_gcd(&self, other: &Self, budget: &Budget) -> Result<Self, Stopped> {
        let (long, short) =
            if self.coefficients.len() < other.coefficients.len() { (other, self) } else { (self, other) };
        if short.is_zero() {
            return Ok(long.clone().normalized());
        }
        let (mut combined, mut product, mut leading) = (Vec::new(), Integer::ONE, None);
        let reduction_work =
            2 * (long.degree() as u64 + 1) * product_work(long.height_bits().max(short.height_bits()), 0);
        let mut primes = large_primes();
        loop {
            let modulus = primes.next().expect("there are more primes than time");
            budget.spend(reduction_work)?;
            let (a, b) = (modulus.poly_reduce(&long.coefficients), modulus.poly_reduce(&short.coefficients));
            if b.len() < short.coefficients.len() || a.len() < long.coefficients.len() {
                continue;
            }
            let image = modulus.poly_gcd(a, b, budget)?;
            if image.len() == 1 {
                return Ok(Self::new(vec![Integer::ONE]));
            }
            if image.len() == short.coefficients.len() {
                let candidate = short.clone().normalized();
                if long.checked_div(&candidate, budget)?.is_some() {
                    return Ok(candidate);
                }
                continue;
            }
            // An image has at least the true degree, so only those of the least degree can be right.
            if combined.is_empty() || image.len() < combined.len() {
                (combined, product) = (vec![Integer::ZERO; image.len()], Integer::ONE);
            } else if image.len() > combined.len() {
                continue;
            }
            let scale = modulus.reduce(leading.get_or_insert_with(|| long.leading().gcd(short.leading())));
            modulus.combine(&mut combined, &mut product, &modulus.poly_scale(image, scale));
            if combined.iter().all(|c| c.bit_length() + SETTLED_BITS < product.bit_length()) {
                let candidate = Self::new(combined.clone()).normalized();
                if short.checked_div(&candidate, budget)?.is_some() && long.checked_div(&candidate, budget)?.is_some() {
                    return Ok(candidate);
                }
            }
        }
    }

    /// The primitive polynomial with a positive leading coefficient that has the same roots, each once.
    pub fn square_free_part(&self, budget: &Budget) -> Result<Self, Stopped> {
        let primitive = self.clone().normalized();
        let repeated = primitive.primitive_gcd(&primitive.derivative(), budget)?;
        if repeated.degree() == 0 { Ok(primitive) } else { primitive.div_exact(&repeated, budget) }
    }

    /// Coprime square-free factors by rising multiplicity, by Yun's method.
    ///
    /// They are primitive, with positive leading coefficients; constants are dropped.
    pub fn square_free_factors(&self, budget: &Budget) -> Result<Vec<(Self, u32)>, Stopped> {
        let mut rest = self.clone().normalized();
        let (mut companion, mut factors, mut multiplicity) = (rest.derivative(), Vec::new(), 0);
        while rest.degree() > 0 {
            let common = rest.primitive_gcd(&companion, budget)?;
            if common.degree() > 0 {
                (rest, companion) = (rest.div_exact(&common, budget)?, companion.div_exact(&common, budget)?);
                factors.extend((multiplicity > 0).then_some((common, multiplicity)));
            } else if multiplicity == 0 {
                return Ok(vec![(rest, 1)]);
            }
            companion = &companion - &rest.derivative();
            multiplicity += 1;
        }
        Ok(factors)
    }
}
