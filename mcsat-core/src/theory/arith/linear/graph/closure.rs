//! The longest path between each two nodes of a small, dense graph, and the atoms that those paths decide.
//!
//! It pays in schedules, where most orders of two tasks follow from a few others.

use mcsat_algebra::{Budget, Stopped};
use smallvec::SmallVec;

use super::{Edge, Graph, Node};
use crate::search::Lit;
use crate::term::Signs;
use crate::theory::arith::linear::atoms::{Atom, Atoms};
use crate::theory::arith::linear::simplex::Side;
use crate::threshold::Threshold;

/// A closure has at most this many nodes, and at least the second number of atoms for each.
const DENSE: Threshold<(usize, usize)> = Threshold((1000, 4), (8, 0));
/// The length where there is no path. Two of them and a weight do not overflow.
const NO_PATH: i64 = i64::MIN / 4;

/// Takes what the paths imply.
pub trait Listener {
    fn is_open(&self, lit: Lit) -> bool;
    fn imply(&mut self, lit: Lit, reasons: &[Lit]);
}

#[derive(Debug)]
pub(super) struct Closure {
    nodes: usize,
    /// By tail and head.
    lengths: Vec<i64>,
    /// By tail and head: the newest edge of that path. The paths before and after it are older.
    via: Vec<u32>,
    /// By tail and head: a place in `consequences`.
    watched: Vec<u32>,
    /// Literals, each with the length that implies it. The first list is empty.
    consequences: Vec<SmallVec<[(i64, Lit); 2]>>,
    /// The entries that were replaced, and for each edge how many were before it came.
    log: Vec<(u32, u32, i64)>,
    marks: Vec<usize>,
    targets: Vec<(Node, i64)>,
}

impl Closure {
    /// One without edges, if `graph` is dense enough.
    pub fn new(graph: &Graph, atoms: &Atoms, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let (nodes, all) = (graph.values.len(), atoms.meanings.iter().flat_map(|meaning| &meaning.atoms));
        let (most, density) = DENSE.get();
        if nodes > most || all.clone().count() < density * nodes {
            return Ok(None);
        }
        let cells = nodes * nodes;
        budget.spend(cells as u64 / 4)?;
        let (lengths, via, watched) = (vec![NO_PATH; cells], vec![0; cells], vec![0; cells]);
        let (consequences, log, marks, targets) = (vec![SmallVec::new()], Vec::new(), Vec::new(), Vec::new());
        let mut closure = Self { nodes, lengths, via, watched, consequences, log, marks, targets };
        closure.lengths.iter_mut().step_by(nodes + 1).for_each(|length| *length = 0);
        for (atom, side) in all.flat_map(|atom| Side::BOTH.map(|side| (atom, side))) {
            // The least bound on this side that decides the atom.
            let inside = if side == Side::Lower { Signs::GT } else { Signs::LT };
            let truth = atom.signs & inside == inside;
            let signs = atom.signs.with_truth(truth) & (inside | Signs::EQ);
            let bound = Atom { signs, ..atom.clone() }.bound(true, side, atoms.is_integer(atom.column));
            if let Some((tail, head, weight)) = bound.and_then(|bound| graph.arc(atom.column, side, &bound)) {
                closure.watch(tail * nodes + head, weight, atom.var.lit(truth));
            }
        }
        Ok(Some(closure))
    }

    fn watch(&mut self, cell: usize, length: i64, lit: Lit) {
        if self.watched[cell] == 0 {
            self.watched[cell] = self.consequences.len() as u32;
            self.consequences.push(SmallVec::new());
        }
        self.consequences[self.watched[cell] as usize].push((length, lit));
    }

    /// Adds those of `edges`, which have no positive cycle, that are new. Returns the work.
    pub fn catch_up(&mut self, edges: &[Edge], listener: &mut impl Listener) -> u64 {
        let (start, mut work) = (self.log.len(), 0);
        for (place, edge) in edges.iter().enumerate().skip(self.marks.len()) {
            self.marks.push(self.log.len());
            if edge.weight > self.lengths[edge.tail * self.nodes + edge.head] {
                work += self.add(edge, place as u32);
            }
        }
        let mut reasons = Vec::new();
        for &(cell, _, old) in &self.log[start..] {
            let (cell, new) = (cell as usize, self.lengths[cell as usize]);
            for &(length, lit) in &self.consequences[self.watched[cell] as usize] {
                if old < length && length <= new && listener.is_open(lit) {
                    self.path(cell, edges, &mut reasons);
                    work += 2 * reasons.len();
                    listener.imply(lit, &reasons);
                }
            }
        }
        (work + self.log.len() - start) as u64
    }

    fn add(&mut self, edge: &Edge, place: u32) -> usize {
        let Self { nodes, lengths, via, log, targets, .. } = self;
        let (nodes, has_path) = (*nodes, |length: i64| length > NO_PATH / 2);
        let row = |node: Node| lengths[node * nodes..][..nodes].iter();
        let onward = row(edge.head).map(|length| length + edge.weight).zip(row(edge.tail)).enumerate();
        targets.clear();
        targets
            .extend(onward.filter(|(_, (new, old))| new > old && has_path(*new)).map(|(node, (new, _))| (node, new)));
        let mut work = nodes / 2;
        for (source, row) in lengths.chunks_exact_mut(nodes).enumerate() {
            let before = row[edge.tail];
            if before + edge.weight <= row[edge.head] || !has_path(before) {
                continue;
            }
            work += targets.len() / 4;
            for &(target, after) in &*targets {
                if before + after > row[target] {
                    let cell = source * nodes + target;
                    let old_via = std::mem::replace(&mut via[cell], place);
                    log.push((cell as u32, old_via, std::mem::replace(&mut row[target], before + after)));
                }
            }
        }
        work
    }

    /// Makes `reasons` those of the edges on the path of `cell`.
    fn path(&self, cell: usize, edges: &[Edge], reasons: &mut Vec<Lit>) {
        reasons.clear();
        let mut open: SmallVec<[(Node, Node); 16]> = smallvec::smallvec![(cell / self.nodes, cell % self.nodes)];
        while let Some((from, to)) = open.pop() {
            if from != to {
                let edge = &edges[self.via[from * self.nodes + to] as usize];
                reasons.push(edge.reason);
                open.extend([(from, edge.tail), (edge.head, to)]);
            }
        }
    }

    /// Keeps only the first `count` edges.
    pub fn truncate(&mut self, count: usize) {
        if let Some(&mark) = self.marks.get(count) {
            self.marks.truncate(count);
            for (cell, via, length) in self.log.drain(mark..).rev() {
                (self.via[cell as usize], self.lengths[cell as usize]) = (via, length);
            }
        }
    }
}
