//! One atom in interval arithmetic: what the ranges of its variables say of it, and it of them.

use smallvec::SmallVec;

use super::range::{Limit, Range};
use crate::search::Var;
use crate::term::Signs;
use crate::threshold::Threshold;

/// A product of more variables narrows none of them, since that takes quadratic time.
const MAX_FACTORS: Threshold<usize> = Threshold(100, 1);

/// A coefficient, and the powers of the variables at these places in the row.
pub(super) type Summand = (Range, SmallVec<[(u32, u32); 2]>);

/// A sign condition on a polynomial.
#[derive(Debug)]
pub(super) struct Row {
    pub vars: Box<[Var]>,
    pub summands: Box<[Summand]>,
    pub signs: Signs,
}

/// The least range that has all numbers with one of `signs`.
fn hull(signs: Signs) -> Range {
    let limit = |beyond: Signs| match signs & beyond {
        Signs::NONE => Limit { value: 0.0, is_closed: signs & Signs::EQ != Signs::NONE },
        _ => Limit::NONE,
    };
    Range([limit(Signs::LT), limit(Signs::GT)])
}

fn product<'a>(coefficient: Range, powers: impl Iterator<Item = &'a (u32, u32)>, ranges: &[Range]) -> Range {
    powers.fold(coefficient, |product, &(place, exponent)| {
        let base = ranges[place as usize];
        product.times(if exponent == 1 { base } else { base.pow(exponent) })
    })
}

impl Row {
    /// The work of one evaluation.
    pub fn cost(&self) -> u64 {
        self.summands.iter().map(|(_, powers)| 1 + 3 * powers.len() as u64).sum()
    }

    /// The atom's truth value, if it is the same all over `ranges`.
    pub fn truth(&self, ranges: &[Range]) -> Option<bool> {
        let mut sum = Range::ZERO;
        for (coefficient, powers) in &self.summands {
            sum = sum.plus(product(*coefficient, powers.iter(), ranges));
            if sum.is_everything() {
                return None;
            }
        }
        let is_possible = |&sign: &Signs| !hull(sign).intersection(sum).is_empty();
        let possible =
            [Signs::LT, Signs::EQ, Signs::GT].into_iter().filter(is_possible).fold(Signs::NONE, |a, b| a | b);
        [true, false].into_iter().find(|&truth| possible & self.signs.with_truth(!truth) == Signs::NONE)
    }

    /// Tells `narrow` of ranges that the variable at each place is confined to, if the atom has the value `truth`.
    pub fn project(&self, truth: bool, ranges: &[Range], mut narrow: impl FnMut(usize, Range)) {
        let signs = self.signs.with_truth(truth);
        if signs == Signs::NE {
            return;
        }
        let values: SmallVec<[Range; 8]> =
            self.summands.iter().map(|(coefficient, powers)| product(*coefficient, powers.iter(), ranges)).collect();
        let mut after: SmallVec<[Range; 8]> = SmallVec::from_elem(Range::ZERO, values.len());
        for index in (1..values.len()).rev() {
            after[index - 1] = after[index].plus(values[index]);
        }
        let mut allowed = hull(signs);
        for (index, (coefficient, powers)) in self.summands.iter().enumerate() {
            let own = allowed.plus(after[index].negated());
            if powers.len() <= MAX_FACTORS.get() && own.intersection(values[index]) != values[index] {
                for &(place, exponent) in powers {
                    let others = product(*coefficient, powers.iter().filter(|power| power.0 != place), ranges);
                    if let Some(inverse) = others.reciprocal() {
                        narrow(place as usize, own.times(inverse).root(exponent, ranges[place as usize]));
                    }
                }
            }
            allowed = allowed.plus(values[index].negated());
            if allowed.is_everything() {
                return;
            }
        }
    }
}
