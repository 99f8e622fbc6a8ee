//! Exact field operations. On one root of a polynomial they give another; on more they leave a formula.

use super::algebraic::Definition;
use super::cell::{Cell, Isolated, TIGHT_BITS};
use super::isolate::quadratic_roots;
use super::{Algebraic, Real, power_sums, unbudgeted};
use crate::number::product_work;
use crate::{Budget, Integer, Interval, Rational, Stopped, UPoly};

impl Real {
    /// The negation.
    pub fn neg(&self) -> Self {
        match self {
            Self::Rational(value) => Self::Rational(-value),
            Self::Algebraic(_) if self.deferred().is_some() => unbudgeted(|budget| Self::ZERO.sub(self, budget)),
            Self::Algebraic(value) => Self::Algebraic(value.negated()),
        }
    }

    /// Whether an operation on both is left as a formula.
    fn defers_with(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Algebraic(_), Self::Algebraic(_)))
            || self.deferred().or(other.deferred()).is_some()
    }

    /// The sum.
    pub fn add(&self, other: &Self, budget: &Budget) -> Result<Self, Stopped> {
        if self.defers_with(other) {
            return Self::symbolically([self, other], budget, |field, operands| field.sum(operands));
        }
        self.add_eagerly(other, budget)
    }

    /// The sum of two numbers that are not deferred, with its polynomial.
    pub(crate) fn add_eagerly(&self, other: &Self, budget: &Budget) -> Result<Self, Stopped> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => budget.spend(rational_work(a, b)).map(|()| (a + b).into()),
            (Self::Algebraic(a), Self::Rational(b)) | (Self::Rational(b), Self::Algebraic(a)) => a.plus(b, budget),
            (Self::Algebraic(a), Self::Algebraic(b)) if a.try_cmp(b, budget)?.is_eq() => a.times(&2.into(), budget),
            (Self::Algebraic(a), Self::Algebraic(b)) if a.try_cmp(&b.negated(), budget)?.is_eq() => Ok(Self::ZERO),
            (Self::Algebraic(a), Self::Algebraic(b)) => {
                let sums = power_sums::of_sums(a.minimal_polynomial(budget)?, b.minimal_polynomial(budget)?, budget)?;
                select(&sums, a.enclosure() + b.enclosure(), |bits| corners(a, b, bits, budget), budget)
            }
        }
    }

    /// The difference.
    pub fn sub(&self, other: &Self, budget: &Budget) -> Result<Self, Stopped> {
        if self.defers_with(other) {
            return Self::symbolically([self, other], budget, |field, pair| field.add(&pair[0], &pair[1].negated()));
        }
        self.add_eagerly(&other.neg(), budget)
    }

    /// The product.
    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self, Stopped> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => budget.spend(rational_work(a, b)).map(|()| (a * b).into()),
            (Self::Algebraic(a), Self::Rational(b)) | (Self::Rational(b), Self::Algebraic(a))
                if a.deferred().is_none() =>
            {
                a.times(b, budget)
            }
            _ => Self::symbolically([self, other], budget, |field, pair| field.multiply(&pair[0], &pair[1])),
        }
    }

    /// One divided by this, which must not be zero.
    pub fn recip(&self, budget: &Budget) -> Result<Self, Stopped> {
        match self {
            Self::Rational(value) => Ok(value.recip().into()),
            Self::Algebraic(_) if self.deferred().is_some() => {
                Self::symbolically([self], budget, |_, operand| Ok(operand[0].recip(self.sign())))
            }
            Self::Algebraic(value) => value.image(value.polynomial().clone().reversed(), Rational::recip, budget),
        }
    }

    /// This to the power `exponent`, where 0 to the power 0 is 1.
    pub fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self, Stopped> {
        match (self, exponent) {
            (_, 0) => Ok(Self::ONE),
            (_, 1) => Ok(self.clone()),
            (Self::Rational(value), _) => rational_power(value, exponent, budget).map(Self::from),
            _ if self.deferred().is_some() => {
                Self::symbolically([self], budget, |field, base| field.power(&base[0], exponent))
            }
            (Self::Algebraic(value), _) => {
                let powers = power_sums::of_powers(value.minimal_polynomial(budget)?, exponent, budget)?;
                let ends = |bits| {
                    let ends = value.cell_with_bits(bits, budget)?.ends();
                    ends.iter().map(|end| rational_power(end, exponent, budget)).collect()
                };
                select(&powers, value.enclosure().pow(exponent), ends, budget)
            }
        }
    }
}

fn size_bits(value: &Rational) -> usize {
    value.numerator().bit_length() + value.denominator().bit_length()
}

fn rational_work(a: &Rational, b: &Rational) -> u64 {
    4 * product_work(size_bits(a), size_bits(b))
}

fn rational_power(base: &Rational, exponent: u32, budget: &Budget) -> Result<Rational, Stopped> {
    let half = size_bits(base).saturating_sub(2).saturating_mul(exponent as usize) / 2;
    budget.spend(product_work(half, half))?;
    Ok(base.pow(exponent))
}

/// The sums of the ends of cells around two numbers.
fn corners(a: &Algebraic, b: &Algebraic, bits: usize, budget: &Budget) -> Result<Vec<Rational>, Stopped> {
    let (left, right) = (a.cell_with_bits(bits, budget)?.ends(), b.cell_with_bits(bits, budget)?.ends());
    Ok(left.iter().flat_map(|a| right.iter().map(move |b| a + b)).collect())
}

/// The root of `polynomial` that lies in `enclosure` and, at every precision, in the hull of `bounds`.
pub(super) fn select(
    polynomial: &UPoly,
    enclosure: Interval,
    bounds: impl Fn(usize) -> Result<Vec<Rational>, Stopped>,
    budget: &Budget,
) -> Result<Real, Stopped> {
    let mut roots = polynomial.real_roots(budget)?;
    roots.retain(|root| root.enclosure().lo <= enclosure.hi && enclosure.lo <= root.enclosure().hi);
    let mut bits = TIGHT_BITS;
    while roots.len() > 1 {
        bits *= 2;
        let bounds: Vec<Real> = bounds(bits)?.into_iter().map(Real::from).collect();
        for root in std::mem::take(&mut roots) {
            let sides = bounds.iter().map(|bound| root.try_cmp(bound, budget)).collect::<Result<Vec<_>, _>>()?;
            if sides.iter().any(|side| side.is_le()) && sides.iter().any(|side| side.is_ge()) {
                roots.push(root);
            }
        }
    }
    Ok(roots.pop().expect("the result is among the roots"))
}

impl Algebraic {
    fn negated(&self) -> Self {
        let Isolated { cell, sign_above } = self.isolated().clone();
        let reflected = self.polynomial().reflected();
        let (polynomial, sign_above) =
            if reflected.leading().is_negative() { (-&reflected, sign_above) } else { (reflected, -sign_above) };
        Self::new(
            Definition::new(polynomial, self.is_known_irreducible()),
            Isolated { cell: cell.mirrored(), sign_above },
        )
    }

    fn plus(&self, offset: &Rational, budget: &Budget) -> Result<Real, Stopped> {
        if offset.is_zero() {
            return Ok(Real::Algebraic(self.clone()));
        }
        let scaled = self.polynomial().clone().stretched(&Integer::ONE, offset.denominator(), budget)?;
        let moved = scaled.shifted(&-offset.numerator(), budget)?;
        self.image(moved.stretched(offset.denominator(), &Integer::ONE, budget)?, |x| x + offset, budget)
    }

    fn times(&self, factor: &Rational, budget: &Budget) -> Result<Real, Stopped> {
        match factor.numerator().to_i64().filter(|_| factor.is_integer()) {
            Some(0) => Ok(Real::ZERO),
            Some(1) => Ok(Real::Algebraic(self.clone())),
            Some(-1) => Ok(Real::Algebraic(self.negated())),
            _ => {
                let scaled = self.polynomial().clone().stretched(factor.denominator(), factor.numerator(), budget)?;
                self.image(scaled, |x| x * factor, budget)
            }
        }
    }

    /// The image under a map that is monotone around this and takes its polynomial's roots to those of `polynomial`.
    fn image(&self, polynomial: UPoly, map: impl Fn(&Rational) -> Rational, budget: &Budget) -> Result<Real, Stopped> {
        let (polynomial, mut source) = (polynomial.normalized(), self.isolated().clone());
        let mapped = |cell: &Cell| {
            let mut ends = cell.ends().map(|end| map(&end));
            ends.sort();
            ends
        };
        let isolating = mapped(&source.cell);
        if polynomial.degree() == 2 {
            let mut roots = quadratic_roots(polynomial.clone(), budget)?;
            roots.retain(|root| *root > isolating[0].clone().into() && *root < isolating[1].clone().into());
            return Ok(roots.swap_remove(0));
        }
        // Find two neighbouring cells that cover the image and lie within the isolating interval.
        let first = loop {
            source.refine(self.polynomial(), source.cell.level + 8, budget)?;
            let [lower, upper] = mapped(&source.cell);
            let width = upper - &lower;
            let level = width.denominator().bit_length() as i64 - width.numerator().bit_length() as i64 - 1;
            let first = Cell::around(&lower, level);
            if isolating[0] <= first.lower() && first.next().next().lower() <= isolating[1] {
                break first;
            }
        };
        let sign_above = -first.lower_sign(&polynomial, budget)?;
        let cell = if first.next().lower_sign(&polynomial, budget)? == sign_above { first } else { first.next() };
        let mut isolated = Isolated { cell, sign_above };
        isolated.refine_relative(&polynomial, TIGHT_BITS, budget)?;
        Ok(Real::Algebraic(Self::new(Definition::new(polynomial, self.is_known_irreducible()), isolated)))
    }
}
