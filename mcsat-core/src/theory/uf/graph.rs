//! The e-graph together with the terms and literals that its nodes stand for.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::datatypes::Datatypes;
use crate::egraph::{Cause, EGraph, Merge, Node, Operator, Row};
use crate::search::backtrack::Cell;
use crate::search::{Context, Level, Lit, Trail};
use crate::term::{Op, Sort, Term, TermStore, Value, slot};

/// What a function or an array has at some indices.
pub(super) const READ: Operator = Operator(1);
/// An array, but with one element at some indices.
pub(super) const STORE: Operator = Operator(2);
/// The constructor of a value of a datatype.
pub(super) const TAG: Operator = Operator(3);
/// From the number of a field and a value of a datatype to that field.
pub(super) const FIELD: Operator = Operator(4);

impl Row {
    /// The function or array that is read or written to.
    pub(super) fn array(&self) -> Node {
        self.args[0]
    }

    /// Where it is read or written to.
    pub(super) fn indices(&self) -> &[Node] {
        &self.args[1..self.args.len() - usize::from(self.operator == STORE)]
    }
}

/// Whether the terms of `sort` get their values from another plugin.
pub(super) fn is_foreign(sort: &Sort) -> bool {
    !matches!(sort, Sort::Bool | Sort::Declared(_) | Sort::Scalar(..) | Sort::Function(_) | Sort::Datatype(_))
}

/// A constant array.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fill {
    pub array: Node,
    pub element: Node,
}

/// What is known of a literal that has a node.
#[derive(Clone, Copy, Debug)]
struct Formula {
    node: Node,
    /// The sides, if it is an equality.
    sides: Option<(Node, Node)>,
}

#[derive(Debug, Default)]
pub(super) struct Graph {
    pub egraph: EGraph,
    pub fills: Vec<Fill>,
    pub has_stores: bool,
    pub datatypes: Datatypes,
    /// The reads of stores that a lemma has tied to a read below the store.
    pub steps: FxHashSet<Term>,
    /// A formula that says that some declared sort is finite, once a lemma needs it.
    pub is_finite: Option<Term>,
    /// By node.
    terms: Vec<Term>,
    nodes: FxHashMap<Term, Node>,
    /// A number has no sort here, since `1` and `1.0` must be one node.
    constants: FxHashMap<(Value, Option<Sort>), Node>,
    /// By literal.
    formulas: Vec<Option<Formula>>,
    /// The literals that got a node or sides, perhaps after the trail had them.
    arrivals: Vec<Lit>,
    arrivals_seen: Cell<usize>,
}

impl Graph {
    pub fn term(&self, node: Node) -> Term {
        self.terms[node.index()]
    }

    pub fn sort<'a>(&self, node: Node, terms: &'a TermStore) -> &'a Sort {
        terms.sort(self.term(node))
    }

    /// The node of a term that is no formula and no constant.
    pub fn find(&self, term: Term) -> Option<Node> {
        self.nodes.get(&term).copied()
    }

    /// The value of a constant, or what the trail has for a term of a foreign sort.
    pub fn value<'a>(&self, node: Node, cx: &'a Context) -> Option<&'a Value> {
        let term = self.term(node);
        cx.terms().value(term).or_else(|| cx.trail().value(cx.find_variable(term)?))
    }

    /// The literal of `left = right`, under the rule of [`Context::literal`].
    pub fn equality(&self, left: Node, right: Node, cx: &mut Context) -> Lit {
        match (left.min(right), left.max(right)) {
            (truth, other) if truth <= Node::TRUE => cx.literal(self.term(other)).with_truth(truth == Node::TRUE),
            _ => cx.equality(self.term(left), self.term(right)),
        }
    }

    /// The negation of the equality of each two indices.
    pub fn differences(&self, first: &Row, second: &Row, cx: &mut Context) -> Vec<Lit> {
        first.indices().iter().zip(second.indices()).map(|(&a, &b)| !self.equality(a, b, cx)).collect()
    }

    /// Adds a term that has a variable, as have all its arguments but the constants.
    pub fn add(&mut self, term: Term, cx: &mut Context) {
        if self.terms.is_empty() {
            self.new_node(Term::FALSE, true, None);
            self.new_node(Term::TRUE, true, None);
        }
        let result = self.node(term, cx);
        let (op, args) = (cx.terms().op(term).clone(), SmallVec::<[Term; 4]>::from(cx.terms().args(term)));
        if !matches!(
            op,
            Op::Apply | Op::Update | Op::ConstArray | Op::Eq | Op::Construct(_) | Op::Select(_) | Op::Is(_)
        ) {
            return;
        }
        let args: SmallVec<[Node; 4]> = args.into_iter().map(|arg| self.node(arg, cx)).collect();
        match op {
            Op::Apply => self.egraph.add_row(Row { operator: READ, result, args }),
            Op::Update => self.add_store(Row { operator: STORE, result, args }),
            Op::ConstArray => self.fills.push(Fill { array: result, element: args[0] }),
            Op::Eq => {
                self.bind_equality(cx.literal(term), result, (args[0], args[1]));
                if let Sort::Datatype(_) = self.sort(args[0], cx.terms()) {
                    self.add_implicit_test(result, [args[0], args[1]], cx);
                }
                self.egraph.add_row(Row { operator: Operator::EQUALITY, result, args });
            }
            _ => self.add_datatype_rows(&op, result, &args, cx),
        }
    }

    /// A store is also a read of itself, which gives the element that it wrote.
    fn add_store(&mut self, store: Row) {
        let args = [store.result].into_iter().chain(store.indices().iter().copied()).collect();
        self.egraph.add_row(Row { operator: READ, result: store.args[store.args.len() - 1], args });
        self.egraph.add_row(store);
        self.has_stores = true;
    }

    fn node(&mut self, term: Term, cx: &mut Context) -> Node {
        let sort = cx.terms().sort(term);
        if *sort == Sort::Bool {
            return self.formula_node(term, cx.literal(term));
        }
        if let Some(node) = self.find(term) {
            return node;
        }
        let key = cx.terms().value(term).map(|value| (value.clone(), (!sort.is_numeric()).then(|| sort.clone())));
        let known = key.as_ref().and_then(|key| self.constants.get(key).copied());
        let node = known.unwrap_or_else(|| self.new_node(term, key.is_some(), None));
        self.constants.extend(key.map(|key| (key, node)));
        self.nodes.insert(term, node);
        if let Sort::Datatype(_) = sort {
            self.datatypes.are_used = true;
            if let Some(&Value::Element(index)) = cx.terms().value(term) {
                self.add_tag(node, index, cx);
            }
        }
        node
    }

    fn formula_node(&mut self, term: Term, lit: Lit) -> Node {
        match (lit, self.formula(lit)) {
            (Lit::TRUE, _) => Node::TRUE,
            (Lit::FALSE, _) => Node::FALSE,
            (_, Some(formula)) => formula.node,
            _ => {
                let node = self.new_node(term, false, Some(lit));
                self.bind(lit, Formula { node, sides: None });
                node
            }
        }
    }

    pub fn new_node(&mut self, term: Term, is_constant: bool, literal: Option<Lit>) -> Node {
        self.terms.push(term);
        self.egraph.add_node(is_constant, literal)
    }

    /// Has `lit`, whose node is `node`, say that the `sides` are equal.
    pub fn bind_equality(&mut self, lit: Lit, node: Node, sides: (Node, Node)) {
        self.bind(lit, Formula { node, sides: Some(sides) });
    }

    fn bind(&mut self, lit: Lit, formula: Formula) {
        *slot(&mut self.formulas, lit.index()) = Some(formula);
        self.arrivals.push(lit);
    }

    #[inline]
    fn formula(&self, lit: Lit) -> Option<Formula> {
        *self.formulas.get(lit.index())?
    }

    /// Requests the merges that the true `lit` stands for, and says whether there are any.
    #[inline]
    pub fn assume(&mut self, lit: Lit) -> bool {
        let (positive, negative, cause) = (self.formula(lit), self.formula(!lit), Cause::Literal(lit));
        if let Some(Formula { node, sides }) = positive {
            self.egraph.request(Merge(node, Node::TRUE, cause));
            if let Some((left, right)) = sides {
                self.egraph.request(Merge(left, right, cause));
            }
        }
        if let Some(Formula { node, .. }) = negative {
            self.egraph.request(Merge(node, Node::FALSE, cause));
        }
        positive.is_some() || negative.is_some()
    }

    /// Requests the merges for the rows and literals that are new, or that came on a level which was undone.
    pub fn catch_up(&mut self, trail: &Trail) {
        let level = trail.level();
        self.egraph.visit_new_rows(level);
        while let Some(&lit) = self.arrivals.get(self.arrivals_seen.get()) {
            self.arrivals_seen.set(level, self.arrivals_seen.get() + 1);
            if let Some(lit) = trail.true_literal(lit.var()) {
                self.assume(lit);
            }
        }
    }

    pub fn undo_from(&mut self, level: Level) {
        self.egraph.undo_from(level);
        self.arrivals_seen.undo_from(level);
    }
}
