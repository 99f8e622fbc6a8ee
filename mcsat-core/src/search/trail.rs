//! The trail: the sequence of term assignments, with the values that variables had before.

use super::clauses::ClauseRef;
use super::plugin::PluginId;
use super::{Lit, Var};
use crate::term::Value;

/// A number of decisions.
pub type Level = u32;

/// Why a variable has its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    Decision,
    /// It holds at level 0, where no justification is ever asked for.
    Fact,
    Clause(ClauseRef),
    /// The plugin justifies it on demand.
    Plugin(PluginId),
    /// An atom in the trail's closure, since this variable got its value.
    Evaluated(Var),
}

#[derive(Clone, Copy, Debug)]
struct Assignment {
    level: Level,
    position: u32,
    reason: Reason,
}

/// The assignments made so far.
///
/// Levels rise along the trail, with one exception: an atom that is created late and evaluated at once stands at the
/// end, but has the level of its last variable and survives with it.
#[derive(Debug, Default)]
pub struct Trail {
    /// A variable that is not Boolean appears as its positive literal.
    entries: Vec<Lit>,
    level_starts: Vec<usize>,
    /// By literal: 1 for true, -1 for false, 0 for unassigned.
    truth: Vec<i8>,
    assignments: Vec<Assignment>,
    /// The present or last truth value of each Boolean.
    phases: Vec<bool>,
    /// The present, last or suggested value of each other variable.
    values: Vec<Option<Value>>,
    /// The values on the longest trail without a conflict since the targets were last cleared.
    targets: Vec<Option<Value>>,
    target_length: usize,
}

impl Trail {
    /// The assignments in order. A variable that is not Boolean appears as its positive literal.
    #[inline]
    pub fn entries(&self) -> &[Lit] {
        &self.entries
    }

    /// The number of decisions.
    #[inline]
    pub fn level(&self) -> Level {
        self.level_starts.len() as Level
    }

    /// Whether `lit` is assigned true.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.truth[lit.index()] > 0
    }

    /// Whether `lit` is assigned false.
    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.truth[lit.index()] < 0
    }

    /// Whether `var` has a value.
    #[inline]
    pub fn is_assigned(&self, var: Var) -> bool {
        self.truth[var.lit(true).index()] != 0
    }

    /// The literal of the Boolean `var` that is true.
    #[inline]
    pub fn true_literal(&self, var: Var) -> Option<Lit> {
        self.is_assigned(var).then(|| var.lit(self.is_true(var.lit(true))))
    }

    /// The value of a variable that is not Boolean.
    #[inline]
    pub fn value(&self, var: Var) -> Option<&Value> {
        if self.is_assigned(var) { self.values[var.index()].as_ref() } else { None }
    }

    /// The values to try first for an unassigned variable that is not Boolean, best first.
    pub fn cached_values(&self, var: Var) -> impl Iterator<Item = &Value> {
        self.targets[var.index()].iter().chain(&self.values[var.index()])
    }

    /// The truth value to try first for an unassigned Boolean.
    pub fn cached_phase(&self, var: Var) -> bool {
        self.targets[var.index()].as_ref().and_then(Value::as_bool).unwrap_or(self.phases[var.index()])
    }

    /// The level of an assigned variable.
    #[inline]
    pub fn level_of(&self, var: Var) -> Level {
        self.assignments[var.index()].level
    }

    /// Where an assigned variable stands in [`Self::entries`].
    #[inline]
    pub fn position(&self, var: Var) -> usize {
        self.assignments[var.index()].position as usize
    }

    /// Whether an assigned atom got its truth value by evaluation.
    #[inline]
    pub fn is_evaluated(&self, var: Var) -> bool {
        matches!(self.reason(var), Reason::Evaluated(_))
    }

    /// The one of `vars`, all assigned, that was assigned last.
    pub fn last_assigned(&self, vars: &[Var]) -> Option<Var> {
        vars.iter().copied().max_by_key(|&var| self.position(var))
    }

    #[inline]
    pub(super) fn reason(&self, var: Var) -> Reason {
        self.assignments[var.index()].reason
    }

    pub(super) fn set_reason(&mut self, var: Var, reason: Reason) {
        self.assignments[var.index()].reason = reason;
    }

    pub(super) fn level_start(&self, level: Level) -> usize {
        if level == 0 { 0 } else { self.level_starts.get(level as usize - 1).copied().unwrap_or(self.entries.len()) }
    }

    /// Makes room for `var`, or clears what a former variable with its number left behind.
    pub(super) fn add_variable(&mut self, var: Var) {
        if var.index() == self.phases.len() {
            self.truth.extend([0, 0]);
            self.assignments.push(Assignment { level: 0, position: 0, reason: Reason::Fact });
            self.phases.push(false);
            self.values.push(None);
            self.targets.push(None);
        } else {
            self.phases[var.index()] = false;
            self.values[var.index()] = None;
            self.targets[var.index()] = None;
        }
    }

    /// The last truth values, to be put back after assignments that were only trials.
    pub(super) fn phases(&self) -> Vec<bool> {
        self.phases.clone()
    }

    pub(super) fn set_phases(&mut self, phases: Vec<bool>) {
        self.phases = phases;
    }

    pub(super) fn open_level(&mut self) {
        self.level_starts.push(self.entries.len());
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(!self.is_assigned(lit.var()));
        let level = match reason {
            Reason::Evaluated(last) => self.level_of(last),
            _ => self.level(),
        };
        self.truth[lit.index()] = 1;
        self.truth[(!lit).index()] = -1;
        self.assignments[lit.var().index()] = Assignment { level, position: self.entries.len() as u32, reason };
        self.entries.push(lit);
    }

    pub(super) fn assign_value(&mut self, var: Var, value: Value, reason: Reason) {
        self.values[var.index()] = Some(value);
        self.assign(var.lit(true), reason);
    }

    pub(super) fn suggest(&mut self, var: Var, value: Value) {
        if !self.is_assigned(var) {
            self.targets[var.index()] = None;
            match value {
                Value::Bool(truth) => self.phases[var.index()] = truth,
                value => self.values[var.index()] = Some(value),
            }
        }
    }

    /// Undoes the levels above `level`, and tells `unassigned` of each variable that loses its value.
    pub(super) fn backtrack(&mut self, level: Level, unassigned: impl FnMut(Var)) {
        debug_assert!(level < self.level());
        let start = self.level_start(level + 1);
        self.level_starts.truncate(level as usize);
        self.retain_from(start, |trail, var| trail.level_of(var) <= level, unassigned);
    }

    /// Removes the assignments from position `start` on that `keep` rejects.
    pub(super) fn retain_from(
        &mut self,
        start: usize,
        keep: impl Fn(&Self, Var) -> bool,
        mut unassigned: impl FnMut(Var),
    ) {
        let mut length = start;
        for position in start..self.entries.len() {
            let lit = self.entries[position];
            if keep(self, lit.var()) {
                self.assignments[lit.var().index()].position = length as u32;
                self.entries[length] = lit;
                length += 1;
            } else {
                self.truth[lit.index()] = 0;
                self.truth[(!lit).index()] = 0;
                self.phases[lit.var().index()] = lit.is_positive();
                unassigned(lit.var());
            }
        }
        self.entries.truncate(length);
    }

    /// On a conflict: makes the levels below the present one the target, if no longer trail was seen.
    pub(super) fn update_targets(&mut self) {
        let length = self.level_start(self.level());
        if length > self.target_length {
            self.target_length = length;
            for lit in &self.entries[self.level_start(1)..length] {
                let index = lit.var().index();
                self.targets[index] = Some(self.values[index].clone().unwrap_or(Value::Bool(lit.is_positive())));
            }
        }
    }

    pub(super) fn clear_targets(&mut self) {
        if self.target_length > 0 {
            self.target_length = 0;
            self.targets.fill(None);
        }
    }
}
