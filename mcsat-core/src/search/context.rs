//! The narrow handle through which a plugin reads and changes the search.

use std::sync::Arc;

use mcsat_algebra::{Budget, Poly, Stopped};

use super::order::Queue;
use super::plugin::PluginId;
use super::state::State;
use super::trail::Reason;
use super::variables::Variable;
use super::{Halt, Level, Lit, Priority, Source, Strategy, Trail, ValueOrder, Var};
use crate::options::Options;
use crate::term::{Condition, Scaled, Sort, Term, TermStore, Value};

/// One plugin's view of the search.
pub struct Context<'a> {
    pub(super) state: &'a mut State,
    pub(super) plugin: PluginId,
    /// Every long loop polls it.
    pub budget: &'a Budget,
}

/// Reading.
impl Context<'_> {
    /// The trail.
    #[inline]
    pub fn trail(&self) -> &Trail {
        &self.state.trail
    }

    /// The present level.
    #[inline]
    pub fn level(&self) -> Level {
        self.state.trail.level()
    }

    /// Whether the trail holds no decision but assumptions.
    pub fn is_at_base(&self) -> bool {
        self.level() <= self.state.assumption_levels
    }

    /// Whether the trail holds all assumptions.
    pub fn has_assumed_all(&self) -> bool {
        self.level() >= self.state.assumption_levels
    }

    /// Whether clauses or terms wait for the present call to return.
    pub fn has_news(&self) -> bool {
        !self.state.lemmas.is_empty() || !self.state.unregistered.is_empty()
    }

    /// Whether `lit` is true by the assertions and the assumptions alone.
    pub fn holds_at_base(&self, lit: Lit) -> bool {
        self.trail().is_true(lit) && self.trail().level_of(lit.var()) <= self.state.assumption_levels
    }

    /// The solver's terms.
    pub fn terms(&self) -> &TermStore {
        &self.state.terms
    }

    /// The solver's terms, to build more.
    pub fn terms_mut(&mut self) -> &mut TermStore {
        &mut self.state.terms
    }

    /// The strategy of this run.
    pub fn strategy(&self) -> Strategy {
        self.state.strategy
    }

    /// The user's options.
    pub fn options(&self) -> &Options {
        &self.state.options
    }

    /// The seeded source of chance.
    pub fn rng(&mut self) -> &mut fastrand::Rng {
        &mut self.state.rng
    }

    /// The term that `var` stands for, if it was made for one.
    pub fn term_of(&self, var: Var) -> Option<Term> {
        self.state.variables[var].term
    }

    /// The variable of `term`, if it has one.
    pub fn find_variable(&self, term: Term) -> Option<Var> {
        self.state.variables.find(term)
    }

    /// The variables of an atom, as its owner gave them.
    pub fn support(&self, atom: Var) -> &[Var] {
        &self.state.variables[atom].support
    }

    /// Whether `atom` comes from an explanation and not from an assertion.
    pub fn is_invented(&self, atom: Var) -> bool {
        self.state.variables[atom].is_invented
    }
}

/// Variables and clauses.
impl Context<'_> {
    /// The variable of `term`. A new one is registered with all plugins when the present call returns.
    pub fn variable(&mut self, term: Term) -> Var {
        self.state.variable(term)
    }

    /// The literal of `formula`. A new one may go into a lemma or an explanation, but must not be propagated: it is
    /// registered, and perhaps evaluated, when the present call returns.
    pub fn literal(&mut self, formula: Term) -> Lit {
        self.state.literal(formula)
    }

    /// Gives `term` a variable that stays until its scope closes, even if it is an invented atom in no clause.
    pub fn keep(&mut self, term: Term) {
        let is_formula = *self.terms().sort(term) == Sort::Bool;
        let var = if is_formula { self.literal(term).var() } else { self.variable(term) };
        self.state.variables[var].is_invented = false;
    }

    /// Keeps the registered `atom`, but only for the strategies that enumerate to decide, such as the present one. Under
    /// the others its decisions would make what is learned speak of single values.
    pub fn keep_optional(&mut self, atom: Var) {
        debug_assert!(self.strategy().enumerates);
        let variable = &mut self.state.variables[atom];
        (variable.is_invented, variable.is_optional) = (false, true);
    }

    /// The literal of `left = right`, under the rule of [`Self::literal`].
    pub fn equality(&mut self, left: Term, right: Term) -> Lit {
        self.state.equality(left, right)
    }

    /// Makes this plugin the one that decides `var`, which is not Boolean.
    pub fn claim(&mut self, var: Var) {
        self.state.variables[var].owner = Some(self.plugin);
        self.state.order.set_queue(var, Some(Queue::Values));
    }

    /// Makes this plugin the one that evaluates `atom`, from the variables `support`, of which none is Boolean.
    /// An atom claimed during the search counts as invented: it goes with the last clause that mentions it.
    pub fn claim_atom(&mut self, atom: Var, support: &[Var]) {
        let is_invented = self.state.is_searching;
        let variable = &mut self.state.variables[atom];
        (variable.owner, variable.support, variable.is_invented) = (Some(self.plugin), support.into(), is_invented);
    }

    /// An invented atom without a term. The search never picks it for a decision, so its owner must evaluate it.
    pub fn new_atom(&mut self, support: &[Var]) -> Var {
        let (owner, support) = (Some(self.plugin), support.into());
        let atom = Variable { owner, support, is_boolean: true, is_invented: true, ..Variable::default() };
        self.state.add_variable(atom, None)
    }

    /// A Boolean that only clauses give a meaning. It goes with the first of `parents` to go, and so may outlast the
    /// present scope: the clauses that define it must have no other variables.
    pub fn new_boolean(&mut self, parents: impl IntoIterator<Item = Var>) -> Lit {
        let scope = parents.into_iter().map(|parent| self.state.variables[parent].scope).max().unwrap_or(0);
        let lit = self.state.new_boolean();
        self.state.variables[lit.var()].scope = scope;
        lit
    }

    /// Whether the search may pick the Boolean `var` for a decision.
    pub fn is_decidable(&self, var: Var) -> bool {
        self.state.order.is_queued(var)
    }

    /// Lets the search pick the Boolean `var` for a decision, or keeps it from that. Then either its owner evaluates
    /// it, or the clauses over it can be satisfied wherever the others are.
    pub fn set_decidable(&mut self, var: Var, is_decidable: bool) {
        self.state.order.set_queue(var, is_decidable.then_some(Queue::Booleans));
    }

    /// Adds a clause that stays as long as its variables do.
    pub fn add_clause(&mut self, literals: Vec<Lit>) {
        self.state.add_claim(literals, None);
    }

    /// Like [`Self::add_clause`], for a clause that is valid by itself, so that it can be audited.
    pub fn add_axiom(&mut self, literals: Vec<Lit>) {
        self.state.add_claim(literals, Some(Source::Axiom));
    }

    /// Adds a clause that may be forgotten.
    pub fn add_lemma(&mut self, literals: Vec<Lit>) {
        self.state.add_claim(literals, Some(Source::Lemma));
    }
}

/// Assignments.
impl Context<'_> {
    /// Reports that `lit`, of an atom whose variables all have values, evaluates to true.
    ///
    /// If the atom is assigned the other way, the conflict is `lit ∨ ¬lit`: one is false by assignment, the other by
    /// evaluation.
    pub fn evaluated(&mut self, lit: Lit) -> Result<(), Halt> {
        if self.trail().is_false(lit) {
            return Err(Halt::Conflict(vec![lit, !lit]));
        }
        self.evaluated_if_unassigned(lit);
        Ok(())
    }

    /// Like [`Self::evaluated`] for an atom that cannot be assigned the other way, such as a new one.
    pub fn evaluated_if_unassigned(&mut self, lit: Lit) {
        if !self.trail().is_assigned(lit.var()) {
            let last = self.trail().last_assigned(self.support(lit.var())).unwrap_or(Lit::TRUE.var());
            self.state.trail.assign(lit, Reason::Evaluated(last));
        }
    }

    /// Propagate, for an unassigned literal. [`Plugin::explain`](super::Plugin::explain) justifies it if need be.
    pub fn propagate(&mut self, lit: Lit) {
        self.state.trail.assign(lit, Reason::Plugin(self.plugin));
    }

    /// Whether [`Self::propagate_value`] is allowed for the unassigned `var`. Above level 0 it changes the order of
    /// values, so only the strategies that leave that order free allow it there.
    pub fn may_propagate_value(&self, var: Var) -> bool {
        let variable = &self.state.variables[var];
        let substitutes = variable.owner.is_some_and(|owner| self.state.substitutes[usize::from(owner.0)]);
        !variable.is_assumed
            && !self.options().interpolation
            && !self.certifies()
            && (self.level() == 0 || substitutes && self.order_is_free())
    }

    /// Propagate, for a value. [`Plugin::explain_value`](super::Plugin::explain_value) justifies it if need be.
    pub fn propagate_value(&mut self, var: Var, value: Value) {
        debug_assert!(self.may_propagate_value(var));
        self.state.trail.assign_value(var, value, Reason::Plugin(self.plugin));
    }

    /// Has `var` decided next, if the strategy allows: it has a single feasible value, but no justification is at hand.
    pub fn force_decision(&mut self, var: Var) {
        if self.order_is_free() {
            self.state.agenda.forced.push(self.state.trail.level(), var);
            self.state.additions += 1;
        }
    }

    /// From [`Plugin::atoms_assigned`](super::Plugin::atoms_assigned): has the level of `var` undone when the call
    /// returns, unless it is that of an assumption, and says so. Nothing is learned, so it must not recur for ever.
    pub fn withdraw(&mut self, var: Var) -> bool {
        let level = self.trail().level_of(var);
        self.state.withdrawn = (level > self.state.assumption_levels).then_some(level);
        self.state.additions += u64::from(self.state.withdrawn.is_some());
        self.state.withdrawn.is_some()
    }

    /// Has the search restart, and then decide each of `wishes` that is still unassigned. With it must come a lemma
    /// that excludes the present trail.
    pub fn restart_with(&mut self, wishes: Vec<Lit>) {
        (self.state.agenda.wishes, self.state.agenda.wants_restart) = (wishes.into(), true);
    }

    /// Has the search restart, because the plugin now works in another way. It must not recur for ever.
    pub fn restart_afresh(&mut self) {
        self.restart_with(Vec::new());
        self.state.additions += 1;
    }

    fn order_is_free(&self) -> bool {
        self.strategy().value_order == ValueOrder::Activity && self.strategy().priority != Priority::AtomsFirst
    }

    /// Makes `value` the cached value of `var`, if that is unassigned.
    pub fn suggest(&mut self, var: Var, value: Value) {
        self.state.trail.suggest(var, value);
    }

    /// From [`Plugin::start`](super::Plugin::start): appends to the order of [`ValueOrder::Fixed`].
    pub fn fix_order(&mut self, vars: impl IntoIterator<Item = Var>) {
        self.state.agenda.fixed.extend(vars);
    }
}

/// Terms as polynomials.
impl Context<'_> {
    pub fn polynomial(&mut self, number: Term) -> Result<Arc<Scaled>, Stopped> {
        self.state.expander.expand(&self.state.terms, number, self.budget)
    }

    /// A polynomial that has the sign of `left - right`.
    pub fn difference(&mut self, left: Term, right: Term) -> Result<Poly, Stopped> {
        self.state.expander.difference(&self.state.terms, left, right, self.budget)
    }

    /// What `atom` says, if it compares numbers.
    pub fn condition(&mut self, atom: Term) -> Result<Option<Condition>, Stopped> {
        Condition::of(atom, &self.state.terms, &mut self.state.expander, self.budget)
    }
}
