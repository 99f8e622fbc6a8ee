//! The clauses that were derived, each with the assertion that it rests on.

use std::rc::Rc;

use crate::problem::{Assertion, Problem};
use crate::terms::Literal;
use crate::words::{number, unexpected};
use crate::{Result, ensure};

#[derive(Clone)]
pub struct Clause {
    pub literals: Rc<[Literal]>,
    /// The last assertion that it rests on. Without one it is valid.
    pub basis: Option<Assertion>,
}

/// By the number of their step, less one.
#[derive(Default)]
pub struct Clauses(Vec<Option<Clause>>);

impl Clauses {
    pub fn add(&mut self, word: &str, clause: Clause) -> Result<()> {
        ensure(number::<usize>(word)? == self.0.len() + 1, "the steps are not numbered in a row")?;
        self.0.push(Some(clause));
        Ok(())
    }

    pub fn get(&self, word: &str, problem: &Problem) -> Result<&Clause> {
        let clause = self.0.get(number::<usize>(word)?.wrapping_sub(1)).and_then(Option::as_ref);
        let clause = clause.ok_or_else(|| unexpected("the number of an earlier step", word))?;
        ensure(clause.basis.is_none_or(|basis| problem.holds(basis)), "a premise rests on a retracted assertion")?;
        Ok(clause)
    }

    pub fn forget(&mut self, word: &str) -> Result<()> {
        let clause = self.0.get_mut(number::<usize>(word)?.wrapping_sub(1)).and_then(Option::take);
        clause.map(drop).ok_or_else(|| unexpected("the number of an earlier step", word))
    }
}
