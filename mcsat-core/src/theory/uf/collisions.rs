//! Congruence by values, while they are assigned: reads of one function at equal values must have one value.
//!
//! The earlier read's value is suggested for the later. Only if that is not taken does it cost a lemma, whose
//! equalities then bring the e-graph in. What is missed here is found in the final check.

use smallvec::SmallVec;

use super::graph::{Graph, READ, is_foreign};
use crate::egraph::{Node, RowId};
use crate::search::backtrack::{Cursor, Map};
use crate::search::{Context, Level, Lit};
use crate::term::Value;

/// What makes arguments equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Identity {
    Class(Node),
    Value(Value),
}

#[derive(Debug, Default)]
pub(super) struct Collisions {
    /// By node: the reads whose result it is.
    sources: Vec<SmallVec<[RowId; 1]>>,
    rows_indexed: usize,
    /// A read for each list of arguments; one with a value, if there is one.
    reads: Map<Vec<Identity>, RowId>,
    seen: Cursor,
}

impl Collisions {
    /// Looks at the reads over the new values, until one needs a lemma.
    pub fn propagate(&mut self, graph: &mut Graph, cx: &mut Context) {
        self.index(graph);
        while let Some(entry) = self.seen.next(cx.trail()) {
            let term = cx.trail().value(entry.var()).and_then(|_| cx.term_of(entry.var()));
            let Some(node) = term.and_then(|term| graph.find(term)) else { continue };
            let rows = graph.egraph.uses(node).iter().chain(&self.sources[node.index()]).copied();
            let reads: SmallVec<[RowId; 8]> = rows.filter(|&id| graph.egraph.row(id).operator == READ).collect();
            graph.egraph.work += 10 * reads.len() as u64;
            if let Some(lemma) = reads.into_iter().find_map(|read| self.check(read, graph, cx)) {
                return cx.add_lemma(lemma);
            }
        }
    }

    fn index(&mut self, graph: &Graph) {
        self.sources.resize_with(graph.egraph.node_count(), SmallVec::new);
        for (id, row) in graph.egraph.rows.iter().enumerate().skip(self.rows_indexed) {
            self.sources[row.result.index()].push(id as RowId);
        }
        self.rows_indexed = graph.egraph.rows.len();
    }

    /// The lemma for `read` and an earlier read with the same arguments, if their results differ.
    fn check(&mut self, read: RowId, graph: &mut Graph, cx: &mut Context) -> Option<Vec<Lit>> {
        let row = graph.egraph.row(read);
        let key: Vec<Identity> = row.args.iter().map(|&arg| identity(arg, graph, cx)).collect::<Option<_>>()?;
        let Some(other) = self.reads.get(&key).map(|&other| graph.egraph.row(other)) else {
            self.reads.insert(cx.level(), key, read);
            return None;
        };
        match (identity(row.result, graph, cx), identity(other.result, graph, cx)) {
            _ if graph.egraph.root(row.result) == graph.egraph.root(other.result) => {}
            (Some(own), Some(earlier)) if own != earlier => {
                let mut lemma = graph.differences(row, other, cx);
                lemma.push(graph.equality(row.result, other.result, cx));
                lemma.extend(graph.egraph.explain(vec![(row.array(), other.array())]));
                return Some(lemma);
            }
            (None, Some(Identity::Value(value))) => cx.suggest(cx.find_variable(graph.term(row.result))?, value),
            (Some(Identity::Value(value)), None) => {
                self.reads.insert(cx.level(), key, read);
                cx.suggest(cx.find_variable(graph.term(other.result))?, value);
            }
            _ => {}
        }
        None
    }

    pub fn undo_from(&mut self, level: Level) {
        self.reads.undo_from(level);
        self.seen.undo_from(level);
    }
}

fn identity(node: Node, graph: &Graph, cx: &Context) -> Option<Identity> {
    let root = graph.egraph.root(node);
    if is_foreign(graph.sort(node, cx.terms())) {
        graph.value(node, cx).or_else(|| graph.value(root, cx)).cloned().map(Identity::Value)
    } else {
        Some(Identity::Class(root))
    }
}
