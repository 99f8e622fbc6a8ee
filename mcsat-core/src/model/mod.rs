//! Models, and the values of terms in them.

mod evaluator;
mod operators;
mod reasons;
#[cfg(test)]
mod tests;

use indexmap::IndexMap;
use mcsat_algebra::Budget;
use rustc_hash::FxBuildHasher;

pub use evaluator::{EvalError, Evaluator};
pub use operators::{apply_binary, apply_bit_vector, apply_op};
pub use reasons::Reasons;

use crate::term::{Symbol, Term, TermStore, Value};

/// Values for symbols. A symbol without one has the default value of its sort.
#[derive(Clone, Debug, Default)]
pub struct Model {
    values: IndexMap<Symbol, Value, FxBuildHasher>,
}

impl Model {
    /// Gives `symbol` a value, which should be an element of its sort.
    pub fn set(&mut self, symbol: Symbol, value: Value) {
        self.values.insert(symbol, value);
    }

    /// The value that `symbol` was given.
    pub fn get(&self, symbol: &Symbol) -> Option<&Value> {
        self.values.get(symbol)
    }

    /// The value that `symbol` was given, or else the default of its sort.
    pub fn value(&self, symbol: &Symbol) -> Value {
        self.get(symbol).cloned().unwrap_or_else(|| Value::default_for(symbol.sort()))
    }

    /// The symbols that were given a value, in the order in which they first were.
    pub fn iter(&self) -> impl Iterator<Item = (&Symbol, &Value)> {
        self.values.iter()
    }

    pub(crate) fn retain(&mut self, is_kept: impl Fn(&Symbol) -> bool) {
        self.values.retain(|symbol, _| is_kept(symbol));
    }

    /// The exact value of `term`.
    pub fn eval(&self, store: &TermStore, term: Term) -> Result<Value, EvalError> {
        Evaluator::default().evaluate(store, self, term, &Budget::unlimited())
    }
}
