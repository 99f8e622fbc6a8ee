//! What holds of a closed e-graph. Builds with debug assertions check it.

use rustc_hash::FxHashMap;

use super::{EGraph, Node, Operator};

impl EGraph {
    /// Each class is one ring and one tree of the forest, and congruent rows have their results in one class.
    pub(super) fn check_invariants(&self) {
        let mut trees = vec![0; self.node_count()];
        for node in self.nodes() {
            let (root, next) = (self.root(node), self.members[node.index()].next);
            assert!(self.root(root) == root && self.root(next) == root, "{node:?} is in the wrong ring");
            assert!(root == node || !self.is_constant(node), "the constant {node:?} is no root");
            match self.forest.parent(node) {
                Some(parent) => assert_eq!(self.root(parent), root, "a proof leaves its class"),
                None => trees[root.index()] += 1,
            }
        }
        for root in self.nodes().filter(|&node| self.root(node) == node) {
            let after = |node: &Node| Some(self.members[node.index()].next).filter(|&next| next != root);
            let size = std::iter::successors(Some(root), after).take(self.node_count() + 1).count();
            assert_eq!((size, trees[root.index()]), (self.members[root.index()].size as usize, 1), "{root:?}");
        }
        let mut results = FxHashMap::default();
        for (id, row) in (0..self.rows_seen.get()).zip(&self.rows) {
            let mut args: Vec<Node> = row.args.iter().map(|&arg| self.root(arg)).collect();
            if row.operator == Operator::EQUALITY {
                args.sort_unstable();
            }
            let result = self.root(row.result);
            let implied = self.truth_of(id).map_or(result, |merge| merge.1);
            assert_eq!(*results.entry((row.operator, args)).or_insert(implied), result, "{row:?} misses a merge");
        }
    }
}
