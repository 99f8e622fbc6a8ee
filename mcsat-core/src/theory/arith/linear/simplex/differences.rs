//! Bounds on unknowns and on their differences, solved as longest paths in a graph.
//!
//! It pays because pivots along a chain of differences give each unknown a row over all later links, which takes
//! quadratic time and memory. This is Bellman and Ford's method with Tarjan's disassembly of subtrees.

use std::collections::VecDeque;

use mcsat_algebra::{Budget, Stopped};

use super::{Bound, Column, Contradiction, Delta, Side, Simplex};

/// Says that `head` is at least its tail plus `weight`.
struct Edge<'a> {
    head: usize,
    weight: Delta,
    bound: &'a Bound,
}

/// The tree of the edges that last raised each node, as a ring of its nodes in preorder.
struct Tree {
    next: Vec<usize>,
    previous: Vec<usize>,
    /// 0 for the root, and for a node that is out of the tree.
    depth: Vec<u32>,
}

impl Tree {
    /// All of `count` nodes hang from one more.
    fn flat(count: usize) -> Self {
        let (next, previous) = ((1..=count).chain([0]).collect(), [count].into_iter().chain(0..count).collect());
        Self { next, previous, depth: (0..=count).map(|node| u32::from(node < count)).collect() }
    }

    /// Hangs `node` from `parent`, and takes out all below it. Fails if `parent` is among those.
    fn graft(&mut self, node: usize, parent: usize) -> bool {
        if self.depth[node] > 0 {
            let mut after = self.next[node];
            while self.depth[after] > self.depth[node] {
                if after == parent {
                    return false;
                }
                (self.depth[after], after) = (0, self.next[after]);
            }
            self.link(self.previous[node], after);
        }
        self.link(node, self.next[parent]);
        self.link(parent, node);
        self.depth[node] = self.depth[parent] + 1;
        true
    }

    fn link(&mut self, first: usize, second: usize) {
        (self.next[first], self.previous[second]) = (second, first);
    }
}

impl Simplex {
    /// If nearly all bounded sums are differences: satisfies those and the bounds of the unknowns, and drops all rows.
    pub(super) fn solve_differences(&mut self, budget: &Budget) -> Result<Result<(), Contradiction>, Stopped> {
        budget.spend(5 * self.len() as u64)?;
        let Some(edges) = self.edges() else { return Ok(Ok(())) };
        // The node after the columns stands for 0.
        let mut values: Vec<Delta> = self.values.iter().cloned().chain([Delta::default()]).collect();
        if let Err(cycle) = raise(&mut values, &edges, budget)? {
            return Ok(Err(cycle));
        }
        for column in 0..self.len() {
            self.tableau.remove_row(column);
            self.is_dormant[column] = !self.definition(column).is_empty();
        }
        for column in 0..self.len() {
            let step = &(&values[column] - &values[self.len()]) - &self.values[column];
            if self.is_dormant[column] {
                self.unchecked.insert(column);
            } else if !(step.is_zero() || self.bounds.is_free(column) && self.sums(column).is_empty()) {
                self.shift(column, &step);
            }
        }
        Ok(Ok(()))
    }

    /// By their tails.
    fn edges(&self) -> Option<Vec<Vec<Edge<'_>>>> {
        let (mut edges, mut differences, mut others) = (Vec::new(), 0, 0);
        edges.resize_with(self.len() + 1, Vec::new);
        for bound in (0..self.len()).flat_map(|column| self.bounds.of(column)) {
            let (plus, minus): (Column, Column) = match self.definition(bound.column) {
                [] => (bound.column, self.len()),
                [(x, a), (y, b)] if (a + b).is_zero() && a.abs().is_one() => {
                    differences += 1;
                    if a.is_one() { (*x, *y) } else { (*y, *x) }
                }
                _ => {
                    others += 1;
                    continue;
                }
            };
            match bound.side {
                Side::Lower => edges[minus].push(Edge { head: plus, weight: bound.value.clone(), bound }),
                Side::Upper => edges[plus].push(Edge { head: minus, weight: &Delta::default() - &bound.value, bound }),
            }
        }
        (differences > 8 * others).then_some(edges)
    }
}

/// Raises `values` until all edges hold, or finds a cycle of positive weight.
fn raise(values: &mut [Delta], edges: &[Vec<Edge>], budget: &Budget) -> Result<Result<(), Contradiction>, Stopped> {
    let (mut tree, mut parents) = (Tree::flat(values.len()), vec![None; values.len()]);
    let (mut queue, mut is_queued) = (VecDeque::from_iter(0..values.len()), vec![true; values.len()]);
    while let Some(tail) = queue.pop_front() {
        is_queued[tail] = false;
        // A node that is out of the tree will be raised again.
        for Edge { head, weight, bound } in if tree.depth[tail] > 0 { &edges[tail][..] } else { &[] } {
            budget.spend(5)?;
            let least = &values[tail] + weight;
            if least <= values[*head] {
                continue;
            }
            (values[*head], parents[*head]) = (least, Some((tail, *bound)));
            if !tree.graft(*head, tail) {
                let back = |&(node, _): &(usize, &Bound)| parents[node].filter(|_| node != *head);
                let cycle = std::iter::successors(parents[*head], back);
                return Ok(Err(cycle.map(|(_, bound)| (bound.column, bound.reason)).collect()));
            }
            if !std::mem::replace(&mut is_queued[*head], true) {
                queue.push_back(*head);
            }
        }
    }
    Ok(Ok(()))
}
