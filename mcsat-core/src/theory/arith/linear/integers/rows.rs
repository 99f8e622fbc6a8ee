//! What one row of the tableau says about integers: the gcd test, and patching.

use mcsat_algebra::{Integer, Rational};

use crate::theory::arith::linear::atoms::Atoms;
use crate::theory::arith::linear::simplex::{Column, Contradiction, Delta, Simplex};

/// The bounds that leave the row of the integer `basic` without an integer solution: its fixed columns sum to no
/// multiple of the gcd of the other coefficients.
pub fn gcd_test(basic: Column, atoms: &Atoms, simplex: &Simplex) -> Option<Contradiction> {
    let (row, bounds) = (simplex.tableau().row(basic), simplex.bounds());
    let (mut divisor, mut constant) = (row.scale.clone(), Rational::ZERO);
    for (column, coefficient) in row.iter() {
        if bounds.is_fixed(column) {
            constant.add_mul(&coefficient.clone().into(), &simplex.value(column).real);
        } else if atoms.is_integer(column) && !divisor.is_one() {
            divisor = divisor.gcd(coefficient);
        } else {
            return None;
        }
    }
    let fixed = row.iter().filter(|&(column, _)| bounds.is_fixed(column));
    let reasons = fixed.flat_map(|(column, _)| bounds.of(column)).map(|bound| (bound.column, bound.reason));
    (!(constant / Rational::from(divisor)).is_integer()).then(|| reasons.collect())
}

/// Tries to make `basic` an integer by a step of one other column that breaks no bound and spoils no integer.
pub fn patch(basic: Column, atoms: &Atoms, simplex: &mut Simplex) {
    let (tableau, value) = (simplex.tableau(), simplex.value(basic));
    let row = tableau.row(basic);
    let mut steps = Vec::new();
    for (column, coefficient) in row.iter().filter(|&(column, _)| !simplex.bounds().is_fixed(column)) {
        let rate = row.rate(coefficient);
        if !atoms.is_integer(column) {
            let step = |target: Integer| (&Delta::from(target) - &value).times(&rate.recip());
            steps.extend([value.floor(), value.ceil()].map(|target| (column, step(target))));
        } else if value.tiny.is_zero() && rate.denominator().is_multiple_of(value.real.denominator()) {
            let period = rate.denominator();
            let (_, inverse, _) = rate.numerator().extended_gcd(period);
            let excess = value.real.numerator() * period.div_exact(value.real.denominator());
            let up = (-excess * inverse).mod_floor(period);
            let mut both = [&up - period, up];
            both.sort_by_key(Integer::abs);
            steps.extend(both.map(|step| (column, Delta::from(step))));
        }
    }
    for (column, step) in steps {
        let tableau = simplex.tableau();
        let spoils = |(other, coefficient): (Column, &Integer)| {
            atoms.is_integer(other)
                && simplex.value(other).is_integer()
                && !step.times(&tableau.row(other).rate(coefficient)).is_integer()
        };
        let is_within = simplex.bounds().broken_by(column, &(&*simplex.value(column) + &step)).is_none();
        if is_within && !tableau.dependents(column).any(spoils) && simplex.try_shift(column, &step) {
            return;
        }
    }
}
