//! Frees the terms, symbols and sorts that nothing knows any more.

use mcsat_core::{Sort, Term};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rustc_hash::FxHashSet;

use super::Universe;
use crate::errors::Result;
use crate::handles::{SortId, is_held, references};

/// Fewer new terms and sorts than this are not worth a collection.
const LEAST_GROWTH: usize = 4096;

pub struct Collector {
    /// The number of terms and sorts at which the next collection comes.
    due: usize,
    is_eager: bool,
    /// Those that no term had at the last collection, oldest first. Python's object for one may be all that holds it.
    idle_sorts: Vec<SortId>,
}

impl Default for Collector {
    fn default() -> Self {
        Self { due: LEAST_GROWTH, is_eager: false, idle_sorts: Vec::new() }
    }
}

impl Universe {
    fn population(&self) -> usize {
        self.terms.count() + self.sorts.len()
    }

    pub(super) fn collect_if_due(&mut self, py: Python) {
        if self.population() < self.collector.due && !self.collector.is_eager {
            return;
        }
        let mut kept = Vec::new();
        self.terms.collect_garbage(self.handles.held(py), |term, _| kept.push(term));
        self.handles.retain(&kept, self.terms.size());
        self.collect_symbols();
        self.collect_sorts(py, &kept);
        // What is built until the next collection pays for it.
        let cost = self.terms.size() + self.symbols.len() + self.sorts.len();
        self.collector.due = self.population() + cost / 2 + LEAST_GROWTH;
    }

    /// Every store, solver, model, reader and definition that knows a symbol has a clone of it.
    fn collect_symbols(&mut self) {
        self.symbols.retain(|declaration, symbol| {
            let in_tables = 1 + usize::from(!declaration.tag.is_empty());
            // A pickle, or a new declaration of the name, finds the definition again.
            let is_kept = symbol.holders() > in_tables || symbol.definition().is_some();
            if !is_kept {
                self.tags.remove(symbol);
            }
            is_kept
        });
    }

    fn collect_sorts(&mut self, py: Python, kept: &[Term]) {
        let mut used = FxHashSet::default();
        kept.iter().for_each(|&term| mark(self.terms.sort(term), &mut used));
        let idle = &mut self.collector.idle_sorts;
        idle.clear();
        self.sort_ids.retain(|sort, (id, handle)| {
            match (used.contains(sort), is_held(py, handle)) {
                (true, _) => {}
                (false, true) => idle.push(*id),
                (false, false) => return self.sorts.remove(id).is_none(),
            }
            true
        });
        idle.sort_unstable();
        self.families.retain(|_, first| first.holders() > 1);
        self.declared_sorts.retain(|_, sort| matches!(sort, Sort::Declared(name) if name.holders() > 1));
    }
}

/// Adds `sort` and its parts to `used`. Sorts have a limited depth.
fn mark<'a>(sort: &'a Sort, used: &mut FxHashSet<&'a Sort>) {
    if let (true, Some(signature)) = (used.insert(sort), sort.as_function()) {
        signature.domain.iter().chain([&signature.range]).for_each(|part| mark(part, used));
    }
}

/// Takes the idle sorts out of `objects`, Python's table of the one object for each id, if nothing else has the object.
#[pyfunction]
pub fn forget_sorts(objects: &Bound<PyDict>) -> PyResult<()> {
    let idle = Universe::with(objects.py(), |universe| Ok(std::mem::take(&mut universe.collector.idle_sorts)))?;
    // An array goes before its parts. No Python code runs between a count and its removal.
    for id in idle.into_iter().rev() {
        if objects.get_item(id)?.is_some_and(|object| references(&object) == 2) {
            objects.del_item(id)?;
        }
    }
    Ok(())
}

/// For tests: whether to collect at every chance.
#[pyfunction]
pub fn collect_always(py: Python, is_eager: bool) -> Result<()> {
    Universe::with(py, |universe| {
        universe.collector.is_eager = is_eager;
        Ok(())
    })
}

/// For tests: the numbers of places for terms, and of symbols, tags, sorts, declared sorts and datatypes.
#[pyfunction]
pub fn table_sizes(py: Python) -> Result<[usize; 6]> {
    Universe::with(py, |Universe { terms, symbols, tags, sorts, declared_sorts, families, .. }| {
        Ok([terms.size(), symbols.len(), tags.len(), sorts.len(), declared_sorts.len(), families.len()])
    })
}
