//! Intervals between neighbouring dyadic numbers, and their quadratic refinement around a root (Abbott).

use crate::number::product_work;
use crate::{Budget, Integer, Interval, Rational, Sign, Stopped, UPoly};

/// A cell is tight when its ends agree to this many bits. Floats can usually still certify such a cell.
pub(super) const TIGHT_BITS: usize = 44;

/// The numbers from `index / 2^level` up to, but without, `(index + 1) / 2^level`.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub(super) index: Integer,
    pub(super) level: i64,
}

impl Cell {
    /// The cell of the given level that holds `value`.
    pub(super) fn around(value: &Rational, level: i64) -> Self {
        let index = match usize::try_from(level) {
            Ok(bits) => (value.numerator() << bits).div_floor(value.denominator()),
            Err(_) => value.floor() >> level.unsigned_abs() as usize,
        };
        Self { index, level }
    }

    /// The next cell of the same level.
    pub(super) fn next(&self) -> Self {
        Self { index: &self.index + Integer::ONE, level: self.level }
    }

    /// The cell that holds the negations of this one's inner points.
    pub(super) fn mirrored(&self) -> Self {
        Self { index: -self.next().index, level: self.level }
    }

    /// One of the `2^bits` equal parts of this cell.
    pub(super) fn part(&self, bits: usize, position: &Integer) -> Self {
        Self { index: (&self.index << bits) + position, level: self.level + bits as i64 }
    }

    /// The index of the cell that contains this one at a level that is not finer.
    pub(super) fn index_at(&self, level: i64) -> Integer {
        &self.index >> (self.level - level) as usize
    }

    pub(super) fn lower(&self) -> Rational {
        let (numerator, bits) = self.lower_parts();
        Rational::dyadic(numerator, bits)
    }

    /// The lower end as `numerator / 2^bits`.
    fn lower_parts(&self) -> (Integer, usize) {
        (&self.index << (-self.level).max(0) as usize, self.level.max(0) as usize)
    }

    pub(super) fn ends(&self) -> [Rational; 2] {
        [self.lower(), self.next().lower()]
    }

    pub(super) fn enclosure(&self) -> Interval {
        let [lower, upper] = [&self.index, &self.next().index].map(|end| end.scaled_enclosure(-self.level));
        Interval { lo: lower.lo, hi: upper.hi }
    }

    /// The exact sign of `polynomial` at the lower end.
    pub(super) fn lower_sign(&self, polynomial: &UPoly, budget: &Budget) -> Result<Sign, Stopped> {
        Ok(self.lower_value(polynomial, 0, budget)?.scaled.sign())
    }

    /// The value of `polynomial` at the lower end, with the right sign and `accuracy` correct bits.
    ///
    /// Horner's rule in fixed point keeps numbers near the length of the point; exact ones grow with the degree.
    fn lower_value(&self, polynomial: &UPoly, accuracy: usize, budget: &Budget) -> Result<Value, Stopped> {
        let (point, bits) = self.lower_parts();
        let degree = polynomial.degree();
        let error_bits = degree * point.bit_length().saturating_sub(bits) + (degree + 1).ilog2() as usize + 1;
        let (exact_places, height) = (degree * bits, polynomial.height_bits());
        let mut places = exact_places.min(error_bits + accuracy + bits + 8);
        loop {
            budget.spend(2 * degree as u64 * product_work(height + error_bits + places, point.bit_length()))?;
            let mut scaled = polynomial.leading() << places;
            for coefficient in polynomial.coefficients().iter().rev().skip(1) {
                scaled *= &point;
                scaled >>= bits;
                scaled += coefficient << places;
            }
            if places == exact_places || scaled.bit_length() > error_bits + accuracy {
                return Ok(Value { scaled, places });
            }
            places = exact_places.min(2 * places);
        }
    }
}

/// The number `scaled / 2^places`.
struct Value {
    scaled: Integer,
    places: usize,
}

/// Which of `2^bits` equal parts holds the zero of the line through the values at two ends.
fn secant_part([lower, upper]: &[Value; 2], bits: usize) -> Integer {
    let places = lower.places.max(upper.places);
    let [lower, upper] = [lower, upper].map(|value| value.scaled.abs() << (places - value.places));
    let excess = lower.bit_length().max(upper.bit_length()).saturating_sub(bits + 8);
    let (lower, upper) = (lower >> excess, upper >> excess);
    // The added unit keeps the quotient below `2^bits`.
    (&lower << bits).div_floor(&(lower + upper + Integer::ONE))
}

/// A simple root: the only one of some polynomial in the cell, whose upper end is not a root either.
#[derive(Clone, Debug)]
pub(super) struct Isolated {
    pub(super) cell: Cell,
    /// The sign of the polynomial just above the root.
    pub(super) sign_above: Sign,
}

impl Isolated {
    /// Narrows the cell to at least the given level. A correct guess by the secant doubles the next step.
    pub(super) fn refine(&mut self, polynomial: &UPoly, level: i64, budget: &Budget) -> Result<(), Stopped> {
        if self.cell.level >= level {
            return Ok(());
        }
        let values = |cell: &Cell, step: usize| -> Result<[Value; 2], Stopped> {
            let accuracy = step.min((level - cell.level) as usize) + 8;
            Ok([
                cell.lower_value(polynomial, accuracy, budget)?,
                cell.next().lower_value(polynomial, accuracy, budget)?,
            ])
        };
        let mut step = (self.cell.index.bit_length() * 3 / 4).max(2);
        let mut at_ends = values(&self.cell, step)?;
        while self.cell.level < level {
            let bits = step.min((level - self.cell.level) as usize);
            let position = secant_part(&at_ends, bits);
            let guess = self.cell.part(bits, &position);
            let at_guess = values(&guess, 2 * step)?;
            if at_guess.each_ref().map(|value| value.scaled.sign() == self.sign_above) == [false, true] {
                (self.cell, at_ends, step) = (guess, at_guess, 2 * bits);
            } else if bits == 1 {
                self.cell = self.cell.part(1, &(Integer::ONE - position));
                at_ends = values(&self.cell, step)?;
            } else {
                step = bits / 2;
            }
        }
        Ok(())
    }

    /// Narrows the cell until its index has the given number of bits. The root must not be 0.
    pub(super) fn refine_relative(&mut self, polynomial: &UPoly, bits: usize, budget: &Budget) -> Result<(), Stopped> {
        while let missing @ 1.. = bits.saturating_sub(self.cell.index.bit_length()) {
            self.refine(polynomial, self.cell.level + missing as i64, budget)?;
        }
        Ok(())
    }
}
