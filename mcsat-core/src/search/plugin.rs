//! The contract between the search and a theory.

use mcsat_algebra::Stopped;

use super::{Context, Level, Lit, Var};
use crate::model::{EvalError, Model};
use crate::term::{Term, Value};

/// A plugin's place in the engine's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PluginId(pub u8);

/// Why the search cannot go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The budget said so.
    Stopped(Stopped),
    /// A plugin can neither refute the trail nor extend it to a model.
    Incomplete,
    /// An invariant is broken. The answer is an error, never a guess.
    Internal(String),
}

impl Fault {
    /// A broken invariant.
    pub fn internal(what: &str) -> Self {
        Self::Internal(what.to_owned())
    }

    /// Whether only an allowance of work ran out.
    pub fn is_out_of_work(&self) -> bool {
        *self == Self::Stopped(Stopped::OutOfWork)
    }
}

impl From<Stopped> for Fault {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

impl From<EvalError> for Fault {
    fn from(error: EvalError) -> Self {
        match error {
            EvalError::Stopped(stopped) => Self::Stopped(stopped),
            other => Self::Internal(other.to_string()),
        }
    }
}

/// Why the trail cannot grow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// `explain(M, ⊥)`: a clause that the assertions imply, and whose every literal is false in the trail's closure.
    Conflict(Vec<Lit>),
    /// The search must be left.
    Fault(Fault),
}

impl<F: Into<Fault>> From<F> for Halt {
    fn from(fault: F) -> Self {
        Self::Fault(fault.into())
    }
}

/// `just(x)` for a propagated value: the clause `literals ∨ x = term`.
#[derive(Clone, Debug)]
pub struct Justification {
    /// False since before `x` was assigned.
    pub literals: Vec<Lit>,
    /// Has the value of `x`, and only variables assigned before `x`.
    pub term: Term,
}

/// A theory, or one technique of a theory. It reads the trail and writes through a [`Context`].
///
/// - The owner of an atom evaluates it ([`Context::evaluated`]) at the latest in the first [`Plugin::propagate`] after
///   its last variable gets a value. If that has happened when the atom is made or registered, it does so at once.
/// - After a [`Fault`] from any method the engine calls `undo_from(0)`, and the plugin reads the trail anew. So only
///   state outside the [`backtrack`](super::backtrack) containers has to survive an early return.
/// - Whatever a plugin adds must leave every model of the assertions extensible to the new variables.
#[allow(unused_variables)]
pub trait Plugin: Send {
    /// Every plugin is shown each term that gets a variable, at any level, and in no set order. It claims the variables
    /// of its sorts and the atoms that it evaluates, and asks for variables for the subterms that it treats as atomic.
    /// After a fault the same term may be shown again.
    fn register(&mut self, term: Term, var: Var, cx: &mut Context) -> Result<(), Fault>;

    /// A run under [`Context::strategy`] begins; the trail is at level 0.
    fn start(&mut self, cx: &mut Context) -> Result<(), Fault> {
        Ok(())
    }

    /// Reads the new part of the trail, and evaluates, propagates, adds lemmas or finds a conflict. It is called when
    /// the clauses and all plugins before it have nothing more to propagate.
    fn propagate(&mut self, cx: &mut Context) -> Result<(), Halt>;

    /// Chooses for a variable that the plugin claimed. The value must satisfy every assigned atom whose only
    /// unassigned variable this is. With `None` nothing is decided: the plugin has propagated, added a lemma or forced
    /// another variable instead.
    fn decide(&mut self, var: Var, cx: &mut Context) -> Result<Option<Value>, Halt> {
        Err(Fault::internal("a plugin claimed a variable that it cannot decide").into())
    }

    /// The truth value to decide for an atom of any owner, if the plugin knows better than the cache.
    fn phase(&mut self, atom: Var, cx: &mut Context) -> Result<Option<bool>, Fault> {
        Ok(None)
    }

    /// Every Boolean is assigned, and a value is about to be decided under [`Priority::AtomsFirst`](super::Priority).
    /// A plugin may still object, add a lemma or an atom to split on, or suggest values.
    fn atoms_assigned(&mut self, cx: &mut Context) -> Result<(), Halt> {
        Ok(())
    }

    /// Everything is assigned. The answer is `sat` unless a plugin objects or adds something.
    fn final_check(&mut self, cx: &mut Context) -> Result<(), Halt> {
        Ok(())
    }

    /// The truth value of one of the plugin's atoms under the values on the trail, whatever the atom is assigned.
    fn evaluate(&mut self, atom: Var, cx: &mut Context) -> Result<Option<bool>, Fault> {
        Ok(None)
    }

    /// The justification of a literal that the plugin propagated: the other literals of a clause with `lit`, all false
    /// since before `lit` was assigned.
    fn explain(&mut self, lit: Lit, cx: &mut Context) -> Result<Vec<Lit>, Fault> {
        Err(Fault::internal("a plugin propagated a literal that it cannot explain"))
    }

    /// The justification of a value that the plugin propagated.
    fn explain_value(&mut self, var: Var, cx: &mut Context) -> Result<Justification, Fault> {
        Err(Fault::internal("a plugin propagated a value that it cannot explain"))
    }

    /// Whether the plugin has [`Plugin::substitute`]. Otherwise no value is ever propagated to its variables.
    fn substitutes(&self) -> bool {
        false
    }

    /// `lit[var/term]`, for a literal of the plugin that evaluates to false and whose last variable is `var`: a clause
    /// that `lit ∧ var = term` implies, and that is false since before `var` was assigned.
    fn substitute(&mut self, lit: Lit, var: Var, term: Term, cx: &mut Context) -> Result<Vec<Lit>, Fault> {
        Err(Fault::internal("a value was propagated to a plugin that cannot substitute"))
    }

    /// Reverts what the plugin did at `level` and above. The trail is already cut back, unless `level` is 0.
    fn undo_from(&mut self, level: Level);

    /// These variables are gone, and their numbers will be used again. The trail is at level 0. If any of them was
    /// assigned or is not an invented atom, `undo_from(0)` came first.
    fn remove(&mut self, removed: &[Var]);

    /// A term for an atom from [`Context::new_atom`].
    fn atom_term(&mut self, atom: Var, cx: &mut Context) -> Option<Term> {
        None
    }

    /// At level 0, for an unassigned variable that the plugin claimed: a formula that some feasible values satisfy, and
    /// others do not.
    fn bisect(&mut self, var: Var, cx: &mut Context) -> Option<Term> {
        None
    }

    /// After `sat`: adds what the trail's values of symbols do not give, such as functions.
    fn extend_model(&mut self, model: &mut Model, cx: &mut Context) -> Result<(), Fault> {
        Ok(())
    }

    /// Appends the plugin's counters.
    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>) {}
}
