//! Keeps the last model, and knows which assertions it breaks. No `sat` is reported while there is one.
//!
//! From the second check on, only the terms above a value that changed are evaluated again.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexSet;
use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Assumed, Command, Label};
use crate::model::{Cell, Evaluator, Model};
use crate::search::{Fault, Pace};
use crate::term::{FunctionValue, Op, Symbol, Term, TermStore, Value, Visit};
use crate::threshold::Threshold;

/// The work that one claim may take under a model that was not made for it, and how much more for each term there is.
const TRIAL_WORK: Threshold<(u64, u64)> = Threshold((100_000, 20), (100, 2));

/// Where a claim comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Asserted,
    Tracked(Label),
    Assumed(usize),
}

/// A conjunct of an assertion or of an assumption: a term, and the value that it must have.
#[derive(Debug)]
pub(super) struct Claim {
    pub term: Term,
    pub value: Value,
    pub origin: Origin,
}

#[derive(Debug)]
pub(super) struct Audit {
    model: Arc<Model>,
    /// Whether it lists just `symbols`, and `evaluator` serves it.
    is_followed: bool,
    evaluator: Evaluator,
    pub claims: Vec<Claim>,
    places: FxHashMap<Term, SmallVec<[usize; 1]>>,
    /// The places of the claims that must be evaluated again, and of those that did not hold when they last were.
    stale: Vec<usize>,
    pub broken: BTreeSet<usize>,
    /// The terms under the claims, and the symbols among them.
    terms: IndexSet<Term, FxBuildHasher>,
    symbols: Vec<Term>,
    /// The numbers of claims, terms and symbols before each command, and then before the assumptions.
    marks: Vec<[usize; 3]>,
    /// How many of those commands are still on the stack.
    commands: usize,
    pace: Pace,
}

impl Default for Audit {
    fn default() -> Self {
        Self::of(Arc::default())
    }
}

impl Audit {
    /// One that knows no claim yet.
    pub fn of(model: Arc<Model>) -> Self {
        let (claims, places, stale, broken, terms, symbols, marks, pace) = Default::default();
        let evaluator = Evaluator::tracking();
        Self {
            model,
            is_followed: false,
            evaluator,
            claims,
            places,
            stale,
            broken,
            terms,
            symbols,
            marks,
            commands: 0,
            pace,
        }
    }

    /// The number of terms under the claims.
    pub fn size(&self) -> usize {
        self.terms.len()
    }

    /// The symbols of the claims, in the order in which they occur.
    pub fn symbols<'a>(&self, terms: &'a TermStore) -> impl Iterator<Item = &'a Symbol> {
        self.symbols.iter().filter_map(|&term| terms.as_symbol(term))
    }

    pub fn pop_to(&mut self, commands: usize) {
        self.commands = self.commands.min(commands);
    }

    /// Takes the claims of `commands` and `assumed` in place of those it had. Gives the place of the first new one, and
    /// the work.
    pub fn follow(&mut self, terms: &TermStore, commands: &[Command], assumed: &Assumed) -> (usize, u64) {
        let dropped = self.truncate();
        let [first, size, old] = self.mark();
        for command in &commands[self.commands..] {
            self.marks.push(self.mark());
            match *command {
                Command::Assert(formula) => self.add(terms, formula, &Value::Bool(true), Origin::Asserted),
                Command::AssertTracked(formula, label) => {
                    self.add(terms, formula, &Value::Bool(true), Origin::Tracked(label))
                }
                Command::Push => {}
            }
        }
        self.marks.push(self.mark());
        self.commands = commands.len();
        for (position, (term, value)) in assumed.iter().enumerate() {
            self.add(terms, *term, value, Origin::Assumed(position));
        }
        if !std::mem::replace(&mut self.is_followed, true) {
            self.model = Arc::new(self.model.over(self.symbols(terms).cloned().collect()));
        }
        // Users expect a model to list each symbol of the assertions, and no other.
        for symbol in dropped.into_iter().filter(|term| !self.terms.contains(term)).collect::<Vec<_>>() {
            let symbol = terms.as_symbol(symbol).expect("a symbol");
            self.forget(terms, &(symbol.clone(), Vec::new()));
            Arc::make_mut(&mut self.model).remove(symbol);
        }
        for symbol in self.symbols[old..].iter().filter_map(|&term| terms.as_symbol(term)) {
            if self.model.get(symbol).is_none() {
                Arc::make_mut(&mut self.model).set(symbol.clone(), Value::default_for(symbol.sort()));
            }
        }
        (first, 10 * (self.size() - size + self.claims.len() - first) as u64)
    }

    fn mark(&self) -> [usize; 3] {
        [self.claims.len(), self.terms.len(), self.symbols.len()]
    }

    /// Drops the claims of the assumptions and of closed scopes, and gives the symbols that came with them.
    fn truncate(&mut self) -> Vec<Term> {
        let Some([claims, terms, symbols]) = self.marks.drain(self.commands..).next() else { return Vec::new() };
        for claim in self.claims.drain(claims..) {
            if self.places.get_mut(&claim.term).is_some_and(|places| places.pop().is_some() && places.is_empty()) {
                self.places.remove(&claim.term);
            }
        }
        self.stale.retain(|&place| place < claims);
        self.broken.split_off(&claims);
        while self.terms.len() > terms {
            self.terms.pop();
        }
        self.symbols.split_off(symbols)
    }

    fn add(&mut self, terms: &TermStore, root: Term, value: &Value, origin: Origin) {
        let new = terms.post_order(&[root], |term| Visit::unless(!self.terms.insert(term)));
        self.symbols.extend(new.into_iter().filter(|&term| terms.as_symbol(term).is_some()));
        let (mut open, mut split) = (vec![(root, value.clone())], rustc_hash::FxHashSet::default());
        while let Some((term, value)) = open.pop() {
            match (terms.op(term), value.as_bool()) {
                (Op::Not, Some(truth)) => open.push((terms.args(term)[0], Value::Bool(!truth))),
                (Op::And, Some(true)) | (Op::Or, Some(false)) => {
                    let conjuncts = if split.insert(term) { terms.args(term) } else { &[] };
                    open.extend(conjuncts.iter().rev().map(|&conjunct| (conjunct, value.clone())));
                }
                _ => {
                    self.places.entry(term).or_default().push(self.claims.len());
                    self.stale.push(self.claims.len());
                    self.claims.push(Claim { term, value, origin });
                }
            }
        }
    }

    /// Changes the model, and gives the value that `cell` had if that was another.
    pub fn set(&mut self, terms: &TermStore, cell: &Cell, value: Value) -> Option<Value> {
        let old = Some(self.model.at(cell)).filter(|old| *old != value)?;
        self.forget(terms, cell);
        Arc::make_mut(&mut self.model).set_at(cell, value);
        Some(old)
    }

    /// The value of `term` in the model.
    pub fn value(&mut self, terms: &TermStore, term: Term, budget: &Budget) -> Result<Value, Fault> {
        Ok(self.evaluator.evaluate(terms, &self.model, term, budget)?)
    }

    fn forget(&mut self, terms: &TermStore, cell: &Cell) {
        self.evaluator.forget(terms, cell, |term| self.stale.extend(self.places.get(&term).into_iter().flatten()));
    }

    /// Evaluates the claims that are new or above a change, and those at `also`. Gives the places of those that do not
    /// hold, or take too long to tell.
    pub fn review(&mut self, terms: &TermStore, also: &[usize], budget: &Budget) -> Result<Vec<usize>, Stopped> {
        let (work, more) = TRIAL_WORK.get();
        let work = work + more * self.size() as u64;
        self.stale.extend(also);
        self.stale.sort_unstable();
        self.stale.dedup();
        let mut found = Vec::new();
        while let Some(&place) = self.stale.last() {
            let Claim { term, value, .. } = &self.claims[place];
            let result = budget.within(work, || self.evaluator.evaluate(terms, &self.model, *term, budget));
            budget.spend(5)?;
            if result.as_ref() == Ok(value) {
                self.broken.remove(&place);
            } else {
                self.broken.insert(place);
                found.push(place);
            }
            self.stale.pop();
        }
        found.reverse();
        Ok(found)
    }

    /// The model, which must break no claim.
    pub fn confirmed(&mut self, terms: &TermStore) -> Arc<Model> {
        assert!(self.stale.is_empty() && self.broken.is_empty(), "a model was not checked");
        if self.pace.is_due(self.size() / 8) {
            let (mut fresh, budget) = (Evaluator::default(), Budget::unlimited());
            for Claim { term, value, .. } in &self.claims {
                assert_eq!(
                    fresh.evaluate(terms, &self.model, *term, &budget).as_ref(),
                    Ok(value),
                    "a change was missed"
                );
            }
        }
        self.model.clone()
    }

    /// Takes over the model of a search, unless it breaks an assertion or an assumption. After [`Self::follow`], they
    /// must be the same.
    pub fn check(
        &mut self,
        terms: &TermStore,
        model: Model,
        (commands, assumed): (&[Command], &Assumed),
        budget: &Budget,
    ) -> Result<Arc<Model>, Fault> {
        if !self.is_followed {
            // Most solvers are asked just once, and should not pay for more.
            let (mut evaluator, formulas) =
                (Evaluator::default(), commands.iter().filter_map(|command| command.formula()));
            for (term, value) in formulas.map(|formula| (formula, Value::Bool(true))).chain(assumed.iter().cloned()) {
                expect(evaluator.evaluate(terms, &model, term, budget)? == value, terms, term)?;
            }
            self.model = Arc::new(model);
            return Ok(self.model.clone());
        }
        budget.spend(5 * self.symbols.len() as u64)?;
        let unspecified: Vec<Symbol> = model.unspecified().chain(self.model.unspecified()).cloned().collect();
        for symbol in self.symbols(terms).chain(&unspecified).collect::<Vec<_>>() {
            if model.get(symbol) != self.model.get(symbol) {
                self.set(terms, &(symbol.clone(), Vec::new()), model.value(symbol));
            }
        }
        self.stale.extend(std::mem::take(&mut self.broken));
        while let Some(&place) = self.stale.last() {
            let Claim { term, value, .. } = &self.claims[place];
            expect(self.evaluator.evaluate(terms, &self.model, *term, budget)? == *value, terms, *term)?;
            self.stale.pop();
        }
        Ok(self.confirmed(terms))
    }

    /// The model, with only those entries of its functions that the claims read.
    pub fn into_lean_model(self) -> Arc<Model> {
        if !self.is_followed {
            return self.model;
        }
        let mut lean = Model::default();
        for (symbol, value) in self.model.iter() {
            let table = symbol.sort().as_function().zip(value.as_function());
            let bare =
                table.map(|(signature, table)| FunctionValue::new(signature, table.default().clone(), []).into());
            lean.set(symbol.clone(), bare.unwrap_or_else(|| value.clone()));
        }
        self.evaluator.cells().for_each(|cell| lean.set_at(cell, self.model.at(cell)));
        Arc::new(lean)
    }
}

/// Fails unless a model gives `term` the value that it should.
pub(super) fn expect(is_right: bool, terms: &TermStore, term: Term) -> Result<(), Fault> {
    let text = || terms.display(term).to_string().chars().take(200).collect::<String>();
    is_right
        .then_some(())
        .ok_or_else(|| Fault::Internal(format!("the model that was found does not satisfy {}", text())))
}
