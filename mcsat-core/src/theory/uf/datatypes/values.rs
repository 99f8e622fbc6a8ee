//! Values for the classes of datatypes, a different one for each.
//!
//! A class with a construction gets its value once the fields have theirs. Any other gets a value that is no part of
//! an earlier one, so that all values which are then built from it are new too.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cases::{instance, split};
use crate::egraph::{Node, RowId};
use crate::model::Model;
use crate::search::Fault;
use crate::term::{Datatype, Elements, FunctionValue, Op, Sort, Value};
use crate::theory::uf::model::Valuation;

/// Hands out the values that are no part of any so far.
#[derive(Default)]
struct Supply {
    taken: FxHashSet<(Datatype, Value)>,
    elements: Elements,
    counts: FxHashMap<Datatype, u64>,
}

impl Supply {
    fn take(&mut self, datatype: &Datatype, value: &Value) {
        let mut open = vec![(datatype.clone(), value)];
        while let Some((own, value)) = open.pop() {
            let Some((constructor, fields)) = value.construction(&own.sort()) else { continue };
            if own.depth() == datatype.depth() && self.taken.insert((own, value.clone())) {
                let sorts = constructor.domain();
                open.extend(sorts.iter().zip(fields).filter_map(|(sort, x)| Some((sort.as_datatype()?.clone(), x))));
            }
        }
    }

    fn next(&mut self, datatype: &Datatype) -> Option<Value> {
        let count = self.counts.entry(datatype.clone()).or_default();
        loop {
            let value = self.elements.nth(datatype, *count)?;
            *count += 1;
            if !self.taken.contains(&(datatype.clone(), value.clone())) {
                return Some(value);
            }
        }
    }
}

impl Valuation<'_, '_> {
    /// After [`super::settle`] had no lemma. If a finite datatype runs out of values, its classes get lemmas instead.
    pub(in crate::theory::uf) fn construct(&mut self) -> Result<(), Fault> {
        let datatype = |root| Some((self.sort(root).as_datatype()?.clone(), root));
        let mut classes: Vec<_> =
            self.roots(|sort| matches!(sort, Sort::Datatype(_))).into_iter().filter_map(datatype).collect();
        // A field of another family, or an array of such, needs all the values of that family.
        classes.sort_by_key(|(datatype, _)| datatype.depth());
        let makers = self.check.graph.makers();
        for stratum in classes.chunk_by(|first, second| first.0.depth() == second.0.depth()) {
            if self.check.lemmas.is_empty() {
                self.construct_stratum(stratum, &makers)?;
            }
        }
        Ok(())
    }

    fn construct_stratum(&mut self, classes: &[(Datatype, Node)], makers: &[Option<RowId>]) -> Result<(), Fault> {
        let egraph = &self.check.graph.egraph;
        let places: FxHashMap<Node, usize> = classes.iter().map(|class| class.1).zip(0..).collect();
        // By place: how many fields lack a value, and whose field it is.
        let (mut lacking, mut holders) = (vec![0; classes.len()], vec![SmallVec::<[usize; 2]>::new(); classes.len()]);
        for (place, (_, root)) in classes.iter().enumerate() {
            for &field in makers[root.index()].map_or(&[][..], |id| egraph.row(id).indices()) {
                if let Some(&below) = places.get(&egraph.root(field)) {
                    lacking[place] += 1;
                    holders[below].push(place);
                }
            }
        }
        let is_free =
            |&place: &usize| makers[classes[place].1.index()].is_none() && !egraph.is_constant(classes[place].1);
        let (free, mut ready): (Vec<_>, Vec<_>) = (0..classes.len()).filter(|&at| lacking[at] == 0).partition(is_free);
        let (mut supply, mut waiting) = (Supply::default(), free.iter().copied());
        while let Some(place) = ready.pop().or_else(|| waiting.next()) {
            self.check.cx.budget.spend(50)?;
            let (datatype, root) = &classes[place];
            let Some(value) = self.made(*root, makers[root.index()])?.or_else(|| supply.next(datatype)) else {
                let (graph, cx) = (&*self.check.graph, &mut *self.check.cx);
                let crowded = free.iter().map(|&place| &classes[place]).filter(|class| class.0 == *datatype);
                let terms = crowded.map(|class| graph.term(class.1));
                self.check.lemmas.extend(terms.map(|term| instance(term, cx).unwrap_or_else(|| split(term, cx))));
                return Ok(());
            };
            supply.take(datatype, &value);
            self.values.insert(*root, value);
            for &holder in &holders[place] {
                lacking[holder] -= 1;
                ready.extend((lacking[holder] == 0).then_some(holder));
            }
        }
        Ok(())
    }

    /// The value of a class that has a constructor.
    fn made(&mut self, root: Node, maker: Option<RowId>) -> Result<Option<Value>, Fault> {
        let (graph, terms) = (&self.check.graph, self.check.cx.terms());
        let Some(row) = maker.map(|id| graph.egraph.row(id).clone()) else {
            return Ok(terms.value(graph.term(root)).cloned());
        };
        let (index, _) = terms.as_construction(graph.term(row.result)).expect("a construction");
        let fields = row.indices().iter().map(|&field| self.value(field)).collect::<Result<_, _>>()?;
        Ok(Some(Value::construct(index, fields)))
    }

    /// Gives `model` the results of the selectors on the values of other constructors.
    pub(in crate::theory::uf) fn extend_selectors(&mut self, model: &mut Model) -> Result<(), Fault> {
        let mut tables = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        for id in self.check.graph.datatypes.selections.clone() {
            let row = self.check.graph.egraph.row(id).clone();
            let Op::Select(selector) = self.check.cx.terms().op(self.check.graph.term(row.result)).clone() else {
                return Err(Fault::internal("a selection has lost its term"));
            };
            let whole = self.value(row.args[1])?;
            if whole.as_constructed().is_some_and(|(index, _)| index != selector.constructor().index()) {
                tables.entry(selector).or_default().push((vec![whole], self.value(row.result)?));
            }
        }
        for (selector, entries) in tables {
            let symbol = selector.unspecified();
            let signature = symbol.sort().as_function().expect("a function");
            let table = FunctionValue::new(signature, Value::default_for(&signature.range), entries);
            model.set(symbol.clone(), table.into());
        }
        Ok(())
    }
}
