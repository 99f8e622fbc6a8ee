//! Products, powers and substitution.

use std::ops::Mul;

use rustc_hash::FxHashMap;

use super::packing::{Encoding, Packed, Unpacked};
use super::{Monomial, Poly, Variable, cost};
use crate::number::product_work;
use crate::{Budget, Integer, Stopped};

/// Up to this many products of terms, sorting them is faster than packing.
const FEW_PRODUCTS: usize = 24;
/// A larger table of terms misses the cache.
const CACHED_TERMS: usize = 1 << 15;

impl Poly {
    /// The product. One too large to hold in memory gives [`Stopped::OutOfWork`], whatever the budget.
    pub fn product(&self, other: &Poly, budget: &Budget) -> Result<Poly, Stopped> {
        let (short, long) = if self.terms.len() <= other.terms.len() { (self, other) } else { (other, self) };
        if short.is_zero() {
            return Ok(Poly::zero());
        }
        let bits = (short.coefficient_bits(), long.coefficient_bits());
        cost::check_degree(u64::from(short.total_degree()) + u64::from(long.total_degree()))?;
        cost::check_size(long.terms.len(), bits.0 + bits.1)?;
        let (count, unit) = (short.terms.len() * long.terms.len(), product_work(bits.0 as usize, bits.1 as usize));
        if short.terms.len() == 1 || count <= FEW_PRODUCTS {
            let mut terms = Vec::with_capacity(count);
            for (m, a) in &short.terms {
                for (n, b) in &long.terms {
                    budget.spend(unit + 3)?;
                    terms.push((m * n, a * b));
                }
            }
            return Ok(if short.terms.len() == 1 { Poly { terms } } else { Poly::from_terms(terms) });
        }
        let degrees = &Monomial::from_sorted(short.degrees()) * &Monomial::from_sorted(long.degrees());
        match Packed::new(degrees.powers()) {
            Some(packed) => accumulate(&packed, short, long, unit, bits.0 + bits.1, budget),
            None => accumulate(&Unpacked, short, long, unit + 12, bits.0 + bits.1, budget),
        }
    }

    /// This polynomial to the power `n`.
    pub fn pow(&self, n: u32, budget: &Budget) -> Result<Poly, Stopped> {
        cost::check_degree(u64::from(self.total_degree()) * u64::from(n))?;
        match n {
            0 => Ok(Poly::one()),
            1 => Ok(self.clone()),
            _ if self.terms.len() <= 1 => {
                let half = self.pow(n / 2, budget)?;
                half.product(&half, budget)?.product(&self.pow(n % 2, budget)?, budget)
            }
            // Powers of a sum grow so fast that squaring them costs more than these steps.
            _ => (1..n).try_fold(self.clone(), |power, _| power.product(self, budget)),
        }
    }

    /// `denominator^degree(x)` times this polynomial at `x = numerator / denominator`.
    pub fn substitute_fraction(
        &self,
        x: Variable,
        numerator: &Poly,
        denominator: &Poly,
        budget: &Budget,
    ) -> Result<Poly, Stopped> {
        budget.spend(self.linear_work())?;
        let mut coefficients = self.coefficients(x);
        let mut sum = coefficients.pop().unwrap_or_default();
        let mut scale = Poly::one();
        for coefficient in coefficients.iter().rev() {
            scale = scale.product(denominator, budget)?;
            sum = &sum.product(numerator, budget)? + &coefficient.product(&scale, budget)?;
        }
        Ok(sum)
    }

    /// Units of work for one pass that copies the terms.
    pub(crate) fn linear_work(&self) -> u64 {
        2 + self.terms.len() as u64 * (3 + self.coefficient_bits() / 256)
    }
}

/// Sums the products of terms in a table: in projection most of them meet an earlier one, so few are left to sort.
fn accumulate<E: Encoding>(
    encoding: &E,
    short: &Poly,
    long: &Poly,
    unit: u64,
    bits: u64,
    budget: &Budget,
) -> Result<Poly, Stopped> {
    let (short, long) = (encoding.encode_terms(short), encoding.encode_terms(long));
    let mut sums: FxHashMap<E::Key, Integer> = FxHashMap::with_capacity_and_hasher(2 * long.len(), Default::default());
    for (m, a) in &short {
        let unit = unit + if sums.len() > CACHED_TERMS { 15 } else { 0 };
        for (n, b) in &long {
            budget.spend(unit)?;
            sums.entry(E::product(m, n)).or_default().add_mul(a, b);
        }
        cost::check_size(sums.len(), bits)?;
    }
    budget.spend(20 + 10 * sums.len() as u64)?;
    let mut terms: Vec<_> = sums.into_iter().filter(|term| !term.1.is_zero()).collect();
    terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
    Ok(encoding.decode_terms(terms))
}

/// For small operands: nothing can stop it. Use [`Poly::product`] for the others.
impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        let products = self.terms.iter().flat_map(|(m, a)| other.terms.iter().map(move |(n, b)| (m * n, a * b)));
        Poly::from_terms(products)
    }
}
