//! Exact interval arithmetic, and the rule `range`.

use mcsat_algebra::{Budget, Poly, Rational, Sign, Variable};
use rustc_hash::FxHashMap;

use super::Step;
use crate::{Result, ensure};

/// No power is computed that has more bits.
const MOST_BITS: u64 = 1 << 23;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Extended {
    MinusInfinity,
    Finite(Rational),
    Infinity,
}

/// An upper bound. A tighter one compares less.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Limit {
    value: Extended,
    is_closed: bool,
}

impl Limit {
    const NONE: Self = Self { value: Extended::Infinity, is_closed: false };
    const ZERO: Self = Self::closed(Rational::ZERO);

    const fn closed(value: Rational) -> Self {
        Self { value: Extended::Finite(value), is_closed: true }
    }

    fn sign(&self) -> Sign {
        self.value.cmp(&Self::ZERO.value).into()
    }

    fn plus(&self, other: &Self) -> Self {
        let (Extended::Finite(a), Extended::Finite(b)) = (&self.value, &other.value) else { return Self::NONE };
        Self { value: Extended::Finite(a + b), is_closed: self.is_closed && other.is_closed }
    }

    /// `sign` times the product. Zero times infinity is zero.
    fn times(&self, other: &Self, sign: Sign) -> Self {
        let value = match (&self.value, &other.value, sign * self.sign() * other.sign()) {
            (.., Sign::Zero) => Extended::Finite(Rational::ZERO),
            (Extended::Finite(a), Extended::Finite(b), _) if sign == Sign::Positive => Extended::Finite(a * b),
            (Extended::Finite(a), Extended::Finite(b), _) => Extended::Finite(-(a * b)),
            (.., Sign::Positive) => Extended::Infinity,
            (.., Sign::Negative) => Extended::MinusInfinity,
        };
        Self { value, is_closed: self.is_closed && other.is_closed || *self == Self::ZERO || *other == Self::ZERO }
    }

    /// The power of its size, with its sign.
    fn pow(&self, exponent: u32) -> Result<Self> {
        let Extended::Finite(base) = &self.value else { return Ok(Self::NONE) };
        ensure(bits(base).saturating_mul(exponent.into()) <= MOST_BITS, "a power is too large")?;
        let value = Extended::Finite(base * base.abs().pow(exponent - 1));
        Ok(Self { value, is_closed: self.is_closed })
    }
}

pub fn bits(number: &Rational) -> u64 {
    (number.numerator().bit_length() + number.denominator().bit_length()) as u64
}

/// The numbers `x` with `-x` within the first limit and `x` within the second.
#[derive(Clone)]
pub struct Range([Limit; 2]);

impl Range {
    const ALL: Self = Self([Limit::NONE; 2]);

    pub fn closed(low: &Rational, high: &Rational) -> Self {
        Self([Limit::closed(-low), Limit::closed(high.clone())])
    }

    fn is_empty(&self) -> bool {
        self.0[0].plus(&self.0[1]) < Limit::ZERO
    }

    /// Whether it has negative numbers, zero, and positive ones.
    pub fn signs(&self) -> [bool; 3] {
        let [lower, upper] = &self.0;
        [*lower > Limit::ZERO, *lower >= Limit::ZERO && *upper >= Limit::ZERO, *upper > Limit::ZERO]
    }

    fn times(&self, Self([c, d]): &Self) -> Self {
        let [a, b] = &self.0;
        let most = |sign: Sign| a.times(c, sign).max(b.times(d, sign)).max(a.times(d, -sign)).max(b.times(c, -sign));
        Self([most(Sign::Negative), most(Sign::Positive)])
    }

    fn pow(&self, exponent: u32) -> Result<Self> {
        let ([lower, upper], zero) = (&self.0, &Limit::ZERO);
        let base = if exponent % 2 == 1 { [lower, upper] } else { [lower.min(upper).min(zero), lower.max(upper)] };
        Ok(Self([base[0].pow(exponent)?, base[1].pow(exponent)?]))
    }

    /// One that has all values of `poly`, where each variable is in its `range`, which is not empty.
    pub fn of(poly: &Poly, range: impl Fn(Variable) -> Self, budget: &Budget) -> Result<Self> {
        let mut sum = [Limit::ZERO; 2];
        for (monomial, coefficient) in poly.terms() {
            let coefficient = Rational::from(coefficient.clone());
            let mut product = Self::closed(&coefficient, &coefficient);
            for &(x, exponent) in monomial.powers() {
                product = product.times(&range(x).pow(exponent)?);
                for limit in &product.0 {
                    let words = if let Extended::Finite(value) = &limit.value { bits(value) / 64 } else { 0 };
                    budget.spend(20 + words * words)?;
                }
            }
            sum = [0, 1].map(|side| sum[side].plus(&product.0[side]));
        }
        Ok(Self(sum))
    }
}

impl Step<'_, '_, '_> {
    /// The first literal holds wherever the others are false, each of which bounds one variable.
    pub(super) fn range(&mut self) -> Result<()> {
        let (&claim, others) = self.clause.split_first().ok_or("the clause is empty")?;
        let mut ranges = FxHashMap::default();
        for &literal in others {
            let bound = self.condition(!literal)?;
            let bound = if bound.is_over_integers(self.terms) { bound.rounded() } else { bound };
            let bound = if bound.allows(Sign::Negative) { bound.mirrored() } else { bound };
            let (&[x], true, false) = (&bound.poly.variables()[..], bound.poly.is_linear(), bound.signs[0]) else {
                return Err("a literal is no bound on a variable".into());
            };
            let slope = &bound.poly.terms()[0].1;
            let value = Extended::Finite(Rational::new(bound.poly.constant_term(), slope.abs()));
            let limit = &mut ranges.entry(x).or_insert(Range::ALL).0[usize::from(slope.is_negative())];
            *limit = limit.clone().min(Limit { value, is_closed: bound.allows(Sign::Zero) });
        }
        if ranges.values().any(Range::is_empty) {
            return Ok(());
        }
        let claim = self.condition(claim)?;
        let range = |x| ranges.get(&x).cloned().unwrap_or(Range::ALL);
        let signs = Range::of(&claim.poly, range, &super::cell::allowance())?.signs();
        ensure((0..3).all(|sign| claim.signs[sign] || !signs[sign]), "the bounds do not decide the first literal")
    }
}
