//! Constant arrays. Two that stores link hold the same element, unless those stores can cover the whole domain.

use mcsat_algebra::Stopped;

use super::egraph::Node;
use super::graph::Fill;
use super::weak::Check;
use crate::preprocess::spelled_out;
use crate::term::{FunctionSort, Op, Sort, Value};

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
        lemma.push(self.graph.equality(first.element, other.element, self.cx));
        self.lemmas.push(lemma);
        Ok(())
    }

    /// Reads a constant array at each point of its small domain, so that the reads settle the matter.
    fn read_everywhere(&mut self, fill: Fill, sort: &FunctionSort) -> Result<(), Stopped> {
        for point in (0..).map_while(|index| Value::nth_tuple(&sort.domain, index)) {
            self.cx.budget.spend(20)?;
            let terms = self.cx.terms_mut();
            let indices = point.iter().zip(&sort.domain).map(|(value, sort)| spelled_out(terms, value, sort));
            let args: Vec<_> = [self.graph.term(fill.array)].into_iter().chain(indices).collect();
            let read = terms.intern(Op::Apply, &args, sort.range.clone());
            if self.cx.find_variable(read).is_none() {
                self.cx.variable(read);
                self.lemmas.push(vec![self.cx.equality(read, self.graph.term(fill.element))]);
            }
        }
        Ok(())
    }
}
