//! Solves top-level equalities for symbols, as long as the formulas do not grow much.
//!
//! It works in rounds. A round solves no symbol that one of its definitions mentions, so no cycle can arise, and then
//! substitutes all its solutions in one pass.

use mcsat_algebra::{Budget, Field, FieldPoly, Monomial, Poly, Stopped, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::substitution::{Solution, Substitution};
use super::{Promise, Promises};
use crate::rewrite::boolean::{conjuncts, strip};
use crate::rewrite::{Rewriter, Words};
use crate::term::{BitVector, Condition, Op, Sort, Term, TermSet, TermStore, Visit};
use crate::threshold::Threshold;

const MAX_ROUNDS: Threshold<usize> = Threshold(40, 2);
/// The number of monomials that solving one symbol may add to the problem.
const MAX_GROWTH: Threshold<u64> = Threshold(100, 2);

/// Replaces `formulas` by formulas without the symbols that it returns solutions for, oldest first.
pub(super) fn solve(
    formulas: &mut Vec<Term>,
    terms: &mut TermStore,
    rewriter: &mut Rewriter,
    earlier: &Substitution,
    promises: &mut Promises,
    budget: &Budget,
) -> Result<Vec<Solution>, Stopped> {
    let mut solutions = Vec::new();
    for _ in 0..MAX_ROUNDS.get() {
        *formulas = conjuncts(terms, formulas);
        let (images, mentioned) = Default::default();
        let mut round = Round { terms, rewriter, earlier, budget, formulas, images, mentioned, uses: None };
        let (before, mut unsolved) = (solutions.len(), Vec::new());
        for &formula in formulas.iter() {
            if let Some((symbol, definition)) = round.solve(formula)?
                && round.accepts(symbol, definition)
            {
                promises.note(|| Promise::Solved { formula, symbol, definition });
                solutions.push((symbol, promises.define(round.terms, (symbol, definition), &mut round.images)));
            } else {
                unsolved.push(formula);
            }
        }
        if solutions.len() == before {
            break;
        }
        let mut images = round.images;
        for formula in &mut unsolved {
            let image = promises.replace(terms, *formula, &mut images);
            if image != *formula {
                *formula = promises.rewrite(rewriter, terms, image, budget)?;
            }
        }
        *formulas = unsolved;
    }
    Ok(solutions)
}

/// How a numeric symbol occurs in the formulas.
#[derive(Clone, Copy, Default)]
struct Uses {
    /// The number of monomials and other terms that have it.
    count: u64,
    /// Its highest exponent.
    degree: u32,
    is_in_product: bool,
}

struct Round<'a> {
    terms: &'a mut TermStore,
    rewriter: &'a mut Rewriter,
    earlier: &'a Substitution,
    budget: &'a Budget,
    formulas: &'a [Term],
    /// The solved symbols, and the terms of their definitions, with the solutions substituted.
    images: FxHashMap<Term, Term>,
    /// The terms under the definitions that were tried.
    mentioned: TermSet,
    uses: Option<FxHashMap<Term, Uses>>,
}

impl Round<'_> {
    fn solve(&mut self, formula: Term) -> Result<Option<Solution>, Stopped> {
        let (atom, truth) = strip(self.terms, formula);
        if self.is_solvable(atom) {
            return Ok(Some((atom, Term::from_bool(truth))));
        }
        let (&[left, right], Op::Eq) = (self.terms.args(atom), self.terms.op(atom)) else { return Ok(None) };
        if self.terms.sort(left).is_numeric() {
            let condition = Condition::of(atom, self.terms, &mut self.rewriter.expander, self.budget)?;
            return condition.filter(|_| truth).map_or(Ok(None), |condition| self.solve_polynomial(&condition.poly));
        }
        if truth && self.terms.sort(left).width().is_some() && !self.is_solvable(left) && !self.is_solvable(right) {
            return Ok(self.solve_sum(left, right));
        }
        if let Some((field, poly)) = self.rewriter.field_expander.equation(self.terms, atom, self.budget)? {
            let solvable: Vec<_> =
                poly.variables().into_iter().map(Term::from).filter(|&x| truth && self.is_solvable(x)).collect();
            return Ok(field_solution(self.terms, poly, &field, &solvable));
        }
        let (symbol, mut definition) = if self.is_solvable(right) { (right, left) } else { (left, right) };
        if !self.is_solvable(symbol) || !truth && *self.terms.sort(symbol) != Sort::Bool {
            return Ok(None);
        }
        if !truth {
            definition = crate::rewrite::boolean::not(self.terms, definition);
        }
        Ok(Some((symbol, definition)))
    }

    /// Solves an equation between bit-vectors for a symbol that it adds or subtracts.
    fn solve_sum(&mut self, left: Term, right: Term) -> Option<Solution> {
        let mut rest = Words::new(self.terms).difference(left, right);
        // Any other coefficient would turn those of the rest into dense constants.
        let is_unit = |factor: &BitVector| factor.bits.is_one() || factor.neg().bits.is_one();
        let (&symbol, _) = rest.summands.iter().rfind(|&(&term, factor)| self.is_solvable(term) && is_unit(factor))?;
        let factor = rest.summands.remove(&symbol)?.neg();
        Some((symbol, Words::new(self.terms).total(&rest.scaled(&factor))))
    }

    fn is_solvable(&self, term: Term) -> bool {
        matches!(self.terms.op(term), Op::Symbol(symbol) if !symbol.is_function())
            && !self.earlier.is_frozen(term)
            && !self.images.contains_key(&term)
            && !self.mentioned.contains(term)
    }

    /// Whether the definition fits the symbol, and does not mention it.
    fn accepts(&mut self, symbol: Term, definition: Term) -> bool {
        let below = self.terms.post_order(&[definition], |term| Visit::unless(self.mentioned.contains(term)));
        for term in below {
            self.mentioned.insert(term);
        }
        !self.mentioned.contains(symbol) && self.terms.sort(definition).is_subsort_of(self.terms.sort(symbol))
    }

    /// Solves `poly = 0` for the symbol that makes the formulas grow least.
    fn solve_polynomial(&mut self, poly: &Poly) -> Result<Option<Solution>, Stopped> {
        let variables = poly.variables();
        // Growth is estimated from the formulas as they stand, so equations over solved symbols wait a round.
        let is_solved = |&x: &Variable| self.images.get(&x.into()).is_some_and(|&image| image != x.into());
        if variables.iter().any(is_solved) {
            return Ok(None);
        }
        self.budget.spend(10 * poly.terms().len() as u64)?;
        let in_products: FxHashSet<Variable> = (poly.terms().iter().filter(|(monomial, _)| monomial.degree() > 1))
            .flat_map(|(monomial, _)| monomial.powers().iter().map(|&(x, _)| x))
            .collect();
        let is_integral = self.terms.is_integral(poly);
        let mut candidates = Vec::new();
        for (monomial, coefficient) in poly.terms() {
            if let &[(x, 1)] = monomial.powers()
                && self.is_solvable(x.into())
                && !in_products.contains(&x)
                && (*self.terms.sort(x.into()) == Sort::Real || is_integral && coefficient.abs().is_one())
            {
                candidates.push((self.growth(x.into(), poly), x, coefficient));
            }
        }
        let best = candidates
            .into_iter()
            .filter(|&(growth, ..)| growth <= MAX_GROWTH.get())
            .min_by_key(|&(growth, ..)| growth);
        let Some((_, x, coefficient)) = best else { return Ok(None) };
        let rest = &Poly::term(Monomial::power(x, 1), coefficient.clone()) - poly;
        Ok(Some((x.into(), self.terms.polynomial(&rest, coefficient))))
    }

    /// An estimate of the monomials that solving `equation` for `symbol` adds.
    fn growth(&mut self, symbol: Term, equation: &Poly) -> u64 {
        let uses = self.uses.get_or_insert_with(|| count_uses(self.terms, self.formulas));
        let uses = uses.get(&symbol).copied().unwrap_or_default();
        let size = equation.terms().len() as u64 - 1;
        if uses.is_in_product && !equation.is_linear() {
            // The degree would rise, and projection is far more sensitive to that than to one more variable.
            return u64::MAX;
        }
        size.saturating_pow(uses.degree.max(1)).saturating_sub(1).saturating_mul(uses.count.saturating_sub(1))
    }
}

fn count_uses(terms: &TermStore, formulas: &[Term]) -> FxHashMap<Term, Uses> {
    let mut uses: FxHashMap<Term, Uses> = FxHashMap::default();
    // Parents come first, so a monomial knows how often it is used before it passes that on to its factors.
    for parent in terms.post_order(formulas, |_| Visit::Enter).into_iter().rev() {
        let args = terms.args(parent);
        let own = uses.get(&parent).copied().unwrap_or_default();
        let passed = match terms.op(parent) {
            Op::Pow(degree) => Uses { degree: *degree, is_in_product: true, ..own },
            Op::Mul => {
                Uses { is_in_product: args.iter().filter(|&&arg| terms.value(arg).is_none()).count() > 1, ..own }
            }
            Op::Add => own,
            _ => Uses { count: 1, degree: 1, is_in_product: false },
        };
        for &arg in args.iter().filter(|&&arg| terms.sort(arg).is_numeric()) {
            let entry = uses.entry(arg).or_default();
            entry.count = entry.count.saturating_add(passed.count);
            entry.degree = entry.degree.max(passed.degree);
            entry.is_in_product |= passed.is_in_product;
        }
    }
    uses
}

/// A symbol that `poly = 0` gives as a linear function of at most one other term, and that function.
///
/// Longer definitions stay: substituting the gates of a circuit into each other would double the degree at each.
fn field_solution(terms: &mut TermStore, poly: FieldPoly, field: &Field, solvable: &[Term]) -> Option<(Term, Term)> {
    let &symbol = solvable.last().filter(|_| poly.degree() == 1 && poly.variables().len() <= 2)?;
    let coefficient = &poly.terms().iter().find(|term| term.0.degree_in(symbol.into()) == 1)?.1;
    let factor = field.neg(&field.inverse(coefficient));
    let definition = FieldPoly::variable(symbol.into()).add_scaled(&factor, &poly, field);
    Some((symbol, terms.field_polynomial(&definition, field)))
}
