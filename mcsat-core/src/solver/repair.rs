//! Answers a check near the claims that the last model breaks, so that it costs what changed.
//!
//! A second, small solver gets the new claims. Its model is written over the last one, and it gets the claims that this
//! breaks, and so on. The symbols that those bring along are pinned to their values until a core names the pin. If it
//! refutes its claims without a pin, so would the whole solver; if no claim is left broken, there is a model.
//!
//! Of the terms that a claim shares with earlier checks, it gets only the nearest. Pinned symbols stand in for the rest.

use std::collections::VecDeque;

use indexmap::IndexMap;
use mcsat_algebra::Budget;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::audit::{Audit, Claim, Origin};

use super::{Halt, Solver, UnknownReason, Verdict};
use crate::model::{Cell, Evaluator, Model};
use crate::options::Technique;
use crate::search::Fault;
use crate::term::{Op, Sort, Symbol, Term, TermStore, Value};
use crate::threshold::Threshold;

/// Searching a problem of fewer terms costs less than setting up another solver.
const LEAST_SIZE: Threshold<usize> = Threshold(200, 0);
/// A solver that is asked only a few times has little to gain, and a repair that fails can cost several searches.
const LEAST_SEARCHES: Threshold<u64> = Threshold(3, 0);
/// The least work that a search of the whole problem is taken to need for each term.
const WORK_PER_TERM: Threshold<u64> = Threshold(100, 5000);
/// So many new claims are taken at once, even if they hold.
const FEW_CLAIMS: Threshold<usize> = Threshold(16, 1);
/// So many old terms are taken with each claim at first. That doubles whenever it is too few.
const FIRST_REACH: Threshold<usize> = Threshold(30, 1);
/// Each repair that fails halves the work of the next ones, at most so many times.
const MAX_SETBACKS: u32 = 5;
/// After repairs in a row that do not pay, up to 2^this many checks go without.
const MAX_LOSSES: Threshold<u32> = Threshold(6, 0);

/// What repairs have cost and given, and what they compete with.
#[derive(Debug, Default)]
pub(super) struct Record {
    /// The work of the last search of the whole problem, and the number of terms in that.
    search: (u64, u64),
    searches: u64,
    /// The sizes of the store at the last check and at this one.
    store_sizes: [usize; 2],
    setbacks: u32,
    losses: u32,
    checks_to_skip: u32,
    /// No element of a declared sort from this number on was handed out.
    next_element: u32,
    pub successes: u64,
    pub failures: u64,
}

impl Record {
    pub fn note_check(&mut self, store_size: usize) {
        self.store_sizes = [self.store_sizes[1], store_size];
    }

    pub fn note_search(&mut self, work: u64, size: usize) {
        (self.search, self.searches) = ((work, size as u64), self.searches + 1);
    }

    /// For a repair that took `work` on a problem of `size` terms.
    fn note_repair(&mut self, has_answered: bool, work: u64, size: usize) {
        let (search, size) = (self.search, size as u64);
        let has_paid = has_answered && work <= search.0.saturating_mul(size) / search.1.max(1) + 5 * size;
        self.losses = if has_paid { self.losses / 2 } else { MAX_LOSSES.get().min(self.losses + 1) };
        // One loss costs no pause, since many tools alternate local and global questions.
        self.checks_to_skip = if has_paid { 0 } else { (1 << self.losses) / 4 * 2 };
        if has_answered {
            (self.successes, self.setbacks) = (self.successes + 1, self.setbacks.saturating_sub(1));
        } else {
            (self.failures, self.setbacks) = (self.failures + 1, MAX_SETBACKS.min(self.setbacks + 1));
        }
        // A long pause pays for a fair trial.
        if self.checks_to_skip > 1 << (MAX_SETBACKS - 1) {
            self.setbacks = 1;
        }
    }
}

struct Repair<'a> {
    terms: &'a TermStore,
    audit: &'a mut Audit,
    record: &'a mut Record,
    part: Solver,
    /// The places of its claims, with their terms in its store.
    taken: IndexMap<usize, Term, FxBuildHasher>,
    /// The terms under those claims, with their copies.
    met: FxHashMap<Term, Term>,
    /// The elements of declared sorts that those terms or the pins name.
    named_elements: FxHashSet<u32>,
    first_element: u32,
    /// The equations that reveal hidden terms.
    definitions: Vec<Term>,
    /// What it assumes: the claims that cores may name, then the pins.
    blamable: Vec<(Origin, (Term, Value))>,
    pins: Vec<Pin>,
    reach: usize,
    /// The cells that were changed, with their former values.
    undo: Vec<(Cell, Value)>,
}

struct Pin {
    equation: Term,
    /// The term that the pinned symbol stands in for, if it does.
    hidden: Option<Term>,
}

impl Solver {
    /// A verdict, unless that takes more work than a search of the whole problem is likely to. The claims from the place
    /// `first_new` on came since the last check.
    pub(super) fn repair(&mut self, first_new: usize, budget: &Budget) -> Result<Option<Verdict>, Halt> {
        if self.audit.size() < LEAST_SIZE.get() || self.repairs.searches < LEAST_SEARCHES.get() {
            return Ok(None);
        }
        if self.repairs.checks_to_skip > 0 {
            self.repairs.checks_to_skip -= 1;
            return Ok(None);
        }
        let (start, reach) = (budget.spent(), FIRST_REACH.get());
        let mut part = Solver { options: self.options.alone_without(Technique::Repair), ..Solver::default() };
        part.renew_audit();
        let (taken, met, named_elements, definitions, blamable, pins, undo) = Default::default();
        let (terms, audit, record) = (self.backend.engine.terms(), &mut self.audit, &mut self.repairs);
        let first_element = record.next_element.max(audit.size() as u32) % (u32::MAX / 2);
        let mut repair = Repair {
            terms,
            audit,
            record,
            part,
            taken,
            met,
            named_elements,
            first_element,
            definitions,
            blamable,
            pins,
            reach,
            undo,
        };
        let result = repair.run(first_new, budget);
        let Repair { part, undo, .. } = repair;
        if !matches!(result, Ok(Verdict::Sat(_))) {
            undo.into_iter().rev().for_each(|(cell, value)| drop(self.audit.set(terms, &cell, value)));
        }
        self.backend.add_counts(&part.backend);
        self.repairs.note_repair(result.is_ok(), budget.spent() - start, self.audit.size());
        match result {
            Ok(verdict) => Ok(Some(verdict)),
            Err(Halt::Unknown(_)) => Ok(budget.spend(1).map(|()| None)?),
            Err(error) => Err(error),
        }
    }
}

impl Repair<'_> {
    fn run(&mut self, first_new: usize, budget: &Budget) -> Result<Verdict, Halt> {
        let (start, count) = (budget.spent(), self.audit.claims.len());
        let new: Vec<usize> = match count - first_new <= FEW_CLAIMS.get() {
            true => (first_new..count).collect(),
            false => self.audit.broken.range(first_new..).copied().collect(),
        };
        self.take(&new, false, budget)?;
        loop {
            let work = self.allowance().saturating_sub(budget.spent() - start);
            if let Some(verdict) = budget.within(work, || self.round(budget))? {
                return Ok(verdict);
            }
        }
    }

    /// The smaller its part of the problem, the less a search of the whole could gain by what it has learned.
    fn allowance(&self) -> u64 {
        let (whole, part) = (self.audit.size() as u64, self.met.len() as u64);
        let search = self.record.search.0.max(WORK_PER_TERM.get() * whole);
        (search / 4).saturating_mul((whole / (part + 1)).clamp(1, 64)) >> self.record.setbacks
    }

    fn round(&mut self, budget: &Budget) -> Result<Option<Verdict>, Halt> {
        budget.spend(100)?;
        let pins = self.pins.iter().map(|pin| (pin.equation, Value::Bool(true)));
        let assumed: Vec<_> = self.blamable.iter().map(|(_, pair)| pair.clone()).chain(pins).collect();
        match self.part.find(&assumed, budget)? {
            Verdict::Unsat { assumptions, .. } => self.release(&assumptions, budget),
            Verdict::Sat(model) => {
                self.write(&model, budget)?;
                let doubtful: Vec<usize> =
                    self.taken.keys().copied().filter(|at| self.audit.broken.contains(at)).collect();
                let mut broken = self.audit.review(self.terms, &doubtful, budget)?;
                if broken.is_empty() {
                    broken.extend(self.audit.broken.iter().rev().take(self.taken.len() + 1));
                }
                if broken.is_empty() {
                    return Ok(Some(Verdict::Sat(self.audit.confirmed(self.terms))));
                }
                // Its own claims hold, unless they took too long to evaluate.
                if broken.iter().any(|place| self.taken.contains_key(place)) {
                    return Err(Halt::Unknown(UnknownReason::Incomplete));
                }
                self.take(&broken, !self.taken.is_empty(), budget).map(|()| None)
            }
        }
    }

    /// Drops the pins among the `failed` assumptions. Without any, the refutation holds for the whole problem.
    fn release(&mut self, failed: &[usize], budget: &Budget) -> Result<Option<Verdict>, Halt> {
        let (claims, pins) = failed.split_at(failed.partition_point(|&position| position < self.blamable.len()));
        let dropped = pins.iter().rev().map(|position| self.pins.remove(position - self.blamable.len()));
        let hidden: Vec<Term> = dropped.filter_map(|pin| pin.hidden).collect();
        self.reveal(&hidden, budget)?;
        let (mut core, mut assumptions) = (Vec::new(), Vec::new());
        for &position in claims {
            match self.blamable[position].0 {
                Origin::Tracked(label) => core.push(label),
                Origin::Assumed(position) => assumptions.push(position),
                Origin::Asserted => {}
            }
        }
        core.sort_unstable();
        core.dedup();
        assumptions.sort_unstable();
        assumptions.dedup();
        Ok(pins.is_empty().then_some(Verdict::Unsat { core, assumptions, interpolant: None }))
    }

    /// Gives the small solver the claims at `places`. With `pins`, their new symbols keep their values for a start.
    fn take(&mut self, places: &[usize], pins: bool, budget: &Budget) -> Result<(), Halt> {
        let roots: Vec<Term> = places.iter().map(|&place| self.audit.claims[place].term).collect();
        self.copy(&roots, pins, budget)?;
        for &place in places {
            let Claim { term, value, origin } = &self.audit.claims[place];
            let copy = self.part.admit(self.met[term])?;
            self.taken.insert(place, copy);
            if *origin == Origin::Asserted {
                let formula =
                    if *value == Value::Bool(true) { copy } else { self.part.terms_mut().formula(Op::Not, &[copy]) };
                self.part.assert_own(formula)?;
            } else {
                self.blamable.push((*origin, (copy, value.clone())));
            }
        }
        Ok(())
    }

    /// Tells the small solver what the symbols that stand in for the `hidden` terms are.
    fn reveal(&mut self, hidden: &[Term], budget: &Budget) -> Result<(), Halt> {
        self.reach = self.reach.saturating_mul(if hidden.is_empty() { 1 } else { 2 });
        let symbols: Vec<Term> = hidden.iter().filter_map(|term| self.met.remove(term)).collect();
        self.copy(hidden, true, budget)?;
        for (term, symbol) in hidden.iter().zip(symbols) {
            let equation = self.part.terms_mut().formula(Op::Eq, &[symbol, self.met[term]]);
            self.part.assert_own(equation)?;
            self.definitions.push(equation);
        }
        Ok(())
    }

    /// Copies `roots` into the small solver's store, and suggests or `pins` the values of their symbols and applications.
    fn copy(&mut self, roots: &[Term], pins: bool, budget: &Budget) -> Result<(), Halt> {
        let (terms, mut reach) = (self.terms, self.reach.saturating_mul(roots.len()));
        let (mut seen, mut open) = (FxHashSet::from_iter(roots.iter().copied()), VecDeque::from_iter(roots.to_vec()));
        let mut valued = Vec::new();
        for position in 0.. {
            let Some(term) = open.pop_front() else { break };
            if self.met.contains_key(&term) {
                continue;
            }
            let is_plain = !matches!(terms.sort(term), Sort::Function(_) | Sort::Tuple(_) | Sort::Datatype(_));
            let is_old = term.index() < self.record.store_sizes[0] && !terms.args(term).is_empty();
            if is_old && is_plain && reach == 0 && position >= roots.len() {
                let symbol = self.part.terms_mut().symbol(&Symbol::new("hidden", terms.sort(term).clone()));
                self.met.insert(term, symbol);
                valued.push((term, true));
                continue;
            }
            reach = reach.saturating_sub(is_old.into());
            open.extend(terms.args(term).iter().filter(|&&arg| seen.insert(arg)));
            // To name the element that an application had would let the small solver give it to any symbol.
            let is_application =
                matches!(terms.op(term), Op::Apply | Op::Select(_)) && !matches!(terms.sort(term), Sort::Declared(_));
            valued.extend((is_plain && (is_application || terms.as_symbol(term).is_some())).then_some((term, false)));
            self.named_elements.extend(terms.value(term).and_then(element));
        }
        budget.spend(10 * seen.len() as u64)?;
        for &root in roots {
            self.part.terms_mut().import(terms, root, &mut self.met);
        }
        for (term, is_hidden) in valued {
            let (copy, value) = (self.part.admit(self.met[&term])?, self.audit.value(terms, term, budget)?);
            // An irrational constant would cost the search a polynomial.
            if is_hidden || pins && value.as_number().is_none_or(|number| number.as_rational().is_some()) {
                self.named_elements.extend(element(&value));
                let equation = self.part.terms_mut().has_value(copy, &value);
                self.pins.push(Pin { equation: self.part.admit(equation)?, hidden: is_hidden.then_some(term) });
            }
            self.part.advice.values.push((copy, value));
        }
        Ok(())
    }

    /// Copies into the last model those cells of `model` that make the small solver's claims hold.
    fn write(&mut self, model: &Model, budget: &Budget) -> Result<(), Fault> {
        let mut evaluator = Evaluator::tracking();
        for &term in self.taken.values().chain(&self.definitions) {
            evaluator.evaluate(self.part.terms(), model, term, budget)?;
        }
        // The elements that it made up must not be taken for those of the last model.
        let mut rename = |element: u32| match self.named_elements.contains(&element) {
            true => element,
            false => {
                let fresh = self.first_element.saturating_add(element);
                self.record.next_element = self.record.next_element.max(fresh.saturating_add(1));
                fresh
            }
        };
        for cell @ (symbol, point) in
            evaluator.cells().filter(|(symbol, _)| self.terms.find_symbol(symbol).is_some() || symbol.is_unspecified())
        {
            let (domain, range) = match symbol.sort().as_function().filter(|_| !point.is_empty()) {
                Some(signature) => (&signature.domain[..], &signature.range),
                None => (&[][..], symbol.sort()),
            };
            let value = model.at(cell).renamed(range, &mut rename);
            let point = point.iter().zip(domain).map(|(part, sort)| part.renamed(sort, &mut rename));
            let cell = (symbol.clone(), point.collect());
            self.undo.extend(self.audit.set(self.terms, &cell, value).map(|old| (cell, old)));
            budget.spend(30)?;
        }
        Ok(())
    }
}

fn element(value: &Value) -> Option<u32> {
    if let Value::Element(element) = value { Some(*element) } else { None }
}
