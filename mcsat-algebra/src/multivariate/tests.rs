//! Seeded property tests of the arithmetic, the resultants and the factorization.

use fastrand::Rng;

use super::dense_resultant::DenseResultant;
use super::{Monomial, Poly, Variable, subresultant};
use crate::{Budget, Integer, Stopped};

/// The variable that a letter stands for in [`parse`].
pub(crate) fn variable(letter: char) -> Variable {
    Variable(letter as u32 * 1000)
}

/// Reads a sum of terms such as `3*x^2*y - z + 1`.
pub(crate) fn parse(text: &str) -> Poly {
    let factor = |text: &str| match text.parse::<Integer>() {
        Ok(number) => Poly::constant(number),
        Err(_) => {
            let exponent = text.split_once('^').map_or(1, |(_, exponent)| exponent.parse().unwrap());
            Poly::term(Monomial::power(variable(text.chars().next().unwrap()), exponent), Integer::ONE)
        }
    };
    let term = |text: &str| text.split('*').fold(Poly::one(), |product, text| &product * &factor(text));
    let text = text.replace(' ', "").replace('-', "+-1*");
    text.split('+').filter(|text| !text.is_empty()).fold(Poly::zero(), |sum, text| &sum + &term(text))
}

/// A polynomial in the first `variables` letters, with up to `terms` terms and total degree up to `degree`.
pub(crate) fn random(rng: &mut Rng, variables: u8, terms: usize, degree: u32) -> Poly {
    let size = if rng.u8(..5) == 0 { i64::MAX } else { 5 };
    Poly::from_terms((0..terms).map(|_| {
        let powers = (0..rng.u32(..=degree)).map(|_| (variable((b'a' + rng.u8(..variables)).into()), 1));
        (Monomial::from_powers(powers), rng.i64(-size..=size).into())
    }))
}

fn for_seeds(count: u64, check: impl Fn(&mut Rng, &Budget) -> Result<(), Stopped>) {
    (0..count).for_each(|seed| check(&mut Rng::with_seed(seed), &Budget::unlimited()).unwrap());
}

fn expand(factors: &[(Poly, u32)]) -> Poly {
    factors.iter().flat_map(|(factor, k)| (0..*k).map(move |_| factor)).fold(Poly::one(), |product, f| &product * f)
}

#[test]
fn ring_laws_hold_and_division_undoes_products() {
    for_seeds(300, |rng, budget| {
        let (variables, terms) = if rng.bool() { (3, rng.usize(..9)) } else { (150, rng.usize(..40)) };
        let [a, b, c] = [(); 3].map(|()| random(rng, variables, terms, 4));
        let product = a.product(&b, budget)?;
        assert_eq!(product, &b * &a);
        assert_eq!(a.product(&(&b - &c), budget)?, &product + &(&-&a * &c));
        assert_eq!(product.divide(&b, budget)?, (!b.is_zero()).then(|| a.clone()));
        if !b.is_constant() {
            assert_eq!((&product + &Poly::one()).divide(&b, budget)?, None);
            assert_eq!(product.divide(&(&b * &product), budget)?.filter(|_| !a.is_zero()), None);
        }
        let x = variable('b');
        assert_eq!(product.derivative(x), &(&a.derivative(x) * &b) + &(&a * &b.derivative(x)));
        assert_eq!(Poly::from_coefficients(x, &a.coefficients(x)), a);
        assert_eq!(a.rename(|y| Variable(!y.0)).rename(|y| Variable(!y.0)), a);
        Ok(())
    });
}

#[test]
fn a_pseudo_remainder_differs_by_a_multiple_of_the_divisor() {
    for_seeds(200, |rng, budget| {
        let (a, b, x) = (random(rng, 3, 7, 6), &random(rng, 3, 4, 3) + &parse("23*b"), variable('b'));
        let (remainder, power) = a.pseudo_remainder(&b, x, budget)?;
        assert!(remainder.degree(x) < b.degree(x));
        let multiple = &(&b.leading_coefficient(x).pow(power, budget)? * &a) - &remainder;
        assert!(multiple.divide(&b, budget)?.is_some());
        Ok(())
    });
}

#[test]
fn small_operations_give_the_known_values() {
    let (budget, x) = (&Budget::unlimited(), variable('x'));
    let substituted = parse("x^2 - y").substitute_fraction(x, &parse("y + 1"), &parse("z"), budget);
    assert_eq!(substituted, Ok(parse("y^2 + 2*y + 1 - y*z^2")));
    assert_eq!(parse("-4*x + 6").normalized(), (crate::Sign::Negative, parse("2*x - 3")));
    assert_eq!(parse("1 - 2*x^2*y + y").rename(|y| variable(if y == x { 'b' } else { 'a' })), parse("1 - 2*b^2*a + a"));
    assert_eq!(parse("a*x^2 + b*x + c").discriminant(x, budget), Ok(parse("b^2 - 4*a*c")));
    assert_eq!(parse("x^3 + p*x + q").discriminant(x, budget), Ok(parse("-4*p^3 - 27*q^2")));
    assert_eq!(parse("x^4 + p*x + q").discriminant(x, budget), Ok(parse("256*q^3 - 27*p^4")));
    assert_eq!(parse("2*x^6 + q").discriminant(x, budget), Ok(parse("-1492992*q^5")));
}

/// By fraction-free elimination.
fn determinant(mut rows: Vec<Vec<Poly>>, budget: &Budget) -> Result<Poly, Stopped> {
    let mut pivot = Poly::one();
    for k in 0..rows.len() {
        let Some(found) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else { return Ok(Poly::zero()) };
        if found != k {
            rows.swap(k, found);
            rows[k] = rows[k].iter().map(|entry| -entry).collect();
        }
        for i in k + 1..rows.len() {
            for j in k + 1..rows.len() {
                let cross = &rows[i][j].product(&rows[k][k], budget)? - &rows[i][k].product(&rows[k][j], budget)?;
                rows[i][j] = cross.divide_exact(&pivot, budget)?;
            }
        }
        pivot = rows[k][k].clone();
    }
    Ok(pivot)
}

/// The subresultant of index `j` by its definition.
fn sylvester(a: &Poly, b: &Poly, x: Variable, j: u32, budget: &Budget) -> Result<Poly, Stopped> {
    let (m, n) = (a.degree(x), b.degree(x));
    let shifts = (0..n - j).rev().map(|k| (a, k)).chain((0..m - j).rev().map(|k| (b, k)));
    let rows = shifts.map(|(poly, k)| {
        let shifted = poly * &Poly::term(Monomial::power(x, k), Integer::ONE);
        (j + 1..m + n - j).rev().map(|degree| shifted.coefficient(x, degree)).chain([shifted.clone()]).collect()
    });
    determinant(rows.collect(), budget)
}

#[test]
fn all_resultant_algorithms_match_the_sylvester_determinant() {
    for_seeds(250, |rng, budget| {
        let (x, variables) = (variable('a'), rng.u8(1..5));
        let common = if rng.u8(..8) == 0 { parse("a*b + 2") } else { Poly::one() };
        let [a, b] = [(); 2].map(|()| {
            let top = Poly::term(Monomial::power(x, rng.u32(1..if variables < 3 { 7 } else { 4 })), 11.into());
            let lead = &random(rng, variables, 1, 1) + &parse("6");
            &(&(&top * &lead) + &random(rng, variables, 3, 3)) * &common
        });
        let expected = sylvester(&a, &b, x, 0, budget)?;
        assert_eq!(a.resultant(&b, x, budget)?, expected);
        assert_eq!(DenseResultant::plan(&a, &b, x).unwrap().run(budget)?, expected);
        if a.degree(x) >= b.degree(x) {
            assert_eq!(subresultant::resultant(&a.coefficients(x), &b.coefficients(x), budget)?, expected);
        }
        for (j, subresultant) in a.subresultants(&b, x, budget)?.into_iter().enumerate().skip(1) {
            assert_eq!(subresultant, sylvester(&a, &b, x, j as u32, budget)?);
        }
        Ok(())
    });
}

/// Irreducible because it is linear in `x` with coprime coefficients.
fn irreducible(rng: &mut Rng, variables: u8) -> Poly {
    let x = variable((b'a' + rng.u8(..variables)).into());
    let [p, q] = [(); 2].map(|()| random(rng, variables, 3, 2).coefficient(x, 0));
    let lead = if p.is_zero() { Poly::one() } else { p };
    (&(&lead * &(&Poly::variable(x) + &q)) + &Poly::one()).normalized().1
}

#[test]
fn factors_are_those_that_were_multiplied() {
    for_seeds(250, |rng, budget| {
        let variables = rng.u8(2..6);
        let mut factors: Vec<_> = (0..rng.u8(1..4)).map(|i| (irreducible(rng, variables), i)).collect();
        factors.sort();
        factors.dedup_by(|a, b| a.0 == b.0);
        let factors: Vec<_> = factors.into_iter().map(|(f, i)| (f, if i == 0 { rng.u32(1..3) } else { 1 })).collect();
        let product = expand(&factors);
        assert_eq!(product.scale(&(-6).into()).factor(budget)?, factors);
        Ok(())
    });
}

#[test]
fn factors_survive_images_that_split_further() {
    let cases: [&[(&str, u32)]; 6] = [
        &[("x^2 - y", 1), ("x^4 - y^3", 1), ("x^2 + y^2", 3), ("z", 2)],
        &[("x - y", 1), ("x + y", 1), ("x^2 + x*y + y^2", 1), ("x^2 - x*y + y^2", 1)],
        &[("x^2*y^2 - z^3", 1), ("x^2*z^2 - y^3", 1), ("y^2*z^2 - x^3", 2), ("y^2 + 1", 1)],
        &[("x^4 - 2*x^2*y^2 - 2*x^2*z^2 + y^4 - 2*y^2*z^2 + z^4 + 1", 1)],
        &[("x^2 - 2", 2), ("y^2 - 2", 1), ("x^2*y^2 - 2", 1)],
        &[],
    ];
    for case in cases {
        let mut factors: Vec<_> = case.iter().map(|&(text, k)| (parse(text).normalized().1, k)).collect();
        factors.sort();
        assert_eq!(expand(&factors).factor(&Budget::unlimited()), Ok(factors));
    }
}

#[test]
fn the_gcd_is_the_common_factor_of_coprime_multiples() {
    for_seeds(300, |rng, budget| {
        let variables = rng.u8(1..7);
        let [common, p, q] = [(); 3].map(|()| random(rng, variables, 4, 3));
        let coprime = &(&p * &q) + &Poly::one();
        let gcd = (&common * &p).gcd(&(&common * &coprime), budget)?;
        assert_eq!(gcd, common.clone().normalized().1.scale(&common.content()));
        Ok(())
    });
}

#[test]
fn a_budget_stops_large_operations_promptly() {
    let rng = &mut Rng::with_seed(1);
    let (x, unlimited) = (variable('a'), &Budget::unlimited());
    let [wide, other] = [(); 2].map(|()| random(rng, 40, 3000, 5));
    let [dense, second] = [(); 2].map(|()| random(rng, 3, 300, 25));
    let product = dense.product(&second, unlimited).unwrap();
    type Job<'a> = &'a dyn Fn(&Budget) -> Option<Stopped>;
    let jobs: [Job; 6] = [
        &|budget| wide.product(&other, budget).err(),
        &|budget| wide.resultant(&other, x, budget).err(),
        &|budget| dense.resultant(&second, x, budget).err(),
        &|budget| DenseResultant::plan(&dense, &second, x).unwrap().run(budget).err(),
        &|budget| dense.pow(50, budget).err(),
        &|budget| product.factor(budget).err(),
    ];
    for job in jobs {
        let budget = Budget::unlimited();
        assert_eq!(budget.within(300_000, || job(&budget)), Some(Stopped::OutOfWork));
        assert!(budget.spent() < 600_000);
    }
    assert_eq!(parse("x^1000").pow(1 << 30, unlimited), Err(Stopped::OutOfWork));
}
