//! From commands to a verdict: preprocessing, and the search of the whole problem.

use std::sync::Arc;

use mcsat_algebra::Budget;
use rustc_hash::FxHashSet;

use super::race::{Finish, Race};
use super::schedule::Schedule;
use super::{Advice, Command, Label, results};
use crate::certificate::{Output, Proof, Why};
use crate::lemmas::PromiseAudit;
use crate::model::Model;
use crate::options::Options;
use crate::preprocess::{Preprocessor, symmetry_breakers};
use crate::rewrite::{purified, spelled_out};
use crate::search::{Assumption, Engine, Fault, Lit};
use crate::term::{Op, Sort, Term, TermStore, Value};
use crate::theory;
use crate::threshold::Threshold;

/// Variables that only past assumptions needed may pile up to this many, and as many again as the assertions need.
const SPARE_VARIABLES: Threshold<usize> = Threshold(100, 0);

/// The result of a check that ended.
pub enum Verdict {
    Sat(Arc<Model>),
    Unsat { core: Vec<Label>, assumptions: Vec<usize>, interpolant: Option<Term> },
}

/// A literal that every check assumes, and that guards one tracked assertion.
struct Selector {
    lit: Lit,
    scope: u32,
    label: Label,
}

/// All that is derived from the commands, and can be derived again.
pub(super) struct Backend {
    pub engine: Engine,
    pub preprocessor: Preprocessor,
    schedule: Schedule,

    /// The number of commands that the engine knows.
    loaded: usize,
    /// The guard of each open scope. Each implies the one before, so a check assumes only the last.
    guards: Vec<Lit>,
    selectors: Vec<Selector>,
    /// The engine still has scopes that were closed. It drops them all in one pass, at the next check.
    has_closed_scopes: bool,
    /// While the engine has one more scope, for the terms of assumptions: its number of variables before that.
    assumption_scope: Option<usize>,
    /// Guards the clauses that break symmetries. They hold only for the first assertions, with nothing assumed.
    symmetry: Option<Lit>,
    /// The last check was abandoned in mid-step. The next one starts over, so that the answer does not wait for that.
    pub is_torn: bool,
    pub work: u64,
    /// The statistics of the engines that were given up.
    past_counts: Vec<u64>,
    pub certificate: Option<Output>,
    /// While there is one: the formulas that procedures have asserted, and the problem does not.
    pub unproved: FxHashSet<Term>,
}

impl Default for Backend {
    fn default() -> Self {
        let (preprocessor, schedule, guards, selectors) = Default::default();
        Self {
            engine: Engine::new(theory::plugins()),
            preprocessor,
            schedule,
            loaded: 0,
            guards,
            selectors,
            has_closed_scopes: false,
            assumption_scope: None,
            symmetry: None,
            is_torn: false,
            work: 0,
            past_counts: Vec::new(),
            certificate: None,
            unproved: FxHashSet::default(),
        }
    }
}

impl Backend {
    /// The model of a `Sat` is still to be audited.
    pub fn check(
        &mut self,
        commands: &[Command],
        assumed: &[(Term, Value)],
        advice: &mut Advice,
        options: &Options,
        budget: &Budget,
    ) -> Result<Verdict, Fault> {
        // What was solved or learned without the option could not appear in an interpolant.
        if self.is_torn || options.interpolation && !self.engine.options().interpolation {
            self.start_over();
        }

        let is_unchanged = self.loaded == commands.len() && !self.has_closed_scopes;
        // Closing scopes, starting the plugins and reading the model each pass over all variables.
        budget.spend(10 * self.engine.variable_count() as u64)?;
        self.close_scopes(is_unchanged);
        self.engine.configure(options);
        let (promises, scope) = (self.preprocessor.promises.0.take().unwrap_or_default(), self.scope());
        self.preprocessor.promises.0 = (self.engine.inspector.is_some() || self.engine.certifies()).then_some(promises);
        if let Some((proof, _)) = self.engine.proof() {
            proof.pop_to(scope);
            proof.refutation = None;
        }
        self.load(commands, options, budget)?;
        let selectors = self.guards.last().copied().into_iter().chain(self.selectors.iter().map(|tracked| tracked.lit));
        let mut assumptions: Vec<_> = selectors.map(Assumption::Literal).collect();
        let own = assumptions.len();
        self.schedule.forget_assumptions();
        for (term, value) in assumed {
            assumptions.push(self.assumption(*term, value, is_unchanged, budget)?);
        }
        assumptions.extend(self.symmetry.filter(|_| assumed.is_empty()).map(Assumption::Literal));
        self.read_promises()?;
        self.engine.register(budget)?;
        advice.values.drain(..).for_each(|(term, value)| self.engine.suggest(term, value));
        self.engine.prefer(&std::mem::take(&mut advice.initial_order), &advice.fixed_order);
        let (race, start) = (Race { schedule: &self.schedule, scopes: &self.guards, options }, budget.spent());
        let finish = race.run(&mut self.engine, &assumptions, budget)?;
        self.schedule.reward(self.engine.strategy(), budget.spent() - start);
        match finish {
            Finish::Sat(mut model) => {
                self.preprocessor.extend_model(self.engine.terms(), &mut model, budget)?;
                Ok(Verdict::Sat(Arc::new(model)))
            }
            Finish::Unsat(blamed) => {
                let tracked = blamed.iter().filter_map(|position| position.checked_sub(own - self.selectors.len()));
                let core = tracked.filter_map(|position| Some(self.selectors.get(position)?.label)).collect();
                let failed = blamed.iter().filter_map(|position| position.checked_sub(own));
                let failed: Vec<_> = failed.filter(|&position| position < assumed.len()).collect();
                let pairs = failed.iter().map(|&position| (&assumed[position], &assumptions[own + position]));
                let interpolant = options.interpolation.then(|| self.interpolant(pairs, budget));
                Ok(Verdict::Unsat { core, assumptions: failed, interpolant })
            }
        }
    }

    /// Shows what preprocessing has done to the proof and to the audit.
    fn read_promises(&mut self) -> Result<(), Fault> {
        let promises = self.preprocessor.promises.0.as_mut().map(std::mem::take).unwrap_or_default();
        if let Some((proof, terms)) = self.engine.proof() {
            promises.iter().for_each(|promise| promise.record(proof, terms));
        }
        let Some((inspector, terms)) = self.engine.inspector_and_terms() else { return Ok(()) };
        promises.into_iter().try_for_each(|promise| PromiseAudit { inspector, terms }.check(promise))
    }

    /// Tells the proof that `formula` holds while `scope` is open.
    fn give(&mut self, formula: Term, scope: u32) {
        let Some((proof, terms)) = self.engine.proof() else { return };
        let flat = self.preprocessor.lowering.flat(formula);
        let why = match self.unproved.contains(&formula) {
            true => Why::Trusted("procedures"),
            false if flat != formula => Why::Trusted("tuples"),
            false => Why::Asserted,
        };
        proof.assert(terms, flat, why, scope);
    }

    /// Gives the engine, which must be new, a proof if a certificate is being written.
    pub fn begin_proof(&mut self) {
        if let Some(output) = &self.certificate {
            self.engine.record_in(Proof::new(output.clone(), theory::PROVERS, super::certify::is_wrong));
            self.preprocessor.keep_to_proofs();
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
        results::interpolant(self.engine.terms_mut(), refutation.unwrap_or_default(), excluded.map(|(pair, _)| pair))
    }

    fn scope(&self) -> u32 {
        self.guards.len() as u32
    }

    /// Drops the scopes that the user closed. That of past assumptions goes too, unless it is still on top and small.
    fn close_scopes(&mut self, is_unchanged: bool) {
        let is_bloated = |base: usize| self.engine.variable_count() > 2 * base + SPARE_VARIABLES.get();
        let is_spent = self.assumption_scope.take_if(|base| !is_unchanged || is_bloated(*base)).is_some();
        if std::mem::take(&mut self.has_closed_scopes) || is_spent {
            self.engine.pop_to(self.scope());
        }
    }

    /// Gives the engine the commands that it does not know yet. If that is stopped, the next call goes on from there.
    fn load(&mut self, commands: &[Command], options: &Options, budget: &Budget) -> Result<(), Fault> {
        let is_assertion = |command: &Command| matches!(command, Command::Assert(_));
        for run in commands[self.loaded..].chunk_by(|first, second| is_assertion(first) && is_assertion(second)) {
            let scope = self.scope();
            run.iter().filter_map(|command| command.formula()).for_each(|formula| self.give(formula, scope));
            if let Some(guard) = self.symmetry.take() {
                self.engine.assert(Term::FALSE, guard);
            }
            match run[0] {
                Command::Push => {
                    self.engine.push(budget)?;
                    let lit = self.engine.new_selector();
                    self.engine.add_clause(vec![!lit, self.guards.last().copied().unwrap_or(Lit::TRUE)]);
                    self.guards.push(lit);
                }
                Command::AssertTracked(formula, label) => {
                    let formula = self.preprocessor.term(self.engine.terms_mut(), formula, scope, budget)?;
                    let lit = self.engine.new_selector();
                    self.selectors.push(Selector { lit, scope, label });
                    self.schedule.is_tracked = true;
                    self.assert(&[formula], lit)?;
                }
                Command::Assert(_) => {
                    let assertions: Vec<Term> = run.iter().filter_map(|command| command.formula()).collect();
                    let terms = self.engine.terms_mut();
                    let formulas = self.preprocessor.assertions(terms, &assertions, scope, options, budget)?;
                    self.assert(&formulas, self.guards.last().copied().unwrap_or(Lit::TRUE))?;
                    if run.len() == commands.len() && !self.engine.certifies() {
                        self.break_symmetries(&formulas, budget)?;
                    }
                }
            }
            self.loaded += run.len();
        }
        Ok(())
    }

    /// `formulas` are all that is asserted. If this is stopped, the search stops too, and later ones do without.
    fn break_symmetries(&mut self, formulas: &[Term], budget: &Budget) -> Result<(), Fault> {
        let clauses = symmetry_breakers(self.engine.terms_mut(), formulas, &mut self.preprocessor.promises, budget)
            .unwrap_or_default();
        if !clauses.is_empty() {
            let guard = self.engine.new_selector();
            self.assert(&clauses, guard)?;
            (self.symmetry, self.schedule.symmetry) = (Some(guard), Some(guard));
        }
        Ok(())
    }

    fn assert(&mut self, formulas: &[Term], guard: Lit) -> Result<(), Fault> {
        self.read_promises()?;
        self.schedule.assert(self.engine.terms(), formulas, self.scope(), guard);
        formulas.iter().for_each(|&formula| self.engine.assert(formula, guard));
        Ok(())
    }

    /// With `is_passing`, new terms go into a scope of their own, or each check would pay for all earlier assumptions.
    fn assumption(
        &mut self,
        term: Term,
        value: &Value,
        is_passing: bool,
        budget: &Budget,
    ) -> Result<Assumption, Fault> {
        let scope = self.scope();
        // A certificate has only formulas, but an interpolant needs the values on the trail.
        let (term, value) = if self.engine.certifies() && !self.engine.options().interpolation {
            (self.engine.terms_mut().has_value(term, value), &Value::Bool(true))
        } else {
            (term, value)
        };
        if self.engine.certifies() && value.as_bool().is_some() {
            let formula = self.engine.terms_mut().has_value(term, value);
            self.unproved.remove(&formula);
            self.give(formula, scope + 1);
        }
        let terms = self.engine.terms_mut();
        let normal = self.preprocessor.term(terms, term, scope, budget)?;
        if matches!(value, Value::Element(_) | Value::Function(_) | Value::Constructed(_)) {
            // These get their values from classes of equal terms, and not on the trail.
            let constant = spelled_out(terms, value, &terms.sort(normal).clone());
            let equality = terms.intern(Op::Eq, &[normal, constant], Sort::Bool);
            return self.assumption(equality, &Value::Bool(true), is_passing, budget);
        }
        let is_fraction = *terms.sort(normal) == Sort::Int && value.as_number().is_some_and(|x| !x.is_integer());
        if is_fraction || matches!(terms.op(normal), Op::Constant(_)) {
            return Ok(Assumption::Literal(Lit::TRUE.with_truth(terms.value(normal) == Some(value))));
        }
        let atomic = purified(terms, normal);
        self.schedule.assume(terms, atomic, value);
        if is_passing && self.assumption_scope.is_none() && !self.engine.knows(atomic) {
            self.engine.push(budget)?;
            self.assumption_scope = Some(self.engine.variable_count());
        }
        Ok(self.engine.assumption(atomic, value))
    }

    /// Up to `count` formulas to split the problem on, all of them `is_public`.
    pub fn splitters(
        &mut self,
        count: usize,
        is_public: impl Fn(&TermStore, Term) -> bool,
        budget: &Budget,
    ) -> Result<Vec<Term>, Fault> {
        let decides_numbers = self.schedule.decides_numbers();
        let is_wanted =
            |terms: &TermStore, term| (decides_numbers || !terms.sort(term).is_numeric()) && is_public(terms, term);
        if self.is_torn { Ok(Vec::new()) } else { self.engine.splitters(count, is_wanted, budget) }
    }

    /// Leaves `scope` scopes open, and the first `commands` commands.
    pub fn pop_to(&mut self, scope: usize, commands: usize) {
        if !self.is_torn && scope < self.guards.len() {
            self.loaded = commands;
            self.guards.truncate(scope);
            let scope = self.scope();
            while self.selectors.pop_if(|selector| selector.scope > scope).is_some() {}
            self.preprocessor.pop_to(scope);
            self.schedule.pop_to(scope);
            self.engine.proof().into_iter().for_each(|(proof, _)| proof.pop_to(scope));
            self.has_closed_scopes = true;
        }
    }

    /// Trusts nothing that was derived so far. Only the terms, the listeners and the statistics stay.
    pub fn start_over(&mut self) {
        // The inspector keeps its own counts.
        let inspector = self.engine.inspector.take();
        let past_counts = self.counts().into_iter().map(|(_, count)| count).collect();
        let Self { engine: mut old, preprocessor, work, certificate, unproved, .. } = std::mem::take(self);
        (self.work, self.past_counts, self.certificate, self.unproved) = (work, past_counts, certificate, unproved);
        self.begin_proof();
        self.preprocessor.lowering = preprocessor.lowering;
        std::mem::swap(self.engine.terms_mut(), old.terms_mut());
        (self.engine.tracer, self.engine.progress, self.engine.inspector) = (old.tracer, old.progress, inspector);
    }

    /// Counts the statistics of another as its own.
    pub fn add_counts(&mut self, other: &Self) {
        let counts = other.counts();
        self.past_counts.resize(counts.len().max(self.past_counts.len()), 0);
        self.past_counts.iter_mut().zip(counts).for_each(|(past, (_, count))| *past += count);
    }

    fn counts(&self) -> Vec<(&'static str, u64)> {
        let mut counts = self.engine.statistics();
        counts.iter_mut().zip(&self.past_counts).for_each(|((_, count), past)| *count += past);
        counts
    }

    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let mut statistics = self.counts();
        statistics.push(("work", self.work));
        statistics
    }
}
