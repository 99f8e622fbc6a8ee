//! Gaussian elimination that keeps polynomials small and bits visible.

use rustc_hash::FxHashMap;

use super::facts::{Fact, Facts, Failure};
use crate::{Budget, Variable};

/// The number of terms that solving one variable may add to the non-linear facts.
const MAX_GROWTH: u64 = 400;

/// How a variable occurs in the facts.
#[derive(Clone, Copy, Default)]
struct Uses {
    terms: u64,
    in_products: u64,
    degree: u32,
    /// It has an equation of its own, which a substitution would hide.
    is_restricted: bool,
}

impl Facts {
    fn uses(&self, budget: &Budget) -> Result<FxHashMap<Variable, Uses>, Failure> {
        let mut uses = FxHashMap::<Variable, Uses>::default();
        for fact in &self.all {
            budget.spend(3 * fact.poly.terms().len() as u64)?;
            for (monomial, _) in fact.poly.terms() {
                for &(x, exponent) in monomial.powers() {
                    let entry = uses.entry(x).or_default();
                    entry.terms += 1;
                    entry.in_products += u64::from(monomial.degree() > 1);
                    entry.degree = entry.degree.max(exponent);
                    entry.is_restricted |= fact.is_zero && fact.variables.len() == 1;
                }
            }
        }
        Ok(uses)
    }

    /// Substitutes the variables whose values are known, the latest first.
    pub fn solve_constants(&mut self, budget: &Budget) -> Result<(), Failure> {
        while let Some(index) = self.all.iter().rposition(|fact| fact.is_linear_equation() && fact.variables.len() == 1)
        {
            let equation = self.all.remove(index);
            self.solve(equation.variables[0], &equation, budget)?;
        }
        Ok(())
    }

    /// Solves linear equations, the shortest first, and says whether it solved any.
    pub fn solve_linear(&mut self, budget: &Budget) -> Result<bool, Failure> {
        if !self.all.iter().any(|fact| fact.is_linear_equation()) {
            return Ok(false);
        }
        let (mut uses, mut has_solved) = (self.uses(budget)?, false);
        loop {
            budget.spend(self.all.len() as u64)?;
            let linear = self.all.iter().enumerate().filter(|(_, fact)| fact.is_linear_equation());
            let mut linear: Vec<_> = linear.map(|(index, fact)| (fact.variables.len(), index)).collect();
            linear.sort_unstable();
            let chosen = linear.iter().find_map(|&(_, index)| Some((index, pivot(&self.all[index], &uses)?)));
            let Some((index, x)) = chosen else { return Ok(has_solved) };
            let (equation, gone) = (self.all.remove(index), uses[&x]);
            self.solve(x, &equation, budget)?;
            for other in &equation.variables {
                let entry = uses.entry(*other).or_default();
                entry.in_products = entry.in_products.saturating_add(gone.in_products);
                entry.degree = entry.degree.max(gone.degree);
                entry.is_restricted |= gone.is_restricted;
            }
            has_solved = true;
        }
    }

    /// Brings the linear equations that were too long to solve into echelon form over the variables without a domain.
    /// So two decompositions of one number into bits leave an equation between the bits.
    pub fn combine_linear(&mut self, budget: &Budget) -> Result<(), Failure> {
        let mut open = Self::new(&self.field, self.log.clone());
        open.all = self.all.extract_if(.., |fact| fact.is_linear_equation()).collect();
        while let Some(equation) = open.all.pop() {
            if let Some(&x) = equation.variables.iter().find(|x| !self.domains.contains_key(x)) {
                open.solve(x, &equation, budget)?;
            }
            self.all.push(equation);
        }
        Ok(())
    }

    /// Drops the equations that only give the value of a variable that occurs nowhere else.
    pub fn drop_definitions(&mut self, budget: &Budget) -> Result<(), Failure> {
        let mut uses = self.uses(budget)?;
        loop {
            budget.spend(2 * self.all.len() as u64)?;
            let is_defined = |x: &&Variable| uses[*x].terms == 1 && uses[*x].in_products == 0;
            let mut equations = self.all.iter().enumerate().rev().filter(|(_, fact)| fact.is_zero);
            let found = equations.find_map(|(index, fact)| Some((index, *fact.variables.iter().find(is_defined)?)));
            let Some((index, x)) = found else { return Ok(()) };
            let equation = self.all.remove(index);
            self.solve(x, &equation, budget)?;
            for (monomial, _) in equation.poly.terms() {
                for (other, _) in monomial.powers() {
                    let entry = uses.entry(*other).or_default();
                    entry.terms -= 1;
                    entry.in_products -= u64::from(monomial.degree() > 1);
                }
            }
        }
    }
}

/// The variable to solve a linear equation for, unless each would do harm.
fn pivot(equation: &Fact, uses: &FxHashMap<Variable, Uses>) -> Option<Variable> {
    let size = equation.poly.terms().len() as u64 - 1;
    let growth = |uses: Uses| size.saturating_pow(uses.degree).saturating_sub(1).saturating_mul(uses.in_products);
    let costs = equation.variables.iter().rev().map(|&x| (uses[&x].is_restricted, growth(uses[&x]), x));
    let (is_restricted, growth, x) = costs.min_by_key(|&(is_restricted, growth, _)| (is_restricted, growth))?;
    (equation.variables.len() <= 2 || !is_restricted && growth <= MAX_GROWTH).then_some(x)
}
