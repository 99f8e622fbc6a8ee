//! The derivation, rule by rule, in the notation of the paper. Without a tracer each hook is one test.

use std::fmt;

use mcsat_algebra::Budget;

use super::engine::Engine;
use super::trail::Reason;
use super::{Lit, Var};
use crate::term::Op;

/// The twelve rules of the calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Rule {
    Decide,
    Propagate,
    Conflict,
    Resolve,
    Consume,
    Drop,
    Backjump,
    Sat,
    Unsat,
    Learn,
    LearnJustification,
    Forget,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::LearnJustification => f.pad("Learn-Justification"),
            rule => f.pad(&format!("{rule:?}")),
        }
    }
}

/// One application of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The rule.
    pub rule: Rule,
    /// The assignment that it adds to the trail or removes: `x ↣₂ 1.0` for a decision, `x ↣* 1.0` for a propagation.
    pub assignment: Option<String>,
    /// The clause that it concerns: a justification, the conflict clause after the step, or what is learned.
    pub clause: Option<String>,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let connective = match self.rule {
            Rule::Conflict | Rule::Resolve => "⊢ ",
            Rule::Propagate | Rule::Backjump => "just = ",
            _ => "",
        };
        let clause = self.clause.as_ref().map(|clause| format!("{connective}{clause}"));
        let details: Vec<&str> = self.assignment.iter().chain(&clause).map(String::as_str).collect();
        if details.is_empty() {
            write!(f, "{}", self.rule)
        } else {
            write!(f, "{:9} {}", self.rule, details.join("   "))
        }
    }
}

fn subscript(number: u32) -> String {
    number.to_string().bytes().filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0'))).collect()
}

impl Engine {
    /// Reports the decisions and propagations since the last report. Evaluated atoms are the closure, not the trail.
    #[inline]
    pub(super) fn trace_assignments(&mut self, budget: &Budget) {
        while self.tracer.is_some() && self.traced < self.state.trail.entries().len() {
            let var = self.state.trail.entries()[self.traced].var();
            self.traced += 1;
            match self.state.trail.reason(var) {
                Reason::Decision => self.report_assignment(Rule::Decide, var, budget),
                Reason::Evaluated(_) => {}
                _ => self.report_assignment(Rule::Propagate, var, budget),
            }
        }
    }

    pub(super) fn trace_conflict(&mut self, clause: &[Lit], budget: &Budget) {
        self.trace_assignments(budget);
        self.trace_clause(Rule::Conflict, clause, budget);
    }

    /// Reports that the assignments from `position` on leave the trail.
    #[inline]
    pub(super) fn trace_removals(&mut self, position: usize, budget: &Budget) {
        while self.tracer.is_some() && self.traced > position {
            self.traced -= 1;
            let var = self.state.trail.entries()[self.traced].var();
            match self.state.trail.reason(var) {
                Reason::Decision => self.report(Rule::Drop, Some(var), None, budget),
                Reason::Evaluated(_) => {}
                _ => self.report(Rule::Consume, Some(var), None, budget),
            }
        }
    }

    #[inline]
    pub(super) fn trace_resolve(&mut self, var: Var, budget: &Budget) {
        if self.tracer.is_some() {
            self.traced = self.state.trail.position(var);
            let clause: Vec<Lit> = self.conflict.literals().collect();
            self.report(Rule::Resolve, Some(var), Some(&clause), budget);
        }
    }

    pub(super) fn trace_backjump(&mut self, budget: &Budget) {
        if self.tracer.is_some()
            && let Some(&last) = self.state.trail.entries().last()
        {
            self.traced = self.state.trail.entries().len();
            self.report_assignment(Rule::Backjump, last.var(), budget);
        }
    }

    pub(super) fn trace_clause(&mut self, rule: Rule, clause: &[Lit], budget: &Budget) {
        if self.tracer.is_some() {
            self.report(rule, None, Some(clause), budget);
        }
    }

    #[cold]
    fn report_assignment(&mut self, rule: Rule, var: Var, budget: &Budget) {
        let justification = match self.state.trail.reason(var) {
            Reason::Clause(clause) => Some(self.state.clauses.literals(clause).to_vec()),
            _ => None,
        };
        self.report(rule, Some(var), justification.as_deref(), budget);
    }

    #[cold]
    pub(super) fn report(&mut self, rule: Rule, var: Option<Var>, clause: Option<&[Lit]>, budget: &Budget) {
        let assignment = var.map(|var| self.describe_assignment(var, budget));
        let clause = clause.map(|clause| self.describe_clause(clause, budget));
        if let Some(tracer) = &mut self.tracer {
            tracer(&Step { rule, assignment, clause });
        }
    }

    fn describe_assignment(&mut self, var: Var, budget: &Budget) -> String {
        let (name, truth) = self.describe_literal(var.lit(self.state.trail.is_true(var.lit(true))), budget);
        let (trail, terms) = (&self.state.trail, &self.state.terms);
        let mark = if trail.reason(var) == Reason::Decision { subscript(trail.level_of(var)) } else { "*".to_owned() };
        let value = match (trail.value(var), self.state.variables[var].term) {
            (Some(value), Some(term)) => value.display_with(terms.sort(term), None).to_string(),
            _ => truth.to_string(),
        };
        format!("{name} ↣{mark} {value}")
    }

    fn describe_clause(&mut self, clause: &[Lit], budget: &Budget) -> String {
        let describe = |&lit: &Lit| match self.describe_literal(lit, budget) {
            (atom, true) => atom,
            (atom, false) => format!("¬{atom}"),
        };
        if clause.is_empty() { "⊥".to_owned() } else { clause.iter().map(describe).collect::<Vec<_>>().join(" ∨ ") }
    }

    /// The text of the atom of `lit`, and whether `lit` says that it holds.
    fn describe_literal(&mut self, lit: Lit, budget: &Budget) -> (String, bool) {
        let Some(formula) = self.formula(lit, budget) else { return (format!("@b{}", lit.var().0), lit.is_positive()) };
        let terms = &self.state.terms;
        let is_positive = *terms.op(formula) != Op::Not;
        (terms.display(if is_positive { formula } else { terms.args(formula)[0] }).to_string(), is_positive)
    }
}
