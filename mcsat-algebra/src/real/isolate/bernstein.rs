//! A polynomial on a cell in the Bernstein basis, in floats with error bounds.
//!
//! The sign changes of these coefficients bound the roots in the cell, exactly if there are fewer than two. Halving
//! the cell only takes averages, so floats last for dozens of levels before exact coefficients are needed again.

use smallvec::SmallVec;

use super::terms::{TINY, Term, to_common_scale};
use crate::real::cell::Cell;
use crate::{Budget, Integer, Stopped, UPoly, backstop};

/// Callers charge for a whole triangle of floats at once, so one with rows this long must be stoppable.
const LONG_ROW: usize = 1000;

/// Each coefficient as a value and a bound on its error. They are scaled by some positive number.
pub(super) struct Bernstein(SmallVec<[[f64; 2]; 8]>);

/// What sign changes say of the roots in a cell whose ends are not roots.
#[derive(Clone, Copy)]
pub(super) enum Roots {
    None,
    One,
    Unknown,
}

impl Roots {
    /// From whether each coefficient other than 0 is negative.
    fn from_signs(mut negative: impl Iterator<Item = bool>) -> Self {
        let mut previous = negative.next();
        match negative.filter(|&sign| previous.replace(sign) != Some(sign)).count() {
            0 => Self::None,
            1 => Self::One,
            _ => Self::Unknown,
        }
    }
}

/// Pairs values with errors that cover a few roundings in each of as many passes as there are values.
fn with_errors(values: &[f64]) -> impl DoubleEndedIterator<Item = [f64; 2]> {
    let relative = 8.0 * (values.len() + 1) as f64 * f64::EPSILON;
    values.iter().map(move |&value| [value, value.abs() * relative + TINY])
}

#[inline]
fn checkpoint_if_long(row: usize) {
    if row >= LONG_ROW {
        backstop::checkpoint();
    }
}

impl Bernstein {
    /// The polynomial with the given monomial coefficients on the interval from 1 to 2, by Horner's rule.
    pub(super) fn on_first_octave(monomial: &[f64]) -> Self {
        let mut basis = SmallVec::<[[f64; 2]; 8]>::with_capacity(monomial.len());
        for constant in with_errors(monomial).rev() {
            let (degree, mut below) = (basis.len(), [0.0; 2]);
            checkpoint_if_long(degree);
            let unit = 1.0 / degree.max(1) as f64;
            basis.push([0.0; 2]);
            for (position, entry) in basis.iter_mut().enumerate() {
                let (here, from_below) = ((degree - position) as f64 * unit, (2 * position) as f64 * unit);
                let product = [0, 1].map(|part| here * entry[part] + from_below * below[part] + constant[part]);
                below = std::mem::replace(entry, product);
            }
        }
        Self(basis)
    }

    /// The polynomial on a cell whose ends are not roots, computed exactly and then rounded.
    pub(super) fn on_cell(polynomial: &UPoly, cell: &Cell, budget: &Budget) -> Result<(Self, Roots), Stopped> {
        let degree = polynomial.degree();
        let shift =
            |power: usize| if cell.level < 0 { power } else { degree - power } * cell.level.unsigned_abs() as usize;
        let scaled: UPoly = polynomial.coefficients().iter().enumerate().map(|(power, c)| c << shift(power)).collect();
        let exact = scaled.shifted(&cell.index, budget)?.reversed().shifted(&Integer::ONE, budget)?;
        let roots = Roots::from_signs(exact.coefficients().iter().filter(|c| !c.is_zero()).map(Integer::is_negative));
        // The exact coefficients are in reverse order, and too large by binomial coefficients.
        let (mut inverse_binomial, mut terms) = (Term::new(&Integer::ONE), Vec::with_capacity(degree + 1));
        for (position, coefficient) in exact.coefficients().iter().rev().enumerate() {
            let term = Term::new(coefficient).times(inverse_binomial.mantissa);
            terms.push(Term { exponent: term.exponent + inverse_binomial.exponent, ..term });
            inverse_binomial = inverse_binomial.times((position + 1) as f64 / (degree - position).max(1) as f64);
        }
        Ok((Self(with_errors(&to_common_scale(terms.into_iter())).collect()), roots))
    }

    /// What the coefficients say, unless their errors hide it.
    pub(super) fn roots(&self) -> Option<Roots> {
        let is_sure = |[value, error]: &&[f64; 2]| value.abs() > *error && value.is_finite();
        self.0.first().filter(is_sure).and(self.0.last().filter(is_sure))?;
        let roots = Roots::from_signs(self.0.iter().filter(is_sure).map(|[value, _]| *value < 0.0));
        (matches!(roots, Roots::Unknown) || self.0.iter().all(|entry| is_sure(&entry))).then_some(roots)
    }

    /// The polynomial on the lower and the upper half of the cell, by de Casteljau's averages.
    pub(super) fn halves(self) -> [Self; 2] {
        let Self(mut upper) = self;
        let relative = (upper.len() + 2) as f64 * f64::EPSILON;
        upper.iter_mut().for_each(|[value, error]| *error += (value.abs() + *error) * relative);
        let mut lower = SmallVec::with_capacity(upper.len());
        for length in (1..=upper.len()).rev() {
            checkpoint_if_long(length);
            let row = &mut upper[..length];
            lower.push(row[0]);
            for position in 1..length {
                row[position - 1] = [0, 1].map(|part| 0.5 * (row[position - 1][part] + row[position][part]));
            }
        }
        [Self(lower), Self(upper)]
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn a_high_degree_can_be_stopped() {
        let (monomial, stop) = ([1.0; LONG_ROW + 1], Rc::new(|| Err(Stopped::Timeout)));
        let basis = Bernstein::on_first_octave(&monomial);
        assert!(backstop::guard(stop.clone(), || Bernstein::on_first_octave(&monomial)).is_err());
        assert!(backstop::guard(stop, || basis.halves()).is_err());
    }
}
