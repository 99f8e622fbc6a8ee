//! Coordinates as a tower of extensions, each defined by a polynomial in those below it.
//!
//! The coordinates of a sample point are roots over the earlier ones. With `k` square roots the point has degree `2^k`,
//! but the degrees of the coordinates multiply to `2^(k(k+1)/2)`. So each root remembers where it came from.

use std::sync::Arc;

use super::specialized::{Specialized, degree, minimal_polynomial};
use crate::{Budget, Poly, Real, Stopped, Variable};

/// A root whose ancestry is larger starts a new one. This bounds the memory it holds and every recursion over it.
const MAX_ANCESTRY: usize = 1024;

/// An equation that a root satisfies. Its leading coefficient in `x` does not vanish at its coordinates.
pub(crate) struct Origin {
    equation: Specialized,
    x: Variable,
    /// The number of nodes in the tree of ancestors.
    ancestry: usize,
}

impl Origin {
    /// Notes in each of `roots` that it is a root in `x` of `equation`.
    pub(super) fn record(roots: &[Real], mut equation: Specialized, x: Variable) {
        equation.forget_absent();
        let ancestry = 1 + equation.coordinates.iter().map(|coordinate| ancestry(&coordinate.1)).sum::<usize>();
        let origin = Arc::new(Self { equation, x, ancestry });
        for root in roots.iter().filter(|_| ancestry <= MAX_ANCESTRY) {
            if let Real::Algebraic(root) = root {
                root.origin().get_or_init(|| origin.clone());
            }
        }
    }

    fn of(value: &Real) -> Option<&Self> {
        match value {
            Real::Rational(_) => None,
            Real::Algebraic(value) => value.origin().get().map(|origin| &**origin),
        }
    }
}

fn ancestry(value: &Real) -> usize {
    Origin::of(value).map_or(1, |origin| origin.ancestry)
}

/// The variable that is free in the polynomial of a tower.
pub(super) const FREE: Variable = Variable(0);

/// One extension. Level `i` has the variable `i + 1`.
struct Level {
    value: Real,
    minimal: Poly,
    /// An equation over the lower levels, if that makes the tower no larger.
    relative: Option<Poly>,
}

impl Level {
    fn equation(&self) -> &Poly {
        self.relative.as_ref().unwrap_or(&self.minimal)
    }
}

/// A polynomial over a tower that holds its coordinates.
pub(super) struct Tower {
    pub poly: Poly,
    levels: Vec<Level>,
}

impl Tower {
    /// The tower of least degree that the origins of the coordinates suggest.
    pub fn nested(source: &Specialized, budget: &Budget) -> Result<Self, Stopped> {
        Self::new(source, source.coordinates.len() > 1, budget)
    }

    /// The tower of the minimal polynomials alone.
    pub fn flat(source: &Specialized, budget: &Budget) -> Result<Self, Stopped> {
        Self::new(source, false, budget)
    }

    fn new(source: &Specialized, nest: bool, budget: &Budget) -> Result<Self, Stopped> {
        let mut tower = Self { poly: Poly::zero(), levels: Vec::new() };
        let names = tower.adjoin_all(source, nest, budget)?;
        tower.poly = renamed(&source.poly, &names, FREE, budget)?;
        Ok(tower)
    }

    /// Adjoins the coordinates of `source`, and pairs their variables with those of their levels.
    fn adjoin_all(&mut self, source: &Specialized, nest: bool, budget: &Budget) -> Result<Vec<[Variable; 2]>, Stopped> {
        let mut coordinates: Vec<_> = source.coordinates.iter().collect();
        coordinates.sort_by_key(|coordinate| ancestry(&coordinate.1));
        coordinates.into_iter().map(|(x, value)| Ok([*x, self.adjoin(value, nest, budget)?])).collect()
    }

    fn adjoin(&mut self, value: &Real, nest: bool, budget: &Budget) -> Result<Variable, Stopped> {
        budget.spend(20 + self.levels.len() as u64)?;
        for (i, level) in self.levels.iter().enumerate() {
            if level.value.try_cmp(value, budget)?.is_eq() {
                return Ok(level_variable(i));
            }
        }
        let mut relative = None;
        if let Some(origin) = Origin::of(value).filter(|_| nest) {
            let (height, own_degree) = (self.levels.len(), degree(value, budget)?);
            let flat_degree = self.degree().saturating_mul(own_degree);
            let names = self.adjoin_all(&origin.equation, nest, budget)?;
            if self.degree().saturating_mul(origin.equation.poly.degree(origin.x).into()) <= flat_degree {
                relative = Some(renamed(&origin.equation.poly, &names, self.next_variable(), budget)?);
            } else {
                self.levels.truncate(height);
            }
        }
        let variable = self.next_variable();
        self.levels.push(Level {
            value: value.clone(),
            minimal: minimal_polynomial(variable, value, budget)?,
            relative,
        });
        Ok(variable)
    }

    /// The first variable that is not in use.
    pub fn next_variable(&self) -> Variable {
        level_variable(self.levels.len())
    }

    /// A bound on the degree of the field that the coordinates generate.
    pub fn degree(&self) -> u64 {
        let degrees = self.levels.iter().enumerate().map(|(i, level)| level.equation().degree(level_variable(i)));
        degrees.fold(1, |product, degree| product.saturating_mul(degree.into()))
    }

    /// Whether the equations of the levels reduce the polynomial to nothing, which proves that its value is zero.
    pub fn reduces_to_zero(&self, budget: &Budget) -> Result<bool, Stopped> {
        let mut remainder = self.poly.clone();
        for (i, level) in self.levels.iter().enumerate().rev() {
            remainder = remainder.pseudo_remainder(level.equation(), level_variable(i), budget)?.0;
        }
        Ok(remainder.is_zero())
    }

    /// A polynomial without the variables of the levels that vanishes wherever this one does. It may be zero.
    ///
    /// Over a flat tower it is the product over all combinations of conjugates, up to repeated factors.
    pub fn norm(&self, budget: &Budget) -> Result<Poly, Stopped> {
        let mut norm = self.poly.clone();
        for (top, level) in self.levels.iter().enumerate().rev() {
            if norm.degree(level_variable(top)) == 0 {
                continue;
            }
            norm = norm.resultant(level.equation(), level_variable(top), budget)?;
            for (i, level) in self.levels[..top].iter().enumerate().rev() {
                // Powers of a leading coefficient that is not constant would cost more than the reduction saves.
                let is_cheap = level.equation().leading_coefficient(level_variable(i)).is_constant();
                let divisor = if is_cheap { level.equation() } else { &level.minimal };
                norm = norm.pseudo_remainder(divisor, level_variable(i), budget)?.0;
                norm.remove_integer_content(budget)?;
            }
        }
        Ok(norm)
    }
}

fn level_variable(level: usize) -> Variable {
    Variable(level as u32 + 1)
}

/// `poly` with the second of each pair of `names` in place of the first, and `free` for the one variable they lack.
fn renamed(poly: &Poly, names: &[[Variable; 2]], free: Variable, budget: &Budget) -> Result<Poly, Stopped> {
    budget.spend(4 * poly.linear_work())?;
    Ok(poly.rename(|x| names.iter().find(|pair| pair[0] == x).map_or(free, |pair| pair[1])))
}
