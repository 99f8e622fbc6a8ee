//! Objectives and their bounds, as they cross.

use mcsat_core::{Bounds, Improvement, Listener, Objective, Sort, Term, TermStore, Value};
use pyo3::prelude::*;

use crate::errors::Error;
use crate::handles::Handle;
use crate::integer::Int;
use crate::interrupt::adopt;
use crate::model::Model;

/// For each objective and each of its bounds: the factor of infinity, a number, and the factor of an infinitesimal.
pub type Parts = Vec<Vec<(i8, Handle, i8)>>;

/// An objective less its term: its command in SMT-LIB, its weight as a fraction, and its group.
pub type Aim = (&'static str, (Int, Int), String);

pub fn objective(command: &str, term: Term, weight: Value, group: String) -> Objective {
    match command {
        "minimize" => Objective::Minimize(term),
        "maximize" => Objective::Maximize(term),
        _ => Objective::Soft { formula: term, weight, group },
    }
}

pub fn aim(objective: &Objective) -> Aim {
    let (command, weight, group) = match objective {
        Objective::Minimize(_) => ("minimize", None, ""),
        Objective::Maximize(_) => ("maximize", None, ""),
        Objective::Soft { weight, group, .. } => ("assert-soft", weight.to_fraction(), group.as_str()),
    };
    let (numerator, denominator) = weight.unwrap_or((1.into(), 1.into()));
    (command, (Int(numerator), Int(denominator)), group.to_owned())
}

pub fn parts(py: Python, bounds: &[Bounds]) -> PyResult<Parts> {
    let mut scratch = TermStore::new();
    let mut cross = |(infinite, number, tiny): (i8, Value, i8)| {
        let sort = if number.is_of(&Sort::Int) { Sort::Int } else { Sort::Real };
        let number = scratch.literal(&number, &sort).map_err(Error::from)?;
        Ok((infinite, adopt(py, &scratch, &[number])?.remove(0), tiny))
    };
    bounds.iter().map(|ends| ends.iter().map(|bound| cross(bound.parts())).collect()).collect()
}

/// Calls `function` with the model and the bounds. It must not raise.
pub fn listener(function: Py<PyAny>) -> Listener<Improvement> {
    Box::new(move |found| {
        Python::try_attach(|py| {
            let call = |bounds| function.call1(py, (Model::from(found.model.clone()), bounds));
            parts(py, &found.bounds).and_then(call).map_err(|error| error.write_unraisable(py, None)).ok()
        });
    })
}
