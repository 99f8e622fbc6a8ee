//! A polynomial at a point, once the rational coordinates are substituted.

use super::{Point, rationals};
use crate::{Budget, Poly, Real, Stopped, Variable};

/// A polynomial and the irrational values of its variables. At most one variable, the free one, has none.
///
/// It stands for all its positive multiples: steps scale it at will, but keep its signs and roots.
#[derive(Clone)]
pub(super) struct Specialized {
    pub poly: Poly,
    pub coordinates: Vec<(Variable, Real)>,
}

impl Specialized {
    pub fn new(
        poly: &Poly,
        free: Option<Variable>,
        point: &(impl Point + ?Sized),
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let (mut values, mut coordinates) = (Vec::new(), Vec::new());
        for (x, degree) in poly.degrees().into_iter().filter(|power| Some(power.0) != free) {
            match point.value(x) {
                Real::Rational(value) => values.push((x, degree, value)),
                irrational => coordinates.push((x, irrational.clone())),
            }
        }
        let mut specialized = Self { poly: rationals::substitute(poly, &values, budget)?, coordinates };
        specialized.forget_absent();
        Ok(specialized)
    }

    /// Gives equal coordinates one variable, and takes the remainder by each minimal polynomial.
    pub fn reduce(&mut self, budget: &Budget) -> Result<(), Stopped> {
        for (i, (x, value)) in self.coordinates.iter().enumerate() {
            budget.spend(i as u64)?;
            for (earlier, other) in &self.coordinates[..i] {
                if value.try_cmp(other, budget)?.is_eq() {
                    budget.spend(4 * self.poly.linear_work())?;
                    self.poly = self.poly.rename(|y| if y == *x { *earlier } else { y });
                    break;
                }
            }
        }
        self.forget_absent();
        self.take_remainders(budget)
    }

    /// Brings the degree in each coordinate below that of its value.
    pub fn take_remainders(&mut self, budget: &Budget) -> Result<(), Stopped> {
        for (x, value) in &self.coordinates {
            self.poly = self.poly.pseudo_remainder(&minimal_polynomial(*x, value, budget)?, *x, budget)?.0;
        }
        self.poly.remove_integer_content(budget)?;
        self.forget_absent();
        Ok(())
    }

    /// Drops the coordinates whose variables no longer occur.
    pub fn forget_absent(&mut self) {
        if !self.coordinates.is_empty() {
            let present = self.poly.variables();
            self.coordinates.retain(|coordinate| present.binary_search(&coordinate.0).is_ok());
        }
    }

    /// The product of the degrees of the coordinates, which bounds the degree of the field that they generate.
    pub fn degree_product(&self, budget: &Budget) -> Result<u64, Stopped> {
        self.coordinates.iter().try_fold(1u64, |product, (_, value)| Ok(product.saturating_mul(degree(value, budget)?)))
    }
}

/// The minimal polynomial of `value`, in the variable `x`.
pub(super) fn minimal_polynomial(x: Variable, value: &Real, budget: &Budget) -> Result<Poly, Stopped> {
    Ok(Poly::from_univariate(x, &value.minimal_polynomial(budget)?))
}

/// The degree of the minimal polynomial.
pub(super) fn degree(value: &Real, budget: &Budget) -> Result<u64, Stopped> {
    match value {
        Real::Rational(_) => Ok(1),
        Real::Algebraic(value) => Ok(value.minimal_polynomial(budget)?.degree() as u64),
    }
}
