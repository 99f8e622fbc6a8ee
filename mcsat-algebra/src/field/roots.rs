//! The roots of a polynomial that lie in the field itself (Cantor and Zassenhaus).

use super::univariate::trimmed;
use super::{Dense, Element, Field};
use crate::{Budget, Integer, Stopped};

/// Up to this order, trying every element is faster.
const SEARCHED_ORDER: u64 = 64;

impl Field {
    /// The distinct roots of `a`, which is not zero, by rising index.
    pub fn roots(&self, a: &[Element], budget: &Budget) -> Result<Vec<Element>, Stopped> {
        if a.len() > 2 && self.order().to_u64().is_some_and(|order| order <= SEARCHED_ORDER) {
            budget.spend(self.cost() * a.len() as u64 * self.order().to_u64().unwrap_or_default())?;
            return Ok(self.elements().filter(|point| self.poly_value(a, point).is_zero()).collect());
        }
        // The root 0 is split off first, which leaves a linear polynomial of the bit constraint `x² - x`.
        let zeros = a.iter().take_while(|coefficient| coefficient.is_zero()).count();
        let mut roots = if zeros > 0 { vec![Element::ZERO] } else { Vec::new() };
        let mut open = vec![self.linear_factors(&a[zeros..], budget)?];
        let mut rng = fastrand::Rng::with_seed(0);
        while let Some(product) = open.pop() {
            budget.spend(10 * self.cost())?;
            match &product[..] {
                [] | [_] => {}
                [constant, leading] => roots.push(self.neg(&self.mul(constant, &self.inverse(leading)))),
                _ => {
                    let factor = self.poly_gcd(product.clone(), self.splitter(&product, &mut rng, budget)?, budget)?;
                    open.extend([self.poly_div_rem(product, &factor).0, factor]);
                }
            }
        }
        roots.sort_by_cached_key(|root| self.index(root));
        Ok(roots)
    }

    /// The product of the distinct linear factors of `a`: its gcd with `x^q - x`.
    fn linear_factors(&self, a: &[Element], budget: &Budget) -> Result<Dense, Stopped> {
        if a.len() <= 2 {
            return Ok(a.to_vec());
        }
        let (x, monic) = ([Element::ZERO, Element::ONE], self.poly_gcd(a.to_vec(), Vec::new(), budget)?);
        let power = self.poly_pow_mod(&x, self.order(), &monic, budget)?;
        self.poly_gcd(monic, self.poly_sub(&power, &x), budget)
    }

    /// A polynomial that vanishes on a random half of the field, modulo `product`.
    fn splitter(&self, product: &[Element], rng: &mut fastrand::Rng, budget: &Budget) -> Result<Dense, Stopped> {
        if self.order().bit(0) {
            let shifted = [self.random(rng), Element::ONE];
            let half: Integer = self.order() >> 1;
            return Ok(self.poly_sub(&self.poly_pow_mod(&shifted, &half, product, budget)?, &[Element::ONE]));
        }
        // In characteristic 2, the trace of a random multiple of `x`.
        let scaled = trimmed(vec![Element::ZERO, self.random(rng)]);
        (1..self.degree()).try_fold(scaled.clone(), |trace, _| {
            Ok(self.poly_add(&self.poly_mul_mod([&trace, &trace], product, budget)?, &scaled))
        })
    }
}
