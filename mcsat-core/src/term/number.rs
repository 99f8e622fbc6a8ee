//! Exact work on numbers, which may take long for irrational ones.

use mcsat_algebra::{Budget, Formula, Integer, Poly, Rational, Real, Stopped, UPoly, Variable};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{BitVector, Op, Sort, Term, TermStore, Value, Visit};
use crate::Limits;

impl Value {
    /// A rational number. `None` if the denominator is 0.
    pub fn from_fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Option<Self> {
        let denominator = Integer::from(denominator.into());
        (!denominator.is_zero()).then(|| Rational::new(numerator.into().into(), denominator).into())
    }

    /// Exactly this number. `None` if it is not finite.
    pub fn from_f64(number: f64) -> Option<Self> {
        Rational::from_f64(number).map(Self::from)
    }

    /// The value of [`TermStore::numeral`], if `sort` is one of numbers, of bit-vectors or a finite field.
    pub fn from_numeral(sort: &Sort, number: impl Into<BigInt>) -> Option<Self> {
        let number = Integer::from(number.into());
        match sort {
            Sort::Int | Sort::Real | Sort::BitVec(1..=Sort::MAX_WIDTH) => Some(Self::multiple_of_one(sort, number)),
            Sort::Field(field) => Some(Self::in_field(field, field.nth(number.mod_floor(field.order())))),
            _ => None,
        }
    }

    /// `number` times the 1 of `sort`.
    pub(crate) fn multiple_of_one(sort: &Sort, number: impl Into<Integer>) -> Self {
        match sort {
            Sort::BitVec(width) => BitVector::new(*width, number.into()).into(),
            Sort::Field(field) => Self::in_field(field, field.integer(&number.into())),
            _ => number.into().into(),
        }
    }

    /// The real roots, in rising order, of the polynomial with these coefficients by rising degree. 0 has none.
    pub fn real_roots(coefficients: &[BigInt], limits: &Limits) -> Result<Vec<Self>, Stopped> {
        let polynomial: UPoly = coefficients.iter().map(Integer::from).collect();
        let roots =
            if polynomial.is_zero() { Vec::new() } else { limits.run(|budget| polynomial.real_roots(budget))? };
        Ok(roots.into_iter().map(Self::from).collect())
    }

    /// The inverse of [`Self::to_root`], for any polynomial but 0. `None` if it has no root at that place.
    pub fn from_root(coefficients: &[BigInt], place: usize, limits: &Limits) -> Result<Option<Self>, Stopped> {
        let roots = Self::real_roots(coefficients, limits)?;
        Ok(place.checked_sub(1).and_then(|place| roots.into_iter().nth(place)))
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
    /// Whether `term` is the constant `number` times the 1 of its sort.
    pub(crate) fn is_constant(&self, term: Term, number: i32) -> bool {
        self.value(term).is_some_and(|value| match value {
            Value::Number(_) => value.as_integer().and_then(Integer::to_i64) == Some(number.into()),
            _ => *value == Value::multiple_of_one(self.sort(term), number),
        })
    }

    /// The rational number that `term` writes: a numeral or a quotient of two, with any signs.
    pub(crate) fn as_fraction(&self, term: Term) -> Option<Rational> {
        let unsigned = |mut term: Term| {
            let mut sign = Rational::ONE;
            while let (op @ (Op::Neg | Op::ToReal), &[arg]) = (self.op(term), self.args(term)) {
                (sign, term) = (if *op == Op::Neg { -sign } else { sign }, arg);
            }
            (sign, term)
        };
        let numeral =
            |term| Some(unsigned(term)).and_then(|(sign, term)| Some(sign * self.value(term)?.as_rational()?));
        let (sign, inner) = unsigned(term);
        let (Op::Div, &[top, bottom]) = (self.op(inner), self.args(inner)) else { return numeral(term) };
        Some(sign * &numeral(top)? / &numeral(bottom).filter(|bottom| !bottom.is_zero())?)
    }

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
