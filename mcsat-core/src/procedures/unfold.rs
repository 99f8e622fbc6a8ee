//! Recursive functions, which are unfolded as far as a check needs.
//!
//! The search takes them for uninterpreted. Each call has a flag, which holds wherever its value matters. A model in
//! which no call matters that is still folded is a real one, and so is a refutation that does not assume this.

use std::sync::Arc;

use indexmap::IndexSet;
use mcsat_algebra::Budget;
use rustc_hash::{FxHashMap, FxHashSet};

use super::reduce::Reduction;
use crate::model::Model;
use crate::solver::{Assumed, Halt, Solver, SolverError, Verdict};
use crate::term::{Op, Sort, Symbol, Term, TermStore, Value};

struct Unfolding<'a> {
    solver: &'a mut Solver,
    flags: FxHashMap<Term, Term>,
    /// The calls whose definitions are not asserted yet.
    folded: IndexSet<Term>,
    reduction: Reduction,
}

impl Solver {
    /// Leaves a scope open, for [`Self::limited`] to close.
    pub(super) fn unfolding(&mut self, assumed: &Assumed, budget: &Budget) -> Result<Verdict, Halt> {
        let claims: Vec<_> =
            self.formulas().map(|formula| (formula, Value::Bool(true))).chain(assumed.to_vec()).collect();
        // A core would not name a tracked assertion that only a reduction has used.
        let tracked: FxHashSet<Term> = self.tracked().map(|(_, formula)| formula).collect();
        let facts = Vec::from_iter(self.formulas().filter(|formula| !tracked.contains(formula)));
        let reduction = Reduction::new(self.terms(), &facts);
        self.push();
        let mut unfolding = Unfolding { solver: self, flags: FxHashMap::default(), folded: IndexSet::new(), reduction };
        unfolding.flag_calls(&Vec::from_iter(claims.iter().map(|claim| claim.0)), Term::TRUE)?;
        let mut rounds = 0u64;
        loop {
            rounds += 1;
            // A core may name a call that it could do without, and so may the next, for ever.
            if rounds > 2
                && rounds.is_power_of_two()
                && let Verdict::Unsat { core, assumptions, .. } = unfolding.solver.search(assumed, budget)?
            {
                return Ok(Verdict::Unsat { core, assumptions, interpolant: None });
            }
            let hopes = unfolding.folded.iter().map(|call| (unfolding.flags[call], Value::Bool(false)));
            match unfolding.solver.search(&Vec::from_iter(assumed.iter().cloned().chain(hopes)), budget)? {
                Verdict::Sat(model) => {
                    let model = unfolding.users_part(&model);
                    unfolding.solver.confirm(&model, &claims, budget)?;
                    return Ok(Verdict::Sat(Arc::new(model)));
                }
                Verdict::Unsat { core, assumptions, interpolant } => {
                    let blamed = assumptions.iter().filter_map(|position| position.checked_sub(assumed.len()));
                    let calls: Vec<Term> = blamed.map(|position| unfolding.folded[position]).collect();
                    if calls.is_empty() {
                        let interpolant = interpolant.filter(|_| unfolding.flags.is_empty());
                        return Ok(Verdict::Unsat { core, assumptions, interpolant });
                    }
                    calls.into_iter().try_for_each(|call| unfolding.unfold(call, budget))?;
                }
            }
        }
    }
}

impl Unfolding<'_> {
    fn unfold(&mut self, call: Term, budget: &Budget) -> Result<(), Halt> {
        self.folded.shift_remove(&call);
        let terms = self.solver.terms_mut();
        let (function, _) = terms.as_call(call).expect("only calls have flags");
        let definition = function.definition().ok_or_else(|| SolverError::Undefined(function.clone()))?;
        let (body, flag) = (self.reduction.unfold(terms, call, &definition, budget)?, self.flags[&call]);
        let equation = terms.formula(Op::Eq, &[call, body]);
        if terms.has_quantifier(&[equation]) {
            return Err(SolverError::Unsupported("quantifiers in recursive definitions".into()).into());
        }
        let equation = self.solver.admit(equation)?;
        self.imply(flag, equation)?;
        Ok(self.flag_calls(&[equation], flag)?)
    }

    fn imply(&mut self, premise: Term, conclusion: Term) -> Result<(), SolverError> {
        let formula = self.solver.terms_mut().formula(Op::Implies, &[premise, conclusion]);
        self.solver.assert_own(formula)
    }

    /// Says when the calls under `roots` matter, given that `roots` do where `premise` holds.
    fn flag_calls(&mut self, roots: &[Term], premise: Term) -> Result<(), SolverError> {
        let above = above_calls(self.solver.terms(), roots)?;
        let mut ways: FxHashMap<Term, Vec<Term>> = roots.iter().map(|&root| (root, vec![premise])).collect();
        for &term in above.iter().rev() {
            let terms = self.solver.terms_mut();
            let matters = terms.formula(Op::Or, &ways.remove(&term).unwrap_or_default());
            for (arg, condition) in conditions(terms, term, matters) {
                ways.entry(arg).or_default().push(condition);
            }
            if terms.as_call(term).is_some() {
                let flag = *self.flags.entry(term).or_insert_with(|| {
                    self.folded.insert(term);
                    terms.symbol(&Symbol::new("call", Sort::Bool))
                });
                self.imply(matters, flag)?;
            }
        }
        Ok(())
    }

    fn users_part(&self, model: &Model) -> Model {
        let terms = self.solver.terms();
        let flags: FxHashSet<&Symbol> = self.flags.values().filter_map(|&flag| terms.as_symbol(flag)).collect();
        let mut model = model.clone();
        model.retain(|symbol| !symbol.is_recursive() && !flags.contains(symbol));
        model
    }
}

/// The calls under `roots` and the terms that hold one, arguments first.
fn above_calls(terms: &TermStore, roots: &[Term]) -> Result<IndexSet<Term>, SolverError> {
    let is_function = |&term: &Term| terms.as_symbol(term).is_some_and(|x| x.is_recursive() && x.is_function());
    let mut above = IndexSet::new();
    let mut is_misused = roots.iter().any(is_function);
    for term in terms.subterms(roots) {
        let call = terms.as_call(term);
        let args = call.map_or(terms.args(term), |call| call.1);
        is_misused |= args.iter().any(is_function);
        if call.is_some() || args.iter().any(|arg| above.contains(arg)) {
            above.insert(term);
        }
    }
    if is_misused { Err(SolverError::Unsupported("recursive functions as arrays".into())) } else { Ok(above) }
}

/// Each argument of `term`, with a formula that holds wherever the evaluator looks at it. `term` itself `matters`.
fn conditions(terms: &mut TermStore, term: Term, matters: Term) -> Vec<(Term, Term)> {
    let (op, args) = (terms.op(term).clone(), terms.args(term).to_vec());
    let mut given = |condition: Term, formula: Term, truth: bool| {
        let literal = if truth { formula } else { terms.formula(Op::Not, &[formula]) };
        terms.formula(Op::And, &[condition, literal])
    };
    let mut conditions = vec![matters; args.len()];
    for position in 1..args.len() {
        conditions[position] = match op {
            Op::Ite => given(matters, args[0], position == 1),
            Op::And | Op::Or | Op::Implies => given(conditions[position - 1], args[position - 1], op != Op::Or),
            _ => matters,
        };
    }
    args.into_iter().zip(conditions).collect()
}
