//! Recomputes a Farkas sum for a linear clause.

use mcsat_algebra::{Budget, Poly, Sign, Stopped};

use super::Finding;
use super::numeric::NumericClause;
use crate::certificate::farkas::{Known, multipliers};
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
        let bounds = Vec::from_iter(conditions.map(|condition| upright(condition, terms)));
        if multipliers(&Vec::from_iter(bounds.iter().map(|(poly, known)| (poly, *known))), budget)?.is_none() {
            let is_integer = |x: &mcsat_algebra::Variable| *terms.sort((*x).into()) == crate::term::Sort::Int;
            let has_integers = clause.0.iter().any(|literal| literal.poly.variables().iter().any(is_integer));
            return Ok(if has_integers { Finding::Plausible } else { Finding::Refuted });
        }
    }
    Ok(Finding::Proved)
}

/// The same condition as `p = 0`, `p ≥ 0` or `p > 0`; over integers never the last.
fn upright(Condition { poly, signs }: Condition, terms: &TermStore) -> (Poly, Known) {
    let poly = if signs.contains(Sign::Negative) { -&poly } else { poly };
    match signs {
        Signs::EQ => (poly, Known::Zero),
        Signs::LE | Signs::GE => (poly, Known::NotNegative),
        _ if terms.is_integral(&poly) => (&poly - &Poly::one(), Known::NotNegative),
        _ => (poly, Known::Positive),
    }
}
