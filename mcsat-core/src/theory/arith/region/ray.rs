//! Rays along which a non-linear objective grows for ever. Over the integers nothing else shows that it does.

use mcsat_algebra::{Budget, Integer, Poly, Rational, Sign, Stopped, Variable};
use rustc_hash::FxHashMap;

use super::Region;
use crate::term::Term;

type Direction = FxHashMap<Variable, Rational>;

impl Region {
    /// Whether the objective has no bound on the line through the point and that of `earlier`, or the origin, or along
    /// an axis.
    pub fn has_ray(&self, earlier: Option<&Self>, budget: &Budget) -> Result<bool, Stopped> {
        if !self.is_rational() {
            return Ok(false);
        }
        let away_from = |origin: Option<&Self>| -> Direction {
            let start = |x| origin.map_or(Some(&Rational::ZERO), |origin| origin.point.get(x)?.as_rational());
            self.point.iter().filter_map(|(x, value)| Some((*x, value.as_rational()? - start(x)?))).collect()
        };
        let axes = self.objective.numerator.variables().into_iter();
        let axes = axes.flat_map(|x| [1, -1].map(|step| Direction::from_iter([(x, step.into())])));
        'directions: for direction in [away_from(earlier), away_from(None)].into_iter().chain(axes) {
            let (degree, sign) = self.growth(&self.objective.numerator, &direction, budget)?;
            if degree == 0 || sign != Sign::Positive {
                continue;
            }
            for condition in &self.conditions {
                if !condition.signs.contains(self.growth(&condition.poly, &direction, budget)?.1) {
                    continue 'directions;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// The degree of `poly` in the number of steps from the point, and its sign after enough of them.
    fn growth(&self, poly: &Poly, direction: &Direction, budget: &Budget) -> Result<(u32, Sign), Stopped> {
        let (steps, mut along) = (Variable::from(Term::TRUE), poly.clone());
        for x in poly.variables() {
            let start = self.point[&x].as_rational().expect("a rational point");
            let step = direction.get(&x).unwrap_or(&Rational::ZERO);
            let common: Integer = start.denominator() * step.denominator();
            let moved = Poly::variable(steps).scale(&(step.numerator() * start.denominator()));
            let line = &moved + &Poly::constant(start.numerator() * step.denominator());
            along = along.substitute_fraction(x, &line, &Poly::constant(common), budget)?;
        }
        Ok((along.degree(steps), along.leading_coefficient(steps).constant_term().sign()))
    }
}
