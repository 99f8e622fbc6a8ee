//! Branch and bound, for the strategies that let integers take any real value until all is assigned.

use mcsat_algebra::{Integer, Poly};

use super::atoms::{Atoms, Constraint};
use super::variable;
use crate::search::{Context, Halt, Lit};
use crate::term::{Signs, Value};

/// Objects to an asserted polynomial between 0 and 1, or else to the first integer that has a fraction for its value.
pub(super) fn check(atoms: &mut Atoms, cx: &mut Context) -> Result<(), Halt> {
    let is_fraction = |lit: &&Lit| {
        let number = cx.trail().value(lit.var()).and_then(Value::as_number);
        number.is_some_and(|number| atoms.is_integer(lit.var()) && !number.is_integer())
    };
    let Some(x) = cx.trail().entries().iter().find(is_fraction).map(|lit| lit.var()) else { return Ok(()) };
    cx.budget.spend(cx.trail().entries().len() as u64)?;
    for position in 0..cx.trail().entries().len() {
        let lit = cx.trail().entries()[position];
        if let Some(sharp) = atoms.sharpened(lit).filter(|&sharp| Some(sharp) != atoms.constraint(lit))
            && !cx.is_invented(lit.var())
            && atoms.evaluate(sharp, cx)? == Some(false)
        {
            return Err(Halt::Conflict(vec![!lit, atoms.literal(sharp, cx)?]));
        }
    }
    let floor = cx.trail().value(x).and_then(Value::as_number).map(|number| number.floor()).unwrap_or_default();
    let mut clause = Vec::new();
    for (end, signs) in [(&floor + &Integer::ONE, Signs::GE), (floor, Signs::LE)] {
        let (_, poly) = atoms.polys.intern(&Poly::variable(variable(x)) - &Poly::constant(end));
        clause.push(atoms.literal(Constraint { poly, signs, root: None }, cx)?);
    }
    Err(Halt::Conflict(clause))
}
