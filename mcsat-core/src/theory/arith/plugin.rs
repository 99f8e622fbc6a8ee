//! The plugin that evaluates arithmetic atoms, keeps feasible sets and decides numbers.

use std::collections::VecDeque;

use mcsat_algebra::{Monomial, Poly};
use rustc_hash::FxHashMap;

use super::atoms::{Atoms, Constraint};
use super::choose::{choose, middle};
use super::explain::{Explainer, Tally};
use super::restrict::Restrictions;
use super::{definitions, integrality, ordering, variable};
use crate::options::Technique;
use crate::search::backtrack::Cursor;
use crate::search::{
    Context, Duty, Fault, Halt, Justification, Level, Lit, Plugin, Priority, Readiness, ValueOrder, Var,
};
use crate::term::{Condition, Op, Sort, Term, Value};

/// Real and integer arithmetic.
#[derive(Debug, Default)]
pub struct Arithmetic {
    atoms: Atoms,
    restrictions: Restrictions,
    values_seen: Cursor,
    literals_seen: Cursor,
    /// Variables left with one value, each with the literal that did it.
    determined: VecDeque<(Var, Lit)>,
    /// For each propagated value: the equation that gives it.
    equations: FxHashMap<Var, Lit>,
    /// The variable that was just given a feasible value. The assigned atoms over it need no evaluation.
    trusted: Option<Var>,
    ready: Vec<(Var, Readiness)>,
    tally: Tally,
}

impl Arithmetic {
    /// A polynomial over terms as one over their variables.
    fn over_variables(&mut self, poly: &Poly, cx: &mut Context) -> Poly {
        for term in poly.variables().into_iter().map(Term::from) {
            self.atoms.add_number(cx.variable(term), *cx.terms().sort(term) == Sort::Int);
        }
        poly.rename(|x| variable(cx.find_variable(x.into()).expect("it was just given a variable")))
    }

    fn over_terms(poly: &Poly, cx: &Context) -> Poly {
        poly.rename(|x| cx.term_of(Var(x.0)).expect("every number has a term").into())
    }

    /// Evaluates the atoms that new values complete, and restricts by those that they make unit.
    fn read_values(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(entry) = self.values_seen.next(cx.trail()) {
            if self.atoms.is_number(entry.var()) {
                self.atoms.polys.point.update(cx.trail());
                let mut ready = std::mem::take(&mut self.ready);
                ready.clear();
                let work = self.atoms.watches.assign(entry.var(), cx.trail(), &mut ready);
                cx.budget.spend(2 * work + 5)?;
                let is_trusted = self.trusted.take_if(|&mut var| var == entry.var()).is_some();
                let result = self.visit(&ready, is_trusted.then_some(entry.var()), cx);
                self.ready = ready;
                result?;
            }
        }
        Ok(())
    }

    fn visit(&mut self, ready: &[(Var, Readiness)], trusted: Option<Var>, cx: &mut Context) -> Result<(), Halt> {
        for &(atom, readiness) in ready {
            let trail = cx.trail();
            let has_restricted = |x: Var| {
                trail.is_assigned(atom)
                    && trail.position(atom) < trail.position(x)
                    && trail.last_assigned(cx.support(atom)) == Some(x)
            };
            match readiness.duty(atom, trail) {
                Some(Duty::Restrict(x, lit)) => self.restrict(x, lit, cx)?,
                Some(Duty::Evaluate) if cfg!(debug_assertions) || !trusted.is_some_and(has_restricted) => {
                    if let Some(truth) = self.evaluate(atom, cx)? {
                        cx.evaluated(atom.lit(truth))?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Restricts by the newly assigned atoms that are unit.
    fn read_literals(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(lit) = self.literals_seen.next(cx.trail()) {
            if self.atoms.constraint(lit).is_some()
                && !cx.trail().is_evaluated(lit.var())
                && let Readiness::Unit(x) = Readiness::of(cx.support(lit.var()), cx.trail())
            {
                self.restrict(x, lit, cx)?;
            }
        }
        Ok(())
    }

    fn restrict(&mut self, x: Var, lit: Lit, cx: &mut Context) -> Result<(), Halt> {
        let Some(constraint) = self.atoms.sharpened(lit).filter(|constraint| constraint.speaks_of(x)) else {
            return Ok(());
        };
        if !self.restrictions.add(x, lit, constraint, &mut self.atoms, cx)? {
            return Ok(());
        }
        let (set, is_integer) = (self.restrictions.feasible(x), self.atoms.needs_integer(x, cx));
        if set.is_empty(is_integer) {
            let (literals, core): (Vec<Lit>, Vec<_>) =
                self.restrictions.core(x, &mut self.atoms, cx)?.into_iter().unzip();
            let mut clause = Explainer::new(&mut self.atoms, &mut self.tally, cx).infeasibility(x, core)?;
            clause.extend(literals.into_iter().map(|lit| !lit));
            return Err(Halt::Conflict(clause));
        }
        if set.as_singleton(is_integer).is_some() {
            self.determined.push_back((x, lit));
        }
        Ok(())
    }

    /// Propagates the value of one determined variable. Those without a justification are forced to be decided.
    fn propagate_value(&mut self, cx: &mut Context) {
        while let Some((x, lit)) = self.determined.pop_front() {
            let value = self.restrictions.feasible(x).as_singleton(self.atoms.needs_integer(x, cx));
            let Some(value) = value.filter(|_| !cx.trail().is_assigned(x)) else { continue };
            let is_justified = self.is_definition(lit, cx) && cx.options().uses(Technique::ValuePropagation);
            if cx.may_propagate_value(x) && (cx.level() == 0 || is_justified) {
                self.equations.insert(x, lit);
                self.trusted = Some(x);
                cx.propagate_value(x, Value::Number(value));
                return;
            }
            cx.force_decision(x);
        }
    }

    /// Whether `lit` is an asserted linear equation. Substituting by anything else makes atoms grow.
    fn is_definition(&self, lit: Lit, cx: &Context) -> bool {
        let is_linear_equation = |c: Constraint| c.is_equation() && self.atoms.polys.get(c.poly).is_linear();
        !cx.is_invented(lit.var()) && self.atoms.constraint(lit).is_some_and(is_linear_equation)
    }

    fn constraint(&self, lit: Lit) -> Result<Constraint, Fault> {
        self.atoms.constraint(lit).ok_or_else(|| Fault::internal("a literal is not arithmetic"))
    }
}

impl Plugin for Arithmetic {
    fn register(&mut self, term: Term, var: Var, cx: &mut Context) -> Result<(), Fault> {
        if cx.terms().sort(term).is_numeric() {
            self.atoms.add_number(var, *cx.terms().sort(term) == Sort::Int);
            cx.claim(var);
            return definitions::define(term, cx);
        }
        let Some(condition) = cx.condition(term)? else { return Ok(()) };
        let poly = self.over_variables(&condition.poly, cx);
        match self.atoms.normalize(poly, condition.signs, true) {
            Ok(constraint) => {
                cx.claim_atom(var, self.atoms.polys.vars(constraint.poly));
                self.atoms.define(var, constraint, cx)?;
            }
            Err(truth) => cx.evaluated_if_unassigned(var.lit(truth)),
        }
        Ok(())
    }

    fn start(&mut self, cx: &mut Context) -> Result<(), Fault> {
        if let ValueOrder::Fixed(heuristic) = cx.strategy().value_order {
            let order = ordering::fixed_order(heuristic, &self.atoms, cx);
            cx.fix_order(order);
        }
        Ok(())
    }

    fn propagate(&mut self, cx: &mut Context) -> Result<(), Halt> {
        let assigned = cx.trail().entries().len();
        self.read_values(cx)?;
        // While only atoms are decided, feasible sets are of no use.
        if cx.strategy().priority != Priority::AtomsFirst || cx.level() == 0 {
            self.read_literals(cx)?;
            if cx.trail().entries().len() == assigned {
                self.propagate_value(cx);
            }
        }
        Ok(())
    }

    fn decide(&mut self, x: Var, cx: &mut Context) -> Result<Option<Value>, Halt> {
        self.read_literals(cx)?;
        self.trusted = Some(x);
        let set = self.restrictions.feasible(x);
        let is_integer = self.atoms.is_integer(x) && !set.is_empty(true);
        let value = choose(set, is_integer, cx.trail().cached_values(x), cx.strategy().stays_near);
        debug_assert!(value.as_ref().is_none_or(|value| set.contains(value)));
        Ok(Some(Value::Number(value.ok_or_else(|| Fault::internal("an empty feasible set went unnoticed"))?)))
    }

    fn final_check(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if cx.strategy().is_relaxed { integrality::check(&mut self.atoms, cx) } else { Ok(()) }
    }

    fn evaluate(&mut self, atom: Var, cx: &mut Context) -> Result<Option<bool>, Fault> {
        let Some(constraint) = self.atoms.constraint(atom.lit(true)) else { return Ok(None) };
        Ok(self.atoms.evaluate(constraint, cx)?)
    }

    fn explain_value(&mut self, x: Var, cx: &mut Context) -> Result<Justification, Fault> {
        let lit = self.equations[&x];
        let equation = self.atoms.polys.get(self.constraint(lit)?.poly);
        let coefficient = equation.leading_coefficient(variable(x)).constant_term();
        let rest = &Poly::term(Monomial::power(variable(x), 1), coefficient.clone()) - equation;
        let rest = Self::over_terms(&rest, cx);
        Ok(Justification { literals: vec![!lit], term: cx.terms_mut().polynomial(&rest, &coefficient) })
    }

    fn substitutes(&self) -> bool {
        true
    }

    fn substitute(&mut self, lit: Lit, x: Var, term: Term, cx: &mut Context) -> Result<Vec<Lit>, Fault> {
        let image = cx.polynomial(term)?;
        let numerator = self.over_variables(&image.numerator, cx);
        let constraint = self.constraint(lit)?;
        let explainer = Explainer::new(&mut self.atoms, &mut self.tally, cx);
        explainer.substitution(constraint, x, &numerator, &image.denominator)
    }

    fn undo_from(&mut self, level: Level) {
        self.atoms.polys.point.undo_from(level);
        self.restrictions.undo_from(level);
        self.values_seen.undo_from(level);
        self.literals_seen.undo_from(level);
        self.determined.clear();
        self.trusted = None;
    }

    fn remove(&mut self, removed: &[Var]) {
        self.atoms.remove(removed);
    }

    fn atom_term(&mut self, atom: Var, cx: &mut Context) -> Option<Term> {
        let Constraint { poly, signs, root } = self.atoms.constraint(atom.lit(true))?;
        let poly = Self::over_terms(self.atoms.polys.get(poly), cx);
        let Some(root) = root else { return Some(cx.terms_mut().condition(Condition { poly, signs })) };
        let x = cx.term_of(root.var)?;
        Some(cx.terms_mut().root_atom(x, signs, &poly, root.index))
    }

    fn bisect(&mut self, x: Var, cx: &mut Context) -> Option<Term> {
        let middle = middle(self.restrictions.feasible(x), self.atoms.is_integer(x))?;
        let sides = [cx.term_of(x)?, cx.terms_mut().rational(middle)];
        Some(cx.terms_mut().intern(Op::Le, &sides, Sort::Bool))
    }

    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>) {
        counters.extend([
            ("quadratic-explanations", self.tally.quadratic),
            ("equation-explanations", self.tally.by_equation),
            ("cell-explanations", self.tally.cells),
        ]);
    }
}
