//! Passes over formulas, which Python knows by the names of their tactics.

use std::time::{Duration, Instant};

use mcsat_core::{EliminationError, Limits, Pass, Stopped, UnknownReason, eliminate_quantifiers};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::handles::{Handle, TermId};
use crate::interrupt::{Stop, derive};

/// Adds `stop` and a limit of `seconds` from now, unless that is 0, to the limits of a job.
fn tightening(stop: &Stop, seconds: f64) -> impl Fn(&Limits) -> Limits + Sync {
    let (start, time) = (Instant::now(), Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero()));
    move |limits| limits.clone().interrupter(&stop.0).time(start, time.unwrap_or(Duration::MAX))
}

fn limit_error(_: Stopped) -> Error {
    Error::new("LimitError", "the time is up, the job was interrupted, or its result is too large")
}

/// The formulas, the eliminated symbols each followed by its definition, and the new symbols.
#[pyfunction]
pub fn transform(
    py: Python,
    name: &str,
    formulas: Vec<TermId>,
    stop: &Stop,
    seconds: f64,
) -> PyResult<[Vec<Handle>; 3]> {
    let pass = match name {
        "split" => Pass::Split,
        "solve-eqs" => Pass::SolveEquations,
        "propagate-values" => Pass::PropagateValues,
        "nnf" => Pass::NegationNormalForm,
        "tseitin-cnf" => Pass::Clauses,
        "bit-blast" => Pass::BitBlast,
        _ => return Err(Error::new("UnsupportedError", format_args!("there is no pass {name}")).into()),
    };
    let (tighten, lengths) = (tightening(stop, seconds), std::sync::OnceLock::new());
    let mut all = derive(py, &formulas, |terms, roots, limits| {
        let result = terms.transform(pass, roots, &tighten(limits)).map_err(limit_error)?;
        lengths.get_or_init(|| (result.formulas.len(), result.auxiliaries.len()));
        let definitions = result.definitions.into_iter().flat_map(<[_; 2]>::from);
        Ok(result.formulas.into_iter().chain(definitions).chain(result.auxiliaries).collect())
    })?;
    let (formulas, auxiliaries) = lengths.into_inner().unwrap_or_default();
    let (auxiliaries, definitions) = (all.split_off(all.len() - auxiliaries), all.split_off(formulas));
    Ok([all, definitions, auxiliaries])
}

/// An equivalent formula without quantifiers.
#[pyfunction]
pub fn eliminate(py: Python, formula: TermId, stop: &Stop, seconds: f64) -> PyResult<Handle> {
    let tighten = tightening(stop, seconds);
    let job = |terms: &mut _, roots: &[_], limits: &Limits| -> Result<_> {
        let result = eliminate_quantifiers(terms, roots[0], &tighten(limits)).map_err(|error| match error {
            EliminationError::Solver(error) => error.into(),
            EliminationError::GaveUp(UnknownReason::Incomplete) => Error::new("UnsupportedError", error),
            _ => Error::new("LimitError", error),
        });
        Ok(vec![result?])
    };
    Ok(derive(py, &[formula], job)?.remove(0))
}
