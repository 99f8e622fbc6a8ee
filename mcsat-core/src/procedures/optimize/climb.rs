//! From model to better model, for numbers.
//!
//! Steps alone prove the optimum. Leaps ask for much more at once, within a little work, so that a long way takes
//! few questions; and those that fail give the other bound.

use mcsat_algebra::{Budget, Integer, Rational, Real};

use super::ascent::{Ascent, Reply};
use super::region::Surveyor;
use crate::procedures::attempt::attempt;
use crate::solver::{Bound, Halt, Region, Summit};
use crate::term::{Op, Value};
use crate::threshold::Threshold;

/// The work after which a step first pauses to lower the upper bound.
const PATIENCE: Threshold<u64> = Threshold(5_000_000, 2000);
/// The steps that come before the first leap.
const FIRST_STEPS: Threshold<u32> = Threshold(3, 1);
/// The least work of a leap.
const LEAP_WORK: Threshold<u64> = Threshold(100_000, 500);
/// The work that a way to the top of a region gets at first.
const TOOL_WORK: Threshold<u64> = Threshold(4_000_000, 3000);
/// Before an irrational bound, a number about so many binary places above it is asked for.
const NUDGE_BITS: usize = 12;
/// How many questions a pause may have.
const SOUNDINGS: u32 = 24;

/// Keeps a tool to about half of the work, and gives it more after each time that it runs out.
struct Ration {
    work: u64,
    wasted: u64,
}

impl Default for Ration {
    fn default() -> Self {
        Self { work: TOOL_WORK.get(), wasted: 0 }
    }
}

impl Ration {
    fn run<T>(&mut self, budget: &Budget, tool: impl FnOnce() -> Result<Option<T>, Halt>) -> Result<Option<T>, Halt> {
        if 2 * self.wasted > budget.spent() + 8 * TOOL_WORK.get() {
            return Ok(None);
        }
        let result = attempt(budget, self.work, tool)?;
        if result.is_none() {
            (self.wasted, self.work) = (self.wasted + self.work, 2 * self.work);
        }
        Ok(result.flatten())
    }
}

#[derive(Default)]
enum Move {
    /// To the top of the region of the best model.
    #[default]
    Survey,
    Step,
    Leap,
    Sound,
}

#[derive(Default)]
pub(super) struct Climb {
    surveyor: Surveyor,
    /// The last lower bound that it has asserted.
    asserted: Option<Bound>,
    next: Move,
    stride: Rational,
    /// The lower bound before the last step or leap.
    foot: Option<Rational>,
    patience: u64,
    steps: u32,
    steps_work: u64,
    /// The last one that was not linear.
    last_region: Option<Region>,
    linear: Ration,
    rays: Ration,
    cells: Ration,
    eliminations: Ration,
}

impl Climb {
    pub fn new(ascent: &mut Ascent) -> Self {
        Self { surveyor: Surveyor::new(ascent.solver()), patience: PATIENCE.get(), ..Self::default() }
    }

    /// Makes one move.
    pub fn step(&mut self, ascent: &mut Ascent) -> Result<(), Halt> {
        self.next = match self.next {
            Move::Survey => {
                self.survey(ascent)?;
                let gain = self.foot.take().zip(near(&ascent.low)).map(|(foot, low)| &low - &foot);
                self.stride = gain.map_or(Rational::ZERO, |gain| (&gain + &gain).max(self.stride.clone()));
                if self.steps >= FIRST_STEPS.get() { Move::Leap } else { Move::Step }
            }
            Move::Sound => self.sound(ascent)?,
            Move::Step if self.steps_work > self.patience => self.sound(ascent)?,
            Move::Step => self.improve(ascent)?,
            Move::Leap => {
                let work = LEAP_WORK.get() + 2 * self.steps_work / u64::from(self.steps.max(1));
                let reply = self.leap(ascent, work)?;
                if let Some(Reply::OutOfWork) = reply {
                    self.stride /= &Rational::from(4);
                }
                if let Some(Reply::Found) = reply { Move::Survey } else { Move::Step }
            }
        };
        Ok(())
    }

    /// Asks for any model above the lower bound.
    fn improve(&mut self, ascent: &mut Ascent) -> Result<Move, Halt> {
        let (low, start) = (ascent.low.clone(), ascent.budget.spent());
        let number = low.parts().1;
        let better = ascent.at_least(&number, matches!(low, Bound::At(_)));
        self.foot = near(&low);
        let mut assumed = Vec::new();
        if number.as_rational().is_none() {
            // An irrational bound makes all values irrational, so it is asked for last, and does not stay.
            let (foot, way) = (self.foot.clone().unwrap_or_default(), Rational::dyadic(Integer::ONE, NUDGE_BITS));
            if let Some(Reply::Found) = self.aim(ascent, &foot, &way, self.patience)? {
                return Ok(Move::Survey);
            }
            assumed.push(better);
        } else if self.asserted.replace(low.clone()).as_ref() != Some(&low) {
            ascent.assert(Op::And, &[better])?;
        }
        Ok(match ascent.ask(&assumed, self.patience)? {
            Reply::Found => {
                (self.steps, self.steps_work) = (self.steps + 1, self.steps_work + ascent.budget.spent() - start);
                Move::Survey
            }
            Reply::Refuted(_) => ascent.lower(low).map(|()| Move::Step)?,
            Reply::OutOfWork => Move::Sound,
        })
    }

    /// Asks for a model about a stride above the lower bound, but at most halfway to the upper one.
    fn leap(&mut self, ascent: &mut Ascent, work: u64) -> Result<Option<Reply>, Halt> {
        self.foot = near(&ascent.low);
        let Some(low) = &self.foot else { return Ok(None) };
        let half = near(&ascent.high).map(|high| &(&high - low) / &Rational::from(2));
        self.aim(ascent, low, &half.into_iter().fold(self.stride.clone(), Rational::min), work)
    }

    /// Spends a little work on the least upper bound that is easy to prove, and gives the steps more patience.
    fn sound(&mut self, ascent: &mut Ascent) -> Result<Move, Halt> {
        let (end, work) = (ascent.budget.spent() + self.patience / 8, self.patience / 64);
        let mut doubt = near(&ascent.low).unwrap_or_default();
        self.patience = self.patience.saturating_mul(4);
        for _ in 0..SOUNDINGS {
            let size = |number: &Rational| number.abs().ceil().bit_length();
            let power = |bits: usize| Rational::from(Integer::ONE << bits);
            let way = match near(&ascent.high).map(|high| &high - &doubt) {
                None => power(4 * size(&doubt) + 8),
                Some(gap) if size(&gap) > size(&doubt) + 4 => power((size(&gap) + size(&doubt)) / 2),
                Some(gap) => &gap / &Rational::from(2),
            };
            match self.aim(ascent, &doubt, &way, work)? {
                Some(Reply::Found) => return Ok(Move::Survey),
                _ if ascent.budget.spent() > end => break,
                Some(Reply::OutOfWork) => doubt += &way,
                Some(Reply::Refuted(_)) => {}
                None => break,
            }
        }
        Ok(Move::Step)
    }

    /// Asks for a model that reaches a number about `way` above `start`, if there is one between the bounds.
    fn aim(&self, ascent: &mut Ascent, start: &Rational, way: &Rational, work: u64) -> Result<Option<Reply>, Halt> {
        if !way.is_positive() {
            return Ok(None);
        }
        let target = if self.last_region.is_none() || ascent.is_integral() {
            // A new denominator would take a problem of differences out of machine integers.
            let grid = near(&ascent.low).unwrap_or_default().denominator().clone();
            Rational::new((&(start + way) * &Rational::from(grid.clone())).ceil(), grid)
        } else {
            let [from, to] = [&(way * &Rational::dyadic(3.into(), 2)), way].map(|way| Real::from(start + way));
            Real::simplest_between(Some((&from, true)), Some((&to, true)))
        };
        let target = Value::from(target);
        if Bound::At(target.clone()) <= ascent.low || Bound::At(target.clone()) > ascent.high {
            return Ok(None);
        }
        let formula = ascent.at_least(&target, false);
        let reply = ascent.ask(&[formula], work)?;
        if let Reply::Refuted(_) = reply {
            ascent.lower(Bound::Below(target))?;
        }
        Ok(Some(reply))
    }

    /// Raises the lower bound to the top of the region of the best model.
    fn survey(&mut self, ascent: &mut Ascent) -> Result<(), Halt> {
        let budget = ascent.budget;
        if self.steps >= FIRST_STEPS.get() {
            self.eliminations.run(budget, || self.surveyor.eliminate_quantifiers(ascent.solver(), budget).map(Some))?;
        }
        while let Some(region) = self.linear.run(budget, || self.surveyor.region(ascent))? {
            if !region.is_linear() {
                return self.survey_curved(region, ascent);
            }
            // At its top a region may touch another.
            if !self.go_to_top(&region, ascent)? || ascent.low != Bound::At(ascent.height.clone().into()) {
                break;
            }
        }
        Ok(())
    }

    fn survey_curved(&mut self, region: Region, ascent: &mut Ascent) -> Result<(), Halt> {
        let (budget, earlier) = (ascent.budget, self.last_region.take());
        if self.rays.run(budget, || Ok(Some(region.has_ray(earlier.as_ref(), budget)?)))? == Some(true) {
            return ascent.raise(Bound::Infinity);
        }
        let summit = self.cells.run(budget, || Ok(region.cell(&ascent.height, budget)?))?;
        if summit.is_none() || !region.integers.is_empty() {
            self.go_to_top(&region, ascent)?;
        }
        self.last_region = Some(region);
        summit.map_or(Ok(()), |summit| ascent.raise(approach(summit)))
    }

    /// Says whether that gave a better model.
    fn go_to_top(&mut self, region: &Region, ascent: &mut Ascent) -> Result<bool, Halt> {
        let budget = ascent.budget;
        let Some((summit, point)) = self.linear.run(budget, || Ok(region.climb(budget)?))? else { return Ok(false) };
        let top = approach(summit);
        if top <= ascent.low {
            return Ok(false);
        }
        let model = self.surveyor.moved(ascent, point)?;
        let is_better = model.map_or(Ok(false), |model| ascent.offer(model))?;
        ascent.raise(top).map(|()| is_better)
    }
}

fn approach(summit: Summit) -> Bound {
    match summit {
        Summit::Infinite => Bound::Infinity,
        Summit::Finite(top) => Bound::Below(top.into()),
    }
}

/// A rational number at or near a finite bound.
fn near(bound: &Bound) -> Option<Rational> {
    let (0, Value::Number(number), _) = bound.parts() else { return None };
    Some(number.as_rational().cloned().unwrap_or_else(|| number.bounds(64).1))
}
