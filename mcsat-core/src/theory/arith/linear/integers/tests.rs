use mcsat_algebra::{Budget, Integer, Monomial, Poly, Rational};

use super::cube::{bounded_columns, round_in_cube};
use super::lattice::{Lattice, evaluate};
use crate::search::{Lit, Var};
use crate::term::{Condition, Signs, Sort, Symbol, TermStore};
use crate::theory::arith::linear::atoms::Atoms;
use crate::theory::arith::linear::simplex::{Column, Side, Simplex};

const UNKNOWNS: usize = 3;

/// Ranges for sums of integers.
type System = Vec<([i64; UNKNOWNS], [Option<i64>; 2])>;

/// A rational solution, and the column of each sum. The sums must be primitive, with a positive first coefficient.
fn solved(system: &System) -> Option<(Atoms, Simplex, Vec<Column>)> {
    let (mut terms, mut atoms, mut simplex) = (TermStore::new(), Atoms::default(), Simplex::default());
    let unknowns = ["x", "y", "z"].map(|name| terms.symbol(&Symbol::new(name, Sort::Int)));
    let mut columns = Vec::new();
    for (index, (sum, range)) in system.iter().enumerate() {
        let summands = unknowns.iter().zip(sum).map(|(&x, &a)| (Monomial::power(x.into(), 1), Integer::from(a)));
        let (poly, var) = (Poly::from_terms(summands), Var(index as u32));
        atoms.add(var, Condition { poly: poly.clone(), signs: Signs::EQ }, &terms, &mut simplex);
        let column = atoms.get(var).unwrap().column;
        let sign = Integer::from(if atoms.meanings[column].poly == poly { 1 } else { -1 });
        for (side, limit) in Side::BOTH.into_iter().zip(range) {
            if let Some(limit) = *limit {
                simplex
                    .tighten(0, (column, side.times(&sign)), (Integer::from(limit) * &sign).into(), Lit::TRUE)
                    .ok()?;
            }
        }
        columns.push(column);
    }
    simplex.check(&Budget::unlimited()).unwrap().ok()?;
    Some((atoms, simplex, columns))
}

fn random_sum(rng: &mut fastrand::Rng) -> [i64; UNKNOWNS] {
    let is_primitive = |sum: &[i64; UNKNOWNS]| sum.iter().fold(Integer::ZERO, |gcd, &a| gcd.gcd(&a.into())).is_one();
    std::iter::repeat_with(|| [(); UNKNOWNS].map(|()| rng.i64(-9..=9))).find(is_primitive).unwrap()
}

fn is_integer_solution(atoms: &Atoms, simplex: &Simplex) -> bool {
    (0..simplex.len()).all(|column| simplex.bounds().broken_by(column, &simplex.value(column)).is_none())
        && atoms.integers.iter().all(|&column| simplex.value(column).is_integer())
}

#[test]
fn equations_get_an_integer_solution_or_a_sum_that_they_pin_at_a_fraction() {
    let (budget, mut solvable, mut unsolvable) = (Budget::unlimited(), 0, 0);
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let system: System = (0..2).map(|_| (random_sum(&mut rng), [Some(rng.i64(-9..=9)); 2])).collect();
        let Some((atoms, mut simplex, columns)) = solved(&system) else { continue };
        let mut lattice = Lattice::new(&simplex, &budget).unwrap();
        if let Some(parameter) = lattice.pin(columns, &atoms, &simplex, &budget).unwrap() {
            unsolvable += 1;
            let (form, value) = (lattice.form(parameter), lattice.value(parameter, &simplex));
            assert!(form.iter().all(|(_, coefficient)| coefficient.is_integer()) && !value.is_integer());
            let free = (0..simplex.len()).filter(|&x| simplex.is_independent(x) && simplex.bounds().is_free(x));
            for column in free.collect::<Vec<_>>() {
                simplex.shift(column, &Rational::dyadic(Integer::ONE, 7).into());
                assert_eq!(evaluate(form, |x| simplex.value(x).into_owned()), value);
            }
        } else {
            solvable += 1;
            assert!(round_in_cube(&lattice, &atoms, &mut simplex, 1, &budget).unwrap());
            assert!(is_integer_solution(&atoms, &simplex));
        }
    }
    assert!(solvable > 50 && unsolvable > 20);
}

#[test]
fn integer_bounded_directions_leave_room_for_a_cube() {
    let (budget, mut rounded) = (Budget::unlimited(), 0);
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut row = || {
            let lower = rng.i64(-9..=9);
            (random_sum(&mut rng), [Some(lower), (rng.u8(..4) == 0).then(|| lower + rng.i64(0..3))])
        };
        let Some((atoms, mut simplex, _)) = solved(&(0..4).map(|_| row()).collect()) else { continue };
        let (bounded, mut lattice) =
            (bounded_columns(&simplex, &budget).unwrap(), Lattice::new(&simplex, &budget).unwrap());
        if lattice.pin(bounded, &atoms, &simplex, &budget).unwrap().is_none() {
            rounded += 1;
            assert!(round_in_cube(&lattice, &atoms, &mut simplex, 1, &budget).unwrap());
            assert!(is_integer_solution(&atoms, &simplex));
        }
    }
    assert!(rounded > 100);
}

#[test]
fn the_sides_of_a_prism_are_bounded_and_its_lid_is_not() {
    let above = |sum, lower| (sum, [Some(lower), None]);
    let system = vec![above([1, 0, -1], 0), above([0, 1, -1], 0), above([-1, -1, 2], -5), above([1, 1, 1], 7)];
    let (_, simplex, columns) = solved(&system).unwrap();
    assert_eq!(bounded_columns(&simplex, &Budget::unlimited()).unwrap(), columns[..3]);
}
