//! Long chains of stores. Spreading each read along one takes quadratic time, so one walk finds those that need it.
//!
//! Where stores link classes without a cycle, the stores to a point cut the tree into the regions over which the reads at
//! that point spread. A region is named by the last such store on the way there.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::graph::{READ, STORE};
use super::weak::Check;
use crate::egraph::{Node, RowId};
use crate::threshold::Threshold;

/// With fewer stores, spreading is as quick.
const MIN_STORES: Threshold<usize> = Threshold(100, 1);

type Point = SmallVec<[Node; 2]>;

/// The components that are large trees, and have at most one constant array.
#[derive(Debug, Default)]
pub(super) struct Trees {
    /// Their classes.
    members: FxHashSet<Node>,
    /// By class, of any component.
    reads: FxHashMap<Node, SmallVec<[RowId; 1]>>,
    /// The reads that agree with all in their region.
    pub calm: FxHashSet<RowId>,
}

/// What a walk over one component found.
#[derive(Default)]
struct Walk {
    classes: FxHashSet<Node>,
    has_cycle: bool,
    /// Each with the name of its region; that around the start has none.
    reads: Vec<(RowId, Option<RowId>)>,
}

enum Move {
    Enter(Node, Option<RowId>),
    /// Goes back over a store to this point, into the region of this name.
    Leave(Point, Option<RowId>),
}

impl Check<'_, '_> {
    /// Fills [`Self::trees`].
    pub fn survey_trees(&mut self) {
        let egraph = &self.graph.egraph;
        if !self.graph.has_stores || egraph.rows_of(STORE).count() < MIN_STORES.get() {
            return;
        }
        for (id, read) in egraph.rows_of(READ) {
            self.trees.reads.entry(egraph.root(read.array())).or_default().push(id);
        }
        let arrays = self.graph.fills.iter().map(|fill| fill.array);
        let arrays = arrays.chain(egraph.rows_of(STORE).map(|(_, store)| store.result));
        let mut seen = FxHashSet::default();
        for start in arrays.map(|array| egraph.root(array)).collect::<Vec<_>>() {
            if !seen.contains(&start) {
                let walk = self.walk(start);
                seen.extend(walk.classes.iter().copied());
                let fills: usize = walk.classes.iter().map(|class| self.classes[class.index()].fills.len()).sum();
                if !walk.has_cycle && fills <= 1 && walk.classes.len() > MIN_STORES.get() {
                    self.note_tree(start, walk);
                }
            }
        }
    }

    /// If the tree has a constant array, that is at `start`.
    fn note_tree(&mut self, start: Node, walk: Walk) {
        let fill = self.classes[start.index()].fills.first().map(|fill| self.snapshot[fill.element]);
        let place = |read: RowId, region| (self.snapshot.point(self.graph.egraph.row(read)), region);
        // For each region, the one element that it has, if all agree.
        let mut elements: FxHashMap<_, Option<Node>> = FxHashMap::default();
        for &(read, region) in &walk.reads {
            let own = self.snapshot[self.graph.egraph.row(read).result];
            let first = fill.filter(|_| region.is_none()).unwrap_or(own);
            elements.entry(place(read, region)).or_insert(Some(first)).take_if(|element| *element != own);
        }
        let calm = walk.reads.iter().filter(|&&(read, region)| elements[&place(read, region)].is_some());
        self.trees.calm.extend(calm.map(|&(read, _)| read));
        self.trees.members.extend(walk.classes);
    }

    /// The reads that would spread to `class`, if that is in a tree.
    pub fn reads_in_tree(&mut self, class: Node) -> Option<Vec<RowId>> {
        let reads = self.trees.members.contains(&class).then(|| self.walk(class).reads)?;
        Some(reads.into_iter().filter(|(_, region)| region.is_none()).map(|(read, _)| read).collect())
    }

    fn walk(&mut self, start: Node) -> Walk {
        let point = |row: RowId| self.snapshot.point(self.graph.egraph.row(row));
        let (mut walk, mut regions) = (Walk::default(), FxHashMap::<Point, Option<RowId>>::default());
        let mut moves = vec![Move::Enter(start, None)];
        walk.classes.insert(start);
        while let Some(next) = moves.pop() {
            match next {
                Move::Leave(point, region) => drop(regions.insert(point, region)),
                Move::Enter(class, entrance) => {
                    if let Some(store) = entrance {
                        moves.push(Move::Leave(point(store), regions.insert(point(store), entrance).flatten()));
                    }
                    let reads = self.trees.reads.get(&class).into_iter().flatten();
                    walk.reads.extend(reads.map(|&read| (read, regions.get(&point(read)).copied().flatten())));
                    for &(store, other) in &self.classes[class.index()].links {
                        if walk.classes.insert(other) {
                            moves.push(Move::Enter(other, Some(store)));
                        } else {
                            walk.has_cycle |= Some(store) != entrance;
                        }
                    }
                }
            }
        }
        self.graph.egraph.work += 10 * (walk.classes.len() + walk.reads.len()) as u64;
        walk
    }
}
