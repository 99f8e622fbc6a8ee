//! One check: preprocessing, the search, and the audit of its model.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;
use std::time::Instant;

use mcsat_algebra::{Budget, Stopped};

use super::audit::Audit;
use super::schedule::Schedule;
use super::{Advice, Answer, Command, Label, Solver, SolverError, UnknownReason, interpolate, memory};
use crate::model::Model;
use crate::options::Options;
use crate::preprocess::{Preprocessor, purified, spelled_out, symmetry_breakers};
use crate::search::{Assumption, Engine, Fault, Lit, Outcome};
use crate::term::{Op, Sort, Term, Value};
use crate::theory;

/// The result of a check that ended.
pub(super) enum Verdict {
    Sat(Model),
    Unsat { core: Vec<Label>, assumptions: Vec<usize>, interpolant: Option<Term> },
}

/// A literal that every check assumes, and that guards a scope's assertions or one tracked assertion.
struct Selector {
    lit: Lit,
    scope: u32,
    label: Option<Label>,
}

/// All that is derived from the commands, and can be derived again.
pub(super) struct Backend {
    pub engine: Engine,
    pub preprocessor: Preprocessor,
    schedule: Schedule,
    audit: Audit,
    /// The number of commands that the engine knows.
    loaded: usize,
    /// The guard of each open scope.
    guards: Vec<Lit>,
    selectors: Vec<Selector>,
    /// The engine still has scopes that were closed. It drops them all in one pass, at the next check.
    has_closed_scopes: bool,
    /// Guards the clauses that break symmetries. They hold only for the first assertions, with nothing assumed.
    symmetry: Option<Lit>,
    work: u64,
}

impl Default for Backend {
    fn default() -> Self {
        let (preprocessor, schedule, audit, guards, selectors) = Default::default();
        Self {
            engine: Engine::new(theory::plugins()),
            preprocessor,
            schedule,
            audit,
            loaded: 0,
            guards,
            selectors,
            has_closed_scopes: false,
            symmetry: None,
            work: 0,
        }
    }
}

impl Solver {
    pub(super) fn run(&mut self, assumptions: &[(Term, Value)]) -> Result<Answer, SolverError> {
        self.verdict = None;
        self.interrupter.0.store(false, Ordering::Relaxed);
        let timeout = Some(self.options.timeout).filter(|timeout| !timeout.is_zero());
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let budget = Budget::new(deadline, Some(self.interrupter.0.clone()));
        let check = || self.backend.check(&self.commands, assumptions, &mut self.advice, &self.options, &budget);
        let work = self.work_limit.take().unwrap_or(u64::MAX);
        let guarded = || catch_unwind(AssertUnwindSafe(|| budget.within(work, check)));
        let (result, is_out_of_memory) = memory::within(self.options.memory_limit, &self.interrupter, guarded);
        let result = result.unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Fault::internal(message.unwrap_or("a panic")))
        });
        self.backend.work += budget.spent();
        match result {
            Ok(verdict) => Ok(match self.verdict.insert(verdict) {
                Verdict::Sat(_) => Answer::Sat,
                Verdict::Unsat { .. } => Answer::Unsat,
            }),
            Err(Fault::Stopped(_)) if is_out_of_memory => {
                self.backend.start_over();
                Ok(Answer::Unknown(UnknownReason::Memory))
            }
            Err(Fault::Stopped(Stopped::Interrupted)) => Ok(Answer::Unknown(UnknownReason::Interrupted)),
            Err(Fault::Stopped(Stopped::Timeout)) => Ok(Answer::Unknown(UnknownReason::Timeout)),
            Err(Fault::Stopped(Stopped::OutOfWork)) => Ok(Answer::Unknown(UnknownReason::TooLarge)),
            Err(Fault::Internal(cause)) => {
                self.backend.start_over();
                Err(SolverError::Internal(cause))
            }
        }
    }
}

impl Backend {
    fn check(
        &mut self,
        commands: &[Command],
        assumed: &[(Term, Value)],
        advice: &mut Advice,
        options: &Options,
        budget: &Budget,
    ) -> Result<Verdict, Fault> {
        if options.interpolation && !self.engine.options().interpolation {
            // What was solved or learned without the option could not appear in an interpolant.
            self.start_over();
        }
        if std::mem::take(&mut self.has_closed_scopes) {
            self.engine.pop_to(self.scope());
        }
        self.engine.configure(options);
        self.load(commands, options, budget)?;
        let mut assumptions: Vec<_> = self.selectors.iter().map(|selector| Assumption::Literal(selector.lit)).collect();
        self.schedule.forget_assumptions();
        for (term, value) in assumed {
            assumptions.push(self.assumption(*term, value, budget)?);
        }
        assumptions.extend(self.symmetry.filter(|_| assumed.is_empty()).map(Assumption::Literal));
        self.engine.register(budget)?;
        advice.values.drain(..).for_each(|(term, value)| self.engine.suggest(term, value));
        self.engine.prefer(&std::mem::take(&mut advice.initial_order), &advice.fixed_order);
        match self.schedule.run(&mut self.engine, &assumptions, options, budget)? {
            Outcome::Sat => {
                let mut model = self.engine.model(budget)?;
                self.preprocessor.extend_model(self.engine.terms(), &mut model, budget)?;
                self.audit.check(self.engine.terms(), &model, commands, assumed, budget)?;
                Ok(Verdict::Sat(model))
            }
            Outcome::Unsat(blamed) => {
                let core = blamed.iter().filter_map(|&position| self.selectors.get(position)?.label).collect();
                let own = self.selectors.len();
                let failed = blamed.iter().filter_map(|position| position.checked_sub(own));
                let failed: Vec<_> = failed.filter(|&position| position < assumed.len()).collect();
                let pairs = failed.iter().map(|&position| (&assumed[position], &assumptions[own + position]));
                let interpolant = options.interpolation.then(|| self.interpolant(pairs, budget));
                Ok(Verdict::Unsat { core, assumptions: failed, interpolant })
            }
        }
    }

    /// The model interpolant, from the failed assumptions as the user and the engine know them.
    fn interpolant<'a>(
        &mut self,
        failed: impl Iterator<Item = (&'a (Term, Value), &'a Assumption)>,
        budget: &Budget,
    ) -> Term {
        let refutation = self.engine.refutation(budget);
        let is_generalized = refutation.is_some();
        let excluded = failed.filter(|(_, assumption)| !is_generalized || matches!(assumption, Assumption::Literal(_)));
        interpolate::clause(self.engine.terms_mut(), refutation.unwrap_or_default(), excluded.map(|(pair, _)| pair))
    }

    fn scope(&self) -> u32 {
        self.guards.len() as u32
    }

    /// Gives the engine the commands that it does not know yet. If that is stopped, the next call goes on from there.
    fn load(&mut self, commands: &[Command], options: &Options, budget: &Budget) -> Result<(), Fault> {
        let is_assertion = |command: &Command| matches!(command, Command::Assert(_));
        for run in commands[self.loaded..].chunk_by(|first, second| is_assertion(first) && is_assertion(second)) {
            let scope = self.scope();
            if let Some(guard) = self.symmetry.take() {
                self.engine.assert(Term::FALSE, guard);
            }
            match run[0] {
                Command::Push => {
                    self.engine.push(budget)?;
                    let lit = self.engine.new_selector();
                    self.guards.push(lit);
                    self.selectors.push(Selector { lit, scope: scope + 1, label: None });
                }
                Command::AssertTracked(formula, label) => {
                    let formula = self.preprocessor.term(self.engine.terms_mut(), formula, scope, budget)?;
                    let lit = self.engine.new_selector();
                    self.selectors.push(Selector { lit, scope, label: Some(label) });
                    self.assert(&[formula], lit);
                }
                Command::Assert(_) => {
                    let assertions: Vec<Term> = run.iter().filter_map(|command| command.formula()).collect();
                    let terms = self.engine.terms_mut();
                    let formulas = self.preprocessor.assertions(terms, &assertions, scope, options, budget)?;
                    self.assert(&formulas, self.guards.last().copied().unwrap_or(Lit::TRUE));
                    if run.len() == commands.len() {
                        self.break_symmetries(&formulas, budget);
                    }
                }
            }
            self.loaded += run.len();
        }
        Ok(())
    }

    /// `formulas` are all that is asserted. If this is stopped, the search stops too, and later ones do without.
    fn break_symmetries(&mut self, formulas: &[Term], budget: &Budget) {
        let clauses = symmetry_breakers(self.engine.terms_mut(), formulas, budget).unwrap_or_default();
        if !clauses.is_empty() {
            let guard = self.engine.new_selector();
            self.assert(&clauses, guard);
            self.symmetry = Some(guard);
        }
    }

    fn assert(&mut self, formulas: &[Term], guard: Lit) {
        self.schedule.assert(self.engine.terms(), formulas, self.scope());
        formulas.iter().for_each(|&formula| self.engine.assert(formula, guard));
    }

    fn assumption(&mut self, term: Term, value: &Value, budget: &Budget) -> Result<Assumption, Fault> {
        let scope = self.scope();
        let terms = self.engine.terms_mut();
        let normal = self.preprocessor.term(terms, term, scope, budget)?;
        if matches!(value, Value::Element(_) | Value::Function(_)) {
            // These get their values from classes of equal terms, and not on the trail.
            let constant = spelled_out(terms, value, &terms.sort(normal).clone());
            let equality = terms.intern(Op::Eq, &[normal, constant], Sort::Bool);
            return self.assumption(equality, &Value::Bool(true), budget);
        }
        let is_fraction = *terms.sort(normal) == Sort::Int && value.as_number().is_some_and(|x| !x.is_integer());
        if is_fraction || matches!(terms.op(normal), Op::Constant(_)) {
            return Ok(Assumption::Literal(Lit::TRUE.with_truth(terms.value(normal) == Some(value))));
        }
        let atomic = purified(terms, normal);
        self.schedule.assume(terms, atomic, value);
        Ok(self.engine.assumption(atomic, value))
    }

    /// Leaves `scope` scopes open, and the first `commands` commands.
    pub fn pop_to(&mut self, scope: usize, commands: usize) {
        self.audit.pop_to(commands);
        if scope < self.guards.len() {
            self.loaded = commands;
            self.guards.truncate(scope);
            let scope = self.scope();
            while self.selectors.pop_if(|selector| selector.scope > scope).is_some() {}
            self.preprocessor.pop_to(scope);
            self.schedule.pop_to(scope);
            self.has_closed_scopes = true;
        }
    }

    /// Trusts nothing that was derived so far. Only the terms and the listeners stay.
    fn start_over(&mut self) {
        let Self { engine: mut old, preprocessor, .. } = std::mem::take(self);
        self.preprocessor.lowering = preprocessor.lowering;
        std::mem::swap(self.engine.terms_mut(), old.terms_mut());
        (self.engine.tracer, self.engine.progress, self.engine.inspector) = (old.tracer, old.progress, old.inspector);
    }

    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let mut statistics = self.engine.statistics();
        statistics.push(("work", self.work));
        statistics
    }
}
