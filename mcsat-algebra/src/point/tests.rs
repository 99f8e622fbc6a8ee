//! Signs, values and roots at points, against the arithmetic of real numbers and known identities.

use fastrand::Rng;

use super::SignTable;
use super::specialized::Specialized;
use crate::Sign::{Negative, Positive, Zero};
use crate::multivariate::tests::{parse, random, variable};
use crate::{Budget, Integer, Point, Poly, Rational, Real, Sign, Stopped, Variable};

type Values = Vec<(Variable, Real)>;

/// Gives each letter in turn the greatest root of its polynomial at the earlier letters.
fn tower(definitions: &[(char, &str)]) -> Values {
    let mut point = Values::new();
    for &(letter, text) in definitions {
        let root = table(text, letter, &point).roots.pop().unwrap();
        point.push((variable(letter), root));
    }
    point
}

fn table(text: &str, letter: char, point: &Values) -> SignTable {
    parse(text).signs_along(variable(letter), &point[..], &Budget::unlimited()).unwrap()
}

fn sign(text: &str, point: &Values) -> Sign {
    parse(text).sign_at(&point[..], &Budget::unlimited()).unwrap()
}

fn value(text: &str, point: &Values) -> Real {
    parse(text).value_at(&point[..], &Budget::unlimited()).unwrap()
}

fn value_by_arithmetic(poly: &Poly, point: &Values, budget: &Budget) -> Result<Real, Stopped> {
    poly.terms().iter().try_fold(Real::ZERO, |sum, (monomial, coefficient)| {
        let mut term = Real::from(coefficient.clone());
        for &(x, exponent) in monomial.powers() {
            term = term.mul(&point.value(x).pow(exponent, budget)?, budget)?;
        }
        sum.add(&term, budget)
    })
}

#[test]
fn rational_points_are_evaluated_exactly() -> Result<(), Stopped> {
    let (rng, budget) = (&mut Rng::with_seed(0), &Budget::unlimited());
    for _ in 0..1000 {
        let (variables, size) = (rng.u8(1..14), [3, 1000, i64::MAX][rng.usize(..3)]);
        let mut fraction = || Rational::new(rng.i64(-size..size).into(), rng.i64(1..size).into()).into();
        let point: Values = (b'a'..b'a' + variables).map(|letter| (variable(letter.into()), fraction())).collect();
        let poly = random(rng, variables, 12, 4);
        let expected = value_by_arithmetic(&poly, &point, budget)?;
        assert_eq!(poly.value_at(&point[..], budget)?, expected);
        let exact = expected.as_rational().unwrap();
        for offset in [-1, 0, 1].map(Integer::from) {
            let near = &poly.scale(exact.denominator()) + &Poly::constant(&offset - exact.numerator());
            assert_eq!(near.sign_at(&point[..], budget)?, offset.sign());
        }
    }
    Ok(())
}

#[test]
fn irrational_points_agree_with_arithmetic() -> Result<(), Stopped> {
    let (rng, budget) = (&mut Rng::with_seed(1), &Budget::unlimited());
    let point = tower(&[('a', "a^2 - 2"), ('b', "3*b - 1"), ('c', "2*c^2 - a - 3"), ('d', "d + a"), ('e', "e^3 - 2")]);
    for _ in 0..60 {
        let poly = random(rng, 5, 3, 3);
        let expected = value_by_arithmetic(&poly, &point, budget)?;
        assert_eq!(poly.value_at(&point[..], budget)?, expected);
        let extended = [&point[..], &[(variable('v'), expected)]].concat();
        let difference = (&poly - &parse("v")).scale(&(Integer::ONE << 300));
        for offset in [-1, 0, 1].map(Integer::from) {
            assert_eq!((&difference + &Poly::constant(offset.clone())).sign_at(&extended[..], budget)?, offset.sign());
        }
    }
    Ok(())
}

#[test]
fn tables_have_the_roots_that_were_built_in() -> Result<(), Stopped> {
    let (rng, budget) = (&mut Rng::with_seed(2), &Budget::unlimited());
    let irrational = tower(&[('a', "a^2 - 3"), ('b', "b^2 - a - 1"), ('c', "c*a - b")]);
    let rational = tower(&[('a', "2*a - 3"), ('b', "b + 1"), ('c', "c")]);
    for point in [&irrational, &without_origins(&irrational), &rational].repeat(30) {
        let mut poly = parse(["1", "-1", "x^2 + a", "a*c - b + 2"][rng.usize(..4)]);
        let mut roots = Vec::new();
        for _ in 0..rng.u8(1..4) {
            let root = random(rng, 3, 2, 2);
            poly = &poly * &(&parse("x") - &root).pow(rng.u32(1..3), budget)?;
            roots.push(value_by_arithmetic(&root, point, budget)?);
        }
        roots.sort();
        roots.dedup();
        let table = poly.signs_along(variable('x'), &point[..], budget)?;
        assert_eq!(table.roots[..], roots);
        assert_eq!(table.signs.len(), roots.len() + 1);
        for (i, &sign) in table.signs.iter().enumerate() {
            let bound = |i: usize| roots.get(i).map(|root| (root, false));
            let sample = Real::simplest_between(i.checked_sub(1).and_then(bound), bound(i));
            assert_eq!(poly.sign_at(&[&point[..], &[(variable('x'), sample.into())]].concat()[..], budget)?, sign);
        }
    }
    Ok(())
}

#[test]
fn nested_radicals_cancel() {
    let point = tower(&[('a', "a^2 - 2"), ('b', "b^2 - 3"), ('c', "c^2 - 6"), ('d', "d^2 - 5 - 2*c")]);
    assert_eq!(sign("d - a - b", &point), Zero);
    assert_eq!(sign("d - a + b", &point), Positive);
    assert_eq!(value("a + b", &point), point[3].1);
    assert_eq!(value("a*b*c", &point), Real::from(6));
}

#[test]
fn vanishing_coefficients_are_dropped() {
    let point = tower(&[('a', "a^2 - 2"), ('b', "b^2 - 3"), ('c', "c^2 - 6"), ('z', "z")]);
    let summary = |text| {
        let SignTable { roots, signs } = table(text, 'x', &point);
        (roots.to_vec(), signs.to_vec())
    };
    assert_eq!(summary("a*b*x^2 - c*x^2 + a*c*x - 2*b*x"), (vec![], vec![Zero]));
    assert_eq!(summary("z*x^3 + z"), (vec![], vec![Zero]));
    assert_eq!(summary("a*b*x - c*x - a"), (vec![], vec![Negative]));
    assert_eq!(summary("a*b*x^3 - c*x^3 - a*x + c"), (vec![point[1].1.clone()], vec![Positive, Negative]));
    assert_eq!(summary("x^2 - 2*a*x + 2"), (vec![point[0].1.clone()], vec![Positive, Positive]));
}

#[test]
fn conjugates_neither_hide_nor_add_roots() {
    let point = tower(&[('a', "a^2 - 2"), ('b', "b^2 - 3"), ('c', "c^2 - 6")]);
    // The factor `a*b + c` is zero at half of the conjugates.
    let hidden = &parse("a*b + c") * &parse("x - a");
    let found = hidden.signs_along(variable('x'), &point[..], &Budget::unlimited()).unwrap();
    assert_eq!((&found.roots[..], &found.signs[..]), (&[point[0].1.clone()][..], &[Negative, Positive][..]));
    assert_eq!(table("x^4 + a", 'x', &point).signs[..], [Positive]);
}

#[test]
fn six_coordinates_in_one_field_stay_cheap() -> Result<(), Stopped> {
    let point = tower(&[
        ('a', "3*a^6 - 5*a - 7"),
        ('b', "a*b + 2*b - a^3 - 1"),
        ('c', "c*b - a^2 + 3"),
        ('d', "2*d - a*b - c"),
        ('e', "e*d - a*c + b"),
        ('f', "f - a*b - c*d - e"),
    ]);
    let budget = &Budget::unlimited();
    budget.within(100_000_000, || {
        for point in [&point, &without_origins(&point)] {
            assert_eq!(parse("a*b + c*d + e - f").sign_at(&point[..], budget)?, Zero);
            let roots = parse("x^3 - a*b - c*d - e + f - 8").signs_along(variable('x'), &point[..], budget)?.roots;
            assert_eq!(roots[..], [Real::from(2)]);
        }
        let mut merged = Specialized::new(&parse("a + b + c + d + e + f"), None, &point[..], budget)?;
        merged.merge_related(budget)?;
        assert_eq!(merged.degree_product(budget)?, 6);
        Ok(())
    })
}

/// The same values, without what they remember of their equations.
fn without_origins(point: &Values) -> Values {
    point.iter().map(|(x, value)| (*x, value.neg().neg())).collect()
}

#[test]
fn a_tower_of_square_roots_stays_cheap() -> Result<(), Stopped> {
    let point = tower(&[
        ('a', "a^2 - 2"),
        ('b', "b^2 - a*b - 3"),
        ('c', "a*c^2 + b*c - 5"),
        ('d', "d^2 - c*d - a - b"),
        ('e', "e^2 + d*e - a*c - b"),
    ]);
    let budget = &Budget::unlimited();
    budget.within(20_000_000, || {
        let sum = parse("a + b + c + d + e").value_at(&point[..], budget)?;
        assert_eq!(sum.minimal_polynomial(budget)?.degree(), 32);
        let extended = [point, without_origins(&vec![(variable('s'), sum)])].concat();
        assert_eq!(parse("e^2 + d*e - a*c - b").sign_at(&extended[..], budget)?, Zero);
        assert_eq!(parse("a + b + c + d + e - s").sign_at(&extended[..], budget)?, Zero);
        Ok(())
    })
}

#[test]
fn an_origin_that_vanishes_at_conjugates_is_not_trusted() {
    let definitions = [('a', "a^2 - 2"), ('b', "b^2 - 3"), ('c', "c^2 - 6"), ('d', "a*b*d^2 + c*d^2 - 2*b - a*c")];
    let point = tower(&definitions);
    assert_eq!(value("a*b*d^2 - c*d^2 + d^2", &point), point[0].1);
    assert_eq!(table("x^3 - a*b*d - c", 'x', &point), table("x^3 - a*b*d - c", 'x', &without_origins(&point)));
}

#[test]
fn a_budget_stops_elimination() {
    let point = tower(&[('a', "a^7 - 2"), ('b', "b^7 - 3"), ('c', "c^7 - 5"), ('d', "d^7 - 11")]);
    let budget = Budget::unlimited();
    let result = budget.within(1_000_000, || parse("a + b*c + c + d").value_at(&point[..], &budget));
    assert_eq!(result, Err(Stopped::OutOfWork));
}
