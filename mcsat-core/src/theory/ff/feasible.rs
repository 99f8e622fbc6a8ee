//! The values that the unit literals leave a variable.

use std::sync::Arc;

use mcsat_algebra::{Budget, Dense, Element, Field, Stopped};
use rustc_hash::FxHashMap;

use crate::search::Lit;
use crate::threshold::Threshold;

/// So many polynomials have their roots remembered.
const MAX_REMEMBERED: Threshold<usize> = Threshold(10_000, 2);

/// A literal whose other variables have values, with the polynomial that these leave.
#[derive(Debug)]
pub(super) struct Unit {
    pub lit: Lit,
    pub poly: Dense,
}

impl Unit {
    fn allows(&self, value: &Element, field: &Field) -> bool {
        field.poly_value(&self.poly, value).is_zero() == self.lit.is_positive()
    }
}

/// Root finding in a large field is dear, and the search meets the same polynomials again and again.
#[derive(Debug, Default)]
pub(super) struct Roots(FxHashMap<(Field, Dense), Vec<Element>>);

impl Roots {
    fn of(&mut self, poly: &Dense, field: &Field, budget: &Budget) -> Result<Vec<Element>, Stopped> {
        if poly.len() <= 2 {
            return field.roots(poly, budget);
        }
        let key = (field.clone(), poly.clone());
        if let Some(roots) = self.0.get(&key) {
            return Ok(roots.clone());
        }
        if self.0.len() >= MAX_REMEMBERED.get() {
            self.0.clear();
        }
        Ok(self.0.entry(key).or_insert(field.roots(poly, budget)?).clone())
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct FeasibleSet {
    units: Vec<Arc<Unit>>,
    /// The members. They are not listed while disequations alone leave at least two.
    members: Option<Vec<Element>>,
}

impl FeasibleSet {
    pub fn members(&self) -> Option<&[Element]> {
        self.members.as_deref()
    }

    pub fn is_empty(&self) -> bool {
        self.members().is_some_and(<[_]>::is_empty)
    }

    pub fn contains(&self, value: &Element, field: &Field) -> bool {
        match self.members() {
            Some(members) => members.contains(value),
            None => self.units.iter().all(|unit| unit.allows(value, field)),
        }
    }

    /// The member with the least index.
    pub fn first(&self, field: &Field, budget: &Budget) -> Result<Option<Element>, Stopped> {
        if let Some(members) = self.members() {
            return Ok(members.first().cloned());
        }
        for value in field.elements() {
            budget.spend(2 * field.cost() * self.units.len() as u64)?;
            if self.contains(&value, field) {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// The members that `unit` allows, unless it is seen to allow all.
    pub fn restricted(
        &self,
        unit: Arc<Unit>,
        field: &Field,
        roots: &mut Roots,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let degree = unit.poly.len().saturating_sub(1);
        if degree == 0 && unit.allows(&Element::ZERO, field) || self.units.iter().any(|own| own.lit == unit.lit) {
            return Ok(None);
        }
        let members = match self.members() {
            _ if degree == 0 => Some(Vec::new()),
            Some(members) => Some(filtered(members.to_vec(), std::slice::from_ref(&unit), field, budget)?),
            None if unit.lit.is_positive() => {
                Some(filtered(roots.of(&unit.poly, field, budget)?, &self.units, field, budget)?)
            }
            None => {
                let excluded = self.units.iter().map(|own| own.poly.len() - 1).sum::<usize>() + degree;
                let may_run_out = field.order().to_u64().is_some_and(|order| order <= excluded as u64 + 1);
                let units = [&self.units[..], std::slice::from_ref(&unit)].concat();
                may_run_out.then(|| filtered(field.elements().collect(), &units, field, budget)).transpose()?
            }
        };
        budget.spend(20 + self.units.len() as u64)?;
        let is_allowed = |value: &Element| self.units.iter().chain([&unit]).all(|own| own.allows(value, field));
        debug_assert!(members.iter().flatten().all(is_allowed), "a literal forbids a member");
        let is_same = members.is_some() && members == self.members;
        Ok((!is_same).then(|| Self { units: self.units.iter().cloned().chain([unit]).collect(), members }))
    }

    /// For an empty set: literals that leave nothing, none of which can be spared.
    pub fn core(&self, field: &Field, roots: &mut Roots, budget: &Budget) -> Result<Vec<Lit>, Stopped> {
        // Each pass adds units until nothing is left. The last one added is needed, and those after it are not.
        let (mut needed, mut open) = (Self::default(), self.units.clone());
        open.sort_by_key(|unit| (!unit.lit.is_positive(), unit.poly.len()));
        while !needed.is_empty() {
            let (mut set, mut count) = (needed.clone(), 0);
            while !set.is_empty() {
                set = set.restricted(open[count].clone(), field, roots, budget)?.unwrap_or(set);
                count += 1;
            }
            open.truncate(count);
            if let Some(unit) = open.pop() {
                needed = needed.restricted(unit, field, roots, budget)?.unwrap_or(needed);
            }
        }
        Ok(needed.units.iter().map(|unit| unit.lit).collect())
    }
}

fn filtered(
    mut values: Vec<Element>,
    units: &[Arc<Unit>],
    field: &Field,
    budget: &Budget,
) -> Result<Vec<Element>, Stopped> {
    for unit in units {
        budget.spend(field.cost() * (unit.poly.len() * values.len()) as u64)?;
        values.retain(|value| unit.allows(value, field));
    }
    Ok(values)
}
