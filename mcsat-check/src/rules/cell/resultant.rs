//! Resultants, by the subresultant sequence.

use mcsat_algebra::{Budget, Poly, Variable};

use crate::Result;

/// The resultant in `x`, or its opposite. The first polynomial has `x`.
pub fn resultant(p: &Poly, q: &Poly, x: Variable, budget: &Budget) -> Result<Poly> {
    let (mut a, mut b) = if p.degree(x) >= q.degree(x) { (p.clone(), q.clone()) } else { (q.clone(), p.clone()) };
    let (mut g, mut h) = (Poly::one(), Poly::one());
    // `h^(1 - n) · g^n`.
    let next_h = |h: &Poly, g: &Poly, n: u32| match n {
        0 => Ok(h.clone()),
        _ => quotient(&g.pow(n, budget)?, &h.pow(n - 1, budget)?, budget),
    };
    while b.degree(x) > 0 {
        let (gap, lead) = (a.degree(x) - b.degree(x), b.leading_coefficient(x));
        let (rest, power) = a.pseudo_remainder(&b, x, budget)?;
        let rest = rest.product(&lead.pow(gap + 1 - power, budget)?, budget)?;
        (a, b) = (b, quotient(&rest, &g.product(&h.pow(gap, budget)?, budget)?, budget)?);
        h = next_h(&h, &lead, gap)?;
        g = lead;
    }
    next_h(&h, &b, a.degree(x))
}

/// The discriminant in `x`, or its opposite.
pub fn discriminant(p: &Poly, x: Variable, budget: &Budget) -> Result<Poly> {
    quotient(&resultant(p, &p.derivative(x), x, budget)?, &p.leading_coefficient(x), budget)
}

fn quotient(dividend: &Poly, divisor: &Poly, budget: &Budget) -> Result<Poly> {
    Ok(dividend.divide(divisor, budget)?.ok_or("a division is not exact")?)
}
