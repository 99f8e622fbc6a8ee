//! Integers against num-bigint. Comparing as `Integer` also checks that results are canonical.

use mcsat_algebra::Integer;
use num_bigint::BigInt;
use proptest::prelude::*;

use crate::support::{integer, seeded};

/// Goes through text, so that the conversions under test are not trusted.
fn oracle(value: &Integer) -> BigInt {
    value.to_string().parse().unwrap()
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn ring_operations(a in integer(), b in integer(), c in integer(), exponent in 0..5u32) {
        let (x, y, z) = (oracle(&a), oracle(&b), oracle(&c));
        prop_assert_eq!([&a + &b, a.clone() + &b], [&x + &y, &x + &y].map(Integer::from));
        prop_assert_eq!([&a - &b, a.clone() - &b], [&x - &y, &x - &y].map(Integer::from));
        prop_assert_eq!([&a * &b, a.clone() * &b], [&x * &y, &x * &y].map(Integer::from));
        prop_assert_eq!([-&a, a.pow(exponent)], [-&x, x.pow(exponent)].map(Integer::from));
        prop_assert_eq!(a.cmp(&b), x.cmp(&y));
        let mut sum = c.clone();
        sum.add_mul(&a, &b);
        prop_assert_eq!(&sum, &(z + &x * &y).into());
        sum.sub_mul(&a, &b);
        prop_assert_eq!(sum, c);
        prop_assert_eq!(a.abs().sqrt_floor(), BigInt::from(x.magnitude().sqrt()).into());
    }

    #[test]
    fn bit_operations(a in integer(), b in integer(), bits in 0..200usize) {
        let (x, y) = (oracle(&a), oracle(&b));
        prop_assert_eq!([&a & &b, &a | &b, &a ^ &b], [&x & &y, &x | &y, &x ^ &y].map(Integer::from));
        prop_assert_eq!([&a << bits, &a >> bits], [&x << bits, &x >> bits].map(Integer::from));
        prop_assert_eq!([a.clone() << bits, a.clone() >> bits], [&a << bits, &a >> bits]);
        prop_assert_eq!((a.bit(bits), a.bit_length() as u64), (x.bit(bits as u64), x.bits()));
        prop_assert_eq!(a.trailing_zeros().map(|zeros| zeros as u64), x.trailing_zeros());
    }

    #[test]
    fn division(a in integer(), b in integer().prop_filter("zero", |b| !b.is_zero())) {
        let (x, y) = (oracle(&a), oracle(&b));
        prop_assert_eq!(a.div_rem(&b), ((&x / &y).into(), (&x % &y).into()));
        let modulo = Integer::from((&x % &y + &y) % &y);
        prop_assert_eq!([a.mod_floor(&b), &a - a.div_floor(&b) * &b], [modulo.clone(), modulo]);
        prop_assert_eq!(a.div_ceil(&b), -(-&a).div_floor(&b));
        let remainder = a.mod_floor(&b.abs());
        prop_assert_eq!([&a.rem_euclid(&b), &(&a - a.div_euclid(&b) * &b)], [&remainder; 2]);
        prop_assert_eq!(b.abs().to_u64().map(|word| a.rem_u64(word)), b.abs().to_u64().and(remainder.to_u64()));
        prop_assert_eq!((&a * &b).div_exact(&b), a);
    }

    #[test]
    fn common_divisors(a in integer(), b in integer(), shared in integer()) {
        let (a, b) = (a * &shared, b * &shared);
        let (gcd, s, t) = a.extended_gcd(&b);
        prop_assert!(!gcd.is_negative() && a.is_multiple_of(&gcd) && b.is_multiple_of(&gcd));
        prop_assert_eq!([&a.gcd(&b), &(s * &a + t * &b)], [&gcd; 2]);
        prop_assert_eq!(a.lcm(&b) * gcd, (a * b).abs());
    }

    #[test]
    fn conversions(a in integer(), radix in 2..=36u32) {
        let x = oracle(&a);
        prop_assert_eq!(&BigInt::from(&a), &x);
        prop_assert_eq!((a.to_i64(), a.to_u64()), (i64::try_from(&x).ok(), u64::try_from(&x).ok()));
        prop_assert_eq!(a.to_f64(), a.to_string().parse::<f64>().unwrap());
        prop_assert_eq!(a.to_string_radix(radix), x.to_str_radix(radix));
        prop_assert_eq!(Integer::from_str_radix(&x.to_str_radix(radix), radix), Ok(a));
    }
}

#[test]
fn malformed_text_is_refused() {
    for text in ["", "-", "+", "--1", "1_000", " 1", "1.0", "0x10", "१"] {
        assert!(text.parse::<Integer>().is_err(), "{text}");
    }
    assert!(Integer::from_str_radix("1", 37).is_err());
}
