//! Refutes assignment problems by counting, such as that of more pigeons than holes.
//!
//! Clause learning needs exponential time for these. An assertion that some of its literals hold is a demand, and one
//! that only so many do is a capacity. If no flow through the literals meets all demands, there is no model.

use std::collections::VecDeque;

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Promise;
use crate::rewrite::{Count, count};
use crate::term::{Op, Term, TermStore};
use crate::threshold::Threshold;

/// The work that the search for a flow may take, for each literal.
const WORK_PER_LITERAL: Threshold<u64> = Threshold(500, 5);

/// Counts and clauses among `assertions`, as the user wrote them, that are found to contradict each other.
pub(super) fn overbooking(
    terms: &mut TermStore,
    assertions: &[Term],
    budget: &Budget,
) -> Result<Option<Promise>, Stopped> {
    let (mut counts, mut clauses) = (Vec::new(), Vec::new());
    let (mut open, mut met) = (Vec::from_iter(assertions.iter().rev().copied()), FxHashSet::default());
    while let Some(formula) = open.pop() {
        match terms.op(formula) {
            Op::And if met.insert(formula) => open.extend(terms.args(formula).iter().rev()),
            Op::Or => clauses.push(formula),
            _ => counts.extend(count(formula, terms, budget)?.map(|count| (formula, count))),
        }
    }
    if counts.iter().all(|(_, count)| count.most >= count.literals.len()) {
        return Ok(None);
    }
    let as_count = |clause| (clause, Count { literals: terms.args(clause).to_vec(), least: 1, most: usize::MAX });
    counts.extend(clauses.into_iter().map(as_count));
    // An exact count is a demand and a capacity, and its place decides which it is taken for.
    for _ in 0..2 {
        let size: u64 = counts.iter().map(|(_, count)| count.literals.len() as u64).sum();
        budget.spend(10 * size)?;
        let mut network = Network::new(&counts);
        if let Some(Some(stuck)) = budget.attempt(WORK_PER_LITERAL.get() * size, || network.bottleneck(budget))? {
            let side = |is_demand| {
                stuck.iter().filter(|&&at| (network.needs[at] > 0) == is_demand).map(|&at| counts[at].clone()).collect()
            };
            return Ok(Some(Promise::Overbooked { demands: side(true), capacities: side(false) }));
        }
        counts.reverse();
    }
    Ok(None)
}

/// A relaxation of some counts in which each literal serves one demand, and uses up at most one capacity.
struct Network {
    /// For each count, how many of its links must hold.
    needs: Vec<usize>,
    /// For each count, how many more literals it allows.
    room: Vec<usize>,
    links: Vec<Link>,
    /// For each count, the links that it is an end of.
    links_at: Vec<Vec<usize>>,
}

/// A literal, with the positions of its two counts.
struct Link {
    demand: usize,
    capacity: usize,
    holds: bool,
}

impl Network {
    fn new(counts: &[(Term, Count)]) -> Self {
        let (mut needs, mut demand_of) = (vec![0; counts.len()], FxHashMap::default());
        for (at, (_, count)) in counts.iter().enumerate().filter(|(_, (_, count))| count.least > 0) {
            if count.literals.iter().all(|literal| !demand_of.contains_key(literal)) {
                needs[at] = count.least;
                demand_of.extend(count.literals.iter().map(|&literal| (literal, at)));
            }
        }
        let (mut links, mut links_at) = (Vec::new(), vec![Vec::new(); counts.len()]);
        for (capacity, (_, count)) in counts.iter().enumerate().filter(|&(at, _)| needs[at] == 0) {
            let literals = count.literals.iter().filter(|_| count.most < count.literals.len());
            for demand in literals.filter_map(|literal| demand_of.remove(literal)) {
                [demand, capacity].into_iter().for_each(|end| links_at[end].push(links.len()));
                links.push(Link { demand, capacity, holds: false });
            }
        }
        // The literals that are left cost nothing.
        demand_of.into_values().for_each(|demand| needs[demand] = needs[demand].saturating_sub(1));
        Self { needs, room: counts.iter().map(|(_, count)| count.most).collect(), links, links_at }
    }

    /// Counts that no flow satisfies together, if there are such.
    fn bottleneck(&mut self, budget: &Budget) -> Result<Option<Vec<usize>>, Stopped> {
        for demand in 0..self.needs.len() {
            for _ in 0..self.needs[demand] {
                if let Err(reached) = self.augment(demand, budget)? {
                    return Ok(Some(reached));
                }
            }
        }
        Ok(None)
    }

    /// Makes one more literal of `start` hold, by exchanging others along a path to a capacity with room. If there is
    /// none, it fails with the counts that it reached.
    fn augment(&mut self, start: usize, budget: &Budget) -> Result<Result<(), Vec<usize>>, Stopped> {
        let (mut queue, mut reached_by) = (VecDeque::from([start]), FxHashMap::from_iter([(start, None)]));
        while let Some(here) = queue.pop_front() {
            budget.spend(2 + self.links_at[here].len() as u64)?;
            for &link in &self.links_at[here] {
                let Link { demand, capacity, holds } = self.links[link];
                let mut there = if holds { demand } else { capacity };
                if reached_by.contains_key(&there) {
                    continue;
                }
                reached_by.insert(there, Some((link, here)));
                if !holds && self.room[there] > 0 {
                    self.room[there] -= 1;
                    while let Some((link, before)) = reached_by[&there] {
                        self.links[link].holds ^= true;
                        there = before;
                    }
                    return Ok(Ok(()));
                }
                queue.push_back(there);
            }
        }
        Ok(Err(reached_by.into_keys().collect()))
    }
}
