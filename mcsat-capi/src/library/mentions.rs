//! The uninterpreted terms of a list of formulas. A model from Yices has a value for each, whether it matters or not.

use indexmap::IndexSet;
use mcsat_core::term::Visit;
use mcsat_core::{Model, Op, Symbol, Term, TermStore};
use rustc_hash::FxBuildHasher;

/// It reads each formula once, and only when a model is asked for.
#[derive(Default)]
pub struct Mentions {
    subterms: IndexSet<Term, FxBuildHasher>,
    symbols: Vec<Symbol>,
    /// The lengths of those two before each formula that was read.
    starts: Vec<(usize, usize)>,
}

impl Mentions {
    /// Forgets all but the first `count` formulas.
    pub fn truncate(&mut self, count: usize) {
        if let Some(&(subterms, symbols)) = self.starts.get(count) {
            self.subterms.truncate(subterms);
            self.symbols.truncate(symbols);
            self.starts.truncate(count);
        }
    }

    /// `model` with a value for each uninterpreted term of `formulas`, which start with those of the earlier calls.
    pub fn complete(&mut self, store: &TermStore, formulas: &[Term], mut model: Model) -> Model {
        for &formula in &formulas[self.starts.len()..] {
            self.starts.push((self.subterms.len(), self.symbols.len()));
            for term in store.post_order(&[formula], |term| Visit::unless(self.subterms.contains(&term))) {
                self.subterms.insert(term);
                if let Op::Symbol(symbol) = store.op(term) {
                    self.symbols.push(symbol.clone());
                }
            }
        }
        self.symbols.iter().for_each(|symbol| model.set(symbol.clone(), model.value(symbol)));
        model
    }
}
