//! Looks for a counterexample to an arithmetic clause by exact evaluation, inside its cell and on the border.

use std::collections::BTreeMap;

use mcsat_algebra::{Budget, Point, Poly, Rational, Real, Stopped, Variable};

use super::Finding;
use crate::search::{Claim, Source};
use crate::term::{Condition, Expander, Op, Signs, Sort, Symbol, Term, TermStore};

/// The number of moves of the walk.
const MOVES: usize = 24;

/// A literal: a sign condition on `poly`, or on `x - root` for a root of `poly` in `x`.
pub(super) struct Comparison {
    pub poly: Poly,
    pub signs: Signs,
    /// The variable, the index from 0, and the literal's truth value where there is no such root.
    pub root: Option<(Variable, usize, bool)>,
}

/// A clause of comparisons, whose atomic terms can take any values.
pub(super) struct NumericClause(pub Vec<Comparison>);

struct Values(BTreeMap<Variable, Real>);

impl Point for Values {
    fn value(&self, x: Variable) -> &Real {
        &self.0[&x]
    }
}

/// The polynomial and the index, from 1, if `term` is a root.
pub(super) fn as_root(term: Term, terms: &TermStore) -> Option<(Term, usize)> {
    let &[function, poly, index] = terms.args(term) else { return None };
    let index = terms.value(index)?.as_rational()?.numerator().to_u64()? as usize;
    (*terms.op(function) == Op::Symbol(Symbol::root().clone())).then_some((poly, index))
}

impl Comparison {
    fn new(
        literal: Term,
        terms: &TermStore,
        expander: &mut Expander,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let truth = *terms.op(literal) != Op::Not;
        let atom = if truth { literal } else { terms.args(literal)[0] };
        let (poly, signs) = match (Condition::of(atom, terms, expander, budget)?, terms.op(atom), terms.args(atom)) {
            (Some(Condition { poly, signs }), ..) => (poly, signs),
            (_, Op::Distinct, &[left, right]) if terms.sort(left).is_numeric() => {
                (expander.difference(terms, left, right, budget)?, Signs::NE)
            }
            _ => return Ok(None),
        };
        let (signs, args) = (signs.with_truth(truth), terms.args(atom));
        Ok(Some(match as_root(args[1], terms) {
            Some((poly, index)) => {
                let poly = expander.expand(terms, poly, budget)?.numerator.clone();
                Self { poly, signs, root: Some((args[0].into(), index - 1, !truth)) }
            }
            None => Self { poly, signs, root: None },
        }))
    }

    fn holds(&self, point: &Values, budget: &Budget) -> Result<bool, Stopped> {
        let Some((x, index, if_missing)) = self.root else {
            return Ok(self.signs.contains(self.poly.sign_at(point, budget)?));
        };
        let roots = self.poly.signs_along(x, point, budget)?.roots;
        Ok(roots.get(index).map_or(if_missing, |root| self.signs.contains(point.value(x).cmp(root).into())))
    }
}

impl NumericClause {
    /// `None` if the claim may rest on more than arithmetic.
    pub fn new(
        claim: &Claim,
        terms: &TermStore,
        expander: &mut Expander,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let is_free = |x: &Variable| match terms.op((*x).into()) {
            Op::Symbol(_) => true,
            _ if claim.source == Source::Preprocessing => false,
            Op::Apply | Op::Select(_) | Op::Bv(_) => false,
            Op::Div | Op::IntDiv | Op::Mod | Op::ToInt | Op::Root(_) | Op::Constant(_) => claim.source != Source::Axiom,
            _ => true,
        };
        let mut comparisons = Vec::new();
        for &literal in &claim.literals {
            match Comparison::new(literal, terms, expander, budget)? {
                Some(comparison) if comparison.poly.variables().iter().all(is_free) => comparisons.push(comparison),
                _ => return Ok(None),
            }
        }
        Ok(Some(Self(comparisons)))
    }

    /// Walks from the trail's point, one variable at a time, over the points where the fewest literals hold.
    pub fn sample(
        &self,
        claim: &Claim,
        terms: &TermStore,
        rng: &mut fastrand::Rng,
        budget: &Budget,
    ) -> Result<Finding, Stopped> {
        let is_integer = |x: Variable| *terms.sort(x.into()) == Sort::Int;
        let mut point = Values(self.0.iter().flat_map(|c| c.poly.variables()).map(|x| (x, Real::ZERO)).collect());
        let all: Vec<Variable> = point.0.keys().copied().collect();
        let mut eliminated = all.clone();
        for (term, value) in &claim.point {
            let (x, number) = (Variable::from(*term), value.as_number().cloned().unwrap_or(Real::ZERO));
            point.0.insert(x, if is_integer(x) { number.floor().into() } else { number });
            eliminated.retain(|&other| other != x);
        }
        for _ in 0..MOVES {
            let probes = eliminated.iter().copied().filter(|_| eliminated.len() < 3);
            for x in probes.chain(rng.choice(&all).copied()) {
                if self.move_along(x, is_integer(x), &mut point, rng, budget)? == 0 {
                    return Ok(Finding::Refuted);
                }
            }
        }
        Ok(Finding::Plausible)
    }

    /// Moves `x` to a random one of the best values, and returns how many literals hold there.
    fn move_along(
        &self,
        x: Variable,
        is_integer: bool,
        point: &mut Values,
        rng: &mut fastrand::Rng,
        budget: &Budget,
    ) -> Result<usize, Stopped> {
        let mut candidates = self.candidates(x, is_integer, point, rng, budget)?;
        rng.shuffle(&mut candidates);
        let mut best = (usize::MAX, point.value(x).clone());
        for candidate in candidates {
            point.0.insert(x, candidate.clone());
            let count =
                self.0.iter().try_fold(0, |count, c| c.holds(point, budget).map(|holds| count + usize::from(holds)))?;
            if count < best.0 {
                best = (count, candidate);
            }
        }
        point.0.insert(x, best.1);
        Ok(best.0)
    }

    /// The roots in `x`, and between each two the simplest number and some near the ends; for an integer, their roundings.
    fn candidates(
        &self,
        x: Variable,
        is_integer: bool,
        point: &Values,
        rng: &mut fastrand::Rng,
        budget: &Budget,
    ) -> Result<Vec<Real>, Stopped> {
        let mut roots = vec![point.value(x).clone()];
        for comparison in self.0.iter().filter(|comparison| comparison.poly.degree(x) > 0) {
            roots.extend(comparison.poly.signs_along(x, point, budget)?.roots);
        }
        roots.sort();
        roots.dedup();
        let mut candidates = roots.clone();
        for index in 0..=roots.len() {
            let (below, above) = (index.checked_sub(1).map(|index| &roots[index]), roots.get(index));
            candidates
                .push(Real::simplest_between(below.map(|root| (root, false)), above.map(|root| (root, false))).into());
        }
        for root in &roots {
            let (bits, step) = (rng.u32(1..8), Rational::from(1i64 << rng.u32(..5)));
            let (low, high) = root.bounds(bits);
            let step = &step * &Rational::dyadic(1.into(), bits as usize / 2);
            candidates.extend([&low - &step, &high + &step].map(Real::from));
        }
        if is_integer {
            candidates = candidates.iter().flat_map(|number| [number.floor(), number.ceil()].map(Real::from)).collect();
        }
        Ok(candidates)
    }
}
