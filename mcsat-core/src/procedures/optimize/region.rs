//! The region of a model: conditions on numbers, each solution of which extends to a model.
//!
//! Formulas keep their truth values for the same reasons, and words and elements their values. Functions, arrays and
//! datatypes only tell numbers apart, so the numbers that they take and give may move as long as they keep their order.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use mcsat_algebra::{Budget, Integer, Rational, Real, Sign, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ascent::Ascent;
use crate::model::deciding;
use crate::model::{Evaluator, Model};
use crate::solver::{Halt, Region, Solver, SolverError, UnknownReason};
use crate::term::{
    BvOp, Condition, Expander, Op, Signs, Sort, Symbol, Term, TermSet, TermStore, Value, Visit, with_defining,
};

/// Finds the regions of the models of fixed formulas.
#[derive(Default)]
pub(super) struct Surveyor {
    formulas: Vec<Term>,
    /// Those with a quantifier or a recursive function, and how many of them are known to keep it.
    left_out: Vec<Term>,
    hopeless: usize,
    /// Whether some of `formulas` only stand in for assertions, so that they cannot check a model.
    has_stand_ins: bool,
    /// The symbols of `left_out`.
    held: FxHashSet<Symbol>,
    expander: Expander,
    /// Whether the last region speaks of no function, so that its points are models as they stand.
    is_plain: bool,
    /// A model that was checked, and the values of the terms in it.
    evaluated: Option<(Arc<Model>, Evaluator)>,
}

/// The terms under `roots` that have a bound variable or a recursive function.
pub(super) fn opaque_terms(terms: &TermStore, roots: &[Term]) -> FxHashSet<Term> {
    terms.holding(roots, |term| {
        matches!(terms.op(term), Op::Bound(_)) || terms.as_symbol(term).is_some_and(Symbol::is_recursive)
    })
}

impl Surveyor {
    /// For the assertions of `solver`.
    pub fn new(solver: &Solver) -> Self {
        let (terms, roots) = (solver.terms(), Vec::from_iter(solver.formulas()));
        let opaque = opaque_terms(terms, &roots);
        let is_split = |term| opaque.contains(&term) && *terms.op(term) == Op::And;
        let parts = terms.post_order(&roots, |term| if is_split(term) { Visit::Enter } else { Visit::Leaf });
        let (left_out, formulas): (Vec<_>, Vec<_>) =
            parts.into_iter().filter(|&part| !is_split(part)).partition(|&part| opaque.contains(&part));
        let mut surveyor = Self { formulas, left_out, ..Self::default() };
        surveyor.hold(terms);
        surveyor
    }

    fn hold(&mut self, terms: &TermStore) {
        self.held = FxHashSet::from_iter(with_defining(terms.symbols(&self.left_out)));
        self.held.extend(Symbol::unspecified().into_iter().filter(|_| !self.left_out.is_empty()).cloned());
    }

    /// Takes in the formulas whose quantifiers can be eliminated. If it is stopped, the next call goes on from there.
    pub fn eliminate_quantifiers(&mut self, solver: &mut Solver, budget: &Budget) -> Result<(), Halt> {
        while let Some(&formula) = self.left_out.get(self.hopeless) {
            match solver.eliminate_own(formula, budget) {
                Ok(plain) if !opaque_terms(solver.terms(), &[plain]).contains(&plain) => {
                    self.left_out.swap_remove(self.hopeless);
                    self.formulas.push(plain);
                    self.has_stand_ins = true;
                    self.hold(solver.terms());
                }
                Ok(_) | Err(Halt::Unknown(UnknownReason::Incomplete)) => self.hopeless += 1,
                Err(halt) => return Err(halt),
            }
        }
        Ok(())
    }

    /// The region of the best model, unless the goal cannot move in it.
    pub fn region(&mut self, ascent: &mut Ascent) -> Result<Option<Region>, Halt> {
        let (goal, budget, model) = (ascent.goal, ascent.budget, ascent.best.clone());
        if opaque_terms(ascent.terms(), &[goal]).contains(&goal) {
            return Ok(None);
        }
        let known = self.evaluated.take().filter(|(known, _)| Arc::ptr_eq(known, &model));
        let evaluator = known.map(|(_, evaluator)| evaluator).unwrap_or_default();
        let (open, met, images, conditions, shared, fixed, tuples) = Default::default();
        let (terms, expander, model, is_rigid) = (ascent.terms(), &mut self.expander, &*model, !self.held.is_empty());
        let mut walk = Walk {
            terms,
            model,
            budget,
            expander,
            evaluator,
            open,
            met,
            images,
            conditions,
            shared,
            fixed,
            tuples,
            is_rigid,
        };
        let image = walk.image(goal)?;
        let objective = walk.expander.expand(walk.terms, image, budget)?.as_ref().clone();
        if objective.numerator.is_constant() {
            return Ok(None);
        }
        for &formula in &self.formulas {
            if !walk.holds(formula)? {
                debug_assert!(self.has_stand_ins, "a model breaks an assertion");
                return Ok(None);
            }
            walk.open.push(formula);
        }
        while let Some(term) = walk.open.pop() {
            budget.spend(10)?;
            if walk.met.insert(term) {
                walk.keep(term)?;
            }
        }
        self.is_plain = walk.shared.is_empty();
        walk.keep_shared()?;

        let (point, integers, fixed) = Default::default();
        let mut region = Region { conditions: std::mem::take(&mut walk.conditions), objective, point, integers, fixed };
        let polys = region.conditions.iter().map(|condition| &condition.poly).chain([&region.objective.numerator]);
        for &(x, _) in polys.flat_map(|poly| poly.terms()).flat_map(|(monomial, _)| monomial.powers()) {
            if let Entry::Vacant(place) = region.point.entry(x) {
                let leaf = Term::from(x);
                place.insert(walk.number(leaf)?);
                let is_held = walk.terms.as_symbol(leaf).is_some_and(|symbol| self.held.contains(symbol));
                let is_fixed = is_held || walk.fixed.contains(leaf) || walk.terms.value(leaf).is_some();
                region.fixed.extend(is_fixed.then_some(x));
                region.integers.extend((*walk.terms.sort(leaf) == Sort::Int).then_some(x));
            }
        }
        Ok(Some(region.focused(budget)?))
    }

    /// The best model with the values of a `point` of its region, unless its functions would have to change too.
    pub fn moved(&mut self, ascent: &mut Ascent, point: Vec<(Variable, Rational)>) -> Result<Option<Arc<Model>>, Halt> {
        if self.has_stand_ins {
            return Ok(None);
        }
        let (mut model, mut evaluator, budget) = (Model::clone(&ascent.best), Evaluator::default(), ascent.budget);
        for (x, value) in point {
            if let Some(symbol) = ascent.terms().as_symbol(x.into()) {
                model.set(symbol.clone(), value.into());
            }
        }
        for &formula in &self.formulas {
            if evaluator.evaluate(ascent.terms(), &model, formula, budget)? != Value::Bool(true) {
                let fault = SolverError::Internal("a point of a region is no model".into());
                return if self.is_plain { Err(fault.into()) } else { Ok(None) };
            }
        }
        Ok(Some(self.evaluated.insert((Arc::new(model), evaluator)).0.clone()))
    }
}

struct Walk<'a> {
    terms: &'a mut TermStore,
    model: &'a Model,
    budget: &'a Budget,
    expander: &'a mut Expander,
    evaluator: Evaluator,
    /// Terms whose arguments are yet to be constrained.
    open: Vec<Term>,
    met: TermSet,
    /// For a number: a polynomial that equals it in the region.
    images: FxHashMap<Term, Term>,
    conditions: Vec<Condition>,
    /// The numbers that functions and arrays take and give.
    shared: Vec<Term>,
    fixed: TermSet,
    tuples: FxHashSet<Sort>,
    /// Whether something may do more with the shared numbers than tell them apart.
    is_rigid: bool,
}

impl Walk<'_> {
    fn value(&mut self, term: Term) -> Result<Value, Halt> {
        Ok(self.evaluator.evaluate(self.terms, self.model, term, self.budget)?)
    }

    fn holds(&mut self, formula: Term) -> Result<bool, Halt> {
        Ok(self.value(formula)? == Value::Bool(true))
    }

    fn number(&mut self, term: Term) -> Result<Real, Halt> {
        Ok(self.value(term)?.as_number().expect("a numeric term").clone())
    }

    /// Adds the condition that `left - right`, of two polynomials, has one of `signs`.
    fn require(&mut self, left: Term, signs: Signs, right: Term) -> Result<(), Halt> {
        let poly = self.expander.difference(self.terms, left, right, self.budget)?;
        self.budget.spend(10 * poly.terms().len() as u64)?;
        self.conditions.extend((!poly.is_constant()).then_some(Condition { poly, signs }));
        Ok(())
    }

    fn build(&mut self, op: Op, args: &[Term]) -> Term {
        self.terms.apply(op, args).expect("the arguments are numbers")
    }

    /// Keeps the value of a term that is no number; or makes a number that is no polynomial a variable.
    fn keep(&mut self, term: Term) -> Result<(), Halt> {
        let (op, args) = (self.terms.op(term).clone(), self.terms.args(term).to_vec());
        let sort = self.terms.sort(term).clone();
        if matches!(sort, Sort::Tuple(_)) && self.tuples.insert(sort.clone()) {
            // An integer in one of them may stand for a real in the other.
            self.is_rigid |= self.tuples.iter().any(|other| *other != sort && other.join(&sort).is_some());
        }
        match op {
            Op::And | Op::Or | Op::Implies | Op::Ite => {
                let mut value = |arg| self.evaluator.evaluate(self.terms, self.model, arg, self.budget);
                let holds = |arg| value(arg).map(|value| value == Value::Bool(true));
                self.open.extend(deciding(self.terms, term, holds, |arg| self.met.contains(arg))?);
            }
            Op::Le | Op::Lt | Op::Ge | Op::Gt => {
                let signs = Condition::signs_of(term, self.terms).expect("a comparison").with_truth(self.holds(term)?);
                let (left, right) = (self.image(args[0])?, self.image(args[1])?);
                self.require(left, signs, right)?;
            }
            Op::Eq | Op::Distinct if self.terms.sort(args[0]).is_numeric() => self.keep_order(&args)?,
            Op::IsInt => {
                let floor = self.build(Op::ToInt, &args);
                self.keep_order(&[args[0], floor])?;
            }
            Op::Bv(BvOp::IntToBv(width)) => {
                let modulus = self.terms.rational((Integer::ONE << width as usize).into());
                let residue = self.build(Op::Mod, &[args[0], modulus]);
                self.fix(residue)?;
            }
            Op::Bv(_) | Op::Ff(_) | Op::Not | Op::Xor | Op::Eq | Op::Distinct | Op::Symbol(_) => {
                self.fixed.insert(term);
                self.open.extend(args);
            }
            Op::Constant(value) => {
                self.is_rigid |=
                    !matches!(*value, Value::Bool(_) | Value::BitVec(_) | Value::Field(_) | Value::Element(_));
            }
            _ => {
                let is_of_array = matches!(op, Op::Apply | Op::Update | Op::ConstArray);
                let is_of_record =
                    matches!(op, Op::Tuple | Op::Component(_) | Op::Construct(_) | Op::Select(_) | Op::Is(_));
                self.is_rigid |= !is_of_array && !is_of_record;
                for part in args.into_iter().chain([term]) {
                    if self.terms.sort(part).is_numeric() {
                        self.image(part)?;
                        self.shared.push(part);
                    } else {
                        self.open.push(part);
                    }
                }
            }
        }
        Ok(())
    }

    fn keep_order(&mut self, numbers: &[Term]) -> Result<(), Halt> {
        let mut sorted = Vec::new();
        for &number in numbers {
            sorted.push((self.number(number)?, self.image(number)?));
        }
        sorted.sort();
        let signs = |pair: &[(Real, Term)]| if pair[0].0 == pair[1].0 { Signs::EQ } else { Signs::LT };
        sorted.windows(2).try_for_each(|pair| self.require(pair[0].1, signs(pair), pair[1].1))
    }

    fn fix(&mut self, number: Term) -> Result<(), Halt> {
        let (image, value) = (self.image(number)?, self.value(number)?);
        let constant = self.terms.constant(value, self.terms.sort(number).clone());
        self.require(image, Signs::EQ, constant)
    }

    fn keep_shared(&mut self) -> Result<(), Halt> {
        let shared = std::mem::take(&mut self.shared);
        if self.is_rigid {
            shared.into_iter().try_for_each(|number| self.fix(number))
        } else {
            self.keep_order(&shared)
        }
    }

    /// A polynomial that equals the number `root` in the region.
    fn image(&mut self, root: Term) -> Result<Term, Halt> {
        let mut stack = vec![(root, false)];
        while let Some((term, is_entered)) = stack.pop() {
            if self.images.contains_key(&term) {
                continue;
            }
            self.budget.spend(5)?;
            let mut args = self.terms.args(term).to_vec();
            match self.terms.op(term) {
                Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_) | Op::ToReal | Op::Abs => {}
                Op::Div | Op::IntDiv | Op::Mod | Op::Root(_) | Op::ToInt | Op::Constant(_) | Op::Symbol(_) => {}
                Op::Ite => {
                    self.open.push(args[0]);
                    args = vec![args[if self.holds(args[0])? { 1 } else { 2 }]];
                }
                _ => {
                    self.open.push(term);
                    self.images.insert(term, term);
                    continue;
                }
            }
            if is_entered || args.is_empty() {
                args.iter_mut().for_each(|arg| *arg = self.images[arg]);
                let image = self.combine(term, &args)?;
                self.images.insert(term, image);
            } else {
                stack.push((term, true));
                stack.extend(args.into_iter().map(|arg| (arg, false)));
            }
        }
        Ok(self.images[&root])
    }

    /// The image of `term`, from those of its arguments.
    fn combine(&mut self, term: Term, args: &[Term]) -> Result<Term, Halt> {
        let (op, zero) = (self.terms.op(term).clone(), self.terms.rational(Rational::ZERO));
        let sign = match op {
            Op::Abs | Op::Root(_) | Op::Div | Op::IntDiv | Op::Mod => self.number(args[args.len() - 1])?.sign(),
            _ => Sign::Zero,
        };
        let is_unspecified = match op {
            Op::Root(degree) => degree % 2 == 0 && sign == Sign::Negative,
            _ => matches!(op, Op::Div | Op::IntDiv | Op::Mod) && sign == Sign::Zero,
        };
        if is_unspecified {
            self.require(args[args.len() - 1], sign.into(), zero)?;
            self.shared.extend([self.terms.args(term)[0], term]);
            return Ok(term);
        }
        match op {
            Op::Ite => return Ok(args[0]),
            Op::Constant(_) | Op::Symbol(_) => {}
            Op::Abs => {
                let size = if sign == Sign::Negative { self.build(Op::Neg, args) } else { args[0] };
                return self.require(size, Signs::GE, zero).map(|()| size);
            }
            Op::Div => return self.quotient(term, args, sign),
            Op::IntDiv | Op::Mod => {
                let quotient = self.terms.intern(Op::IntDiv, args, Sort::Int);
                let whole = self.build(Op::Mul, &[quotient, args[1]]);
                let rest = self.build(Op::Sub, &[args[0], whole]);
                let size = if sign == Sign::Negative { self.build(Op::Neg, &args[1..]) } else { args[1] };
                self.require(rest, Signs::GE, zero)?;
                self.require(rest, Signs::LT, size)?;
                return Ok(if op == Op::Mod { rest } else { quotient });
            }
            Op::Root(degree) => {
                let power = self.build(Op::Pow(degree), &[term]);
                self.require(power, Signs::EQ, args[0])?;
                self.require(if degree % 2 == 0 { term } else { zero }, Signs::GE, zero)?;
            }
            Op::ToInt => {
                let one = self.terms.rational(Rational::ONE);
                let next = self.build(Op::Add, &[term, one]);
                self.require(term, Signs::LE, args[0])?;
                self.require(next, Signs::GT, args[0])?;
            }
            _ => return Ok(self.terms.with_args(term, args)),
        }
        Ok(term)
    }

    fn quotient(&mut self, term: Term, args: &[Term], sign: Sign) -> Result<Term, Halt> {
        let divisor = self.expander.expand(self.terms, args[1], self.budget)?;
        if let Some(constant) = divisor.numerator.as_constant() {
            let reciprocal = self.terms.rational(Rational::new(divisor.denominator.clone(), constant));
            return Ok(self.terms.intern(Op::Mul, &[reciprocal, args[0]], Sort::Real));
        }
        let (product, zero) = (self.build(Op::Mul, &[term, args[1]]), self.terms.rational(Rational::ZERO));
        self.require(product, Signs::EQ, args[0])?;
        self.require(args[1], sign.into(), zero).map(|()| term)
    }
}
