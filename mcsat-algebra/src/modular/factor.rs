//! Factoring modulo an odd prime: first by the degrees of the factors, then by Cantor and Zassenhaus's random splits.

use super::Modulus;
use super::polynomial::trimmed;
use crate::{Budget, Stopped};

/// A monic square-free polynomial, split into the products of its irreducible factors of each degree.
pub(crate) struct DistinctDegrees {
    modulus: Modulus,
    frobenius: Frobenius,
    /// A degree, and the product of the factors that have it.
    groups: Vec<(usize, Vec<u64>)>,
}

/// The matrix, by rows, of the linear map that raises to the prime's power modulo a polynomial.
struct Frobenius {
    size: usize,
    entries: Vec<u64>,
}

impl Modulus {
    fn poly_mul_mod(self, a: &[u64], b: &[u64], divisor: &[u64], budget: &Budget) -> Result<Vec<u64>, Stopped> {
        budget.spend(8 + ((a.len() + 4) * (b.len() + 4) / 4) as u64)?;
        Ok(self.poly_div_rem(&self.poly_mul(a, b), divisor).1)
    }

    fn poly_pow_mod(self, base: &[u64], exponent: u64, divisor: &[u64], budget: &Budget) -> Result<Vec<u64>, Stopped> {
        (0..exponent.ilog2()).rev().try_fold(base.to_vec(), |power, bit| {
            let square = self.poly_mul_mod(&power, &power, divisor, budget)?;
            if exponent >> bit & 1 == 1 { self.poly_mul_mod(&square, base, divisor, budget) } else { Ok(square) }
        })
    }

    /// Splits a monic square-free polynomial of degree at least 2 by the degrees of its factors.
    pub(crate) fn distinct_degrees(self, polynomial: Vec<u64>, budget: &Budget) -> Result<DistinctDegrees, Stopped> {
        let frobenius = Frobenius::new(self, &polynomial, budget)?;
        let (mut rest, mut power, mut groups) = (polynomial, vec![0, 1], Vec::new());
        let mut degree = 1;
        while 2 * degree < rest.len() {
            power = frobenius.apply(self, &power, budget)?;
            let group = self.poly_gcd(self.poly_sub(&power, &[0, 1]), rest.clone(), budget)?;
            if group.len() > 1 {
                rest = self.poly_div_rem(&rest, &group).0;
                groups.push((degree, group));
            }
            degree += 1;
        }
        if rest.len() > 1 {
            groups.push((rest.len() - 1, rest));
        }
        Ok(DistinctDegrees { modulus: self, frobenius, groups })
    }
}

impl Frobenius {
    fn new(modulus: Modulus, divisor: &[u64], budget: &Budget) -> Result<Self, Stopped> {
        let size = divisor.len() - 1;
        let step = modulus.poly_pow_mod(&[0, 1], modulus.prime(), divisor, budget)?;
        let (mut entries, mut image) = (vec![0; size * size], vec![1]);
        entries[0] = 1;
        for column in 1..size {
            image = modulus.poly_mul_mod(&image, &step, divisor, budget)?;
            image.iter().enumerate().for_each(|(row, &entry)| entries[row * size + column] = entry);
        }
        Ok(Self { size, entries })
    }

    fn apply(&self, modulus: Modulus, a: &[u64], budget: &Budget) -> Result<Vec<u64>, Stopped> {
        budget.spend(4 + self.entries.len() as u64 / 8)?;
        Ok(trimmed(self.entries.chunks(self.size).map(|row| modulus.dot(row.iter().zip(a))).collect()))
    }
}

impl DistinctDegrees {
    pub(crate) fn modulus(&self) -> Modulus {
        self.modulus
    }

    /// The degree of each irreducible factor.
    pub(crate) fn degrees(&self) -> impl Iterator<Item = usize> {
        self.groups.iter().flat_map(|(degree, group)| std::iter::repeat_n(*degree, (group.len() - 1) / degree))
    }

    /// The monic irreducible factors.
    pub(crate) fn factors(&self, budget: &Budget) -> Result<Vec<Vec<u64>>, Stopped> {
        let (mut pending, mut factors) = (self.groups.clone(), Vec::new());
        let mut random = fastrand::Rng::with_seed(self.modulus.prime());
        while let Some((degree, group)) = pending.pop() {
            if group.len() == degree + 1 {
                factors.push(group);
                continue;
            }
            let part = self.random_divisor(degree, &group, &mut random, budget)?;
            let rest = self.modulus.poly_div_rem(&group, &part).0;
            pending.extend([part, rest].into_iter().filter(|part| part.len() > 1).map(|part| (degree, part)));
        }
        Ok(factors)
    }

    /// The product of the factors of `group` modulo which the trace of a random element is a square other than 0.
    fn random_divisor(
        &self,
        degree: usize,
        group: &[u64],
        random: &mut fastrand::Rng,
        budget: &Budget,
    ) -> Result<Vec<u64>, Stopped> {
        let modulus = self.modulus;
        let mut conjugate = trimmed((1..group.len()).map(|_| random.u64(..modulus.prime())).collect());
        // This is the negated trace, which is just as random.
        let mut trace = modulus.poly_sub(&[], &conjugate);
        for _ in 1..degree {
            conjugate = self.frobenius.apply(modulus, &conjugate, budget)?;
            trace = modulus.poly_sub(&trace, &conjugate);
        }
        let character = modulus.poly_pow_mod(&trace, modulus.prime() / 2, group, budget)?;
        modulus.poly_gcd(modulus.poly_sub(&character, &[1]), group.to_vec(), budget)
    }
}
