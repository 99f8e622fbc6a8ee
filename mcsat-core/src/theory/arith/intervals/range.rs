//! Intervals of floating-point numbers with open and closed ends.
//!
//! Results are rounded outwards only when they are inexact, so signs and small integer bounds stay sharp.

use mcsat_algebra::Integer;

/// Below this size the error terms of products may underflow.
const TINY: f64 = 1e-280;

/// An upper bound; a lower bound is the upper bound of the negated quantity. Never NaN or minus infinity.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Limit {
    pub value: f64,
    /// Whether the value itself is allowed. With this field second, a tighter limit compares less.
    pub is_closed: bool,
}

/// `rounded`, or the next number up unless the true result is known to be at most that.
fn up(rounded: f64, is_enough: bool) -> f64 {
    if is_enough && rounded.is_finite() { rounded } else { rounded.next_up() }
}

fn add_up(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let part = sum - a;
    up(sum, (a - (sum - part)) + (b - part) <= 0.0)
}

fn mul_up(a: f64, b: f64) -> f64 {
    let product = a * b;
    if a == 0.0 || b == 0.0 || product.abs() < TINY && (a < 0.0) != (b < 0.0) {
        0.0
    } else {
        up(product, product.is_finite() && product.abs() >= TINY && a.mul_add(b, -product) <= 0.0)
    }
}

/// For a base that is not negative; `direction` is 1 to round up and -1 to round down.
fn power(base: f64, exponent: u32, direction: f64) -> f64 {
    let times = |a: f64, b: f64| direction * mul_up(direction * a, b);
    (0..exponent.ilog2()).rev().fold(base, |result, bit| {
        let square = times(result, result);
        if exponent >> bit & 1 == 1 { times(square, base) } else { square }
    })
}

/// The root of a number that is not negative, rounded as in [`power`].
fn root(number: f64, exponent: u32, direction: f64) -> f64 {
    let guess = if exponent == 2 { number.sqrt() } else { number.powf(1.0 / f64::from(exponent)) };
    let is_safe = |root: &f64| direction * power(*root, exponent, -direction) >= direction * number;
    let fallback = if direction > 0.0 { f64::INFINITY } else { 0.0 };
    [guess, guess * (1.0 + direction * 1e-9)].into_iter().find(is_safe).unwrap_or(fallback)
}

impl Default for Limit {
    fn default() -> Self {
        Self::NONE
    }
}

impl Limit {
    pub const NONE: Self = Self { value: f64::INFINITY, is_closed: false };
    pub const ZERO: Self = Self { value: 0.0, is_closed: true };

    fn new(value: f64, is_closed: bool) -> Self {
        Self { value, is_closed: is_closed && value.is_finite() }
    }

    fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    fn plus(self, other: Self) -> Self {
        Self::new(add_up(self.value, other.value), self.is_closed && other.is_closed)
    }

    /// The limit for the product of two ends, times `sign`.
    fn times(self, other: Self, sign: f64) -> Self {
        let is_closed = self.is_closed && other.is_closed || self == Self::ZERO || other == Self::ZERO;
        Self::new(mul_up(sign * self.value, other.value), is_closed)
    }

    /// Applies an odd, increasing function, given as its restriction to the positive numbers with a direction to round.
    fn map_odd(self, function: impl Fn(f64, f64) -> f64) -> Self {
        let value = if self.value >= 0.0 { function(self.value, 1.0) } else { -function(-self.value, -1.0) };
        Self::new(value, self.is_closed)
    }

    /// The same limit for an integer.
    pub fn rounded(self) -> Self {
        match self.value.floor() {
            floor if floor.abs() > 1e15 => self,
            floor if floor == self.value && !self.is_closed => Self::new(floor - 1.0, true),
            floor => Self::new(floor, true),
        }
    }
}

/// The numbers `x` with `-x` within the first limit and `x` within the second.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Range(pub [Limit; 2]);

impl Range {
    pub const ZERO: Self = Self([Limit::ZERO; 2]);

    pub fn around(number: &Integer) -> Self {
        let enclosure = number.enclosure();
        Self([Limit::new(-enclosure.lo, true), Limit::new(enclosure.hi, true)])
    }

    pub fn is_empty(self) -> bool {
        let [lower, upper] = self.0;
        -lower.value > upper.value || -lower.value == upper.value && !(lower.is_closed && upper.is_closed)
    }

    pub fn is_everything(self) -> bool {
        self == Self::default()
    }

    pub fn intersection(self, other: Self) -> Self {
        Self([self.0[0].min(other.0[0]), self.0[1].min(other.0[1])])
    }

    pub fn negated(self) -> Self {
        Self([self.0[1], self.0[0]])
    }

    pub fn plus(self, other: Self) -> Self {
        Self([self.0[0].plus(other.0[0]), self.0[1].plus(other.0[1])])
    }

    pub fn times(self, other: Self) -> Self {
        let ([a, b], [c, d]) = (self.0, other.0);
        let extreme = |sign: f64| a.times(c, sign).max(b.times(d, sign)).max(a.times(d, -sign)).max(b.times(c, -sign));
        Self([extreme(-1.0), extreme(1.0)])
    }

    /// The reciprocals, unless zero is in the range.
    pub fn reciprocal(self) -> Option<Self> {
        let [lower, upper] = self.0;
        if upper < Limit::ZERO {
            return self.negated().reciprocal().map(Self::negated);
        }
        let inverse = |end: f64, direction: f64| {
            let guess = 1.0 / end;
            let is_exact = guess == 0.0 && end.is_infinite() || guess.abs() >= TINY && guess.mul_add(end, -1.0) == 0.0;
            up(direction * guess, is_exact)
        };
        let new_lower = Limit::new(inverse(upper.value, -1.0).min(0.0), upper.is_closed);
        (lower < Limit::ZERO).then(|| Self([new_lower, Limit::new(inverse(lower.value.abs(), 1.0), lower.is_closed)]))
    }

    fn absolute(self) -> Self {
        let [lower, upper] = self.0;
        Self([lower.min(upper).min(Limit::ZERO), lower.max(upper)])
    }

    pub fn pow(self, exponent: u32) -> Self {
        let base = if exponent.is_multiple_of(2) { self.absolute() } else { self };
        Self(base.0.map(|limit| limit.map_odd(|value, direction| power(value, exponent, direction))))
    }

    /// The numbers of `within` whose power lies in this range, and perhaps more.
    pub fn root(self, exponent: u32, within: Self) -> Self {
        if exponent == 1 {
            return self;
        }
        let [lower, upper] = self.0.map(|limit| limit.map_odd(|value, direction| root(value, exponent, direction)));
        if !exponent.is_multiple_of(2) {
            return Self([lower, upper]);
        }
        let positive = Self([lower.min(Limit::ZERO), upper]);
        match [positive, positive.negated()].map(|branch| branch.intersection(within).is_empty()) {
            [_, true] => positive,
            [true, _] => positive.negated(),
            _ => Self([upper, upper]),
        }
    }
}

#[cfg(test)]
mod tests {
    use mcsat_algebra::Rational;

    use super::*;

    fn contains(range: Range, x: &Rational) -> bool {
        let within = |limit: Limit, x: &Rational| {
            Rational::from_f64(limit.value).is_none_or(|value| *x < value || *x == value && limit.is_closed)
        };
        range.0.iter().all(|limit| limit.value > f64::NEG_INFINITY) && within(range.0[0], &-x) && within(range.0[1], x)
    }

    #[test]
    fn operations_enclose_the_exact_results() {
        let ends = [0.0, 0.0, 1.0, -1.0, 0.1, -0.3, 3.0, 1e-200, -1e-300, 1e200, -1e308, 5e-324, 7.5];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut sample = || loop {
            let mut pick = || ends[rng.usize(..ends.len())];
            let (x, values) = (Rational::from_f64(pick()).unwrap(), [-pick(), pick()]);
            let range =
                Range(values.map(|value| if rng.u8(..6) == 0 { Limit::NONE } else { Limit::new(value, rng.bool()) }));
            if contains(range, &x) {
                break (range, x);
            }
        };
        for round in 0..4000 {
            let ((a, x), (b, y), exponent) = (sample(), sample(), round % 5 + 1);
            assert!(
                !a.is_empty() && contains(a.plus(b), &(&x + &y)) && contains(a.times(b), &(&x * &y)),
                "{a:?} {b:?}"
            );
            assert!(contains(a.pow(exponent), &x.pow(exponent)), "{a:?}");
            assert!(contains(a.pow(exponent).root(exponent, a), &x), "{a:?}");
            assert!(a.reciprocal().is_none_or(|inverse| contains(inverse, &x.recip())), "{a:?}");
        }
    }

    #[test]
    fn exact_results_are_not_widened() {
        let open_unit = Range([Limit::new(1.0, false); 2]);
        assert_eq!(open_unit.times(open_unit), open_unit);
        assert_eq!(open_unit.pow(2).root(2, Range::default()), open_unit);
        let positive = Range([Limit::new(0.0, false), Limit::NONE]);
        assert_eq!(positive.times(positive).plus(positive.pow(3)), positive);
        assert_eq!(positive.reciprocal(), Some(positive));
    }
}
