//! The rule Propagate: unit propagation over the clauses, then the plugins in turn.

use mcsat_algebra::Budget;

use super::clauses::ClauseRef;
use super::engine::Engine;
use super::state::Lemma;
use super::trail::Reason;
use super::{Halt, Lit};
use crate::certificate::Step;

impl Engine {
    /// Propagate, until nothing is left or a conflict shows. Cheap reasoning always runs before dear reasoning.
    pub(super) fn propagate(&mut self, budget: &Budget) -> Result<(), Halt> {
        loop {
            self.register_new_terms(budget)?;

            while let Some(lemma) = self.note_facts(budget).map(|()| self.state.lemmas.pop_front())? {
                let claimed = self.inspector.as_ref().and(lemma.source).map(|source| (source, lemma.literals.clone()));
                let step = self.complete(lemma.step, &lemma.literals, budget);
                let inserted = self.insert(lemma, budget);
                self.clause_in_conflict = inserted.is_err().then_some(step);
                claimed.map_or(Ok(()), |(source, literals)| self.inspect(source, &literals, None, budget))?;
                inserted?;
                mcsat_algebra::backstop::step(self.state.lemmas.len());
            }
            let mut work = 1;
            let conflict = self.propagate_clauses(&mut work);
            self.counters.clause_work += work;
            budget.spend(work)?;
            if let Some(clause) = conflict {
                self.clause_in_conflict = Some(self.state.clauses.step(clause));
                self.state.clauses.touch(clause);
                return Err(Halt::Conflict(self.state.clauses.literals(clause).to_vec()));
            }
            self.note_facts(budget)?;
            if !self.consult(budget, |plugin, cx| plugin.propagate(cx))? {
                self.check_invariants();
                return Ok(());
            }
        }
    }

    /// Unit propagation with two watched literals. Returns a clause that is false.
    pub(super) fn propagate_clauses(&mut self, work: &mut u64) -> Option<ClauseRef> {
        let (trail, clauses) = (&mut self.state.trail, &mut self.state.clauses);
        let mut conflict = None;
        while conflict.is_none()
            && let Some(&assigned) = trail.entries().get(self.propagated)
        {
            self.propagated += 1;
            self.counters.propagations += 1;
            let falsified = !assigned;
            let mut watches = std::mem::take(&mut clauses.watches[falsified.index()]);
            *work += 2 + watches.len() as u64 / 4;
            let (mut read, mut kept) = (0, 0);
            while read < watches.len() {
                let mut watch = watches[read];
                read += 1;
                if !trail.is_true(watch.blocker) && !trail.is_true(watch.third) {
                    if !watch.is_short() {
                        *work += 1;
                        let literals = clauses.literals_mut(watch.clause());
                        watch.blocker = Lit(literals[0].0 ^ literals[1].0 ^ falsified.0);
                        if !trail.is_true(watch.blocker)
                            && let Some(free) = literals[2..].iter().position(|&lit| !trail.is_false(lit))
                        {
                            let replacement = std::mem::replace(&mut literals[free + 2], falsified);
                            (literals[0], literals[1]) = (watch.blocker, replacement);
                            clauses.watches[replacement.index()].push(watch);
                            continue;
                        }
                    }
                    let reason = Reason::Clause(watch.clause());
                    match (trail.is_false(watch.blocker), trail.is_false(watch.third)) {
                        (true, true) => {
                            conflict = Some(watch.clause());
                            read -= 1;
                            break;
                        }
                        (true, false) => trail.assign(watch.third, reason),
                        (false, true) if !trail.is_true(watch.blocker) => trail.assign(watch.blocker, reason),
                        (false, _) => {}
                    }
                }
                watches[kept] = watch;
                kept += 1;
            }
            watches.drain(kept..read);
            clauses.watches[falsified.index()] = watches;
        }
        conflict
    }

    /// Puts a clause into the database at any level, and acts on it if it is unit or false.
    fn insert(&mut self, Lemma { mut literals, is_forgettable, step, .. }: Lemma, budget: &Budget) -> Result<(), Halt> {
        let trail = &self.state.trail;
        let is_fact = |lit: Lit| trail.is_true(lit) && trail.level_of(lit.var()) == 0;
        literals.retain(|&lit| !is_fact(!lit));
        literals.sort_unstable();
        literals.dedup();
        if literals.iter().any(|&lit| is_fact(lit)) || literals.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Ok(());
        }
        match literals[..] {
            [] => Err(Halt::Conflict(literals)),
            [unit] => {
                self.backtrack(0);
                self.state.trail.assign(unit, Reason::Fact);
                self.note_fact(unit, step, budget);
                Ok(())
            }
            _ => {
                let glue = is_forgettable.then_some(literals.len() as u32);
                let clause = self.attach(&mut literals, glue, step);
                let trail = &mut self.state.trail;
                if trail.is_false(literals[0]) {
                    return Err(Halt::Conflict(literals));
                }
                if trail.is_false(literals[1]) && !trail.is_true(literals[0]) {
                    trail.assign(literals[0], Reason::Clause(clause));
                }
                Ok(())
            }
        }
    }

    /// Stores a clause of two or more literals, watching those that are not false or became false last.
    pub(super) fn attach(&mut self, literals: &mut [Lit], glue: Option<u32>, step: Option<Step>) -> ClauseRef {
        let trail = &self.state.trail;
        let staying_power = |lit: Lit| if trail.is_false(lit) { trail.level_of(lit.var()) } else { u32::MAX };
        for watched in 0..2 {
            let best = (watched..literals.len()).rev().max_by_key(|&index| staying_power(literals[index]));
            literals.swap(watched, best.unwrap_or(watched));
        }
        self.state.clauses.add(literals, glue, step)
    }
}
