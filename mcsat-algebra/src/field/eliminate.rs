//! Eliminates a variable from constraints that no value of it satisfies at a point of the others.
//!
//! Euclid's algorithm runs on polynomials with parameters, and the point decides which coefficients vanish. The
//! decisions are the result: wherever they come out the same, there is no value either.

use super::{Element, Field, FieldPoly};
use crate::{Budget, Stopped, Variable};

/// The work that the remainder sequences may take, in units of the cost of a term.
const EFFORT: u64 = 4_000;
/// A condition with more terms or a higher degree than this, and than what it came from, is not worth learning.
const MAX_TERMS: usize = 40;
const MAX_DEGREE: u32 = 64;

/// A polynomial, and whether it is zero.
pub type FieldCondition = (FieldPoly, bool);

/// A polynomial in the eliminated variable, by its coefficients. The last does not vanish at the point.
type Layers = Vec<FieldPoly>;

/// Conditions without `x` that hold at `point`, and under which no value of `x` satisfies all `constraints`.
/// That must be so at `point`.
pub fn eliminate<'a>(
    x: Variable,
    constraints: &[(&FieldPoly, bool)],
    field: &Field,
    point: &dyn Fn(Variable) -> &'a Element,
    budget: &Budget,
) -> Result<Vec<FieldCondition>, Stopped> {
    let start = || Elimination { field, point, budget, conditions: Vec::new() };
    let layered: Vec<_> = constraints.iter().map(|&(poly, is_zero)| (poly.coefficients_in(x), is_zero)).collect();
    let most_terms = constraints.iter().map(|constraint| constraint.0.terms().len()).fold(MAX_TERMS, usize::max);
    let most_degree = constraints.iter().map(|constraint| constraint.0.degree()).fold(MAX_DEGREE, u32::max);
    let is_small = |(poly, _): &FieldCondition| poly.terms().len() <= most_terms && poly.degree() <= most_degree;

    let mut elimination = start();
    let effort = (EFFORT + 8 * (most_terms * constraints.len()) as u64) * (6 + field.cost());
    if budget.attempt(effort, || elimination.run(&layered))?.is_none() || !elimination.conditions.iter().all(is_small) {
        elimination = start();
        layered.iter().flat_map(|constraint| &constraint.0).for_each(|coefficient| elimination.fix(coefficient));
    }
    Ok(elimination.conditions)
}

struct Elimination<'a, 'b> {
    field: &'b Field,
    point: &'b dyn Fn(Variable) -> &'a Element,
    budget: &'b Budget,
    conditions: Vec<FieldCondition>,
}

impl Elimination<'_, '_> {
    fn value(&self, poly: &FieldPoly) -> Element {
        poly.value(self.field, self.point)
    }

    /// Whether `poly` vanishes at the point. The answer becomes a condition.
    fn vanishes(&mut self, poly: &FieldPoly) -> bool {
        let is_zero = self.value(poly).is_zero();
        if !poly.is_constant() {
            self.conditions.push((poly.clone(), is_zero));
        }
        is_zero
    }

    /// Makes it a condition that `poly` has its value at the point.
    fn fix(&mut self, poly: &FieldPoly) {
        self.vanishes(&poly.clone().sub(&FieldPoly::constant(self.value(poly)), self.field));
    }

    /// Drops the leading coefficients that vanish. That the next does not is left for the caller to note.
    fn trimmed(&mut self, mut layers: Layers) -> Layers {
        while let Some(leading) = layers.pop_if(|leading| self.value(leading).is_zero()) {
            self.vanishes(&leading);
        }
        layers
    }

    fn note_leading(&mut self, layers: &[FieldPoly]) {
        if let Some(leading) = layers.last() {
            self.vanishes(leading);
        }
    }

    fn run(&mut self, constraints: &[(Layers, bool)]) -> Result<(), Stopped> {
        // Under the conditions, every solution is a root of this.
        let mut common = Layers::new();
        for (equation, _) in constraints.iter().filter(|constraint| constraint.1) {
            let equation = self.trimmed(equation.clone());
            common = self.gcd(common, equation, false)?;
        }
        for (disequation, _) in constraints.iter().filter(|constraint| !constraint.1) {
            if common.len() == 1 {
                break;
            }
            let disequation = self.trimmed(disequation.clone());
            if disequation.is_empty() {
                return Ok(());
            }
            if common.is_empty() {
                common = self.field_equation()?;
            }
            common = self.without_roots_of(common, &disequation)?;
        }
        self.explain_no_roots(common)
    }

    /// `x^q - x`. Only disequations that exclude every element lead here, so `q` is at most the sum of their degrees.
    fn field_equation(&self) -> Result<Layers, Stopped> {
        let order = self.field.order().to_u64().unwrap_or(u64::MAX);
        self.budget.spend(order)?;
        let mut layers = vec![FieldPoly::default(); order as usize + 1];
        layers[1] = FieldPoly::constant(self.field.neg(&Element::ONE));
        layers[order as usize] = FieldPoly::constant(Element::ONE);
        Ok(layers)
    }

    /// The pseudo-quotient and the pseudo-remainder. The remainder is a combination of `a` and `b` unconditionally.
    fn divide(&self, mut a: Layers, b: &[FieldPoly]) -> Result<(Layers, Layers), Stopped> {
        let (field, budget, degree) = (self.field, self.budget, b.len() - 1);
        let is_monic = b[degree] == FieldPoly::constant(Element::ONE);
        for top in (degree..a.len()).rev() {
            let factor = a[top].clone();
            if factor.is_zero() {
                continue;
            }
            for index in (0..a.len()).filter(|&index| !is_monic && index != top) {
                a[index] = a[index].mul(&b[degree], field, budget)?;
            }
            for (layer, other) in a[top - degree..top].iter_mut().zip(b) {
                budget.spend(layer.cost(field))?;
                *layer = std::mem::take(layer).sub(&factor.mul(other, field, budget)?, field);
            }
        }
        Ok((a.split_off(degree.min(a.len())), a))
    }

    /// The last of the subresultant-like remainder sequence. It vanishes at the common roots, and if `must_divide`,
    /// the conditions also make it a divisor of both.
    fn gcd(&mut self, a: Layers, b: Layers, must_divide: bool) -> Result<Layers, Stopped> {
        let (mut a, mut b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let mut is_first = true;
        while !b.is_empty() {
            if must_divide {
                self.note_leading(&b);
            }
            if b.len() == 1 {
                return Ok(b);
            }
            let previous = a.last().filter(|_| !std::mem::take(&mut is_first)).cloned();
            let mut remainder = self.divide(a, &b)?.1;
            if let Some(previous) = previous {
                remainder = self.cancel(remainder, &previous)?;
            }
            (a, b) = (b, self.trimmed(remainder));
        }
        Ok(a)
    }

    /// Divides by `factor` as often as it goes. A remainder has a power of the leading coefficient of two steps
    /// before as a factor, and dividing by it gives the subresultant.
    fn cancel(&mut self, mut layers: Layers, factor: &FieldPoly) -> Result<Layers, Stopped> {
        while !factor.is_constant() && !layers.iter().all(FieldPoly::is_zero) {
            let quotients = layers.iter().map(|layer| layer.divide(factor, self.field, self.budget));
            let Some(quotients) = quotients.collect::<Result<Option<Layers>, _>>()? else { break };
            self.vanishes(factor);
            layers = quotients;
        }
        Ok(layers)
    }

    /// A polynomial that vanishes at the roots of `common` where `other` does not.
    fn without_roots_of(&mut self, mut common: Layers, other: &[FieldPoly]) -> Result<Layers, Stopped> {
        let at_point = |this: &Self, layers: &[FieldPoly]| layers.iter().map(|layer| this.value(layer)).collect();
        while self.field.poly_gcd(at_point(self, &common), at_point(self, other), self.budget)?.len() > 1 {
            let shared = self.gcd(common.clone(), other.to_vec(), true)?;
            common = self.divide(common, &shared)?.0;
        }
        Ok(common)
    }

    /// Conditions under which `common`, which has no root in the field at the point, has none.
    fn explain_no_roots(&mut self, common: Layers) -> Result<(), Stopped> {
        let (field, budget) = (self.field, self.budget);
        if common.len() <= 1 || common.iter().all(FieldPoly::is_constant) {
            self.note_leading(&common);
        } else if let [c, b, a] = &common[..]
            && field.order().bit(0)
        {
            // A discriminant that is not a square. With `a = 0` it would be one.
            let minus_four = field.integer(&(-4).into());
            self.fix(&b.mul(b, field, budget)?.add_scaled(&minus_four, &a.mul(c, field, budget)?, field));
        } else if field.order().to_u64().is_some_and(|order| order <= u64::from(MAX_DEGREE)) {
            let constant = self.gcd(self.field_equation()?, common, false)?;
            self.note_leading(&constant);
        } else {
            // The coefficients keep their proportions.
            self.note_leading(&common);
            let leading = &common[common.len() - 1];
            let inverse = field.neg(&field.inverse(&self.value(leading)));
            for layer in &common {
                self.vanishes(&layer.clone().add_scaled(&field.mul(&self.value(layer), &inverse), leading, field));
            }
        }
        Ok(())
    }
}
