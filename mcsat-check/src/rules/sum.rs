//! The rule `sum`: products of the hypotheses add up to a contradiction. Without products it is Farkas's lemma.
//!
//! Commas divide the witness into summands. Each is a fraction and then factors:
//!
//! | factor | is | and so |
//! | --- | --- | --- |
//! | `7`, `-7` | the polynomial that this inequality, a hypothesis, says is `≥ 0` or `> 0` | not negative, or positive |
//! | `r7`, `r-7` | the same over integers, rounded | not negative |
//! | `7=9` | the left side of this hypothesis less the right | zero |
//! | `s7` | the square of a term | not negative |
//! | `t7` | a term | of any sign |

use mcsat_algebra::Sign;
use rustc_hash::FxHashSet;

use super::Step;
use super::polynomials::{Condition, Fraction};
use crate::terms::Literal;
use crate::words::fraction;
use crate::{Result, ensure};

/// What is known of a factor. That of a product is the least of those of its factors.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Known {
    Zero,
    Nothing,
    NotNegative,
    Positive,
}

impl Step<'_, '_, '_> {
    pub(super) fn sum(&mut self) -> Result<()> {
        let hypotheses = FxHashSet::from_iter(self.clause.iter().map(|&literal| !literal));
        let (mut summands, mut total) = (Vec::new(), Known::Zero);
        while let Some(word) = self.words.next() {
            let multiplier = fraction(word)?;
            let mut product = Fraction::constant(&multiplier);
            let mut known = if multiplier.sign() == Sign::Positive { Known::Positive } else { Known::Nothing };
            while let Some(word) = self.words.next().filter(|&word| word != ",") {
                let (factor, own) = self.factor(word, &hypotheses)?;
                (product, known) = (product.times(&factor, self.budget)?, known.min(own));
            }
            ensure(known != Known::Nothing, "a summand may be negative")?;
            summands.push(product);
            total = total.max(known);
        }
        let signs = [false, total != Known::Positive, total != Known::Zero];
        let sum = Condition { poly: Fraction::sum(&summands).numerator, signs };
        let sum = if sum.is_over_integers(self.terms) { sum.rounded() } else { sum };
        ensure(sum.truth() == Some(false), "the sum is no contradiction")
    }

    fn factor(&mut self, word: &str, hypotheses: &FxHashSet<Literal>) -> Result<(Fraction, Known)> {
        if let Some(name) = word.strip_prefix(['s', 't']) {
            let term = self.terms.get(name)?;
            let base = self.polynomial(term)?;
            let is_square = word.starts_with('s');
            return Ok(if is_square {
                (base.times(&base, self.budget)?, Known::NotNegative)
            } else {
                (Fraction::clone(&base), Known::Nothing)
            });
        }
        let literal = self.terms.literal(word.strip_prefix('r').unwrap_or(word))?;
        ensure(hypotheses.contains(&literal), "a factor is not the negation of a literal of the clause")?;
        if let Some((left, right)) = word.split_once('=').filter(|_| literal.truth) {
            let (left, right) = (self.terms.get(left)?, self.terms.get(right)?);
            let equation = Condition { poly: self.difference(left, right)?, signs: [false, true, false] };
            return Ok((Fraction::whole(equation.primitive().poly), Known::Zero));
        }
        let mut bound = self.condition(literal)?.primitive();
        if word.starts_with('r') {
            ensure(bound.is_over_integers(self.terms), "only integers are rounded")?;
            bound = bound.rounded();
        }
        let bound = if bound.allows(Sign::Negative) { bound.mirrored() } else { bound };
        ensure(!bound.allows(Sign::Negative) && bound.allows(Sign::Positive), "a factor is no inequality")?;
        let known = if bound.allows(Sign::Zero) { Known::NotNegative } else { Known::Positive };
        Ok((Fraction::whole(bound.poly), known))
    }
}
