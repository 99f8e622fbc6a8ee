//! The goals that rank after one whose optimum no model attains. Theirs is the limit as models approach that optimum.
//!
//! A narrow window below the earlier optimum gives an upper bound of the limit. It is the limit if the earlier optimum
//! is still approached where the later goal is at that bound.

use std::sync::Arc;

use mcsat_algebra::{Integer, Rational, Real};

use super::ascent::Ascent;
use super::{Goal, Optimizer};
use crate::model::Model;
use crate::procedures::attempt::attempt;
use crate::solver::{Bound, Halt, UnknownReason, Verdict};
use crate::term::{Op, Sort, Symbol, Term, Value};

/// The bits of the factors by which the window narrows, try after try.
const SCALES: [usize; 4] = [4, 16, 64, 256];

/// To join a finite horizon and an infinite one takes a product, which over integers may never be settled.
const CURVED_WORK: u64 = 10_000_000;

/// A number, and its supremum, which is not attained. To approach that is to approach all optima so far.
#[derive(Clone)]
pub(super) struct Horizon {
    pub term: Term,
    /// `None` is infinity.
    pub top: Option<Real>,
}

impl Horizon {
    /// For the optimum of `term`, unless that is attained.
    pub fn of(term: Term, optimum: &Bound) -> Option<Self> {
        match optimum {
            Bound::Below(top) => Some(Self { term, top: top.as_number().cloned() }),
            Bound::Infinity => Some(Self { term, top: None }),
            _ => None,
        }
    }
}

impl Optimizer<'_> {
    /// The limit of a goal towards `horizon`, and a model on the way there. Both then include that goal.
    pub(super) fn limit(&mut self, place: usize, horizon: &mut Horizon) -> Result<(Bound, Arc<Model>), Halt> {
        let goal = self.goals[place].term;
        for scale in SCALES.map(|bits| Rational::from(Integer::ONE << bits)) {
            let nearness = horizon.top.as_ref().map(|top| top.sub(&scale.recip().into(), self.budget)).transpose()?;
            let edge = self.number(nearness.unwrap_or_else(|| scale.clone().into()));
            self.assert(Op::Gt, &[horizon.term, edge])?;
            let (bound, _) = self.supremum(goal, Term::TRUE)?.ok_or(Halt::Unknown(UnknownReason::Incomplete))?;
            self.publish(place, [Bound::NegativeInfinity, bound.clone()])?;
            let (condition, joint) = match Horizon::of(goal, &bound) {
                Some(own) => (Term::TRUE, self.joint(horizon, &own)?),
                None => (self.at_least(place, &bound.parts().1, false), horizon.clone()),
            };
            let budget = self.budget;
            let is_curved = joint.top.is_none() && (horizon.top.is_some() || matches!(bound, Bound::Below(_)));
            let work = if is_curved { CURVED_WORK + 10 * budget.spent() } else { u64::MAX };
            let Some(model) = attempt(budget, work, || self.keep_if_approached(&joint, condition))? else { break };
            if let Some(model) = model {
                *horizon = joint;
                return Ok((bound, model));
            }
            if let Some(found) = self.falling_limit(place, horizon, scale.into())? {
                return Ok(found);
            }
        }
        Err(Halt::Unknown(UnknownReason::Incomplete))
    }

    /// The limit of a goal that gets worse towards `horizon`, if a sum of the two with the weight `scale` shows it.
    fn falling_limit(
        &mut self,
        place: usize,
        horizon: &Horizon,
        scale: Real,
    ) -> Result<Option<(Bound, Arc<Model>)>, Halt> {
        let (goal, weight) = (self.goals[place].term, self.number(scale.clone()));
        if !self.solver.terms().sort(goal).is_numeric() {
            return Ok(None);
        }
        let [light, heavy] = if horizon.top.is_some() { [goal, horizon.term] } else { [horizon.term, goal] };
        let weighted = self.build(Op::Mul, &[weight, heavy]);
        let sum = self.build(Op::Add, &[light, weighted]);
        let Some(((0, Value::Number(most), _), model)) =
            self.supremum(sum, Term::TRUE)?.map(|(bound, model)| (bound.parts(), model))
        else {
            return Ok(None);
        };
        let Some(top) = &horizon.top else { return Ok(Some((Bound::NegativeInfinity, model))) };
        let limit = most.sub(&scale.mul(top, self.budget)?, self.budget)?.into();
        let is_above = self.at_least(place, &limit, true);
        Ok(self.keep_if_approached(horizon, is_above)?.map(|model| (Bound::Above(limit), model)))
    }

    /// A horizon that is approached just where both are.
    fn joint(&mut self, first: &Horizon, second: &Horizon) -> Result<Horizon, Halt> {
        if let Some((one, other)) = first.top.as_ref().zip(second.top.as_ref()) {
            let top = Some(one.add(other, self.budget)?);
            return Ok(Horizon { term: self.build(Op::Add, &[first.term, second.term]), top });
        }
        let nearness = self.solver.terms_mut().symbol(&Symbol::new("nearness", Sort::Real));
        for Horizon { term, top } in [first, second] {
            let mut sides = [nearness, *term];
            if let Some(top) = top {
                let [unit, top] = [Rational::ONE.into(), top.clone()].map(|number| self.number(number));
                let gap = self.build(Op::Sub, &[top, *term]);
                sides = [self.build(Op::Mul, &[nearness, gap]), unit];
            }
            self.assert(Op::Le, &sides)?;
        }
        Ok(Horizon { term: nearness, top: None })
    }

    /// Asserts `condition` and gives a model, if `horizon` is approached where that holds.
    fn keep_if_approached(&mut self, horizon: &Horizon, condition: Term) -> Result<Option<Arc<Model>>, Halt> {
        let wanted = horizon.top.clone().map_or(Bound::Infinity, |top| Bound::Below(top.into()));
        let Some((_, model)) = self.supremum(horizon.term, condition)?.filter(|(bound, _)| *bound == wanted) else {
            return Ok(None);
        };
        self.solver.assert_own(condition)?;
        Ok(Some(model))
    }

    /// That of `term` where `condition` holds, with the best model. The user hears nothing of it.
    fn supremum(&mut self, term: Term, condition: Term) -> Result<Option<(Bound, Arc<Model>)>, Halt> {
        let (scopes, place, mut found) = (self.solver.scopes(), self.goals.len(), None);
        self.solver.push();
        self.solver.assert_own(condition)?;
        self.goals.push(Goal { term: self.solver.admit(term)?, mirror: None });
        if let Verdict::Sat(model) = self.settle(&[])? {
            let optimum = Ascent::begin(self, place, model)?.finish()?;
            found = Some((optimum.bound, optimum.model));
        }
        self.goals.pop();
        self.solver.pop_to(scopes);
        Ok(found)
    }

    fn number(&mut self, number: Real) -> Term {
        self.solver.terms_mut().constant(number.into(), Sort::Real)
    }

    fn build(&mut self, op: Op, args: &[Term]) -> Term {
        self.solver.terms_mut().apply(op, args).expect("the arguments fit")
    }
}
