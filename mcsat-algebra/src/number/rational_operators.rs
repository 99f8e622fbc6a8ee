//! Field operators in three tiers: integers inline, word-sized fractions in `i128`, and the rest.
//!
//! Common factors are cancelled before multiplying, which keeps the operands of each gcd small.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Integer, Rational, gcd_u64};

/// The gcd of a word and a positive word.
#[inline]
fn common_factor(value: i64, positive: i64) -> i64 {
    gcd_u64(value.unsigned_abs(), positive as u64) as i64
}

/// Divides a word and a positive word by their gcd.
#[inline]
fn cancel(value: i64, positive: i64) -> (i128, i128) {
    match common_factor(value, positive) {
        1 => (value.into(), positive.into()),
        common => ((value / common).into(), (positive / common).into()),
    }
}

/// `a/b + c/d` for reduced fractions whose numerators have at most 64 bits.
#[inline]
fn word_sum(a: i128, b: i64, c: i128, d: i64) -> Rational {
    let common = if b == d { b } else { common_factor(b, d) };
    let (numerator, denominator) = if common == 1 {
        (a * i128::from(d) + c * i128::from(b), i128::from(b) * i128::from(d))
    } else {
        let b = i128::from(b / common);
        let sum = a * i128::from(d / common) + c * b;
        if let Ok(sum) = i64::try_from(sum) {
            let common = common_factor(sum, common);
            ((sum / common).into(), b * i128::from(d / common))
        } else {
            let common = common_factor((sum % i128::from(common)) as i64, common);
            (sum / i128::from(common), b * i128::from(d / common))
        }
    };
    Rational { numerator: numerator.into(), denominator: denominator.into() }
}

/// `x + y` or `x - y`.
fn sum<const SUBTRACT: bool>(x: &Rational, y: &Rational) -> Rational {
    match (x.words(), y.words()) {
        (Some((a, b)), Some((c, d))) => word_sum(a.into(), b, if SUBTRACT { -i128::from(c) } else { c.into() }, d),
        _ => wide_sum(x, y, if SUBTRACT { Integer::sub_mul } else { Integer::add_mul }),
    }
}

#[inline(never)]
fn wide_sum(x: &Rational, y: &Rational, accumulate: fn(&mut Integer, &Integer, &Integer)) -> Rational {
    let common = x.denominator.gcd(&y.denominator);
    let x_cofactor = x.denominator.div_exact(&common);
    let mut numerator = &x.numerator * y.denominator.div_exact(&common);
    accumulate(&mut numerator, &y.numerator, &x_cofactor);
    let common = numerator.gcd(&common);
    if common.is_one() {
        return Rational { numerator, denominator: x_cofactor * &y.denominator };
    }
    Rational { numerator: numerator.div_exact(&common), denominator: x_cofactor * y.denominator.div_exact(&common) }
}

fn product(x: &Rational, y: &Rational) -> Rational {
    let (Some((a, b)), Some((c, d))) = (x.words(), y.words()) else { return wide_product(x, y) };
    let ((a, d), (c, b)) = (cancel(a, d), cancel(c, b));
    Rational { numerator: (a * c).into(), denominator: (b * d).into() }
}

#[inline(never)]
fn wide_product(x: &Rational, y: &Rational) -> Rational {
    let (first, second) = (x.numerator.gcd(&y.denominator), y.numerator.gcd(&x.denominator));
    Rational {
        numerator: x.numerator.div_exact(&first) * y.numerator.div_exact(&second),
        denominator: x.denominator.div_exact(&second) * y.denominator.div_exact(&first),
    }
}

macro_rules! ring_operator {
    ($op:ident, $method:ident, $assign_op:ident, $assign:ident, $fractions:expr) => {
        impl $op for &Rational {
            type Output = Rational;
            #[inline]
            fn $method(self, other: Self) -> Rational {
                if self.is_integer() && other.is_integer() {
                    (&self.numerator).$method(&other.numerator).into()
                } else {
                    $fractions(self, other)
                }
            }
        }

        impl $assign_op<&Rational> for Rational {
            #[inline]
            fn $assign(&mut self, other: &Rational) {
                if self.is_integer() && other.is_integer() {
                    self.numerator.$assign(&other.numerator);
                } else {
                    *self = $fractions(self, other);
                }
            }
        }

        forward_operator!(Rational, $op, $method, $assign_op, $assign);
    };
}

ring_operator!(Add, add, AddAssign, add_assign, sum::<false>);
ring_operator!(Sub, sub, SubAssign, sub_assign, sum::<true>);
ring_operator!(Mul, mul, MulAssign, mul_assign, product);

/// The divisor must not be zero.
impl Div for &Rational {
    type Output = Rational;
    #[inline]
    fn div(self, other: Self) -> Rational {
        product(self, &other.recip())
    }
}

impl DivAssign<&Rational> for Rational {
    #[inline]
    fn div_assign(&mut self, other: &Rational) {
        *self = &*self / other;
    }
}

forward_operator!(Rational, Div, div, DivAssign, div_assign);

impl Rational {
    /// Adds `a * b`.
    #[inline]
    pub fn add_mul(&mut self, a: &Self, b: &Self) {
        if self.is_integer() && a.is_integer() && b.is_integer() {
            self.numerator.add_mul(&a.numerator, &b.numerator);
        } else if !a.is_zero() && !b.is_zero() {
            *self = sum::<false>(self, &product(a, b));
        }
    }
}

impl Neg for Rational {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { numerator: -self.numerator, denominator: self.denominator }
    }
}

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        -self.clone()
    }
}
