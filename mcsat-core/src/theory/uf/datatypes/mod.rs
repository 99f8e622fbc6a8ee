//! Datatypes. Congruence does most of their reasoning, on rows that need no new terms:
//!
//! | term | rows | so that |
//! | --- | --- | --- |
//! | `t = C(a, b)` | `t` reads a function `C` at `a, b` | equal fields make equal values |
//! | | field 0 of `t` is `a`, and field 1 is `b` | equal values have equal fields |
//! | | the tag of `t` is a constant `C` | different constructors clash |
//! | a selector on `x` | that field of `x` | it is a function, on other constructors too |
//! | a tester on `x` | the tag of `x` equals `C` | at most one holds |
//!
//! Now and then, and once all atoms are assigned, cases.rs refutes cycles, and gives a constructor to each class that a
//! selector or a tester looks at. The other classes can take any value, and values.rs finds each a new one.

mod cases;
mod values;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::smallvec;

use super::graph::{FIELD, Graph, READ, TAG};
use crate::egraph::{Node, Operator, Row, RowId};
use crate::search::Context;
use crate::term::{Constructor, Name, Op, Sort, Symbol, Term, Value};
pub(super) use cases::{cost, settle};

/// What a graph knows of its terms of datatypes.
#[derive(Debug, Default)]
pub(super) struct Datatypes {
    /// Whether there is any such term.
    pub are_used: bool,
    /// The reads that are constructions.
    constructions: Vec<RowId>,
    /// The fields that are selections.
    selections: Vec<RowId>,
    /// The arguments of selectors and testers.
    subjects: IndexSet<Node, FxBuildHasher>,
    functions: FxHashMap<Constructor, Node>,
    tags: FxHashMap<Node, Node>,
    /// The constants that number constructors and fields.
    labels: FxHashMap<u32, Node>,
    /// What the nodes of tags and labels stand for: a symbol that nothing else knows, of a sort of its own.
    blank: Option<Term>,
}

impl Graph {
    /// Adds the rows of a construction, a selection or a test.
    pub(super) fn add_datatype_rows(&mut self, op: &Op, result: Node, args: &[Node], cx: &mut Context) {
        let next_row = self.egraph.rows.len() as RowId;
        match op {
            Op::Construct(constructor) => {
                let read = [self.function(constructor, cx)].into_iter().chain(args.iter().copied()).collect();
                self.egraph.add_row(Row { operator: READ, result, args: read });
                self.datatypes.constructions.push(next_row);
                self.add_tag(result, constructor.index(), cx);
                for (index, &field) in args.iter().enumerate() {
                    self.add_field(result, constructor.field_number(index), field, cx);
                }
            }
            Op::Select(selector) => {
                self.add_field(args[0], selector.constructor().field_number(selector.index()), result, cx);
                self.datatypes.selections.push(next_row);
                self.datatypes.subjects.insert(args[0]);
            }
            Op::Is(constructor) => {
                let sides = self.add_test(args[0], constructor.index(), result, cx);
                self.bind_equality(cx.literal(self.term(result)), result, sides);
                self.datatypes.subjects.insert(args[0]);
            }
            _ => {}
        }
    }

    /// An equality with a constructor that has no fields is also a test for it.
    pub(super) fn add_implicit_test(&mut self, result: Node, sides: [Node; 2], cx: &mut Context) {
        for [subject, constant] in [sides, [sides[1], sides[0]]] {
            if let Some(&Value::Element(index)) = cx.terms().value(self.term(constant)) {
                self.add_test(subject, index, result, cx);
            }
        }
    }

    /// Says that the constructor at `index` made `node`.
    pub(super) fn add_tag(&mut self, node: Node, index: u32, cx: &mut Context) {
        let result = self.label(index, cx);
        self.datatypes.tags.insert(node, result);
        self.egraph.add_row(Row { operator: TAG, result, args: smallvec![node] });
    }

    fn add_field(&mut self, whole: Node, number: u32, result: Node, cx: &mut Context) {
        let args = smallvec![self.label(number, cx), whole];
        self.egraph.add_row(Row { operator: FIELD, result, args });
    }

    /// Gives the two nodes that are equal just if the test holds.
    fn add_test(&mut self, subject: Node, index: u32, result: Node, cx: &mut Context) -> (Node, Node) {
        let tag = self.datatypes.tags.get(&subject).copied().unwrap_or_else(|| {
            let tag = self.blank_node(false, cx);
            self.datatypes.tags.insert(subject, tag);
            self.egraph.add_row(Row { operator: TAG, result: tag, args: smallvec![subject] });
            tag
        });
        let label = self.label(index, cx);
        self.egraph.add_row(Row { operator: Operator::EQUALITY, result, args: smallvec![tag, label] });
        (tag, label)
    }

    fn label(&mut self, number: u32, cx: &mut Context) -> Node {
        let label = self.datatypes.labels.get(&number).copied().unwrap_or_else(|| self.blank_node(true, cx));
        *self.datatypes.labels.entry(number).or_insert(label)
    }

    fn blank_node(&mut self, is_constant: bool, cx: &mut Context) -> Node {
        let blank = || cx.terms_mut().symbol(&Symbol::skolem("tag", Sort::Declared(Name::new("Tag"))));
        let term = *self.datatypes.blank.get_or_insert_with(blank);
        self.new_node(term, is_constant, None)
    }

    fn function(&mut self, constructor: &Constructor, cx: &mut Context) -> Node {
        if let Some(&node) = self.datatypes.functions.get(constructor) {
            return node;
        }
        let sort = Sort::function(constructor.domain(), constructor.datatype().sort());
        let node = self.new_node(cx.terms_mut().symbol(&Symbol::skolem(constructor.name(), sort)), false, None);
        *self.datatypes.functions.entry(constructor.clone()).or_insert(node)
    }

    /// By root: a construction in its class.
    fn makers(&self) -> Vec<Option<RowId>> {
        let mut makers = vec![None; self.egraph.node_count()];
        for &id in self.datatypes.constructions.iter().rev() {
            makers[self.egraph.root(self.egraph.row(id).result).index()] = Some(id);
        }
        makers
    }
}
