//! The plugin that evaluates the atoms of finite fields, keeps feasible sets and decides elements.

use std::sync::Arc;

use mcsat_algebra::{Element, Variable, eliminate};

use super::atoms::{Atoms, Equation, point};
use super::conjunction::Conjunction;
use super::feasible::{FeasibleSet, Roots, Unit};
use crate::search::backtrack::{Cursor, Table};
use crate::search::{Context, Duty, Fault, Halt, Level, Lit, Plugin, Readiness, Var};
use crate::term::{FieldExpander, Op, Sort, Term, Value};

/// All finite fields.
#[derive(Debug, Default)]
pub struct Fields {
    atoms: Atoms,
    expander: FieldExpander,
    feasible: Table<FeasibleSet>,
    roots: Roots,
    conjunction: Conjunction,
    values_seen: Cursor,
    literals_seen: Cursor,
    /// Variables that were just left with one value.
    determined: Vec<(Var, Element)>,
    eliminations: u64,
}

impl Fields {
    /// Evaluates the atoms that new values complete, and restricts by those that they make unit.
    fn read_values(&mut self, cx: &mut Context) -> Result<(), Halt> {
        let mut ready = Vec::new();
        while let Some(entry) = self.values_seen.next(cx.trail()) {
            if !self.atoms.fields.contains_key(&entry.var()) {
                continue;
            }
            if cx.is_at_base() {
                self.conjunction.add(cx.level(), entry);
            }
            cx.budget.spend(5 + 2 * self.atoms.watches.assign(entry.var(), cx.trail(), &mut ready))?;
            for (atom, readiness) in ready.drain(..) {
                match readiness.duty(atom, cx.trail()) {
                    Some(Duty::Restrict(x, lit)) => self.restrict(x, lit, cx)?,
                    Some(Duty::Evaluate) => {
                        if let Some(truth) = self.evaluate(atom, cx)? {
                            cx.evaluated(atom.lit(truth))?;
                        }
                    }
                    None => {}
                }
            }
        }
        Ok(())
    }

    /// Restricts by the newly assigned atoms that are unit.
    fn read_literals(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(lit) = self.literals_seen.next(cx.trail()) {
            if self.atoms.equation(lit.var()).is_some() && !cx.trail().is_evaluated(lit.var()) {
                if cx.term_of(lit.var()).is_some() {
                    self.conjunction.add(cx.level(), lit);
                }
                if let Readiness::Unit(x) = Readiness::of(cx.support(lit.var()), cx.trail()) {
                    self.restrict(x, lit, cx)?;
                }
            }
        }
        Ok(())
    }

    fn restrict(&mut self, x: Var, lit: Lit, cx: &mut Context) -> Result<(), Halt> {
        let Some(Equation { field, poly }) = self.atoms.equation(lit.var()).map(Arc::as_ref) else { return Ok(()) };
        cx.budget.spend(poly.cost(field) / 2)?;
        let unit = Arc::new(Unit { lit, poly: poly.specialize(Variable(x.0), field, point(cx.trail())) });
        let Some(set) = self.feasible.get(x.index()).restricted(unit, field, &mut self.roots, cx.budget)? else {
            return Ok(());
        };
        match set.members() {
            Some([]) => return Err(Halt::Conflict(self.explain_emptiness(x, &set, cx)?)),
            Some([value]) => self.determined.push((x, value.clone())),
            _ => {}
        }
        self.feasible.set(cx.level(), x.index(), set);
        Ok(())
    }

    /// The conflict clause for the empty feasible set of `x`.
    fn explain_emptiness(&mut self, x: Var, set: &FeasibleSet, cx: &mut Context) -> Result<Vec<Lit>, Fault> {
        self.eliminations += 1;
        let field = self.atoms.fields[&x].clone();
        let core = set.core(&field, &mut self.roots, cx.budget)?;
        let constraint = |lit: &Lit| Some((&self.atoms.equation(lit.var())?.poly, lit.is_positive()));
        let constraints: Vec<_> = core.iter().filter_map(constraint).collect();
        let conditions = eliminate(Variable(x.0), &constraints, &field, &point(cx.trail()), cx.budget)?;
        let mut clause: Vec<Lit> = core.into_iter().map(|lit| !lit).collect();
        for (poly, is_zero) in conditions {
            clause.push(self.atoms.literal(poly, &field, cx)?.with_truth(!is_zero));
        }
        Ok(clause)
    }

    /// Gives the determined variables their values as facts, or else has them decided next.
    fn assign_determined(&mut self, cx: &mut Context) {
        while let Some((x, value)) = self.determined.pop() {
            if cx.trail().is_assigned(x) {
                continue;
            } else if cx.may_propagate_value(x) {
                return cx.propagate_value(x, Value::in_field(&self.atoms.fields[&x], value));
            }
            cx.force_decision(x);
        }
    }
}

impl Plugin for Fields {
    fn register(&mut self, term: Term, var: Var, cx: &mut Context) -> Result<(), Fault> {
        if let Some(field) = cx.terms().sort(term).as_field() {
            self.atoms.fields.insert(var, field.clone());
            cx.claim(var);
            return Ok(());
        }
        let budget = cx.budget;
        let Some((field, poly)) = self.expander.equation(cx.terms_mut(), term, budget)? else { return Ok(()) };
        let poly = poly.rename(&field, |x| Variable(cx.variable(x.into()).0)).monic(&field);
        let equation = Equation { field, poly };
        cx.claim_atom(var, &equation.support());
        Ok(self.atoms.define(var, equation, cx)?)
    }

    fn propagate(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if !self.atoms.fields.is_empty() {
            self.read_values(cx)?;
            self.read_literals(cx)?;
            self.assign_determined(cx);
        }
        Ok(())
    }

    fn decide(&mut self, x: Var, cx: &mut Context) -> Result<Option<Value>, Halt> {
        let (field, set) = (&self.atoms.fields[&x], self.feasible.get(x.index()));
        let mut cached = cx.trail().cached_values(x).filter_map(Value::as_field_element);
        let element = match cached.find(|value| set.contains(value, field)) {
            Some(value) => value.clone(),
            None => {
                set.first(field, cx.budget)?.ok_or_else(|| Fault::internal("an empty feasible set went unnoticed"))?
            }
        };
        Ok(Some(Value::in_field(field, element)))
    }

    /// An atom over one variable with a single feasible value takes the truth value that it has there.
    fn phase(&mut self, atom: Var, cx: &mut Context) -> Result<Option<bool>, Fault> {
        let (Some(equation), &[x]) = (self.atoms.equation(atom), cx.support(atom)) else { return Ok(None) };
        let Some([value]) = self.feasible.get(x.index()).members() else { return Ok(None) };
        Ok(Some(equation.poly.value(&equation.field, |_| value).is_zero()))
    }

    fn atoms_assigned(&mut self, cx: &mut Context) -> Result<(), Halt> {
        self.conjunction.solve(&mut self.atoms, cx)
    }

    fn evaluate(&mut self, atom: Var, cx: &mut Context) -> Result<Option<bool>, Fault> {
        Ok(self.atoms.equation(atom).map_or(Ok(None), |equation| equation.evaluate(atom, cx))?)
    }

    fn undo_from(&mut self, level: Level) {
        self.feasible.undo_from(level);
        self.conjunction.undo_from(level);
        self.values_seen.undo_from(level);
        self.literals_seen.undo_from(level);
        self.determined.clear();
    }

    fn remove(&mut self, removed: &[Var]) {
        self.atoms.remove(removed);
    }

    fn atom_term(&mut self, atom: Var, cx: &mut Context) -> Option<Term> {
        let Equation { field, poly } = &**self.atoms.equation(atom)?;
        let poly = poly.rename(field, |x| cx.term_of(Var(x.0)).expect("every element has a term").into());
        let terms = cx.terms_mut();
        let sides = [terms.field_polynomial(&poly, field), terms.field_constant(field, Element::ZERO)];
        Some(terms.intern(Op::Eq, &sides, Sort::Bool))
    }

    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>) {
        counters
            .extend([("field-eliminations", self.eliminations), ("field-refutations", self.conjunction.refutations)]);
    }
}
