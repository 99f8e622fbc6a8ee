//! The inference `values`: what facts in one variable leave it.

use mcsat_algebra::{Dense, Element, FieldPoly};
use rustc_hash::FxHashSet;

use super::{Derivation, Fact};
use crate::{Result, ensure};

/// No larger field is gone through.
const MOST_ELEMENTS: u64 = 1 << 20;

impl Derivation<'_, '_, '_, '_> {
    /// Reads `VARIABLE ROOTS : FACTS :`. The candidates are all the roots of the first fact if that is an equation, and
    /// else the whole field. The polynomial of the result is 1 if no candidate is left, and `x - v` if only `v` is.
    pub(super) fn values(&mut self) -> Result<Fact> {
        let (x, mut values, mut facts) = (self.variable()?, Vec::new(), Vec::new());
        while let Some(word) = self.step.words.next() {
            values.push(self.element(word)?);
        }
        while let Some(word) = self.step.words.next() {
            let index = self.rest_on(word)?;
            let Fact { poly, is_nonzero, .. } = &self.facts[index];
            self.budget.spend(poly.cost(&self.field) + u64::from(poly.degree()))?;
            ensure(poly.variables().iter().all(|&own| own == x), "a fact has another variable")?;
            facts.push((poly.to_dense(x, &self.field), *is_nonzero));
        }
        match facts.first() {
            Some((poly, false)) if !poly.is_empty() => self.are_all_roots(&values, poly)?,
            _ => {
                let order = self.field.order().to_u64().filter(|&order| order <= MOST_ELEMENTS);
                self.budget.spend(order.ok_or("the field is too large to go through")?)?;
                values = self.field.elements().collect();
            }
        }
        for (poly, is_nonzero) in &facts {
            self.budget.spend((values.len() * (1 + poly.len())) as u64 * self.field.cost())?;
            values.retain(|value| self.field.poly_value(poly, value).is_zero() != *is_nonzero);
        }
        let poly = match &values[..] {
            [] => FieldPoly::constant(Element::ONE),
            [value] => FieldPoly::with_root(x, value.clone(), &self.field),
            _ => FieldPoly::default(),
        };
        Ok(Fact { values: Some((x, values)), ..Fact::zero(poly) })
    }

    /// A polynomial has as many roots as its greatest common divisor with `x^q - x` has degrees.
    fn are_all_roots(&self, roots: &[Element], poly: &Dense) -> Result<()> {
        let (field, x) = (&self.field, [Element::ZERO, Element::ONE]);
        self.budget.spend((roots.len() * poly.len()) as u64 * field.cost())?;
        ensure(roots.iter().all(|root| field.poly_value(poly, root).is_zero()), "a value is no root")?;
        ensure(FxHashSet::from_iter(roots).len() == roots.len(), "a root is listed twice")?;
        if roots.len() + 1 == poly.len() {
            return Ok(());
        }
        let power = field.poly_pow_mod(&x, field.order(), poly, self.budget)?;
        let common = field.poly_gcd(poly.clone(), field.poly_sub(&power, &x), self.budget)?;
        ensure(roots.len() + 1 == common.len(), "a root is missing")
    }
}
