//! The terms that have one value in all models.

use crate::solver::{Answer, Label, Solver, SolverError, UnknownReason};
use crate::term::{Term, TermStore, Value};

/// A term that can have just one value, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Consequence {
    /// The term.
    pub term: Term,
    /// Its value.
    pub value: Value,
    /// The tracked assertions that this rests on.
    pub core: Vec<Label>,
    /// The positions of the assumptions that this rests on.
    pub assumptions: Vec<usize>,
}

impl Solver {
    /// Like [`Self::check`], but after `sat` it also finds those of `subjects` that can have just one value.
    ///
    /// Each of its checks has the limits anew. If one gives up, the answer is `unknown`, with what was found so far.
    pub fn consequences(
        &mut self,
        terms: &TermStore,
        subjects: &[Term],
    ) -> Result<(Answer, Vec<Consequence>), SolverError> {
        let (mut assumed, limits) = self.begin();
        let copies = subjects.iter().map(|&term| self.import(terms, term)).collect::<Result<Vec<_>, _>>()?;
        let (answer, count, mut found) = (self.decide(&assumed, &limits)?, assumed.len(), Vec::new());
        self.assumed_last.clone_from(&assumed);
        let Ok(model) = self.model() else { return Ok((answer, found)) };
        let values = copies.iter().map(|&copy| model.eval_within(self.terms(), copy, &self.with_own(&limits)));
        let Ok(values) = values.collect::<Result<Vec<_>, _>>() else {
            return Ok((Answer::Unknown(UnknownReason::TooLarge), found));
        };
        let first = self.verdict.take();
        let mut open: Vec<_> = subjects.iter().copied().zip(copies).zip(values).rev().collect();
        while let Some(((term, copy), value)) = open.pop() {
            let fact = self.terms_mut().has_value(copy, &value);
            assumed.truncate(count);
            assumed.push((self.admit(fact)?, Value::Bool(false)));
            match self.decide(&assumed, &limits)? {
                Answer::Sat => {
                    let (model, limits) = (self.model()?, self.with_own(&limits));
                    open.retain(|((_, copy), value)| {
                        !model.eval_within(self.terms(), *copy, &limits).is_ok_and(|new| new != *value)
                    });
                }
                Answer::Unsat => {
                    let assumptions = self.failed_assumptions()?.iter().copied().filter(|&at| at < count).collect();
                    found.push(Consequence { term, value, core: self.unsat_core()?.to_vec(), assumptions });
                }
                unknown => return Ok((unknown, found)),
            }
        }
        self.verdict = first;
        Ok((answer, found))
    }
}
