//! Exact work on numbers, which may take long for irrational ones.

use mcsat_algebra::{Budget, Formula, Integer, Poly, Real, Stopped, UPoly, Variable};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{Op, Sort, Term, TermStore, Value, Visit};
use crate::Limits;

impl Value {
    /// The inverse of [`Self::to_root`], for any polynomial but 0. `None` if it has no root at that place.
    pub fn from_root(coefficients: &[BigInt], place: usize, limits: &Limits) -> Result<Option<Self>, Stopped> {
        let polynomial: UPoly = coefficients.iter().map(Integer::from).collect();
        let roots =
            if polynomial.is_zero() { Vec::new() } else { limits.run(|budget| polynomial.real_roots(budget))? };
        Ok(place.checked_sub(1).and_then(|place| roots.into_iter().nth(place)).map(Self::from))
    }

    /// If this is a number: the first part of [`Self::to_root`], which at a high degree costs far less than the whole.
    pub fn minimal_polynomial(&self, limits: &Limits) -> Result<Option<Vec<BigInt>>, Stopped> {
        self.inspect(limits, |number, budget| {
            Ok(number.minimal_polynomial(budget)?.coefficients().iter().map(BigInt::from).collect())
        })
    }

    /// If this is a number: the nearest multiples of 2 to the `-bits` that are not above it, and not below it.
    pub fn bounds(&self, bits: u32, limits: &Limits) -> Result<Option<[Self; 2]>, Stopped> {
        self.inspect(limits, |number, budget| {
            number.try_bounds(bits, budget).map(|ends| [ends.0.into(), ends.1.into()])
        })
    }

    /// If this is a number: its decimal expansion, cut off after so many places, and whether that is exact.
    pub fn to_decimal(&self, places: u32, limits: &Limits) -> Result<Option<(String, bool)>, Stopped> {
        self.inspect(limits, |number, budget| budget.spend(places.into()).map(|()| number.to_decimal(places)))
    }

    fn inspect<T>(
        &self,
        limits: &Limits,
        job: impl FnOnce(&Real, &Budget) -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        self.as_number().map(|number| limits.run(|budget| job(number, budget))).transpose()
    }
}

impl TermStore {
    /// `root`, in which each number whose polynomial may take long to find gives way to a term that computes it. Such a
    /// term is quick to print.
    pub fn spell_numbers(&mut self, root: Term) -> Term {
        self.with_formulas(root, &mut FxHashMap::default())
    }

    /// The depth of formulas, and so of the recursion, is limited.
    fn with_formulas(&mut self, root: Term, images: &mut FxHashMap<Term, Term>) -> Term {
        for term in self.post_order(&[root], |term| Visit::unless(images.contains_key(&term))) {
            let number = self.value(term).and_then(Value::as_number).cloned();
            let Some(formula) = number.as_ref().and_then(Real::formula) else { continue };
            let shallow = match formula {
                Formula::Radical(radicand, degree) => {
                    let radicand = self.constant(radicand.clone().into(), Sort::Real);
                    self.intern(Op::Root(*degree), &[radicand], Sort::Real)
                }
                Formula::Quotient { numerator, denominator, point } => {
                    let [top, bottom] = [numerator, denominator].map(|poly| self.polynomial_at(poly, point));
                    if denominator.is_one() { top } else { self.intern(Op::Div, &[top, bottom], Sort::Real) }
                }
            };
            let image = self.with_formulas(shallow, images);
            images.insert(term, image);
        }
        self.replace(root, images)
    }

    fn polynomial_at(&mut self, poly: &Poly, point: &[(Variable, Real)]) -> Term {
        let parts: FxHashMap<_, _> =
            point.iter().map(|(x, part)| (*x, self.constant(part.clone().into(), Sort::Real))).collect();
        self.polynomial(&poly.rename(|x| parts[&x].into()), &Integer::ONE)
    }
}
