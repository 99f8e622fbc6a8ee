//! Which nodes the trail makes equal: those of one class, and those whose classes have one value.

use std::ops::Index;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::Graph;
use crate::egraph::{Node, Row};
use crate::search::Context;
use crate::term::Value;

/// Maps each node to one that stands for all that are equal to it. That one has a value, if any of them has.
#[derive(Debug)]
pub(super) struct Snapshot(Vec<Node>);

impl Snapshot {
    pub fn new(graph: &Graph, cx: &Context) -> Self {
        let egraph = &graph.egraph;
        let mut holders: FxHashMap<&Value, Node> = FxHashMap::default();
        let mut by_root: Vec<Node> = egraph.nodes().collect();
        for node in egraph.nodes() {
            // The elements of two sorts may share a value, and their classes are all that tells them apart.
            if let Some(value) = graph.value(node, cx).filter(|value| !matches!(value, Value::Element(_))) {
                by_root[egraph.root(node).index()] = *holders.entry(value).or_insert(node);
            }
        }
        Self(egraph.nodes().map(|node| by_root[egraph.root(node).index()]).collect())
    }

    /// What stands for the indices of `row`.
    pub fn point(&self, row: &Row) -> SmallVec<[Node; 2]> {
        row.indices().iter().map(|&index| self[index]).collect()
    }
}

impl Index<Node> for Snapshot {
    type Output = Node;

    fn index(&self, node: Node) -> &Node {
        &self.0[node.index()]
    }
}
