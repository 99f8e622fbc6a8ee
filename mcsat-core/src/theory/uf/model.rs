//! Values for the classes, once no read is contradicted.
//!
//! The check of the reads took classes to differ. That can fail in two ways, each mended by a lemma: a finite sort may
//! have too few elements, and two arrays may come out equal.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::READ;
use super::weak::Check;
use crate::egraph::{Node, Operator};
use crate::model::Model;
use crate::search::{Context, Fault, Lit};
use crate::term::{FunctionSort, FunctionValue, Op, Sort, Symbol, Term, Value};

/// For each two arrays, the point at which they differ if they do. Keeping it bounds the number of reads.
#[derive(Debug, Default)]
pub(super) struct Witnesses(FxHashMap<[Term; 2], Vec<Term>>);

impl Witnesses {
    /// The lemma `left = right ∨ left[witness] ≠ right[witness]`.
    fn extensionality(&mut self, left: Term, right: Term, cx: &mut Context) -> Vec<Lit> {
        let sort = cx.terms().sort(left).as_function().expect("an array").clone();
        let terms = cx.terms_mut();
        let witness = |sort: &Sort| terms.symbol(&Symbol::skolem("witness", sort.clone()));
        let arrays = [left.min(right), left.max(right)];
        let point = self.0.entry(arrays).or_insert_with(|| sort.domain.iter().map(witness).collect());
        let reads = arrays.map(|array| terms.intern(Op::Apply, &[&[array], &point[..]].concat(), sort.range.clone()));
        let equation = terms.formula(Op::Eq, &arrays);
        if let Some((proof, _)) = cx.proof() {
            point.iter().enumerate().for_each(|(place, &index)| proof.name_witness(index, equation, place));
        }
        vec![cx.equality(left, right), !cx.equality(reads[0], reads[1])]
    }
}

pub(super) struct Valuation<'a, 'b> {
    pub check: Check<'a, 'b>,
    /// By root, for the sorts that are not foreign.
    pub values: FxHashMap<Node, Value>,
    /// By component of arrays: its place among those of its sort.
    ranks: FxHashMap<Node, u64>,
}

impl<'a, 'b> Valuation<'a, 'b> {
    /// The values depend only on the trail, and not on the order in which they are asked for.
    pub fn new(check: Check<'a, 'b>) -> Result<Self, Fault> {
        let mut valuation = Self { check, values: FxHashMap::default(), ranks: FxHashMap::default() };
        valuation.number_elements();
        valuation.rank_components();
        if valuation.check.graph.datatypes.are_used && valuation.check.lemmas.is_empty() {
            valuation.construct()?;
        }
        Ok(valuation)
    }

    pub fn roots(&self, has_sort: impl Fn(&Sort) -> bool) -> Vec<Node> {
        let (graph, terms) = (&self.check.graph, self.check.cx.terms());
        graph
            .egraph
            .nodes()
            .filter(|&node| graph.egraph.root(node) == node && has_sort(graph.sort(node, terms)))
            .collect()
    }

    /// Numbers the classes of declared and scalar sorts. One for which no element is left gets a lemma instead.
    fn number_elements(&mut self) {
        let roots = self.roots(|sort| matches!(sort, Sort::Declared(_) | Sort::Scalar(..)));
        let (graph, cx) = (&*self.check.graph, &mut *self.check.cx);
        let element = |&root: &Node| Some((graph.sort(root, cx.terms()).clone(), graph.value(root, cx)?.clone()));
        let taken: FxHashSet<(Sort, Value)> = roots.iter().filter_map(element).collect();
        let mut counts: FxHashMap<Sort, u32> = FxHashMap::default();
        for root in roots.into_iter().filter(|&root| !graph.egraph.is_constant(root)) {
            let sort = graph.sort(root, cx.terms()).clone();
            let count = counts.entry(sort.clone()).or_default();
            while taken.contains(&(sort.clone(), Value::Element(*count))) {
                *count += 1;
            }
            match sort {
                Sort::Scalar(_, size) if *count >= size => {
                    self.check.lemmas.push(enumeration(graph.term(root), size, cx))
                }
                _ => drop(self.values.insert(root, Value::Element(*count))),
            }
            *count += 1;
        }
    }

    fn rank_components(&mut self) {
        let mut counts: FxHashMap<Sort, u64> = FxHashMap::default();
        for root in self.roots(|sort| sort.as_function().is_some()) {
            let op = self.check.cx.terms().op(self.check.graph.term(root));
            if !matches!(op, Op::Symbol(symbol) if symbol.is_function()) && self.check.component(root) == root {
                let count = counts.entry(self.sort(root)).or_default();
                self.ranks.insert(root, *count);
                *count += 1;
            }
        }
    }

    /// Lemmas for the arrays that have equal values, but are said to differ or are indices of different classes.
    pub fn separate_arrays(&mut self, witnesses: &mut Witnesses) -> Result<Vec<Vec<Lit>>, Fault> {
        let (graph, terms) = (&*self.check.graph, self.check.cx.terms());
        let egraph = &graph.egraph;
        let is_array = |node: &Node| graph.sort(*node, terms).as_function().is_some();
        let refuted = egraph.rows_of(Operator::EQUALITY).filter(|(_, row)| egraph.root(row.result) == Node::FALSE);
        let mut pairs: Vec<_> = refuted.map(|(_, row)| (row.args[0], row.args[1])).filter(|p| is_array(&p.0)).collect();
        let indices = egraph.rows_of(READ).flat_map(|(_, read)| read.indices()).copied().filter(is_array);
        let mut holders = FxHashMap::default();
        for index in indices.collect::<Vec<_>>() {
            let key = (self.value(index)?, self.sort(index));
            pairs.push((index, *holders.entry(key).or_insert(index)));
        }
        let (mut separated, mut lemmas) = (FxHashSet::default(), Vec::new());
        for (left, right) in pairs {
            let classes = [left, right].map(|array| self.check.graph.egraph.root(array));
            if classes[0] != classes[1] && self.value(left)? == self.value(right)? && separated.insert(classes) {
                let [left, right] = [left, right].map(|array| self.check.graph.term(array));
                lemmas.push(witnesses.extensionality(left, right, self.check.cx));
            }
        }
        Ok(lemmas)
    }

    /// Gives values to the symbols that have none on the trail.
    pub fn extend(&mut self, model: &mut Model) -> Result<(), Fault> {
        for node in self.check.graph.egraph.nodes() {
            if let Op::Symbol(symbol) = self.check.cx.terms().op(self.check.graph.term(node))
                && !symbol.is_skolem()
                && matches!(symbol.sort(), Sort::Declared(_) | Sort::Scalar(..) | Sort::Function(_) | Sort::Datatype(_))
            {
                model.set(symbol.clone(), self.value(node)?);
            }
        }
        self.extend_selectors(model)
    }

    pub fn sort(&self, node: Node) -> Sort {
        self.check.graph.sort(node, self.check.cx.terms()).clone()
    }

    /// Recursion goes from an array to its indices and elements, so follows the sort.
    pub fn value(&mut self, node: Node) -> Result<Value, Fault> {
        let node = self.check.snapshot[node];
        if let Some(value) = self.check.graph.value(node, self.check.cx).or_else(|| self.values.get(&node)) {
            return Ok(value.clone());
        }
        let Sort::Function(sort) = self.sort(node) else {
            return Err(Fault::internal("an argument or a result of a function has no value"));
        };
        let value = self.function(node, &sort)?;
        self.values.insert(node, value.clone());
        Ok(value)
    }

    fn function(&mut self, class: Node, sort: &FunctionSort) -> Result<Value, Fault> {
        let spread = std::mem::take(&mut self.check.classes[class.index()].reads);
        let reads = self.check.reads_in_tree(class).unwrap_or(spread);
        self.check.cx.budget.spend(20 * reads.len() as u64)?;
        let mut entries = Vec::with_capacity(reads.len());
        for read in reads {
            let read = self.check.graph.egraph.row(read).clone();
            let point = read.indices().iter().map(|&index| self.value(index)).collect::<Result<_, _>>()?;
            entries.push((point, self.value(read.result)?));
        }
        Ok(FunctionValue::new(sort, self.default_of(class, sort)?, entries).into())
    }

    /// Each component of arrays gets a default of its own while there are enough, so that few come out equal by chance.
    fn default_of(&mut self, class: Node, sort: &FunctionSort) -> Result<Value, Fault> {
        let start = self.check.component(class);
        if let Some(fill) = self.check.classes[start.index()].fills.first() {
            return self.value(fill.element);
        }
        let ranked = self.ranks.get(&start).and_then(|&rank| Value::nth(&sort.range, rank));
        Ok(ranked.unwrap_or_else(|| Value::default_for(&sort.range)))
    }
}

/// The lemma that `term` is one of the `size` elements of its scalar sort.
fn enumeration(term: Term, size: u32, cx: &mut Context) -> Vec<Lit> {
    let sort = cx.terms().sort(term).clone();
    let is_element = |index| {
        let element = cx.terms_mut().constant(Value::Element(index), sort.clone());
        cx.equality(term, element)
    };
    (0..size).map(is_element).collect()
}
