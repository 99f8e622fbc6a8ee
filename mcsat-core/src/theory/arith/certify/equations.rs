//! Witnesses for what preprocessing concludes from one non-linear equation, or from irrational constants.

use mcsat_algebra::Stopped;

use super::argument::{Argument, any};
use crate::certificate::{Lemma, Literal, Number, Prover, Writer};
use crate::rewrite::modulus_without_root;
use crate::term::{Condition, Op, Signs, Term};

/// Refutes an equation that has no solution in residues, or that divides one which is said not to hold.
pub struct Equations;

impl Prover for Equations {
    fn equate(&self, sides: [Term; 2], writer: &mut Writer) -> Result<Option<Number>, Stopped> {
        let terms = &*writer.terms;
        let is_ground = |&part: &Term| {
            matches!(terms.op(part), Op::Constant(_) | Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_) | Op::ToReal)
                || Condition::signs_of(part, terms).is_some()
        };
        let has_truth_value = sides.iter().any(|&side| side == Term::TRUE || side == Term::FALSE);
        if !has_truth_value || !terms.subterms(&sides).iter().all(is_ground) {
            return Ok(None);
        }
        let clause = [Literal::equation(writer.terms, sides[0], sides[1])];
        Ok(Some(writer.step("evaluate", &clause, "")))
    }

    fn refute(&self, facts: &[Literal], writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
        let (budget, mut equations) = (writer.budget, Vec::new());
        for &fact in facts {
            let (terms, expander) = writer.polynomials();
            if fact.sides(terms).is_some()
                && let Some(Condition { poly, .. }) = Condition::of(fact.atom(), terms, expander, budget)?
                && !poly.is_linear()
            {
                equations.push((fact, poly.normalized().1));
            }
        }
        for (fact, zero) in equations.iter().filter(|(fact, _)| fact.is_positive()) {
            if writer.terms.is_integral(zero)
                && let Some(modulus) = modulus_without_root(zero, budget)?
            {
                return Ok(Some(writer.refutation("residues", [*fact], modulus)));
            }
            for (other, multiple) in equations.iter().filter(|(other, _)| !other.is_positive()) {
                let Some(times) = multiple.divide(zero, budget)? else { continue };
                let [zero, rest] =
                    [(zero.clone(), Signs::EQ), (-multiple, Signs::NE)].map(|(poly, signs)| Condition { poly, signs });
                let (clause, times) = (vec![!*fact, !*other], any(times));
                let number = Argument::write(writer, &clause, |own| own.refute(&[&[&zero, &times], &[&rest]]))?;
                return Ok(Some(Lemma { number, clause }));
            }
        }
        Ok(None)
    }
}
