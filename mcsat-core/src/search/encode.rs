//! From formulas to clauses, and the registration of new terms with the plugins.

use mcsat_algebra::Budget;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::engine::Engine;
use super::plugin::PluginId;
use super::state::State;
use super::{Fault, Lit, Var};
use crate::certificate::Why;
use crate::term::{Op, Sort, Term};

impl Engine {
    /// Adds the clauses of `formula`, each weakened by the negation of `guard`.
    pub fn assert(&mut self, formula: Term, guard: Lit) {
        let mut met = FxHashSet::default();
        let mut conjuncts = vec![(formula, true)];
        while let Some((formula, truth)) = conjuncts.pop() {
            let terms = &self.state.terms;
            match (terms.op(formula), truth) {
                _ if !met.insert((formula, truth)) => {}
                (Op::Not, _) => conjuncts.push((terms.args(formula)[0], !truth)),
                (Op::And, true) | (Op::Or, false) => {
                    conjuncts.extend(terms.args(formula).iter().rev().map(|&arg| (arg, truth)));
                }
                (op, _) => {
                    let is_clause = matches!(op, Op::And | Op::Or);
                    let disjuncts = if is_clause { terms.args(formula).to_vec() } else { vec![formula] };
                    let literals = disjuncts.into_iter().map(|arg| self.state.literal(arg).with_truth(truth));
                    let clause = literals.chain([!guard]).collect();
                    let step = self.state.asserted_step(formula, truth, is_clause);
                    self.state.add_clause(clause, step);
                }
            }
        }
    }

    /// Registers all that was asserted or assumed, at level 0.
    pub fn register(&mut self, budget: &Budget) -> Result<(), Fault> {
        self.backtrack(0);
        self.register_new_terms(budget)
    }

    /// Defines the new connectives by clauses, and shows all new terms to the plugins.
    pub(super) fn register_new_terms(&mut self, budget: &Budget) -> Result<(), Fault> {
        while let Some(&var) = self.state.unregistered.front() {
            budget.spend(20)?;
            let term = self.state.variables[var].term.expect("only variables of terms wait to be registered");
            for id in 0..self.plugins.len() {
                let (plugin, mut cx) = self.plugin(PluginId(id as u8), budget);
                plugin.register(term, var, &mut cx)?;
            }
            self.withdraw_offer();
            self.state.define(term, var);
            self.state.unregistered.pop_front();
        }
        Ok(())
    }
}

impl State {
    /// Adds the clauses that give `var` the meaning of `term`, if that is a connective, an `ite` or purified.
    fn define(&mut self, term: Term, var: Var) {
        let op = self.terms.op(term).clone();
        let args = SmallVec::<[Term; 8]>::from_slice(self.terms.args(term));
        let output = var.lit(true);
        match op {
            Op::Purified => {
                let equality = self.equality(term, args[0]);
                self.add_axiom(term, vec![equality]);
            }
            Op::Ite if !self.variables[var].is_boolean => {
                let condition = self.literal(args[0]);
                let (then, otherwise) = (self.equality(term, args[1]), self.equality(term, args[2]));
                self.add_axiom(term, vec![!condition, then]);
                self.add_axiom(term, vec![condition, otherwise]);
            }
            Op::Ite => {
                let [condition, then, otherwise] = [0, 1, 2].map(|index| self.literal(args[index]));
                self.define_choice(term, output, condition, then, otherwise);
                // Implied, but they propagate when both branches agree.
                self.add_axiom(term, vec![!then, !otherwise, output]);
                self.add_axiom(term, vec![then, otherwise, !output]);
            }
            Op::Eq if *self.terms.sort(args[0]) == Sort::Bool => {
                let [left, right] = [0, 1].map(|index| self.literal(args[index]));
                self.define_choice(term, output, left, right, !right);
            }
            Op::And | Op::Or => {
                let is_or = op == Op::Or;
                let output = output.with_truth(is_or);
                let mut inputs: Vec<Lit> = args.iter().map(|&arg| self.literal(arg).with_truth(is_or)).collect();
                inputs.iter().for_each(|&input| self.add_axiom(term, vec![!input, output]));
                inputs.push(!output);
                self.add_axiom(term, inputs);
            }
            _ => {}
        }
    }

    fn add_axiom(&mut self, term: Term, literals: Vec<Lit>) {
        let step = self.step(|| Why::Axiom(term));
        self.add_clause(literals, step);
    }

    fn define_choice(&mut self, term: Term, output: Lit, condition: Lit, then: Lit, otherwise: Lit) {
        for (guard, branch) in [(!condition, then), (condition, otherwise)] {
            self.add_axiom(term, vec![guard, !branch, output]);
            self.add_axiom(term, vec![guard, branch, !output]);
        }
    }
}
