//! Systems and eliminations against enumeration, and on circuits.

use fastrand::Rng;

use super::*;
use crate::{FieldCondition, Integer, Monomial, eliminate};

fn small_fields() -> impl Iterator<Item = Field> {
    [(2u32, 1), (3, 1), (2, 2), (5, 1), (3, 2), (11, 1)].into_iter().map(|(p, n)| Field::new(p.into(), n).unwrap())
}

fn wide_field() -> Field {
    Field::new((Integer::ONE << 127) - Integer::ONE, 1).unwrap()
}

fn random_poly(field: &Field, variables: u32, rng: &mut Rng) -> FieldPoly {
    (0..rng.u32(1..5)).fold(FieldPoly::default(), |sum, _| {
        let factors = (0..rng.u32(0..4)).map(|_| FieldPoly::variable(Variable(rng.u32(..variables))));
        let product =
            factors.fold(FieldPoly::constant(Element::ONE), |a, b| a.mul(&b, field, &Budget::unlimited()).unwrap());
        sum.add_scaled(&field.random(rng), &product, field)
    })
}

/// A sum of small multiples of products of variables.
fn poly(field: &Field, terms: impl IntoIterator<Item = (Integer, Vec<u32>)>) -> FieldPoly {
    let monomial = |factors: Vec<u32>| Monomial::from_powers(factors.into_iter().map(|x| (Variable(x), 1)));
    FieldPoly::from_terms(terms.into_iter().map(|(c, factors)| (monomial(factors), field.integer(&c))).collect(), field)
}

fn bit(field: &Field, x: u32) -> FieldCondition {
    (poly(field, [(1.into(), vec![x, x]), ((-1).into(), vec![x])]), true)
}

fn points(values: &[Element], variables: u32) -> Vec<Vec<Element>> {
    (0..variables).fold(vec![Vec::new()], |points, _| {
        points
            .iter()
            .flat_map(|point| values.iter().map(|value| [&point[..], std::slice::from_ref(value)].concat()))
            .collect()
    })
}

fn holds<'a>(constraints: impl IntoIterator<Item = &'a FieldCondition>, field: &Field, point: &[Element]) -> bool {
    constraints.into_iter().all(|(poly, is_zero)| poly.value(field, |x| &point[x.0 as usize]).is_zero() == *is_zero)
}

/// Checks a solution, or that a core has none among `points`. Says whether there is a solution.
fn check(constraints: &[FieldCondition], field: &Field, points: &[Vec<Element>]) -> bool {
    let (mut system, budget) = (System::new(field, constraints.iter().cloned()), Budget::unlimited());
    // Interruptions must lose nothing.
    let solution = (0..).find_map(|round| budget.attempt(50 << round, || system.solve(&budget)).unwrap());
    match solution.unwrap() {
        Solution::Point(values) => {
            let point: Vec<_> = (0..300).map(|x| values.get(&Variable(x)).cloned().unwrap_or_default()).collect();
            assert!(holds(constraints, field, &point), "{constraints:?}");
            true
        }
        Solution::Core(core) => {
            let core: Vec<_> = core.iter().map(|&index| &constraints[index]).collect();
            assert!(!points.iter().any(|point| holds(core.iter().copied(), field, point)), "{constraints:?}");
            false
        }
        Solution::Unknown => panic!("undecided: {constraints:?}"),
    }
}

#[test]
fn small_systems_agree_with_enumeration() {
    let (mut rng, mut solvable) = (Rng::with_seed(4), 0);
    for field in small_fields() {
        let variables = if field.elements().count() > 5 { 3 } else { 4 };
        let points = points(&field.elements().collect::<Vec<_>>(), variables);
        for _ in 0..150 {
            let count = rng.u32(2..7);
            let constraints: Vec<_> =
                (0..count).map(|_| (random_poly(&field, variables, &mut rng), rng.u32(..4) > 0)).collect();
            solvable += u32::from(check(&constraints, &field, &points));
        }
    }
    assert!((200..700).contains(&solvable), "{solvable}");
}

#[test]
fn a_planned_enumeration_agrees_with_a_plain_one() {
    let (mut rng, budget, mut solvable) = (Rng::with_seed(8), Budget::unlimited(), 0);
    for field in small_fields() {
        let points = points(&field.elements().collect::<Vec<_>>(), 3);
        for _ in 0..100 {
            let constraints: Vec<_> = (0..4).map(|_| (random_poly(&field, 3, &mut rng), rng.u32(..4) > 0)).collect();
            let Ok(facts) = System::new(&field, constraints.clone()).root else { continue };
            let found = Enumeration::of(&facts, &budget).unwrap().unwrap().run(&budget).unwrap();
            assert_eq!(found.is_some(), points.iter().any(|point| holds(&constraints, &field, point)));
            if let Some(values) = found {
                let point = [0, 1, 2].map(|x| values.get(&Variable(x)).cloned().unwrap_or_default());
                assert!(holds(&constraints, &field, &point));
                solvable += 1;
            }
        }
    }
    assert!((100..500).contains(&solvable), "{solvable}");
}

#[test]
fn bit_sums_agree_with_enumeration() {
    let (mut rng, mut solvable) = (Rng::with_seed(5), 0);
    let points = points(&[Element::ZERO, Element::ONE], 6);
    for field in [Field::new(13.into(), 1).unwrap(), Field::new(61.into(), 1).unwrap(), wide_field()] {
        for _ in 0..200 {
            let mut weight = || Integer::from([1, 1, 2, 3, 4, 8, 16][rng.usize(..7)] * [1, -1][rng.usize(..2)]);
            let sum = poly(&field, (0..7).map(|x| (weight(), Vec::from_iter((x < 6).then_some(x)))));
            let sum = FieldPoly::default().add_scaled(&field.random(&mut rng), &sum, &field);
            let constraints: Vec<_> = (0..6).map(|x| bit(&field, x)).chain([(sum, true)]).collect();
            solvable += u32::from(check(&constraints, &field, &points));
        }
    }
    assert!((200..580).contains(&solvable), "{solvable}");
}

#[test]
fn sums_of_digits_agree_with_enumeration() {
    let (mut rng, mut solvable) = (Rng::with_seed(9), 0);
    for field in [Field::new(13.into(), 1).unwrap(), Field::new(251.into(), 1).unwrap(), wide_field()] {
        let points = points(&[-2, -1, 0, 1, 2, 3].map(|value| field.integer(&value.into())), 3);
        for _ in 0..100 {
            let mut digit = |x: u32| {
                let factors = (0..3).map(|_| poly(&field, [(1.into(), vec![x]), (rng.i32(-3..3).into(), vec![])]));
                (factors.reduce(|a, b| a.mul(&b, &field, &Budget::unlimited()).unwrap()).unwrap(), true)
            };
            let mut constraints = vec![digit(0), digit(1), digit(2)];
            let mut weight = || Integer::from([1, 2, 3, 4, 9, 16][rng.usize(..6)] * [1, -1][rng.usize(..2)]);
            constraints.push((poly(&field, (0..4).map(|x| (weight(), Vec::from_iter((x < 3).then_some(x))))), true));
            solvable += u32::from(check(&constraints, &field, &points));
        }
    }
    assert!((50..250).contains(&solvable), "{solvable}");
}

#[test]
fn long_sums_with_common_bits_agree_with_enumeration() {
    let (mut rng, mut solvable) = (Rng::with_seed(10), 0);
    let points = points(&[Element::ZERO, Element::ONE], 12);
    for field in [Field::new(251.into(), 1).unwrap(), Field::new(2039.into(), 1).unwrap()] {
        for round in 0..16 {
            let planted = &points[rng.usize(..points.len())];
            let mut sum = || {
                let sum = poly(&field, (0..12).map(|x| (if x < 8 { 1 << x } else { rng.i32(1..250) }.into(), vec![x])));
                let total =
                    if round % 2 == 0 { sum.value(&field, |x| &planted[x.0 as usize]) } else { field.random(&mut rng) };
                (sum.sub(&FieldPoly::constant(total), &field), true)
            };
            let constraints: Vec<_> = [sum(), sum()].into_iter().chain((0..12).map(|x| bit(&field, x))).collect();
            solvable += u32::from(check(&constraints, &field, &points));
        }
    }
    assert!((16..28).contains(&solvable), "{solvable}");
}

#[test]
fn a_binary_decomposition_is_unique_unless_it_wraps() {
    let field = wide_field();
    for (width, wraps) in [(126, false), (127, true)] {
        let sum = |first: u32| {
            let bits = (0..width).map(|index| (Integer::ONE << index as usize, vec![first + index]));
            (poly(&field, bits.chain([((-1).into(), vec![299])])), true)
        };
        let differ = (poly(&field, [(1.into(), vec![60]), ((-1).into(), vec![width + 60])]), false);
        let constraints: Vec<_> = (0..2 * width).map(|x| bit(&field, x)).chain([sum(0), sum(width), differ]).collect();
        assert_eq!(check(&constraints, &field, &[]), wraps);
    }
}

#[test]
fn dense_systems_with_a_planted_solution_are_solved_in_a_wide_field() {
    let (field, mut rng) = (wide_field(), Rng::with_seed(6));
    for _ in 0..5 {
        let point: Vec<_> = (0..3).map(|_| field.random(&mut rng)).collect();
        let planted = |_| {
            let monomials = [vec![0, 0], vec![0, 1], vec![1, 1], vec![1, 2], vec![2, 2], vec![0], vec![2]];
            let sum = poly(&field, monomials.map(|factors| (rng.u64(..).into(), factors)));
            let value = FieldPoly::constant(sum.value(&field, |x| &point[x.0 as usize]));
            (sum.sub(&value, &field), true)
        };
        assert!(check(&(0..3).map(planted).collect::<Vec<_>>(), &field, &[]));
    }
}

#[test]
fn eliminations_hold_at_the_point_and_exclude_no_solution() {
    let (mut rng, mut general) = (Rng::with_seed(7), 0);
    for (field, variables) in small_fields().map(|field| (field, 3)).chain([(Field::new(67.into(), 1).unwrap(), 2)]) {
        let elements: Vec<_> = field.elements().collect();
        let (points, x) = (points(&elements, variables - 1), Variable(variables - 1));
        for _ in 0..200 {
            let count = rng.u32(1..5);
            let constraints: Vec<_> =
                (0..count).map(|_| (random_poly(&field, variables, &mut rng), rng.bool())).collect();
            let extends = |point: &[Element]| {
                elements.iter().any(|value| holds(&constraints, &field, &[point, std::slice::from_ref(value)].concat()))
            };
            let point = &points[rng.usize(..points.len())];
            if !extends(point) {
                let borrowed: Vec<_> = constraints.iter().map(|(poly, is_zero)| (poly, *is_zero)).collect();
                let conditions =
                    eliminate(x, &borrowed, &field, &|y| &point[y.0 as usize], &Budget::unlimited()).unwrap();
                let cell: Vec<_> = points.iter().filter(|point| holds(&conditions, &field, point)).collect();
                assert!(
                    cell.contains(&point) && !cell.iter().any(|point| extends(point)),
                    "{constraints:?} at {point:?}"
                );
                general += u32::from(cell.len() > 1);
            }
        }
    }
    assert!(general > 300, "{general}");
}
