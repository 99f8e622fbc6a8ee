use fastrand::Rng;

use super::*;
use crate::Budget;

const BN254: &str = "21888242871839275222246405745257275088548364400416034343698204186575808495617";

fn field(p: u64, n: u32) -> Field {
    Field::new(p.into(), n).unwrap()
}

/// Fields of every kind of representation.
fn fields() -> Vec<Field> {
    let words =
        [(2, 1), (3, 1), (211, 1), ((1 << 61) - 1, 1), (u64::MAX - 58, 1), (2, 3), (2, 8), (2, 70), (3, 5), (7, 2)];
    let wide = [1, 2].map(|n| Field::new(BN254.parse().unwrap(), n).unwrap());
    words.into_iter().map(|(p, n)| field(p, n)).chain(wide).collect()
}

#[test]
fn primes_are_told_from_composites() {
    for n in 0..30_000u64 {
        let is_prime = n > 1 && (2..=n.isqrt()).all(|divisor| n % divisor != 0);
        assert_eq!(Field::new(n.into(), 1).is_ok(), is_prime, "{n}");
    }
    // Strong pseudoprimes to base 2: a square, and the least ones to the first 4, 9 and 13 prime bases.
    for n in ["1194649", "3215031751", "3825123056546413051", "3317044064679887385961981"] {
        assert_eq!(Field::new(n.parse().unwrap(), 1), Err(FieldError::NotPrime), "{n}");
    }
    for (exponent, is_prime) in [(67, false), (89, true), (127, true), (257, false), (521, true)] {
        assert_eq!(Field::new((Integer::ONE << exponent) - Integer::ONE, 1).is_ok(), is_prime, "{exponent}");
    }
}

#[test]
fn impossible_degrees_are_refused() {
    assert_eq!(Field::new(7.into(), 0), Err(FieldError::ZeroDegree));
    assert_eq!(Field::new(7.into(), u32::MAX), Err(FieldError::TooLarge));
}

#[test]
fn the_moduli_are_the_documented_ones() {
    // The index of `a^n`: x² + 1, the polynomials of AES and of GCM, and x² + x + 1.
    for (p, n, index) in [(7, 2, 6), (2, 8, 0x1b), (2, 128, 0x87), (5, 2, 4 + 4 * 5)] {
        let field = field(p, n);
        assert_eq!(field.index(&field.pow(&field.nth(p.into()), &n.into())), index.into(), "{field:?}");
    }
}

#[test]
fn the_field_axioms_hold() {
    let mut rng = Rng::with_seed(1);
    for field in fields() {
        for _ in 0..20 {
            let [a, b, c] = [(); 3].map(|()| field.random(&mut rng));
            assert_eq!(field.mul(&a, &field.add(&b, &c)), field.add(&field.mul(&a, &b), &field.mul(&c, &a)));
            assert_eq!(field.mul(&a, &field.mul(&b, &c)), field.mul(&field.mul(&a, &b), &c));
            assert_eq!(field.sub(&field.add(&a, &b), &b), a);
            assert_eq!(field.mul(&a, &field.inverse(&a)).is_one(), !a.is_zero());
            assert_eq!(field.pow(&a, field.order()), a);
            assert_eq!(field.from_coefficients(&field.coefficients(&a)), Some(a.clone()));
            assert_eq!(field.nth(field.index(&a)), a);
        }
    }
}

#[test]
fn planted_roots_are_found() {
    let mut rng = Rng::with_seed(2);
    for field in fields() {
        let mut roots: Vec<Element> = (0..3).map(|_| field.random(&mut rng)).chain([Element::ZERO]).collect();
        let factors = roots.iter().chain(&roots[..1]).map(|root| [field.neg(root), Element::ONE]);
        let product = factors.fold(vec![field.neg(&Element::ONE)], |product, factor| field.poly_mul(&product, &factor));
        roots.sort_by_key(|root| field.index(root));
        roots.dedup();
        assert_eq!(field.roots(&product, &Budget::unlimited()), Ok(roots), "{field:?}");
    }
}

#[test]
fn roots_agree_with_enumeration() {
    let mut rng = Rng::with_seed(3);
    for field in [field(211, 1), field(2, 7), field(3, 4)] {
        for degree in (0..40).map(|round| round % 7) {
            let poly: Dense = (0..degree).map(|_| field.random(&mut rng)).chain([Element::ONE]).collect();
            let roots = field.elements().filter(|point| field.poly_value(&poly, point).is_zero()).collect();
            assert_eq!(field.roots(&poly, &Budget::unlimited()), Ok(roots));
        }
    }
}
