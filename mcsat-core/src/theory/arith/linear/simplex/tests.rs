use mcsat_algebra::{Budget, Integer, Rational};

use super::{Column, Delta, Side, Simplex};
use crate::search::{Lit, Var};

const UNKNOWNS: usize = 4;

/// `Σ coefficient · unknown ≤ limit`.
type Inequality = (Vec<Rational>, Delta);

/// Fourier-Motzkin elimination, as an oracle.
fn is_feasible(mut system: Vec<Inequality>) -> bool {
    for x in 0..UNKNOWNS {
        let (with, mut without): (Vec<_>, Vec<_>) = system.into_iter().partition(|(row, _)| !row[x].is_zero());
        for (upper, upper_limit) in with.iter().filter(|(row, _)| row[x].is_positive()) {
            for (lower, lower_limit) in with.iter().filter(|(row, _)| row[x].is_negative()) {
                let factor = -(&upper[x] / &lower[x]);
                let row = upper.iter().zip(lower).map(|(a, b)| a + b * &factor).collect();
                without.push((row, upper_limit + &lower_limit.times(&factor)));
            }
        }
        system = without;
    }
    system.iter().all(|(_, limit)| *limit >= Delta::default())
}

fn inequality(simplex: &Simplex, (column, side, value): &(Column, Side, Delta)) -> Inequality {
    let sign = Rational::from(if *side == Side::Upper { 1 } else { -1 });
    let mut row = vec![Rational::ZERO; UNKNOWNS];
    match simplex.definition(*column) {
        [] => row[*column] = sign.clone(),
        sum => sum.iter().for_each(|(x, factor)| row[*x] = &sign * Rational::from(factor.clone())),
    }
    (row, value.times(&sign))
}

fn random_simplex(rng: &mut fastrand::Rng) -> Simplex {
    let mut simplex = Simplex::default();
    (0..UNKNOWNS).for_each(|_| _ = simplex.add_column(Box::default()));
    let largest = if rng.bool() { 3 } else { i64::MAX };
    while simplex.len() < UNKNOWNS + 8 {
        let terms = (0..UNKNOWNS).map(|x| (x, Integer::from(rng.i64(-largest..=largest) * rng.i64(0..2))));
        let sum: Box<[_]> = terms.filter(|(_, factor)| !factor.is_zero()).collect();
        if sum.len() > 1 {
            simplex.add_column(sum);
        }
    }
    simplex
}

fn assert_consistent(simplex: &Simplex) {
    for column in 0..simplex.len() {
        if column >= UNKNOWNS {
            assert_eq!(*simplex.value(column), simplex.evaluate(column));
        }
        let row = simplex.tableau.row(column);
        let mut sum = Delta::default();
        for (other, coefficient) in row.iter() {
            assert!(simplex.is_independent(other) && !coefficient.is_zero());
            assert!(simplex.tableau.dependents(other).any(|link| link == (column, coefficient)));
            sum.add_mul(&coefficient.clone().into(), &simplex.value(other));
        }
        assert_eq!(sum, simplex.value(column).times(&row.scale.clone().into()));
    }
}

/// Each implied bound follows from its reasons alone.
fn assert_implied_bounds_hold(simplex: &Simplex, system: impl Fn(&[Lit]) -> Vec<Inequality>) -> usize {
    let mut count = 0;
    for basic in (0..simplex.len()).filter(|&column| simplex.tableau.is_basic(column)) {
        let mut found = Vec::new();
        simplex.implied_bounds(basic, |_| true, &mut found);
        for (column, side, value, direction) in found {
            let outwards = Rational::from(if side == Side::Upper { 1 } else { -1 });
            let beyond = Delta { real: value.real, tiny: if value.tiny.is_zero() { outwards } else { Rational::ZERO } };
            let mut refutation = system(&Vec::from_iter(simplex.reasons(basic, column, direction)));
            refutation.push(inequality(simplex, &(column, !side, beyond)));
            assert!(!is_feasible(refutation));
            count += 1;
        }
    }
    count
}

#[test]
fn checks_give_solutions_or_true_contradictions_across_backtracking() {
    let (mut solutions, mut contradictions, mut implied, mut dropped) = (0, 0, 0, 0);
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut simplex, mut asserted) = (random_simplex(&mut rng), Vec::new());
        let shape = simplex.without_bounds();
        for _ in 0..80 {
            let (column, side) = (rng.usize(..simplex.len()), Side::BOTH[rng.usize(..2)]);
            let tiny = Rational::from(rng.i64(0..2) * if side == Side::Lower { 1 } else { -1 });
            let (level, value) = (asserted.len() as u32, Delta { real: rng.i64(-6..=6).into(), tiny });
            asserted.push((column, side, value.clone()));
            let system = |reasons: &[Lit]| {
                reasons.iter().map(|reason| inequality(&shape, &asserted[reason.var().index()])).collect::<Vec<_>>()
            };
            let was_dormant = simplex.is_dormant.clone();
            let result = simplex.tighten(level, (column, side), value, Var(level).lit(true)).and_then(|_| {
                // A check that is stopped must lose nothing.
                let budget = Budget::unlimited();
                let early = budget.attempt(rng.u64(..200), || simplex.check(&budget)).unwrap();
                early.unwrap_or_else(|| simplex.check(&budget).unwrap())
            });
            assert_consistent(&simplex);
            dropped += was_dormant.iter().zip(&simplex.is_dormant).filter(|(was, is)| was < is).count();
            if let Err(contradiction) = result {
                contradictions += 1;
                assert!(!is_feasible(system(&Vec::from_iter(contradiction.iter().map(|&(_, reason)| reason)))));
                asserted.truncate(rng.usize(..asserted.len()));
                simplex.undo_from(asserted.len() as u32);
            } else {
                solutions += 1;
                implied += assert_implied_bounds_hold(&simplex, system);
                let delta = simplex.small_delta();
                for (column, side, bound) in &asserted {
                    assert_ne!(simplex.value(*column).at(&delta).cmp(&bound.at(&delta)), side.beyond());
                }
            }
        }
    }
    assert!([solutions, contradictions, implied, dropped].iter().all(|&count| count > 100));
}

#[test]
fn a_shift_that_breaks_a_dormant_sum_is_taken_back() {
    let mut simplex = Simplex::default();
    let [x, y] = [(); 2].map(|()| simplex.add_column(Box::default()));
    let sum = simplex.add_column([(x, Integer::from(2)), (y, Integer::ONE)].into());
    simplex.tighten(0, (sum, Side::Upper), 5.into(), Lit::TRUE).unwrap();
    simplex.check(&Budget::unlimited()).unwrap().unwrap();
    assert!(simplex.try_shift(x, &2.into()));
    assert!(!simplex.try_shift(y, &2.into()));
    assert_eq!([x, y, sum].map(|column| simplex.value(column).into_owned()), [2, 0, 4].map(Delta::from));
}

#[test]
fn the_infinitesimal_part_decides_rounding() {
    let near = |twice: i64, tiny: i64| Delta { real: Rational::dyadic(twice.into(), 1), tiny: tiny.into() };
    let rounded = [near(4, -1).floor(), near(4, 1).ceil(), near(5, -1).round(), near(5, 1).round()];
    assert_eq!(rounded, [1, 3, 2, 3].map(Integer::from));
}
