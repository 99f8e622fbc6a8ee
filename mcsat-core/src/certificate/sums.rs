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

pub(super) fn divided(poly: &Poly, divisor: &Integer) -> Poly {
    if divisor.is_one() {
        return poly.clone();
    }
    Poly::from_terms(poly.terms().iter().map(|(monomial, number)| (monomial.clone(), number.div_exact(divisor))))
}

/// Writes a lemma if the comparisons among `facts` contradict each other, where each monomial counts as a variable.
pub(super) fn refute(facts: &[Literal], writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
    let hypotheses = facts.iter().filter_map(|&fact| Hypothesis::of(fact, writer).transpose());
    let hypotheses = hypotheses.collect::<Result<Vec<_>, _>>()?;
    match add_up(&hypotheses, writer)? {
        None => super::cuts::refute(hypotheses, writer),
        lemma => Ok(lemma),
    }
}

/// Writes a lemma if multiples of `hypotheses` add up to a contradiction.
pub(super) fn add_up(hypotheses: &[Hypothesis], writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
    let polys = Vec::from_iter(hypotheses.iter().map(|hypothesis| (&hypothesis.poly, hypothesis.known)));
    let multipliers = if polys.is_empty() { None } else { farkas::multipliers(&polys, writer.budget)? };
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
