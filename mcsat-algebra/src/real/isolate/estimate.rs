//! Jumps to a tight cell by Newton's method in floats, and then proves the jump right.

use super::terms::{TINY, Terms, power_of_two};
use crate::real::cell::{Cell, Isolated, TIGHT_BITS};
use crate::{Budget, Sign, Stopped, UPoly};

/// Enough steps for bisection alone to reach the precision of a float.
const MAX_STEPS: usize = 60;

/// A polynomial's value and slope at a point, and a bound on the error of the value.
struct Sample {
    value: f64,
    slope: f64,
    error: f64,
}

impl Sample {
    fn new(coefficients: &[f64], point: f64) -> Self {
        let (mut value, mut slope, mut magnitude) = (0.0, 0.0, 0.0);
        for coefficient in coefficients.iter().rev() {
            slope = slope * point + value;
            value = value * point + coefficient;
            magnitude = magnitude * point.abs() + (coefficient.abs() + TINY);
        }
        Self { value, slope, error: magnitude * (coefficients.len() + 2) as f64 * f64::EPSILON }
    }

    fn sign(&self) -> Option<Sign> {
        (self.value.abs() > self.error).then_some(if self.value < 0.0 { Sign::Negative } else { Sign::Positive })
    }
}

/// Makes the cell of a root tight. It must lie within one octave.
pub(super) fn tighten(root: &mut Isolated, polynomial: &UPoly, terms: &Terms, budget: &Budget) -> Result<(), Stopped> {
    if let Some(index) = root.cell.index.to_i64().filter(|index| index.unsigned_abs() < 1 << (TIGHT_BITS - 4)) {
        budget.spend(20 + 3 * polynomial.degree() as u64)?;
        // After scaling by the octave, the cell is `[index, index + 1] / 2^places` and its points are of size 1 to 2.
        let places = i64::from(index.max(!index).ilog2());
        let octave = places - root.cell.level;
        let coefficients = terms.scaled(octave);
        let estimate =
            newton(&coefficients, [index, index + 1].map(|end| end as f64 * power_of_two(-places)), root.sign_above);
        for finer in [TIGHT_BITS as i64, 32, 16].into_iter().filter(|&finer| finer > places) {
            let first = index << (finer - places);
            let guess =
                ((estimate * power_of_two(finer)).floor() as i64).clamp(first, first + (1 << (finer - places)) - 1);
            let cell = |index: i64| Cell { index: index.into(), level: finer - octave };
            let is_above = |index: i64| -> Result<bool, Stopped> {
                let sign = Sample::new(&coefficients, index as f64 * power_of_two(-finer)).sign();
                Ok(sign.map_or_else(|| cell(index).lower_sign(polynomial, budget), Ok)? == root.sign_above)
            };
            if !is_above(guess)? && is_above(guess + 1)? {
                root.cell = cell(guess);
                break;
            }
        }
    }
    root.refine_relative(polynomial, TIGHT_BITS, budget)
}

/// An estimate of the root between two ends. Steps that would leave the bracket are replaced by bisection.
fn newton(coefficients: &[f64], [mut lower, mut upper]: [f64; 2], sign_above: Sign) -> f64 {
    let mut point = 0.5 * (lower + upper);
    for _ in 0..MAX_STEPS {
        let sample = Sample::new(coefficients, point);
        let next = point - sample.value / sample.slope;
        match sample.sign() {
            None => return if lower < next && next < upper { next } else { point },
            Some(sign) if sign == sign_above => upper = point,
            Some(_) => lower = point,
        }
        point = if lower < next && next < upper { next } else { 0.5 * (lower + upper) };
    }
    point
}
