//! Passes over whole assertions.

mod branches;
mod diamonds;
mod lower;
mod matching;
mod promise;
mod solve;
mod substitution;
mod support;
mod surds;
mod symmetry;

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;

use crate::model::{EvalError, Model};
use crate::options::Options;
use crate::rewrite::{Rewriter, boolean};
use crate::term::{Op, Term, TermStore};
use lower::Lowering;
pub use promise::{Breaker, Promise, Promises};
use substitution::Substitution;
pub use support::Support;
pub use symmetry::symmetry_breakers;

/// Turns assertions into the formulas that the search is given, and models of those back into models of these.
#[derive(Debug, Default)]
pub struct Preprocessor {
    pub lowering: Lowering,
    pub promises: Promises,
    rewriter: Rewriter,
    substitution: Substitution,
    /// What [`Self::lift_stepwise`] has made of terms.
    lifted: FxHashMap<Term, Term>,
}

impl Preprocessor {
    /// One that leaves no `distinct`, however long.
    pub fn for_circuits() -> Self {
        let mut preprocessor = Self::default();
        preprocessor.rewriter.compares_all_pairs = true;
        preprocessor
    }

    /// From now on does only what a certificate can justify. It must be new.
    pub fn keep_to_proofs(&mut self) {
        (self.rewriter.is_plain, self.rewriter.compares_all_pairs) = (true, true);
    }

    /// Formulas that can be satisfied, with all earlier ones, just if `assertions` can. They belong to `scope`.
    /// Symbols that no earlier formula mentions may be solved. If this is stopped, nothing has changed.
    pub fn assertions(
        &mut self,
        terms: &mut TermStore,
        assertions: &[Term],
        scope: u32,
        options: &Options,
        budget: &Budget,
    ) -> Result<Vec<Term>, Stopped> {
        let (mut formulas, is_plain) = (Vec::with_capacity(assertions.len()), self.rewriter.is_plain);
        for &assertion in assertions {
            formulas.push(self.normal_form(terms, assertion, budget)?);
        }
        if !is_plain && let Some(promise) = matching::overbooking(terms, assertions, budget)? {
            self.promises.note(|| promise);
            formulas.push(Term::FALSE);
        }
        self.reduce_surds(terms, &mut formulas, budget)?;
        // An interpolant must speak of the assumed symbols themselves.
        if options.solve_equalities && !options.interpolation {
            let solved =
                solve::solve(&mut formulas, terms, &mut self.rewriter, &self.substitution, &mut self.promises, budget)?;
            self.substitution.extend(solved, scope);
        }
        for formula in formulas.iter_mut().filter(|_| is_plain) {
            *formula = self.lift_stepwise(terms, *formula, budget)?;
        }
        self.substitution.freeze(terms, &formulas, scope);
        Ok(formulas)
    }

    /// A term that equals `term` wherever the assertions hold. Its symbols are not solved while `scope` is open.
    pub fn term(&mut self, terms: &mut TermStore, term: Term, scope: u32, budget: &Budget) -> Result<Term, Stopped> {
        let normal = self.normal_form(terms, term, budget)?;
        self.substitution.freeze(terms, &[normal], scope);
        Ok(normal)
    }

    fn normal_form(&mut self, terms: &mut TermStore, term: Term, budget: &Budget) -> Result<Term, Stopped> {
        let term = self.substitution.apply(terms, self.lowering.flat(term), &mut self.promises);
        let normal = self.promises.rewrite(&mut self.rewriter, terms, term, budget)?;
        let mut formulas = vec![normal];
        for (disjunction, equality) in diamonds::common_equalities(terms, normal, budget)? {
            self.promises.note(|| Promise::Implied(disjunction, equality));
            formulas.push(self.promises.rewrite(&mut self.rewriter, terms, equality, budget)?);
        }
        let all = if formulas.len() == 1 { normal } else { boolean::and(terms, &formulas) };
        if all == Term::FALSE {
            self.promises.note(|| Promise::Implied(terms.formula(Op::And, &formulas), all));
        }
        Ok(all)
    }

    /// Forgets what the scopes deeper than `scope` solved or mentioned.
    pub fn pop_to(&mut self, scope: u32) {
        self.substitution.pop_to(scope);
    }

    /// Gives the solved and the split symbols their values.
    pub fn extend_model(&self, terms: &TermStore, model: &mut Model, budget: &Budget) -> Result<(), EvalError> {
        self.substitution.extend_model(terms, model, budget).map(|()| self.lowering.extend_model(model))
    }
}
