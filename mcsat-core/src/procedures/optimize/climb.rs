//! From model to better model, for numbers.
//!
//! Steps alone prove the optimum. Leaps ask for much more at once, within a little work, so that a long way takes
//! few questions; and those that fail give the other bound.

use mcsat_algebra::{Budget, Integer, Rational, Real};

use super::ascent::{Ascent, Reply};
use super::region::Surveyor;
use crate::solver::{Bound, Halt, Region, Summit, UnknownReason};
use crate::term::{Op, Value};
use crate::threshold::Threshold;

/// The work after which a step first pauses to lower the upper bound.
const PATIENCE: Threshold<u64> = Threshold(20_000_000, 2000);
/// The steps that come before the first leap.
const FIRST_STEPS: Threshold<u32> = Threshold(3, 1);
/// The least work of a leap.
const LEAP_WORK: Threshold<u64> = Threshold(100_000, 500);
/// The work that a way to the top of a region gets at first.
const TOOL_WORK: Threshold<u64> = Threshold(4_000_000, 3000);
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
        match budget.within(self.work, tool) {
            Err(Halt::Unknown(UnknownReason::TooLarge)) => {
                (self.wasted, self.work) = (self.wasted + self.work, 2 * self.work);
                Ok(budget.spend(1).map(|()| None)?)
            }
            result => result,
        }
    }
}

enum Move {
    /// Go to the top of the region of the best model, then make the next move.
    Survey {
        then_leaps: bool,
    },
    Step,
    Leap,
    Sound,
}

pub(super) struct Climb {
    surveyor: Surveyor,
    /// Whether it asserts what it asks for. Otherwise it leaves the assertions as they are.
    asserts: bool,
    asserted: Option<Bound>,
    next: Move,
    stride: Rational,
    /// The lower bound before the last step or leap.
    foot: Option<Rational>,
    patience: u64,
    steps: u32,
    steps_work: u64,
    last_region: Option<Region>,
    linear: Ration,
    rays: Ration,
    cells: Ration,
}

impl Climb {
    pub fn new(ascent: &mut Ascent, asserts: bool) -> Self {
        let (asserted, stride, foot, last_region, linear, rays, cells) = Default::default();
        let (surveyor, next) = (Surveyor::new(ascent.solver()), Move::Survey { then_leaps: false });
        let (patience, steps, steps_work) = (PATIENCE.get() / if asserts { 1 } else { 20 }, 0, 0);
        Self {
            surveyor,
            asserts,
            asserted,
            next,
            stride,
            foot,
            patience,
            steps,
            steps_work,
            last_region,
            linear,
            rays,
            cells,
        }
    }

    /// Makes one move.
    pub fn step(&mut self, ascent: &mut Ascent) -> Result<(), Halt> {
        self.next = match self.next {
            Move::Survey { then_leaps } => {
                self.survey(ascent)?;
                let gain = self.foot.take().zip(near(&ascent.low)).map(|(foot, low)| &low - &foot);
                self.stride = gain.map_or(Rational::ZERO, |gain| (&gain + &gain).max(self.stride.clone()));
                if then_leaps { Move::Leap } else { Move::Step }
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
                if let Some(Reply::Found) = reply { Move::Survey { then_leaps: true } } else { Move::Step }
            }
        };
        Ok(())
    }

    /// Asks for any model above the lower bound.
    fn improve(&mut self, ascent: &mut Ascent) -> Result<Move, Halt> {
        let (low, start) = (ascent.low.clone(), ascent.budget.spent());
        let better = ascent.at_least(&low.parts().1, matches!(low, Bound::At(_)));
        if self.asserts && self.asserted.replace(low.clone()).as_ref() != Some(&low) {
            ascent.assert(Op::And, &[better])?;
        }
        self.foot = near(&low);
        Ok(match ascent.ask(if self.asserts { &[] } else { std::slice::from_ref(&better) }, self.patience)? {
            Reply::Found => {
                (self.steps, self.steps_work) = (self.steps + 1, self.steps_work + ascent.budget.spent() - start);
                Move::Survey { then_leaps: self.steps >= FIRST_STEPS.get() }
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
        aim(ascent, low, &half.into_iter().fold(self.stride.clone(), Rational::min), work)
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
            match aim(ascent, &doubt, &way, work)? {
                Some(Reply::Found) => return Ok(Move::Survey { then_leaps: true }),
                _ if ascent.budget.spent() > end => break,
                Some(Reply::OutOfWork) => doubt += &way,
                Some(Reply::Refuted(_)) => {}
                None => break,
            }
        }
        Ok(Move::Step)
    }

    /// Raises the lower bound to the top of the region of the best model.
    fn survey(&mut self, ascent: &mut Ascent) -> Result<(), Halt> {
        let budget = ascent.budget;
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

/// Asks for a model that reaches a simple number about `way` above `start`, if there is one between the bounds.
fn aim(ascent: &mut Ascent, start: &Rational, way: &Rational, work: u64) -> Result<Option<Reply>, Halt> {
    if !way.is_positive() {
        return Ok(None);
    }
    let [from, to] = [&(way * &Rational::dyadic(3.into(), 2)), way].map(|way| Real::from(start + way));
    let simple = Real::simplest_between(Some((&from, true)), Some((&to, true)));
    let target: Value = if ascent.is_integral() { simple.ceil().into() } else { simple.into() };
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
