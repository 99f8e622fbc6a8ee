//! Watched variables: a plugin learns cheaply when an atom has one unassigned variable left, or none.

use rustc_hash::FxHashMap;

use super::{Lit, Pace, Trail, Var};
use crate::threshold::Threshold;

/// Searching an atom of more variables from its start each time would take quadratic time.
const LONG: Threshold<usize> = Threshold(200, 2);

/// How many of an atom's variables lack a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readiness {
    /// None: the atom can be evaluated.
    Complete,
    /// Only this one.
    Unit(Var),
    /// Two or more.
    Open,
}

impl Readiness {
    /// The readiness of an atom over `vars`.
    pub fn of(vars: &[Var], trail: &Trail) -> Self {
        let mut unassigned = vars.iter().filter(|&&var| !trail.is_assigned(var));
        match (unassigned.next(), unassigned.next()) {
            (None, _) => Self::Complete,
            (Some(&var), None) => Self::Unit(var),
            _ => Self::Open,
        }
    }

    /// What the owner of `atom`, which a new value has made this ready, must do about it.
    #[inline]
    pub fn duty(self, atom: Var, trail: &Trail) -> Option<Duty> {
        match (self, trail.true_literal(atom)) {
            (Self::Unit(x), Some(lit)) => Some(Duty::Restrict(x, lit)),
            (Self::Complete, Some(_)) if trail.is_evaluated(atom) => None,
            (Self::Complete, _) => Some(Duty::Evaluate),
            _ => None,
        }
    }
}

/// The reaction to an atom that has become unit or complete.
#[derive(Clone, Copy, Debug)]
pub enum Duty {
    /// Narrow the feasible set of the variable by the true literal.
    Restrict(Var, Lit),
    /// Report its truth value.
    Evaluate,
}

/// Each atom watches its first two variables, which are unassigned or else the last to be assigned.
/// Backtracking keeps that true, so nothing here needs undoing.
#[derive(Debug, Default)]
pub struct VariableWatches {
    variables: Vec<Box<[Var]>>,
    watchers: Vec<Vec<Var>>,
    /// For long atoms: where the last search for an unassigned variable ended.
    last_found: FxHashMap<Var, usize>,
    pace: Pace,
}

impl VariableWatches {
    /// Starts to watch `atom`, which has the distinct variables `vars`.
    pub fn add(&mut self, atom: Var, vars: &[Var], trail: &Trail) {
        let size = vars.iter().fold(atom, |largest, &var| largest.max(var)).index() + 1;
        if size > self.watchers.len() {
            self.watchers.resize_with(size, Vec::new);
            self.variables.resize_with(size, Box::default);
        }
        let mut vars: Box<[Var]> = vars.into();
        vars.sort_by_key(|&var| trail.is_assigned(var).then(|| std::cmp::Reverse(trail.position(var))));
        vars.iter().take(2).for_each(|var| self.watchers[var.index()].push(atom));
        self.variables[atom.index()] = vars;
    }

    /// Reacts to the value of `var`: lists in `ready` the atoms that are now unit or complete. Returns the work done.
    pub fn assign(&mut self, var: Var, trail: &Trail, ready: &mut Vec<(Var, Readiness)>) -> u64 {
        let Some(watchers) = self.watchers.get_mut(var.index()) else { return 0 };
        let mut watchers = std::mem::take(watchers);
        let work = watchers.len() as u64;
        watchers.retain(|&atom| {
            let vars = &mut self.variables[atom.index()];
            if vars.len() > 1 && vars[0] == var {
                vars.swap(0, 1);
            }
            let is_free = |&place: &usize| !trail.is_assigned(vars[place]);
            let free = if vars.len() <= LONG.get() {
                (2..vars.len()).find(is_free)
            } else {
                let last = self.last_found.entry(atom).or_default();
                let start = (*last).clamp(2, vars.len());
                (start..vars.len()).chain(2..start).find(is_free).inspect(|&place| *last = place)
            };
            if let Some(free) = free {
                vars.swap(1, free);
                self.watchers[vars[1].index()].push(atom);
                return false;
            }
            ready.push((atom, if trail.is_assigned(vars[0]) { Readiness::Complete } else { Readiness::Unit(vars[0]) }));
            true
        });
        self.watchers[var.index()] = watchers;
        if self.pace.is_due(4 * self.variables.len()) {
            self.check(var, trail);
        }
        work
    }

    /// The values up to that of `read` have been seen, so an atom watches one of those only if it has no choice.
    fn check(&self, read: Var, trail: &Trail) {
        let is_read = |var: &Var| trail.is_assigned(*var) && trail.position(*var) <= trail.position(read);
        let mut count = 0;
        for (var, atoms) in (0..).map(Var).zip(&self.watchers) {
            for atom in atoms {
                let (vars, is_stuck) = (&self.variables[atom.index()], is_read(&var));
                assert!(vars.iter().take(2).any(|&own| own == var), "{atom:?} does not watch {var:?}");
                assert!(!is_stuck || vars.iter().skip(2).all(|&own| trail.is_assigned(own)), "{atom:?} is stuck");
            }
            count += atoms.len();
        }
        assert_eq!(count, self.variables.iter().map(|vars| vars.len().min(2)).sum(), "an atom has lost a watch");
    }

    /// Stops watching the atoms among `removed`.
    pub fn remove(&mut self, removed: &[Var]) {
        let mut touched = Vec::new();
        for atom in removed {
            if let Some(vars) = self.variables.get_mut(atom.index()) {
                touched.extend(std::mem::take(vars).iter().take(2).copied());
            }
        }
        touched.sort_unstable();
        touched.dedup();
        for var in touched {
            self.watchers[var.index()].retain(|atom| !self.variables[atom.index()].is_empty());
        }
    }
}
