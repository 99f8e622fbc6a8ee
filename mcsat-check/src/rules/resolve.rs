//! The rule `resolve`: unit propagation in the order of the witness.
//!
//! Its words are `7`, the clause of that step; `d7`, each axiom of that term; and `( 7 … )`, the refutation of a literal,
//! which is false from there on.

use mcsat_core::Term;

use super::{Step, axioms};
use crate::terms::Literal;
use crate::{Result, ensure};

#[derive(Default)]
pub struct Assignment {
    /// By the index of an atom.
    values: Vec<Option<bool>>,
    assigned: Vec<Term>,
    is_refuted: bool,
}

impl Assignment {
    fn value(&self, literal: Literal) -> Option<bool> {
        self.values.get(literal.atom.index()).copied().flatten().map(|truth| truth == literal.truth)
    }

    fn assign(&mut self, literal: Literal) {
        match self.value(literal) {
            Some(is_true) => self.is_refuted |= !is_true,
            None => {
                self.values.resize(self.values.len().max(literal.atom.index() + 1), None);
                self.values[literal.atom.index()] = Some(literal.truth);
                self.assigned.push(literal.atom);
            }
        }
    }

    /// Acts on `clause` if at most one of its literals is not false.
    fn propagate(&mut self, clause: &[Literal]) {
        let mut open = clause.iter().copied().filter(|&literal| self.value(literal) != Some(false));
        match open.next() {
            None => self.is_refuted = true,
            Some(first) if open.all(|other| other == first) => self.assign(first),
            Some(_) => {}
        }
    }

    fn undo(&mut self, length: usize, is_refuted: bool) {
        self.assigned.drain(length..).for_each(|atom| self.values[atom.index()] = None);
        self.is_refuted = is_refuted;
    }
}

impl Step<'_, '_, '_> {
    pub(super) fn resolve(&mut self) -> Result<()> {
        let assignment = &mut self.memory.assignment;
        assignment.undo(0, false);
        assignment.assign(Literal { atom: Term::TRUE, truth: true });
        self.clause.iter().for_each(|&literal| assignment.assign(!literal));
        let mut cases = Vec::new();
        while let Some(word) = self.words.next() {
            let assignment = &mut self.memory.assignment;
            if word == "(" {
                let literal = self.terms.literal(self.words.word()?)?;
                cases.push((literal, assignment.assigned.len(), assignment.is_refuted));
                assignment.assign(literal);
            } else if word == ")" {
                let (literal, length, was_refuted) = cases.pop().ok_or("no case is open")?;
                ensure(assignment.is_refuted, "a case is not refuted")?;
                assignment.undo(length, was_refuted);
                assignment.assign(!literal);
            } else if let Some(name) = word.strip_prefix('d') {
                let term = self.terms.get(name)?;
                axioms::each(term, self.terms, &mut |axiom| assignment.propagate(axiom))?;
            } else {
                let premise = self.premise(word)?;
                self.memory.assignment.propagate(&premise);
            }
        }
        ensure(cases.is_empty() && self.memory.assignment.is_refuted, "propagation reaches no contradiction")
    }
}
