//! Order, arithmetic and sampling of real algebraic numbers.

use std::hash::BuildHasher;

use mcsat_algebra::{Budget, Integer, Rational, Real, Stopped, UPoly};
use proptest::collection::vec;
use proptest::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::support::{fraction, poly, polynomial, rational, roots, seeded, sqrt, swinnerton_dyer};

fn root_of(polynomials: impl Strategy<Value = UPoly>) -> impl Strategy<Value = Real> {
    (polynomials, 0..12usize).prop_filter_map("no root", |(p, position)| roots(&p).into_iter().cycle().nth(position))
}

fn small_real() -> impl Strategy<Value = Real> {
    root_of(vec(-9..=9i64, 2..5).prop_map(|coefficients| poly(&coefficients)))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn equal_values_from_different_polynomials(a in polynomial(4), b in polynomial(4), c in polynomial(3)) {
        let budget = Budget::unlimited();
        let (first, second) = (roots(&(&a * &b)), roots(&(&a * &c)));
        for root in roots(&a) {
            let [x, y] = [&first, &second].map(|all| &all[all.binary_search(&root).unwrap()]);
            prop_assert_eq!(x, y);
            prop_assert_eq!(FxBuildHasher.hash_one(x), FxBuildHasher.hash_one(y));
            let minimal = x.minimal_polynomial(&budget).unwrap();
            prop_assert_eq!(&y.minimal_polynomial(&budget).unwrap(), &minimal);
            prop_assert_eq!(&roots(&minimal)[y.root_index(&budget).unwrap() - 1], &root);
        }
    }

    #[test]
    fn field_laws(x in small_real(), y in small_real(), exponent in 0..6u32) {
        let budget = &Budget::unlimited();
        let (sum, product) = (x.add(&y, budget)?, x.mul(&y, budget)?);
        prop_assert!((sum.to_f64() - (x.to_f64() + y.to_f64())).abs() < 1e-12);
        prop_assert!((product.to_f64() - x.to_f64() * y.to_f64()).abs() < 1e-12);
        prop_assert_eq!(&sum.sub(&y, budget)?, &x);
        prop_assert!(y.is_zero() || product.mul(&y.recip(budget)?, budget)? == x);
        prop_assert_eq!(x.pow(exponent, budget)?, (0..exponent).try_fold(Real::ONE, |power, _| power.mul(&x, budget))?);
    }

    #[test]
    fn rational_operands(x in root_of(polynomial(5)), r in rational()) {
        let (budget, operand) = (&Budget::unlimited(), Real::from(r.clone()));
        let (sum, product) = (x.add(&operand, budget)?, x.mul(&operand, budget)?);
        let (lower, upper) = x.bounds(700);
        prop_assert!(Real::from(&lower + &r) <= sum && sum <= Real::from(&upper + &r));
        let ends = [Real::from(lower * &r), Real::from(upper * &r)];
        prop_assert!(ends.iter().min() <= Some(&product) && Some(&product) <= ends.iter().max());
        prop_assert_eq!(&sum.sub(&operand, budget)?, &x);
        prop_assert!(x.is_zero() || x.recip(budget)?.neg().recip(budget)? == x.neg());
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_simplest_number_is_found(a in small_real(), b in small_real(), closed in any::<[bool; 2]>()) {
        let (lower, upper) = ((&a).min(&b), (&a).max(&b));
        prop_assume!(lower < upper);
        let is_inside = |x: &Rational| {
            let x = &Real::from(x.clone());
            (lower < x || closed[0] && lower == x) && (x < upper || closed[1] && x == upper)
        };
        let mut candidates = (0..).flat_map(|bits| {
            (0..12i64 << bits).flat_map(move |size| [fraction(size, 1 << bits), fraction(-size, 1 << bits)])
        });
        let found = Real::simplest_between(Some((lower, closed[0])), Some((upper, closed[1])));
        prop_assert_eq!(Some(found), candidates.find(is_inside));
    }
}

#[test]
fn the_simplest_number_of_unbounded_and_narrow_intervals() {
    let (root, third) = (sqrt(2), Real::from(fraction(1, 3)));
    assert_eq!(Real::simplest_between(None, None), Rational::ZERO);
    assert_eq!(Real::simplest_between(Some((&root, false)), None), 2.into());
    assert_eq!(Real::simplest_between(None, Some((&Real::ZERO, false))), (-1).into());
    assert_eq!(Real::simplest_between(Some((&third, true)), Some((&third, true))), fraction(1, 3));
    let close = root.add(&Rational::dyadic(Integer::ONE, 300).into(), &Budget::unlimited()).unwrap();
    let between = Real::simplest_between(Some((&root, false)), Some((&close, false)));
    assert!(between.denominator().bit_length() <= 301);
    assert!(root < between.clone().into() && close > between.into());
}

#[test]
fn sums_of_square_roots_have_the_known_minimal_polynomial() {
    let budget = Budget::unlimited();
    let sum = [2, 3, 5, 7].iter().fold(Real::ZERO, |sum, &prime| sum.add(&sqrt(prime), &budget).unwrap());
    assert_eq!(sum.minimal_polynomial(&budget), Ok(swinnerton_dyer(&[2, 3, 5, 7])));
    assert_eq!(sum.root_index(&budget), Ok(16));
    assert_eq!(sqrt(2).mul(&sqrt(8), &budget), Ok(4.into()));
}

#[test]
fn results_among_close_conjugates() {
    let budget = &Budget::unlimited();
    let tiny = sqrt(3).mul(&Rational::dyadic(Integer::ONE, 200).into(), budget).unwrap();
    let (above, below) = (sqrt(2).add(&tiny, budget).unwrap(), sqrt(2).sub(&tiny, budget).unwrap());
    assert!(below < sqrt(2) && sqrt(2) < above);
    assert_eq!(above.sub(&sqrt(2), budget), Ok(tiny));
    assert!(below.pow(2, budget).unwrap() < 2.into() && above.pow(2, budget).unwrap() > 2.into());
}

#[test]
fn decimals_and_floats() {
    assert_eq!(sqrt(2).neg().to_decimal(30), ("-1.414213562373095048801688724209".into(), false));
    assert_eq!(sqrt(2).to_decimal(0), ("1".into(), false));
    assert_eq!(Real::from(fraction(-1, 40)).to_decimal(5), ("-0.025".into(), true));
    assert_eq!(Real::from(fraction(1, 300)).to_decimal(2), ("0.00".into(), false));
    assert_eq!(Real::from(20).to_decimal(3), ("20.0".into(), true));
    assert!((2..200).all(|square| sqrt(square).to_f64() == (square as f64).sqrt()));
    assert_eq!((sqrt(2).neg().floor(), sqrt(2).neg().ceil()), ((-2).into(), (-1).into()));
    assert_eq!(sqrt(2).to_string(), "root of x^2 - 2 near 1.4142135623730951");
}

#[test]
fn stopped_work_leaves_a_number_usable() {
    let budget = Budget::unlimited();
    let root = roots(&(&poly(&[-2, 0, 1]) * &poly(&[-3, 0, 1]))).remove(2);
    assert_eq!(budget.within(5, || root.minimal_polynomial(&budget)), Err(Stopped::OutOfWork));
    assert_eq!(budget.within(500, || root.try_bounds(100_000, &budget)), Err(Stopped::OutOfWork));
    assert_eq!(budget.within(5000, || root.pow(u32::MAX, &budget)), Err(Stopped::OutOfWork));
    assert_eq!(root.minimal_polynomial(&budget), Ok(poly(&[-2, 0, 1])));
    assert_eq!(root.bounds(500), sqrt(2).bounds(500));
}
