//! Minimal cores: each member is left out in turn, and stays out if the rest is still refuted.

use crate::Limits;
use crate::solver::{Answer, Assumed, Label, Solver, SolverError, Verdict};
use crate::term::{Term, Value};

/// A part of a core.
#[derive(Clone, Copy)]
enum Member {
    Tracked(Label),
    Assumption(usize),
}

impl Solver {
    /// Shrinks the core of the last check. Each try has the limits anew, and one that gives up is the last.
    pub(super) fn minimize_core(&mut self, assumed: &Assumed, limits: &Limits) -> Result<(), SolverError> {
        let Some(Verdict::Unsat { core, assumptions, interpolant }) = self.verdict.take() else { return Ok(()) };
        let tracked = self.tracked().filter(|(label, _)| core.binary_search(label).is_ok());
        let mut members: Vec<_> =
            tracked.map(|(label, formula)| (Member::Tracked(label), (formula, Value::Bool(true)))).collect();
        members.extend(assumptions.iter().map(|&position| (Member::Assumption(position), assumed[position].clone())));
        let minimal = if self.tracked().next().is_none() {
            self.irreducible(members, limits)?
        } else {
            // A tracked assertion cannot be left out of this solver.
            let mut other = self.untracked_copy()?;
            for (_, (term, _)) in &mut members {
                *term = other.import(self.terms(), *term)?;
            }
            other.irreducible(members, limits)?
        };
        let (mut core, mut assumptions) = (Vec::new(), Vec::new());
        for member in minimal {
            match member {
                Member::Tracked(label) => core.push(label),
                Member::Assumption(position) => assumptions.push(position),
            }
        }
        self.verdict = Some(Verdict::Unsat { core, assumptions, interpolant });
        Ok(())
    }

    fn irreducible(
        &mut self,
        mut members: Vec<(Member, (Term, Value))>,
        limits: &Limits,
    ) -> Result<Vec<Member>, SolverError> {
        // Those before this place are needed, so every smaller core has them too.
        let mut next = 0;
        while next < members.len() {
            let mut rest = members.clone();
            rest.remove(next);
            match self.decide(&Vec::from_iter(rest.iter().map(|member| member.1.clone())), limits)? {
                Answer::Sat => next += 1,
                Answer::Unsat => members = self.failed_assumptions()?.iter().map(|&at| rest[at].clone()).collect(),
                Answer::Unknown(_) => break,
            }
        }
        Ok(members.into_iter().map(|member| member.0).collect())
    }
}
