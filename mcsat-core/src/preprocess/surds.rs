//! Lowers the powers of a number that an equation of its own defines, as `y² = 5` does, so that projections stay small.

use mcsat_algebra::{Budget, Monomial, Poly, Stopped};
use rustc_hash::FxHashMap;

use super::{Preprocessor, Promise};
use crate::rewrite::boolean::conjuncts;
use crate::term::{Condition, Op, Sort, Term, TermStore, Visit};

impl Preprocessor {
    /// Replaces each such power in `formulas`, which are in normal form, by its remainder.
    pub(super) fn reduce_surds(
        &mut self,
        terms: &mut TermStore,
        formulas: &mut Vec<Term>,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let mut equations = FxHashMap::default();
        for atom in conjuncts(terms, formulas) {
            let has_power = |&side: &Term| {
                [side].iter().chain(terms.args(side)).any(|&part| matches!(terms.op(part), Op::Pow(_) | Op::Mul))
            };
            if *terms.op(atom) == Op::Eq
                && terms.args(atom).iter().any(has_power)
                && let Some(Condition { poly, .. }) = Condition::of(atom, terms, &mut self.rewriter.expander, budget)?
                && let [x] = poly.variables()[..]
                && *terms.sort(x.into()) == Sort::Real
            {
                equations.entry(Term::from(x)).or_insert((atom, poly));
            }
        }
        if equations.is_empty() {
            return Ok(());
        }
        let mut images: FxHashMap<Term, Term> = equations.values().map(|&(atom, _)| (atom, atom)).collect();
        for power in terms.post_order(formulas, |term| Visit::unless(images.contains_key(&term))) {
            let (&Op::Pow(exponent), &[base]) = (terms.op(power), terms.args(power)) else { continue };
            let Some((atom, poly)) = equations.get(&base).filter(|(_, poly)| poly.total_degree() <= exponent) else {
                continue;
            };
            let monomial = Poly::term(Monomial::power(base.into(), exponent), 1.into());
            let (remainder, times) = monomial.pseudo_remainder(poly, base.into(), budget)?;
            let lead = &poly.terms()[0].1;
            let remainder = terms.polynomial(&remainder, &lead.pow(times));
            let equal = terms.intern(Op::Eq, &[power, remainder], Sort::Bool);
            self.promises.note(|| Promise::Implied(*atom, equal));
            images.insert(power, remainder);
        }
        // An equation stays as it is wherever it occurs, and it holds, so it justifies the rest.
        for formula in formulas {
            let image = self.promises.replace(terms, *formula, &mut images);
            if image != *formula {
                *formula = self.promises.rewrite(&mut self.rewriter, terms, image, budget)?;
            }
        }
        Ok(())
    }
}
