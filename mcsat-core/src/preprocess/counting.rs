//! Turns pseudo-Boolean comparisons, such as `ite(p, 1, 0) + ite(q, 2, 0) ≤ 2`, into decision diagrams.
//!
//! It pays because unit propagation then sees all that one such comparison implies, and arithmetic sees little of it.

use std::collections::{BTreeMap, BTreeSet};

use mcsat_algebra::{Budget, Integer, Monomial, Sign, Stopped};

use super::boolean;
use crate::term::{Condition, Op, Term, TermStore};

/// A diagram with more nodes than this for each summand is left to arithmetic.
const MAX_WIDTH: usize = 64;

/// A formula, and the positive weight that it adds where it holds.
type Summand = (Term, i128);

/// A formula without arithmetic for a condition on a sum of choices between two integers.
pub(super) fn encode(condition: &Condition, terms: &mut TermStore, budget: &Budget) -> Result<Option<Term>, Stopped> {
    let Some((summands, bound)) = summands(condition, terms) else { return Ok(None) };
    // Each side gets a monotone formula of its own, since only those propagate fully.
    let admits_equality = condition.signs.contains(Sign::Zero);
    let signs = condition.signs.with_truth(admits_equality);
    let mut sides = Vec::new();
    for (side, limit) in [(Sign::Negative, bound - 1), (Sign::Positive, bound)] {
        if !signs.contains(side) {
            let Some(at_most) = diagram(&summands, limit, terms, budget)? else { return Ok(None) };
            sides.push(if side == Sign::Positive { at_most } else { boolean::not(terms, at_most) });
        }
    }
    let formula = boolean::and(terms, &sides);
    Ok(Some(if admits_equality { formula } else { boolean::not(terms, formula) }))
}

/// Summands, heaviest first, and a bound, such that their sum minus the bound is the condition's polynomial.
fn summands(condition: &Condition, terms: &mut TermStore) -> Option<(Vec<Summand>, i128)> {
    let (mut summands, mut bound) = (Vec::new(), 0);
    for (monomial, factor) in condition.poly.terms() {
        if monomial.is_one() {
            bound -= small(factor)?;
            continue;
        }
        let (formula, branches) = choice(monomial, terms)?;
        let [then, otherwise] = [small(&(factor * &branches[0]))?, small(&(factor * &branches[1]))?];
        bound -= then.min(otherwise);
        summands
            .push((if then > otherwise { formula } else { boolean::not(terms, formula) }, (then - otherwise).abs()));
    }
    summands.sort_by_key(|&(_, weight)| -weight);
    (summands.len() > 1).then_some((summands, bound))
}

/// Sums of these cannot overflow.
fn small(number: &Integer) -> Option<i128> {
    number.to_i64().map(i128::from)
}

/// The condition and the branches of a monomial that is an `ite` of two integers.
fn choice(monomial: &Monomial, terms: &TermStore) -> Option<(Term, [Integer; 2])> {
    let &[(variable, 1)] = monomial.powers() else { return None };
    let (Op::Ite, &[formula, then, otherwise]) = (terms.op(variable.into()), terms.args(variable.into())) else {
        return None;
    };
    let integer = |branch: Term| terms.value(branch)?.as_integer().cloned();
    Some((formula, [integer(then)?, integer(otherwise)?]))
}

/// For each summand, the room that those before it may have left, where that does not decide the comparison.
fn layers(summands: &[Summand], bound: i128, budget: &Budget) -> Result<Option<Vec<BTreeSet<i128>>>, Stopped> {
    let mut rest: i128 = summands.iter().map(|&(_, weight)| weight).sum();
    let (mut layers, mut rooms, mut size) = (Vec::new(), vec![bound], 0);
    for &(_, weight) in summands {
        let layer: BTreeSet<i128> = rooms.into_iter().filter(|room| (0..rest).contains(room)).collect();
        budget.spend(5 + 10 * layer.len() as u64)?;
        size += layer.len();
        if size > MAX_WIDTH * summands.len() {
            return Ok(None);
        }
        rooms = layer.iter().flat_map(|&room| [room, room - weight]).collect();
        rest -= weight;
        layers.push(layer);
    }
    Ok(Some(layers))
}

/// The formula that says that the sum is at most `bound`, unless it would be too large.
fn diagram(summands: &[Summand], bound: i128, terms: &mut TermStore, budget: &Budget) -> Result<Option<Term>, Stopped> {
    let Some(layers) = layers(summands, bound, budget)? else { return Ok(None) };
    let fits =
        |nodes: &BTreeMap<i128, Term>, room: i128| nodes.get(&room).copied().unwrap_or(Term::from_bool(room >= 0));
    let mut below = BTreeMap::new();
    for (&(formula, weight), layer) in summands.iter().zip(layers).rev() {
        budget.spend(60 * layer.len() as u64)?;
        let node = |room: i128| {
            let (without, with) = (fits(&below, room), fits(&below, room - weight));
            if with == without {
                return (room, with);
            }
            let absent = boolean::not(terms, formula);
            let affordable = boolean::or(terms, [absent, with]);
            (room, boolean::and(terms, &[without, affordable]))
        };
        below = layer.into_iter().map(node).collect();
    }
    Ok(Some(fits(&below, bound)))
}
