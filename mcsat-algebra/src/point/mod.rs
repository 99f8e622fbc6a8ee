//! Polynomials at points whose coordinates are real algebraic numbers: signs, values and roots.

mod ball;
mod eliminate;
mod fields;
mod independent;
mod rationals;
mod roots;
mod specialized;
#[cfg(test)]
mod tests;
mod tower;
mod zero_test;

use crate::{Budget, Interval, Poly, Real, Sign, Stopped, Variable};
pub(crate) use ball::Ball;
pub(crate) use independent::independent_polynomial;
pub use roots::SignTable;
use specialized::Specialized;
pub(crate) use tower::Origin;

/// Values for variables.
pub trait Point {
    /// The value of `x`. It is only asked for variables of the polynomial at hand.
    fn value(&self, x: Variable) -> &Real;

    /// An interval around the value of `x`.
    #[inline]
    fn enclosure(&self, x: Variable) -> Interval {
        self.value(x).enclosure()
    }
}

impl Point for [(Variable, Real)] {
    fn value(&self, x: Variable) -> &Real {
        &self.iter().find(|coordinate| coordinate.0 == x).expect("every variable has a value").1
    }
}

impl Poly {
    /// An interval around the value at `point`.
    #[inline]
    pub fn enclosure_at(&self, point: &(impl Point + ?Sized)) -> Interval {
        self.terms().iter().fold(Interval::ZERO, |sum, (monomial, coefficient)| {
            let powers = monomial.powers().iter().map(|&(x, exponent)| point.enclosure(x).pow(exponent));
            sum + powers.fold(coefficient.enclosure(), |product, power| product * power)
        })
    }

    /// The exact sign at `point`.
    #[inline]
    pub fn sign_at(&self, point: &(impl Point + ?Sized), budget: &Budget) -> Result<Sign, Stopped> {
        budget.spend(1 + self.terms().len() as u64)?;
        self.enclosure_at(point).sign().map_or_else(|| self.close_sign_at(point, budget), Ok)
    }

    #[inline(never)]
    fn close_sign_at(&self, point: &(impl Point + ?Sized), budget: &Budget) -> Result<Sign, Stopped> {
        match rationals::small_coefficients(self, None, point) {
            Some((value, _)) => Ok(value[0].cmp(&0).into()),
            None => Specialized::new(self, None, point, budget)?.sign(budget),
        }
    }

    /// The exact value at `point`.
    pub fn value_at(&self, point: &(impl Point + ?Sized), budget: &Budget) -> Result<Real, Stopped> {
        budget.spend(4 + self.terms().len() as u64)?;
        if let [(monomial, coefficient)] = self.terms()
            && let (&[(x, 1)], true) = (monomial.powers(), coefficient.is_one())
        {
            return Ok(point.value(x).clone());
        }
        if let Some((value, denominator)) = rationals::small_coefficients(self, None, point) {
            return Ok(crate::Rational::new(value[0].into(), denominator.into()).into());
        }
        let value = unused_variable(self);
        let mut table = (&Poly::variable(value) - self).signs_along(value, point, budget)?;
        Ok(table.roots.pop().expect("a monic linear polynomial has a root"))
    }
}

fn unused_variable(poly: &Poly) -> Variable {
    let used = poly.variables();
    Variable(used.iter().zip(0..).take_while(|(x, id)| x.0 == *id).count() as u32)
}
