//! Models, and the values of terms in them.

mod calls;
mod dependencies;
mod evaluator;
mod operators;
mod reasons;
#[cfg(test)]
mod tests;

use indexmap::IndexMap;
use mcsat_algebra::Budget;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) use dependencies::Cell;
pub use evaluator::{EvalError, Evaluator, unspecified};
pub use operators::{apply_binary, apply_bit_vector, apply_op};
pub use reasons::{Reasons, deciding, is_connective};

use crate::Limits;
use crate::term::{Sort, Symbol, Term, TermStore, Value};

/// Values for symbols. A symbol without one has the default value of its sort.
#[derive(Clone, Debug, Default)]
pub struct Model {
    values: IndexMap<Symbol, Value, FxBuildHasher>,
}

impl Evaluator {
    /// Like [`Model::eval`], but it remembers the values of all subterms, and a recursive function is uninterpreted.
    pub fn eval(&mut self, store: &TermStore, model: &Model, term: Term) -> Result<Value, EvalError> {
        self.evaluate(store, model, term, &Budget::unlimited())
    }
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

    pub(crate) fn at(&self, (symbol, point): &Cell) -> Value {
        match (self.get(symbol).and_then(Value::as_function), symbol.sort().as_function()) {
            _ if point.is_empty() => self.value(symbol),
            (Some(function), _) => function.get(point).clone(),
            (None, signature) => Value::default_for(signature.map_or(symbol.sort(), |signature| &signature.range)),
        }
    }

    pub(crate) fn set_at(&mut self, (symbol, point): &Cell, value: Value) {
        match (self.values.entry(symbol.clone()).or_insert_with(|| Value::default_for(symbol.sort())), symbol.sort()) {
            (Value::Function(function), Sort::Function(signature)) if !point.is_empty() => {
                std::sync::Arc::make_mut(function).set(signature, point, value);
            }
            (whole, _) => *whole = value,
        }
    }

    pub(crate) fn remove(&mut self, symbol: &Symbol) {
        self.values.swap_remove(symbol);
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
        for part in terms.subterms(&[term]) {
            if let Some((symbol, value)) = terms.as_symbol(part).and_then(|symbol| self.values.get_key_value(symbol)) {
                images.insert(part, terms.value_term(value, symbol.sort()));
            }
        }
        terms.replace(term, &mut images)
    }

    /// The [unspecified](Symbol::is_unspecified) functions that were given a value.
    pub(crate) fn unspecified(&self) -> impl Iterator<Item = &Symbol> {
        self.values.keys().filter(|symbol| symbol.is_function() && symbol.is_unspecified())
    }

    /// The values of `symbols`, given or by default, and the unspecified results that were given.
    pub(crate) fn over(&self, symbols: Vec<Symbol>) -> Self {
        let symbols = symbols.into_iter().filter(|symbol| !symbol.is_recursive()).chain(self.unspecified().cloned());
        Self { values: symbols.map(|symbol| (symbol.clone(), self.value(&symbol))).collect() }
    }
}
