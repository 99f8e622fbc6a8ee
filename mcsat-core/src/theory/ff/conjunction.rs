//! Solves the assigned atoms together, before values are decided. That refutes them, or suggests the values.

use std::collections::BTreeMap;

use mcsat_algebra::{Element, Field, FieldCondition, FieldPoly, Solution, Stopped, System, Variable};

use super::atoms::{Atoms, point};
use super::feasible::{FeasibleSet, Roots, Unit};
use super::shrink::{Shrinker, input_values};
use crate::search::backtrack::{Cell, Stack};
use crate::search::{Context, Halt, Level, Lit, Var};
use crate::term::Value;

/// The variables that are choices between two constants, with these.
type Inputs = Vec<(Variable, [Element; 2])>;

#[derive(Debug, Default)]
pub(super) struct Conjunction {
    /// The assigned atoms that have terms, and the variables whose values are facts or assumed, as trail entries.
    entries: Stack<Lit>,
    /// How many of them there were when they were last solved.
    solved: Cell<usize>,
    /// The last system of each field. When a strategy's turn ends, its next one goes on from here.
    systems: BTreeMap<Field, (Vec<FieldCondition>, Inputs, System)>,
    shrinker: Shrinker,
    roots: Roots,
    pub refutations: u64,
}

impl Conjunction {
    pub fn add(&mut self, level: Level, entry: Lit) {
        self.entries.push(level, entry);
    }

    pub fn undo_from(&mut self, level: Level) {
        self.entries.truncate_from(level);
        self.solved.undo_from(level);
    }

    pub fn solve(&mut self, atoms: &mut Atoms, cx: &mut Context) -> Result<(), Halt> {
        if self.solved.get() == self.entries.len() {
            return Ok(());
        }
        let mut by_field = BTreeMap::<Field, Vec<(Lit, FieldCondition)>>::new();
        for &entry in self.entries.iter() {
            let (field, poly) = match atoms.equation(entry.var()) {
                Some(equation) => (&equation.field, equation.poly.clone()),
                None => {
                    let (field, x) = (&atoms.fields[&entry.var()], Variable(entry.var().0));
                    (field, FieldPoly::with_root(x, point(cx.trail())(x).clone(), field))
                }
            };
            cx.budget.spend(2 * poly.cost(field))?;
            by_field.entry(field.clone()).or_default().push((entry, (poly, entry.is_positive())));
        }
        for (field, mut constraints) in by_field {
            // The order of the trail differs from turn to turn.
            constraints.sort_by_key(|constraint| constraint.0);
            let (entries, conditions) = constraints.into_iter().unzip();
            self.solve_field(&field, entries, conditions, atoms, cx)?;
        }
        self.solved.set(cx.level(), self.entries.len());
        Ok(())
    }

    fn solve_field(
        &mut self,
        field: &Field,
        entries: Vec<Lit>,
        conditions: Vec<FieldCondition>,
        atoms: &mut Atoms,
        cx: &mut Context,
    ) -> Result<(), Halt> {
        if repair(&entries, &conditions, field, &mut self.roots, cx)? {
            return Ok(());
        }
        let inputs = inputs(&conditions, cx);
        if self.systems.get(field).is_some_and(|last| last.0 != conditions || last.1 != inputs) {
            self.systems.remove(field);
        }
        let start = || {
            let system = System::new(field, conditions.iter().cloned()).with_inputs(&inputs);
            (conditions.clone(), inputs, system)
        };
        let before = cx.budget.spent();
        match self.systems.entry(field.clone()).or_insert_with(start).2.solve(cx.budget)? {
            Solution::Point(values) => {
                for x in conditions.iter().flat_map(|condition| condition.0.variables()) {
                    cx.suggest(Var(x.0), Value::in_field(field, values.get(&x).cloned().unwrap_or_default()));
                }
                Ok(())
            }
            Solution::Core(core) => {
                self.refutations += 1;
                let core = self.shrinker.shrink(core, cx.budget.spent() - before, &conditions, field, cx)?;
                let negation = |index: usize| match atoms.equation(entries[index].var()) {
                    Some(_) => Ok(!entries[index]),
                    None => atoms.literal(conditions[index].0.clone(), field, cx).map(|lit| !lit),
                };
                Err(Halt::Conflict(core.into_iter().map(negation).collect::<Result<_, _>>()?))
            }
            Solution::Unknown => Ok(()),
        }
    }
}

/// The inputs of the linear equations that have more than two terms.
fn inputs(conditions: &[FieldCondition], cx: &Context) -> Inputs {
    let sums = conditions.iter().filter(|(poly, is_zero)| *is_zero && poly.degree() == 1 && poly.terms().len() > 2);
    sums.flat_map(|sum| sum.0.variables()).filter_map(|x| Some((x, input_values(x, cx)?))).collect()
}

/// The value that the search would try first for `x`.
fn cached<'a>(x: Variable, cx: &'a Context) -> Option<&'a Element> {
    cx.trail().value(Var(x.0)).or_else(|| cx.trail().cached_values(Var(x.0)).next())?.as_field_element()
}

/// Whether the cached values are a solution, or have been made one by a change to a single variable. That is cheap to
/// find, while the solver of systems would split on the variables one by one.
fn repair(
    entries: &[Lit],
    conditions: &[FieldCondition],
    field: &Field,
    roots: &mut Roots,
    cx: &mut Context,
) -> Result<bool, Stopped> {
    let zero = Element::ZERO;
    let point = |x| cached(x, cx).unwrap_or(&zero);
    let mut broken = conditions.iter().filter(|(poly, is_zero)| poly.value(field, point).is_zero() != *is_zero);
    let Some((first, _)) = broken.next() else { return Ok(true) };
    let Some(x) = first.variables().into_iter().rfind(|x| !cx.trail().is_assigned(Var(x.0))) else { return Ok(false) };
    let has_x = |poly: &FieldPoly| poly.terms().iter().any(|(monomial, _)| monomial.degree_in(x) > 0);
    if !broken.all(|(poly, _)| has_x(poly)) {
        return Ok(false);
    }
    let mut set = FeasibleSet::default();
    for (&lit, (poly, _)) in entries.iter().zip(conditions).filter(|(_, (poly, _))| has_x(poly)) {
        let unit = Unit { lit, poly: poly.specialize(x, field, point) };
        set = set.restricted(unit.into(), field, roots, cx.budget)?.unwrap_or(set);
    }
    let value = set.first(field, cx.budget)?;
    Ok(value.map(|value| cx.suggest(Var(x.0), Value::in_field(field, value))).is_some())
}
