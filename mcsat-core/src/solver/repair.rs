//! Answers a check near the claims that the last model breaks, so that it costs what changed.
//!
//! A second, small solver gets the new claims. Its model is written over the last one, and it gets the claims that this
//! breaks, and so on. The symbols that those bring along are pinned to their values until a core names the pin. If it
//! refutes its claims without a pin, so would the whole solver; if no claim is left broken, there is a model.

use indexmap::IndexMap;
use mcsat_algebra::Budget;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::audit::{Audit, Claim, Origin};

use super::{Halt, Solver, UnknownReason, Verdict};
use crate::model::{Cell, Evaluator, Model};
use crate::options::{Options, Threads};
use crate::search::Fault;
use crate::term::{Op, Sort, Term, TermStore, Value, Visit};
use crate::threshold::Threshold;

/// Searching a problem of fewer terms costs less than setting up another solver.
const LEAST_SIZE: Threshold<usize> = Threshold(200, 0);
/// The least work that a search of the whole problem is taken to need for each term.
const WORK_PER_TERM: Threshold<u64> = Threshold(100, 5000);
/// So many new claims are taken at once, even if they hold.
const FEW_CLAIMS: Threshold<usize> = Threshold(16, 1);
/// Each repair that fails halves the work of the next ones, at most so many times.
const MAX_SETBACKS: u32 = 5;

/// What repairs have cost and given, and what they compete with.
#[derive(Debug, Default)]
pub(super) struct Record {
    /// The work of the last search of the whole problem.
    pub search_work: u64,
    setbacks: u32,
    /// No element of a declared sort from this number on was handed out.
    next_element: u32,
    pub successes: u64,
    pub failures: u64,
}

struct Repair<'a> {
    terms: &'a TermStore,
    audit: &'a mut Audit,
    record: &'a mut Record,
    part: Solver,
    /// The places of its claims, with their terms in its store.
    taken: IndexMap<usize, Term, FxBuildHasher>,
    /// The terms under those claims, and the elements of declared sorts that they or the pins name.
    met: FxHashSet<Term>,
    named_elements: FxHashSet<u32>,
    first_element: u32,
    /// What it assumes: the claims that cores may name, then the pins.
    blamable: Vec<(Origin, (Term, Value))>,
    pins: Vec<(Term, Value)>,
    /// The cells that were changed, with their former values.
    undo: Vec<(Cell, Value)>,
}

impl Solver {
    /// A verdict, unless that takes more work than a search of the whole problem is likely to. The claims from the place
    /// `first_new` on came since the last check.
    pub(super) fn repair(&mut self, first_new: usize, budget: &Budget) -> Result<Option<Verdict>, Halt> {
        if self.audit.size() < LEAST_SIZE.get() {
            return Ok(None);
        }
        let mut part = Solver { options: Options { threads: Threads(1), ..self.options.clone() }, ..Solver::default() };
        part.renew_audit();
        let (taken, met, named_elements, blamable, pins, undo) = Default::default();
        let (terms, audit, record) = (self.backend.engine.terms(), &mut self.audit, &mut self.repairs);
        let first_element = record.next_element.max(audit.size() as u32) % (u32::MAX / 2);
        let mut repair =
            Repair { terms, audit, record, part, taken, met, named_elements, first_element, blamable, pins, undo };
        let result = repair.run(first_new, budget);
        let Repair { part, undo, .. } = repair;
        if !matches!(result, Ok(Verdict::Sat(_))) {
            undo.into_iter().rev().for_each(|(cell, value)| drop(self.audit.set(terms, &cell, value)));
        }
        self.backend.add_counts(&part.backend);
        let record = &mut self.repairs;
        match result {
            Ok(verdict) => {
                (record.successes, record.setbacks) = (record.successes + 1, record.setbacks.saturating_sub(1));
                Ok(Some(verdict))
            }
            Err(Halt::Unknown(_)) => {
                (record.failures, record.setbacks) = (record.failures + 1, MAX_SETBACKS.min(record.setbacks + 1));
                Ok(budget.spend(1).map(|()| None)?)
            }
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
        let search = self.record.search_work.max(WORK_PER_TERM.get() * whole);
        (search / 4).saturating_mul((whole / (part + 1)).clamp(1, 64)) >> self.record.setbacks
    }

    fn round(&mut self, budget: &Budget) -> Result<Option<Verdict>, Halt> {
        budget.spend(100)?;
        let assumed: Vec<_> = self.blamable.iter().map(|(_, pair)| pair).chain(&self.pins).cloned().collect();
        match self.part.find(&assumed, budget)? {
            Verdict::Unsat { assumptions, .. } => Ok(self.release(&assumptions)),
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
    fn release(&mut self, failed: &[usize]) -> Option<Verdict> {
        let (claims, pins) = failed.split_at(failed.partition_point(|&position| position < self.blamable.len()));
        pins.iter().rev().for_each(|position| drop(self.pins.remove(position - self.blamable.len())));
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
        pins.is_empty().then_some(Verdict::Unsat { core, assumptions, interpolant: None })
    }

    /// Gives the small solver the claims at `places`. With `pins`, their new symbols keep their values for a start.
    fn take(&mut self, places: &[usize], pins: bool, budget: &Budget) -> Result<(), Halt> {
        let terms = self.terms;
        let roots: Vec<Term> = places.iter().map(|&place| self.audit.claims[place].term).collect();
        let new = terms.post_order(&roots, |term| Visit::unless(!self.met.insert(term)));
        budget.spend(10 * new.len() as u64)?;
        for &place in places {
            let Claim { term, value, origin } = &self.audit.claims[place];
            let copy = self.part.import(terms, *term)?;
            self.taken.insert(place, copy);
            if *origin == Origin::Asserted {
                let formula =
                    if *value == Value::Bool(true) { copy } else { self.part.terms_mut().formula(Op::Not, &[copy]) };
                self.part.assert_own(formula)?;
            } else {
                self.blamable.push((*origin, (copy, value.clone())));
            }
        }
        for term in new {
            let value = cell_of(terms, term).map(|cell| self.audit.model().at(&cell));
            if let Some(Value::Element(element)) = terms.value(term).or(value.as_ref().filter(|_| pins)) {
                self.named_elements.insert(*element);
            }
            let Some(value) = value else { continue };
            let (copy, sort) = (self.part.import(terms, term)?, terms.sort(term));
            // An irrational constant would cost the search a polynomial.
            if pins && value.as_number().is_none_or(|number| number.as_rational().is_some()) {
                let own = self.part.terms_mut();
                let constant = own.constant(value.clone(), sort.clone());
                let equation = own.formula(Op::Eq, &[copy, constant]);
                self.pins.push((self.part.admit(equation)?, Value::Bool(true)));
            }
            self.part.advice.values.push((copy, value));
        }
        Ok(())
    }

    /// Copies into the last model those cells of `model` that make the small solver's claims hold.
    fn write(&mut self, model: &Model, budget: &Budget) -> Result<(), Fault> {
        let mut evaluator = Evaluator::tracking();
        for &term in self.taken.values() {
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
        for cell @ (symbol, point) in evaluator.cells() {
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

/// The cell that `term` reads, if it is a symbol or a function's result at constants, and neither an array nor a tuple.
fn cell_of(terms: &TermStore, term: Term) -> Option<Cell> {
    let (symbol, point) = match (terms.op(term), terms.args(term)) {
        _ if matches!(terms.sort(term), Sort::Function(_) | Sort::Tuple(_)) => return None,
        (Op::Apply, [function, point @ ..]) => (*function, point),
        _ => (term, &[][..]),
    };
    Some((
        terms.as_symbol(symbol)?.clone(),
        point.iter().map(|&part| terms.value(part).cloned()).collect::<Option<_>>()?,
    ))
}
