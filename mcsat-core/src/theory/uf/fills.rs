//! Constant arrays. Two that stores link hold the same element, unless those stores can cover the whole domain.
//!
//! In a model every declared sort is infinite, but the problem may have only models in which one is not. So a lemma that
//! rests on its size has a way out, and if the search must take that, the answer is `unknown`.

use mcsat_algebra::Stopped;

use super::graph::Fill;
use super::weak::Check;
use crate::egraph::Node;
use crate::rewrite::spelled_out;
use crate::search::Lit;
use crate::term::{FunctionSort, Op, Sort, Symbol, Term, Value};

impl Check<'_, '_> {
    /// Finds the components, each starting from a constant array if it has one, and compares that with the others.
    pub fn compare_fills(&mut self) -> Result<(), Stopped> {
        for index in 0..self.graph.fills.len() {
            let fill = self.graph.fills[index];
            let start = self.component(self.graph.egraph.root(fill.array));
            let first = self.classes[start.index()].fills[0];
            if self.snapshot[first.element] != self.snapshot[fill.element] {
                self.reconcile(first, fill)?;
            }
        }
        Ok(())
    }

    /// The first class of the component of `class`. That is `class` itself if the component was not met before.
    pub fn component(&mut self, class: Node) -> Node {
        if let Some(start) = self.classes[class.index()].component {
            return start;
        }
        self.classes[class.index()].component = Some(class);
        let (mut reached, mut next) = (vec![class], 0);
        while let Some(&from) = reached.get(next) {
            next += 1;
            for link in 0..self.classes[from.index()].links.len() {
                let (store, other) = self.classes[from.index()].links[link];
                let entered = &mut self.classes[other.index()];
                if entered.component.replace(class).is_none() {
                    entered.entrance = Some(store);
                    reached.push(other);
                }
            }
        }
        class
    }

    fn reconcile(&mut self, first: Fill, other: Fill) -> Result<(), Stopped> {
        let (stores, mut lemma) = self.path(first.array, other.array);
        let sort = self.graph.sort(first.array, self.cx.terms()).as_function().expect("an array").clone();
        if Sort::product_cardinality(&sort.domain).is_some_and(|points| points <= stores.len() as u64) {
            self.read_everywhere(first, &sort)?;
            return self.read_everywhere(other, &sort);
        }
        if Sort::least_product_cardinality(&sort.domain).is_some_and(|points| points <= stores.len() as u64) {
            let is_finite = self.is_finite();
            if self.cx.holds_at_base(is_finite) {
                self.needs_finite_sort = true;
                return [first, other].into_iter().try_for_each(|fill| self.read_at_known_points(fill, &sort));
            } else if self.cx.trail().is_true(is_finite) {
                self.cx.restart_with(vec![!is_finite]);
            }
            lemma.push(is_finite);
        }
        lemma.push(self.graph.equality(first.element, other.element, self.cx));
        self.lemmas.push(lemma);
        Ok(())
    }

    fn is_finite(&mut self) -> Lit {
        let hidden = || self.cx.terms_mut().symbol(&Symbol::skolem("finite", Sort::Bool));
        let formula = *self.graph.is_finite.get_or_insert_with(hidden);
        self.cx.literal(formula)
    }

    /// Reads a constant array with one index at each term of that sort. The stores must cover those too.
    fn read_at_known_points(&mut self, fill: Fill, sort: &FunctionSort) -> Result<(), Stopped> {
        let is_point = |&node: &Node| sort.domain == [self.graph.sort(node, self.cx.terms()).clone()];
        let points: Vec<Term> = self.graph.egraph.nodes().filter(is_point).map(|node| self.graph.term(node)).collect();
        points.into_iter().try_for_each(|point| self.read(fill, &[point], sort))
    }

    /// Reads a constant array at each point of its small domain, so that the reads settle the matter.
    fn read_everywhere(&mut self, fill: Fill, sort: &FunctionSort) -> Result<(), Stopped> {
        for point in (0..).map_while(|index| Value::nth_tuple(&sort.domain, index)) {
            let terms = self.cx.terms_mut();
            let indices = point.iter().zip(&sort.domain).map(|(value, sort)| spelled_out(terms, value, sort));
            let indices: Vec<Term> = indices.collect();
            self.read(fill, &indices, sort)?;
        }
        Ok(())
    }

    fn read(&mut self, fill: Fill, point: &[Term], sort: &FunctionSort) -> Result<(), Stopped> {
        self.cx.budget.spend(20)?;
        let args = [&[self.graph.term(fill.array)], point].concat();
        let read = self.cx.terms_mut().intern(Op::Apply, &args, sort.range.clone());
        if self.cx.find_variable(read).is_none() {
            self.cx.variable(read);
            self.lemmas.push(vec![self.cx.equality(read, self.graph.term(fill.element))]);
        }
        Ok(())
    }
}
