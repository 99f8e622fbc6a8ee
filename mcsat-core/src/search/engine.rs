//! The engine, and what the solver calls between its runs.

use mcsat_algebra::Budget;

use super::analyze::ConflictClause;
use super::exchange::Port;
use super::plugin::PluginId;
use super::restart::Timers;
use super::state::State;
use super::{Assumption, Context, Fault, Inspector, Lit, Pace, Plugin, Progress, Step, Var};
use crate::certificate::{self, Why};
use crate::model::{Evaluator, Model};
use crate::options::Options;
use crate::term::{Op, Term, TermStore, Value};

#[derive(Debug, Default)]
pub(super) struct Counters {
    pub decisions: u64,
    pub propagations: u64,
    pub conflicts: u64,
    pub substitutions: u64,
    pub splits: u64,
    pub restarts: u64,
    pub forgotten: u64,
    pub collected: u64,
    pub vivified: u64,
    /// The work of unit propagation since clauses were last vivified.
    pub clause_work: u64,
    /// The decisions before the last backjump.
    pub old_decisions: u64,
}

/// A callback.
pub type Listener<T> = Box<dyn FnMut(&T) + Send>;

/// The search, with its plugins.
#[derive(Default)]
pub struct Engine {
    pub(super) state: State,
    pub(super) plugins: Vec<Box<dyn Plugin>>,
    pub(super) conflict: ConflictClause,
    pub(super) timers: Timers,
    pub(super) counters: Counters,
    pub(super) pace: Pace,
    /// The number of trail entries that unit propagation has seen.
    pub(super) propagated: usize,
    /// The number of trail entries that the tracer believes in.
    pub(super) traced: usize,
    pub(super) bumped: Vec<Var>,
    /// The periods of work that had passed at the last chance to report progress.
    pub(super) periods: u64,

    /// The literals of the final conflict that assumed values make false.
    pub(super) refutation: Option<Vec<Lit>>,
    /// Variables that the user wants decided first, in this order.
    pub(super) preferred: Vec<Var>,
    /// If the conflict at hand is a clause of the database, and no plugin's explanation: its step in the proof.
    pub(super) clause_in_conflict: Option<Option<certificate::Step>>,
    pub(super) is_refuted: bool,
    pub(super) port: Option<Port>,
    /// Is told of each rule that is applied.
    pub tracer: Option<Listener<Step>>,
    /// Is shown each theory explanation.
    pub inspector: Option<Box<dyn Inspector>>,
    /// Is called now and then during a run.
    pub progress: Option<Listener<Progress>>,
    /// For reports of progress to show.
    pub bounds: Option<[f64; 2]>,
}

impl Engine {
    /// An engine without clauses. Plugins propagate in the order given, so the cheap ones come first.
    pub fn new(plugins: Vec<Box<dyn Plugin>>) -> Self {
        let mut engine = Self { plugins, traced: 1, ..Self::default() };
        engine.state.begin(engine.plugins.iter().map(|plugin| plugin.substitutes()).collect());
        engine
    }

    /// The store of all terms that the engine is given.
    pub fn terms(&self) -> &TermStore {
        &self.state.terms
    }

    /// The store, to build more terms.
    pub fn terms_mut(&mut self) -> &mut TermStore {
        &mut self.state.terms
    }

    /// Takes over `options`.
    pub fn configure(&mut self, options: &Options) {
        if options.seed != self.state.options.seed {
            self.state.rng.seed(options.seed);
        }
        self.state.options = options.clone();
    }

    /// A Boolean with no meaning, to guard assertions.
    pub fn new_selector(&mut self) -> Lit {
        let selector = self.state.new_boolean();
        self.name_selector(selector);
        selector
    }

    /// Adds a clause over selectors.
    pub fn add_clause(&mut self, literals: Vec<Lit>) {
        let step = self.state.step(|| Why::Selectors);
        self.state.add_clause(literals, step);
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.state.variables.len()
    }

    /// Whether `term`, or the formula that it negates, has a variable.
    pub fn knows(&self, term: Term) -> bool {
        let terms = &self.state.terms;
        self.state.variables.find(if *terms.op(term) == Op::Not { terms.args(term)[0] } else { term }).is_some()
    }

    /// After [`Outcome::Sat`](super::Outcome): whether `lit` is true.
    pub fn is_true(&self, lit: Lit) -> bool {
        self.state.trail.is_true(lit)
    }

    /// The assumption that `term` has `value`.
    pub fn assumption(&mut self, term: Term, value: &Value) -> Assumption {
        let assumption = match value {
            Value::Bool(truth) => Assumption::Literal(self.state.literal(term).with_truth(*truth)),
            _ => Assumption::Value(self.state.variable(term), value.clone()),
        };
        self.state.variables[assumption.var()].is_invented = false;
        assumption
    }

    /// Makes `value` the cached value of `term`, if that has a variable.
    pub fn suggest(&mut self, term: Term, value: Value) {
        if let Some(var) = self.state.variables.find(term) {
            self.state.trail.suggest(var, value);
        }
    }

    /// Makes the values that terms have in `model` their cached values.
    pub fn suggest_model(&mut self, model: &Model, budget: &Budget) -> Result<(), Fault> {
        self.backtrack(0);
        let (state, mut evaluator) = (&mut self.state, Evaluator::default());
        for (var, term) in state.variables.iter().filter_map(|(var, variable)| Some((var, variable.term?))) {
            state.trail.suggest(var, evaluator.evaluate(&state.terms, model, term, budget)?);
        }
        Ok(())
    }

    /// Has those of the terms `initial` that have variables decided first until conflicts say otherwise, and gives
    /// those of `fixed` their values first and in that order. Call it before each check.
    pub fn prefer(&mut self, initial: &[Term], fixed: &[Term]) {
        let state = &mut self.state;
        for (rank, var) in initial.iter().rev().filter_map(|&term| state.variables.find(term)).enumerate() {
            state.order.bump(var, 100.0 * (rank + 1) as f64);
        }
        let vars = fixed.iter().filter_map(|&term| state.variables.find(term));
        self.preferred = vars.filter(|&var| !state.variables[var].is_boolean).collect();
    }

    /// The first plugin's view of the search, for use outside a run.
    pub fn context<'a>(&'a mut self, budget: &'a Budget) -> Context<'a> {
        self.withdraw_offer();
        Context { state: &mut self.state, plugin: PluginId(0), budget }
    }

    /// The strategy of the last run.
    pub fn strategy(&self) -> super::Strategy {
        self.state.strategy
    }

    /// The options that were last taken over.
    pub fn options(&self) -> &Options {
        &self.state.options
    }

    /// After [`Outcome::Sat`](super::Outcome): the values of the symbols that the engine knows.
    pub fn model(&mut self, budget: &Budget) -> Result<Model, Fault> {
        let mut model = Model::default();
        let state = &self.state;
        for (var, variable) in state.variables.iter().filter(|&(var, _)| state.trail.is_assigned(var)) {
            if let Some(Op::Symbol(symbol)) = variable.term.map(|term| state.terms.op(term))
                && !symbol.is_skolem()
            {
                let truth = Value::Bool(state.trail.is_true(var.lit(true)));
                model.set(symbol.clone(), state.trail.value(var).cloned().unwrap_or(truth));
            }
        }
        for id in 0..self.plugins.len() {
            let (plugin, mut cx) = self.plugin(PluginId(id as u8), budget);
            plugin.extend_model(&mut model, &mut cx)?;
        }
        Ok(model)
    }

    /// The counters of the search and the plugins.
    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let counters = &self.counters;
        let mut statistics = vec![
            ("decisions", counters.decisions),
            ("propagations", counters.propagations),
            ("conflicts", counters.conflicts),
            ("substitutions", counters.substitutions),
            ("backjump-decisions", counters.splits),
            ("restarts", counters.restarts),
            ("forgotten-clauses", counters.forgotten),
            ("vivified-clauses", counters.vivified),
            ("collected-atoms", counters.collected),
        ];
        self.plugins.iter().for_each(|plugin| plugin.statistics(&mut statistics));
        self.inspector.iter().for_each(|inspector| inspector.statistics(&mut statistics));
        statistics
    }

    pub(super) fn plugin<'a>(&'a mut self, id: PluginId, budget: &'a Budget) -> (&'a mut dyn Plugin, Context<'a>) {
        self.withdraw_offer();
        (self.plugins[usize::from(id.0)].as_mut(), Context { state: &mut self.state, plugin: id, budget })
    }

    pub(super) fn term_of(&mut self, var: Var, budget: &Budget) -> Option<Term> {
        let variable = &self.state.variables[var];
        if variable.term.is_some() {
            return variable.term;
        }
        let (plugin, mut cx) = self.plugin(variable.owner?, budget);
        plugin.atom_term(var, &mut cx)
    }
}
