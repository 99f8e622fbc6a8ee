//! Congruence closure that can be undone. It knows no theory, and no term.
//!
//! Nodes and rows stay whatever the level at which they came; only merges and signatures are undone. Every node knows
//! its root, and a constant is always the root of its class.

mod invariants;
mod proof;
mod signatures;

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use smallvec::SmallVec;

use crate::search::backtrack::{Cell, Stack, Table};
use crate::search::{Level, Lit, Pace};
pub use proof::Cause;
use proof::Forest;
use signatures::Signatures;

/// A term in the e-graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub u32);

impl Node {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The place of a row in the e-graph.
pub type RowId = u32;

/// What a row applies. The user of the graph numbers its operators from 1, and all that is known of them is congruence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operator(pub u32);

impl Operator {
    /// Gives the truth value of an equality.
    pub const EQUALITY: Self = Self(0);
}

/// The fact `result = operator(args)`. One node can be the result of many.
#[derive(Clone, Debug)]
pub struct Row {
    pub operator: Operator,
    pub result: Node,
    pub args: SmallVec<[Node; 4]>,
}

/// Two nodes that must be equal.
#[derive(Clone, Copy, Debug)]
pub struct Merge(pub Node, pub Node, pub Cause);

#[derive(Debug)]
struct Member {
    /// The members of a class form a ring.
    next: Node,
    /// For a root: the number of members.
    size: u32,
    /// The rows that have this very node as an argument.
    uses: Vec<RowId>,
    literal: Option<Lit>,
}

/// A merge that was made.
#[derive(Debug)]
struct Joint {
    edge: (Node, Node),
    old_root: Node,
}

#[derive(Debug, Default)]
pub struct EGraph {
    pub rows: Vec<Row>,
    forest: Forest,
    roots: Vec<Node>,
    is_constant: Vec<bool>,
    members: Vec<Member>,
    /// A row for each signature. An entry under a former root stays, since it is right again after an undo.
    signatures: Signatures,
    /// The rows that need no more visits: they have their truth value, or a congruent row stands for them.
    is_settled: Table<bool>,
    /// The number of rows that have had their first visit.
    rows_seen: Cell<RowId>,
    joints: Stack<Joint>,
    pending: Vec<Merge>,
    /// The nodes with a literal that have joined a truth value.
    pub decided: Vec<Node>,
    /// The results of rows, other than equalities, that were merged by congruence.
    pub congruent: Vec<(Node, Node)>,
    /// Steps that the budget has not been told of.
    pub work: u64,
    pace: Pace,
}

impl EGraph {
    pub fn add_node(&mut self, is_constant: bool, literal: Option<Lit>) -> Node {
        let node = Node(self.roots.len() as u32);
        self.roots.push(node);
        self.is_constant.push(is_constant);
        self.members.push(Member { next: node, size: 1, uses: Vec::new(), literal });
        self.forest.add_node();
        node
    }

    /// Adds `row`. It takes part in congruence after [`Self::visit_new_rows`].
    pub fn add_row(&mut self, row: Row) {
        let id = self.rows.len() as RowId;
        row.args.iter().for_each(|arg| self.members[arg.index()].uses.push(id));
        self.rows.push(row);
    }

    pub fn node_count(&self) -> usize {
        self.roots.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.roots.len() as u32).map(Node)
    }

    #[inline]
    pub fn row(&self, id: RowId) -> &Row {
        &self.rows[id as usize]
    }

    pub fn rows_of(&self, operator: Operator) -> impl Iterator<Item = (RowId, &Row)> {
        (0..).zip(&self.rows).filter(move |(_, row)| row.operator == operator)
    }

    #[inline]
    pub fn root(&self, node: Node) -> Node {
        self.roots[node.index()]
    }

    #[inline]
    pub fn is_constant(&self, node: Node) -> bool {
        self.is_constant[node.index()]
    }

    pub fn literal(&self, node: Node) -> Option<Lit> {
        self.members[node.index()].literal
    }

    pub fn uses(&self, node: Node) -> &[RowId] {
        &self.members[node.index()].uses
    }

    /// Requests the merges for the rows that are new, or that came on a level which was undone.
    pub fn visit_new_rows(&mut self, level: Level) {
        for id in self.rows_seen.get()..self.rows.len() as RowId {
            self.visit(id, level);
            self.rows_seen.set(level, id + 1);
        }
    }

    /// Has the next [`Self::close`] make `merge`.
    pub fn request(&mut self, merge: Merge) {
        self.pending.push(merge);
    }

    /// Makes the requested merges and all that follow. Fails with one that would make two constants equal.
    pub fn close(&mut self, level: Level) -> Result<(), Merge> {
        let mut next = 0;
        // Oldest first, since that keeps proofs shallow.
        while let Some(&merge) = self.pending.get(next) {
            next += 1;
            self.merge(merge, level)?;
        }
        self.pending.clear();
        if self.pace.is_due(self.node_count() + 8 * self.rows.len()) {
            self.check_invariants();
        }
        Ok(())
    }

    fn merge(&mut self, merge @ Merge(left, right, cause): Merge, level: Level) -> Result<(), Merge> {
        if self.root(left) == self.root(right) {
            return Ok(());
        }
        let weight = |node: Node| (self.is_constant(self.root(node)), self.members[self.root(node).index()].size);
        let (light, heavy) = if weight(left) <= weight(right) { (left, right) } else { (right, left) };
        let (old_root, root) = (self.root(light), self.root(heavy));
        if self.is_constant(old_root) {
            return Err(merge);
        }
        if matches!(cause, Cause::Congruence { rows, .. } if self.row(rows[0]).operator != Operator::EQUALITY) {
            self.congruent.push((left, right));
        }
        self.forest.link(light, heavy, cause);
        self.joints.push(level, Joint { edge: (light, heavy), old_root });
        self.relabel(old_root, root);
        self.visit_class(old_root, level);
        self.splice(old_root, root);
        self.members[root.index()].size += self.members[old_root.index()].size;
        Ok(())
    }

    /// Gives `root` to the ring through `start`.
    fn relabel(&mut self, start: Node, root: Node) {
        let mut node = start;
        for _ in 0..self.members[start.index()].size {
            self.roots[node.index()] = root;
            node = self.members[node.index()].next;
        }
    }

    /// Joins two rings, or parts them again.
    fn splice(&mut self, first: Node, second: Node) {
        let next = self.members[first.index()].next;
        self.members[first.index()].next = std::mem::replace(&mut self.members[second.index()].next, next);
    }

    /// Draws the consequences of a new root for the ring through `start`.
    fn visit_class(&mut self, start: Node, level: Level) {
        let is_truth_value = self.root(start) <= Node::TRUE;
        let mut node = start;
        for _ in 0..self.members[start.index()].size {
            if is_truth_value {
                self.decided.push(node);
            }
            for index in 0..self.uses(node).len() {
                self.visit(self.uses(node)[index], level);
            }
            self.work += 2;
            node = self.members[node.index()].next;
        }
    }

    /// Requests the merge that a row calls for under the present roots, if any.
    #[inline]
    fn visit(&mut self, id: RowId, level: Level) {
        self.work += 1;
        if *self.is_settled.get(id as usize) {
            return;
        }
        if let Some(merge) = self.truth_of(id).or_else(|| self.congruence_of(id, level)) {
            if self.root(merge.0) != self.root(merge.1) {
                self.pending.push(merge);
            }
            self.is_settled.set(level, id as usize, true);
        }
    }

    /// The truth value of an equality whose sides are in one class, or in those of two constants.
    fn truth_of(&self, id: RowId) -> Option<Merge> {
        let row = Some(self.row(id)).filter(|row| row.operator == Operator::EQUALITY)?;
        let (left, right) = self.sides(row);
        if left == right {
            return Some(Merge(row.result, Node::TRUE, Cause::EqualSides(id)));
        }
        let are_constants = self.is_constant(left) && self.is_constant(right);
        are_constants.then_some(Merge(row.result, Node::FALSE, Cause::ConstantSides(id)))
    }

    /// The merge with an earlier row of the same signature. Without one, this row stands for the signature.
    fn congruence_of(&mut self, id: RowId, level: Level) -> Option<Merge> {
        self.work += 1;
        let row = self.row(id);
        let hash = self.hash(row);
        let matches = |other| !self.is_settled.get(other as usize) && self.are_congruent(row, self.row(other));
        let Some(other) = self.signatures.find(hash, matches) else {
            self.signatures.insert(level, hash, id);
            return None;
        };
        let is_crossed = self.root(row.args[0]) != self.root(self.row(other).args[0]);
        let cause = Cause::Congruence { rows: [id, other], is_crossed };
        (other != id).then(|| Merge(row.result, self.row(other).result, cause))
    }

    /// The roots of the sides of an equality, in rising order.
    #[inline]
    fn sides(&self, equality: &Row) -> (Node, Node) {
        let (left, right) = (self.root(equality.args[0]), self.root(equality.args[1]));
        (left.min(right), left.max(right))
    }

    #[inline]
    fn hash(&self, row: &Row) -> u32 {
        let mut hasher = FxHasher::default();
        match row.operator {
            Operator::EQUALITY => self.sides(row).hash(&mut hasher),
            _ => row.args.iter().for_each(|&arg| self.root(arg).hash(&mut hasher)),
        }
        hasher.finish() as u32
    }

    #[inline]
    fn are_congruent(&self, first: &Row, second: &Row) -> bool {
        match first.operator {
            _ if first.operator != second.operator || first.args.len() != second.args.len() => false,
            Operator::EQUALITY => self.sides(first) == self.sides(second),
            _ => first.args.iter().zip(&second.args).all(|(&a, &b)| self.root(a) == self.root(b)),
        }
    }

    pub fn undo_from(&mut self, level: Level) {
        let mut joints = std::mem::take(&mut self.joints);
        for Joint { edge, old_root } in joints.undo_from(level) {
            let root = self.root(old_root);
            self.members[root.index()].size -= self.members[old_root.index()].size;
            self.splice(old_root, root);
            self.relabel(old_root, old_root);
            self.forest.cut(edge.0, edge.1);
        }
        self.joints = joints;
        self.signatures.undo_from(level);
        self.is_settled.undo_from(level);
        self.rows_seen.undo_from(level);
        self.pending.clear();
        self.decided.clear();
        self.congruent.clear();
    }
}
