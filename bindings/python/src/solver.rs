//! Solvers and what their checks find.

use std::sync::mpsc::channel;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

use mcsat_core::{
    Answer, Consequence, Interpolation, Label, Limits, SolverError, Step, Term, TermStore, UnknownReason,
};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::errors::{Error, Result};
use crate::handles::{Handle, TermId, to_term, to_terms};
use crate::interrupt::{Stop, adopt, watch};
use crate::model::{Model, ground_values};
use crate::objectives::{self, Parts};
use crate::universe::Universe;

/// Terms, each with the value that it is assumed to have.
type Assumed<Id = TermId> = Vec<(Id, Id)>;

/// What a check found: the fields of Python's `Finding`.
#[derive(Default, IntoPyObject)]
pub struct Finding {
    answer: String,
    reason: String,
    model: Option<Model>,
    failed: Assumed<Handle>,
    interpolant: Option<Handle>,
    steps: Vec<(String, Option<String>, Option<String>, String)>,
    consequences: Vec<(Handle, Handle, Assumed<Handle>)>,
}

impl From<Answer> for Finding {
    fn from(answer: Answer) -> Self {
        let reason = match answer {
            // As Z3 words it.
            Answer::Unknown(UnknownReason::Work) => "max. resource limit exceeded".to_owned(),
            Answer::Unknown(reason) => reason.to_string(),
            _ => String::new(),
        };
        Self { answer: answer.to_string(), reason, ..Self::default() }
    }
}

/// The tracked formulas with these labels, and then the assumptions at these positions.
fn premises(solver: &mcsat_core::Solver, core: &[Label], assumed: &Assumed, positions: &[usize]) -> Assumed<Term> {
    let held = if core.is_empty() { &[] } else { solver.assertions() };
    let tracked = held.iter().filter(|held| held.label.is_some_and(|label| core.binary_search(&label).is_ok()));
    let chosen = positions.iter().map(|&position| assumed[position]).map(|(key, value)| (to_term(key), to_term(value)));
    tracked.map(|held| (held.formula, Term::TRUE)).chain(chosen).collect()
}

fn hand_out(py: Python, universe: &mut Universe, pairs: Assumed<Term>) -> Assumed<Handle> {
    pairs.into_iter().map(|(key, value)| (universe.handle(py, key), universe.handle(py, value))).collect()
}

/// A solver of the core. What it tracks are the labels of `assert_and_track`.
#[pyclass(frozen, module = "mcsat._native")]
#[derive(Default)]
pub struct Solver {
    core: Mutex<mcsat_core::Solver>,
    /// One for each assertion, which the core knows as a term of the universe. Only locked along with the universe.
    held: Mutex<Vec<Handle>>,
}

impl Solver {
    /// Runs a job that either adds assertions or takes the last ones back.
    fn change(
        &self,
        py: Python,
        job: impl FnOnce(&mut mcsat_core::Solver, &TermStore) -> std::result::Result<(), SolverError>,
    ) -> Result<()> {
        Universe::with(py, |universe| {
            let (mut solver, mut held) = (self.core()?, self.held.lock().unwrap_or_else(PoisonError::into_inner));
            job(&mut solver, &universe.terms)?;
            held.truncate(solver.assertions().len());
            let added = &solver.assertions()[held.len()..];
            held.extend(added.iter().map(|assertion| universe.handle(py, assertion.formula)));
            Ok(())
        })
    }

    fn core(&self) -> Result<MutexGuard<'_, mcsat_core::Solver>> {
        self.core.try_lock().or_else(|error| match error {
            TryLockError::Poisoned(poisoned) => Ok(poisoned.into_inner()),
            TryLockError::WouldBlock => Err(Error::new(
                "StateError",
                "the solver is in use: wait for its check, call interrupt(), or give each thread its own solver",
            )),
        })
    }
}

#[pymethods]
impl Solver {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn set_option(&self, name: &str, value: &str) -> Result<()> {
        Ok(self.core()?.set_option(name, value)?)
    }

    fn option(&self, name: &str) -> Result<Option<String>> {
        Ok(self.core()?.option(name))
    }

    /// Adds what the `command` of SMT-LIB would, and gives its place.
    fn add_objective(&self, py: Python, command: &str, term: TermId, weight: TermId, group: String) -> PyResult<usize> {
        let objective = objectives::objective(command, to_term(term), ground_values(py, &[weight])?.remove(0), group);
        Ok(Universe::with(py, |universe| Ok(self.core()?.add_objective(&universe.terms, &objective)?))?)
    }

    fn set_on_model(&self, function: Option<Py<PyAny>>) -> Result<()> {
        self.core().map(|mut solver| solver.set_on_model(function.map(objectives::listener)))
    }

    /// The best model of the last check, however that ended, and the bounds.
    fn standing(&self, py: Python) -> PyResult<(Option<Model>, Parts)> {
        let (model, bounds) = self.core().map(|mut solver| (solver.complete_model(), solver.bounds()))?;
        Ok((model.ok().map(Model::from), objectives::parts(py, &bounds)?))
    }

    /// Asserts all of `formulas`, or none.
    fn add(&self, py: Python, formulas: Vec<TermId>) -> Result<()> {
        self.change(py, |solver, terms| solver.assert_all(terms, &to_terms(&formulas)))
    }

    /// Like `add` with one formula, but faster.
    fn add_one(&self, py: Python, formula: TermId) -> Result<()> {
        self.change(py, |solver, terms| solver.assert(terms, to_term(formula)))
    }

    fn track(&self, py: Python, label: TermId) -> Result<()> {
        self.change(py, |solver, terms| solver.assert_tracked(terms, to_term(label)).map(drop))
    }

    /// Those of `add`, or those of `track`.
    #[pyo3(signature = (tracked = false))]
    fn assertions(&self, py: Python, tracked: bool) -> Result<Vec<Handle>> {
        let solver = self.core()?;
        let chosen = solver.assertions().iter().filter(|held| held.label.is_some() == tracked);
        Universe::make_all(py, |_| Ok(chosen.map(|held| held.formula).collect()))
    }

    fn push(&self) -> Result<()> {
        self.core().map(|mut solver| solver.push())
    }

    fn pop(&self, py: Python, count: usize) -> Result<()> {
        self.change(py, |solver, _| solver.pop(count))
    }

    fn scopes(&self) -> Result<usize> {
        Ok(self.core()?.scopes())
    }

    fn reset(&self, py: Python) -> Result<()> {
        self.change(py, |solver, _| {
            solver.reset_assertions();
            Ok(())
        })
    }

    /// Checks where the first term of each pair has the value of the second, within this much `work` unless that is 0.
    /// It traces at most `steps` steps, and finds those of `subjects` that can have just one value.
    fn check(
        &self,
        py: Python,
        assumed: Assumed,
        stop: &Stop,
        work: u64,
        steps: usize,
        subjects: Vec<TermId>,
    ) -> PyResult<Finding> {
        let solver = &mut *self.core()?;
        let (keys, given): (Vec<TermId>, Vec<TermId>) = assumed.iter().copied().unzip();
        let values = Vec::from_iter(to_terms(&keys).into_iter().zip(ground_values(py, &given)?));
        let (mut own, copies) = Universe::with(py, |universe| {
            solver.assume(&universe.terms, &values)?;
            universe.excerpt(&to_terms(&subjects))
        })?;
        solver.limit_next(Limits::default().interrupter(&stop.0).work(if work > 0 { work } else { u64::MAX }));
        let (sender, traced) = channel();
        let mut places = 0..steps;
        let tracer = move |step: &Step| drop(places.next().map(|_| sender.send(step.clone())));
        solver.set_tracer(if steps > 0 { Some(Box::new(tracer)) } else { None });
        let ended = watch(py, &stop.0, || {
            let (answer, found) =
                if copies.is_empty() { (solver.check()?, Vec::new()) } else { solver.consequences(&own, &copies)? };
            let value = |found: &Consequence| own.literal(&found.value, &own.sort(found.term).clone());
            let values = found.iter().map(value).collect::<std::result::Result<Vec<_>, _>>()?;
            Ok((answer, found, values))
        });
        solver.set_tracer(None);
        let (answer, found, values) = ended?;
        let originals: FxHashMap<Term, TermId> = copies.into_iter().zip(subjects).collect();
        let values = adopt(py, &own, &values)?;
        let row = |step: Step| (step.rule.to_string(), step.assignment.clone(), step.clause.clone(), step.to_string());
        let (core, positions) = (solver.unsat_core(), solver.failed_assumptions());
        let failed = premises(solver, core.unwrap_or_default(), &assumed, positions.unwrap_or_default());
        let (failed, consequences, interpolant) = Universe::with(py, |all| {
            let consequence = |(found, value): (&Consequence, Handle)| {
                let reasons = hand_out(py, all, premises(solver, &found.core, &assumed, &found.assumptions));
                (all.handle(py, to_term(originals[&found.term])), value, reasons)
            };
            let consequences = found.iter().zip(values).map(consequence).collect();
            let interpolant = solver.model_interpolant(&mut all.terms).ok().map(|formula| all.handle(py, formula));
            Ok((hand_out(py, all, failed), consequences, interpolant))
        })?;
        Ok(Finding {
            failed,
            consequences,
            interpolant,
            model: (answer == Answer::Sat).then(|| solver.complete_model().ok()).flatten().map(Model::from),
            steps: traced.try_iter().map(row).collect(),
            ..answer.into()
        })
    }

    /// After a check that gave up: up to `2 ** depth` conjunctions, exactly one of which holds at each point.
    fn cubes(&self, py: Python, depth: usize) -> PyResult<Vec<Vec<Handle>>> {
        let (solver, mut scratch) = (&mut *self.core()?, TermStore::new());
        let cubes = watch(py, &solver.interrupter(), || Ok(solver.cubes(&mut scratch, depth)))?;
        cubes.iter().map(|cube| adopt(py, &scratch, cube)).collect()
    }

    /// Looks for a Craig interpolant of this solver's assertions and those of `other`.
    fn interpolate(&self, py: Python, other: &Self) -> PyResult<Finding> {
        let (first, second) = (&mut *self.core()?, &mut *other.core()?);
        let (Stop(stop), mut scratch) = (Stop::default(), TermStore::new());
        first.limit_next(Limits::default().interrupter(&stop));
        Ok(match watch(py, &stop, || Ok(first.interpolate(second, &mut scratch)?))? {
            Interpolation::Unknown(reason) => Answer::Unknown(reason).into(),
            Interpolation::Sat(model) => Finding { model: Some(model.into()), ..Answer::Sat.into() },
            Interpolation::Interpolant(formula) => {
                Finding { interpolant: adopt(py, &scratch, &[formula])?.pop(), ..Answer::Unsat.into() }
            }
            _ => Answer::Unknown(mcsat_core::UnknownReason::Incomplete).into(),
        })
    }

    /// Has the next check try a value first for a symbol.
    fn suggest(&self, py: Python, symbol: TermId, value: TermId) -> PyResult<()> {
        let (symbol, value) = (to_term(symbol), ground_values(py, &[value])?.remove(0));
        Ok(Universe::with(py, |all| self.core().map(|mut solver| solver.suggest(&all.terms, symbol, value)))?)
    }

    fn statistics(&self) -> Result<Vec<(&'static str, u64)>> {
        Ok(self.core()?.statistics())
    }
}
