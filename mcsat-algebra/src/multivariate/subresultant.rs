//! The subresultant chain, by the algorithm of Ducos: no intermediate coefficient is much larger than a final one.

use super::division::pseudo_reduce;
use super::{Poly, Variable};
use crate::{Budget, Stopped};

impl Poly {
    /// The subresultants in `x`, one for each index below both degrees.
    ///
    /// The first is the resultant, and `coefficient(x, j)` of the one at index `j` is its principal coefficient.
    pub fn subresultants(&self, other: &Poly, x: Variable, budget: &Budget) -> Result<Vec<Poly>, Stopped> {
        let (m, n) = (self.degree(x) as usize, other.degree(x) as usize);
        let mut chain = vec![Poly::zero(); m.min(n)];
        if chain.is_empty() {
            return Ok(chain);
        }
        let (high, low) = if m >= n { (self, other) } else { (other, self) };
        walk_chain(&high.coefficients(x), &low.coefficients(x), budget, |j, coefficients| {
            let subresultant = Poly::from_coefficients(x, coefficients);
            chain[j] = if m < n && (m - j) * (n - j) % 2 == 1 { -subresultant } else { subresultant };
        })?;
        Ok(chain)
    }
}

/// The resultant of two lists of coefficients, where `a` is at least as long as `b` and `b` is not constant.
pub(super) fn resultant(a: &[Poly], b: &[Poly], budget: &Budget) -> Result<Poly, Stopped> {
    let mut resultant = Poly::zero();
    walk_chain(a, b, budget, |index, coefficients| {
        if index == 0 {
            resultant = coefficients[0].clone();
        }
    })?;
    Ok(resultant)
}

/// Visits the subresultants that are not zero, by falling index.
fn walk_chain(a: &[Poly], b: &[Poly], budget: &Budget, mut visit: impl FnMut(usize, &[Poly])) -> Result<(), Stopped> {
    let gap = (a.len() - b.len()) as u32;
    let negated: Vec<_> = b.iter().map(|c| -c).collect();
    let mut next = a.to_vec();
    let steps = pseudo_reduce(&mut next, &negated, budget)?;
    next = times(&next, &lead(&negated).pow(gap + 1 - steps, budget)?, budget)?;
    let (mut previous, mut principal) = (b.to_vec(), lead(b).pow(gap, budget)?);
    while !next.is_empty() {
        visit(previous.len() - 2, &next);
        let mut regular = next.clone();
        // Where the degree drops by more than one, a multiple of `next` closes the gap.
        if previous.len() - next.len() > 1 {
            let mut factor = lead(&next).clone();
            for _ in 2..previous.len() - next.len() {
                factor = factor.product(lead(&next), budget)?.divide_exact(&principal, budget)?;
            }
            regular = over(&times(&next, &factor, budget)?, &principal, budget)?;
            visit(regular.len() - 1, &regular);
        }
        if next.len() == 1 {
            break;
        }
        next = successor(&previous, &next, &regular, &principal, budget)?;
        principal = lead(&regular).clone();
        previous = regular;
    }
    Ok(())
}

/// The subresultant below `regular`, which is the multiple of `current` whose index is its degree.
fn successor(
    previous: &[Poly],
    current: &[Poly],
    regular: &[Poly],
    principal: &Poly,
    budget: &Budget,
) -> Result<Vec<Poly>, Stopped> {
    let (d, e) = (previous.len() - 1, current.len() - 1);
    // `power` is `lead(regular) * x^j` modulo `current`, and `sum` gathers `previous` from such powers.
    let mut power: Vec<_> = regular[..e].iter().map(|c| -c).collect();
    let mut sum = plus(&times(&previous[..e], lead(regular), budget)?, &times(&power, &previous[e], budget)?);
    for coefficient in &previous[e + 1..d] {
        let overflow = times(&current[..e], &shift_negating_top(&mut power), budget)?;
        power = plus(&power, &over(&overflow, lead(current), budget)?);
        sum = plus(&sum, &times(&power, coefficient, budget)?);
    }
    let overflow = times(&current[..e], &shift_negating_top(&mut power), budget)?;
    let rest = plus(&power, &over(&sum, lead(previous), budget)?);
    let divisor = if (d - e) % 2 == 0 { -principal } else { principal.clone() };
    let mut result = over(&plus(&times(&rest, lead(current), budget)?, &overflow), &divisor, budget)?;
    while result.pop_if(|top| top.is_zero()).is_some() {}
    Ok(result)
}

/// Multiplies by the main variable at a fixed length, and returns the negated coefficient that falls off.
fn shift_negating_top(list: &mut [Poly]) -> Poly {
    list.rotate_right(1);
    -std::mem::take(&mut list[0])
}

fn lead(list: &[Poly]) -> &Poly {
    &list[list.len() - 1]
}

fn plus(a: &[Poly], b: &[Poly]) -> Vec<Poly> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn times(list: &[Poly], factor: &Poly, budget: &Budget) -> Result<Vec<Poly>, Stopped> {
    budget.spend(list.len() as u64)?;
    list.iter().map(|c| c.product(factor, budget)).collect()
}

fn over(list: &[Poly], divisor: &Poly, budget: &Budget) -> Result<Vec<Poly>, Stopped> {
    list.iter().map(|c| c.divide_exact(divisor, budget)).collect()
}
