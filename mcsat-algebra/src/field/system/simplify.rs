//! The steps that need no case split and no Gröbner basis.

use std::collections::hash_map::Entry;

use super::facts::{Domain, Facts, Failure};
use crate::{Budget, FieldPoly, Inference};

impl Facts {
    /// Applies all steps, the cheap ones first, until none has an effect.
    pub fn simplify(&mut self, budget: &Budget) -> Result<(), Failure> {
        loop {
            self.solve_constants(budget)?;
            if self.narrow(budget)? || self.solve_linear(budget)? || self.cancel(budget)? {
                continue;
            }
            self.combine_linear(budget)?;
            if !self.solve_linear(budget)? && !self.split_bit_sums(budget)? && !self.subtract_bit_sums(budget)? {
                return self.drop_definitions(budget);
            }
        }
    }

    /// Finds the domains, assigns the variables that have one value left, and says whether there was any.
    fn narrow(&mut self, budget: &Budget) -> Result<bool, Failure> {
        self.domains.clear();
        let mut univariate: Vec<_> = self.all.iter().filter(|fact| fact.variables.len() == 1).cloned().collect();
        univariate.sort_by_key(|fact| (!fact.is_zero, fact.degree));
        let mut determined = Vec::new();
        for fact in univariate {
            budget.spend(fact.poly.cost(&self.field))?;
            let x = fact.variables[0];
            let domain = match self.domains.entry(x) {
                Entry::Vacant(_) if !fact.is_zero => continue,
                Entry::Vacant(slot) => {
                    let values = fact.roots(&self.field, budget)?.to_vec();
                    slot.insert(Domain { values, origin: fact.origin.clone(), sources: Vec::new() })
                }
                Entry::Occupied(slot) => {
                    let (before, domain) = (slot.get().values.len(), slot.into_mut());
                    domain.values.retain(|value| fact.poly.value(&self.field, |_| value).is_zero() == fact.is_zero);
                    if domain.values.len() == before {
                        continue;
                    }
                    domain.origin.add(&fact.origin);
                    domain
                }
            };
            domain.sources.extend(self.log.is_kept().then_some(fact));
            match &domain.values[..] {
                [] => return Err(self.origin_of_domain(x).into()),
                [value] => {
                    determined.push((FieldPoly::with_root(x, value.clone(), &self.field), self.origin_of_domain(x)))
                }
                _ => {}
            }
        }
        let has_assigned = !determined.is_empty();
        determined.into_iter().try_for_each(|(poly, origin)| self.add(poly, true, origin))?;
        Ok(has_assigned)
    }

    /// Divides equations by polynomials that are not zero, and says whether it divided any.
    fn cancel(&mut self, budget: &Budget) -> Result<bool, Failure> {
        let mut has_divided = false;
        for divisor in self.all.iter().filter(|fact| !fact.is_zero).cloned().collect::<Vec<_>>() {
            budget.spend(self.all.len() as u64)?;
            for index in (0..self.all.len()).rev() {
                let fact = &self.all[index];
                if fact.is_zero
                    && divisor.variables.iter().all(|&x| fact.has(x))
                    && let Some(quotient) = fact.poly.divide(&divisor.poly, &self.field, budget)?
                {
                    let step =
                        self.log.note(|| Inference::Quotient(fact.origin.step, divisor.origin.step, quotient.clone()));
                    let origin = self.all.swap_remove(index).origin.with(&divisor.origin).by(step);
                    self.add(quotient, true, origin)?;
                    has_divided = true;
                }
            }
        }
        Ok(has_divided)
    }
}
