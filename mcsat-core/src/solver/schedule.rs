//! Which strategies run, and for how long. They take turns on a budget of work, and keep what the others learned.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashSet;

use crate::options::{Options, StrategyChoice};
use crate::search::{Assumption, Engine, Fault, Outcome, Priority, Restarts, Strategy, ValueOrder};
use crate::term::{Op, Term, TermStore, Visit};

/// The work of one share in the first round. It doubles each round, so any strategy gets a long enough turn in the end.
const FIRST_SHARE: u64 = 1_000_000;

const fn strategy(priority: Priority, value_order: ValueOrder, restarts: Restarts) -> Strategy {
    Strategy { priority, value_order, restarts }
}

const ACTIVITY: Strategy = strategy(Priority::Activity, ValueOrder::Activity, Restarts::Luby(32));
const ATOMS_FIRST: Strategy = strategy(Priority::AtomsFirst, ValueOrder::Activity, Restarts::Luby(100));

const fn values_first(heuristic: u32) -> Strategy {
    strategy(Priority::ValuesFirst, ValueOrder::Fixed(heuristic), Restarts::Luby(1000))
}

/// Strategies with their shares of each round.
type Turns = &'static [(Strategy, u64)];

const NON_LINEAR: Turns = &[(ACTIVITY, 4), (values_first(0), 1), (values_first(1), 1)];
const LINEAR: Turns = &[(ATOMS_FIRST, 1)];

/// The features of the problem.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    observed: FxHashSet<Term>,
    is_non_linear: bool,
}

impl Schedule {
    /// Notes the features of formulas in normal form.
    pub fn observe(&mut self, terms: &TermStore, formulas: &[Term]) {
        for term in terms.post_order(formulas, |term| Visit::unless(self.observed.contains(&term))) {
            self.observed.insert(term);
            let is_unknown = |arg: &&Term| terms.value(**arg).is_none();
            self.is_non_linear |= match terms.op(term) {
                Op::Pow(_) => true,
                Op::Mul => terms.args(term).iter().filter(is_unknown).count() > 1,
                Op::Div | Op::IntDiv | Op::Mod => is_unknown(&&terms.args(term)[1]),
                _ => false,
            };
        }
    }

    fn turns(&self, options: &Options) -> Turns {
        match options.strategy {
            StrategyChoice::Activity => &[(ACTIVITY, 1)],
            StrategyChoice::AtomsFirst => &[(ATOMS_FIRST, 1)],
            StrategyChoice::ValuesFirst => const { &[(values_first(0), 1)] },
            StrategyChoice::Auto if self.is_non_linear => NON_LINEAR,
            StrategyChoice::Auto => LINEAR,
        }
    }

    /// Runs the engine until it has an outcome, or `budget` stops it.
    pub fn run(
        &self,
        engine: &mut Engine,
        assumptions: &[Assumption],
        options: &Options,
        budget: &Budget,
    ) -> Result<Outcome, Fault> {
        let turns = self.turns(options);
        let mut share = if turns.len() == 1 { u64::MAX } else { FIRST_SHARE };
        loop {
            for &(strategy, shares) in turns {
                match budget.within(share.saturating_mul(shares), || engine.run(assumptions, strategy, budget)) {
                    Err(Fault::Stopped(Stopped::OutOfWork)) => {}
                    result => return result,
                }
            }
            // Only a polynomial too large to hold can use up every allowance.
            share = share.checked_mul(2).ok_or(Stopped::OutOfWork)?;
        }
    }
}
