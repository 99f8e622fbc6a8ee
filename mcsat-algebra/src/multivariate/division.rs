//! Exact division and pseudo-division.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::packing::{Encoding, Packed, Unpacked};
use super::{Monomial, Poly, Variable, cost};
use crate::number::product_work;
use crate::{Budget, Integer, Stopped};

impl Poly {
    /// The quotient, if `divisor` is not zero and divides this polynomial over the integers.
    pub fn divide(&self, divisor: &Poly, budget: &Budget) -> Result<Option<Poly>, Stopped> {
        budget.spend(self.linear_work())?;
        let Some(divisor_last) = divisor.terms.last() else { return Ok(None) };
        let Some(last) = self.terms.last() else { return Ok(Some(Poly::zero())) };
        if divisor.terms.len() == 1 {
            let unit = product_work(self.coefficient_bits() as usize, divisor.coefficient_bits() as usize);
            let quotients = self.terms.iter().map(|term| budget.spend(unit).map(|()| divide_term(term, divisor_last)));
            return Ok(quotients.collect::<Result<Option<_>, _>>()?.map(|terms| Poly { terms }));
        }
        if divide_term(last, divisor_last).is_none() {
            return Ok(None);
        }
        let degrees = Monomial::from_sorted(self.degrees());
        let Some(bound) = degrees.divide(&Monomial::from_sorted(divisor.degrees())) else { return Ok(None) };
        match Packed::new(degrees.powers()) {
            Some(packed) => long_division(&packed, self, divisor, &bound, budget),
            None => long_division(&Unpacked, self, divisor, &bound, budget),
        }
    }

    /// The quotient by a known divisor.
    pub fn divide_exact(&self, divisor: &Poly, budget: &Budget) -> Result<Poly, Stopped> {
        Ok(self.divide(divisor, budget)?.expect("the division is exact"))
    }

    /// The remainder in `x` of `lc^k` times this polynomial, and `k`, where `lc` leads `divisor` in `x`.
    ///
    /// Steps whose leading coefficient vanishes anyway do not count towards `k`. A zero divisor reduces nothing.
    pub fn pseudo_remainder(&self, divisor: &Poly, x: Variable, budget: &Budget) -> Result<(Poly, u32), Stopped> {
        budget.spend(self.linear_work() + divisor.linear_work())?;
        if divisor.is_zero() || self.degree(x) < divisor.degree(x) {
            return Ok((self.clone(), 0));
        }
        let mut remainder = self.coefficients(x);
        let steps = pseudo_reduce(&mut remainder, &divisor.coefficients(x), budget)?;
        Ok((Poly::from_coefficients(x, &remainder), steps))
    }
}

/// Pseudo-division on lists of coefficients. Leaves no leading zero, and returns the number of steps.
pub(super) fn pseudo_reduce(remainder: &mut Vec<Poly>, divisor: &[Poly], budget: &Budget) -> Result<u32, Stopped> {
    let (lead, tail) = divisor.split_last().expect("the divisor is not zero");
    let mut steps = 0;
    loop {
        while remainder.pop_if(|top| top.is_zero()).is_some() {}
        if remainder.len() < divisor.len() {
            return Ok(steps);
        }
        let top = remainder.pop().expect("it is as long as the divisor");
        if !lead.is_one() {
            budget.spend(remainder.len() as u64)?;
            for coefficient in remainder.iter_mut() {
                *coefficient = coefficient.product(lead, budget)?;
            }
        }
        for (coefficient, d) in remainder.iter_mut().rev().zip(tail.iter().rev()).filter(|(_, d)| !d.is_zero()) {
            *coefficient = &*coefficient - &top.product(d, budget)?;
        }
        steps += 1;
    }
}

fn divide_term(a: &(Monomial, Integer), b: &(Monomial, Integer)) -> Option<(Monomial, Integer)> {
    Some((a.0.divide(&b.0)?, a.1.checked_div_exact(&b.1)?))
}

/// The remainder lives in a table, and a heap holds each of its monomials once. Those of the quotient divide `bound`.
fn long_division<E: Encoding>(
    encoding: &E,
    dividend: &Poly,
    divisor: &Poly,
    bound: &Monomial,
    budget: &Budget,
) -> Result<Option<Poly>, Stopped> {
    let (bound, divisor_bits) = (encoding.encode(bound), divisor.coefficient_bits() as usize);
    let divisor = encoding.encode_terms(divisor);
    let mut heap: BinaryHeap<_> = dividend.terms.iter().map(|term| encoding.encode(&term.0)).collect();
    let mut remainder: FxHashMap<_, _> = dividend.terms.iter().map(|(m, c)| (encoding.encode(m), c.clone())).collect();
    let mut quotient = Vec::new();
    while let Some(key) = heap.pop() {
        budget.spend(8)?;
        let Some(top) = remainder.remove(&key).filter(|top| !top.is_zero()) else { continue };
        let monomial = encoding.quotient(&key, &divisor[0].0).filter(|m| encoding.quotient(&bound, m).is_some());
        let (Some(monomial), Some(coefficient)) = (monomial, top.checked_div_exact(divisor[0].1)) else {
            return Ok(None);
        };
        let (negated, bits) = (-&coefficient, coefficient.bit_length());
        let unit = product_work(bits, divisor_bits);
        for (n, b) in &divisor[1..] {
            budget.spend(unit)?;
            let sum = remainder.entry(E::product(&monomial, n)).or_insert_with_key(|key| {
                heap.push(key.clone());
                Integer::ZERO
            });
            sum.add_mul(&negated, b);
        }
        quotient.push((monomial, coefficient));
        cost::check_size(remainder.len().max(quotient.len()), bits as u64)?;
    }
    Ok(Some(encoding.decode_terms(quotient)))
}
