//! The top of the cell around the point, in a decomposition whose first variable is the objective.
//!
//! A cell is cylindrical, so the objective takes every value of its first interval there. A region has finitely many
//! cells, and so a search that goes from each to a higher one ends.

use std::cmp::Reverse;

use mcsat_algebra::{Budget, Poly, Real, Stopped, Variable};
use rustc_hash::FxHashMap;

use super::super::atoms::Atoms;
use super::super::explain::{Explainer, Tally};
use super::super::feasible::{FeasibleSet, Side};
use super::super::{Arithmetic, variable};
use super::{Region, Summit, variables};
use crate::search::{Engine, Fault, Strategy, Var};
use crate::term::{Condition, Signs, Sort, Symbol, Value};

impl Region {
    /// The summit of the cell in which the integers keep their values, unless no real is left to move the objective.
    pub fn cell(&self, height: &Real, budget: &Budget) -> Result<Option<Summit>, Fault> {
        let slice = self.clone().without_slack(budget)?.holding(&self.fixed | &self.integers, budget)?;
        if variables(&slice.objective.numerator).all(|x| slice.fixed.contains(&x)) {
            return Ok(None);
        }
        let (order, first_moving) = (slice.order(), slice.fixed.len());
        let mut values: Vec<&Real> = order.iter().map(|x| &slice.point[x]).collect();
        values.insert(first_moving, height);

        let mut engine = Engine::new(vec![Box::<Arithmetic>::default()]);
        let assume = |value: &Real| {
            let stand_in = engine.terms_mut().symbol(&Symbol::new("", Sort::Real));
            engine.assumption(stand_in, &Value::Number(value.clone()))
        };
        let assumptions: Vec<_> = values.into_iter().map(assume).collect();
        engine.register(budget)?;
        engine.run(&assumptions, Strategy::default(), budget)?;
        let (mut atoms, mut vars) = (Atoms::default(), Vec::from_iter(assumptions.iter().map(|held| held.var())));
        vars.iter().for_each(|&var| atoms.add_number(var, false));
        let goal = vars.remove(first_moving);

        let to_trail: FxHashMap<_, _> = order.into_iter().zip(vars.iter().copied().map(variable)).collect();
        let mut polys: Vec<Poly> = slice.polys().map(|poly| poly.rename(|x| to_trail[&x])).collect();
        polys[0] = &polys[0] - &Poly::variable(variable(goal)).scale(&slice.objective.denominator);
        let clause = Explainer::new(&mut atoms, &mut Tally::default(), &mut engine.context(budget))
            .invariance(polys.into_iter(), Vec::new())?;

        let is_first_level =
            |used: &[Var]| used.contains(&goal) && !vars[first_moving..].iter().any(|x| used.contains(x));
        let mut heights = FeasibleSet::default();
        for lit in clause {
            if let Some(bound) = atoms.constraint(!lit).filter(|bound| is_first_level(atoms.polys.vars(bound.poly))) {
                heights.intersect(&bound.solutions(goal, &mut atoms.polys, budget)?);
            }
        }
        debug_assert!(heights.contains(height));
        let mut tops = heights.spans().iter().map(|span| span.to.end(Side::Above).map(|(top, _)| top));
        let top = tops.find(|top| top.is_none_or(|top| top >= height));
        Ok(top.map(|top| top.cloned().map_or(Summit::Infinite, Summit::Finite)))
    }

    /// Drops the conditions that some variable outside the objective satisfies just by going far enough.
    fn without_slack(mut self, budget: &Budget) -> Result<Self, Stopped> {
        loop {
            // The signs of the steps of each variable that keep all conditions.
            let pinned = variables(&self.objective.numerator).chain(self.fixed.iter().copied());
            let mut ways: FxHashMap<Variable, Signs> = pinned.map(|x| (x, Signs::NONE)).collect();
            for Condition { poly, signs } in &self.conditions {
                budget.spend(10 * poly.terms().len() as u64)?;
                for (monomial, factor) in poly.terms() {
                    let kept = if monomial.degree() == 1 { signs.times(factor.sign()) } else { Signs::NONE };
                    for (x, _) in monomial.powers() {
                        let way = ways.entry(*x).or_insert(Signs::NE);
                        *way = *way & kept;
                    }
                }
            }
            let before = self.conditions.len();
            self.conditions.retain(|condition| variables(&condition.poly).all(|x| ways[&x] == Signs::NONE));
            if self.conditions.len() == before {
                return Ok(self);
            }
        }
    }

    /// The fixed variables, and then the others by Brown's rule: those that are cheapest to project come last.
    fn order(&self) -> Vec<Variable> {
        let mut costs = FxHashMap::<Variable, (u32, u32, usize)>::default();
        for (monomial, _) in self.polys().flat_map(Poly::terms) {
            for &(x, exponent) in monomial.powers() {
                let cost = costs.entry(x).or_default();
                *cost = (cost.0.max(exponent), cost.1.max(monomial.degree()), cost.2 + 1);
            }
        }
        let mut order = Vec::from_iter(costs.keys().copied());
        order.sort_unstable_by_key(|x| (!self.fixed.contains(x), Reverse(costs[x]), *x));
        order
    }
}
