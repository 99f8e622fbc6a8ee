//! Sparse polynomials in many variables over a field. They do not hold their field, so operations are given it.

use std::cmp::Ordering;

use super::univariate::trimmed;
use super::{Dense, Element, Field};
use crate::{Budget, Monomial, Stopped, Variable};

/// The graded reverse lexicographic order.
pub(super) fn graded(a: &Monomial, b: &Monomial) -> Ordering {
    a.degree().cmp(&b.degree()).then_with(|| b.powers().iter().rev().cmp(a.powers().iter().rev()))
}

/// A polynomial. Products use the field equation `x^q = x`, so that equal functions are equal polynomials.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct FieldPoly {
    /// Monomials strictly fall in the graded order, and no coefficient is zero.
    pub(super) terms: Vec<(Monomial, Element)>,
}

impl FieldPoly {
    /// A constant.
    pub fn constant(value: Element) -> Self {
        Self { terms: if value.is_zero() { Vec::new() } else { vec![(Monomial::one(), value)] } }
    }

    /// A variable.
    pub fn variable(x: Variable) -> Self {
        Self { terms: vec![(Monomial::power(x, 1), Element::ONE)] }
    }

    /// The sum of `terms`, which may come in any order.
    pub fn from_terms(mut terms: Vec<(Monomial, Element)>, field: &Field) -> Self {
        terms.sort_by(|a, b| graded(&b.0, &a.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = field.add(&kept.1, &next.1);
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms }
    }

    /// `x - value`.
    pub fn with_root(x: Variable, value: Element, field: &Field) -> Self {
        Self::variable(x).sub(&Self::constant(value), field)
    }

    /// The terms, the leading one first.
    pub fn terms(&self) -> &[(Monomial, Element)] {
        &self.terms
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether there is no variable.
    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    /// The total degree, and 0 for zero.
    pub fn degree(&self) -> u32 {
        self.terms.first().map_or(0, |term| term.0.degree())
    }

    /// The variables, in rising order.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables: Vec<_> = self.terms.iter().flat_map(|term| term.0.powers()).map(|power| power.0).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// The polynomial with each variable replaced by another.
    pub fn rename(&self, field: &Field, mut name: impl FnMut(Variable) -> Variable) -> Self {
        let mut renamed =
            |monomial: &Monomial| Monomial::from_powers(monomial.powers().iter().map(|&(x, e)| (name(x), e)));
        Self::from_terms(self.terms.iter().map(|(monomial, c)| (renamed(monomial), c.clone())).collect(), field)
    }

    /// The product with a constant that is not 0.
    pub fn scale(mut self, factor: &Element, field: &Field) -> Self {
        if !factor.is_one() {
            self.terms.iter_mut().for_each(|term| term.1 = field.mul(&term.1, factor));
        }
        self
    }

    /// The multiple whose leading coefficient is 1.
    pub fn monic(self, field: &Field) -> Self {
        let inverse = self.terms.first().map_or(Element::ONE, |term| field.inverse(&term.1));
        self.scale(&inverse, field)
    }

    /// `self + factor · other`.
    pub fn add_scaled(mut self, factor: &Element, other: &Self, field: &Field) -> Self {
        self.terms.extend(other.terms.iter().map(|(monomial, c)| (monomial.clone(), field.mul(factor, c))));
        Self::from_terms(self.terms, field)
    }

    /// `self - other`.
    pub fn sub(self, other: &Self, field: &Field) -> Self {
        self.add_scaled(&field.neg(&Element::ONE), other, field)
    }

    /// The work of building or merging this polynomial.
    pub fn cost(&self, field: &Field) -> u64 {
        (1 + self.terms.len() as u64) * (6 + field.cost())
    }

    /// Appends the product with one term to `sum`.
    fn push_multiple(&self, (monomial, c): &(Monomial, Element), field: &Field, sum: &mut Vec<(Monomial, Element)>) {
        let product = |(other, d): &(Monomial, Element)| (reduced(monomial * other, field), field.mul(c, d));
        sum.extend(self.terms.iter().map(product));
    }

    /// `self · other`.
    pub fn mul(&self, other: &Self, field: &Field, budget: &Budget) -> Result<Self, Stopped> {
        let mut sum = Vec::new();
        for term in &self.terms {
            budget.spend(2 * other.cost(field))?;
            other.push_multiple(term, field, &mut sum);
        }
        Ok(Self::from_terms(sum, field))
    }

    /// The quotient, if `divisor`, which is not zero, leaves no remainder.
    pub(super) fn divide(&self, divisor: &Self, field: &Field, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let (Some(first), Some(last)) = (divisor.terms.first(), divisor.terms.last()) else { return Ok(None) };
        let divides = |term: Option<&(Monomial, _)>, by: &Monomial| term.is_none_or(|term| term.0.divide(by).is_some());
        if !divides(self.terms.first(), &first.0) || !divides(self.terms.last(), &last.0) {
            return Ok(None);
        }
        let (inverse, mut rest, mut quotient) = (field.inverse(&first.1), self.clone(), Self::default());
        while let Some((monomial, c)) = rest.terms.first() {
            budget.spend(rest.cost(field) + divisor.cost(field))?;
            let Some(monomial) = monomial.divide(&first.0) else { return Ok(None) };
            let c = field.mul(c, &inverse);
            let opposite = |(other, d): &(Monomial, Element)| (&monomial * other, field.neg(&field.mul(&c, d)));
            rest.terms.extend(divisor.terms.iter().map(opposite));
            rest = Self::from_terms(rest.terms, field);
            quotient.terms.push((monomial, c));
        }
        Ok(Some(quotient))
    }

    /// The coefficients of the powers of `x`, from the constant one to the last that is not zero.
    pub fn coefficients_in(&self, x: Variable) -> Vec<Self> {
        let mut coefficients = Vec::new();
        for (monomial, c) in &self.terms {
            let power = monomial.degree_in(x) as usize;
            coefficients.resize_with(coefficients.len().max(power + 1), Self::default);
            coefficients[power].terms.push((monomial.without(x), c.clone()));
        }
        coefficients
    }

    /// The polynomial with `x` replaced by `image`.
    pub fn substitute(&self, x: Variable, image: &Self, field: &Field, budget: &Budget) -> Result<Self, Stopped> {
        budget.spend(self.cost(field))?;
        let (mut sum, mut powers) = (Vec::with_capacity(self.terms.len()), Vec::new());
        for (monomial, c) in &self.terms {
            let Some(index) = (monomial.degree_in(x) as usize).checked_sub(1) else {
                sum.push((monomial.clone(), c.clone()));
                continue;
            };
            while powers.len() < index {
                powers.push(powers.last().unwrap_or(image).mul(image, field, budget)?);
            }
            let power = if index == 0 { image } else { &powers[index - 1] };
            budget.spend(power.cost(field))?;
            power.push_multiple(&(monomial.without(x), c.clone()), field, &mut sum);
        }
        Ok(Self::from_terms(sum, field))
    }

    /// The value at a point.
    pub fn value<'a>(&self, field: &Field, point: impl Fn(Variable) -> &'a Element) -> Element {
        let add =
            |sum, (monomial, c): &(Monomial, Element)| field.add(&sum, &term_value(c, monomial, None, field, &point));
        self.terms.iter().fold(Element::ZERO, add)
    }

    /// The polynomial in `x` that is left at a point of the other variables.
    pub fn specialize<'a>(&self, x: Variable, field: &Field, point: impl Fn(Variable) -> &'a Element) -> Dense {
        let mut dense = Vec::new();
        for (monomial, c) in &self.terms {
            let power = monomial.degree_in(x) as usize;
            dense.resize(dense.len().max(power + 1), Element::ZERO);
            dense[power] = field.add(&dense[power], &term_value(c, monomial, Some(x), field, &point));
        }
        trimmed(dense)
    }

    /// This polynomial, whose only variable is `x`, as a dense one.
    pub fn to_dense(&self, x: Variable, field: &Field) -> Dense {
        let unused = Element::ZERO;
        self.specialize(x, field, |_| &unused)
    }
}

/// The monomial with exponents below the order that is the same function.
fn reduced(monomial: Monomial, field: &Field) -> Monomial {
    match field.order().to_u64().and_then(|order| u32::try_from(order).ok()) {
        Some(order) if monomial.powers().iter().any(|power| power.1 >= order) => {
            Monomial::from_sorted(monomial.powers().iter().map(|&(x, e)| (x, (e - 1) % (order - 1) + 1)))
        }
        _ => monomial,
    }
}

fn term_value<'a>(
    coefficient: &Element,
    monomial: &Monomial,
    except: Option<Variable>,
    field: &Field,
    point: impl Fn(Variable) -> &'a Element,
) -> Element {
    let powers = monomial.powers().iter().filter(|power| Some(power.0) != except);
    powers.fold(coefficient.clone(), |product, &(x, exponent)| match exponent {
        1 => field.mul(&product, point(x)),
        _ => field.mul(&product, &field.pow(point(x), &exponent.into())),
    })
}
