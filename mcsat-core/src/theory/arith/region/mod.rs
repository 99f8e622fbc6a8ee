//! How high an objective gets in a region: a conjunction of conditions, with one of its points.

mod cell;
mod polyhedron;
mod ray;

use mcsat_algebra::{Budget, Integer, Monomial, Poly, Rational, Real, Stopped, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Condition, Scaled};

type Variables = FxHashSet<Variable>;

/// Conditions over terms, and a polynomial that is to be greatest.
#[derive(Clone, Debug)]
pub struct Region {
    pub conditions: Vec<Condition>,
    pub objective: Scaled,
    /// Satisfies the conditions.
    pub point: FxHashMap<Variable, Real>,
    pub integers: Variables,
    /// The variables that must keep their values.
    pub fixed: Variables,
}

/// What the objective comes to in some part of a region.
#[derive(Debug)]
pub enum Summit {
    /// It has no bound.
    Infinite,
    /// It has this value or comes as close to it as one likes, from below.
    Finite(Real),
}

impl Region {
    /// Drops the conditions that no chain of moving variables links to the objective.
    pub fn focused(self, budget: &Budget) -> Result<Self, Stopped> {
        self.holding(self.fixed.clone(), budget)
    }

    /// The part in which `held` keep their values, without the conditions that do not bear on the objective there.
    /// Of `held`, only the irrational ones still occur in it.
    fn holding(&self, mut held: Variables, budget: &Budget) -> Result<Self, Stopped> {
        let mut uses = FxHashMap::<Variable, Vec<usize>>::default();
        for (index, Condition { poly, .. }) in self.conditions.iter().enumerate() {
            budget.spend(10 * poly.terms().len() as u64)?;
            variables(poly).filter(|x| !held.contains(x)).for_each(|x| uses.entry(x).or_default().push(index));
        }
        let (mut open, mut is_kept) = (self.objective.numerator.variables(), vec![false; self.conditions.len()]);
        while let Some(x) = open.pop() {
            for index in uses.remove(&x).unwrap_or_default() {
                if !std::mem::replace(&mut is_kept[index], true) {
                    open.extend(variables(&self.conditions[index].poly));
                }
            }
        }
        let mut conditions = Vec::new();
        for (Condition { poly, signs }, _) in self.conditions.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept) {
            conditions.push(Condition { poly: self.with_values(poly, &held, budget)?.numerator, signs: *signs });
        }
        let Scaled { numerator, denominator } = self.with_values(&self.objective.numerator, &held, budget)?;
        let objective = Scaled::new(numerator, denominator * &self.objective.denominator);
        let polys = conditions.iter().map(|condition| &condition.poly).chain([&objective.numerator]);
        let point: FxHashMap<_, _> = polys.flat_map(variables).map(|x| (x, self.point[&x].clone())).collect();
        held.retain(|x| point.contains_key(x));
        let integers = self.integers.iter().copied().filter(|x| point.contains_key(x)).collect();
        Ok(Self { conditions, objective, point, integers, fixed: held })
    }

    /// Whether it is a polyhedron with rational faces, and the objective is linear.
    pub fn is_linear(&self) -> bool {
        self.polys().all(Poly::is_linear) && self.is_rational()
    }

    fn is_rational(&self) -> bool {
        self.point.values().all(|value| value.as_rational().is_some())
    }

    /// The objective first.
    fn polys(&self) -> impl Iterator<Item = &Poly> {
        [&self.objective.numerator].into_iter().chain(self.conditions.iter().map(|condition| &condition.poly))
    }

    /// `poly`, with their values in place of those of `held` that are rational.
    fn with_values(&self, poly: &Poly, held: &Variables, budget: &Budget) -> Result<Scaled, Stopped> {
        let value = |x: Variable| held.get(&x).and_then(|x| self.point[x].as_rational());
        if variables(poly).all(|x| value(x).is_none()) {
            return Ok(poly.clone().into());
        }
        let (mut terms, mut common) = (Vec::new(), Integer::ONE);
        for (monomial, factor) in poly.terms() {
            let (mut factor, mut rest) = (Rational::from(factor.clone()), Vec::new());
            for &(x, exponent) in monomial.powers() {
                budget.spend(10 * u64::from(exponent))?;
                match value(x) {
                    Some(value) => factor *= &value.pow(exponent),
                    None => rest.push((x, exponent)),
                }
            }
            common = common.lcm(factor.denominator());
            terms.push((Monomial::from_powers(rest), factor));
        }
        let whole = |factor: Rational| common.div_exact(factor.denominator()) * factor.numerator();
        let numerator = Poly::from_terms(terms.into_iter().map(|(monomial, factor)| (monomial, whole(factor))));
        Ok(Scaled::new(numerator, common))
    }
}

/// Each as often as it occurs.
fn variables(poly: &Poly) -> impl Iterator<Item = Variable> {
    poly.terms().iter().flat_map(|(monomial, _)| monomial.powers()).map(|&(x, _)| x)
}
