//! Gcds and factors of polynomials that were built from known parts.

use mcsat_algebra::{Budget, Integer, Stopped, UPoly};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{integer, poly, polynomial, product, seeded, swinnerton_dyer};

fn factor(polynomial: &UPoly) -> Vec<(UPoly, u32)> {
    polynomial.factor(&Budget::unlimited()).unwrap()
}

fn expand(factors: &[(UPoly, u32)]) -> UPoly {
    product(factors.iter().flat_map(|(factor, multiplicity)| std::iter::repeat_n(factor, *multiplicity as usize)))
}

/// Irreducible by Eisenstein's criterion at 2.
fn irreducible() -> impl Strategy<Value = UPoly> {
    prop_oneof![vec((-3..=3).prop_map(Integer::from), 2..8), vec(integer(), 2..7)].prop_map(|mut coefficients| {
        let degree = coefficients.len() - 1;
        for end in [0, degree] {
            coefficients[end] = &coefficients[end] | &Integer::ONE;
        }
        coefficients[..degree].iter_mut().for_each(|c| *c <<= 1);
        UPoly::new(coefficients).normalized()
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn known_factors_are_found(parts in vec((irreducible(), 1..3u32), 1..5), scale in -4..0) {
        let found = factor(&(&expand(&parts) * &Integer::from(scale)));
        prop_assert_eq!(expand(&found), expand(&parts));
        prop_assert!(found.iter().all(|(factor, _)| parts.iter().any(|(part, _)| part == factor)));
        prop_assert!(found.windows(2).all(|pair| pair[0].0 != pair[1].0));
    }

    #[test]
    fn the_shared_factor_is_the_gcd(a in polynomial(6), shared in polynomial(6), b in polynomial(3)) {
        let budget = Budget::unlimited();
        let coprime = &(&a * &b) + &poly(&[1]);
        let expected = shared.clone().normalized();
        prop_assert_eq!((&a * &shared).primitive_gcd(&(&coprime * &shared), &budget), Ok(expected));
        prop_assert_eq!((&a * &shared).checked_div(&shared, &budget), Ok(Some(a.clone())));
        prop_assert!(a.degree() == 0 || coprime.checked_div(&a, &budget) == Ok(None));
    }

    #[test]
    fn square_free_factors_multiply_back(a in polynomial(3), b in polynomial(3), c in polynomial(2)) {
        let (whole, budget) = (product([&a, &b, &b, &c, &c, &c, &c]), Budget::unlimited());
        let factors = whole.square_free_factors(&budget).unwrap();
        prop_assert_eq!(expand(&factors), whole.normalized());
        let radical = product(factors.iter().map(|(factor, _)| factor));
        prop_assert_eq!(radical.primitive_gcd(&radical.derivative(), &budget), Ok(poly(&[1])));
    }
}

#[test]
fn unlucky_primes_do_not_mislead_the_gcd() {
    let (first, second) = ((1 << 62) - 57, (1 << 62) - 87);
    let shared = poly(&[i64::MAX, 1, 3]);
    for unlucky in [poly(&[first, 1]), poly(&[second, 1]), poly(&[1, first])] {
        let (a, b) = (product([&shared, &poly(&[0, 1]), &poly(&[5, 1])]), product([&shared, &unlucky, &poly(&[7, 1])]));
        assert_eq!(a.primitive_gcd(&b, &Budget::unlimited()), Ok(shared.clone()));
    }
}

#[test]
fn roots_of_unity_give_one_factor_for_each_divisor() {
    for order in (1..=40).chain([60, 105]) {
        let mut coefficients = vec![0; order + 1];
        (coefficients[0], coefficients[order]) = (-1, 1);
        let factors = factor(&poly(&coefficients));
        assert_eq!(factors.len(), (1..=order).filter(|divisor| order % divisor == 0).count());
        assert_eq!(expand(&factors), poly(&coefficients));
    }
}

#[test]
fn swinnerton_dyer_polynomials_stay_whole() {
    let (small, large) = (swinnerton_dyer(&[2, 3, 7]), swinnerton_dyer(&[2, 3, 5, 7]));
    assert_eq!(factor(&(&small * &large)), [(small, 1), (large, 1)]);
    assert_eq!(factor(&swinnerton_dyer(&[2, 3, 5, 7, 11])).len(), 1);
}

#[test]
fn constants_and_powers_of_the_variable() {
    assert_eq!(factor(&poly(&[])), []);
    assert_eq!(factor(&poly(&[-6])), []);
    assert_eq!(factor(&poly(&[0, 0, 0, -6])), [(poly(&[0, 1]), 3)]);
}

#[test]
fn a_budget_stops_recombination() {
    let (hard, budget) = (swinnerton_dyer(&[2, 3, 5, 7, 11, 13]), Budget::unlimited());
    assert_eq!(budget.within(3_000_000, || hard.factor(&budget)), Err(Stopped::OutOfWork));
}
