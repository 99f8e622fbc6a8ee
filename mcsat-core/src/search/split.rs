//! The formulas on which a problem is best split.

use mcsat_algebra::Budget;

use super::engine::Engine;
use super::{Fault, Var};
use crate::term::{Term, TermStore};

impl Engine {
    /// Up to `count` formulas that the facts leave open, one for each of the most active variables whose terms
    /// `is_wanted`: its own term, or for a value one that cuts its feasible set in two.
    pub fn splitters(
        &mut self,
        count: usize,
        is_wanted: impl Fn(&TermStore, Term) -> bool,
        budget: &Budget,
    ) -> Result<Vec<Term>, Fault> {
        self.settle(budget)?;
        let state = &self.state;
        let open = state.variables.iter().filter(|&(var, _)| !state.trail.is_assigned(var));
        let mut open: Vec<(Var, Term)> = open.filter_map(|(var, variable)| Some((var, variable.term?))).collect();
        open.sort_by(|a, b| state.order.activity(b.0).total_cmp(&state.order.activity(a.0)));
        let splitter = |(var, term): (Var, Term)| {
            let variable = &self.state.variables[var];
            match variable.owner {
                _ if !is_wanted(&self.state.terms, term) => None,
                Some(owner) if !variable.is_boolean => {
                    let (plugin, mut cx) = self.plugin(owner, budget);
                    plugin.bisect(var, &mut cx)
                }
                _ => variable.is_boolean.then_some(term),
            }
        };
        Ok(open.into_iter().filter_map(splitter).take(count).collect())
    }
}
