//! The inference `digits`: a linear equation that cannot wrap around the prime holds over the integers.

use mcsat_algebra::{Element, FieldPoly, Integer, Monomial};

use super::Derivation;
use crate::words::number;
use crate::{Result, ensure};

/// `weight · x`, which lies in `range`.
struct Summand {
    x: Monomial,
    weight: Integer,
    range: [Integer; 2],
}

fn range(summands: &[Summand]) -> [Integer; 2] {
    [0, 1].map(|end| summands.iter().fold(Integer::ZERO, |sum, summand| sum + &summand.range[end]))
}

/// The least integer from `start` on that is congruent to `number`.
fn first_congruent(start: &Integer, number: &Integer, modulus: &Integer) -> Integer {
    start + &(number - start).mod_floor(modulus)
}

impl Derivation<'_, '_, '_, '_> {
    /// Reads `EQUATION COUNT VALUES :`, with a fact that lists the values of each variable of the equation. The result
    /// says which sum the first `COUNT` summands have, or is 1 if they can have none.
    pub(super) fn digits(&mut self) -> Result<FieldPoly> {
        let (field, index, count) = (&self.field.clone(), self.equation()?, number::<usize>(self.step.words.word()?)?);
        let (mut rest, mut summands) = (self.facts[index].poly.terms().to_vec(), Vec::new());
        while let Some(word) = self.step.words.next() {
            let index = self.rest_on(word)?;
            let (x, values) = self.facts[index].values.as_ref().ok_or("a fact lists no values")?;
            self.budget.spend(rest.len() as u64 + values.len() as u64 * field.cost())?;
            let place = rest.iter().position(|(monomial, _)| monomial.powers() == [(*x, 1)]);
            let (x, coefficient) = rest.swap_remove(place.ok_or("the equation lacks a digit")?);
            let weight = field.signed(&coefficient);
            let products = values.iter().map(|value| &field.signed(value) * &weight);
            let (least, greatest) = products.clone().min().zip(products.max()).ok_or("a digit has no value")?;
            summands.push(Summand { x, weight, range: [least, greatest] });
        }
        ensure(field.degree() == 1 && rest.iter().all(|term| term.0.is_one()), "the equation is no sum of digits")?;
        ensure(count < summands.len(), "no digit is left over")?;
        let (prime, [least, greatest]) = (field.order(), range(&summands));
        let total = first_congruent(&least, &rest.first().map_or(Integer::ZERO, |term| -field.signed(&term.1)), prime);
        ensure(&total + prime > greatest, "the sum may wrap around")?;

        let (light, heavy) = summands.split_at(count);
        let divisor = heavy.iter().fold(Integer::ZERO, |divisor, summand| divisor.gcd(&summand.weight)).abs();
        let ([least, greatest], [heavy_least, heavy_greatest]) = (range(light), range(heavy));
        let (least, greatest) = (least.max(&total - &heavy_greatest), greatest.min(&total - &heavy_least));
        let own = first_congruent(&least, &total, &divisor);
        if own > greatest {
            return Ok(FieldPoly::constant(Element::ONE));
        }
        ensure(&own + &divisor > greatest, "the digits may have several sums")?;
        let terms = light.iter().map(|summand| (summand.x.clone(), field.integer(&summand.weight)));
        Ok(FieldPoly::from_terms(terms.chain([(Monomial::one(), field.integer(&-own))]).collect(), field))
    }
}
