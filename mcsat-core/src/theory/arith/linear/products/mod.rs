//! What to do when the bounds have a solution, but a monomial is not the product of its factors there.
//!
//! First one factor of each product is fixed, in the hope of a true solution. Then lemmas exclude the false one. They
//! alone may never end, so their number is limited, and the rest is left to the decisions of values.

mod fix;
mod lemmas;

use mcsat_algebra::{Budget, Rational};

use super::Linear;
use super::atoms::{Atoms, Product};
use super::share::Share;
use crate::search::{Context, Halt};
use crate::threshold::Threshold;

/// The work that fixing factors may spend beyond its share.
const ADVANCE: Threshold<u64> = Threshold(2_000_000, 500);
/// A run may add at most this many lemmas for each product that it begins with.
const LEMMAS_PER_PRODUCT: Threshold<usize> = Threshold(100, 3);
/// One round refines at most this many products.
const ROUND: Threshold<usize> = Threshold(20, 1);

#[derive(Debug, Default)]
pub struct Products {
    fixing: Share<4>,
    lemmas_left: usize,
}

impl Products {
    pub fn start(&mut self, atoms: &Atoms, budget: &Budget) {
        self.fixing.start(budget);
        // A few real products are better left to the decisions of values, which are complete for them.
        let per_real = LEMMAS_PER_PRODUCT.get().min(1 + atoms.products.len() / 5);
        let allowance =
            |product: &Product| if atoms.is_integer(product.column) { LEMMAS_PER_PRODUCT.get() } else { per_real };
        self.lemmas_left = atoms.products.iter().map(allowance).sum();
    }
}

impl Linear {
    fn true_value(&self, product: &Product) -> Rational {
        let powers = product.powers.iter().map(|&(factor, exponent)| self.simplex.value(factor).real.pow(exponent));
        powers.fold(Rational::ONE, |product, power| product * power)
    }

    fn wrong_products(&self) -> Vec<usize> {
        let is_wrong = |product: &Product| self.simplex.value(product.column).real != self.true_value(product);
        (0..self.atoms.products.len()).filter(|&index| is_wrong(&self.atoms.products[index])).collect()
    }

    /// At a solution that breaks no disequality: repairs it, or else says whether the search has new lemmas.
    pub(super) fn refine_products(&mut self, cx: &mut Context) -> Result<bool, Halt> {
        if self.atoms.products.is_empty() {
            return Ok(false);
        }
        let delta = self.delta();
        let point: Vec<Rational> =
            (0..self.simplex.len()).map(|column| self.simplex.value(column).at(&delta)).collect();
        self.move_to(&point, cx)?;
        let mut wrong = self.wrong_products();
        if wrong.is_empty() {
            return Ok(false);
        }
        let budget = cx.budget;
        let rng = cx.rng();
        let fix = || fix::solve(&self.atoms, &self.simplex, rng, budget);
        if let Some(point) = self.products.fixing.attempt(ADVANCE.get(), budget, fix)?.flatten() {
            self.move_to(&point, cx)?;
            return Ok(self.split_disequalities(cx));
        }
        cx.rng().shuffle(&mut wrong);
        let lemmas = self.lemmas(&wrong, ROUND.get().min(self.products.lemmas_left), budget)?;
        self.products.lemmas_left = self.products.lemmas_left.saturating_sub(lemmas.len());
        self.tally.lemmas += lemmas.len() as u64;
        lemmas.iter().try_for_each(|lemma| lemma.add(cx))?;
        Ok(!lemmas.is_empty())
    }

    /// Moves to another solution.
    fn move_to(&mut self, point: &[Rational], cx: &Context) -> Result<(), Halt> {
        self.simplex.move_to(|unknown| point[unknown].clone().into());
        self.check(cx)
    }
}
