//! Raising values until all edges hold: Bellman and Ford's method, with Tarjan's disassembly of subtrees.

use std::collections::VecDeque;

use mcsat_algebra::{Budget, Stopped};

use super::{CEILING, Contradiction, Graph, Node};

#[derive(Clone, Copy, Debug, Default)]
struct Place {
    next: u32,
    previous: u32,
    /// 0 for the root, and for a node that is out of the tree.
    depth: u32,
    /// The edge that last raised the node.
    edge: u32,
    is_met: bool,
    is_queued: bool,
}

/// The tree of the edges that raised each node in this check, as a ring in preorder. The last place is the root's.
#[derive(Debug, Default)]
pub(super) struct Tree {
    places: Vec<Place>,
    /// Each node that was in the tree, with the value that it had before.
    met: Vec<(Node, i64)>,
    queue: VecDeque<Node>,
}

impl Tree {
    pub fn new(nodes: usize) -> Self {
        Self { places: vec![Place::default(); nodes + 1], ..Self::default() }
    }

    fn root(&self) -> Node {
        self.places.len() - 1
    }

    /// Hangs `node`, which has `value`, from `parent`, and takes out all below it. Fails if `parent` is among those.
    #[inline]
    fn graft(&mut self, node: Node, value: i64, parent: Node) -> bool {
        let Place { mut next, previous, depth, is_met, .. } = self.places[node];
        if !is_met {
            self.places[node].is_met = true;
            self.met.push((node, value));
        } else if depth > 0 {
            while self.places[next as Node].depth > depth {
                if next as Node == parent {
                    return false;
                }
                (self.places[next as Node].depth, next) = (0, self.places[next as Node].next);
            }
            self.link(previous as Node, next as Node);
        }
        self.link(node, self.places[parent].next as Node);
        self.link(parent, node);
        self.places[node].depth = self.places[parent].depth + 1;
        true
    }

    #[inline]
    fn link(&mut self, first: Node, second: Node) {
        (self.places[first].next, self.places[second].previous) = (second as u32, first as u32);
    }
}

impl Graph {
    /// Satisfies the new edges, or else finds a cycle of positive weight and leaves the values as they were.
    pub(super) fn raise(&mut self, budget: &Budget) -> Result<Result<(), Contradiction>, Stopped> {
        self.tree.link(self.tree.root(), self.tree.root());
        let result = self.relax_all(budget);
        let (is_solved, mut is_high) = (matches!(result, Ok(Ok(()))), false);
        self.tree.queue.clear();
        for (node, old) in self.tree.met.drain(..) {
            self.tree.places[node] = Place::default();
            if !is_solved {
                self.values[node] = old;
            }
            is_high |= self.values[node] > CEILING;
        }
        if is_high {
            self.values.fill(0);
            self.satisfied = 0;
            return self.raise(budget);
        }
        if is_solved {
            self.satisfied = self.edges.len();
        }
        result
    }

    fn relax_all(&mut self, budget: &Budget) -> Result<Result<(), Contradiction>, Stopped> {
        budget.spend(2 * (self.edges.len() - self.satisfied) as u64)?;
        for place in self.satisfied..self.edges.len() {
            let edge = self.edges[place];
            if self.holds(&edge) {
                continue;
            }
            if !self.tree.places[edge.tail].is_met {
                self.tree.graft(edge.tail, self.values[edge.tail], self.tree.root());
            }
            // A node that is out of the tree will be raised again.
            if self.tree.places[edge.tail].depth > 0 && !self.relax(place) {
                return Ok(Err(self.cycle(place)));
            }
        }
        while let Some(tail) = self.tree.queue.pop_front() {
            self.tree.places[tail].is_queued = false;
            let count = if self.tree.places[tail].depth > 0 { self.outgoing[tail].len() } else { 0 };
            budget.spend(3 + count as u64 / 2)?;
            for index in 0..count {
                let (head, weight, place) = self.outgoing[tail][index];
                if self.values[tail] + weight > self.values[head as Node] && !self.relax(place as usize) {
                    return Ok(Err(self.cycle(place as usize)));
                }
            }
        }
        Ok(Ok(()))
    }

    /// Raises the head of a broken edge. Fails if the edge closes a cycle.
    #[inline]
    fn relax(&mut self, place: usize) -> bool {
        let edge = &self.edges[place];
        if !self.tree.graft(edge.head, self.values[edge.head], edge.tail) {
            return false;
        }
        self.values[edge.head] = self.values[edge.tail] + edge.weight;
        self.tree.places[edge.head].edge = place as u32;
        if !std::mem::replace(&mut self.tree.places[edge.head].is_queued, true) {
            self.tree.queue.push_back(edge.head);
        }
        true
    }

    fn cycle(&self, closing: usize) -> Contradiction {
        let last = &self.edges[closing];
        let cycle = std::iter::successors(Some(last), |edge| {
            (edge.tail != last.head).then(|| &self.edges[self.tree.places[edge.tail].edge as usize])
        });
        debug_assert!(cycle.clone().map(|edge| edge.weight).sum::<i64>() > 0);
        cycle.map(|edge| (edge.column, edge.reason)).collect()
    }
}
