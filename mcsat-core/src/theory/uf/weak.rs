//! Weak equivalence: arrays that a path of stores links agree at every point to which none of those stores writes.
//!
//! Each read spreads along the stores that miss its point. Where it meets another result for that point, the path gives
//! a lemma. As a rule that has no new read, only equalities between indices and between elements. A function has no stores, and
//! then the lemma is plain congruence.

use indexmap::IndexMap;
use mcsat_algebra::Stopped;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::graph::{Fill, Graph, READ, STORE};
use super::snapshot::Snapshot;
use super::trees::Trees;
use crate::egraph::{Node, Row, RowId};
use crate::search::{Context, Lit};
use crate::term::{Op, Term};
use crate::threshold::Threshold;

/// A path that rests on so many decided equalities of arrays is also explained store by store.
const MANY_CHOICES: Threshold<usize> = Threshold(3, 1);

/// A class of arrays.
#[derive(Clone, Debug, Default)]
pub(super) struct Class {
    /// The stores that link it to another class, each with that class.
    pub links: Vec<(RowId, Node)>,
    pub fills: Vec<Fill>,
    /// A read for each point at which its element is known.
    pub reads: Vec<RowId>,
    /// The first class of those that stores link it to.
    pub component: Option<Node>,
    /// The store by which the latest search came here.
    pub entrance: Option<RowId>,
    /// Its own read at the present point.
    own: Option<RowId>,
    /// The read that has spread here at the present point.
    known: Option<RowId>,
}

/// One check of all reads against the trail.
pub(super) struct Check<'a, 'b> {
    pub graph: &'a mut Graph,
    pub cx: &'a mut Context<'b>,
    pub snapshot: Snapshot,
    /// By root.
    pub classes: Vec<Class>,
    pub trees: Trees,
    /// Clauses that the trail does not satisfy.
    pub lemmas: Vec<Vec<Lit>>,
    /// The trail can hold only if a declared sort is finite.
    pub needs_finite_sort: bool,
}

impl<'a, 'b> Check<'a, 'b> {
    pub fn run(graph: &'a mut Graph, cx: &'a mut Context<'b>) -> Result<Self, Stopped> {
        cx.budget.spend(5 * (graph.egraph.node_count() + graph.egraph.rows.len()) as u64)?;
        let (snapshot, classes) = (Snapshot::new(graph, cx), classes(graph));
        let mut check = Self {
            graph,
            cx,
            snapshot,
            classes,
            trees: Trees::default(),
            lemmas: Vec::new(),
            needs_finite_sort: false,
        };
        check.survey_trees();
        let mut points: IndexMap<_, SmallVec<[RowId; 2]>, FxBuildHasher> = IndexMap::default();
        for (id, read) in check.graph.egraph.rows_of(READ).filter(|(id, _)| !check.trees.calm.contains(id)) {
            points.entry(check.snapshot.point(read)).or_default().push(id);
        }
        for (point, reads) in &points {
            check.spread(point, reads)?;
        }
        check.compare_fills()?;
        Ok(check)
    }

    fn class_of(&self, read: RowId) -> Node {
        self.graph.egraph.root(self.graph.egraph.row(read).array())
    }

    /// Spreads all the reads at `point`, breadth first so that paths are short.
    fn spread(&mut self, point: &[Node], reads: &[RowId]) -> Result<(), Stopped> {
        for &read in reads {
            let class = self.class_of(read);
            let own = *self.classes[class.index()].own.get_or_insert(read);
            self.compare_reads(own, read);
        }
        let mut reached = Vec::new();
        for &read in reads {
            let mut next = reached.len();
            if self.classes[self.class_of(read).index()].known.is_none() {
                self.enter(self.class_of(read), read);
                reached.push(self.class_of(read));
            }
            while let Some(&class) = reached.get(next) {
                next += 1;
                self.leave(class, point, &mut reached);
            }
        }
        for class in &reached {
            let class = &mut self.classes[class.index()];
            class.own = None;
            class.reads.extend(class.known.take());
        }
        self.cx.budget.spend(4 * reached.len() as u64 + std::mem::take(&mut self.graph.egraph.work))
    }

    /// Carries the read that `class` knows over each store that does not write to `point`.
    fn leave(&mut self, class: Node, point: &[Node], reached: &mut Vec<Node>) {
        let Some(read) = self.classes[class.index()].known else { return };
        for link in 0..self.classes[class.index()].links.len() {
            let (store, other) = self.classes[class.index()].links[link];
            let indices = self.graph.egraph.row(store).indices().iter().map(|&index| &self.snapshot[index]);
            if self.classes[other.index()].known.is_none() && indices.ne(point) {
                self.classes[other.index()].entrance = Some(store);
                self.enter(other, read);
                reached.push(other);
            }
        }
    }

    /// Brings `read` to `class`. From there on, a read of the class itself takes over.
    fn enter(&mut self, class: Node, read: RowId) {
        let own = self.classes[class.index()].own.unwrap_or(read);
        self.classes[class.index()].known = Some(own);
        self.compare_reads(read, own);
        for fill in 0..self.classes[class.index()].fills.len() {
            let fill = self.classes[class.index()].fills[fill];
            self.compare(own, fill.array, fill.element, |_| Vec::new());
        }
    }

    fn compare_reads(&mut self, read: RowId, other: RowId) {
        let (array, element) = (self.graph.egraph.row(other).array(), self.graph.egraph.row(other).result);
        self.compare(read, array, element, |check| {
            check.graph.differences(check.graph.egraph.row(read), check.graph.egraph.row(other), check.cx)
        });
    }

    /// Makes a lemma if `read` has spread to `array`, which has a different `element` unless one of `escapes` holds.
    fn compare(&mut self, read: RowId, array: Node, element: Node, escapes: impl Fn(&mut Self) -> Vec<Lit>) {
        if self.snapshot[self.graph.egraph.row(read).result] == self.snapshot[element] {
            return;
        }
        let read = self.graph.egraph.row(read).clone();
        let (stores, mut lemma) = self.path(read.array(), array);
        let has_choices = lemma.iter().filter(|&&lit| !self.cx.holds_at_base(!lit)).count() >= MANY_CHOICES.get();
        for store in stores {
            if has_choices {
                self.step(&read, store);
            }
            let mut indices = read.indices().iter().zip(self.graph.egraph.row(store).indices());
            let miss = indices.find(|&(&own, &written)| self.snapshot[own] != self.snapshot[written]);
            let (&own, &written) = miss.expect("a read passes only stores that miss it");
            lemma.push(self.graph.equality(own, written, self.cx));
        }
        lemma.extend(escapes(self));
        lemma.push(self.graph.equality(read.result, element, self.cx));
        self.lemmas.push(lemma);
    }

    /// Says what one store does at the point of `read`, with reads on both its sides. Choices among arrays make
    /// exponentially many paths, and these reads let a learned clause speak of all that meet there.
    fn step(&mut self, read: &Row, store: RowId) {
        let store = self.graph.egraph.row(store).clone();
        let range = self.graph.sort(store.result, self.cx.terms()).as_function().expect("an array").range.clone();
        let reads = [store.result, store.array()].map(|array| {
            let args: Vec<Term> = [array].iter().chain(read.indices()).map(|&node| self.graph.term(node)).collect();
            self.cx.terms_mut().intern(Op::Apply, &args, range.clone())
        });
        if self.graph.steps.insert(reads[0]) {
            let is_kept = self.cx.equality(reads[0], reads[1]);
            self.lemmas
                .extend(self.graph.differences(read, &store, self.cx).into_iter().map(|misses| vec![!misses, is_kept]));
        }
    }

    /// The stores by which the latest search came from `start` to `end`, and the negated reasons why they link up.
    pub fn path(&mut self, start: Node, mut end: Node) -> (Vec<RowId>, Vec<Lit>) {
        let egraph = &mut self.graph.egraph;
        let (mut stores, mut pairs) = (Vec::new(), Vec::new());
        while egraph.root(end) != egraph.root(start) {
            let id = self.classes[egraph.root(end).index()].entrance.expect("the search came by");
            let (above, below) = (egraph.row(id).result, egraph.row(id).array());
            let (near, far) = if egraph.root(above) == egraph.root(end) { (above, below) } else { (below, above) };
            stores.push(id);
            pairs.push((end, near));
            end = far;
        }
        pairs.push((end, start));
        egraph.work += 20 * pairs.len() as u64;
        (stores, egraph.explain(pairs))
    }
}

fn classes(graph: &Graph) -> Vec<Class> {
    let egraph = &graph.egraph;
    let mut classes = vec![Class::default(); egraph.node_count()];
    for (id, store) in egraph.rows_of(STORE) {
        let (above, below) = (egraph.root(store.result), egraph.root(store.array()));
        classes[above.index()].links.push((id, below));
        classes[below.index()].links.push((id, above));
    }
    graph.fills.iter().for_each(|&fill| classes[egraph.root(fill.array).index()].fills.push(fill));
    classes
}
