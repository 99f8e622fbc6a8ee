//! Optimisation: find a model, push it to the top of its region, and ask for a better one until there is none.
//!
//! This file ranks the objectives. Each is turned so that more is better, and gets an [`Ascent`].

mod ascent;
mod certify;
mod choices;
mod climb;
mod limit;
mod region;
mod soft;
mod words;

use std::collections::VecDeque;
use std::sync::Arc;

use mcsat_algebra::{Budget, Integer, Real};

use crate::Limits;
use crate::model::{EvalError, Evaluator, Model};
use crate::options::{Ranking, Technique};
use crate::solver::{
    Answer, Assumed, Bound, Bounds, Findings, Halt, Improvement, Sequel, Solver, SolverError, UnknownReason, Verdict,
};
use crate::term::{BvOp, Op, Sort, Symbol, Term, Value, with_defining};
use ascent::{Ascent, Optimum};
use limit::Horizon;

/// An objective as something that is to be greatest.
#[derive(Clone)]
struct Goal {
    term: Term,
    /// If the objective is to be least: its sum with `term`.
    mirror: Option<Real>,
}

/// What outlives a check that is stopped.
#[derive(Default)]
struct Record {
    findings: Findings,
    best: Option<Arc<Model>>,
    /// Those of the user.
    symbols: Vec<Symbol>,
}

/// One check with objectives.
struct Optimizer<'a> {
    solver: &'a mut Solver,
    budget: &'a Budget,
    record: &'a mut Record,
    /// Those of the user, and perhaps one that helps with them.
    goals: Vec<Goal>,
    ranking: Ranking,
}

impl Solver {
    /// Like [`Self::decide`], but `sat` comes with an optimum, and `unknown` with the best model so far.
    pub(super) fn optimize(&mut self, assumed: &Assumed, limits: &Limits) -> Result<Answer, SolverError> {
        let ranking = if self.objectives.count() == 1 { Ranking::Lex } else { self.options.priority };
        let earlier = self.objectives.findings.take().filter(|earlier| earlier.assumed == assumed);
        let mut findings = Findings { assumed: assumed.to_vec(), bounds: self.bounds(), sequel: Sequel::None };
        match (earlier, ranking) {
            (Some(earlier @ Findings { sequel: Sequel::Boxed(_), .. }), Ranking::Box) => findings = earlier,
            (Some(Findings { sequel: sequel @ Sequel::Front(_), .. }), Ranking::Pareto) => findings.sequel = sequel,
            _ => {}
        }
        let objectives = self.objectives.iter().map(|(_, objective)| objective.term());
        let roots = Vec::from_iter(self.formulas().chain(assumed.iter().map(|pair| pair.0)).chain(objectives));
        let mut record = Record { findings, best: None, symbols: with_defining(self.terms().symbols(&roots)) };
        let job = |solver: &mut Self, budget: &Budget| {
            Optimizer { solver, budget, record: &mut record, goals: Vec::new(), ranking }.run(assumed)
        };
        let options = self.options.clone();
        let answer = self.passing(|solver| solver.limited(limits, job));
        self.options = options;
        self.show_bounds(None);
        match answer.clone()? {
            Answer::Unsat => record.findings.sequel = Sequel::None,
            _ => self.verdict = record.best.map(|best| Verdict::Sat(Arc::new(best.over(record.symbols)))),
        }
        self.objectives.findings = Some(record.findings);
        answer
    }
}

impl Optimizer<'_> {
    /// Leaves scopes open, for [`Solver::limited`] to close.
    fn run(&mut self, assumed: &Assumed) -> Result<Verdict, Halt> {
        if let Sequel::Boxed(models) = &mut self.record.findings.sequel {
            self.record.best = models.pop_front();
            let none_left = Verdict::Unsat { core: Vec::new(), assumptions: Vec::new(), interpolant: None };
            return Ok(self.record.best.clone().map_or(none_left, Verdict::Sat));
        }
        let scopes = self.solver.scopes();
        self.set_goals()?;
        self.leave_front()?;
        // Beyond the first point of a front, `unsat` says only that there is no other.
        let is_first = !matches!(self.record.findings.sequel, Sequel::Front(_));
        let verdict = if is_first { self.solver.settle_for_user(assumed, self.budget) } else { self.settle(assumed) };
        let model = match verdict? {
            Verdict::Sat(model) => model,
            refutation => return Ok(refutation),
        };
        self.record.best = Some(model.clone());
        for place in 0..if self.ranking == Ranking::Lex { 1 } else { self.goals.len() } {
            let height = self.height(place, &model)?;
            self.publish(place, [Bound::At(height.into()), Bound::Infinity])?;
        }
        self.announce(0, &model);
        // An objective ties the whole problem together, so no small part of a model can be repaired.
        self.solver.options = self.solver.options.lacking(Technique::Repair);
        self.solver.push();
        for (term, value) in assumed {
            let fact = self.solver.terms_mut().has_value(*term, value);
            self.solver.assert_own(fact)?;
        }
        let best = match self.ranking {
            Ranking::Lex => self.in_order(model)?,
            Ranking::Box => self.each_alone(model)?,
            Ranking::Pareto => self.undominated(model)?,
        };
        self.record.best = Some(best.clone());
        if self.solver.certifies() {
            self.solver.pop_to(scopes);
            self.certify(assumed, &best)?;
        }
        Ok(Verdict::Sat(best))
    }

    fn settle(&mut self, assumed: &Assumed) -> Result<Verdict, Halt> {
        let (scopes, verdict) = (self.solver.scopes(), self.solver.settle(assumed, self.budget));
        self.solver.pop_to(scopes);
        verdict
    }

    fn set_goals(&mut self) -> Result<(), SolverError> {
        for (mut term, is_greatest) in self.solver.objective_terms() {
            let terms = self.solver.terms_mut();
            let sort = terms.sort(term).clone();
            // No model gives a quantifier a value, but it gives one to a symbol that equals it.
            if terms.subterms(&[term]).into_iter().any(|part| matches!(terms.op(part), Op::Bound(_))) {
                let name = terms.symbol(&Symbol::new("objective", sort.clone()));
                self.solver.push();
                self.assert(Op::Eq, &[name, term])?;
                term = name;
            }
            let mirror = (!is_greatest).then(|| words::ones(sort.width().unwrap_or(0)).into());
            if !is_greatest {
                let opposite = if sort.is_numeric() { Op::Neg } else { Op::Bv(BvOp::Not) };
                term = self.solver.terms_mut().intern(opposite, &[term], sort);
            }
            let term = self.solver.admit(term)?;
            self.goals.push(Goal { term, mirror });
        }
        Ok(())
    }

    /// Optimises each objective among the models that tie with the best on those before it.
    fn in_order(&mut self, mut model: Arc<Model>) -> Result<Arc<Model>, Halt> {
        let mut horizon = None;
        for place in 0..self.goals.len() {
            if let Some(horizon) = &mut horizon {
                let limit;
                (limit, model) = self.limit(place, horizon)?;
                self.publish(place, [limit.clone(), limit])?;
                self.announce(place, &model);
                continue;
            }
            let Optimum { bound, model: best, tie } = Ascent::begin(self, place, model)?.finish()?;
            // A point of a front is a model, and no limit.
            horizon = Horizon::of(self.goals[place].term, &bound).filter(|_| self.ranking == Ranking::Lex);
            model = best;
            if place + 1 < self.goals.len() && horizon.is_none() {
                self.solver.assert_own(tie)?;
                // The last model lacks the symbols that were defined since.
                let Verdict::Sat(next) = self.settle(&[])? else {
                    return Err(SolverError::Internal("an optimum was refuted".into()).into());
                };
                model = self.record.best.insert(next).clone();
            }
        }
        Ok(model)
    }

    /// Optimises each objective as if it were the only one. Later checks show the models of the later ones.
    fn each_alone(&mut self, first: Arc<Model>) -> Result<Arc<Model>, Halt> {
        let (scopes, mut models) = (self.solver.scopes(), VecDeque::new());
        for place in 0..self.goals.len() {
            self.solver.push();
            models.push_back(Ascent::begin(self, place, first.clone())?.finish()?.model);
            self.solver.pop_to(scopes);
        }
        let shown = models.pop_front().unwrap_or(first);
        self.record.findings.sequel = Sequel::Boxed(models);
        Ok(shown)
    }

    /// Admits only models that beat each optimum that was given, in some objective.
    fn leave_front(&mut self) -> Result<(), SolverError> {
        let Sequel::Front(front) = &self.record.findings.sequel else { return Ok(()) };
        self.solver.push();
        for point in front.clone() {
            let gains = self.compare_all(&point, true);
            self.assert(Op::Or, &gains)?;
        }
        Ok(())
    }

    /// A model that is nowhere worse than `start`, and that no other dominates.
    fn undominated(&mut self, start: Arc<Model>) -> Result<Arc<Model>, Halt> {
        let point = self.point(&start)?;
        let floors = self.compare_all(&point, false);
        self.assert(Op::And, &floors)?;
        let scopes = self.solver.scopes();
        self.solver.push();
        let model = self.in_order(start)?;
        self.solver.pop_to(scopes);
        let point = self.point(&model)?;
        if !self.record.findings.bounds.iter().all(|[optimum, _]| matches!(optimum, Bound::At(_))) {
            for (op, is_strict) in [(Op::And, false), (Op::Or, true)] {
                let sides = self.compare_all(&point, is_strict);
                self.assert(op, &sides)?;
            }
            self.record.findings.bounds.fill([Bound::NegativeInfinity, Bound::Infinity]);
            if let Verdict::Sat(_) = self.settle(&[])? {
                return Err(Halt::Unknown(UnknownReason::Incomplete));
            }
            for (place, height) in point.iter().enumerate() {
                self.publish(place, [height, height].map(|height| Bound::At(height.clone())))?;
            }
        }
        match &mut self.record.findings.sequel {
            Sequel::Front(front) => front.push(point),
            sequel => *sequel = Sequel::Front(vec![point]),
        }
        Ok(model)
    }

    fn point(&self, model: &Model) -> Result<Vec<Value>, Halt> {
        (0..self.goals.len()).map(|place| self.height(place, model).map(Value::from)).collect()
    }

    fn compare_all(&mut self, point: &[Value], is_strict: bool) -> Vec<Term> {
        point.iter().enumerate().map(|(place, height)| self.at_least(place, height, is_strict)).collect()
    }

    /// The formula that a goal is at least the number `height`, or more than that.
    fn at_least(&mut self, place: usize, height: &Value, is_strict: bool) -> Term {
        let (term, terms) = (self.goals[place].term, self.solver.terms_mut());
        let (op, limit) = match terms.sort(term).clone() {
            sort @ Sort::BitVec(_) => {
                let word = Value::multiple_of_one(&sort, height.as_integer().cloned().unwrap_or(Integer::ZERO));
                (Op::Bv(if is_strict { BvOp::Ugt } else { BvOp::Uge }), terms.constant(word, sort))
            }
            _ => {
                let sort = if height.is_of(&Sort::Int) { Sort::Int } else { Sort::Real };
                (if is_strict { Op::Gt } else { Op::Ge }, terms.constant(height.clone(), sort))
            }
        };
        terms.formula(op, &[term, limit])
    }

    fn assert(&mut self, op: Op, args: &[Term]) -> Result<(), SolverError> {
        let formula = self.solver.terms_mut().formula(op, args);
        self.solver.assert_own(formula)
    }

    /// The value of a goal, as a number.
    fn height(&self, place: usize, model: &Model) -> Result<Real, Halt> {
        match Evaluator::default().evaluate_calls(self.solver.terms(), model, self.goals[place].term, self.budget) {
            Ok(Value::Number(number)) => Ok(number),
            Ok(Value::BitVec(word)) => Ok(word.bits.into()),
            Err(error @ (EvalError::Stopped(_) | EvalError::Undefined(_))) => Err(error.into()),
            _ => Err(Halt::Unknown(UnknownReason::Incomplete)),
        }
    }

    /// Notes the bounds of a goal as those of its objective.
    fn publish(&mut self, place: usize, [low, high]: Bounds) -> Result<(), Halt> {
        if !self.is_users(place) {
            return Ok(());
        }
        let bounds = match &self.goals[place].mirror {
            Some(sum) => [self.mirrored(&high, sum)?, self.mirrored(&low, sum)?],
            None => [low, high],
        };
        self.solver.show_bounds(Some(&bounds));
        self.record.findings.bounds[place] = bounds;
        Ok(())
    }

    fn mirrored(&self, bound: &Bound, sum: &Real) -> Result<Bound, Halt> {
        let rest = |number: &Value| sum.sub(number.as_number().expect("a number"), self.budget).map(Value::from);
        Ok(match bound {
            Bound::NegativeInfinity => Bound::Infinity,
            Bound::Below(number) => Bound::Above(rest(number)?),
            Bound::At(number) => Bound::At(rest(number)?),
            Bound::Above(number) => Bound::Below(rest(number)?),
            Bound::Infinity => Bound::NegativeInfinity,
        })
    }

    fn is_users(&self, place: usize) -> bool {
        place < self.record.findings.bounds.len()
    }

    /// Shows the user a model that is better in the goal at `place`.
    fn announce(&mut self, place: usize, model: &Arc<Model>) {
        if !self.is_users(place) {
            return;
        }
        if place == 0 || self.ranking != Ranking::Box {
            self.record.best = Some(model.clone());
        }
        if let Some(listener) = &mut self.solver.objectives.listener {
            let Record { symbols, findings, .. } = &self.record;
            listener(&Improvement { model: model.over(symbols.clone()), bounds: findings.bounds.clone() });
        }
    }
}
