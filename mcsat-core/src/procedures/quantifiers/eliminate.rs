//! Quantifier elimination: the regions of a game are collected until they cover all its wins.

use mcsat_algebra::Budget;
use rustc_hash::FxHashMap;

use super::normal::{exists, normalized, outermost, parts_of};
use super::readable::readable;
use super::shape::{Game, Shape};
use super::{Context, INCOMPLETE};
use crate::Limits;
use crate::rewrite::boolean::not;
use crate::solver::{Answer, Halt, Solver, SolverError, UnknownReason, Verdict};
use crate::term::{Op, Sort, Term, TermStore};

/// Where regions may be points, more than this many are no answer for anyone.
const MAX_POINTS: usize = 1024;

/// Why quantifiers were not eliminated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EliminationError {
    /// A limit was reached, or no formula without quantifiers was found.
    #[error("the quantifiers were not eliminated: {0}")]
    GaveUp(UnknownReason),
    /// The term is no formula, or uses what is not supported.
    #[error(transparent)]
    Solver(#[from] SolverError),
}

/// A formula without quantifiers that is equivalent to `formula`.
///
/// Within `limits` there always is one over the reals and over linear integers. Over bit-vectors and non-linear integers
/// it may give up as [incomplete](UnknownReason::Incomplete), and so it does where a function is applied to a variable.
///
/// ```
/// use mcsat_core::{Limits, Reader, TermStore, eliminate_quantifiers};
///
/// let mut reader = Reader::default();
/// let formulas = reader.read("(declare-const n Int) (assert (exists ((k Int)) (= n (* 2 k))))")?;
/// let mut terms = TermStore::new();
/// let formula = terms.copy_from(reader.terms(), &formulas, &[])?[0];
/// let result = eliminate_quantifiers(&mut terms, formula, &Limits::default())?;
/// assert_eq!(terms.display(result).to_string(), "(= (mod n 2) 0)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn eliminate_quantifiers(terms: &mut TermStore, formula: Term, limits: &Limits) -> Result<Term, EliminationError> {
    Solver::new().eliminate_alone(terms, formula, limits)
}

impl Solver {
    /// Like [`eliminate_quantifiers`], under this solver's options and interrupter. It ignores the assertions.
    pub(crate) fn eliminate(&self, terms: &mut TermStore, formula: Term) -> Result<Term, EliminationError> {
        let mut other = Self::new();
        other.options = self.options.clone();
        other.eliminate_alone(terms, formula, &self.with_own(&Limits::default()))
    }

    /// For one of its own formulas, within a check.
    pub(crate) fn eliminate_own(&mut self, formula: Term, budget: &Budget) -> Result<Term, Halt> {
        let options = &self.options.clone();
        without_quantifiers(&mut Context { terms: self.terms_mut(), options, budget }, formula)
    }

    fn eliminate_alone(
        mut self,
        terms: &mut TermStore,
        formula: Term,
        limits: &Limits,
    ) -> Result<Term, EliminationError> {
        if *terms.sort(formula) != Sort::Bool {
            return Err(SolverError::NotAFormula(terms.sort(formula).clone()).into());
        }
        let mut result = self.import(terms, formula)?;
        let answer = self.limited(limits, |solver, budget| {
            result = solver.eliminate_own(result, budget)?;
            Ok(Verdict::Sat(Default::default()))
        })?;
        match answer {
            Answer::Unknown(reason) => Err(EliminationError::GaveUp(reason)),
            _ => Ok(terms.import(self.terms(), result, &mut FxHashMap::default())),
        }
    }
}

fn without_quantifiers(cx: &mut Context, formula: Term) -> Result<Term, Halt> {
    let mut images = FxHashMap::default();
    for quantifier in outermost(cx.terms, formula) {
        let mut result = quantifier;
        while let open @ [_, ..] = &outermost(cx.terms, result)[..] {
            let mut steps = open.iter().map(|&inner| Ok((inner, step(cx, inner)?))).collect::<Result<_, Halt>>()?;
            result = cx.terms.replace(result, &mut steps);
        }
        images.insert(quantifier, readable(cx, result)?);
    }
    let is_done = images.is_empty() || images.contains_key(&formula);
    let result = cx.terms.replace(formula, &mut images);
    if is_done { Ok(result) } else { readable(cx, result) }
}

/// An equivalent formula with simpler quantifiers, or with none.
fn step(cx: &mut Context, quantifier: Term) -> Result<Term, Halt> {
    let binder = parts_of(cx.terms, quantifier);
    let bare = exists(cx.terms, &binder.variables, binder.body);
    let result = match normalized(cx, bare)? {
        Some(normal) => normal,
        None => {
            let shape = Shape::of(cx.terms, &binder);
            shape.is_pure.then_some(()).ok_or(INCOMPLETE)?;
            let (mut game, mut regions) = (Game::new(cx, &binder, &shape)?, Vec::new());
            while let Some(region) = game.next_region(cx)? {
                regions.push(region);
                (game.is_complete() || regions.len() <= MAX_POINTS).then_some(()).ok_or(INCOMPLETE)?;
            }
            cx.terms.formula(Op::Or, &regions)
        }
    };
    Ok(if *cx.terms.op(quantifier) == Op::Forall { not(cx.terms, result) } else { result })
}
