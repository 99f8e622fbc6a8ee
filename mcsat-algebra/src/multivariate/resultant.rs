//! Resultants and discriminants: closed forms, and the choice between the sparse and the dense algorithm.

use super::dense_resultant::DenseResultant;
use super::{Poly, Variable, subresultant};
use crate::{Budget, Integer, Stopped};

/// The subresultant chain may spend one part in this many of what interpolation would cost. Sparse inputs need less.
const CHAIN_SHARE: u64 = 4;

impl Poly {
    /// The determinant of the Sylvester matrix in `x`. It is zero if either polynomial is.
    pub fn resultant(&self, other: &Poly, x: Variable, budget: &Budget) -> Result<Poly, Stopped> {
        budget.spend(self.linear_work() + other.linear_work())?;
        let (m, n) = (self.degree(x), other.degree(x));
        if self.is_zero() || other.is_zero() {
            return Ok(Poly::zero());
        }
        if m < n {
            let swapped = other.resultant(self, x, budget)?;
            return Ok(if m & n & 1 == 1 { -swapped } else { swapped });
        }
        let b = other.coefficients(x);
        match &b[..] {
            [constant] => return constant.pow(m, budget),
            [b0, b1] => return self.substitute_fraction(x, b0, &-b1, budget),
            _ => {}
        }
        let a = self.coefficients(x);
        if m == 2 {
            let minor = |i: usize, j: usize| determinant([&a[i], &a[j]], [&b[i], &b[j]], budget);
            let outer = minor(2, 0)?;
            return determinant([&outer, &minor(2, 1)?], [&minor(1, 0)?, &outer], budget);
        }
        let chain = || subresultant::resultant(&a, &b, budget);
        let Some(dense) = DenseResultant::plan(self, other, x) else { return chain() };
        budget.attempt(dense.work() / CHAIN_SHARE, chain)?.map_or_else(|| dense.run(budget), Ok)
    }

    /// The discriminant in `x`, such as `b^2 - 4ac`. It is one for degree one and zero for degree zero.
    pub fn discriminant(&self, x: Variable, budget: &Budget) -> Result<Poly, Stopped> {
        budget.spend(self.linear_work())?;
        let scaled = |poly: &Poly, factor: i32| poly.scale(&Integer::from(factor));
        match &self.coefficients(x)[..] {
            [] | [_] => Ok(Poly::zero()),
            [_, _] => Ok(Poly::one()),
            [c, b, a] => determinant([b, &scaled(a, 4)], [c, b], budget),
            [d, c, b, a] => {
                // The discriminant of the Hessian, a quadratic, is -3 times that of the cubic.
                let first = determinant([b, &scaled(a, 3)], [c, b], budget)?;
                let middle = determinant([b, &scaled(a, 9)], [d, c], budget)?;
                let last = determinant([c, &scaled(b, 3)], [d, c], budget)?;
                determinant([&scaled(&first, 4), &middle], [&middle, &last], budget)?
                    .divide_exact(&Poly::constant(3.into()), budget)
            }
            coefficients @ [.., lead] => {
                let quotient = self.resultant(&self.derivative(x), x, budget)?.divide_exact(lead, budget)?;
                Ok(if (coefficients.len() - 1) % 4 >= 2 { -quotient } else { quotient })
            }
        }
    }
}

fn determinant(top: [&Poly; 2], bottom: [&Poly; 2], budget: &Budget) -> Result<Poly, Stopped> {
    Ok(&top[0].product(bottom[1], budget)? - &top[1].product(bottom[0], budget)?)
}
