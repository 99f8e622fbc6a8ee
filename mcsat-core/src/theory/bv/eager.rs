//! Eager bit-blasting into the clauses of the search. Once all Booleans are assigned, words take the values of their bits.

use std::collections::VecDeque;

use mcsat_algebra::Stopped;
use rustc_hash::{FxHashMap, FxHashSet};

use super::blast::{Blaster, MAX_GATES};
use super::certify::{self, Defining, Meanings};
use super::lazy::{self, Rows};
use super::{Atom, invent};
use crate::certificate::Why;
use crate::circuit::{Bit, Circuit, Encoding, Owned};
use crate::options::Technique;
use crate::rewrite::Words;
use crate::search::{Context, Fault, Lit, Trail, Var};
use crate::term::{BitVector, Op, Term};
use crate::threshold::Threshold;

/// New clauses wait in a queue, so the search is left to take them after this many gates.
const BATCH: Threshold<usize> = Threshold(5000, 5);

#[derive(Debug, Default)]
pub(super) struct Eager {
    blaster: Blaster,
    encoding: Encoding,
    /// Each `ite` whose condition is not yet an input of the circuit.
    unbound: Vec<Var>,
    /// Words and atoms without clauses.
    waiting: VecDeque<Var>,
    /// The bits of each word, and for each atom the one bit that clauses tie it to.
    literals: FxHashMap<Var, Box<[Lit]>>,
    /// The gates beyond which no postponed operation is corrected.
    pub room: u64,
    /// The number of facts that corrected postponed operations.
    pub corrections: u64,
}

/// If `atom` equates an `ite` with a branch: the condition, and the truth value that picks that branch.
pub(super) fn selector(atom: Atom, cx: &Context) -> Option<(Term, bool)> {
    let (choice, branch) = (atom.sides[0].max(atom.sides[1]), atom.sides[0].min(atom.sides[1]));
    match (cx.terms().op(choice), cx.terms().args(choice)) {
        (Op::Ite, &[condition, then, otherwise]) if atom.is_equation && (branch == then || branch == otherwise) => {
            Some((condition, branch == then))
        }
        _ => None,
    }
}

impl Eager {
    /// Notes a word, or an atom that the search may decide.
    pub fn add(&mut self, var: Var, cx: &Context) {
        self.waiting.push_back(var);
        if cx.term_of(var).is_some_and(|term| *cx.terms().op(term) == Op::Ite) {
            self.unbound.push(var);
        }
    }

    /// Lets the search decide the bits and gates, or keeps it from that.
    pub fn set_active(&mut self, is_active: bool, cx: &mut Context) {
        if cx.options().uses(Technique::LazyCircuits) {
            self.blaster.postponed.get_or_insert_default();
        }
        if cx.certifies() {
            self.blaster.circuit.is_plain = true;
            self.blaster.meanings.get_or_insert_default();
        }
        self.encoding.variables().iter().for_each(|&var| cx.set_decidable(var, is_active));
    }

    pub fn gates(&self) -> usize {
        self.encoding.variables().len()
    }

    /// Adds clauses for some of what is waiting, and says whether nothing was left to add.
    pub fn catch_up(&mut self, cx: &mut Context) -> Result<bool, Fault> {
        while let Some(choice) = self.unbound.pop() {
            let condition = cx.terms().args(term_of(choice, cx)?)[0];
            let lit = cx.literal(condition);
            self.encoding.bind(self.blaster.condition(condition), lit);
            // Bits wait for it, so it cannot be left to evaluation.
            cx.keep(condition);
            if !cx.is_decidable(lit.var()) && !cx.support(lit.var()).is_empty() {
                cx.set_decidable(lit.var(), true);
                self.waiting.extend(Atom::of(cx.terms(), term_of(lit.var(), cx)?).map(|_| lit.var()));
            }
        }
        let limit = self.gates() + BATCH.get();
        while let Some(&var) = self.waiting.front().filter(|_| self.gates() < limit) {
            self.encode(var, cx)?;
            self.waiting.pop_front();
        }
        Ok(self.waiting.is_empty())
    }

    fn encode(&mut self, var: Var, cx: &mut Context) -> Result<(), Fault> {
        if self.literals.contains_key(&var) {
            return Ok(());
        }
        let (term, budget) = (term_of(var, cx)?, cx.budget);
        let literals = if let Some(atom) = Atom::of(cx.terms(), term) {
            let bit = self.blaster.atom(cx.terms(), atom, budget)?;
            let Blaster { circuit, meanings, .. } = &mut self.blaster;
            let output = literal(bit, &mut self.encoding, circuit, meanings, Owned { owner: var, cx })?;
            add_tie(vec![var.lit(false), output], self.room, cx);
            add_tie(vec![var.lit(true), !output], self.room, cx);
            Box::from([output])
        } else {
            let row = self.blaster.row(cx.terms(), term, budget)?.to_vec();
            let Blaster { circuit, meanings, .. } = &mut self.blaster;
            let encode = |bit| literal(bit, &mut self.encoding, circuit, meanings, Owned { owner: var, cx });
            row.into_iter().map(encode).collect::<Result<_, _>>()?
        };
        self.literals.insert(var, literals);
        Ok(())
    }

    /// With all bits assigned: adds the cheapest broken fact of each postponed operation whose result is wrong. Says
    /// whether the circuit had room for them.
    pub fn correct(&mut self, cx: &mut Context) -> Result<bool, Fault> {
        let (Blaster { circuit, postponed, meanings, .. }, budget) = (&mut self.blaster, cx.budget);
        let mut wishes = Vec::new();
        for operation in postponed.iter_mut().flatten() {
            // A result that no clause reads cannot be wrong.
            let Some(owner) = operation.rows[2].iter().find_map(|&bit| self.encoding.find(bit)).map(Lit::var) else {
                continue;
            };
            let mut values = Rows::default();
            for (row, value) in operation.rows.iter().zip(&mut values) {
                budget.spend(row.len() as u64)?;
                for &bit in row {
                    let lit = literal(bit, &mut self.encoding, circuit, meanings, Owned { owner, cx })?;
                    value.extend(cx.trail().true_literal(lit.var()).map(|own| Bit::TRUE.with_truth(own == lit)));
                }
            }
            if values.iter().any(|value| value.len() < operation.rows[0].len())
                || lazy::result(operation.op, &values) == values[2]
            {
                continue;
            }
            let room = self.room.saturating_sub(self.encoding.variables().len() as u64);
            let Some((fact, wished)) = operation.correction(&values, room, circuit, budget)? else { return Ok(false) };
            let fact = literal(fact, &mut self.encoding, circuit, meanings, Owned { owner, cx })?;
            add_tie(vec![fact], self.room, cx);
            wishes.extend(wished.into_iter().filter_map(|bit| self.encoding.find(bit)));
            self.corrections += 1;
        }
        if !wishes.is_empty() {
            cx.restart_with(wishes);
        }
        Ok(true)
    }

    /// Makes the bits obey `lit`, an atom that is assigned but not evaluated.
    pub fn enforce(&mut self, lit: Lit, atom: Atom, cx: &mut Context) -> Result<(), Fault> {
        // The bits of an `ite` follow the chosen branch anyway.
        let is_chosen = |(condition, truth): (Term, bool)| {
            cx.find_variable(condition).is_some_and(|var| cx.trail().is_true(var.lit(truth)))
        };
        if lit.is_positive() && selector(atom, cx).is_some_and(is_chosen) { Ok(()) } else { self.encode(lit.var(), cx) }
    }

    /// Makes the bits of `word` follow its value, which may come from elsewhere.
    pub fn pin(&mut self, word: Var, value: &BitVector, cx: &mut Context) -> Result<(), Fault> {
        if self.value(word, cx.trail()).as_ref() == Some(value) {
            return Ok(());
        }
        let term = term_of(word, cx)?;
        let mut words = Words::new(cx.terms_mut());
        let constant = words.constant(value.clone());
        let equation = words.equal(term, constant);
        self.encode(invent(equation, cx).var(), cx)
    }

    /// The value of the bits of `word`, if all are assigned.
    pub fn value(&self, word: Var, trail: &Trail) -> Option<BitVector> {
        let row = self.literals.get(&word).filter(|row| row.iter().all(|lit| trail.is_assigned(lit.var())))?;
        Some(BitVector::from_bits(row, |&lit| trail.is_true(lit)))
    }

    /// Forgets the `removed` variables. What stays but loses its circuit waits for a new one.
    pub fn remove(&mut self, removed: &FxHashSet<Var>) {
        self.unbound.retain(|var| !removed.contains(var));
        self.waiting.retain(|var| !removed.contains(var));
        self.encoding.remove(|var| removed.contains(&var));
        self.literals.retain(|var, _| !removed.contains(var));
        let is_broken = |_: &Var, row: &mut Box<[Lit]>| row.iter().any(|lit| removed.contains(&lit.var()));
        let mut bare: Vec<Var> = self.literals.extract_if(is_broken).map(|(var, _)| var).collect();
        bare.sort_unstable();
        self.waiting.extend(bare);
    }
}

fn literal(
    bit: Bit,
    encoding: &mut Encoding,
    circuit: &Circuit,
    meanings: &mut Option<Meanings>,
    mut sink: Owned,
) -> Result<Lit, Stopped> {
    let budget = sink.cx.budget;
    let Some(meanings) = meanings else { return encoding.literal(circuit, bit, &mut sink, budget) };
    encoding.literal(circuit, bit, &mut Defining { sink, circuit, meanings, terms: None, formula: Term::TRUE }, budget)
}

/// Adds a clause that ties gates to words. With less than the whole `room`, the checker could not build their circuit.
fn add_tie(clause: Vec<Lit>, room: u64, cx: &mut Context) {
    cx.justify(|| if room < MAX_GATES.get() { Why::Trusted("bit-vectors") } else { certify::blasted() });
    cx.add_clause(clause);
}

pub(super) fn term_of(var: Var, cx: &Context) -> Result<Term, Fault> {
    cx.term_of(var).ok_or_else(|| Fault::internal("a word or an atom has no term"))
}
