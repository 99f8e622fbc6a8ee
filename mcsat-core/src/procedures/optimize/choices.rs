//! Sums of choices, from both ends. Cores are quick where few wishes must fail. Where the weights are many, as in a
//! knapsack, it is quicker to climb in a second solver, to which each choice is an integer from 0 to 1.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::ascent::Ascent;
use super::climb::Climb;
use super::region::opaque_terms;
use super::soft::{Cores, as_choice};
use super::{Goal, Optimizer, Record};
use crate::model::{Evaluator, Model};
use crate::options::Ranking;
use crate::solver::{Halt, Solver};
use crate::term::{Op, Sort, Symbol, Term, Value};
use crate::threshold::Threshold;

/// The work that cores get before climbing begins.
const HEAD_START: Threshold<u64> = Threshold(3_000_000, 3000);
/// From then on they get this many times the work of climbing.
const CORES_SHARE: u64 = 2;

/// The problem with integers for choices.
struct Restated {
    solver: Solver,
    goal: Term,
    /// Formulas of the first solver, each with the integer that is 1 where it holds.
    bits: Vec<(Term, Symbol)>,
}

impl Ascent<'_, '_> {
    /// Closes the bounds. `formulas` are the assertions from before `cores` added its own.
    pub(super) fn close_from_both_ends(&mut self, cores: &mut Cores, formulas: &[Term]) -> Result<(), Halt> {
        let (budget, start) = (self.budget, self.budget.spent());
        while self.is_open() && budget.spent() - start < HEAD_START.get() {
            cores.step(self)?;
        }
        if !self.is_open() {
            return Ok(());
        }
        let Restated { mut solver, goal, bits } = self.restated(formulas)?;
        let (mut first, mut evaluator) = (Model::clone(&self.best), Evaluator::default());
        for (formula, bit) in &bits {
            let (best, terms) = (self.best.clone(), self.terms());
            let holds = evaluator.evaluate(terms, &best, *formula, budget)? == Value::Bool(true);
            first.set(bit.clone(), Value::multiple_of_one(&Sort::Int, i32::from(holds)));
        }
        let (record, goals) = (&mut Record::default(), vec![Goal { term: goal, mirror: None }]);
        let mut optimizer = Optimizer { solver: &mut solver, budget, record, goals, ranking: Ranking::Lex };
        let mut other = Ascent::begin(&mut optimizer, 0, Arc::new(first))?;
        let (mut climb, mut climbed) = (Climb::new(&mut other), 0);
        while self.is_open() {
            let before = budget.spent();
            if before - start < (CORES_SHARE + 1) * climbed {
                cores.step(self)?;
                continue;
            }
            other.raise(self.low.clone())?;
            other.lower(self.high.clone())?;
            climb.step(&mut other)?;
            if other.height > self.height {
                self.adopt(&other.best, &bits, formulas)?;
            }
            self.lower(other.high.clone())?;
            climbed += budget.spent() - before;
        }
        Ok(())
    }

    fn restated(&mut self, formulas: &[Term]) -> Result<Restated, Halt> {
        let roots = [formulas, &[self.goal]].concat();
        // A definition may use a symbol too.
        let may_replace = !self.solver().has_recursion();
        let (budget, terms) = (self.budget, self.terms());
        let (opaque, [zero, one]) = (opaque_terms(terms, &roots), [0, 1].map(|number| terms.integer(number)));
        let choices =
            Vec::from_iter(terms.subterms(&roots).into_iter().filter(|&term| as_choice(terms, term).is_some()));
        let (mut bits, mut images, mut facts) = (IndexMap::<Term, Symbol>::new(), FxHashMap::default(), Vec::new());
        for choice in choices.into_iter().filter(|&choice| !opaque.contains(&choice)) {
            budget.spend(200)?;
            let &[mut formula, mut then, mut otherwise] = terms.args(choice) else { continue };
            if *terms.op(formula) == Op::Not {
                (formula, then, otherwise) = (terms.args(formula)[0], otherwise, then);
            }
            let bit = terms.symbol(bits.entry(formula).or_insert_with(|| Symbol::new("choice", Sort::Int)));
            let mut build = |op, args: &[Term]| terms.apply(op, args).expect("the arguments are numbers");
            let gain = build(Op::Sub, &[then, otherwise]);
            let gained = build(Op::Mul, &[gain, bit]);
            images.insert(choice, build(Op::Add, &[otherwise, gained]));
        }
        for (&formula, bit) in &bits {
            let bit = terms.symbol(bit);
            let is_set = terms.formula(Op::Gt, &[bit, zero]);
            facts.extend([terms.formula(Op::Ge, &[bit, zero]), terms.formula(Op::Le, &[bit, one])]);
            if may_replace && terms.as_symbol(formula).is_some() {
                images.insert(formula, is_set);
            } else {
                facts.push(terms.formula(Op::Eq, &[is_set, formula]));
            }
        }
        let goal = self.goal;
        let mut image = |&term: &Term| self.terms().replace(term, &mut images);
        let (goal, restated) = (image(&goal), Vec::from_iter(formulas.iter().chain(&facts).map(&mut image)));
        let (first, mut solver) = (self.solver(), Solver::new());
        solver.options = first.options.clone();
        solver.assert_all(first.terms(), &restated)?;
        Ok(Restated { goal: solver.import(first.terms(), goal)?, solver, bits: bits.into_iter().collect() })
    }

    /// Takes a model of the second solver, and checks it.
    fn adopt(&mut self, found: &Model, bits: &[(Term, Symbol)], formulas: &[Term]) -> Result<(), Halt> {
        let (mut model, budget, terms) = (found.clone(), self.budget, self.terms());
        for (symbol, bit) in bits.iter().filter_map(|(formula, bit)| Some((terms.as_symbol(*formula)?, bit))) {
            model.set(symbol.clone(), Value::Bool(found.value(bit) != Value::default_for(&Sort::Int)));
        }
        let opaque = opaque_terms(terms, formulas);
        let claims =
            formulas.iter().filter(|&&formula| !opaque.contains(&formula)).map(|&formula| (formula, Value::Bool(true)));
        budget.spend(5 * terms.size() as u64)?;
        self.solver().confirm(&model, &Vec::from_iter(claims), budget)?;
        self.offer(Arc::new(model)).map(drop)
    }
}
