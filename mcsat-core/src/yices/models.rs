//! What a model gives, in the terms of an environment.

use rustc_hash::FxHashSet;

use super::Environment;
use super::error::Result;
use crate::{Model, Term};

impl Environment {
    /// The uninterpreted terms that have a value in `model`, oldest first.
    pub fn defined_terms(&self, model: &Model) -> Vec<Term> {
        let symbols = model.iter().map(|pair| pair.0).filter(|symbol| !self.unspecified().contains(symbol));
        let mut defined: Vec<Term> = symbols.filter_map(|symbol| self.store.find_symbol(symbol)).collect();
        defined.sort_unstable();
        defined
    }

    /// A conjunction that was built in the [store](Self::store_mut), simplified, and without `true` or repetitions.
    pub fn conjuncts(&mut self, formulas: &[Term]) -> Result<Vec<Term>> {
        let mut met = FxHashSet::from_iter([Term::TRUE]);
        Ok(self.substitute(formulas, &[])?.into_iter().filter(|&formula| met.insert(formula)).collect())
    }
}
