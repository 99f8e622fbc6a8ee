//! Root isolation against Sturm's theorem and against known roots.

use mcsat_algebra::{Budget, Integer, Rational, Real, Sign, Stopped, UPoly};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{fraction, poly, polynomial, product, rational, roots, seeded, sqrt, swinnerton_dyer};

/// The number of distinct real roots.
fn sturm_count(polynomial: &UPoly) -> usize {
    let mut chain = vec![polynomial.clone(), polynomial.derivative()];
    while let [.., previous, last] = &chain[..]
        && !last.is_zero()
    {
        let mut rest = previous.clone();
        while !rest.is_zero() && rest.degree() >= last.degree() {
            let mut term = vec![Integer::ZERO; rest.degree() - last.degree()];
            term.push(rest.leading() * Integer::from(last.leading().sign() as i32));
            rest = &(&rest * &last.leading().abs()) - &(last * &UPoly::new(term));
        }
        let content = -rest.content();
        chain.push(rest.coefficients().iter().map(|c| c.div_exact(&content)).collect());
    }
    chain.pop();
    let changes = |signs: Vec<Sign>| signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
    changes(chain.iter().map(|p| p.reflected().leading().sign()).collect())
        - changes(chain.iter().map(|p| p.leading().sign()).collect())
}

/// Checks with exact arithmetic that there are `count` roots and that each is where it claims to be.
fn check_roots(polynomial: &UPoly, count: usize, bits: u32) {
    let found = roots(polynomial);
    let simple = polynomial.square_free_part(&Budget::unlimited()).unwrap();
    assert_eq!(found.len(), count, "{polynomial}");
    for root in &found {
        let (lower, upper) = root.as_rational().map_or_else(|| root.bounds(bits), |x| (x.clone(), x.clone()));
        let signs = simple.scaled_value_at(&lower).sign() * simple.scaled_value_at(&upper).sign();
        assert_eq!(signs, if root.as_rational().is_some() { Sign::Zero } else { Sign::Negative }, "{root}");
        let (enclosure, float) = (root.enclosure(), root.to_f64());
        assert!(enclosure.lo <= float && float <= enclosure.hi);
        assert!(!float.is_normal() || enclosure.hi - enclosure.lo <= float.abs() * 1e-12, "{root}");
    }
    assert!(found.windows(2).all(|pair| pair[0].bounds(bits).1 <= pair[1].bounds(bits).0 && pair[0] < pair[1]));
}

fn with_root(root: &Rational) -> UPoly {
    UPoly::new(vec![-root.numerator(), root.denominator().clone()])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn random_polynomials(a in polynomial(7), b in polynomial(2)) {
        for whole in [product([&a, &b, &b]), a, b] {
            check_roots(&whole, sturm_count(&whole), 900);
        }
    }

    #[test]
    fn rational_roots_are_recognised(values in vec(rational(), 1..7), cofactor in 0..3usize) {
        let extra = [poly(&[1]), poly(&[1, 1, 1]), poly(&[-2, 0, 1])][cofactor].clone();
        let mut expected: Vec<Real> = values.iter().cloned().map(Real::from).chain(roots(&extra)).collect();
        expected.sort();
        expected.dedup();
        prop_assert_eq!(roots(&values.iter().fold(extra, |product, root| &product * &with_root(root))), expected);
    }

    #[test]
    fn perturbed_multiple_roots(a in polynomial(3), bits in 0..300usize, nudge in -2..=2i64) {
        let whole = &(&product([&a, &a, &poly(&[-1, 2])]) * &(Integer::ONE << bits)) + &poly(&[nudge]);
        check_roots(&whole, sturm_count(&whole), 3000);
    }
}

#[test]
fn mignotte_roots_are_told_apart() {
    for (degree, scale) in [(5, 10), (12, 1 << 20), (31, 1000), (60, 127)] {
        let mut power = vec![0; degree + 1];
        power[degree] = 1;
        let near = poly(&[-1, scale]);
        check_roots(&(&poly(&power) - &product([&poly(&[2]), &near, &near])), 4 - degree % 2, 400);
    }
}

#[test]
fn many_real_roots() {
    let values: Vec<Rational> = (-20..=20).map(|numerator| fraction(numerator, 6)).collect();
    let wilkinson = product(&values.iter().map(with_root).collect::<Vec<_>>());
    assert_eq!(roots(&wilkinson), values.into_iter().map(Real::from).collect::<Vec<_>>());
    let step = |(a, b): (UPoly, UPoly), _| (b.clone(), &(&b * &poly(&[0, 2])) - &a);
    let chebyshev = (0..60).fold((poly(&[1]), poly(&[0, 1])), step).0;
    check_roots(&chebyshev, 60, 100);
    check_roots(&swinnerton_dyer(&[2, 3, 5, 7, 11]), 32, 100);
}

#[test]
fn roots_beyond_the_range_of_floats() {
    let huge = Integer::from(3) << 4000;
    let large = UPoly::new(vec![-huge, Integer::ONE, Integer::ZERO, Integer::ONE]);
    let whole = product([&large, &large.clone().reversed(), &poly(&[-2, 0, 1])]);
    check_roots(&whole, 4, 1500);
    assert_eq!(roots(&whole)[2], sqrt(2));
    assert_eq!(roots(&whole)[1].sign(), Sign::Positive);
}

#[test]
fn a_degree_at_which_floats_overflow() {
    let mut coefficients = vec![0; 1101];
    (coefficients[0], coefficients[1], coefficients[1100]) = (-1, -1, 1);
    check_roots(&poly(&coefficients), 2, 50);
}

#[test]
fn constants_have_no_roots() {
    assert_eq!((roots(&poly(&[])), roots(&poly(&[3]))), (vec![], vec![]));
}

#[test]
fn a_budget_stops_isolation() {
    let (hard, budget) = (swinnerton_dyer(&[2, 3, 5, 7, 11]), Budget::unlimited());
    assert_eq!(budget.within(1000, || hard.real_roots(&budget)), Err(Stopped::OutOfWork));
}
