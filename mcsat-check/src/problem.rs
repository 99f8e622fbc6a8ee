//! What the problem asserts at the check that the certificate has come to.

use mcsat_core::Term;
use rustc_hash::FxHashMap;

use crate::terms::{Literal, Terms};
use crate::{Result, ensure};

/// An assertion: its place on the stack, and how many had come before it.
///
/// Assertions leave in the reverse order of their coming. So a clause holds as long as the last one that it rests on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Assertion {
    place: usize,
    serial: u64,
}

#[derive(Default)]
pub struct Problem {
    /// The number of the check, from 1.
    pub check: u64,
    /// The assertions and then the assumptions, as they were read and as they are compared.
    stack: Vec<(Term, Literal, Assertion)>,
    count: u64,
    first: FxHashMap<Literal, Assertion>,
}

impl Problem {
    /// Goes on to the check with this number. Beyond the last one, what holds at the end of the problem counts.
    pub fn advance(&mut self, check: u64, terms: &mut Terms) -> Result<()> {
        ensure(check > self.check, "the checks are out of order")?;
        while self.check < check && terms.queries.advance()? {
            self.check += 1;
        }
        self.check = check;
        self.suppose(&[], terms)
    }

    /// Has `more` follow the formulas of the check, in place of any that did before.
    pub fn suppose(&mut self, more: &[Term], terms: &mut Terms) -> Result<()> {
        let formulas = [terms.queries.formulas(), more].concat();
        let kept = self.stack.iter().zip(&formulas).take_while(|(old, new)| old.0 == **new).count();
        for (_, literal, assertion) in self.stack.drain(kept..) {
            if self.first.get(&literal) == Some(&assertion) {
                self.first.remove(&literal);
            }
        }
        for (place, &formula) in formulas.iter().enumerate().skip(kept) {
            self.count += 1;
            let (literal, assertion) = (terms.plain_literal(formula, true)?, Assertion { place, serial: self.count });
            self.stack.push((formula, literal, assertion));
            self.first.entry(literal).or_insert(assertion);
        }
        Ok(())
    }

    pub fn holds(&self, assertion: Assertion) -> bool {
        self.stack.get(assertion.place).is_some_and(|entry| entry.2 == assertion)
    }

    /// The assertion that says `literal`.
    pub fn find(&self, literal: Literal, terms: &mut Terms) -> Result<Assertion> {
        let found = self.first.get(&terms.plain_literal(literal.atom, literal.truth)?);
        Ok(*found.ok_or("the problem has no such assertion")?)
    }
}
