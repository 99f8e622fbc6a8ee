//! Recomputes a Farkas sum for a linear clause, by eliminating the variables of its negation one by one.

use mcsat_algebra::{Budget, Sign, Stopped};

use super::Finding;
use super::numeric::NumericClause;
use crate::term::{Condition, Signs, TermStore};

/// Each disequality doubles the cases.
const MAX_DISEQUALITIES: usize = 3;

/// Decides a linear clause over the reals. One over integers is proved if rounding its literals is enough.
pub(super) fn eliminate(clause: &NumericClause, terms: &TermStore, budget: &Budget) -> Result<Finding, Stopped> {
    if clause.0.iter().any(|literal| literal.root.is_some() || !literal.poly.is_linear()) {
        return Ok(Finding::Plausible);
    }
    let negation = clause.0.iter().map(|literal| Condition { poly: literal.poly.clone(), signs: !literal.signs });
    let (split, plain): (Vec<_>, Vec<_>) = negation.partition(|condition| condition.signs == Signs::NE);
    if split.len() > MAX_DISEQUALITIES {
        return Ok(Finding::Plausible);
    }
    for case in 0..1 << split.len() {
        let side = |(index, condition): (usize, &Condition)| Condition {
            poly: condition.poly.clone(),
            signs: if case >> index & 1 == 0 { Signs::LT } else { Signs::GT },
        };
        let conditions = plain.iter().cloned().chain(split.iter().enumerate().map(side));
        if is_feasible(conditions.map(|condition| upright(condition, terms)).collect(), budget)? {
            let is_integer = |x: &mcsat_algebra::Variable| *terms.sort((*x).into()) == crate::term::Sort::Int;
            let has_integers = clause.0.iter().any(|literal| literal.poly.variables().iter().any(is_integer));
            return Ok(if has_integers { Finding::Plausible } else { Finding::Refuted });
        }
    }
    Ok(Finding::Proved)
}

/// The same condition as `p = 0`, `p ≥ 0` or `p > 0`; over integers never the last.
fn upright(Condition { poly, signs }: Condition, terms: &TermStore) -> Condition {
    let (poly, signs) =
        if signs.contains(Sign::Negative) { (-&poly, signs.times(Sign::Negative)) } else { (poly, signs) };
    if signs == Signs::GT && terms.is_integral(&poly) {
        Condition { poly: &poly - &mcsat_algebra::Poly::one(), signs: Signs::GE }
    } else {
        Condition { poly, signs }
    }
}

fn is_feasible(mut conditions: Vec<Condition>, budget: &Budget) -> Result<bool, Stopped> {
    loop {
        if conditions.iter().any(|c| c.poly.as_constant().is_some_and(|constant| !c.signs.contains(constant.sign()))) {
            return Ok(false);
        }
        conditions.retain(|condition| !condition.poly.is_constant());
        let pivot = conditions.iter().find(|condition| condition.signs == Signs::EQ).cloned();
        let occurrences = |&x: &_| conditions.iter().filter(|condition| condition.poly.degree(x) > 0).count();
        let Some(x) =
            pivot.as_ref().or(conditions.first()).and_then(|c| c.poly.variables().into_iter().min_by_key(occurrences))
        else {
            return Ok(true);
        };
        budget.spend(20 * conditions.len() as u64)?;
        let with_x: Vec<Condition> = conditions.extract_if(.., |condition| condition.poly.degree(x) > 0).collect();
        let coefficient = |condition: &Condition| condition.poly.coefficient(x, 1).constant_term();
        let pivots: Vec<&Condition> = match &pivot {
            Some(equation) => vec![equation],
            None => with_x.iter().filter(|condition| coefficient(condition).is_positive()).collect(),
        };
        for first in pivots {
            for second in with_x.iter().filter(|second| pivot.is_some() || coefficient(second).is_negative()) {
                let (a, b) = (coefficient(first), coefficient(second));
                let poly = &second.poly.scale(&a.abs()) - &first.poly.scale(&if a.is_negative() { -b } else { b });
                budget.spend(50 + 10 * poly.terms().len() as u64 + poly.coefficient_bits())?;
                let (factor, primitive) = poly.normalized();
                let poly = if factor == Sign::Negative { -&primitive } else { primitive };
                conditions
                    .push(Condition { poly, signs: if first.signs == Signs::GT { Signs::GT } else { second.signs } });
            }
        }
    }
}
