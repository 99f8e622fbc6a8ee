//! Two tests by Bromberger and Weidenbach that together decide unbounded problems.
//!
//! A polyhedron that holds a unit cube holds an integer point. And one whose bounded directions are pinned at integers
//! is wide enough in all the others to hold such a cube. So it is enough to branch on bounded directions.

use mcsat_algebra::{Budget, Integer, Rational, Stopped};

use super::lattice::{Lattice, evaluate};
use crate::search::{Level, Lit};
use crate::theory::arith::linear::atoms::Atoms;
use crate::theory::arith::linear::simplex::{Column, Delta, Side, Simplex};

/// Looks for a unit cube of the free parameters, and moves to the integer point in it. The pinned parameters must have
/// integer values, and no bound may have the level `scratch`.
pub fn round_in_cube(
    lattice: &Lattice,
    atoms: &Atoms,
    simplex: &mut Simplex,
    scratch: Level,
    budget: &Budget,
) -> Result<bool, Stopped> {
    let found = find_centre(lattice, atoms, simplex, scratch, budget);
    simplex.undo_from(scratch);
    simplex.restore();
    if !found? {
        return Ok(false);
    }
    let rounded = |parameter: Column| match lattice.value(parameter, simplex) {
        value if atoms.is_integer(parameter) => value.round().into(),
        value => value,
    };
    let parameters: Vec<Delta> = (0..simplex.len()).map(rounded).collect();
    let value = |unknown: Column| evaluate(lattice.expansion(unknown), |parameter| parameters[parameter].clone());
    let point: Vec<Delta> = (0..simplex.len()).map(value).collect();
    simplex.move_to(|unknown| point[unknown].clone());
    Ok(true)
}

/// Moves each bound inwards by as much as rounding can change its column, and solves.
fn find_centre(
    lattice: &Lattice,
    atoms: &Atoms,
    simplex: &mut Simplex,
    scratch: Level,
    budget: &Budget,
) -> Result<bool, Stopped> {
    for column in 0..simplex.len() {
        if simplex.bounds().is_free(column) {
            continue;
        }
        let mut form = lattice.expand(column, simplex, budget)?;
        form.retain(|&(parameter, _)| !lattice.is_pinned(parameter));
        let rounded = form.iter().filter(|&&(parameter, _)| atoms.is_integer(parameter));
        let mut margin = Delta::from(rounded.fold(Rational::ZERO, |sum, (_, coefficient)| sum + coefficient.abs()));
        margin.real *= &Rational::dyadic(Integer::ONE, 1);
        if atoms.is_integer(column) {
            // An integer that is less than one beyond its bound is within it.
            margin = &margin - &Delta { real: Rational::ONE, tiny: -Rational::ONE };
        }
        for side in Side::BOTH {
            let value = match simplex.bounds().value(column, side) {
                _ if form.is_empty() => simplex.value(column).into_owned(),
                Some(bound) if side == Side::Lower => bound + &margin,
                Some(bound) => bound - &margin,
                None => continue,
            };
            if simplex.tighten(scratch, (column, side), value, Lit::TRUE).is_err() {
                return Ok(false);
            }
        }
    }
    Ok(simplex.check(budget)?.is_ok())
}

/// The columns with a bound that stay in a finite range: those that are zero on every ray of the polyhedron.
pub fn bounded_columns(simplex: &Simplex, budget: &Budget) -> Result<Vec<Column>, Stopped> {
    let bounds = simplex.bounds();
    let mut is_bounded: Vec<bool> = (0..simplex.len()).map(|column| bounds.of(column).count() == 2).collect();
    let mut rays = simplex.without_bounds();
    loop {
        // A ray that leaves all the other bounds behind.
        budget.spend(10 * simplex.len() as u64)?;
        rays.undo_from(0);
        for (column, &is_bounded) in is_bounded.iter().enumerate() {
            for side in Side::BOTH.into_iter().filter(|&side| is_bounded || bounds.get(column, side).is_some()) {
                let distance = i64::from(!is_bounded) * if side == Side::Lower { 1 } else { -1 };
                rays.tighten(0, (column, side), distance.into(), Lit::TRUE).expect("the bounds of a column agree");
            }
        }
        match rays.check(budget)? {
            Ok(()) => return Ok((0..simplex.len()).filter(|&column| is_bounded[column]).collect()),
            Err(contradiction) => contradiction.into_iter().for_each(|(column, _)| is_bounded[column] = true),
        }
    }
}
