//! Checks each model against the assertions as they were given, before `sat` is reported.

use std::sync::Arc;

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Command;
use crate::model::{Evaluator, Model};
use crate::search::Fault;
use crate::term::{Op, Symbol, Term, TermStore, Value, Visit};
use crate::threshold::Threshold;

/// The work that a try of the last model may take for each new assertion.
const REUSE_WORK: Threshold<u64> = Threshold(100_000, 100);

/// Remembers the last model that passed, so that only new assertions and those over changed values are evaluated.
#[derive(Debug, Default)]
pub(super) struct Audit {
    model: Arc<Model>,
    /// Whether `model` may answer another check.
    is_reusable: bool,
    /// The number of commands whose assertions hold in `model`.
    passed: usize,
    /// The number of commands whose terms are in `parents`.
    indexed: usize,
    parents: FxHashMap<Term, Vec<Term>>,
    /// The terms that read each symbol's value.
    readers: FxHashMap<Symbol, Vec<Term>>,
}

impl Audit {
    /// Gives `model` back if it satisfies the assertions and the assumptions.
    pub fn check(
        &mut self,
        terms: &TermStore,
        model: Model,
        commands: &[Command],
        assumptions: &[(Term, Value)],
        budget: &Budget,
    ) -> Result<Arc<Model>, Fault> {
        let (old, new) = commands.split_at(self.passed);
        self.index(terms, old);
        let affected = self.affected_by(&model);
        let old = old.iter().filter_map(|command| command.formula()).filter(|formula| affected.contains(formula));
        let formulas = old.chain(new.iter().filter_map(|command| command.formula()));
        let mut evaluator = Evaluator::default();
        for (term, value) in formulas.map(|formula| (formula, Value::Bool(true))).chain(assumptions.iter().cloned()) {
            if evaluator.evaluate(terms, &model, term, budget)? != value {
                return Err(violation(terms, term));
            }
        }
        (self.model, self.passed, self.is_reusable) = (Arc::new(model), commands.len(), true);
        Ok(self.model.clone())
    }

    /// The last model, if it also satisfies the new assertions and the assumptions. Then the check needs no search.
    pub fn reuse(
        &mut self,
        terms: &TermStore,
        commands: &[Command],
        assumptions: &[(Term, Value)],
        budget: &Budget,
    ) -> Result<Option<Arc<Model>>, Stopped> {
        let new = commands[self.passed..].iter().rev().filter_map(|command| command.formula());
        let mut claims = assumptions.iter().cloned().chain(new.map(|formula| (formula, Value::Bool(true))));
        let (mut evaluator, mut roots) = (Evaluator::default(), Vec::new());
        let holds = |(term, value): (Term, Value)| {
            roots.push(term);
            budget.within(REUSE_WORK.get(), || evaluator.evaluate(terms, &self.model, term, budget)) == Ok(value)
        };
        let is_model = self.is_reusable && claims.all(holds) && self.knows_all_symbols(terms, &roots);
        budget.spend(1)?;
        if is_model {
            self.passed = commands.len();
        }
        Ok(is_model.then(|| self.model.clone()))
    }

    /// Users expect a model to list each symbol of the assertions, even one whose default value would do.
    fn knows_all_symbols(&self, terms: &TermStore, roots: &[Term]) -> bool {
        let subterms = terms.post_order(roots, |_| Visit::Enter);
        subterms.into_iter().filter_map(|term| symbol_read_by(terms, term)).all(|x| self.model.get(x).is_some())
    }

    /// Keeps the last model from answering another check.
    pub fn retire_model(&mut self) {
        self.is_reusable = false;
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
            if let Some(symbol) = symbol_read_by(terms, term) {
                self.readers.entry(symbol.clone()).or_default().push(term);
            }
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

/// The symbol whose value the evaluation of `term` itself may read.
fn symbol_read_by(terms: &TermStore, term: Term) -> Option<&Symbol> {
    let is_nonzero = |divisor: Term| terms.value(divisor).and_then(Value::as_rational).is_some_and(|x| !x.is_zero());
    match terms.op(term) {
        Op::Symbol(symbol) => Some(symbol),
        Op::Root(_) => Some(Symbol::root_of_negative()),
        Op::Div | Op::IntDiv | Op::Mod if is_nonzero(terms.args(term)[1]) => None,
        Op::Div => Some(Symbol::division_by_zero()),
        Op::IntDiv => Some(Symbol::quotient_by_zero()),
        Op::Mod => Some(Symbol::remainder_by_zero()),
        _ => None,
    }
}

/// The fault of a model that does not give `term` the value that it should.
pub(super) fn violation(terms: &TermStore, term: Term) -> Fault {
    let text: String = terms.display(term).to_string().chars().take(200).collect();
    Fault::Internal(format!("the model that was found does not satisfy {text}"))
}
