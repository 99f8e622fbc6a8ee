//! Fixes all factors of each product but one at their values, and solves the linear problem that is left.

use std::collections::BTreeMap;

use mcsat_algebra::{Budget, Integer, Rational, Stopped};

use crate::search::Lit;
use crate::theory::arith::linear::atoms::Atoms;
use crate::theory::arith::linear::simplex::{Column, Delta, Side, Simplex};
use crate::threshold::Threshold;

/// The search for integers gives up after this many branches.
const MAX_BRANCHES: Threshold<u32> = Threshold(100, 2);

/// An unknown once factors are fixed: a constant, perhaps times a free number.
type Image = (Rational, Option<Column>);

/// By unknown: values within the bounds, at which all products are right.
pub fn solve(
    atoms: &Atoms,
    simplex: &Simplex,
    rng: &mut fastrand::Rng,
    budget: &Budget,
) -> Result<Option<Vec<Rational>>, Stopped> {
    budget.spend(50 * simplex.len() as u64)?;
    let images = images(atoms, simplex, &choose_fixed(atoms, simplex, rng));
    let Some(mut linear) = linearized(simplex, &images, budget)? else { return Ok(None) };
    if linear.check(budget)?.is_err() || !dive(&mut linear, atoms, budget)? {
        return Ok(None);
    }
    let delta = linear.small_delta();
    let value = |(factor, free): Image| free.map_or(Rational::ONE, |free| linear.value(free).at(&delta)) * factor;
    Ok(Some(images.into_iter().map(value).collect()))
}

/// By column: whether it is a factor to fix. Those that cannot move go first, then by chance the frequent or the rare.
fn choose_fixed(atoms: &Atoms, simplex: &Simplex, rng: &mut fastrand::Rng) -> Vec<bool> {
    let mut is_fixed: Vec<bool> = (0..simplex.len()).map(|column| simplex.bounds().is_fixed(column)).collect();
    let mut uses = vec![0_i64; simplex.len()];
    for &(factor, exponent) in atoms.products.iter().flat_map(|product| &product.powers) {
        uses[factor] += 1;
        is_fixed[factor] |= exponent > 1;
    }
    let (weight, mut products) = (rng.i64(-1..=1), Vec::from_iter(&atoms.products));
    rng.shuffle(&mut products);
    for product in products {
        let factors = product.powers.iter().map(|&(factor, _)| factor);
        let free = factors.clone().filter(|&x| !is_fixed[x]).max_by_key(|&x| (weight * uses[x], rng.u32(..)));
        factors.filter(|&factor| Some(factor) != free).for_each(|factor| is_fixed[factor] = true);
    }
    is_fixed
}

fn images(atoms: &Atoms, simplex: &Simplex, is_fixed: &[bool]) -> Vec<Image> {
    let mut images = vec![(Rational::ZERO, None); simplex.len()];
    for &x in &atoms.numbers {
        images[x] = if is_fixed[x] { (simplex.value(x).real.clone(), None) } else { (Rational::ONE, Some(x)) };
    }
    for product in &atoms.products {
        images[product.column] = product.powers.iter().fold((Rational::ONE, None), |(factor, free), &(x, exponent)| {
            (factor * images[x].0.pow(exponent), free.or(images[x].1))
        });
    }
    images
}

/// The bounds of `simplex` over the free numbers, which keep their columns and values; `None` if one is plainly false.
fn linearized(simplex: &Simplex, images: &[Image], budget: &Budget) -> Result<Option<Simplex>, Stopped> {
    let mut linear = Simplex::default();
    for (column, image) in images.iter().enumerate() {
        linear.add_column(Box::default());
        if image.1 == Some(column) {
            linear.shift(column, &simplex.value(column));
        }
    }
    // The values to return to are these.
    linear.check(budget)?.expect("there is no bound yet");
    for column in (0..simplex.len()).filter(|&column| !simplex.bounds().is_free(column)) {
        let itself = [(column, Integer::ONE)];
        let definition = Some(simplex.definition(column)).filter(|sum| !sum.is_empty()).unwrap_or(&itself);
        budget.spend(20 * definition.len() as u64)?;
        let mut sum: BTreeMap<Option<Column>, Rational> = BTreeMap::new();
        for (unknown, coefficient) in definition {
            sum.entry(images[*unknown].1).or_default().add_mul(&images[*unknown].0, &coefficient.clone().into());
        }
        let constant = Delta::from(sum.remove(&None).unwrap_or_default());
        sum.retain(|_, coefficient| !coefficient.is_zero());
        if sum.is_empty() {
            if simplex.bounds().broken_by(column, &constant).is_some() {
                return Ok(None);
            }
            continue;
        }
        let scale = Rational::from(sum.values().fold(Integer::ONE, |lcm, factor| lcm.lcm(factor.denominator())));
        let terms = sum.into_iter().filter_map(|(free, factor)| Some((free?, (factor * &scale).floor())));
        let image = linear.add_column(terms.collect());
        for bound in simplex.bounds().of(column) {
            let value = (&bound.value - &constant).times(&scale);
            linear.tighten(0, (image, bound.side), value, Lit::TRUE).expect("the bounds of a column agree");
        }
    }
    Ok(Some(linear))
}

/// Branches to the nearer integer, or else to the farther one, and never goes back further.
fn dive(linear: &mut Simplex, atoms: &Atoms, budget: &Budget) -> Result<bool, Stopped> {
    'branches: for level in 1..=MAX_BRANCHES.get() {
        budget.spend(atoms.integers.len() as u64)?;
        let Some(&column) = atoms.integers.iter().find(|&&x| !linear.value(x).is_integer()) else { return Ok(true) };
        let value = linear.value(column);
        let mut branches = [(Side::Upper, value.floor()), (Side::Lower, value.ceil())];
        branches.sort_by_key(|(_, limit)| *limit != value.round());
        for (side, limit) in branches {
            if linear.tighten(level, (column, side), limit.into(), Lit::TRUE).is_ok() && linear.check(budget)?.is_ok() {
                continue 'branches;
            }
            linear.undo_from(level);
        }
        break;
    }
    Ok(false)
}
