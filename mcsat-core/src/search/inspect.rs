//! Shows each theory explanation to an inspector, as terms. Without an inspector each hook is one test.

use mcsat_algebra::Budget;

use super::engine::Engine;
use super::{Fault, Lit, Var};
use crate::term::{Op, Sort, Term, TermStore, Value};

/// What a claim was made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// To explain a conflict.
    Conflict,
    /// To justify a propagation, or to substitute a propagated value.
    Justification,
    /// To be learned, and perhaps forgotten.
    Lemma,
    /// To stay. Unlike the others, it may rest on what a quotient, a floor or an irrational constant means.
    Axiom,
    /// To justify a step of preprocessing. It may rest on the meaning of any operator.
    Preprocessing,
}

/// A clause that a plugin claims to be valid.
#[derive(Clone, Debug)]
pub struct Claim {
    /// Its literals.
    pub literals: Vec<Term>,
    /// The values that the variables of its atoms have on the trail.
    pub point: Vec<(Term, Value)>,
    /// What it was made for.
    pub source: Source,
    /// The counters when it was made, by which a test tells which explainer made it.
    #[cfg(test)]
    pub counters: Vec<(&'static str, u64)>,
}

/// Looks at claims.
pub trait Inspector: Send {
    /// Fails if the claim is found to be wrong. It gets `None` for a clause over Booleans that stand for no term.
    fn inspect(&mut self, claim: Option<Claim>, terms: &mut TermStore) -> Result<(), Fault>;

    /// Appends the inspector's counters.
    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>);
}

impl Engine {
    /// The inspector, with the store of the terms that it is shown.
    pub fn inspector_and_terms(&mut self) -> Option<(&mut dyn Inspector, &mut TermStore)> {
        Some((self.inspector.as_deref_mut()?, &mut self.state.terms))
    }

    /// Shows the clause of `literals`, with `var = term` in the given polarity if there is an `equation`.
    #[inline]
    pub(super) fn inspect<'a>(
        &mut self,
        source: Source,
        literals: impl IntoIterator<Item = &'a Lit>,
        equation: Option<(Var, Term, bool)>,
        budget: &Budget,
    ) -> Result<(), Fault> {
        if self.inspector.is_none() {
            return Ok(());
        }
        let claim = self.claim(source, &literals.into_iter().copied().collect::<Vec<_>>(), equation, budget);
        self.inspector.as_mut().map_or(Ok(()), |inspector| inspector.inspect(claim, &mut self.state.terms))
    }

    #[cold]
    fn claim(
        &mut self,
        source: Source,
        clause: &[Lit],
        equation: Option<(Var, Term, bool)>,
        budget: &Budget,
    ) -> Option<Claim> {
        let mut literals: Vec<Term> = clause.iter().map(|&lit| self.formula(lit, budget)).collect::<Option<_>>()?;
        let state = &mut self.state;
        if let Some((var, term, truth)) = equation {
            let op = if truth { Op::Eq } else { Op::Distinct };
            literals.push(state.terms.intern(op, &[state.variables[var].term?, term], Sort::Bool));
        }
        let vars = clause.iter().flat_map(|lit| &state.variables[lit.var()].support);
        let point = vars.filter_map(|&var| Some((state.variables[var].term?, state.trail.value(var)?.clone())));
        Some(Claim {
            literals,
            point: point.collect(),
            source,
            #[cfg(test)]
            counters: self.statistics(),
        })
    }

    /// The formula that `lit` stands for.
    pub(super) fn formula(&mut self, lit: Lit, budget: &Budget) -> Option<Term> {
        let atom = self.term_of(lit.var(), budget)?;
        let terms = &mut self.state.terms;
        Some(match terms.op(atom) {
            _ if lit.is_positive() => atom,
            Op::Not => terms.args(atom)[0],
            _ => terms.intern(Op::Not, &[atom], Sort::Bool),
        })
    }
}
