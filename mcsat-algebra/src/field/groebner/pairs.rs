//! The critical pairs of a basis, pruned by the criteria of Gebauer and Möller.

use super::monomials::Masked;
use crate::{Monomial, Variable};

#[derive(Debug)]
struct Pair {
    lcm: Masked,
    degree: u32,
    members: [usize; 2],
}

#[derive(Debug, Default)]
pub(super) struct Pairs {
    /// The leading monomial of every polynomial that entered the basis.
    leads: Vec<Masked>,
    /// Those whose leading monomial no other divides.
    minimal: Vec<usize>,
    open: Vec<Pair>,
}

impl Pairs {
    /// The number of polynomials in the minimal basis.
    pub fn size(&self) -> usize {
        self.minimal.len()
    }

    /// Adds the next polynomial, whose leading monomial no other divides. Returns the work done.
    pub fn insert(&mut self, lead: Masked) -> u64 {
        let leads = &self.leads;
        self.open.retain(|pair| {
            !lead.divides(&pair.lcm)
                || pair.members.iter().any(|&member| leads[member].lcm_degree(&lead) == pair.degree)
        });
        let overlapping = self.minimal.iter().filter(|&&other| !leads[other].is_coprime_to(&lead));
        let mut candidates: Vec<_> = overlapping.map(|&other| (leads[other].lcm_degree(&lead), other)).collect();
        candidates.sort_unstable();
        let first = self.open.len();
        for &(degree, other) in &candidates {
            let lcm = leads[other].lcm(&lead);
            if !self.open[first..].iter().any(|pair| pair.lcm.divides(&lcm)) {
                self.open.push(Pair { lcm, degree, members: [other, leads.len()] });
            }
        }
        self.minimal.retain(|&other| !lead.divides(&leads[other]));
        self.minimal.push(leads.len());
        self.leads.push(lead);
        (10 + (first + self.size()) / 3 + candidates.len() * (12 + (self.open.len() - first) / 4)) as u64
    }

    pub fn least_degree(&self) -> Option<u32> {
        self.open.iter().map(|pair| pair.degree).min()
    }

    /// Both members of each pair of `degree`, with their least common multiple.
    pub fn halves(&self, degree: u32) -> impl Iterator<Item = (&Monomial, usize)> {
        let pairs = self.open.iter().filter(move |pair| pair.degree == degree);
        pairs.flat_map(|pair| pair.members.map(|member| (&pair.lcm.monomial, member)))
    }

    pub fn discard(&mut self, degree: u32) {
        self.open.retain(|pair| pair.degree != degree);
    }

    /// The polynomials that can reduce `monomial`.
    pub fn divisors(&self, monomial: &Masked) -> impl Iterator<Item = usize> {
        self.minimal.iter().copied().filter(|&index| self.leads[index].divides(monomial))
    }

    /// The leading monomials that have one variable.
    pub fn pure_powers(&self) -> impl Iterator<Item = (Variable, u32)> {
        self.minimal.iter().filter_map(|&index| match *self.leads[index].monomial.powers() {
            [power] => Some(power),
            _ => None,
        })
    }
}
