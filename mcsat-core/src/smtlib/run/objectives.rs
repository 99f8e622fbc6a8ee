//! Objectives and soft constraints, as Z3 has them.

use mcsat_algebra::Rational;

use super::assertions::blame;
use super::{Reply, Session};

use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexp;
use crate::term::{Quoted, Sort, Value};
use crate::{Bound, Objective};

/// Whether a command of this name gives an objective.
pub(super) fn is_objective(name: &str) -> bool {
    matches!(name, "minimize" | "maximize" | "assert-soft")
}

impl Session {
    /// The objective that the command `name` gives, and what `get-objectives` calls it.
    pub(super) fn objective(&mut self, name: &str, text: Sexp, attributes: &[Sexp]) -> Result<(Objective, String)> {
        let (is_soft, mut weight, mut group) = (name == "assert-soft", Value::from(Rational::ONE), String::new());
        for pair in attributes.chunks(2) {
            match (pair[0].keyword()?, pair.get(1)) {
                ("weight" | "dweight", Some(&value)) if is_soft => weight = self.weight(value)?,
                ("id", Some(&value)) => group = value.symbol().map(|_| value.text().to_owned())?,
                _ => return Err(pair[0].expected(if is_soft { ":weight NUMBER or :id NAME" } else { ":id NAME" })),
            }
        }
        if is_soft {
            let label = if group.is_empty() { String::new() } else { Quoted(&group).to_string() };
            return Ok((Objective::Soft { formula: self.parser.term_of(text, &Sort::Bool)?, weight, group }, label));
        }
        let aim = if name == "maximize" { Objective::Maximize } else { Objective::Minimize };
        Ok((aim(self.parser.term(text)?), text.to_string()))
    }

    fn weight(&mut self, text: Sexp) -> Result<Value> {
        let term = self.parser.term(text)?;
        self.parser.store.as_fraction(term).map(Value::from).ok_or_else(|| text.expected("a rational number"))
    }

    pub(super) fn add_objective(&mut self, name: &str, text: Sexp, attributes: &[Sexp]) -> Result<Reply> {
        let (objective, label) = self.objective(name, text, attributes)?;
        let count = self.solver.objectives.count();
        let place = self.solver.add_objective(&self.parser.store, &objective).map_err(|error| blame(text, error))?;
        self.stack.objectives.truncate(count);
        self.stack.objectives.extend((place == count).then_some(label));
        Ok(Reply::Success)
    }

    pub(super) fn get_objectives(&self) -> Reply {
        let line = |(label, [lower, upper]): (&String, [Bound; 2])| match lower == upper {
            true => format!(" ({label} {})\n", self.show_bound(&lower)),
            false => format!(" ({label} (interval {} {}))\n", self.show_bound(&lower), self.show_bound(&upper)),
        };
        let lines: String = self.stack.objectives.iter().zip(self.solver.bounds()).map(line).collect();
        Reply::Text(format!("(objectives\n{lines})"))
    }

    fn show_bound(&self, bound: &Bound) -> String {
        let beside = |number: &Value, tiny: &str| match number.as_rational().is_some_and(Rational::is_zero) {
            true => tiny.to_owned(),
            false => format!("(+ {} {tiny})", self.show(number, &Sort::Real)),
        };
        match bound {
            Bound::NegativeInfinity => "(* (- 1) oo)".into(),
            Bound::Below(number) => beside(number, "(* (- 1.0) epsilon)"),
            Bound::At(number) => self.show(number, &Sort::Int),
            Bound::Above(number) => beside(number, "epsilon"),
            Bound::Infinity => "oo".into(),
        }
    }
}
