//! Real algebraic numbers: isolating, comparing and computing with the roots of integer polynomials.

mod algebraic;
mod arithmetic;
mod cell;
mod deferred;
mod format;
mod isolate;
mod power_sums;
mod primes;
mod quotient;
mod radical;
mod sample;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use crate::{Budget, Integer, Interval, Rational, Sign, Stopped, UPoly};
pub use algebraic::Algebraic;
pub use deferred::Formula;
pub use quotient::{Arithmetic, Irrationals, Quotient};

/// An irrational number is hashed by its value to this many binary places.
const HASHED_BITS: usize = 24;

/// A real algebraic number. Equal values compare and hash equal, whichever polynomials they came from.
#[derive(Clone)]
pub enum Real {
    /// A rational number.
    Rational(Rational),
    /// An irrational number.
    Algebraic(Algebraic),
}

/// Runs a job whose cost is polynomial in its operands, for callers such as `Ord` that cannot pass a budget.
fn unbudgeted<T>(job: impl FnOnce(&Budget) -> Result<T, Stopped>) -> T {
    job(&Budget::unlimited()).expect("an unlimited budget never stops")
}

impl Real {
    /// The number 0.
    pub const ZERO: Self = Self::Rational(Rational::ZERO);
    /// The number 1.
    pub const ONE: Self = Self::Rational(Rational::ONE);

    /// The value, if it is rational.
    #[inline]
    pub fn as_rational(&self) -> Option<&Rational> {
        match self {
            Self::Rational(value) => Some(value),
            Self::Algebraic(_) => None,
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_zero)
    }

    /// Whether this is an integer.
    #[inline]
    pub fn is_integer(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_integer)
    }

    /// The sign.
    #[inline]
    pub fn sign(&self) -> Sign {
        match self {
            Self::Rational(value) => value.sign(),
            Self::Algebraic(value) => value.sign(),
        }
    }

    /// The greatest integer that is not greater.
    pub fn floor(&self) -> Integer {
        self.scaled_floor(0).0
    }

    /// The least integer that is not less.
    pub fn ceil(&self) -> Integer {
        let (floor, is_exact) = self.scaled_floor(0);
        if is_exact { floor } else { floor + Integer::ONE }
    }

    /// An interval around this, whose ends agree to about 42 bits within the range of floats.
    #[inline]
    pub fn enclosure(&self) -> Interval {
        match self {
            Self::Rational(value) => value.enclosure(),
            Self::Algebraic(value) => value.enclosure(),
        }
    }

    /// The nearest multiples of `2^-bits` below and above, which are the same if this is one.
    pub fn bounds(&self, bits: u32) -> (Rational, Rational) {
        unbudgeted(|budget| self.try_bounds(bits, budget))
    }

    /// Like [`Self::bounds`], for precisions that may take long.
    pub fn try_bounds(&self, bits: u32, budget: &Budget) -> Result<(Rational, Rational), Stopped> {
        let bits = bits as usize;
        let (floor, is_exact) = match self {
            Self::Rational(_) => self.scaled_floor(bits),
            Self::Algebraic(value) => (value.scaled_floor(bits as i64, budget)?, false),
        };
        let ceiling = if is_exact { floor.clone() } else { &floor + Integer::ONE };
        Ok((Rational::dyadic(floor, bits), Rational::dyadic(ceiling, bits)))
    }

    /// The floor of `self * 2^bits`, and whether nothing was rounded off.
    #[inline]
    fn scaled_floor(&self, bits: usize) -> (Integer, bool) {
        match self {
            Self::Rational(value) if value.is_integer() => (value.numerator() << bits, true),
            Self::Rational(value) => {
                let (quotient, remainder) = (value.numerator() << bits).div_rem(value.denominator());
                (if remainder.is_negative() { quotient - Integer::ONE } else { quotient }, remainder.is_zero())
            }
            Self::Algebraic(value) => (unbudgeted(|budget| value.scaled_floor(bits as i64, budget)), false),
        }
    }

    /// The irreducible polynomial, primitive and with a positive leading coefficient, that has this root.
    pub fn minimal_polynomial(&self, budget: &Budget) -> Result<UPoly, Stopped> {
        match self {
            Self::Rational(value) => Ok(UPoly::new(vec![-value.numerator(), value.denominator().clone()])),
            Self::Algebraic(value) => value.minimal_polynomial(budget).cloned(),
        }
    }

    /// The position, from 1, among the ascending real roots of the minimal polynomial.
    pub fn root_index(&self, budget: &Budget) -> Result<usize, Stopped> {
        let (mut index, own) = (1, self.eager(budget)?);
        for root in self.minimal_polynomial(budget)?.real_roots(budget)? {
            index += usize::from(root.try_cmp(&own, budget)?.is_lt());
        }
        Ok(index)
    }

    /// Like [`Ord::cmp`], for numbers that may take long to tell apart.
    #[inline]
    pub fn try_cmp(&self, other: &Self, budget: &Budget) -> Result<Ordering, Stopped> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => Ok(a.cmp(b)),
            (Self::Algebraic(a), Self::Rational(b)) => a.cmp_rational(b, budget),
            (Self::Rational(a), Self::Algebraic(b)) => b.cmp_rational(a, budget).map(Ordering::reverse),
            (Self::Algebraic(a), Self::Algebraic(b)) => a.try_cmp(b, budget),
        }
    }
}

crate::number::number_traits!(Real);

macro_rules! from_rational {
    ($($type:ty),*) => {$(
        impl From<$type> for Real {
            #[inline]
            fn from(value: $type) -> Self {
                Self::Rational(value.into())
            }
        }
    )*};
}

from_rational!(Rational, Integer, i64, i32);

impl PartialEq for Real {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a == b,
            (Self::Algebraic(_), Self::Algebraic(_)) => self.cmp(other).is_eq(),
            _ => false,
        }
    }
}

impl Eq for Real {}

impl Ord for Real {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.cmp(b),
            _ => unbudgeted(|budget| self.try_cmp(other, budget)),
        }
    }
}

impl Hash for Real {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Rational(value) => value.hash(state),
            Self::Algebraic(_) => self.scaled_floor(HASHED_BITS).0.hash(state),
        }
    }
}
