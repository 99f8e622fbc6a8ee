//! Eliminates irrational coordinates by resultants.

use super::specialized::Specialized;
use super::tower::{FREE, Tower};
use crate::{Budget, Poly, Stopped, UPoly};

/// Up to this degree, elimination is cheaper than looking for relations between coordinates of unrelated origins.
const CHEAP_DEGREE: u64 = 16;
/// The same where the origins already explain some relations, which leaves less to find.
const CHEAP_NESTED_DEGREE: u64 = 256;

impl Specialized {
    /// A polynomial other than zero that has every root in the free variable. Those must be finitely many.
    pub fn eliminant(&self, budget: &Budget) -> Result<UPoly, Stopped> {
        let mut merged = self.clone();
        merged.forget_absent();
        let nested = Tower::nested(&merged, budget)?;
        let gains = |flat: &Specialized| Ok(nested.degree() < flat.degree_product(budget)?);
        if nested.degree() > if gains(&merged)? { CHEAP_NESTED_DEGREE } else { CHEAP_DEGREE } {
            merged.merge_related(budget)?;
        }
        let mut norm = if gains(&merged)? { nested.norm(budget)? } else { Poly::zero() };
        if norm.is_zero() {
            norm = flat_eliminant(Tower::flat(&merged, budget)?, budget)?;
        }
        Ok(norm.to_univariate(FREE).expect("all other variables are eliminated"))
    }
}

fn flat_eliminant(mut tower: Tower, budget: &Budget) -> Result<Poly, Stopped> {
    let norm = tower.norm(budget)?;
    if !norm.is_zero() {
        return Ok(norm);
    }
    // The polynomial vanishes at some conjugates of the point. With `t` added, each of those contributes a bare `t`, so
    // the lowest coefficient in `t` is the product over the others.
    let t = tower.next_variable();
    tower.poly = &tower.poly + &Poly::variable(t);
    Ok(tower.norm(budget)?.coefficients(t).into_iter().find(|c| !c.is_zero()).unwrap_or_default())
}
