//! Root isolation by Descartes's rule of signs: bisect each octave that may hold a root.

use super::bernstein::{Bernstein, Roots};
use super::terms::Terms;
use super::without_root;
use crate::real::cell::Cell;
use crate::{Budget, Integer, Rational, Sign, Stopped, UPoly};

/// The real roots of a polynomial, each either exact or alone in a cell.
pub(super) struct Isolation {
    /// The polynomial without the roots in `rationals`. No end of a cell is a root of it.
    pub(super) polynomial: UPoly,
    /// Ascending, and each within one octave.
    pub(super) cells: Vec<Cell>,
    /// The roots that bisection hit.
    pub(super) rationals: Vec<Rational>,
}

impl Isolation {
    /// Isolates the roots of a normalized square-free polynomial that is not zero at 0.
    pub(super) fn new(polynomial: UPoly, budget: &Budget) -> Result<Self, Stopped> {
        let mut isolation = Self { polynomial, cells: Vec::new(), rationals: Vec::new() };
        isolation.reflect();
        isolation.add_positive_roots(budget)?;
        isolation.reflect();
        isolation.add_positive_roots(budget)?;
        if isolation.polynomial.leading().is_negative() {
            isolation.polynomial = -&isolation.polynomial;
        }
        Ok(isolation)
    }

    fn reflect(&mut self) {
        self.polynomial = self.polynomial.reflected();
        self.cells.reverse();
        self.cells.iter_mut().for_each(|cell| *cell = cell.mirrored());
        self.rationals.iter_mut().for_each(|root| *root = -&*root);
    }

    /// Coefficients from before a root was divided out stay usable: where it is an end they are in doubt and are
    /// computed anew, and on other cells it changes no count.
    fn add_positive_roots(&mut self, budget: &Budget) -> Result<(), Stopped> {
        let terms = Terms::new(&self.polynomial);
        let work = 5 + (self.polynomial.degree() as u64 + 4).pow(2) / 16;
        let mut pending = Vec::new();
        for octave in terms.octaves_with_roots() {
            budget.spend(2 * work)?;
            let cell = Cell { index: Integer::ONE, level: -octave };
            pending.push((cell, Bernstein::on_first_octave(&terms.scaled(octave))));
            while let Some((cell, basis)) = pending.pop() {
                let (basis, roots) = match basis.roots() {
                    Some(roots) => (basis, roots),
                    None => self.examine_exactly(&cell, budget)?,
                };
                match roots {
                    Roots::None => {}
                    Roots::One => self.cells.push(cell),
                    Roots::Unknown => {
                        budget.spend(work)?;
                        let ([lower, upper], first) = (basis.halves(), cell.part(1, &Integer::ZERO));
                        pending.extend([(first.next(), upper), (first, lower)]);
                    }
                }
            }
        }
        Ok(())
    }

    fn examine_exactly(&mut self, cell: &Cell, budget: &Budget) -> Result<(Bernstein, Roots), Stopped> {
        for end in [cell, &cell.next()] {
            if end.lower_sign(&self.polynomial, budget)? == Sign::Zero {
                self.polynomial = without_root(&self.polynomial, &end.lower(), budget)?;
                self.rationals.push(end.lower());
            }
        }
        Bernstein::on_cell(&self.polynomial, cell, budget)
    }
}
