//! Arithmetic over irrational values, kept symbolic.
//!
//! Each sum or product of algebraic numbers costs a resultant and multiplies the degree. The sign of a whole
//! polynomial at a point mostly needs just intervals, so results stay quotients of polynomials until one is asked for.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Real;
use super::deferred::{Deferred, Formula, MAX_EAGER_DEGREE};
use crate::{Budget, Integer, Monomial, Point, Poly, Rational, Sign, Stopped, Variable};

/// A variable's degree may pass that of its number by this much. Reducing it sooner would make sparse terms dense.
const DEGREE_SLACK: u32 = 32;

/// The distinct irrational values met so far. The one at index `i` is the value of variable `i`.
#[derive(Debug, Default)]
pub struct Irrationals {
    values: IndexSet<Real, FxBuildHasher>,
    /// For each deferred radical, its equation over earlier variables, which leads with a positive number.
    radicals: Vec<(Variable, Poly)>,
}

/// A number, as a quotient of polynomials over [`Irrationals`]. The denominator's value is positive.
#[derive(Clone, Debug)]
pub struct Quotient {
    numerator: Poly,
    denominator: Poly,
}

impl Point for Irrationals {
    fn value(&self, x: Variable) -> &Real {
        &self.values[x.0 as usize]
    }
}

impl Irrationals {
    /// The quotient for a number. A deferred one is taken apart, so that equal parts cancel.
    pub fn quotient(&mut self, number: &Real) -> Quotient {
        match (number, number.deferred().map(Deferred::formula)) {
            (Real::Rational(rational), _) => Quotient::from(rational),
            (_, Some(Formula::Quotient { numerator, denominator, point })) => {
                let names: Vec<_> = point.iter().map(|(x, value)| (*x, self.variable(value))).collect();
                let name = |x| names[names.partition_point(|pair| pair.0 < x)].1;
                Quotient { numerator: numerator.rename(name), denominator: denominator.rename(name) }
            }
            _ => Quotient { numerator: Poly::variable(self.variable(number)), denominator: Poly::one() },
        }
    }

    fn variable(&mut self, number: &Real) -> Variable {
        if let Some(index) = self.values.get_index_of(number) {
            return Variable(index as u32);
        }
        let radicand = number.as_radical().map(|(radicand, degree)| (self.quotient(radicand), degree));
        let (index, is_new) = self.values.insert_full(number.clone());
        let x = Variable(index as u32);
        if let Some((Quotient { numerator, denominator }, degree)) = radicand.filter(|_| is_new) {
            let power = Monomial::power(x, degree);
            let leading = denominator.terms().iter().map(|(monomial, factor)| (monomial * &power, factor.clone()));
            self.radicals.push((x, &Poly::from_terms(leading) - &numerator));
        }
        x
    }
}

impl From<&Rational> for Quotient {
    fn from(number: &Rational) -> Self {
        Self {
            numerator: Poly::constant(number.numerator().clone()),
            denominator: Poly::constant(number.denominator().clone()),
        }
    }
}

impl Quotient {
    /// The number, if no variable is left.
    pub fn as_rational(&self) -> Option<Rational> {
        Some(Rational::new(self.numerator.as_constant()?, self.denominator.as_constant()?))
    }

    /// One divided by this, which has that sign.
    pub(super) fn recip(&self, sign: Sign) -> Self {
        let signed = |poly: &Poly| if sign == Sign::Negative { -poly } else { poly.clone() };
        Self { numerator: signed(&self.denominator), denominator: signed(&self.numerator) }
    }

    /// The negation.
    pub fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

/// The operations on quotients.
pub struct Arithmetic<'a> {
    /// The values of their variables.
    pub point: &'a Irrationals,
    /// What all operations spend.
    pub budget: &'a Budget,
}

impl Arithmetic<'_> {
    /// The exact sign.
    pub fn sign(&self, a: &Quotient) -> Result<Sign, Stopped> {
        self.budget.spend(1 + a.numerator.terms().len() as u64)?;
        if let Some(sign) = a.numerator.enclosure_at(self.point).sign() {
            return Ok(sign);
        }
        self.formula(&Quotient { numerator: a.numerator.clone(), denominator: Poly::one() }).sign(self.budget)
    }

    /// The number, which is deferred if its degree may be high.
    pub fn value(&self, a: &Quotient) -> Result<Real, Stopped> {
        let formula = self.formula(a);
        if formula.degree() > MAX_EAGER_DEGREE { formula.defer(self.budget) } else { formula.evaluate(self.budget) }
    }

    pub(super) fn formula(&self, a: &Quotient) -> Formula {
        let mut variables = [a.numerator.variables(), a.denominator.variables()].concat();
        variables.sort_unstable();
        variables.dedup();
        let point = variables.into_iter().map(|x| (x, self.point.value(x).clone())).collect();
        Formula::Quotient { numerator: a.numerator.clone(), denominator: a.denominator.clone(), point }
    }

    /// Halving the list keeps a long sum from taking quadratic time.
    pub fn sum(&self, terms: &[Quotient]) -> Result<Quotient, Stopped> {
        match terms {
            [] => Ok(Quotient::from(&Rational::ZERO)),
            [term] => Ok(term.clone()),
            _ => {
                let (left, right) = terms.split_at(terms.len() / 2);
                self.add(&self.sum(left)?, &self.sum(right)?)
            }
        }
    }

    /// The sum.
    pub fn add(&self, a: &Quotient, b: &Quotient) -> Result<Quotient, Stopped> {
        if a.denominator == b.denominator {
            return self.reduce(&a.numerator + &b.numerator, a.denominator.clone());
        }
        let left = a.numerator.product(&b.denominator, self.budget)?;
        let right = b.numerator.product(&a.denominator, self.budget)?;
        self.reduce(&left + &right, a.denominator.product(&b.denominator, self.budget)?)
    }

    /// The product.
    pub fn multiply(&self, a: &Quotient, b: &Quotient) -> Result<Quotient, Stopped> {
        self.reduce(
            a.numerator.product(&b.numerator, self.budget)?,
            a.denominator.product(&b.denominator, self.budget)?,
        )
    }

    /// The power, by repeated squaring.
    pub fn power(&self, base: &Quotient, exponent: u32) -> Result<Quotient, Stopped> {
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(Quotient::from(&Rational::ONE), |power, place| {
            let square = self.multiply(&power, &power)?;
            if exponent >> place & 1 == 1 { self.multiply(&square, base) } else { Ok(square) }
        })
    }

    /// `a / b`, unless `b` is zero.
    pub fn divide(&self, a: &Quotient, b: &Quotient) -> Result<Option<Quotient>, Stopped> {
        match self.sign(b)? {
            Sign::Zero => Ok(None),
            sign => self.multiply(a, &b.recip(sign)).map(Some),
        }
    }

    /// The same quotient, with bounded degrees and no common integer factor.
    fn reduce(&self, mut numerator: Poly, mut denominator: Poly) -> Result<Quotient, Stopped> {
        self.budget.spend(10 + numerator.terms().len() as u64)?;
        self.lower_degrees(&mut numerator, &mut denominator)?;
        self.lower_degrees(&mut denominator, &mut numerator)?;
        if !denominator.is_one() {
            let common = Poly::constant(numerator.content().gcd(&denominator.content()));
            numerator = numerator.divide_exact(&common, self.budget)?;
            denominator = denominator.divide_exact(&common, self.budget)?;
        }
        Ok(Quotient { numerator, denominator })
    }

    /// Reduces `poly` by the polynomials of its variables. That scales its value by a positive number, so `other` too.
    fn lower_degrees(&self, poly: &mut Poly, other: &mut Poly) -> Result<(), Stopped> {
        let mut lower = |poly: &mut Poly, equation: &Poly, x| {
            let (remainder, steps) = poly.pseudo_remainder(equation, x, self.budget)?;
            let scale = equation.leading_coefficient(x).pow(steps, self.budget)?;
            (*poly, *other) = (remainder, other.product(&scale, self.budget)?);
            Ok::<_, Stopped>(())
        };
        for (x, equation) in self.point.radicals.iter().rev() {
            if poly.degree(*x) >= equation.degree(*x) {
                lower(poly, equation, *x)?;
            }
        }
        for (x, degree) in poly.degrees() {
            let value = self.point.value(x);
            let (Real::Algebraic(number), None) = (value, value.deferred()) else { continue };
            let equation = number.polynomial();
            let is_binomial = || equation.coefficients()[1..equation.degree()].iter().all(Integer::is_zero);
            if degree.checked_sub(equation.degree() as u32).is_some_and(|over| over > DEGREE_SLACK || is_binomial()) {
                lower(poly, &Poly::from_univariate(x, equation), x)?;
            }
        }
        Ok(())
    }
}
