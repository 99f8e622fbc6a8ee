//! What Gröbner bases add to the facts: linear equations, and equations in one variable.

use super::facts::{Facts, Failure};
use crate::field::groebner::{Basis, Consequence, Round};
use crate::field::origin::Origin;
use crate::field::{Element, FIRST_INVERSE, FieldPoly, Inference};
use crate::{Budget, Monomial, Stopped, Variable};

/// Up to this order the field equations `x^q = x` are among the generators. Beyond it their degree is not reached.
const SMALL_ORDER: u64 = 7;

/// The ideal of some facts. A disequation `p ≠ 0` is there as `p · y = 1`, with a variable `y` of its own.
#[derive(Debug)]
pub(super) struct Ideal {
    basis: Basis,
    /// The variables from this one on are those of disequations.
    first_inverse: Variable,
    /// What the basis has shown, and the facts do not have yet.
    found: Vec<Consequence>,
    is_finished: bool,
}

impl Ideal {
    fn new(facts: &Facts, budget: &Budget) -> Result<Self, Stopped> {
        let (field, minus_one) = (&facts.field, facts.field.neg(&Element::ONE));
        let mut variables: Vec<Variable> = facts.all.iter().flat_map(|fact| &fact.variables).copied().collect();
        variables.sort_unstable();
        variables.dedup();
        let log = &facts.log;
        let first_inverse =
            Variable(if log.is_kept() { FIRST_INVERSE } else { variables.last().map_or(0, |last| last.0 + 1) });
        let mut generators = Vec::new();
        for (fact, inverse) in facts.all.iter().zip(first_inverse.0..) {
            budget.spend(2 * fact.poly.cost(field))?;
            let (mut poly, mut origin) = (fact.poly.clone(), fact.origin.clone());
            if !fact.is_zero {
                let inverse = if log.is_kept() { FIRST_INVERSE + origin.step } else { inverse };
                origin.step = log.note(|| Inference::Inverse(fact.origin.step));
                poly.terms.iter_mut().for_each(|term| term.0 = &term.0 * &Monomial::power(Variable(inverse), 1));
                poly.terms.push((Monomial::one(), minus_one.clone()));
            }
            generators.push((poly, origin));
        }
        if let Some(order) = field.order().to_u64().filter(|&order| order <= SMALL_ORDER) {
            let terms =
                |x| vec![(Monomial::power(x, order as u32), Element::ONE), (Monomial::power(x, 1), minus_one.clone())];
            // As functions they are zero.
            let origin = Origin::default().by(log.note(|| Inference::Sum(Vec::new())));
            generators.extend(variables.iter().map(|&x| (FieldPoly { terms: terms(x) }, origin.clone())));
        }
        Ok(Self {
            basis: Basis::new(generators, field, log.clone()),
            first_inverse,
            found: Vec::new(),
            is_finished: false,
        })
    }

    /// Adds consequences to the simplified `facts` for about `effort` work, and says whether there are no more to be
    /// had. `slot` holds the basis between calls. If this is stopped, `facts` and `slot` still fit together.
    pub fn saturate(slot: &mut Option<Self>, facts: &mut Facts, effort: u64, budget: &Budget) -> Result<bool, Failure> {
        let end = budget.spent().saturating_add(effort);
        while facts.all.iter().any(|fact| fact.is_zero) {
            let ideal = match slot {
                Some(ideal) => ideal,
                None => slot.insert(Self::new(facts, budget)?),
            };
            let is_linear = budget.attempt(end.saturating_sub(budget.spent()), || ideal.advance(facts, budget))?;
            if !ideal.found.is_empty() {
                let mut richer = facts.clone();
                ideal.found.iter().try_for_each(|(poly, origin)| richer.add(poly.clone(), true, origin.clone()))?;
                richer.simplify(budget)?;
                ideal.found.clear();
                let has_solved = richer.solved_count() > facts.solved_count();
                *facts = richer;
                if has_solved {
                    *slot = None;
                    continue;
                }
            }
            if is_linear != Some(true) {
                return Ok(is_linear.is_some());
            }
        }
        Ok(true)
    }

    /// Goes on until the basis is finished, or has a new linear polynomial. Says whether it has.
    fn advance(&mut self, facts: &Facts, budget: &Budget) -> Result<bool, Stopped> {
        let first_inverse = self.first_inverse;
        let is_wanted = |x: Variable| x < first_inverse && !facts.domains.contains_key(&x);
        while !self.is_finished {
            match self.basis.round(budget)? {
                Round::Found(found) => {
                    self.found.extend(found.into_iter().filter(|(poly, _)| is_news(poly, facts, first_inverse)));
                    if self.found.iter().any(|(poly, _)| poly.degree() <= 1) {
                        return Ok(true);
                    }
                }
                Round::Complete => {
                    if facts.domains.is_empty() && self.found.is_empty() {
                        self.found.extend(self.basis.eliminant(is_wanted, budget)?);
                    }
                    self.is_finished = true;
                }
                Round::TooLarge => self.is_finished = true,
            }
        }
        Ok(false)
    }
}

/// Whether a polynomial that is linear or has one variable may tell the facts something.
fn is_news(poly: &FieldPoly, facts: &Facts, first_inverse: Variable) -> bool {
    let variables = poly.variables();
    match variables[..] {
        [.., last] if last >= first_inverse => false,
        [x] => match facts.domains.get(&x) {
            Some(domain) => domain.values.len() > poly.degree() as usize,
            None => *facts.field.order() > poly.degree().into(),
        },
        // The basis also restates the long equations that it was given. They would only hide bit sums.
        _ => variables.len() <= 2 || !facts.all.iter().any(|fact| fact.is_linear_equation()),
    }
}
