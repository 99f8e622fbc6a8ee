//! The rule Decide, and the choice of the variable.

use mcsat_algebra::Budget;

use super::backtrack::Cell;
use super::engine::Engine;
use super::order::Queue;
use super::plugin::PluginId;
use super::trail::Reason;
use super::{Context, Fault, Halt, Lit, Plugin, Priority, Restarts, Trail, Var};
use crate::threshold::Threshold;

/// One decision in this many picks its variable at random.
const RANDOM_PERIOD: Threshold<u32> = Threshold(50, 4);

/// The first unassigned variable of `vars`, none of which before `next` is unassigned.
fn first_unassigned(vars: &[Var], next: &mut Cell<usize>, trail: &Trail) -> Option<Var> {
    while let Some(&var) = vars.get(next.get()) {
        if !trail.is_assigned(var) {
            return Some(var);
        }
        next.set(trail.level(), next.get() + 1);
    }
    None
}

impl Engine {
    /// Decide. Returns false if all is assigned and no plugin has anything to add.
    pub(super) fn decide(&mut self, budget: &Budget) -> Result<bool, Halt> {
        while let Some(wish) = self.state.agenda.wishes.pop_front() {
            if !self.state.trail.is_assigned(wish.var()) {
                self.decide_literal(wish);
                return Ok(true);
            }
        }
        let Some(var) = self.pick_variable() else {
            let atoms_first = self.state.strategy.priority == Priority::AtomsFirst;
            return Ok(atoms_first && self.consult(budget, |plugin, cx| plugin.atoms_assigned(cx))?
                || self.consult(budget, |plugin, cx| plugin.final_check(cx))?);
        };
        let variable = &self.state.variables[var];
        let (owner, is_boolean) = (variable.owner, variable.is_boolean);
        if is_boolean {
            let advice = if owner.is_some() { self.advised_phase(var, budget)? } else { None };
            self.decide_literal(var.lit(advice.unwrap_or_else(|| self.state.trail.cached_phase(var))));
        } else if let Some(owner) = owner {
            if self.state.strategy.priority == Priority::AtomsFirst
                && self.consult(budget, |plugin, cx| plugin.atoms_assigned(cx))?
            {
                return Ok(true);
            }
            let (plugin, mut cx) = self.plugin(owner, budget);
            if let Some(value) = plugin.decide(var, &mut cx)? {
                self.open_level();
                self.state.trail.assign_value(var, value, Reason::Decision);
            }
        }
        Ok(true)
    }

    /// The truth value for `atom` of the first plugin that has an opinion.
    fn advised_phase(&mut self, atom: Var, budget: &Budget) -> Result<Option<bool>, Fault> {
        for id in 0..self.plugins.len() {
            let (plugin, mut cx) = self.plugin(PluginId(id as u8), budget);
            if let Some(truth) = plugin.phase(atom, &mut cx)? {
                return Ok(Some(truth));
            }
        }
        Ok(None)
    }

    pub(super) fn decide_literal(&mut self, lit: Lit) {
        self.open_level();
        self.state.trail.assign(lit, Reason::Decision);
    }

    pub(super) fn open_level(&mut self) {
        self.counters.decisions += 1;
        self.state.trail.open_level();
    }

    /// Asks the plugins in turn until one adds something, and says whether one did.
    pub(super) fn consult(
        &mut self,
        budget: &Budget,
        ask: impl Fn(&mut dyn Plugin, &mut Context) -> Result<(), Halt>,
    ) -> Result<bool, Halt> {
        let before = self.state.fingerprint();
        for id in 0..self.plugins.len() {
            let (plugin, mut cx) = self.plugin(PluginId(id as u8), budget);
            ask(plugin, &mut cx)?;
            if self.state.fingerprint() != before {
                if let Some(level) = self.state.withdrawn.take() {
                    self.backtrack(level - 1);
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn pick_variable(&mut self) -> Option<Var> {
        let state = &mut self.state;
        let (trail, order, agenda) = (&state.trail, &mut state.order, &mut state.agenda);
        if let Some(var) = first_unassigned(&agenda.forced, &mut agenda.next_forced, trail) {
            return Some(var);
        }
        let boolean = order.best(Queue::Booleans, |var| trail.is_assigned(var));
        let value = order.best(Queue::Values, |var| trail.is_assigned(var));
        let (queue, best) = match (boolean, value, state.strategy.priority) {
            (Some(boolean), None, _) | (Some(boolean), _, Priority::AtomsFirst) => (Queue::Booleans, boolean),
            (Some(boolean), Some(value), Priority::Activity) if order.activity(boolean) >= order.activity(value) => {
                (Queue::Booleans, boolean)
            }
            (_, value, _) => (Queue::Values, value?),
        };
        if queue == Queue::Values
            && let Some(var) = first_unassigned(&agenda.fixed, &mut agenda.next_fixed, trail)
        {
            return Some(var);
        }
        let wanders = state.strategy.priority == Priority::Activity && state.strategy.restarts != Restarts::Glue;
        let random =
            (wanders && state.rng.u32(..RANDOM_PERIOD.get()) == 0).then(|| order.random(queue, &mut state.rng));
        Some(random.filter(|&var| !trail.is_assigned(var)).unwrap_or(best))
    }
}
