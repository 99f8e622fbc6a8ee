//! Checks each model against the assertions as they were given, before `sat` is reported.

use mcsat_algebra::Budget;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Command;
use crate::model::{Evaluator, Model};
use crate::search::Fault;
use crate::term::{Op, Symbol, Term, TermStore, Value, Visit};

/// Remembers the last model that passed, so that only new assertions and those over changed values are evaluated.
#[derive(Debug, Default)]
pub(super) struct Audit {
    model: Model,
    /// The number of commands whose assertions hold in `model`.
    passed: usize,
    /// The number of commands whose terms are in `parents`.
    indexed: usize,
    parents: FxHashMap<Term, Vec<Term>>,
    /// The terms that read each symbol's value.
    readers: FxHashMap<Symbol, Vec<Term>>,
}

impl Audit {
    pub fn check(
        &mut self,
        terms: &TermStore,
        model: &Model,
        commands: &[Command],
        assumptions: &[(Term, Value)],
        budget: &Budget,
    ) -> Result<(), Fault> {
        let (old, new) = commands.split_at(self.passed);
        self.index(terms, old);
        let affected = self.affected_by(model);
        let old = old.iter().filter_map(|command| command.formula()).filter(|formula| affected.contains(formula));
        let formulas = old.chain(new.iter().filter_map(|command| command.formula()));
        let mut evaluator = Evaluator::default();
        for (term, value) in formulas.map(|formula| (formula, Value::Bool(true))).chain(assumptions.iter().cloned()) {
            if evaluator.evaluate(terms, model, term, budget)? != value {
                let text: String = terms.display(term).to_string().chars().take(200).collect();
                return Err(Fault::Internal(format!("the model that was found does not satisfy {text}")));
            }
        }
        (self.model, self.passed) = (model.clone(), commands.len());
        Ok(())
    }

    pub fn pop_to(&mut self, commands: usize) {
        self.passed = self.passed.min(commands);
        self.indexed = self.indexed.min(commands);
    }

    fn index(&mut self, terms: &TermStore, commands: &[Command]) {
        let roots: Vec<Term> = commands[self.indexed..].iter().filter_map(|command| command.formula()).collect();
        self.indexed = commands.len();
        for term in terms.post_order(&roots, |term| Visit::unless(self.parents.contains_key(&term))) {
            self.parents.insert(term, Vec::new());
            terms.args(term).iter().for_each(|&arg| self.parents.entry(arg).or_default().push(term));
            let symbol = match terms.op(term) {
                Op::Symbol(symbol) => symbol,
                Op::Root(_) => Symbol::root_of_negative(),
                Op::Div => Symbol::division_by_zero(),
                Op::IntDiv => Symbol::quotient_by_zero(),
                Op::Mod => Symbol::remainder_by_zero(),
                _ => continue,
            };
            self.readers.entry(symbol.clone()).or_default().push(term);
        }
    }

    /// The indexed terms whose value may differ between `model` and the last one.
    fn affected_by(&self, model: &Model) -> FxHashSet<Term> {
        let changed = self.readers.iter().filter(|(symbol, _)| model.get(symbol) != self.model.get(symbol));
        let mut open: Vec<Term> = changed.flat_map(|(_, readers)| readers).copied().collect();
        let mut affected = FxHashSet::default();
        while let Some(term) = open.pop() {
            if affected.insert(term) {
                open.extend(&self.parents[&term]);
            }
        }
        affected
    }
}
