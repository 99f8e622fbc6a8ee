//! Quantifiers. Other solvers decide them, each of which sees only formulas without any.
//!
//! `unsat` rests on instances and on regions, all of which the assertions imply. `sat` rests on one more query for each
//! universal claim, under the model.

mod counterexample;
mod eliminate;
mod game;
mod level;
mod matching;
mod normal;
mod readable;
mod search;
mod shape;
mod tables;
mod triggers;
mod words;

use std::sync::Arc;

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{EvalError, Evaluator, Model};
use crate::options::{Options, Threads};
use crate::solver::{Assumed, Halt, Solver, SolverError, UnknownReason, Verdict};
use crate::term::{Op, Term, TermStore, Value};
pub use eliminate::{EliminationError, eliminate_quantifiers};
use search::Search;

const INCOMPLETE: Halt = Halt::Unknown(UnknownReason::Incomplete);

/// Players and queries call each other, so their depth is bounded for the sake of the stack.
const MAX_DEPTH: usize = 100;

fn fault(cause: &str) -> Halt {
    SolverError::Internal(cause.to_owned()).into()
}

/// What all parts of one procedure share.
struct Context<'a> {
    terms: &'a mut TermStore,
    options: &'a Options,
    budget: &'a Budget,
}

impl Context<'_> {
    fn solver(&self) -> Solver {
        let mut solver = Solver::new();
        solver.options = Options { threads: Threads(1), interpolation: false, ..self.options.clone() };
        solver
    }
}

/// A model, with the values that were found in it.
struct View {
    model: Arc<Model>,
    evaluator: Evaluator,
}

impl View {
    fn new(model: Arc<Model>) -> Self {
        Self { model, evaluator: Evaluator::default() }
    }

    fn value(&mut self, cx: &Context, term: Term) -> Result<Value, Halt> {
        Ok(self.evaluator.evaluate_calls(cx.terms, &self.model, term, cx.budget)?)
    }

    fn holds(&mut self, cx: &Context, formula: Term) -> Result<bool, Halt> {
        Ok(self.value(cx, formula)? == Value::Bool(true))
    }

    /// Adds to `known` the terms that the value of `root` depends on, and gives those that are new.
    fn add_relevant(&mut self, cx: &Context, root: Term, known: &mut FxHashSet<Term>) -> Result<Vec<Term>, Halt> {
        let (mut open, mut found) = (vec![root], Vec::new());
        while let Some(term) = open.pop() {
            if known.insert(term) {
                cx.budget.spend(5)?;
                match (cx.terms.op(term), cx.terms.args(term)) {
                    (Op::Ite, &[test, a, b]) => open.extend([test, if self.holds(cx, test)? { a } else { b }]),
                    (_, args) => open.extend(args),
                }
                found.push(term);
            }
        }
        Ok(found)
    }

    fn all_hold(&mut self, cx: &Context, formulas: &[Term]) -> Result<bool, Halt> {
        formulas.iter().try_fold(true, |all, &formula| Ok(all && self.holds(cx, formula)?))
    }
}

/// Literals without `ite` that hold in `view`, and imply `formulas`, which hold there too.
fn implicant(cx: &mut Context, view: &View, formulas: &[Term]) -> Result<Vec<Term>, Halt> {
    cx.budget.spend(20 * cx.terms.subterms(formulas).len() as u64)?;
    let mut found = view.model.implicants(cx.terms, formulas, 1)?;
    found.pop().ok_or_else(|| fault("a model does not satisfy what it was found for"))
}

/// One check of a solver without quantifiers. The assumptions and the interpolant are terms of the context.
fn ask(solver: &mut Solver, cx: &mut Context, assumed: &Assumed) -> Result<Verdict, Halt> {
    let (assumed, scopes) = (solver.import_values(cx.terms, assumed)?, solver.scopes());
    let mut verdict = solver.settle(&assumed, cx.budget);
    if let Ok(Verdict::Unsat { interpolant: Some(interpolant), .. }) = &mut verdict {
        *interpolant = cx.terms.import(solver.terms(), *interpolant, &mut FxHashMap::default());
    }
    solver.pop_to(scopes);
    verdict
}

impl Solver {
    /// Whether an assertion or one of `assumed` has a quantifier.
    pub(crate) fn is_quantified(&self, assumed: &Assumed) -> bool {
        let roots = || Vec::from_iter(self.formulas().chain(assumed.iter().map(|pair| pair.0)));
        self.was_given_quantifier() && self.terms().has_quantifier(&roots())
    }

    /// The value in `model` of a term with quantifiers, each of which a query decides. The model does not tell how many
    /// elements a declared sort has.
    pub(crate) fn value_by_queries(
        &self,
        source: &TermStore,
        model: &Model,
        term: Term,
        budget: &Budget,
    ) -> Result<Value, EvalError> {
        let cx = &mut Context { terms: &mut TermStore::new(), options: &self.options, budget };
        let (root, mut view) =
            (cx.terms.import(source, term, &mut FxHashMap::default()), View::new(model.clone().into()));
        let is_declared = |&part: &Term| {
            matches!(cx.terms.op(part), Op::Bound(_)) && !tables::declared_in(cx.terms.sort(part)).is_empty()
        };
        if !cx.terms.are_closed(&[root]) || cx.terms.subterms(&[root]).iter().any(is_declared) {
            return Err(EvalError::Binder);
        }
        let mut truths = FxHashMap::default();
        for quantifier in normal::outermost(cx.terms, root) {
            let is_met = match counterexample::is_met(cx, &mut view, &Default::default(), quantifier) {
                Ok(is_met) => is_met,
                Err(Halt::Unknown(UnknownReason::Timeout)) => return Err(Stopped::Timeout.into()),
                Err(_) => return Err(EvalError::Binder),
            };
            truths.insert(quantifier, Term::from_bool(is_met == (*cx.terms.op(quantifier) == Op::Exists)));
        }
        let plain = cx.terms.replace(root, &mut truths);
        Evaluator::default().evaluate_calls(cx.terms, model, plain, budget)
    }

    /// Each such check starts afresh, and assumes the tracked assertions. One that `is_users` goes into the certificate.
    pub(super) fn decide_quantified(
        &mut self,
        assumed: &Assumed,
        is_users: bool,
        budget: &Budget,
    ) -> Result<Verdict, Halt> {
        let (mut terms, mut copies) = (TermStore::new(), FxHashMap::default());
        let mut copy = |term| terms.import(self.terms(), term, &mut copies);
        let asserted: Vec<Term> = self.untracked().map(&mut copy).collect();
        let (labels, tracked): (Vec<_>, Vec<_>) = self.tracked().map(|(label, formula)| (label, copy(formula))).unzip();
        let claims = assumed.iter().map(|(term, value)| (copy(*term), value.clone()));
        let claims: Vec<_> = claims.chain(tracked.into_iter().map(|formula| (formula, Value::Bool(true)))).collect();
        let roots = Vec::from_iter(asserted.iter().copied().chain(claims.iter().map(|claim| claim.0)));
        let (symbols, confined) = (terms.symbols(&roots), tables::confinable_sorts(&terms, &roots));

        let cx = &mut Context { terms: &mut terms, options: &self.options.clone(), budget };
        let mut solver = cx.solver();
        if is_users {
            self.hand_over_certificate(&mut solver);
        }
        let mut search = Search::new(cx, solver, &asserted, &claims, confined)?;
        search.solver().options.threads = self.options.threads;
        let verdict = search.run(cx);
        self.count_as_own(search.solver());
        let verdict = verdict?;
        if search.solver().certifies() {
            search.solver().certify(&verdict, None, budget)?;
        } else if is_users {
            self.certify(&verdict, Some("quantifiers"), budget)?;
        }
        Ok(match verdict {
            Verdict::Sat(model) => Verdict::Sat(Arc::new(model.over(symbols))),
            Verdict::Unsat { assumptions, .. } => {
                let blamed = FxHashSet::from_iter(assumptions.iter().copied());
                let core = (assumed.len()..).zip(labels).filter(|pair| blamed.contains(&pair.0)).map(|pair| pair.1);
                let assumptions = assumptions.into_iter().filter(|&place| place < assumed.len()).collect();
                Verdict::Unsat { core: core.collect(), assumptions, interpolant: None }
            }
        })
    }
}
