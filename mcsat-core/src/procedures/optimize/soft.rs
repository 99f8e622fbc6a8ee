//! Sums of choices, such as soft constraints, by cores (OLL).
//!
//! The goal is a ceiling less the weights of the wishes that fail. A core lowers the ceiling by its least weight, and
//! moves that weight from its members to a new wish: that no second one of them fails.

use indexmap::IndexMap;
use mcsat_algebra::Rational;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::ascent::{Ascent, Reply};
use crate::solver::{Bound, Halt, SolverError};
use crate::term::{Expander, Op, Sort, Symbol, Term, TermStore};
use crate::threshold::Threshold;

/// The work of the first question. It doubles whenever it runs out.
const PATIENCE: Threshold<u64> = Threshold(3_000_000, 1000);
/// The work of one try to leave a wish out of a core.
const SHRINKING_WORK: Threshold<u64> = Threshold(200_000, 500);

/// A node of a totaliser, which counts the wishes under it that fail.
struct Counter {
    children: Option<[usize; 2]>,
    size: usize,
    /// As many as were needed so far: formulas that are false if more wishes fail than their position.
    at_most: Vec<Term>,
}

pub(super) struct Cores {
    ceiling: Rational,
    /// Those with a positive weight.
    wishes: IndexMap<Term, Rational, FxBuildHasher>,
    /// Only wishes of at least this weight are assumed.
    stratum: Rational,
    /// Cores that wait for their counters, each with its weight. They wait until the other wishes can all be met.
    pending: Vec<(Vec<Term>, Rational)>,
    counters: Vec<Counter>,
    /// For a wish that is an output: its counter, and its position there.
    outputs: FxHashMap<Term, (usize, usize)>,
    patience: u64,
}

/// The condition and the branches of `term`, if it chooses between two rational numbers.
pub(super) fn as_choice(terms: &TermStore, term: Term) -> Option<(Term, [Rational; 2])> {
    let (Op::Ite, &[formula, then, otherwise]) = (terms.op(term), terms.args(term)) else { return None };
    Some((formula, [terms.as_fraction(then)?, terms.as_fraction(otherwise)?]))
}

impl Cores {
    /// For a goal that is a sum of choices between rational numbers.
    pub fn of(ascent: &mut Ascent) -> Result<Option<Self>, Halt> {
        let (goal, budget, terms) = (ascent.goal, ascent.budget, ascent.terms());
        let sum = Expander::default().expand(terms, goal, budget)?;
        let (mut ceiling, mut gains) = (Rational::ZERO, Vec::new());
        for (monomial, factor) in sum.numerator.terms() {
            let (mut factor, mut choice) = (Rational::new(factor.clone(), sum.denominator.clone()), None);
            for &(x, exponent) in monomial.powers() {
                match (terms.as_fraction(x.into()), as_choice(terms, x.into())) {
                    (Some(number), _) if exponent == 1 => factor *= &number,
                    (_, found @ Some(_)) if exponent == 1 && choice.is_none() => choice = found,
                    _ => return Ok(None),
                }
            }
            let (formula, branches) = choice.unwrap_or((Term::TRUE, [Rational::ONE; 2]));
            let [then, otherwise] = branches.map(|branch| branch * &factor);
            ceiling += (&then).max(&otherwise);
            gains.push((formula, &then - &otherwise));
        }
        let (wishes, stratum, pending, counters, outputs) = Default::default();
        let mut cores = Self { ceiling, wishes, stratum, pending, counters, outputs, patience: PATIENCE.get() };
        for (formula, gain) in gains.into_iter().filter(|(_, gain)| !gain.is_zero()) {
            let wanted = if gain.is_positive() { formula } else { ascent.terms().formula(Op::Not, &[formula]) };
            let wish = ascent.terms().symbol(&Symbol::new("wish", Sort::Bool));
            ascent.assert(Op::Implies, &[wish, wanted])?;
            cores.wishes.insert(wish, gain.abs());
        }
        cores.descend(None);
        ascent.lower(Bound::At(cores.ceiling.clone().into()))?;
        Ok(Some(cores))
    }

    /// Asks one question.
    pub fn step(&mut self, ascent: &mut Ascent) -> Result<(), Halt> {
        let assumed = self.wishes.iter().filter(|(_, weight)| **weight >= self.stratum);
        let (assumed, start) = (Vec::from_iter(assumed.map(|(&wish, _)| wish)), ascent.budget.spent());
        match ascent.ask(&assumed, self.patience)? {
            Reply::OutOfWork => self.patience = self.patience.saturating_mul(2),
            Reply::Refuted(blamed) => {
                let core = blamed.into_iter().map(|position| assumed[position]).collect();
                let core = self.shrunk(core, ascent.budget.spent() - start, ascent)?;
                self.pay(core, ascent)?;
            }
            Reply::Found if self.pending.is_empty() => self.descend(Some(self.stratum.clone())),
            Reply::Found => self.relax(ascent)?,
        }
        Ok(())
    }

    /// Once the bounds are closed, if cores have closed them: a formula that admits just the best models.
    pub fn tie(mut self, ascent: &mut Ascent) -> Result<Option<Term>, Halt> {
        if ascent.low != Bound::At(self.ceiling.clone().into()) {
            return Ok(None);
        }
        self.relax(ascent)?;
        Ok(Some(ascent.terms().formula(Op::And, &Vec::from_iter(self.wishes.into_keys()))))
    }

    /// Takes in the heaviest wishes below `limit`, and those of half their weight.
    fn descend(&mut self, limit: Option<Rational>) {
        let lighter = self.wishes.values().filter(|&weight| limit.as_ref().is_none_or(|limit| weight < limit));
        self.stratum = lighter.max().map_or(Rational::ZERO, |weight| weight / &Rational::from(2));
    }

    /// Leaves out what a little work shows to be needless, the lightest first. Finding `core` took `work`.
    fn shrunk(&self, mut core: Vec<Term>, work: u64, ascent: &mut Ascent) -> Result<Vec<Term>, Halt> {
        core.sort_by_key(|wish| &self.wishes[wish]);
        let (end, mut needed) = (ascent.budget.spent() + 2 * work + SHRINKING_WORK.get(), 0);
        while core.len() > 2 && needed < core.len() && ascent.budget.spent() < end && ascent.is_open() {
            let rest = [&core[..needed], &core[needed + 1..]].concat();
            match ascent.ask(&rest, SHRINKING_WORK.get() + work / 4)? {
                Reply::Refuted(blamed) => core = blamed.into_iter().map(|position| rest[position]).collect(),
                _ => needed += 1,
            }
        }
        Ok(core)
    }

    fn pay(&mut self, core: Vec<Term>, ascent: &mut Ascent) -> Result<(), Halt> {
        let Some(weight) = core.iter().map(|wish| &self.wishes[wish]).min().cloned() else {
            return Err(SolverError::Internal("a problem with a model was refuted".into()).into());
        };
        core.iter().for_each(|wish| self.wishes[wish] -= &weight);
        self.wishes.retain(|_, weight| weight.is_positive());
        self.ceiling -= &weight;
        self.pending.push((core, weight));
        ascent.lower(Bound::At(self.ceiling.clone().into()))
    }

    /// Makes the wishes that the pending cores call for.
    fn relax(&mut self, ascent: &mut Ascent) -> Result<(), Halt> {
        for (core, weight) in std::mem::take(&mut self.pending) {
            let mut looser: Vec<_> = core.iter().filter_map(|wish| self.outputs.get(wish).copied()).collect();
            looser.push((self.count(&core), 0));
            for (counter, position) in looser {
                if position + 1 < self.counters[counter].size {
                    self.extend(counter, position + 2, ascent)?;
                    let wish = self.counters[counter].at_most[position + 1];
                    self.outputs.insert(wish, (counter, position + 1));
                    *self.wishes.entry(wish).or_default() += &weight;
                }
            }
            let failures: Vec<Term> = core.iter().map(|&wish| ascent.terms().formula(Op::Not, &[wish])).collect();
            ascent.assert(Op::Or, &failures)?;
        }
        Ok(())
    }

    /// A new counter. Its depth, and so that of the recursion, is logarithmic.
    fn count(&mut self, wishes: &[Term]) -> usize {
        let (left, right) = wishes.split_at(wishes.len() / 2);
        let children = (!left.is_empty()).then(|| [self.count(left), self.count(right)]);
        let at_most = if children.is_none() { wishes.to_vec() } else { Vec::new() };
        self.counters.push(Counter { children, size: wishes.len(), at_most });
        self.counters.len() - 1
    }

    /// Gives a counter its first `length` outputs.
    fn extend(&mut self, counter: usize, length: usize, ascent: &mut Ascent) -> Result<(), Halt> {
        let Counter { children: Some(children), size, ref at_most } = self.counters[counter] else { return Ok(()) };
        let missing = at_most.len()..length.min(size);
        children.into_iter().try_for_each(|child| self.extend(child, length, ascent))?;
        for position in missing {
            let output = ascent.terms().symbol(&Symbol::new("at-most", Sort::Bool));
            self.counters[counter].at_most.push(output);
            let [left, right] = children.map(|child| &self.counters[child]);
            let is_broken = ascent.terms().formula(Op::Not, &[output]);
            for on_left in (position + 1).saturating_sub(right.size)..=(position + 1).min(left.size) {
                let fewer = |side: &Counter, count: usize| count.checked_sub(1).map(|most| side.at_most[most]);
                let sides = [fewer(left, on_left), fewer(right, position + 1 - on_left), Some(is_broken)];
                ascent.assert(Op::Or, &Vec::from_iter(sides.into_iter().flatten()))?;
                ascent.budget.spend(50)?;
            }
        }
        Ok(())
    }
}
