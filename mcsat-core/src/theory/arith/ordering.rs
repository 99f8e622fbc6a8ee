//! Fixed variable orders. No order wins everywhere, so the schedule tries several.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::atoms::Atoms;
use crate::search::{Context, Var};

/// How a variable occurs in the asserted atoms.
#[derive(Clone, Copy, Debug, Default)]
struct Weight {
    degree: u32,
    /// The highest total degree of a monomial that has it.
    monomial_degree: u32,
    monomials: u32,
    atoms: u32,
}

/// The numbers in the order in which to decide them. The heavy ones come first, so that they are projected last.
pub(super) fn fixed_order(heuristic: u32, atoms: &Atoms, cx: &mut Context) -> Vec<Var> {
    let mut weights: FxHashMap<Var, Weight> = FxHashMap::default();
    for (_, constraint) in atoms.iter().filter(|&(atom, _)| !cx.is_invented(atom)) {
        for (monomial, _) in atoms.polys.get(constraint.poly).terms() {
            let degree = monomial.degree();
            for &(x, exponent) in monomial.powers() {
                let weight = weights.entry(Var(x.0)).or_default();
                weight.degree = weight.degree.max(exponent);
                weight.monomial_degree = weight.monomial_degree.max(degree);
                weight.monomials += 1;
            }
        }
        atoms.polys.vars(constraint.poly).iter().for_each(|&var| weights.entry(var).or_default().atoms += 1);
    }
    let mut order: Vec<Var> = weights.keys().copied().collect();
    order.sort_unstable();
    if cx.options().shuffle || heuristic > 1 {
        cx.rng().shuffle(&mut order);
    } else if heuristic == 0 {
        order.sort_by_key(|var| Reverse((weights[var].degree, weights[var].atoms)));
    } else {
        // Brown's heuristic.
        order.sort_by_key(|var| Reverse((weights[var].degree, weights[var].monomial_degree, weights[var].monomials)));
    }
    order
}
