//! Polynomials whose roots are the sums or powers of given roots, through Newton's identities.
//!
//! Roots are first scaled to algebraic integers, so that their power sums are integers.

use std::collections::VecDeque;

use crate::number::product_work;
use crate::{Budget, Integer, Stopped, UPoly};

/// A polynomial whose roots are the sums of a root of `a` and a root of `b`.
pub(super) fn of_sums(a: &UPoly, b: &UPoly, budget: &Budget) -> Result<UPoly, Stopped> {
    let (degree, scale) = (a.degree() * b.degree(), a.leading().lcm(b.leading()));
    let (left, right) = (power_sums(a, &scale, degree, 1, budget)?, power_sums(b, &scale, degree, 1, budget)?);
    let sums = (0..=degree).map(|power| {
        let (mut sum, mut binomial) = (Integer::ZERO, Integer::ONE);
        for (taken, (u, v)) in left.iter().zip(right[..=power].iter().rev()).enumerate() {
            add_product(&mut sum, &(u * &binomial), v, budget)?;
            binomial = (binomial * Integer::from(power - taken)).div_exact(&(taken + 1).into());
        }
        Ok(sum)
    });
    from_power_sums(&sums.collect::<Result<Vec<_>, _>>()?, &scale, budget)
}

/// A polynomial whose roots are those of `a` to a positive power.
pub(super) fn of_powers(a: &UPoly, exponent: u32, budget: &Budget) -> Result<UPoly, Stopped> {
    let sums = power_sums(a, a.leading(), a.degree(), exponent as usize, budget)?;
    from_power_sums(&sums, &a.leading().pow(exponent), budget)
}

fn add_product(sum: &mut Integer, a: &Integer, b: &Integer, budget: &Budget) -> Result<(), Stopped> {
    budget.spend(product_work(a.bit_length(), b.bit_length()))?;
    sum.add_mul(a, b);
    Ok(())
}

/// The sums of the powers `0, stride, ..., last * stride` of the roots times `scale`.
///
/// The leading coefficient must divide `scale`.
fn power_sums(
    a: &UPoly,
    scale: &Integer,
    last: usize,
    stride: usize,
    budget: &Budget,
) -> Result<Vec<Integer>, Stopped> {
    let scaled = a.clone().stretched(&Integer::ONE, scale, budget)?;
    let falling: Vec<_> = scaled.coefficients().iter().rev().skip(1).map(|c| c.div_exact(a.leading())).collect();
    let (mut sums, mut latest_first) = (vec![Integer::from(a.degree())], VecDeque::new());
    for power in 1..=last.saturating_mul(stride) {
        let mut sum = falling.get(power - 1).map_or(Integer::ZERO, |c| c * Integer::from(power));
        for (coefficient, earlier) in falling.iter().zip(&latest_first) {
            add_product(&mut sum, coefficient, earlier, budget)?;
        }
        latest_first.truncate(a.degree() - 1);
        latest_first.push_front(-sum);
        if power % stride == 0 {
            sums.push(latest_first[0].clone());
        }
    }
    Ok(sums)
}

/// The polynomial whose roots, times `scale`, have the given power sums.
fn from_power_sums(sums: &[Integer], scale: &Integer, budget: &Budget) -> Result<UPoly, Stopped> {
    let mut falling = vec![Integer::ONE];
    for power in 1..sums.len() {
        let mut total = Integer::ZERO;
        for (coefficient, sum) in falling.iter().zip(sums[..=power].iter().rev()) {
            add_product(&mut total, coefficient, sum, budget)?;
        }
        falling.push(-total.div_exact(&power.into()));
    }
    falling.into_iter().rev().collect::<UPoly>().stretched(scale, &Integer::ONE, budget)
}
