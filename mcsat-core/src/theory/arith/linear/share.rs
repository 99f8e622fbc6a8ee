//! Keeps a technique that may not pay to a share of all work.

use mcsat_algebra::{Budget, Stopped};

/// An account of work. It earns one part in `PARTS` of what others spend.
#[derive(Clone, Copy, Debug, Default)]
pub struct Share<const PARTS: u64> {
    debt: i64,
    /// The reading of the budget when it last earned.
    paid_until: u64,
}

impl<const PARTS: u64> Share<PARTS> {
    /// A run begins, perhaps on another budget.
    pub fn start(&mut self, budget: &Budget) {
        self.paid_until = budget.spent();
    }

    /// Whether the technique may run now.
    pub fn is_due(&mut self, budget: &Budget) -> bool {
        let earned = (budget.spent() - self.paid_until) / PARTS;
        self.paid_until += earned * PARTS;
        self.debt -= earned as i64;
        self.debt <= 0
    }

    /// Charges the technique for the work since the budget read `start`.
    pub fn charge(&mut self, start: u64, budget: &Budget) {
        self.debt += (budget.spent() - start) as i64;
        self.paid_until += budget.spent() - start;
    }

    pub fn reward(&mut self, work: u64) {
        self.debt -= work as i64;
    }

    /// Runs `job` if it is due, with its savings and `advance` to spend.
    pub fn attempt<T>(
        &mut self,
        advance: u64,
        budget: &Budget,
        job: impl FnOnce() -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        if !self.is_due(budget) {
            return Ok(None);
        }
        let start = budget.spent();
        let result = budget.attempt(advance + self.debt.unsigned_abs(), job);
        self.charge(start, budget);
        result
    }
}
