//! Solvers and what their checks find.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::channel;
use std::sync::{Mutex, MutexGuard, TryLockError};

use mcsat_core::term::Occurrences;
use mcsat_core::{Answer, Interpolation, Interrupter, Step, Symbol, Term, TermStore, Value};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::interrupt::{adopt, watch};
use crate::model::{Model, ground_values};
use crate::universe::{TermId, Universe, to_ids, to_terms};

/// What a check found.
#[pyclass(frozen, get_all, module = "mcsat._native")]
#[derive(Default)]
pub struct Outcome {
    /// `"sat"`, `"unsat"` or `"unknown"`.
    answer: String,
    /// Why it is unknown.
    reason: String,
    model: Option<Py<Model>>,
    /// The positions of the assumptions that the refutation used.
    failed: Vec<usize>,
    interpolant: Option<TermId>,
    /// The rule, the assignment, the clause and the whole text of each step that was traced.
    steps: Vec<(String, Option<String>, Option<String>, String)>,
}

impl Outcome {
    fn new(answer: Answer) -> Self {
        let reason = if let Answer::Unknown(reason) = answer { reason.to_string() } else { String::new() };
        Self { answer: answer.to_string(), reason, ..Self::default() }
    }
}

#[derive(Default)]
struct State {
    solver: mcsat_core::Solver,
    assertions: Vec<Term>,
    /// The number of assertions before each open scope.
    scope_starts: Vec<usize>,
    occurrences: Occurrences,
}

impl State {
    fn assert(&mut self, terms: &TermStore, formula: Term) -> Result<()> {
        self.solver.assert(terms, formula)?;
        self.assertions.push(formula);
        Ok(())
    }

    fn outcome(&mut self, py: Python, answer: Answer, assumed: &[Term]) -> PyResult<Outcome> {
        let mut outcome = Outcome::new(answer);
        outcome.failed = self.solver.failed_assumptions().unwrap_or_default().to_vec();
        outcome.interpolant = Universe::with(py, |universe| {
            Ok(self.solver.model_interpolant(&mut universe.terms).ok().map(Term::index))
        })?;
        if answer == Answer::Sat {
            let symbols = self.symbols(py, assumed)?;
            outcome.model = Some(Py::new(py, Model::over(self.solver.model().map_err(Error::from)?, symbols))?);
        }
        Ok(outcome)
    }

    fn symbols(&mut self, py: Python, assumed: &[Term]) -> Result<Vec<Symbol>> {
        Universe::with(py, |universe| Ok(self.occurrences.symbols(&universe.terms, &self.assertions, assumed)))
    }
}

/// A solver of the core, and its assertions.
#[pyclass(frozen, module = "mcsat._native")]
pub struct Solver {
    state: Mutex<State>,
    interrupter: Interrupter,
    /// Set by `interrupt`. The core forgets an interrupt that comes just before its search starts, so it is repeated.
    must_stop: AtomicBool,
}

impl Solver {
    fn poll(&self, is_signalled: bool) {
        if is_signalled || self.must_stop.load(Ordering::Relaxed) {
            self.interrupter.interrupt();
        }
    }

    fn state(&self) -> Result<MutexGuard<'_, State>> {
        self.state.try_lock().or_else(|error| match error {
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
        let state = State::default();
        Self { interrupter: state.solver.interrupter(), state: Mutex::new(state), must_stop: false.into() }
    }

    fn set_option(&self, name: &str, value: &str) -> Result<()> {
        Ok(self.state()?.solver.set_option(name, value)?)
    }

    /// Asserts all of `formulas`, or none.
    fn add(&self, py: Python, formulas: Vec<TermId>) -> Result<()> {
        let (mut state, formulas) = (self.state()?, to_terms(formulas));
        Universe::with(py, |Universe { terms, .. }| {
            let assumed: Vec<_> = formulas.iter().map(|&formula| (formula, Value::Bool(true))).collect();
            state.solver.prepare(terms, &assumed)?;
            formulas.iter().try_for_each(|&formula| state.assert(terms, formula))
        })
    }

    /// Like `add` with one formula, but faster.
    fn add_one(&self, py: Python, formula: TermId) -> Result<()> {
        let mut state = self.state()?;
        Universe::with(py, |universe| state.assert(&universe.terms, Term::from_index(formula)))
    }

    fn assertions(&self) -> Result<Vec<TermId>> {
        Ok(to_ids(&self.state()?.assertions))
    }

    fn push(&self) -> Result<()> {
        let State { solver, assertions, scope_starts, .. } = &mut *self.state()?;
        solver.push();
        scope_starts.push(assertions.len());
        Ok(())
    }

    fn pop(&self, count: usize) -> Result<()> {
        let State { solver, assertions, scope_starts, occurrences } = &mut *self.state()?;
        solver.pop(count)?;
        if let Some(start) = scope_starts.drain(scope_starts.len() - count..).next() {
            assertions.truncate(start);
            occurrences.truncate(start);
        }
        Ok(())
    }

    fn reset(&self) -> Result<()> {
        let mut state = self.state()?;
        state.solver.reset_assertions();
        (state.assertions, state.scope_starts, state.occurrences) = Default::default();
        Ok(())
    }

    /// Checks where the first term of each pair has the value of the second, and traces at most `steps` steps.
    /// It gives up after about this much `work`.
    #[pyo3(signature = (assumed, steps, work))]
    fn check(&self, py: Python, assumed: Vec<(TermId, TermId)>, steps: usize, work: Option<u64>) -> PyResult<Outcome> {
        let mut state = self.state()?;
        self.must_stop.store(false, Ordering::Relaxed);
        let (keys, given): (Vec<TermId>, Vec<TermId>) = assumed.into_iter().unzip();
        let values: Vec<(Term, Value)> = to_terms(keys).into_iter().zip(ground_values(py, &given)?).collect();
        let solver = &mut state.solver;
        let prepared = Universe::with(py, |universe| Ok(solver.prepare(&universe.terms, &values)?))?;
        solver.limit_next_check(work.unwrap_or(u64::MAX));
        let (sender, traced) = channel();
        let mut places = 0..steps;
        let tracer = move |step: &Step| drop(places.next().map(|_| sender.send(step.clone())));
        solver.set_tracer(if steps > 0 { Some(Box::new(tracer)) } else { None });
        let answer = watch(py, |is_signalled| self.poll(is_signalled), || Ok(solver.check_prepared(&prepared)?));
        solver.set_tracer(None);
        let assumed: Vec<Term> = values.into_iter().map(|(term, _)| term).collect();
        let row = |step: Step| (step.rule.to_string(), step.assignment.clone(), step.clause.clone(), step.to_string());
        Ok(Outcome { steps: traced.try_iter().map(row).collect(), ..state.outcome(py, answer?, &assumed)? })
    }

    /// After a check that gave up: up to `2 ** depth` conjunctions, exactly one of which holds at each point.
    fn cubes(&self, py: Python, depth: usize) -> PyResult<Vec<Vec<TermId>>> {
        let (solver, mut scratch) = (&mut self.state()?.solver, TermStore::new());
        let cubes = watch(py, |_| (), || Ok(solver.cubes(&mut scratch, depth)))?;
        cubes.iter().map(|cube| adopt(py, &scratch, cube)).collect()
    }

    /// Looks for a Craig interpolant of this solver's assertions and those of `other`.
    fn interpolate(&self, py: Python, other: &Self) -> PyResult<Outcome> {
        let (mut first, mut second, mut scratch) = (self.state()?, other.state()?, TermStore::new());
        let poll = |is_signalled| [self, other].into_iter().for_each(|solver| solver.poll(is_signalled));
        let (a, b) = (&mut first.solver, &mut second.solver);
        Ok(match watch(py, poll, || Ok(mcsat_core::interpolate(a, b, &mut scratch)?))? {
            Interpolation::Unknown(reason) => Outcome::new(Answer::Unknown(reason)),
            Interpolation::Sat(model) => {
                let model = Model::over(&model, [first.symbols(py, &[])?, second.symbols(py, &[])?].concat());
                Outcome { model: Some(Py::new(py, model)?), ..Outcome::new(Answer::Sat) }
            }
            Interpolation::Interpolant(formula) => {
                Outcome { interpolant: adopt(py, &scratch, &[formula])?.pop(), ..Outcome::new(Answer::Unsat) }
            }
        })
    }

    /// Has the next check try a value first for a symbol.
    fn suggest(&self, py: Python, symbol: TermId, value: TermId) -> PyResult<()> {
        let value = ground_values(py, &[value])?.remove(0);
        let mut state = self.state()?;
        Ok(Universe::with(py, |universe| {
            state.solver.suggest(&universe.terms, Term::from_index(symbol), value);
            Ok(())
        })?)
    }

    fn interrupt(&self) {
        self.must_stop.store(true, Ordering::Relaxed);
    }

    fn statistics(&self) -> Result<Vec<(&'static str, u64)>> {
        Ok(self.state()?.solver.statistics())
    }
}
