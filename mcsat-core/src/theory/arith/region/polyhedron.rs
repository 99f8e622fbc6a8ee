//! The top of a region by the simplex, with as many variables held as make it a polyhedron.

use mcsat_algebra::{Budget, Integer, Poly, Rational, Sign, Stopped, Variable};
use rustc_hash::FxHashMap;

use super::super::linear::simplex::{Column, Delta, Side, Simplex};
use super::{Region, Summit, Variables, variables};
use crate::search::{Level, Lit};
use crate::term::Condition;

/// A summit, and new values for some variables that reach it or lie near it.
type Top = (Summit, Vec<(Variable, Rational)>);

/// A region as a simplex, whose first columns are its variables.
struct Polyhedron {
    simplex: Simplex,
    columns: FxHashMap<Variable, Column>,
    sums: FxHashMap<Poly, Column>,
}

impl Region {
    /// That of its linear part, unless the objective is constant there.
    pub fn climb(&self, budget: &Budget) -> Result<Option<Top>, Stopped> {
        if self.is_linear() {
            self.climb_linear(budget)
        } else {
            self.holding(self.non_linear(), budget)?.climb_linear(budget)
        }
    }

    /// Variables whose values leave only linear polynomials with rational coefficients.
    fn non_linear(&self) -> Variables {
        let mut held = self.fixed.clone();
        for poly in self.polys() {
            if variables(poly).any(|x| self.point[&x].as_rational().is_none()) {
                held.extend(variables(poly));
            }
            for powers in poly.terms().iter().map(|(monomial, _)| monomial.powers()) {
                let spared = powers.iter().find(|(x, exponent)| *exponent == 1 && !held.contains(x));
                held.extend(powers.iter().filter(|&power| Some(power) != spared).map(|&(x, _)| x));
            }
        }
        held
    }

    fn climb_linear(&self, budget: &Budget) -> Result<Option<Top>, Stopped> {
        let objective = &self.objective.numerator;
        if objective.is_constant() || !self.is_rational() {
            return Ok(None);
        }
        let mut start: Vec<(Variable, &Rational)> =
            self.point.iter().filter_map(|(&x, value)| Some((x, value.as_rational()?))).collect();
        start.sort_unstable();
        let mut polyhedron = Polyhedron::at(&start);
        for condition in &self.conditions {
            budget.spend(50 * condition.poly.terms().len() as u64)?;
            polyhedron.cut(condition.clone(), variables(&condition.poly).all(|x| self.integers.contains(&x)));
        }
        let goal = polyhedron.add_sum(&objective.without_constant());
        // The data are rational, so a multiple of any ray keeps integers integral.
        if !polyhedron.simplex.maximize(goal, budget)? {
            return Ok(Some((Summit::Infinite, Vec::new())));
        }
        let integers = start.iter().enumerate().filter(|(_, (x, _))| self.integers.contains(x));
        polyhedron.dive(goal, &Vec::from_iter(integers.map(|(column, &(_, value))| (column, value))), budget)?;
        let (simplex, delta) = (&polyhedron.simplex, polyhedron.simplex.small_delta());
        let top = &simplex.value(goal).real + &Rational::from(objective.constant_term());
        let summit = Summit::Finite((&top / &Rational::from(self.objective.denominator.clone())).into());
        let point = start.iter().enumerate().map(|(column, &(x, _))| (x, simplex.value(column).at(&delta)));
        Ok(Some((summit, point.collect())))
    }
}

impl Polyhedron {
    fn at(point: &[(Variable, &Rational)]) -> Self {
        let (mut simplex, mut columns) = (Simplex::default(), FxHashMap::default());
        for &(x, value) in point {
            let column = simplex.add_column(Box::default());
            simplex.shift(column, &value.clone().into());
            columns.insert(x, column);
        }
        Self { simplex, columns, sums: FxHashMap::default() }
    }

    fn add_sum(&mut self, sum: &Poly) -> Column {
        let summands = sum.terms().iter().map(|(x, factor)| (self.columns[&x.powers()[0].0], factor.clone()));
        self.simplex.add_column(summands.collect())
    }

    fn cut(&mut self, condition: Condition, is_integral: bool) {
        let Ok(condition) = condition.normalized(is_integral) else { return };
        let (sum, constant) = condition.sides();
        let column = match (sum.terms(), self.sums.get(&sum)) {
            ([(x, _)], _) => self.columns[&x.powers()[0].0],
            (_, Some(&column)) => column,
            _ => {
                let column = self.add_sum(&sum);
                *self.sums.entry(sum).or_insert(column)
            }
        };
        for (side, inwards) in [(Side::Lower, 1), (Side::Upper, -1)] {
            if !condition.signs.contains(side.beyond().into()) {
                let inwards = Rational::from(if condition.signs.contains(Sign::Zero) { 0 } else { inwards });
                let bound = Delta { real: constant.clone(), tiny: inwards };
                self.bound(0, column, side, if is_integral { bound.at(&Rational::ONE).into() } else { bound });
            }
        }
    }

    /// The bound must hold at the first point.
    fn bound(&mut self, level: Level, column: Column, side: Side, value: Delta) {
        self.simplex.tighten(level, (column, side), value, Lit::TRUE).expect("the first point satisfies all bounds");
    }

    /// Goes to a high point at which `integers` are integers. Each fraction is cut off on the side away from the first
    /// value of its column, so there always is one. If that takes long, the columns go back to those values.
    fn dive(&mut self, goal: Column, integers: &[(Column, &Rational)], budget: &Budget) -> Result<(), Stopped> {
        for round in 0.. {
            budget.spend(integers.len() as u64)?;
            let Some(&(column, first)) = integers.iter().find(|(column, _)| !self.simplex.value(*column).is_integer())
            else {
                break;
            };
            let value = self.simplex.value(column).into_owned();
            let ends: [Integer; 2] = [value.ceil(), value.floor()];
            for (side, end) in Side::BOTH.into_iter().zip(ends) {
                if round > 2 * integers.len() {
                    self.bound(1, column, side, first.clone().into());
                } else if value.compare(first) == side.beyond() {
                    self.bound(1, column, side, end.into());
                }
            }
            self.simplex.check(budget)?.expect("the first point satisfies all bounds");
            self.simplex.maximize(goal, budget)?;
        }
        Ok(())
    }
}
