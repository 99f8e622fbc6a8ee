//! Arithmetic over irrational values, kept symbolic.
//!
//! Each sum or product of algebraic numbers costs a resultant and multiplies the degree. The sign of a whole
//! polynomial at a point mostly needs just intervals, so results stay quotients of polynomials until one is asked for.

use indexmap::IndexSet;
use mcsat_algebra::{Budget, Point, Poly, Rational, Real, Sign, Stopped, Variable};
use rustc_hash::FxBuildHasher;

/// A variable's degree may pass that of its number by this much. Reducing it sooner would make sparse terms dense.
const DEGREE_SLACK: u32 = 32;

/// The distinct irrational values met so far. The one at index `i` is the value of variable `i`.
#[derive(Debug, Default)]
pub(super) struct Irrationals(IndexSet<Real, FxBuildHasher>);

/// A number, as a quotient of polynomials over [`Irrationals`]. The denominator's value is positive.
#[derive(Clone, Debug)]
pub(super) struct Quotient {
    numerator: Poly,
    denominator: Poly,
}

impl Point for Irrationals {
    fn value(&self, x: Variable) -> &Real {
        &self.0[x.0 as usize]
    }
}

impl Irrationals {
    pub fn quotient(&mut self, number: &Real) -> Quotient {
        match number.as_rational() {
            Some(rational) => Quotient::from(rational),
            None => {
                let variable = Variable(self.0.insert_full(number.clone()).0 as u32);
                Quotient { numerator: Poly::variable(variable), denominator: Poly::one() }
            }
        }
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

    pub fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

/// The operations on quotients.
pub(super) struct Field<'a> {
    pub point: &'a Irrationals,
    pub budget: &'a Budget,
}

impl Field<'_> {
    pub fn sign(&self, a: &Quotient) -> Result<Sign, Stopped> {
        a.numerator.sign_at(self.point, self.budget)
    }

    pub fn value(&self, a: &Quotient) -> Result<Real, Stopped> {
        let factor = a.denominator.value_at(self.point, self.budget)?.recip(self.budget)?;
        a.numerator.value_at(self.point, self.budget)?.mul(&factor, self.budget)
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

    pub fn add(&self, a: &Quotient, b: &Quotient) -> Result<Quotient, Stopped> {
        if a.denominator == b.denominator {
            return self.reduce(&a.numerator + &b.numerator, a.denominator.clone());
        }
        let left = a.numerator.product(&b.denominator, self.budget)?;
        let right = b.numerator.product(&a.denominator, self.budget)?;
        self.reduce(&left + &right, a.denominator.product(&b.denominator, self.budget)?)
    }

    pub fn multiply(&self, a: &Quotient, b: &Quotient) -> Result<Quotient, Stopped> {
        self.reduce(
            a.numerator.product(&b.numerator, self.budget)?,
            a.denominator.product(&b.denominator, self.budget)?,
        )
    }

    pub fn power(&self, base: &Quotient, exponent: u32) -> Result<Quotient, Stopped> {
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(Quotient::from(&Rational::ONE), |power, place| {
            let square = self.multiply(&power, &power)?;
            if exponent >> place & 1 == 1 { self.multiply(&square, base) } else { Ok(square) }
        })
    }

    /// `a / b`, unless `b` is zero.
    pub fn divide(&self, a: &Quotient, b: &Quotient) -> Result<Option<Quotient>, Stopped> {
        let reciprocal = match self.sign(b)? {
            Sign::Zero => return Ok(None),
            Sign::Positive => Quotient { numerator: b.denominator.clone(), denominator: b.numerator.clone() },
            Sign::Negative => Quotient { numerator: -&b.denominator, denominator: -&b.numerator },
        };
        self.multiply(a, &reciprocal).map(Some)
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
        for (x, degree) in poly.degrees() {
            if let Real::Algebraic(number) = self.point.value(x)
                && degree > number.polynomial().degree() as u32 + DEGREE_SLACK
            {
                let (remainder, steps) =
                    poly.pseudo_remainder(&Poly::from_univariate(x, number.polynomial()), x, self.budget)?;
                (*poly, *other) = (remainder, other.scale(&number.polynomial().leading().pow(steps)));
            }
        }
        Ok(())
    }
}
