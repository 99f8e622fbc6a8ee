//! Turns pseudo-Boolean comparisons, such as `ite(p, 1, 0) + ite(q, 2, 0) ≤ 2`, into decision diagrams.
//!
//! It pays because unit propagation then sees all that one such comparison implies, and arithmetic sees little of it.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use mcsat_algebra::{Budget, Integer, Monomial, Sign, Stopped};

use super::boolean;
use crate::term::{Condition, Expander, Op, Signs, Term, TermStore};
use crate::threshold::Threshold;

/// A diagram with more nodes than this for each summand is left to arithmetic.
const MAX_WIDTH: Threshold<usize> = Threshold(64, 1);

/// The work that multiplying out a supposed count may take.
const MAX_EXPANSION: Threshold<u64> = Threshold(1_000_000, 300);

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

/// Says that from `least` to `most` of some formulas hold.
#[derive(Clone, Debug)]
pub struct Count {
    pub literals: Vec<Term>,
    pub least: usize,
    pub most: usize,
}

/// What `atom` says, if it bounds a sum of choices with equal weights, none of which comes twice.
pub fn count(atom: Term, terms: &mut TermStore, budget: &Budget) -> Result<Option<Count>, Stopped> {
    let has_choice = |&sum: &Term| terms.args(sum).iter().any(|&summand| *terms.op(summand) == Op::Ite);
    let Some(side) = terms.args(atom).iter().position(|side| *terms.op(*side) == Op::Add && has_choice(side)) else {
        return Ok(None);
    };
    let expand = || Condition::of(atom, terms, &mut Expander::default(), budget);
    let Some(Some(mut condition)) = budget.attempt(MAX_EXPANSION.get(), expand)? else { return Ok(None) };
    if side == 1 {
        condition = Condition { poly: -&condition.poly, signs: condition.signs.times(Sign::Negative) };
    }
    Ok(summands(&condition, terms).and_then(|(summands, bound)| bounds(&summands, bound, condition.signs)))
}

fn bounds(summands: &[Summand], bound: i128, signs: Signs) -> Option<Count> {
    let literals = Vec::from_iter(summands.iter().map(|&(literal, _)| literal).collect::<BTreeSet<_>>());
    let weight = summands[0].1;
    let is_allowed = |number: &usize| match (*number as i128 * weight).cmp(&bound) {
        Ordering::Less => signs.contains(Sign::Negative),
        Ordering::Equal => signs.contains(Sign::Zero),
        Ordering::Greater => signs.contains(Sign::Positive),
    };
    let (least, most) = ((0..=literals.len()).find(is_allowed)?, (0..=literals.len()).rfind(is_allowed)?);
    let is_plain = literals.len() == summands.len() && summands.iter().all(|&(_, other)| other == weight);
    is_plain.then_some(Count { literals, least, most })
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
        if size > MAX_WIDTH.get() * summands.len() {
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
