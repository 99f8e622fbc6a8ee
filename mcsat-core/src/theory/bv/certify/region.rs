//! Which terms near a lemma are looked into. The others are its leaves, whose values do not matter.

use std::collections::BinaryHeap;

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::certificate::Literal;
use crate::term::{Term, TermStore};

#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub depth: u32,
    /// Whether a term under two sides of the facts is a leaf.
    pub spares_shared: bool,
}

/// How a term may be looked into.
pub(super) struct Opening {
    pub operands: SmallVec<[Term; 3]>,
    /// It is opened wherever it stands, and adds no depth.
    pub is_free: bool,
}

impl Reach {
    /// The terms to look into. The sides of `facts` have the depth 0.
    pub fn opened(
        self,
        facts: &[Literal],
        terms: &TermStore,
        opening: impl Fn(Term) -> Option<Opening>,
        budget: &Budget,
    ) -> Result<FxHashSet<Term>, Stopped> {
        let mut opened = FxHashSet::from_iter(facts.iter().map(|fact| fact.atom()));
        // For each term: its depth, and a bit for each side that it is under.
        let mut places = FxHashMap::<Term, (u32, u64)>::default();
        for (index, &side) in facts.iter().flat_map(|fact| terms.args(fact.atom())).enumerate() {
            places.entry(side).or_default().1 |= 1 << (index % 64);
        }
        // Parents come first, since they have the greater ids.
        let mut waiting = BinaryHeap::from_iter(places.keys().copied());
        while let Some(term) = waiting.pop() {
            budget.spend(20)?;
            let (depth, sides) = places[&term];
            let is_within = depth < self.depth && !(self.spares_shared && sides.count_ones() > 1);
            let Some(opening) = opening(term).filter(|opening| opening.is_free || is_within) else { continue };
            opened.insert(term);
            let depth = depth + u32::from(!opening.is_free);
            for operand in opening.operands {
                let place = places.entry(operand).or_insert_with(|| {
                    waiting.push(operand);
                    (depth, 0)
                });
                *place = (place.0.min(depth), place.1 | sides);
            }
        }
        Ok(opened)
    }
}
