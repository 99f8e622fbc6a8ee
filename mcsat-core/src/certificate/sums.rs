//! Witnesses of the rule `sum`.

use std::fmt::Write;

use mcsat_algebra::{Integer, Poly, Rational, Stopped};

use super::farkas::{self, Known};
use super::{Lemma, Literal, Writer};
use crate::term::{Condition, Signs};

/// A fact as the checker reads it: that a polynomial is zero, not negative or positive.
pub struct Hypothesis {
    pub fact: Literal,
    pub poly: Poly,
    pub known: Known,
    is_rounded: bool,
}

impl Hypothesis {
    /// For a fact that is an equation or an inequality of numbers. A bound on integers is rounded.
    pub fn of(fact: Literal, writer: &mut Writer) -> Result<Option<Self>, Stopped> {
        let (budget, (terms, expander)) = (writer.budget, writer.polynomials());
        let Some(Condition { poly, signs }) = Condition::of(fact.atom(), terms, expander, budget)? else {
            return Ok(None);
        };
        let (poly, known) = match signs.with_truth(fact.is_positive()) {
            Signs::EQ => (poly, Known::Zero),
            Signs::GE => (poly, Known::NotNegative),
            Signs::GT => (poly, Known::Positive),
            Signs::LE => (-&poly, Known::NotNegative),
            Signs::LT => (-&poly, Known::Positive),
            _ => return Ok(None),
        };
        let poly = divided(&poly, &poly.content().abs());
        if known == Known::Zero || poly.is_constant() || !terms.is_integral(&poly) {
            return Ok(Some(Self { fact, poly, known, is_rounded: false }));
        }
        let (sum, constant) =
            (poly.without_constant(), poly.constant_term() - Integer::from(i64::from(known == Known::Positive)));
        let common = sum.content().abs();
        let rounded = &divided(&sum, &common) + &Poly::constant(constant.div_floor(&common));
        Ok(Some(Self {
            fact,
            is_rounded: rounded != poly || known == Known::Positive,
            poly: rounded,
            known: Known::NotNegative,
        }))
    }

    /// The word for it as a factor.
    pub fn word(&self, writer: &mut Writer) -> String {
        match self.fact.sides(writer.terms) {
            Some([left, right]) => writer.equation(left, right).to_string(),
            None => format!("{}{}", if self.is_rounded { "r" } else { "" }, writer.literal(self.fact)),
        }
    }
}

fn divided(poly: &Poly, divisor: &Integer) -> Poly {
    if divisor.is_one() {
        return poly.clone();
    }
    Poly::from_terms(poly.terms().iter().map(|(monomial, number)| (monomial.clone(), number.div_exact(divisor))))
}

/// Writes a lemma if the comparisons among `facts` contradict each other, where each monomial counts as a variable.
pub(super) fn refute(facts: &[Literal], writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
    let hypotheses = facts.iter().filter_map(|&fact| Hypothesis::of(fact, writer).transpose());
    let hypotheses = hypotheses.collect::<Result<Vec<_>, _>>()?;
    if hypotheses.is_empty() {
        return Ok(None);
    }
    let polys = Vec::from_iter(hypotheses.iter().map(|hypothesis| (&hypothesis.poly, hypothesis.known)));
    let multipliers = match farkas::multipliers(&polys, writer.budget)? {
        None => indivisible(&hypotheses, writer)?,
        found => found,
    };
    Ok(multipliers.map(|multipliers| {
        let used = Vec::from_iter(hypotheses.iter().zip(multipliers).filter(|(_, multiplier)| !multiplier.is_zero()));
        let scale = Rational::from(
            used.iter().fold(Integer::ONE, |common, (_, multiplier)| common.lcm(multiplier.denominator())),
        );
        let mut witness = String::new();
        for (hypothesis, multiplier) in &used {
            write!(witness, "{} {} , ", multiplier * &scale, hypothesis.word(writer)).ok();
        }
        writer.refutation(
            "sum",
            used.iter().map(|(hypothesis, _)| hypothesis.fact),
            witness.trim_end_matches([' ', ',']),
        )
    }))
}

/// Multipliers by which the equations over integers add up to one whose constant is no multiple of the common factor of
/// its other coefficients, if they have no solution.
fn indivisible(hypotheses: &[Hypothesis], writer: &mut Writer) -> Result<Option<Vec<Rational>>, Stopped> {
    let is_wanted = |own: &Hypothesis| own.known == Known::Zero && writer.terms.is_integral(&own.poly);
    let unit = |index| Vec::from_iter((0..hypotheses.len()).map(|other| Rational::from(i64::from(other == index))));
    // Each equation, with how it is made of the first ones. A change of variables keeps the common factor.
    let mut rows = Vec::from_iter(
        (0..hypotheses.len())
            .filter(|&index| is_wanted(&hypotheses[index]))
            .map(|index| (hypotheses[index].poly.clone(), unit(index))),
    );
    while let Some((mut poly, mut multipliers)) = rows.pop() {
        let common = poly.without_constant().content().abs();
        if common.is_zero() {
            continue;
        } else if !poly.constant_term().is_multiple_of(&common) {
            return Ok(Some(multipliers));
        }
        poly = divided(&poly, &common);
        multipliers.iter_mut().for_each(|multiplier| *multiplier /= &Rational::from(common.clone()));
        loop {
            writer.budget.spend(20 * (1 + rows.len() * poly.terms().len()) as u64)?;
            let sum = poly.without_constant();
            let (x, least) = sum.terms().iter().min_by_key(|(_, number)| number.abs()).expect("it is not constant");
            let factor_in = |other: &Poly| {
                other.terms().iter().find(|term| term.0 == *x).map_or(Integer::ZERO, |term| term.1.clone())
            };
            if least.abs().is_one() {
                for (other, others) in &mut rows {
                    let times = factor_in(other) * least;
                    *other = &*other - &poly.scale(&times);
                    others
                        .iter_mut()
                        .zip(&multipliers)
                        .for_each(|(sum, own)| *sum -= &(own * &Rational::from(times.clone())));
                }
                break;
            }
            // With `x - shift` for `x`, the other coefficients become remainders.
            let others = sum.terms().iter().filter(|term| term.0 != *x);
            let shift = Poly::from_terms(others.map(|(monomial, number)| (monomial.clone(), number.div_floor(least))));
            for row in rows.iter_mut().map(|row| &mut row.0).chain([&mut poly]) {
                *row = &*row - &shift.scale(&factor_in(row));
            }
        }
    }
    Ok(None)
}
