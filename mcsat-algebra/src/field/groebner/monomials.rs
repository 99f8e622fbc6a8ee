//! Monomials by number, so that a product is one look-up and a matrix column one index.

use rustc_hash::FxHashMap;

use crate::{Monomial, Variable};

pub(super) type Id = u32;

/// A monomial with what speeds up tests of divisibility.
#[derive(Clone, Debug)]
pub(super) struct Masked {
    pub monomial: Monomial,
    /// A bit for each variable, modulo 64.
    mask: u64,
}

impl Masked {
    pub fn new(monomial: Monomial) -> Self {
        Self { mask: monomial.powers().iter().fold(0, |mask, (x, _)| mask | 1 << (x.0 % 64)), monomial }
    }

    #[inline]
    pub fn divides(&self, other: &Self) -> bool {
        self.mask & !other.mask == 0 && self.monomial.powers().iter().all(|&(x, e)| other.monomial.degree_in(x) >= e)
    }

    #[inline]
    pub fn is_coprime_to(&self, other: &Self) -> bool {
        self.mask & other.mask == 0 || self.monomial.powers().iter().all(|&(x, _)| other.monomial.degree_in(x) == 0)
    }

    /// The total degree of the least common multiple.
    pub fn lcm_degree(&self, other: &Self) -> u32 {
        let excess = self.monomial.powers().iter().map(|&(x, e)| e.saturating_sub(other.monomial.degree_in(x)));
        other.monomial.degree() + excess.sum::<u32>()
    }

    pub fn lcm(&self, other: &Self) -> Self {
        let excess = self.monomial.powers().iter().map(|&(x, e)| (x, e.saturating_sub(other.monomial.degree_in(x))));
        Self { monomial: &Monomial::from_sorted(excess) * &other.monomial, mask: self.mask | other.mask }
    }
}

#[derive(Debug, Default)]
pub(super) struct Monomials {
    all: Vec<Masked>,
    ids: FxHashMap<Monomial, Id>,
    products: FxHashMap<(Id, Variable, u32), Id>,
}

impl Monomials {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    #[inline]
    pub fn get(&self, id: Id) -> &Masked {
        &self.all[id as usize]
    }

    pub fn intern(&mut self, monomial: &Monomial) -> Id {
        if let Some(&id) = self.ids.get(monomial) {
            return id;
        }
        let id = self.all.len() as Id;
        self.all.push(Masked::new(monomial.clone()));
        self.ids.insert(monomial.clone(), id);
        id
    }

    #[inline]
    pub fn times(&mut self, id: Id, factor: &Monomial) -> Id {
        factor.powers().iter().fold(id, |id, &(x, exponent)| {
            if let Some(&product) = self.products.get(&(id, x, exponent)) {
                return product;
            }
            let product = self.intern(&(&self.get(id).monomial * &Monomial::power(x, exponent)));
            self.products.insert((id, x, exponent), product);
            product
        })
    }
}
