//! How a [`System`](super::System) was refuted, in steps that take only arithmetic to follow.

use std::sync::{Arc, Mutex, PoisonError};

use super::{Element, FieldPoly};
use crate::Variable;

/// The variables from this one on stand for inverses: that of the fact `n` is `FIRST_INVERSE + n`.
pub const FIRST_INVERSE: u32 = 1 << 31;

/// The position of an inference.
pub type Premise = u32;

/// Gives a fact: that a polynomial is zero, or is not. Its premises come earlier.
#[derive(Debug)]
pub enum Inference {
    /// The constraint at this position.
    Given(usize),
    /// What a case assumes.
    Case,
    /// The first fact, with the variable replaced by what the second says that it is.
    Substitution(Premise, Variable, Premise),
    /// An equation times a polynomial.
    Multiple(Premise, FieldPoly),
    /// A linear combination of equations.
    Sum(Vec<(Element, Premise)>),
    /// An equation divided by a disequation, with the quotient.
    Quotient(Premise, Premise, FieldPoly),
    /// That the polynomial of a disequation, times its inverse, is 1.
    Inverse(Premise),
    /// The values that facts in one variable leave it. If the first is an equation, these are all its roots.
    Values(Variable, Vec<Element>, Vec<Premise>),
    /// What a linear equation over the integers says of the sum of its first so many digits, if they can have one.
    /// Each digit is given by its values.
    Digits(Premise, usize, Vec<Premise>),
    /// A contradiction: for each of the values, its case and the refutation of that.
    Cases(Premise, Vec<[Premise; 2]>),
    /// A contradiction: the case that the polynomial is zero and the case that it is not, each with its refutation.
    Split(FieldPoly, Vec<[Premise; 2]>),
}

/// Where inferences go, if anyone wants them.
#[derive(Clone, Debug, Default)]
pub(super) struct Log(Option<Arc<Mutex<Vec<Inference>>>>);

impl Log {
    pub fn kept() -> Self {
        Self(Some(Arc::default()))
    }

    #[inline]
    pub fn is_kept(&self) -> bool {
        self.0.is_some()
    }

    #[inline]
    pub fn note(&self, inference: impl FnOnce() -> Inference) -> Premise {
        let Some(log) = &self.0 else { return 0 };
        let inference = inference();
        let mut inferences = log.lock().unwrap_or_else(PoisonError::into_inner);
        inferences.push(inference);
        inferences.len() as Premise - 1
    }

    pub fn take(&self) -> Vec<Inference> {
        let take = |log: &Mutex<_>| std::mem::take(&mut *log.lock().unwrap_or_else(PoisonError::into_inner));
        self.0.as_deref().map(take).unwrap_or_default()
    }
}
