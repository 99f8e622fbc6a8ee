//! What each variable stands for, who owns it and how long it lives.

use smallvec::SmallVec;

use super::Var;
use super::plugin::PluginId;
use crate::term::{Term, slot};

/// The facts about one variable.
#[derive(Clone, Debug, Default)]
pub(super) struct Variable {
    /// None for a selector, a plugin's own Boolean, and an atom that only its plugin can read.
    pub term: Option<Term>,
    /// The plugin that decides it or, for an atom, evaluates it.
    pub owner: Option<PluginId>,
    /// For an atom: the variables whose values determine it.
    pub support: SmallVec<[Var; 4]>,
    /// It goes when this scope closes: as a rule, the innermost when it was made.
    pub scope: u32,
    pub is_boolean: bool,
    /// An atom from an explanation. It goes with the last clause that mentions it.
    pub is_invented: bool,
    /// An atom that only the strategies that enumerate decide, until something else asks for its term.
    pub is_optional: bool,
    /// The present check assumes a value for it.
    pub is_assumed: bool,
}

/// The table of variables. Numbers of removed variables are used again.
#[derive(Debug, Default)]
pub(super) struct Variables {
    slots: Vec<Option<Variable>>,
    free: Vec<Var>,
    by_term: Vec<Option<Var>>,
}

impl Variables {
    pub fn add(&mut self, variable: Variable) -> Var {
        let var = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            Var(self.slots.len() as u32 - 1)
        });
        if let Some(term) = variable.term {
            *slot(&mut self.by_term, term.index()) = Some(var);
        }
        self.slots[var.index()] = Some(variable);
        var
    }

    pub fn remove(&mut self, var: Var) {
        if let Some(term) = self.slots[var.index()].take().and_then(|variable| variable.term) {
            self.by_term[term.index()] = None;
        }
        self.free.push(var);
    }

    pub fn find(&self, term: Term) -> Option<Var> {
        self.by_term.get(term.index()).copied().flatten()
    }

    pub fn len(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    /// One more than the largest variable number.
    pub fn capacity(&self) -> usize {
        self.slots.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Var, &Variable)> {
        self.slots.iter().enumerate().filter_map(|(index, slot)| Some((Var(index as u32), slot.as_ref()?)))
    }
}

impl std::ops::Index<Var> for Variables {
    type Output = Variable;

    #[inline]
    fn index(&self, var: Var) -> &Variable {
        self.slots[var.index()].as_ref().expect("a live variable")
    }
}

impl std::ops::IndexMut<Var> for Variables {
    fn index_mut(&mut self, var: Var) -> &mut Variable {
        self.slots[var.index()].as_mut().expect("a live variable")
    }
}
