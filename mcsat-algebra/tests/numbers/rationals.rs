//! Fractions against the schoolbook formulas.

use mcsat_algebra::{Integer, Rational};
use proptest::prelude::*;

use crate::support::{fraction, rational, seeded};

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn field_operations(x in rational(), y in rational(), z in rational()) {
        let (a, b, c, d) = (x.numerator(), x.denominator(), y.numerator(), y.denominator());
        prop_assert!(b.is_positive() && a.gcd(b).is_one());
        prop_assert_eq!(&x + &y, Rational::new(a * d + c * b, b * d));
        prop_assert_eq!(x.clone() - &y, Rational::new(a * d - c * b, b * d));
        prop_assert_eq!(&x * &y, Rational::new(a * c, b * d));
        prop_assert!(y.is_zero() || &x / &y == Rational::new(a * d, b * c));
        prop_assert_eq!(&x - &x, Rational::ZERO);
        prop_assert_eq!(x.cmp(&y), (a * d).cmp(&(c * b)));
        prop_assert_eq!((x.floor(), x.ceil()), (a.div_floor(b), a.div_ceil(b)));
        let mut sum = z.clone();
        sum.add_mul(&x, &y);
        prop_assert_eq!(sum, z + x * y);
    }

    #[test]
    fn floats_convert_exactly(bits in any::<u64>(), dropped in prop_oneof![Just(0), 0..64]) {
        let float = f64::from_bits(bits >> dropped);
        prop_assert_eq!(Rational::from_f64(float).map(|x| x.to_f64()), float.is_finite().then_some(float));
    }

    #[test]
    fn the_nearest_float_is_chosen(x in rational()) {
        let distance = |float: f64| (Rational::from_f64(float).unwrap() - &x).abs();
        let float = x.to_f64();
        prop_assert!(distance(float) <= distance(float.next_up()).min(distance(float.next_down())));
    }
}

#[test]
fn decimals_are_read() {
    assert_eq!(Rational::from_decimal("-12.50"), Some(fraction(-25, 2)));
    assert_eq!(Rational::from_decimal("-0.05"), Some(fraction(-1, 20)));
    assert_eq!(Rational::from_decimal("007"), Some(Integer::from(7).into()));
    for text in ["", ".", "-.", ".-5", "1.2.3", "1e3", "1/2"] {
        assert_eq!(Rational::from_decimal(text), None, "{text}");
    }
}
