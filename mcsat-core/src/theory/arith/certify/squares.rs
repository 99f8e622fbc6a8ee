//! The simplex knows, with no literal for it, that a product of even powers is not negative.

use mcsat_algebra::{Integer, Monomial, Poly, Rational, Stopped};

use crate::certificate::{Hint, Lemma, Literal, Prover, Writer};
use crate::term::{Condition, Op};

/// Refutes facts together with those bounds.
pub struct Squares;

impl Prover for Squares {
    fn refute(&self, facts: &[Literal], writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
        let (budget, (terms, expander), mut bounds) = (writer.budget, writer.polynomials(), Vec::new());
        let is_square = |own: &Monomial| !own.is_one() && own.powers().iter().all(|(_, exponent)| exponent % 2 == 0);
        for fact in facts {
            let Some(Condition { poly, .. }) = Condition::of(fact.atom(), terms, expander, budget)? else { continue };
            for (monomial, _) in poly.terms().iter().filter(|(monomial, _)| is_square(monomial)) {
                let square = terms.polynomial(&Poly::term(monomial.clone(), Integer::ONE), &Integer::ONE);
                let sides = [square, terms.rational(Rational::ZERO)];
                bounds.push(Literal::new(terms, Op::Ge, &sides));
            }
        }
        bounds.sort_unstable();
        bounds.dedup();
        // That also ends the recursion.
        bounds.retain(|bound| !facts.contains(bound));
        if bounds.is_empty() {
            return Ok(None);
        }
        let Some(lemma) = writer.refute(&[facts, &bounds].concat())? else { return Ok(None) };
        let (used, clause): (Vec<_>, Vec<_>) = lemma.clause.into_iter().partition(|&own| bounds.contains(&!own));
        let steps = used.into_iter().map(|own| writer.step("range", &[!own], ""));
        let hints = Vec::from_iter(steps.chain([lemma.number]).map(Hint::Step));
        Ok(Some(Lemma { number: writer.resolve(&clause, &hints), clause }))
    }
}
