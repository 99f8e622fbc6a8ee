//! Reading SMT-LIB text.

use mcsat_core::{Op, Symbol, Term, TermStore};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::datatypes::counterpart;
use crate::errors::Result;
use crate::handles::{Handle, SortId, TermId, to_term};
use crate::interrupt::interruptibly;
use crate::objectives::{Aim, aim};
use crate::universe::datatypes::Adopted;
use crate::universe::{Declaration, RECURSIVE, Universe, is_power};

/// Turns scripts into formulas. What one script declares, the next may use.
#[pyclass(frozen, module = "mcsat._native")]
#[derive(Default)]
pub struct Reader(Mutex<State>);

#[derive(Default)]
struct State {
    reader: mcsat_core::Reader,
    /// The symbols that come from Python. Any other is matched with Python's by its name and sort.
    given: FxHashSet<Symbol>,
    /// Those of the recursive functions of scripts. Each differs from its namesakes, which may mean something else.
    tags: FxHashMap<Symbol, String>,
}

impl Reader {
    /// Other threads run while this waits, since one of them may be reading a long script.
    fn state(&self, py: Python) -> MutexGuard<'_, State> {
        self.0.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Reader {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Lets scripts write `name` for a sort.
    fn name_sort(&self, py: Python, name: &str, sort: SortId) -> Result<()> {
        let sort = Universe::with(py, |universe| Ok(universe.sort(sort)))?;
        self.state(py).reader.name_sort(name, sort);
        Ok(())
    }

    /// Lets scripts write `name` for a term or a function.
    fn name_term(&self, py: Python, name: &str, term: TermId) -> Result<()> {
        let (State { reader, given, .. }, term) = (&mut *self.state(py), to_term(term));
        Universe::with(py, |universe| {
            reader.name_term(name, &universe.terms, term);
            given.extend(universe.terms.symbols(&[term]));
            Ok(())
        })
    }

    /// The objectives of the last script.
    fn aims(&self, py: Python) -> Vec<Aim> {
        self.state(py).reader.objectives().iter().map(aim).collect()
    }

    /// The assertions that are in force at the end of `script`. No other call, in any process, has this `token`.
    /// The terms of its objectives follow, if they are asked for.
    fn read(&self, py: Python, script: &str, token: &str, with_objectives: bool) -> PyResult<Vec<Handle>> {
        let mut formulas = interruptibly(py, |limits| {
            Ok(self.0.lock().unwrap_or_else(PoisonError::into_inner).reader.read_within(script, limits)?)
        })?;
        let state = &mut *self.state(py);
        formulas.extend(state.reader.objectives().iter().filter(|_| with_objectives).map(|objective| objective.term()));
        let mut functions = state.reader.terms().symbols(&formulas);
        functions.retain(|symbol| symbol.is_recursive() && !state.is_known(symbol));
        for (number, function) in functions.iter().enumerate() {
            state.tags.entry(function.clone()).or_insert_with(|| format!("{RECURSIVE} {token} {number}"));
        }
        Ok(Universe::make_all(py, |universe| {
            functions.iter().try_for_each(|function| state.adopt_definition(universe, function))?;
            state.adopt(universe, state.reader.terms(), &formulas)
        })?)
    }
}

impl State {
    fn is_known(&self, symbol: &Symbol) -> bool {
        self.given.contains(symbol) || is_power(symbol)
    }

    fn adopt_symbol(&self, universe: &mut Universe, symbol: &Symbol, tag: &str, adopted: &mut Adopted) -> Result<Term> {
        let (name, sort) = (symbol.name().to_owned(), universe.adopt(symbol.sort(), adopted)?);
        let tag = self.tags.get(symbol).map_or(tag, String::as_str).to_owned();
        Ok(universe.symbol(Declaration { name, sort, is_function: symbol.is_function(), tag }))
    }

    fn adopt_definition(&self, universe: &mut Universe, function: &Symbol) -> Result<()> {
        let Some(found) = function.definition() else { return Ok(()) };
        let parts = self.adopt(universe, &found.terms, &[&[found.body], &found.parameters[..]].concat())?;
        let (function, terms) = (self.adopt_symbol(universe, function, "", &mut Adopted::default())?, &universe.terms);
        Ok(terms.as_symbol(function).map_or(Ok(()), |function| function.define(terms, &parts[1..], parts[0]))?)
    }

    fn adopt(&self, universe: &mut Universe, source: &TermStore, roots: &[Term]) -> Result<Vec<Term>> {
        let (mut copies, adopted) = (FxHashMap::default(), &mut Adopted::default());
        for term in source.subterms(roots) {
            let args: Vec<Term> = source.args(term).iter().map(|arg| copies[arg]).collect();
            let mut sort = || universe.adopt(source.sort(term), adopted);
            let copy = match source.op(term) {
                Op::Symbol(symbol) if self.is_known(symbol) => universe.terms.symbol(symbol),
                Op::Symbol(symbol) => self.adopt_symbol(universe, symbol, "", adopted)?,
                Op::Bound(symbol) => {
                    self.adopt_symbol(universe, symbol, &format!("parameter {}", term.index()), adopted)?
                }
                op @ (Op::Lambda | Op::Forall | Op::Exists) => {
                    universe.bind(op.clone(), &args[..args.len() - 1], args[args.len() - 1])?
                }
                Op::Constant(value) => {
                    let sort = sort()?;
                    universe.terms.literal(value, &sort)?
                }
                Op::ConstArray => {
                    let sort = sort()?;
                    universe.terms.constant_array(sort, args[0])?
                }
                op @ Op::Construct(_) => {
                    let op = counterpart(&sort()?, op)?;
                    universe.terms.apply(op, &args)?
                }
                op @ (Op::Select(_) | Op::Is(_)) => {
                    universe.terms.apply(counterpart(universe.terms.sort(args[0]), op)?, &args)?
                }
                op => universe.terms.apply(op.clone(), &args)?,
            };
            copies.insert(term, copy);
        }
        Ok(roots.iter().map(|root| copies[root]).collect())
    }
}
