//! The symbols of a growing list of assertions, so that a model can list just these, in a steady order.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Op, Symbol, Term, TermStore, Visit};

/// Looks at each assertion once, however many models are asked for.
#[derive(Default)]
pub struct Occurrences {
    met: IndexSet<Term, FxBuildHasher>,
    symbols: Vec<Symbol>,
    /// The lengths of both lists before each formula was looked at.
    marks: Vec<(usize, usize)>,
}

impl Occurrences {
    /// The symbols of `assertions`, which continue those of earlier calls, and of `assumed`.
    pub fn symbols(&mut self, terms: &TermStore, assertions: &[Term], assumed: &[Term]) -> Vec<Symbol> {
        for &formula in assertions[self.marks.len()..].iter().chain(assumed) {
            self.marks.push((self.met.len(), self.symbols.len()));
            for term in terms.post_order(&[formula], |term| Visit::unless(!self.met.insert(term))) {
                if let Op::Symbol(symbol) = terms.op(term) {
                    self.symbols.push(symbol.clone());
                }
            }
        }
        let symbols = self.symbols.clone();
        self.truncate(assertions.len());
        symbols
    }

    /// Forgets all but the first `count` assertions.
    pub fn truncate(&mut self, count: usize) {
        if let Some(&(met, symbols)) = self.marks.get(count) {
            self.met.truncate(met);
            self.symbols.truncate(symbols);
            self.marks.truncate(count);
        }
    }
}
