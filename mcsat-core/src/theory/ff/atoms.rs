//! The variables and the atoms of finite fields.

use std::sync::Arc;

use mcsat_algebra::{Element, Field, FieldPoly, Stopped, Variable};
use rustc_hash::FxHashMap;

use crate::search::{Context, Lit, Trail, Var, VariableWatches};
use crate::term::Value;

/// That a polynomial over variables of the trail is zero.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Equation {
    pub field: Field,
    pub poly: FieldPoly,
}

impl Equation {
    /// The truth value in the trail's closure, where `atom` stands for this.
    pub fn evaluate(&self, atom: Var, cx: &Context) -> Result<Option<bool>, Stopped> {
        if !cx.support(atom).iter().all(|&var| cx.trail().is_assigned(var)) {
            return Ok(None);
        }
        cx.budget.spend(self.poly.cost(&self.field) / 2)?;
        Ok(Some(self.poly.value(&self.field, point(cx.trail())).is_zero()))
    }

    pub fn support(&self) -> Vec<Var> {
        self.poly.variables().into_iter().map(|x| Var(x.0)).collect()
    }
}

/// The values of the variables, which must be assigned.
pub(super) fn point<'a>(trail: &'a Trail) -> impl Fn(Variable) -> &'a Element {
    |x| trail.value(Var(x.0)).and_then(Value::as_field_element).expect("an assigned variable of a field")
}

#[derive(Debug, Default)]
pub(super) struct Atoms {
    pub watches: VariableWatches,
    /// The field of each variable.
    pub fields: FxHashMap<Var, Field>,
    equations: FxHashMap<Var, Arc<Equation>>,
    by_equation: FxHashMap<Arc<Equation>, Var>,
}

impl Atoms {
    pub fn equation(&self, atom: Var) -> Option<&Arc<Equation>> {
        self.equations.get(&atom)
    }

    /// Makes `atom` stand for `equation`, and evaluates it if its variables have values.
    pub fn define(&mut self, atom: Var, equation: Equation, cx: &mut Context) -> Result<(), Stopped> {
        let equation = Arc::new(equation);
        if self.equations.insert(atom, equation.clone()).is_none() {
            self.by_equation.entry(equation.clone()).or_insert(atom);
            self.watches.add(atom, cx.support(atom), cx.trail());
        }
        if let Some(truth) = equation.evaluate(atom, cx)? {
            cx.evaluated_if_unassigned(atom.lit(truth));
        }
        Ok(())
    }

    /// The literal that says that `poly` is zero; its atom is invented if need be.
    pub fn literal(&mut self, poly: FieldPoly, field: &Field, cx: &mut Context) -> Result<Lit, Stopped> {
        cx.budget.spend(50 + 2 * poly.cost(field))?;
        let equation = Equation { poly: poly.monic(field), field: field.clone() };
        if let Some(atom) = self.by_equation.get(&equation) {
            return Ok(atom.lit(true));
        }
        let atom = cx.new_atom(&equation.support());
        self.define(atom, equation, cx).map(|()| atom.lit(true))
    }

    pub fn remove(&mut self, removed: &[Var]) {
        if self.fields.is_empty() && self.equations.is_empty() {
            return;
        }
        self.watches.remove(removed);
        for var in removed {
            self.fields.remove(var);
            if let Some(equation) = self.equations.remove(var)
                && self.by_equation.get(&equation) == Some(var)
            {
                self.by_equation.remove(&equation);
            }
        }
    }
}
