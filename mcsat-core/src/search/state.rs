//! What the rules and the plugins both work on.

use std::collections::VecDeque;

use super::backtrack::{Cell, Stack};
use super::certify::Record;
use super::clauses::Clauses;
use super::order::{Order, Queue};
use super::trail::Reason;
use super::variables::{Variable, Variables};
use super::{Level, Lit, Source, Strategy, Trail, Var};
use crate::certificate::{Step, Why};
use crate::options::Options;
use crate::term::{Expander, Op, Sort, Term, TermStore};

/// A clause that waits to enter the database.
#[derive(Debug)]
pub(super) struct Lemma {
    pub literals: Vec<Lit>,
    pub is_forgettable: bool,
    /// If a plugin claims that it is valid by itself: as what it is audited.
    pub source: Option<Source>,
    /// Its step in the proof, still without its clause.
    pub step: Option<Step>,
}

/// Variables to assign before the order is asked, each with a cursor to the first that may be unassigned.
#[derive(Debug, Default)]
pub(super) struct Agenda {
    /// Those with a single feasible value but no justification for it.
    pub forced: Stack<Var>,
    pub next_forced: Cell<usize>,
    /// The order of [`ValueOrder::Fixed`](super::ValueOrder).
    pub fixed: Vec<Var>,
    pub next_fixed: Cell<usize>,
    /// Literals that a plugin wants tried once, after a restart.
    pub wishes: VecDeque<Lit>,
    pub wants_restart: bool,
}

/// The search state `⟨M, C⟩`, with the tables around it.
#[derive(Debug, Default)]
pub(super) struct State {
    pub terms: TermStore,
    /// One for all plugins, since several read each atom.
    pub expander: Expander,
    pub options: Options,
    pub strategy: Strategy,
    pub trail: Trail,
    pub clauses: Clauses,
    pub variables: Variables,
    pub order: Order,
    pub agenda: Agenda,
    pub rng: fastrand::Rng,
    /// Variables whose terms the plugins have not seen yet.
    pub unregistered: VecDeque<Var>,
    pub lemmas: VecDeque<Lemma>,
    /// By plugin: whether values may be propagated to its variables.
    pub substitutes: Vec<bool>,
    pub scope: u32,
    /// New atoms come from explanations, and not from assertions.
    pub is_searching: bool,
    /// The number of levels that the present check's assumptions take.
    pub assumption_levels: u32,
    /// Grows with each new variable and each forced decision.
    pub additions: u64,
    /// The reading of the budget from which the run ends between two steps, and whether it just did.
    pub pause_at: Option<u64>,
    pub is_paused: bool,
    /// The level that a plugin has asked to undo.
    pub withdrawn: Option<Level>,
    /// Only while a certificate is written.
    pub record: Option<Box<Record>>,
}

impl State {
    /// Turns the default into the first state of a search, in which only `true` is assigned.
    pub fn begin(&mut self, substitutes: Vec<bool>) {
        self.substitutes = substitutes;
        self.rng.seed(0);
        self.add_variable(Variable { term: Some(Term::TRUE), is_boolean: true, ..Variable::default() }, None);
        self.trail.assign(Lit::TRUE, Reason::Fact);
    }

    pub fn add_variable(&mut self, variable: Variable, queue: Option<Queue>) -> Var {
        mcsat_algebra::backstop::step(self.additions as usize);
        let var = self.variables.add(Variable { scope: self.scope, ..variable });
        self.trail.add_variable(var);
        self.order.add_variable(var);
        self.order.set_queue(var, queue);
        if self.options.shuffle {
            self.order.bump(var, self.rng.f64());
        }
        self.clauses.watches.resize_with(2 * self.variables.capacity(), Vec::new);
        self.additions += 1;
        var
    }

    pub fn set_strategy(&mut self, strategy: Strategy) {
        if std::mem::replace(&mut self.strategy, strategy).enumerates != strategy.enumerates {
            for (var, _) in self.variables.iter().filter(|(_, variable)| variable.is_optional) {
                self.order.set_queue(var, strategy.enumerates.then_some(Queue::Booleans));
            }
        }
    }

    pub fn new_boolean(&mut self) -> Lit {
        self.add_variable(Variable { is_boolean: true, ..Variable::default() }, Some(Queue::Booleans)).lit(true)
    }

    /// The variable of `term`; a new one waits to be registered.
    pub fn variable(&mut self, term: Term) -> Var {
        if let Some(var) = self.variables.find(term) {
            if std::mem::take(&mut self.variables[var].is_optional) {
                self.order.set_queue(var, Some(Queue::Booleans));
            }
            return var;
        }
        let is_boolean = *self.terms.sort(term) == Sort::Bool;
        let variable = Variable { term: Some(term), is_boolean, ..Variable::default() };
        let var = self.add_variable(variable, is_boolean.then_some(Queue::Booleans));
        self.unregistered.push_back(var);
        var
    }

    pub fn literal(&mut self, mut formula: Term) -> Lit {
        let mut truth = true;
        while *self.terms.op(formula) == Op::Not {
            (formula, truth) = (self.terms.args(formula)[0], !truth);
        }
        if formula == Term::FALSE { Lit::FALSE.with_truth(truth) } else { self.variable(formula).lit(truth) }
    }

    pub fn equality(&mut self, left: Term, right: Term) -> Lit {
        if left == right {
            Lit::TRUE
        } else if self.terms.value(left).is_some() && self.terms.value(right).is_some() {
            Lit::TRUE.with_truth(self.terms.value(left) == self.terms.value(right))
        } else {
            let equality = self.terms.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::Bool);
            self.literal(equality)
        }
    }

    pub fn add_clause(&mut self, literals: Vec<Lit>, step: Option<Step>) {
        self.lemmas.push_back(Lemma { literals, is_forgettable: false, source: None, step });
    }

    /// Adds a clause that a plugin has found.
    pub fn add_claim(&mut self, mut literals: Vec<Lit>, source: Option<Source>) {
        if source.is_some() {
            self.plant_fault(&mut literals);
        }
        let (is_forgettable, step) = (source == Some(Source::Lemma), self.step(|| Why::Valid(None)));
        self.lemmas.push_back(Lemma { literals, is_forgettable, source, step });
    }

    /// For the tests of certificates: now and then makes an explanation too strong.
    #[inline]
    pub fn plant_fault(&mut self, literals: &mut Vec<Lit>) {
        if cfg!(debug_assertions) && self.options.plant_faults && !literals.is_empty() && self.rng.bool() {
            literals.swap_remove(self.rng.usize(..literals.len()));
        }
    }

    /// Differs after a plugin has done anything that the search must react to.
    pub fn fingerprint(&self) -> (usize, usize, u64) {
        (self.trail.entries().len(), self.lemmas.len(), self.additions)
    }
}
