//! Square roots and higher roots.

use super::Real;
use super::deferred::{Formula, MAX_EAGER_DEGREE};
use crate::{Budget, Integer, Sign, Stopped, UPoly};

/// A root is not computed if its polynomial would have a higher degree.
const MAX_DEGREE: usize = 100_000;

impl Real {
    /// The number of the same sign whose power `degree`, which is positive, is this. An even root of a negative
    /// number does not exist.
    pub fn root(&self, degree: u32, budget: &Budget) -> Result<Option<Self>, Stopped> {
        if degree == 1 {
            return Ok(Some(self.clone()));
        }
        let is_negative = self.sign() == Sign::Negative;
        if is_negative && degree.is_multiple_of(2) {
            return Ok(None);
        }
        if self.as_rational().is_none() && self.degree_bound().saturating_mul(degree.into()) > MAX_EAGER_DEGREE {
            check_degree(degree as usize)?;
            let signed = |number: Self| if is_negative { number.neg() } else { number };
            return Ok(Some(signed(Formula::Radical(signed(self.clone()), degree).defer(budget)?)));
        }
        let minimal = self.minimal_polynomial(budget)?;
        // Taking the root keeps the order among numbers of one sign, so the root has the same rank from the outside.
        let mut roots = stretched(&minimal, degree)?.real_roots(budget)?.into_iter();
        let index = self.root_index(budget)?;
        Ok(if is_negative { roots.nth(index - 1) } else { roots.nth_back(minimal.real_roots(budget)?.len() - index) })
    }
}

fn check_degree(degree: usize) -> Result<(), Stopped> {
    if degree > MAX_DEGREE { Err(Stopped::OutOfWork) } else { Ok(()) }
}

/// `polynomial` at a power of its variable.
pub(super) fn stretched(polynomial: &UPoly, exponent: u32) -> Result<UPoly, Stopped> {
    let stride = exponent as usize;
    check_degree(polynomial.degree().saturating_mul(stride))?;
    let mut stretched = vec![Integer::ZERO; polynomial.degree() * stride + 1];
    stretched.iter_mut().step_by(stride).zip(polynomial.coefficients()).for_each(|(to, from)| to.clone_from(from));
    Ok(UPoly::new(stretched))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_has_the_sign_and_the_power_of_its_base() {
        let budget = Budget::unlimited();
        // x (x² - 4x + 2) (x² + 4x + 2) (x - 4) has conjugates of one sign, zero and a square.
        let polynomial: UPoly = [0, -16, 4, 48, -12, -4, 1].into_iter().map(Integer::from).collect();
        for base in polynomial.real_roots(&budget).unwrap() {
            for degree in 2..5 {
                let root = base.root(degree, &budget).unwrap();
                assert_eq!(root.is_none(), base.sign() == Sign::Negative && degree != 3);
                if let Some(root) = root {
                    assert_eq!((root.sign(), root.pow(degree, &budget).unwrap()), (base.sign(), base.clone()));
                }
            }
        }
    }
}
