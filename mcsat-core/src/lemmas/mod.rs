//! Audits `unsat`: tests each theory explanation and each step of preprocessing on its own, without the code that made it.
//!
//! An explanation must be valid, so the audit looks for a point at which all its literals are false.

mod dump;
mod farkas;
mod numeric;
mod promises;
mod small;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use mcsat_algebra::{Budget, Stopped};

use crate::search::{Claim, Fault, Inspector};
use crate::term::{Expander, TermStore};
use numeric::NumericClause;
pub use promises::PromiseAudit;

/// The work of looking for a counterexample to one claim.
const EFFORT: u64 = 3_000_000;

/// What the audit makes of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Finding {
    Proved,
    /// No counterexample turned up.
    Plausible,
    Refuted,
}

/// Tests claims, or writes them out, or both.
#[derive(Debug, Default)]
pub struct LemmaAudit {
    tests: bool,
    folder: Option<PathBuf>,
    expander: Expander,
    /// That of the store which `expander` serves. A reset gives the solver another.
    epoch: u64,
    written: u64,
    proved: u64,
    sampled: u64,
    skipped: u64,
}

impl LemmaAudit {
    /// An audit that tests claims if `tests`, and writes them to `folder`.
    pub fn new(tests: bool, folder: Option<PathBuf>) -> Self {
        Self { tests, folder, ..Self::default() }
    }

    fn test(&mut self, claim: &Claim, terms: &TermStore, budget: &Budget) -> Result<Finding, Stopped> {
        if self.epoch != terms.epoch() {
            (self.epoch, self.expander) = (terms.epoch(), Expander::default());
        }
        let mut rng = fastrand::Rng::with_seed(self.proved + self.sampled);
        let finding = budget.attempt(EFFORT, || {
            let Some(clause) = NumericClause::new(claim, terms, &mut self.expander, budget)? else {
                return small::enumerate(claim, terms, &mut rng, budget);
            };
            match farkas::eliminate(&clause, terms, budget)? {
                Finding::Plausible => clause.sample(claim, terms, &mut rng, budget),
                finding => Ok(finding),
            }
        });
        Ok(finding?.unwrap_or(Finding::Plausible))
    }
}

impl Inspector for LemmaAudit {
    fn inspect(&mut self, claim: Option<Claim>, terms: &mut TermStore) -> Result<(), Fault> {
        let Some(claim) = claim else {
            self.skipped += 1;
            return Ok(());
        };
        if let Some(folder) = &self.folder {
            self.written += 1;
            let path = folder.join(format!("lemma-{:06}.smt2", self.written));
            let written = std::fs::write(&path, dump::query(&claim.literals, terms));
            written.map_err(|error| Fault::Internal(format!("cannot write '{}': {error}", path.display())))?;
        }
        if self.tests {
            // The audit has a budget of its own, so that it changes neither the search nor the work that is counted.
            match self.test(&claim, terms, &Budget::unlimited()).unwrap_or(Finding::Plausible) {
                Finding::Proved => self.proved += 1,
                Finding::Plausible => self.sampled += 1,
                Finding::Refuted => {
                    let literals: Vec<_> = claim.literals.iter().map(|&lit| terms.display(lit).to_string()).collect();
                    return Err(Fault::Internal(format!("a lemma is wrong: (or {})", literals.join(" "))));
                }
            }
        }
        Ok(())
    }

    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>) {
        counters.extend([
            ("lemmas-proved", self.proved),
            ("lemmas-sampled", self.sampled),
            ("lemmas-skipped", self.skipped),
        ]);
    }
}
