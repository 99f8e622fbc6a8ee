//! The symbols that were solved, scope by scope, and those that can no longer be.

use mcsat_algebra::Budget;
use rustc_hash::FxHashMap;

use super::Promises;
use crate::model::{EvalError, Evaluator, Model};
use crate::term::{Op, Term, TermSet, TermStore, Visit};

/// A symbol and the term that it equals. That term has only symbols that were solved later, or not at all.
pub(super) type Solution = (Term, Term);

#[derive(Debug, Default)]
pub(super) struct Substitution {
    solved: Vec<(u32, Solution)>,
    /// Terms with all solved symbols replaced; empty if it must be rebuilt.
    images: FxHashMap<Term, Term>,
    /// Terms that the search was given. Their symbols must stay.
    frozen: TermSet,
    frozen_log: Vec<(u32, Term)>,
}

impl Substitution {
    pub fn extend(&mut self, solutions: Vec<Solution>, scope: u32) {
        if !solutions.is_empty() {
            self.solved.extend(solutions.into_iter().map(|solution| (scope, solution)));
            self.images.clear();
        }
    }

    pub fn apply(&mut self, terms: &mut TermStore, term: Term, promises: &mut Promises) -> Term {
        if self.solved.is_empty() {
            return term;
        }
        if self.images.is_empty() {
            for &(_, solution) in self.solved.iter().rev() {
                promises.define(terms, solution, &mut self.images);
            }
        }
        promises.replace(terms, term, &mut self.images)
    }

    pub fn freeze(&mut self, terms: &TermStore, roots: &[Term], scope: u32) {
        for term in terms.post_order(roots, |term| Visit::unless(self.frozen.contains(term))) {
            self.frozen.insert(term);
            self.frozen_log.push((scope, term));
        }
    }

    pub fn is_frozen(&self, symbol: Term) -> bool {
        self.frozen.contains(symbol)
    }

    pub fn pop_to(&mut self, scope: u32) {
        while self.solved.pop_if(|(solved_in, _)| *solved_in > scope).is_some() {
            self.images.clear();
        }
        while let Some((_, term)) = self.frozen_log.pop_if(|(frozen_in, _)| *frozen_in > scope) {
            self.frozen.remove(term);
        }
    }

    pub fn extend_model(&self, terms: &TermStore, model: &mut Model, budget: &Budget) -> Result<(), EvalError> {
        // No symbol is read before it is set, so one evaluator serves although the model grows.
        let mut evaluator = Evaluator::default();
        for &(_, (symbol, definition)) in self.solved.iter().rev() {
            if let Op::Symbol(symbol) = terms.op(symbol) {
                let value = evaluator.evaluate(terms, model, definition, budget)?;
                model.set(symbol.clone(), value);
            }
        }
        Ok(())
    }
}
