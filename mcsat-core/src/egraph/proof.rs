//! Why nodes are equal. The merges of a class form a tree, and the path between two nodes never changes once it
//! exists, so an explanation that is asked for late still has only literals from before.

use super::{EGraph, Merge, Node, RowId};
use crate::search::Lit;

/// The reason for a merge.
#[derive(Clone, Copy, Debug)]
pub enum Cause {
    /// This literal is true.
    Literal(Lit),
    /// The rows have equal arguments; those of two equalities perhaps crosswise.
    Congruence { rows: [RowId; 2], is_crossed: bool },
    /// The sides of this equality are equal.
    EqualSides(RowId),
    /// The sides of this equality are equal to two constants.
    ConstantSides(RowId),
}

#[derive(Clone, Copy, Debug, Default)]
struct Vertex {
    parent: Option<(Node, Cause)>,
    /// The last search for a common ancestor that came by.
    climbed: u64,
    /// The last explanation that used the edge to the parent.
    used: u64,
}

#[derive(Debug, Default)]
pub(super) struct Forest {
    vertices: Vec<Vertex>,
    clock: u64,
}

impl Forest {
    pub fn add_node(&mut self) {
        self.vertices.push(Vertex::default());
    }

    /// Hangs the tree of `child` under `parent`.
    pub fn link(&mut self, child: Node, parent: Node, cause: Cause) {
        let (mut node, mut edge) = (child, (parent, cause));
        while let Some((next, cause)) = self.vertices[node.index()].parent.replace(edge) {
            (node, edge) = (next, (node, cause));
        }
    }

    /// Removes an edge, whichever way later links have turned it.
    pub fn cut(&mut self, first: Node, second: Node) {
        let child = if self.parent(first) == Some(second) { first } else { second };
        self.vertices[child.index()].parent = None;
    }

    pub fn parent(&self, node: Node) -> Option<Node> {
        self.vertices[node.index()].parent.map(|(parent, _)| parent)
    }

    fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    /// Climbs from both nodes in turn, so that the cost follows the length of the path and not the depth of the tree.
    fn common_ancestor(&mut self, first: Node, second: Node) -> Node {
        let now = self.tick();
        let (mut climber, mut waiting) = (Some(first), Some(second));
        loop {
            let node = climber.expect("the nodes are in one tree");
            if std::mem::replace(&mut self.vertices[node.index()].climbed, now) == now {
                return node;
            }
            climber = self.parent(node);
            if waiting.is_some() {
                std::mem::swap(&mut climber, &mut waiting);
            }
        }
    }
}

impl EGraph {
    /// The negations of true literals that make each of `pairs` equal.
    pub fn explain(&mut self, pairs: Vec<(Node, Node)>) -> Vec<Lit> {
        self.explain_onto(pairs, Vec::new())
    }

    /// The conflict clause for a merge that [`Self::close`] failed with.
    pub fn explain_clash(&mut self, Merge(left, right, cause): Merge) -> Vec<Lit> {
        let (mut pairs, mut clause) = (vec![(left, self.root(left)), (right, self.root(right))], Vec::new());
        self.unfold(cause, &mut pairs, &mut clause);
        self.explain_onto(pairs, clause)
    }

    fn explain_onto(&mut self, mut pairs: Vec<(Node, Node)>, mut clause: Vec<Lit>) -> Vec<Lit> {
        let now = self.forest.tick();
        while let Some((first, second)) = pairs.pop() {
            debug_assert_eq!(self.root(first), self.root(second));
            let ancestor = self.forest.common_ancestor(first, second);
            for mut node in [first, second] {
                while node != ancestor {
                    let vertex = &mut self.forest.vertices[node.index()];
                    let (parent, cause) = vertex.parent.expect("the ancestor is above");
                    if std::mem::replace(&mut vertex.used, now) != now {
                        self.unfold(cause, &mut pairs, &mut clause);
                    }
                    self.work += 2;
                    node = parent;
                }
            }
        }
        clause
    }

    fn unfold(&self, cause: Cause, pairs: &mut Vec<(Node, Node)>, clause: &mut Vec<Lit>) {
        let args = |id: RowId| self.row(id).args.iter().copied();
        match cause {
            Cause::Literal(lit) => clause.push(!lit),
            Cause::Congruence { rows, is_crossed: true } => pairs.extend(args(rows[0]).zip(args(rows[1]).rev())),
            Cause::Congruence { rows, .. } => pairs.extend(args(rows[0]).zip(args(rows[1])).filter(|(a, b)| a != b)),
            Cause::EqualSides(id) => pairs.push((self.row(id).args[0], self.row(id).args[1])),
            Cause::ConstantSides(id) => pairs.extend(args(id).map(|side| (side, self.root(side)))),
        }
    }
}
