//! Linear equations over bits, and over other digits: variables whose values are small integers. One whose sum cannot
//! wrap around the prime holds over the integers, where bounds and divisibility apply. That gives the uniqueness of
//! binary decompositions, which a Gröbner basis finds only slowly.

use super::facts::{Fact, Facts, Failure};
use crate::field::origin::Origin;
use crate::field::{Element, Field, FieldPoly, Inference};
use crate::{Budget, Integer, Monomial, Stopped, Variable};

/// No value of a digit is further from zero.
const MAX_DIGIT: u64 = 256;
/// A sum with fewer digits is left to the general case splits.
const LONG_SUM: usize = 12;
/// A sum whose range is this many times the prime tells nothing.
const MAX_WRAPS: u64 = 4;

/// The least and the greatest value of a sum.
#[derive(Clone, Default)]
struct Range(Integer, Integer);

impl Range {
    fn times(&self, weight: &Integer) -> Self {
        let (first, second) = (&self.0 * weight, &self.1 * weight);
        if weight.is_negative() { Self(second, first) } else { Self(first, second) }
    }

    fn add(&mut self, other: &Self) {
        self.0 += &other.0;
        self.1 += &other.1;
    }

    fn width(&self) -> Integer {
        &self.1 - &self.0
    }

    /// The least number from the start of the range on that is congruent to `number`.
    fn first_congruent(&self, number: &Integer, modulus: &Integer) -> Integer {
        &self.0 + &(number - &self.0).mod_floor(modulus)
    }
}

/// `weight · digit`, which lies in `range`.
#[derive(Clone)]
struct Summand {
    digit: Variable,
    weight: Integer,
    range: Range,
}

/// An equation over the integers, the lightest digit first.
struct BitSum {
    summands: Vec<Summand>,
    total: Integer,
}

/// What an equation over digits says over the integers.
enum Reading {
    Exact(BitSum),
    /// A few totals are possible. A value for this digit narrows the range most.
    Wraps(Variable),
}

impl BitSum {
    fn poly(&self, field: &Field) -> FieldPoly {
        let terms =
            self.summands.iter().map(|summand| (Monomial::power(summand.digit, 1), field.integer(&summand.weight)));
        FieldPoly::from_terms(terms.chain([(Monomial::one(), field.integer(&-&self.total))]).collect(), field)
    }

    /// So many of the lightest digits can have just this sum, or none. A cut near the middle keeps the log short.
    fn middle_cut(&self) -> Option<(usize, Option<Integer>)> {
        let mut heavier = vec![(Range::default(), Integer::ZERO); self.summands.len() + 1];
        for (index, summand) in self.summands.iter().enumerate().rev() {
            heavier[index] = (heavier[index + 1].0.clone(), heavier[index + 1].1.gcd(&summand.weight));
            heavier[index].0.add(&summand.range);
        }
        let (mut lighter, mut cuts) = (Range::default(), Vec::new());
        for (count, (summand, (rest, divisor))) in self.summands.iter().zip(&heavier).enumerate() {
            let range =
                Range(lighter.0.clone().max(&self.total - &rest.1), lighter.1.clone().min(&self.total - &rest.0));
            let own = range.first_congruent(&self.total, divisor);
            if own > range.1 {
                return Some((count, None));
            }
            cuts.extend((count > 0 && &own + divisor > range.1).then_some((count, Some(own))));
            lighter.add(&summand.range);
        }
        cuts.into_iter().min_by_key(|cut| cut.0.abs_diff(self.summands.len() / 2))
    }

    /// Equations with fewer digits that together say the same, or none if there is no solution. `None` if it is stuck.
    fn parts(mut self) -> Option<Vec<Self>> {
        let mut range = Range::default();
        self.summands.iter().for_each(|summand| range.add(&summand.range));
        let (above_least, below_greatest) = (&self.total - &range.0, &range.1 - &self.total);
        if above_least.is_negative() || below_greatest.is_negative() {
            return Some(Vec::new());
        }
        if let Some(parts) = self.cuts() {
            return Some(parts);
        }
        // The heaviest digit may be unable to leave the end of the range that the total is near.
        let heaviest = self.summands.pop().filter(|_| !self.summands.is_empty())?;
        let total = match heaviest.weight.abs() {
            step if step > above_least => heaviest.range.0.clone(),
            step if step > below_greatest => heaviest.range.1.clone(),
            _ => return None,
        };
        self.total -= &total;
        Some(vec![Self { summands: vec![heaviest], total }, self])
    }

    /// Cuts wherever the heavier digits have a common divisor that fixes the sum of the lighter ones.
    fn cuts(&self) -> Option<Vec<Self>> {
        let mut divisors = vec![Integer::ZERO; self.summands.len() + 1];
        for (index, summand) in self.summands.iter().enumerate().rev() {
            divisors[index] = divisors[index + 1].gcd(&summand.weight);
        }
        let (mut parts, mut range, mut summands) = (Vec::new(), Range::default(), Vec::new());
        let mut total = self.total.clone();
        for (summand, divisor) in self.summands.iter().zip(&divisors[1..]) {
            range.add(&summand.range);
            summands.push(summand.clone());
            if divisor.is_zero() {
                break;
            }
            let own = range.first_congruent(&total, divisor);
            if own > range.1 {
                return Some(Vec::new());
            } else if &own + divisor > range.1 {
                total -= &own;
                parts.push(Self { summands: std::mem::take(&mut summands), total: own });
                range = Range::default();
            }
        }
        (!parts.is_empty()).then(|| parts.into_iter().chain([Self { summands, total }]).collect())
    }
}

impl Facts {
    /// Replaces bit sums by shorter ones, and says whether it did.
    pub fn split_bit_sums(&mut self, budget: &Budget) -> Result<bool, Failure> {
        let mut has_split = false;
        for index in (0..self.all.len()).rev() {
            let fact = self.all[index].clone();
            let Some(Reading::Exact(sum)) = self.over_integers(&fact, 2, budget)? else { continue };
            let origin = |facts: &Self| {
                fact.variables.iter().fold(fact.origin.clone(), |origin, x| origin.with(&facts.domains[x].origin))
            };
            if self.log.is_kept() {
                has_split |= self.cut_once(index, sum, origin(self))?;
                continue;
            }
            let Some(parts) = sum.parts() else { continue };
            let origin = origin(self);
            if parts.is_empty() {
                return Err(origin.into());
            }
            self.all.swap_remove(index);
            parts.iter().try_for_each(|part| self.add(part.poly(&self.field), true, origin.clone()))?;
            has_split = true;
        }
        Ok(has_split)
    }

    /// For the log: cuts the fact at `index`, which reads as `sum`, in two. Says whether it could.
    fn cut_once(&mut self, index: usize, mut sum: BitSum, origin: Origin) -> Result<bool, Origin> {
        let Some((count, total)) = sum.middle_cut() else { return Ok(false) };
        let (fact, field) = (self.all.swap_remove(index), &self.field);
        let scale = field.mul(&sum.poly(field).terms()[0].1, &field.inverse(&fact.poly.terms()[0].1));
        let whole = self.log.note(|| Inference::Sum(vec![(scale, fact.origin.step)]));
        let digits = sum.summands.iter().map(|summand| self.origin_of_domain(summand.digit).step).collect();
        let light = self.log.note(|| Inference::Digits(whole, count, digits));
        let Some(total) = total else { return Err(origin.by(light)) };
        let heavy = self.log.note(|| Inference::Sum(vec![(Element::ONE, whole), (field.neg(&Element::ONE), light)]));
        let rest = BitSum { summands: sum.summands.split_off(count), total: &sum.total - &total };
        self.add(BitSum { total, ..sum }.poly(&self.field), true, origin.clone().by(light))?;
        self.add(rest.poly(&self.field), true, origin.by(heavy)).map(|()| true)
    }

    /// Replaces one long bit sum by its difference with another, if that is shorter, and says whether it did.
    pub fn subtract_bit_sums(&mut self, budget: &Budget) -> Result<bool, Failure> {
        let is_long_sum = |fact: &Fact| fact.variables.len() >= LONG_SUM && self.digit_ranges(fact).is_some();
        let sums: Vec<usize> = (0..self.all.len()).filter(|&index| is_long_sum(&self.all[index])).collect();
        for &index in &sums {
            for &other in sums.iter().filter(|&&other| other != index) {
                let (sum, other) = (&self.all[index], &self.all[other]);
                budget.spend(other.variables.len() as u64)?;
                let shared: Vec<_> = other.variables.iter().filter(|&&x| sum.has(x)).collect();
                if 2 * shared.len() <= other.variables.len() {
                    continue;
                }
                let x = *shared[0];
                let difference = sum.poly.substitute(x, &other.solved_for(x, &self.field), &self.field, budget)?;
                if difference.variables().len() < sum.variables.len() {
                    let step = self.log.note(|| Inference::Substitution(sum.origin.step, x, other.origin.step));
                    let origin = sum.origin.with(&other.origin).by(step);
                    self.all.swap_remove(index);
                    self.add(difference, true, origin)?;
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The heaviest digit of a long sum that is stuck. In its cases fewer totals fit, and the bounds are tighter.
    pub fn heaviest_digit(&self, budget: &Budget) -> Result<Option<Variable>, Stopped> {
        for fact in self.all.iter().filter(|fact| fact.variables.len() >= LONG_SUM) {
            match self.over_integers(fact, MAX_WRAPS, budget)? {
                Some(Reading::Exact(sum)) => return Ok(sum.summands.last().map(|summand| summand.digit)),
                Some(Reading::Wraps(digit)) => return Ok(Some(digit)),
                None => {}
            }
        }
        Ok(None)
    }

    /// For a linear equation over digits: the range of each, in the order of the terms.
    fn digit_ranges(&self, fact: &Fact) -> Option<Vec<Range>> {
        if !fact.is_linear_equation() || fact.variables.len() < 2 || self.field.degree() > 1 {
            return None;
        }
        let range = |(monomial, _): &(Monomial, Element)| {
            let values = self.domains.get(&monomial.powers()[0].0)?.values.iter().map(|value| self.field.signed(value));
            let range = Range(values.clone().min()?, values.max()?);
            (range.0.abs().max(range.1.abs()) <= MAX_DIGIT.into()).then_some(range)
        };
        fact.poly.terms()[..fact.variables.len()].iter().map(range).collect()
    }

    /// Reads an equation as it stands and with each weight scaled to 1, where its range is below `wraps` primes.
    fn over_integers(&self, equation: &Fact, wraps: u64, budget: &Budget) -> Result<Option<Reading>, Stopped> {
        let Some(digits) = self.digit_ranges(equation) else { return Ok(None) };
        let (field, prime) = (&self.field, self.field.order());
        let (weights, constant) = equation.poly.terms().split_at(digits.len());
        let (limit, mut narrowest) = (prime * &Integer::from(wraps), None::<(Integer, Variable)>);
        'scales: for unit in std::iter::once(&Element::ONE).chain(weights.iter().map(|term| &term.1)) {
            budget.spend(30 * field.cost())?;
            let (scale, mut range, mut summands) = (field.inverse(unit), Range::default(), Vec::new());
            for ((monomial, coefficient), values) in weights.iter().zip(&digits) {
                budget.spend(5 * field.cost())?;
                let weight = field.signed(&field.mul(coefficient, &scale));
                let summand = Summand { digit: monomial.powers()[0].0, range: values.times(&weight), weight };
                range.add(&summand.range);
                if range.width() >= limit {
                    continue 'scales;
                }
                summands.push(summand);
            }
            let residue = constant.first().map_or(Integer::ZERO, |term| -field.signed(&field.mul(&term.1, &scale)));
            let total = range.first_congruent(&residue, prime);
            if &total + prime > range.1 {
                summands.sort_by_cached_key(|summand| summand.weight.abs());
                return Ok(Some(Reading::Exact(BitSum { summands, total })));
            }
            let heaviest = summands.iter().max_by_key(|summand| summand.range.width());
            narrowest = narrowest.into_iter().chain(heaviest.map(|summand| (range.width(), summand.digit))).min();
        }
        Ok(narrowest.map(|(_, digit)| Reading::Wraps(digit)))
    }
}
