//! Substitutes the rational coordinates of a point, and clears denominators without reducing fractions.

use smallvec::{SmallVec, smallvec};

use super::Point;
use crate::multivariate::cost;
use crate::number::product_work;
use crate::{Budget, Integer, Monomial, Poly, Rational, Stopped, Variable};

/// Up to this many fractions, each has its own denominator. More of them share one.
const FEW_FRACTIONS: usize = 6;
/// Higher powers of the free variable are left to the general path.
const MAX_SMALL_DEGREE: usize = 64;

/// The coefficients in `free` by rising degree and their positive denominator, if all fits machine words.
#[inline]
pub(super) fn small_coefficients(
    poly: &Poly,
    free: Option<Variable>,
    point: &(impl Point + ?Sized),
) -> Option<(SmallVec<[i128; 4]>, i64)> {
    let mut sums: SmallVec<[i128; 4]> = smallvec![0];
    let mut common = 1i64;
    for (monomial, coefficient) in poly.terms() {
        let (mut numerator, mut denominator, mut degree) = (i128::from(coefficient.to_i64()?), 1i64, 0);
        for &(x, exponent) in monomial.powers() {
            if Some(x) == free {
                degree = exponent as usize;
                continue;
            }
            let value = point.value(x).as_rational()?;
            numerator = numerator.checked_mul(value.numerator().to_i64()?.checked_pow(exponent)?.into())?;
            denominator = denominator.checked_mul(value.denominator().to_i64()?.checked_pow(exponent)?)?;
        }
        if numerator == 0 {
            continue;
        }
        if denominator != common {
            if common % denominator != 0 {
                let growth = if denominator % common == 0 { denominator / common } else { denominator };
                common = common.checked_mul(growth)?;
                for sum in &mut sums {
                    *sum = sum.checked_mul(growth.into())?;
                }
            }
            numerator = numerator.checked_mul((common / denominator).into())?;
        }
        if degree >= sums.len() {
            sums.resize((degree <= MAX_SMALL_DEGREE).then_some(degree + 1)?, 0);
        }
        sums[degree] = sums[degree].checked_add(numerator)?;
    }
    Some((sums, common))
}

/// The powers of a number, each computed when it is first needed.
struct Powers {
    base: Integer,
    /// By exponent; zero where not yet known.
    known: Vec<Integer>,
}

impl Powers {
    fn new(base: Integer) -> Self {
        Self { base, known: Vec::new() }
    }

    fn multiply(&mut self, product: &mut Integer, exponent: u32, budget: &Budget) -> Result<(), Stopped> {
        if exponent == 0 || self.base.is_one() {
            return Ok(());
        }
        let bits = self.base.bit_length().saturating_mul(exponent as usize);
        budget.spend(product_work(product.bit_length(), bits))?;
        if exponent == 1 || self.base.is_zero() {
            *product *= &self.base;
            return Ok(());
        }
        let index = exponent as usize;
        self.known.resize(self.known.len().max(index + 1), Integer::ZERO);
        if self.known[index].is_zero() {
            cost::check_size(1, bits as u64)?;
            budget.spend(product_work(bits / 2, bits / 2))?;
            self.known[index] = self.base.pow(exponent);
        }
        *product *= &self.known[index];
        Ok(())
    }
}

/// A denominator, which every term is given to the same power.
struct Denominator {
    powers: Powers,
    degree: u32,
    /// The power that the current term has of its own.
    used: u32,
}

/// A rational coordinate: its numerator over the denominator with the given index, if it has one.
struct Numerator {
    variable: Variable,
    powers: Powers,
    denominator: Option<usize>,
}

/// A positive multiple of `poly` with `values`, which are sorted by variable and come with their degrees.
pub(super) fn substitute(poly: &Poly, values: &[(Variable, u32, &Rational)], budget: &Budget) -> Result<Poly, Stopped> {
    let (mut numerators, mut denominators) = split_fractions(poly, values, budget)?;
    let mut terms: Vec<(Monomial, Integer)> = Vec::new();
    for (monomial, coefficient) in poly.terms() {
        budget.spend(4)?;
        let mut product = coefficient.clone();
        let mut kept: SmallVec<[_; 4]> = SmallVec::new();
        for &(x, exponent) in monomial.powers() {
            let Ok(index) = numerators.binary_search_by_key(&x, |numerator| numerator.variable) else {
                kept.push((x, exponent));
                continue;
            };
            numerators[index].powers.multiply(&mut product, exponent, budget)?;
            if let Some(index) = numerators[index].denominator {
                denominators[index].used += exponent;
            }
        }
        for Denominator { powers, degree, used } in &mut denominators {
            powers.multiply(&mut product, *degree - std::mem::take(used), budget)?;
        }
        cost::check_size(terms.len(), product.bit_length() as u64)?;
        match terms.last_mut() {
            Some((last, sum)) if last.powers() == &kept[..] => *sum += product,
            _ => terms.push((Monomial::from_sorted(kept), product)),
        }
    }
    Ok(Poly::from_terms(terms))
}

fn split_fractions(
    poly: &Poly,
    values: &[(Variable, u32, &Rational)],
    budget: &Budget,
) -> Result<(Vec<Numerator>, Vec<Denominator>), Stopped> {
    let fractions = || values.iter().map(|value| value.2).filter(|value| !value.is_integer());
    let is_shared = fractions().count() > FEW_FRACTIONS;
    let mut denominators = Vec::new();
    if is_shared {
        let common = fractions().try_fold(Integer::ONE, |common, value| {
            let bits = [&common, value.denominator()].map(Integer::bit_length);
            budget.spend(8 * product_work(bits[0], bits[1])).map(|()| common.lcm(value.denominator()))
        })?;
        denominators.push(Denominator { powers: Powers::new(common), degree: poly.total_degree(), used: 0 });
    }
    let numerators = values.iter().map(|&(variable, degree, value)| {
        let mut numerator = value.numerator().clone();
        let denominator = (!value.is_integer()).then(|| {
            if is_shared {
                numerator *= denominators[0].powers.base.div_exact(value.denominator());
            } else {
                denominators.push(Denominator { powers: Powers::new(value.denominator().clone()), degree, used: 0 });
            }
            denominators.len() - 1
        });
        Numerator { variable, powers: Powers::new(numerator), denominator }
    });
    Ok((numerators.collect(), denominators))
}
