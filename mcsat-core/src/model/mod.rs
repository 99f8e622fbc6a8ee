//! Models, and the values of terms in them.

mod calls;
mod evaluator;
mod operators;
mod reasons;
#[cfg(test)]
mod tests;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use evaluator::{EvalError, Evaluator};
pub use operators::{apply_binary, apply_bit_vector, apply_op};
pub use reasons::Reasons;

use crate::Limits;
use crate::term::{Symbol, Term, TermStore, Value, Visit};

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
        self.eval_within(store, term, &Limits::default())
    }

    /// Like [`Self::eval`], but it gives up at `limits`.
    pub fn eval_within(&self, store: &TermStore, term: Term, limits: &Limits) -> Result<Value, EvalError> {
        limits.run(|budget| Evaluator::default().evaluate_calls(store, self, term, budget))
    }

    /// `term`, with their values in place of the symbols that were given one.
    pub fn instantiate(&self, terms: &mut TermStore, term: Term) -> Term {
        let mut images = FxHashMap::default();
        for part in terms.post_order(&[term], |_| Visit::Enter) {
            if let Some((symbol, value)) = terms.as_symbol(part).and_then(|symbol| self.values.get_key_value(symbol)) {
                images.insert(part, terms.value_term(value, symbol.sort()));
            }
        }
        terms.replace(term, &mut images)
    }

    /// The values of `symbols`, given or by default, and the unspecified results that were given.
    pub(crate) fn over(&self, symbols: Vec<Symbol>) -> Self {
        let unspecified = Symbol::unspecified().into_iter().filter(|symbol| self.get(symbol).is_some()).cloned();
        let symbols = symbols.into_iter().filter(|symbol| !symbol.is_recursive()).chain(unspecified);
        Self { values: symbols.map(|symbol| (symbol.clone(), self.value(&symbol))).collect() }
    }
}
