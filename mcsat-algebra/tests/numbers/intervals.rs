//! Intervals against exact arithmetic, with overflow and underflow.

use mcsat_algebra::{Integer, Interval, Rational, Sign};
use proptest::prelude::*;

use crate::support::{rational, seeded};

fn holds(interval: Interval, value: &Rational) -> bool {
    let exact = Rational::from_f64;
    (interval.lo == f64::NEG_INFINITY || exact(interval.lo).is_some_and(|lo| lo <= *value))
        && (interval.hi == f64::INFINITY || exact(interval.hi).is_some_and(|hi| *value <= hi))
}

fn extreme() -> impl Strategy<Value = Rational> {
    let bits = prop_oneof![Just(0usize), 400..600usize, 900..1200usize];
    (rational(), bits, any::<bool>()).prop_map(|(x, bits, is_large)| {
        let scale = Rational::from(Integer::ONE << bits);
        if is_large { x * scale } else { x / scale }
    })
}

/// An interval and its two extreme members.
fn interval() -> impl Strategy<Value = (Interval, [Rational; 2])> {
    (extreme(), extreme(), any::<bool>()).prop_map(|(a, b, is_narrow)| {
        let mut ends = [if is_narrow { a.clone() } else { b }, a];
        ends.sort();
        (Interval { lo: ends[0].enclosure().lo, hi: ends[1].enclosure().hi }, ends)
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn results_are_enclosed((a, xs) in interval(), (b, ys) in interval(), exponent in 0..6u32) {
        for x in &xs {
            prop_assert!(holds(a, x) && holds(-a, &-x) && holds(a.pow(exponent), &x.pow(exponent)));
            prop_assert!(a.sign().is_none_or(|sign| sign == x.sign()));
            for y in &ys {
                prop_assert!(holds(a + b, &(x + y)) && holds(a + -b, &(x - y)) && holds(a * b, &(x * y)));
            }
        }
    }

    #[test]
    fn rounding_is_outward(a in any::<u64>(), b in any::<u64>()) {
        let (a, b) = (f64::from_bits(a), f64::from_bits(b));
        if let (Some(x), Some(y)) = (Rational::from_f64(a), Rational::from_f64(b)) {
            let (a, b) = (Interval::point(a), Interval::point(b));
            prop_assert!(holds(a + b, &(&x + &y)) && holds(a * b, &(x * y)));
        }
    }
}

#[test]
fn zero_stays_exact() {
    let all = Interval { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
    for zero in [Interval::ZERO * all, Interval::ZERO.pow(3), Interval::ONE + -Interval::ONE] {
        assert_eq!(zero.sign(), Some(Sign::Zero));
    }
    assert_eq!(all.pow(2).lo, 0.0);
}
