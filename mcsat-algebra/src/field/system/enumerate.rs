//! Tries every point, where there are few. A step costs some products, where a case split costs some polynomials.
//!
//! The variables get values in a fixed order. So it is known beforehand which monomials each value leaves, and only
//! their coefficients are computed.

use std::collections::BTreeMap;

use super::ENUMERABLE_ORDER;
use super::facts::{Facts, Values};
use crate::field::{Element, Field};
use crate::{Budget, Monomial, Stopped, Variable};

/// This also bounds the depth of the recursion.
const MAX_VARIABLES: usize = 48;

/// A polynomial in one variable: the slots of its coefficients, each with its exponent.
type Sum = Vec<(usize, u32)>;

/// What a value for one variable does.
struct Step {
    variable: Variable,
    values: Vec<Element>,
    degree: u32,
    /// The facts that have no later variable, each with whether it is zero.
    checks: Vec<(Sum, bool)>,
    /// The coefficients that are left of the other facts, each with its slot.
    coefficients: Vec<(usize, Sum)>,
}

pub(super) struct Enumeration {
    field: Field,
    steps: Vec<Step>,
    slots: Vec<Element>,
}

impl Enumeration {
    /// The plan for simplified facts, unless they have too many variables or values.
    pub fn of(facts: &Facts, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let mut open: Vec<Variable> = facts.all.iter().flat_map(|fact| &fact.variables).copied().collect();
        open.sort_unstable();
        open.dedup();
        let is_small = facts.field.order().to_u64().is_some_and(|order| order <= ENUMERABLE_ORDER);
        if open.len() > MAX_VARIABLES || !is_small && open.iter().any(|x| !facts.domains.contains_key(x)) {
            return Ok(None);
        }
        let mut plan = Self { field: facts.field.clone(), steps: Vec::new(), slots: Vec::new() };
        let mut polys: Vec<Vec<(Monomial, usize)>> = Vec::new();
        for fact in &facts.all {
            polys.push(fact.poly.terms().iter().map(|term| term.0.clone()).zip(plan.slots.len()..).collect());
            plan.slots.extend(fact.poly.terms().iter().map(|term| term.1.clone()));
        }
        while let Some(variable) = take_next(&mut open, facts) {
            let domain = facts.domains.get(&variable);
            let values = domain.map_or_else(|| facts.field.elements().collect(), |domain| domain.values.clone());
            budget.spend((values.len() + 4 * plan.slots.len() + 4 * open.len() * facts.all.len()) as u64)?;
            let mut step = Step { variable, values, degree: 0, checks: Vec::new(), coefficients: Vec::new() };
            for (poly, fact) in polys.iter_mut().zip(&facts.all).filter(|(_, fact)| fact.has(variable)) {
                plan.specialize(poly, fact.is_zero, &mut step);
            }
            plan.steps.push(step);
        }
        Ok(Some(plan))
    }

    /// Removes the variable of `step` from `poly`, and has the step compute what is left.
    fn specialize(&mut self, poly: &mut Vec<(Monomial, usize)>, is_zero: bool, step: &mut Step) {
        let mut sums = BTreeMap::<Monomial, Sum>::new();
        for (monomial, slot) in poly.drain(..) {
            let exponent = monomial.degree_in(step.variable);
            step.degree = step.degree.max(exponent);
            sums.entry(monomial.without(step.variable)).or_default().push((slot, exponent));
        }
        let is_complete = sums.keys().all(Monomial::is_one);
        for (monomial, sum) in sums {
            match sum[..] {
                _ if is_complete => step.checks.push((sum, is_zero)),
                [(slot, 0)] => poly.push((monomial, slot)),
                _ => {
                    poly.push((monomial, self.slots.len()));
                    step.coefficients.push((self.slots.len(), sum));
                    self.slots.push(Element::ZERO);
                }
            }
        }
    }

    /// The work to expect, if each equation leaves one value of its last variable.
    pub fn estimate(&self) -> f64 {
        let (mut points, mut work) = (1.0, 0.0);
        for step in &self.steps {
            let size = step.values.len() as f64;
            work += points * size * (2 + step.degree) as f64;
            let equations = step.checks.iter().filter(|check| check.1).count();
            // The equation that gave a variable its values excludes none of them.
            let own = usize::from(*self.field.order() != step.values.len().into());
            points = (0..equations.saturating_sub(own)).fold(points * size, |points, _| points / size);
            work += points * step.coefficients.len() as f64;
        }
        work * self.field.cost() as f64
    }

    /// A solution, if there is one.
    pub fn run(&self, budget: &Budget) -> Result<Option<Values>, Stopped> {
        self.extend(&self.steps, &mut self.slots.clone(), budget)
    }

    fn extend(&self, steps: &[Step], slots: &mut [Element], budget: &Budget) -> Result<Option<Values>, Stopped> {
        let Some((step, later)) = steps.split_first() else { return Ok(Some(Values::default())) };
        let field = &self.field;
        let mut powers = smallvec::SmallVec::<[Element; 4]>::from_elem(Element::ONE, step.degree as usize + 1);
        for value in &step.values {
            (1..powers.len()).for_each(|exponent| powers[exponent] = field.mul(&powers[exponent - 1], value));
            let mut products = powers.len();
            let mut evaluate = |sum: &Sum, slots: &[Element]| {
                products += sum.len();
                field.dot(sum.iter().map(|&(slot, exponent)| (&slots[slot], &powers[exponent as usize])))
            };
            let holds = step.checks.iter().all(|(sum, is_zero)| evaluate(sum, slots).is_zero() == *is_zero);
            if holds {
                step.coefficients.iter().for_each(|(slot, sum)| slots[*slot] = evaluate(sum, slots));
            }
            budget.spend(1 + products as u64 * field.cost() / 3)?;
            if holds && let Some(mut point) = self.extend(later, slots, budget)? {
                point.insert(step.variable, value.clone());
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}

/// Removes from `open` the variable that brings most equations closest to their checks.
fn take_next(open: &mut Vec<Variable>, facts: &Facts) -> Option<Variable> {
    let mut scores = vec![0u128; open.len()];
    for fact in facts.all.iter().filter(|fact| fact.is_zero && fact.variables.len() > 1) {
        let places: Vec<usize> = fact.variables.iter().filter_map(|x| open.binary_search(x).ok()).collect();
        places.iter().for_each(|&place| scores[place] += 1 << (2 * (MAX_VARIABLES - places.len())));
    }
    (0..open.len()).max_by_key(|&place| scores[place]).map(|place| open.remove(place))
}
