//! Which atom to visit next: one that was assigned, or one over a variable whose bound moved since its last visit.

use std::collections::VecDeque;

use crate::search::Var;

/// A variable waits until no atom does, so a run of ever tighter bounds wakes its other atoms once.
#[derive(Debug, Default)]
pub(super) struct Agenda {
    atoms: VecDeque<Var>,
    variables: VecDeque<Var>,
    /// Counts the moves of bounds.
    clock: u64,
    /// For an atom, the time of its last visit. For a waiting variable, that of its last move, and else 0.
    times: Vec<u64>,
}

impl Agenda {
    pub fn resize(&mut self, size: usize) {
        self.times.resize(size, 0);
    }

    pub fn add_atom(&mut self, atom: Var) {
        self.atoms.push_back(atom);
    }

    pub fn add_variable(&mut self, var: Var) {
        self.clock += 1;
        if std::mem::replace(&mut self.times[var.index()], self.clock) == 0 {
            self.variables.push_back(var);
        }
    }

    /// `occurrences` has the atoms of each variable.
    pub fn next(&mut self, occurrences: &[Vec<Var>]) -> Option<Var> {
        while self.atoms.is_empty() {
            let var = self.variables.pop_front()?;
            let moved = std::mem::take(&mut self.times[var.index()]);
            self.atoms.extend(occurrences[var.index()].iter().filter(|atom| self.times[atom.index()] < moved));
        }
        self.atoms.pop_front().inspect(|atom| self.times[atom.index()] = self.clock)
    }

    pub fn clear(&mut self) {
        self.atoms.clear();
        self.variables.drain(..).for_each(|var| self.times[var.index()] = 0);
    }

    /// The number of an atom that is gone may next be that of a variable.
    pub fn remove(&mut self, atom: Var) {
        self.times[atom.index()] = 0;
    }
}
