//! Finds the subsets of lifted factors whose products are factors over the integers (Zassenhaus).

use super::hensel::{Ladder, Ring};
use crate::modular::DistinctDegrees;
use crate::number::product_work;
use crate::{Budget, Integer, Stopped, UPoly};

/// The irreducible factors of `polynomial`, given its factors modulo a prime and the degrees that are possible.
pub(super) fn factors(
    polynomial: UPoly,
    image: &DistinctDegrees,
    possible_degrees: &[bool],
    budget: &Budget,
) -> Result<Vec<UPoly>, Stopped> {
    let modular = image.factors(budget)?;
    // Mignotte: a factor of degree d, scaled to the polynomial's leading coefficient, is at most 2^d times its norm.
    let log_length = polynomial.degree().ilog2() as usize + 1;
    let norm_bits = polynomial.height_bits() + log_length.div_ceil(2);
    let trace_bits = norm_bits + log_length;
    // Each bit beyond the size of a trace halves the subsets that pass the test of traces by chance.
    let bits = (norm_bits + polynomial.degree() / 2 + 1).max(trace_bits + modular.len().min(40));
    let ladder = Ladder::new(image.modulus(), bits);
    let mut search = Search {
        lifted: ladder.lift(&polynomial, &modular, budget)?,
        rest: polynomial,
        ring: Ring { modulus: ladder.top(), budget },
        possible_degrees,
        trace_limit: (1 << (64 - (bits - trace_bits).min(60))) + modular.len() as u64,
    };
    let (mut factors, mut size) = (Vec::new(), 1);
    while 2 * size <= search.lifted.len() {
        match search.split_off(size)? {
            Some(factor) => factors.push(factor),
            None => size += 1,
        }
    }
    factors.push(search.rest);
    Ok(factors)
}

struct Search<'a> {
    /// What is left to factor.
    rest: UPoly,
    /// The monic factors of `rest` in `ring`.
    lifted: Vec<UPoly>,
    ring: Ring<'a>,
    possible_degrees: &'a [bool],
    /// A bound on the second coefficient of a true factor, in units of `2^-64` of the modulus.
    trace_limit: u64,
}

impl Search<'_> {
    /// Removes a factor that is made of `size` lifted ones, if there is any.
    fn split_off(&mut self, size: usize) -> Result<Option<UPoly>, Stopped> {
        let traces: Vec<u64> = self.lifted.iter().map(|factor| self.trace(factor)).collect();
        let mut subset: Vec<usize> = (0..size).collect();
        loop {
            self.ring.budget.spend(1 + size as u64 / 8)?;
            let trace = subset.iter().fold(0u64, |sum, &index| sum.wrapping_add(traces[index]));
            if trace.min(trace.wrapping_neg()) <= self.trace_limit
                && let Some((factor, rest)) = self.try_subset(&subset)?
            {
                self.rest = rest;
                subset.iter().rev().for_each(|&index| drop(self.lifted.remove(index)));
                return Ok(Some(factor));
            }
            if !advance(&mut subset, self.lifted.len()) {
                return Ok(None);
            }
        }
    }

    /// The second coefficient of the scaled factor, in units of `2^-64` of the modulus. It adds up in products.
    fn trace(&self, factor: &UPoly) -> u64 {
        let residue = (&factor.coefficients[factor.degree() - 1] * self.rest.leading()).mod_floor(self.ring.modulus);
        (residue << 64).div_floor(self.ring.modulus).to_u64().expect("a residue is below its modulus")
    }

    /// The factor that `subset` stands for, if any, and its cofactor.
    fn try_subset(&self, subset: &[usize]) -> Result<Option<(UPoly, UPoly)>, Stopped> {
        let degree: usize = subset.iter().map(|&index| self.lifted[index].degree()).sum();
        if !self.possible_degrees[degree] {
            return Ok(None);
        }
        if 2 * degree <= self.rest.degree() {
            return self.divide(subset);
        }
        // The modulus is only large enough for factors of at most half the degree.
        let complement: Vec<usize> = (0..self.lifted.len()).filter(|index| !subset.contains(index)).collect();
        Ok(self.divide(&complement)?.map(|(cofactor, factor)| (factor, cofactor)))
    }

    fn divide(&self, subset: &[usize]) -> Result<Option<(UPoly, UPoly)>, Stopped> {
        let Ring { modulus, budget } = self.ring;
        let (leading, half) = (self.rest.leading(), modulus >> 1);
        let symmetric = |c: Integer| if c > half { c - modulus } else { c };
        let mut chosen = subset.iter().map(|&index| &self.lifted[index]);
        budget.spend(3 * (subset.len() as u64 + 1) * product_work(modulus.bit_length(), modulus.bit_length()))?;
        let constant = chosen.clone().fold(leading.clone(), |c, next| (c * &next.coefficients[0]).mod_floor(modulus));
        if !(leading * &self.rest.coefficients[0]).is_multiple_of(&symmetric(constant)) {
            return Ok(None);
        }
        let product =
            chosen.try_fold(UPoly::new(vec![leading.clone()]), |product, next| self.ring.mul(&product, next))?;
        let factor = product.coefficients.into_iter().map(symmetric).collect::<UPoly>().normalized();
        Ok(self.rest.checked_div(&factor, budget)?.map(|cofactor| (factor, cofactor)))
    }
}

/// Steps to the next ascending choice of as many indices below `count`, unless this was the last.
fn advance(subset: &mut [usize], count: usize) -> bool {
    let Some(position) = (0..subset.len()).rfind(|&position| subset[position] + subset.len() < count + position) else {
        return false;
    };
    let first = subset[position] + 1;
    subset[position..].iter_mut().zip(first..).for_each(|(slot, index)| *slot = index);
    true
}
