//! The optimisation of one goal: its best model and its bounds, which the methods share.

use std::sync::Arc;

use mcsat_algebra::{Budget, Integer, Real};

use super::Optimizer;
use super::climb::Climb;
use super::soft::Cores;
use crate::model::Model;
use crate::procedures::attempt::attempt;
use crate::solver::{Bound, Halt, Solver, SolverError, Verdict};
use crate::term::{Op, Sort, Term, TermStore, Value};

/// What a question got.
pub(super) enum Reply {
    /// A model, which is now the best if it is better.
    Found,
    /// The positions of the assumptions to blame.
    Refuted(Vec<usize>),
    OutOfWork,
}

pub(super) struct Optimum {
    pub bound: Bound,
    /// The best that was found. It attains the bound if any does.
    pub model: Arc<Model>,
    /// A formula that admits just the models that tie with it.
    pub tie: Term,
}

pub(super) struct Ascent<'a, 'b> {
    optimizer: &'a mut Optimizer<'b>,
    place: usize,

    pub budget: &'b Budget,
    pub goal: Term,
    pub best: Arc<Model>,
    /// The value of the goal in `best`.
    pub height: Real,
    /// Models reach this, or come as close as one likes. It is never less than `height`.
    pub low: Bound,
    /// No model is above this.
    pub high: Bound,
}

impl<'a, 'b> Ascent<'a, 'b> {
    /// Begins at a model of all that is asserted.
    pub fn begin(optimizer: &'a mut Optimizer<'b>, place: usize, best: Arc<Model>) -> Result<Self, Halt> {
        let (height, goal, budget) = (optimizer.height(place, &best)?, optimizer.goals[place].term, optimizer.budget);
        let (low, high) = (Bound::At(height.clone().into()), Bound::Infinity);
        let mut ascent = Self { optimizer, place, budget, goal, best, height, low, high };
        ascent.publish().map(|()| ascent)
    }

    /// Closes the bounds.
    pub fn finish(mut self) -> Result<Optimum, Halt> {
        let (scopes, formulas, mut tie) = (self.solver().scopes(), Vec::from_iter(self.solver().formulas()), None);
        if let Some(width) = self.optimizer.solver.terms().sort(self.goal).width() {
            self.solver().push();
            self.fix_bits(width)?;
        } else if let Some(mut cores) = Cores::of(&mut self)? {
            self.close_from_both_ends(&mut cores, &formulas)?;
            tie = cores.tie(&mut self)?;
        } else {
            let mut climb = Climb::new(&mut self);
            self.solver().push();
            while self.is_open() {
                climb.step(&mut self)?;
            }
        }
        self.solver().pop_to(scopes);
        let height = self.height.clone().into();
        let [reaches, exceeds] = [false, true].map(|is_strict| self.at_least(&height, is_strict));
        let stays = if self.low == Bound::At(height) { Term::TRUE } else { self.terms().formula(Op::Not, &[exceeds]) };
        let tie = tie.unwrap_or_else(|| self.terms().formula(Op::And, &[reaches, stays]));
        Ok(Optimum { bound: self.low, model: self.best, tie })
    }

    pub fn solver(&mut self) -> &mut Solver {
        self.optimizer.solver
    }

    pub fn terms(&mut self) -> &mut TermStore {
        self.optimizer.solver.terms_mut()
    }

    pub fn assert(&mut self, op: Op, args: &[Term]) -> Result<(), SolverError> {
        self.optimizer.assert(op, args)
    }

    pub fn at_least(&mut self, height: &Value, is_strict: bool) -> Term {
        self.optimizer.at_least(self.place, height, is_strict)
    }

    pub fn is_open(&self) -> bool {
        self.low < self.high
    }

    pub fn is_integral(&self) -> bool {
        *self.optimizer.solver.terms().sort(self.goal) != Sort::Real
    }

    /// Looks for a model of `formulas` too, within so much `work`.
    pub fn ask(&mut self, formulas: &[Term], work: u64) -> Result<Reply, Halt> {
        let admit = |&formula: &Term| Ok((self.optimizer.solver.admit(formula)?, Value::Bool(true)));
        let assumed = formulas.iter().map(admit).collect::<Result<Vec<_>, SolverError>>()?;
        let verdict = attempt(self.budget, work, || self.optimizer.settle(&assumed))?;
        self.budget.spend(1000)?;
        match verdict {
            Some(Verdict::Sat(model)) => self.offer(model).map(|_| Reply::Found),
            Some(Verdict::Unsat { assumptions, .. }) => Ok(Reply::Refuted(assumptions)),
            None => Ok(Reply::OutOfWork),
        }
    }

    /// Takes `model`, which must be checked, if it is better than the best. Says whether it is.
    pub fn offer(&mut self, model: Arc<Model>) -> Result<bool, Halt> {
        let height = self.optimizer.height(self.place, &model)?;
        if height.try_cmp(&self.height, self.budget)?.is_le() {
            return Ok(false);
        }
        (self.best, self.height) = (model, height.clone());
        self.raise(Bound::At(height.into()))?;
        self.optimizer.announce(self.place, &self.best);
        Ok(true)
    }

    pub fn raise(&mut self, low: Bound) -> Result<(), Halt> {
        self.low = low.max(self.low.clone());
        self.publish()
    }

    pub fn lower(&mut self, high: Bound) -> Result<(), Halt> {
        self.high = self.rounded(high).min(self.high.clone());
        self.publish()
    }

    /// The greatest bound on the goal that is not above `bound`.
    fn rounded(&self, bound: Bound) -> Bound {
        match bound {
            Bound::Below(Value::Number(top)) if self.is_integral() => Bound::At((top.ceil() - Integer::ONE).into()),
            _ => bound,
        }
    }

    fn publish(&mut self) -> Result<(), Halt> {
        if self.low > self.high {
            return Err(SolverError::Internal("the bounds of an objective have crossed".into()).into());
        }
        self.optimizer.publish(self.place, [self.rounded(self.low.clone()), self.high.clone()])
    }
}
