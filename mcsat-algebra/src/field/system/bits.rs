//! Linear equations over bits. One whose sum cannot wrap around the prime holds over the integers, where bounds and
//! divisibility apply. That gives the uniqueness of binary decompositions, which a Gröbner basis finds only slowly.

use super::facts::{Fact, Facts, Failure};
use crate::field::{Element, FieldPoly};
use crate::{Budget, Integer, Monomial, Stopped, Variable};

/// `Σ weight · bit = total` over the integers, the lightest bit first.
struct BitSum {
    bits: Vec<(Variable, Integer)>,
    total: Integer,
}

/// The least and the greatest value of a sum.
#[derive(Default)]
struct Range(Integer, Integer);

impl Range {
    fn add(&mut self, weight: &Integer) {
        *(if weight.is_negative() { &mut self.0 } else { &mut self.1 }) += weight;
    }

    fn width(&self) -> Integer {
        &self.1 - &self.0
    }

    /// The least number from the start of the range on that is congruent to `number`.
    fn first_congruent(&self, number: &Integer, modulus: &Integer) -> Integer {
        &self.0 + &(number - &self.0).mod_floor(modulus)
    }
}

impl BitSum {
    /// Equations with fewer bits that together say the same, or none if there is no solution. `None` if it is stuck.
    fn parts(self) -> Option<Vec<Self>> {
        let mut range = Range::default();
        self.bits.iter().for_each(|bit| range.add(&bit.1));
        let (above_least, below_greatest) = (&self.total - &range.0, &range.1 - &self.total);
        if above_least.is_negative() || below_greatest.is_negative() {
            return Some(Vec::new());
        }
        let (x, weight) = self.bits.last()?.clone();
        if self.bits.len() > 1 && (weight.abs() > above_least || weight.abs() > below_greatest) {
            // The heaviest bit cannot leave the end of the range that the total is near.
            let is_set = (weight.abs() > above_least) == weight.is_negative();
            let own = Self { bits: vec![(x, weight.clone())], total: if is_set { weight } else { Integer::ZERO } };
            let rest = Self { bits: self.bits[..self.bits.len() - 1].to_vec(), total: &self.total - &own.total };
            return Some(vec![own, rest]);
        }
        self.digits()
    }

    /// Cuts wherever the heavier bits have a common divisor that fixes the sum of the lighter ones.
    fn digits(self) -> Option<Vec<Self>> {
        let mut divisors = vec![Integer::ZERO; self.bits.len() + 1];
        for (index, bit) in self.bits.iter().enumerate().rev() {
            divisors[index] = divisors[index + 1].gcd(&bit.1);
        }
        let (mut parts, mut range, mut bits, mut total) = (Vec::new(), Range::default(), Vec::new(), self.total);
        for (bit, divisor) in self.bits.into_iter().zip(&divisors[1..]) {
            range.add(&bit.1);
            bits.push(bit);
            if divisor.is_zero() {
                break;
            }
            let own = range.first_congruent(&total, divisor);
            if own > range.1 {
                return Some(Vec::new());
            } else if &own + divisor > range.1 {
                total -= &own;
                parts.push(Self { bits: std::mem::take(&mut bits), total: own });
                range = Range::default();
            }
        }
        (!parts.is_empty()).then(|| parts.into_iter().chain([Self { bits, total }]).collect())
    }
}

impl Facts {
    /// Replaces bit sums by shorter ones, and says whether it did.
    pub fn split_bit_sums(&mut self, budget: &Budget) -> Result<bool, Failure> {
        let mut has_split = false;
        for index in (0..self.all.len()).rev() {
            let fact = self.all[index].clone();
            let is_bit = |x| self.domains.get(x).is_some_and(|domain| domain.values == [Element::ZERO, Element::ONE]);
            if !fact.is_linear_equation() || self.field.degree() > 1 || !fact.variables.iter().all(is_bit) {
                continue;
            }
            let Some(parts) = self.over_integers(&fact, budget)?.and_then(BitSum::parts) else { continue };
            let origin =
                fact.variables.iter().fold(fact.origin.clone(), |origin, x| origin.with(&self.domains[x].origin));
            if parts.is_empty() {
                return Err(origin.into());
            }
            self.all.swap_remove(index);
            for BitSum { bits, total } in parts {
                let terms = bits
                    .into_iter()
                    .map(|(x, weight)| (Monomial::power(x, 1), weight))
                    .chain([(Monomial::one(), -total)]);
                let terms = terms.map(|(monomial, number)| (monomial, self.field.integer(&number))).collect();
                self.add(FieldPoly::from_terms(terms, &self.field), true, origin.clone())?;
            }
            has_split = true;
        }
        Ok(has_split)
    }

    /// The equation over the integers, if it cannot wrap around as it stands or with some weight scaled to 1.
    fn over_integers(&self, equation: &Fact, budget: &Budget) -> Result<Option<BitSum>, Stopped> {
        let (field, prime) = (&self.field, self.field.order());
        let (weights, constant) = equation.poly.terms().split_at(equation.variables.len());
        'scales: for unit in std::iter::once(&Element::ONE).chain(weights.iter().map(|term| &term.1)) {
            budget.spend(30 * field.cost())?;
            let (scale, mut range, mut bits) = (field.inverse(unit), Range::default(), Vec::new());
            for (monomial, coefficient) in weights {
                budget.spend(5 * field.cost())?;
                let weight = field.signed(&field.mul(coefficient, &scale));
                range.add(&weight);
                if range.width() >= prime << 1 {
                    continue 'scales;
                }
                bits.push((monomial.powers()[0].0, weight));
            }
            let residue = constant.first().map_or(Integer::ZERO, |term| -field.signed(&field.mul(&term.1, &scale)));
            let total = range.first_congruent(&residue, prime);
            if &total + prime > range.1 {
                bits.sort_by_cached_key(|bit| bit.1.abs());
                return Ok(Some(BitSum { bits, total }));
            }
        }
        Ok(None)
    }
}
