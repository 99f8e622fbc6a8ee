//! The evaluator. It checks every `sat`, so it shares no reasoning with the search.

use std::sync::Arc;

use mcsat_algebra::{Arithmetic, Budget, Integer, Irrationals, Quotient, Real, Sign, Stopped};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::dependencies::{Cell, Dependencies, note};
use super::{Model, apply_op};
use crate::term::{FunctionValue, Op, Symbol, Term, TermStore, Value};

const SMALL: usize = 14;

/// Why a term has no value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvalError {
    /// A limit on time or size was reached.
    #[error("the evaluation stopped: {0}")]
    Stopped(#[from] Stopped),
    /// The term has a quantifier, or uses a bound variable.
    #[error("a quantifier or a bound variable has no value")]
    Binder,
    /// The model gives an argument of this operator a value of another sort.
    #[error("an argument of {0} has a value of the wrong sort")]
    NoResult(Op),
    /// The term calls this recursive function, which has no definition.
    #[error("the recursive function {0} has no definition")]
    Undefined(Symbol),
    /// A call of this recursive function needs its own result, or the term needs all its results.
    #[error("the evaluation of {0} does not end")]
    Endless(Symbol),
}

/// The terms that are being evaluated, each with the number of its arguments that are done.
pub(super) struct Agenda {
    root: Term,
    stack: Vec<(Term, usize)>,
}

/// How far an evaluation has come.
pub(super) enum Progress {
    Done(Value),
    /// It needs the value of this term, a call of a recursive function with these arguments.
    Call(Term, (Symbol, Vec<Value>)),
}

/// What is known of a term once it is evaluated.
#[derive(Clone, Debug)]
enum Outcome {
    Value(Value),
    /// A number that was computed from irrational ones.
    Symbolic(Arc<Quotient>),
    /// The value of this `Update` term, whose arguments are evaluated. Building each array of a chain is quadratic.
    Updated(Term),
    /// The value of this symbol, a function of which only single results were read.
    Table(Term),
}

impl Outcome {
    fn may_be_irrational(&self) -> bool {
        matches!(self, Self::Symbolic(_) | Self::Value(Value::Number(Real::Algebraic(_))))
    }
}

impl From<Quotient> for Outcome {
    fn from(quotient: Quotient) -> Self {
        quotient.as_rational().map_or_else(|| Self::Symbolic(Arc::new(quotient)), |number| Self::Value(number.into()))
    }
}

/// Whether a comparison holds between two numbers whose difference has this sign.
fn holds(comparison: &Op, sign: Sign) -> bool {
    match sign {
        Sign::Negative => matches!(comparison, Op::Lt | Op::Le | Op::Distinct),
        Sign::Zero => matches!(comparison, Op::Eq | Op::Le | Op::Ge),
        Sign::Positive => matches!(comparison, Op::Gt | Op::Ge | Op::Distinct),
    }
}

/// Evaluates terms, each once. It serves one model: use a new evaluator once the model changes.
#[derive(Debug, Default)]
pub struct Evaluator {
    memo: FxHashMap<Term, Outcome>,
    irrationals: Irrationals,
    epoch: u64,
    dependencies: Option<Dependencies>,
}

impl Evaluator {
    /// One that can be told of changes to its model.
    pub(crate) fn tracking() -> Self {
        Self { dependencies: Some(Dependencies::default()), ..Self::default() }
    }

    /// The cells that a tracking evaluator has read.
    pub(crate) fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.dependencies.iter().flat_map(|dependencies| dependencies.on_cells.keys())
    }

    /// `cell` is about to change. Tells `forgotten` of each term that is no longer evaluated.
    pub(crate) fn forget(&mut self, store: &TermStore, cell: &Cell, mut forgotten: impl FnMut(Term)) {
        let Dependencies { on_terms, on_cells } = self.dependencies.as_mut().expect("a tracking evaluator");
        let mut open = on_cells.remove(cell).unwrap_or_default();
        match cell.0.sort().as_function() {
            None => {}
            Some(_) if cell.1.is_empty() => open.extend(store.find_symbol(&cell.0)),
            Some(_) => open.extend(on_cells.remove(&(cell.0.clone(), Vec::new())).unwrap_or_default()),
        }
        while let Some(term) = open.pop() {
            if self.memo.remove(&term).is_some() {
                forgotten(term);
                open.extend(on_terms.remove(&term).unwrap_or_default());
            }
        }
    }
    /// The exact value of `term`. Only the branches that decide it are evaluated. As for the search, a recursive
    /// function is uninterpreted.
    pub(crate) fn evaluate(
        &mut self,
        store: &TermStore,
        model: &Model,
        term: Term,
        budget: &Budget,
    ) -> Result<Value, EvalError> {
        let mut agenda = self.begin(store, term, []);
        let Self { memo, irrationals, dependencies, .. } = self;
        let mut run = Run { memo, irrationals, dependencies, store, model, budget, stops_at_calls: false };
        run.descend(&mut agenda.stack)?;
        run.value(term)
    }

    pub(super) fn begin(
        &mut self,
        store: &TermStore,
        root: Term,
        known: impl IntoIterator<Item = (Term, Value)>,
    ) -> Agenda {
        if self.epoch != store.epoch() {
            let dependencies = self.dependencies.take().map(|_| Dependencies::default());
            *self = Self { epoch: store.epoch(), dependencies, ..Self::default() };
        }
        // Growing the table would cost a small assertion more than its arithmetic.
        self.memo.reserve(SMALL);
        known.into_iter().for_each(|(term, value)| self.learn(term, value));
        Agenda { root, stack: if self.memo.contains_key(&root) { Vec::new() } else { vec![(root, 0)] } }
    }

    pub(super) fn learn(&mut self, term: Term, value: Value) {
        self.memo.insert(term, Outcome::Value(value));
    }

    /// Goes on up to the next call. The caller must [learn](Self::learn) the value of that before it resumes.
    pub(super) fn resume(
        &mut self,
        store: &TermStore,
        model: &Model,
        agenda: &mut Agenda,
        budget: &Budget,
    ) -> Result<Progress, EvalError> {
        let Self { memo, irrationals, dependencies, .. } = self;
        let mut run = Run { memo, irrationals, dependencies, store, model, budget, stops_at_calls: true };
        match run.descend(&mut agenda.stack)?.and_then(|term| Some((term, store.as_call(term)?))) {
            Some((term, (function, args))) => {
                Ok(Progress::Call(term, (function.clone(), run.values(args)?.into_vec())))
            }
            None => run.value(agenda.root).map(Progress::Done),
        }
    }
}

struct Run<'a> {
    memo: &'a mut FxHashMap<Term, Outcome>,
    irrationals: &'a mut Irrationals,
    dependencies: &'a mut Option<Dependencies>,
    store: &'a TermStore,
    model: &'a Model,
    budget: &'a Budget,
    stops_at_calls: bool,
}

/// What a term needs next.
enum Need {
    Argument(Term),
    /// Nothing: it has the outcome of this term.
    SameAs(Term),
    /// Nothing: its operator can be applied.
    Nothing,
}

impl Run<'_> {
    /// Empties `stack`, or stops at a call whose arguments are evaluated.
    fn descend(&mut self, stack: &mut Vec<(Term, usize)>) -> Result<Option<Term>, EvalError> {
        while let Some((term, done)) = stack.pop() {
            let outcome = match self.need(term, done)? {
                Need::Argument(arg) => {
                    if let Some(dependencies) = self.dependencies.as_mut().filter(|_| self.store.value(arg).is_none()) {
                        note(dependencies.on_terms.entry(arg).or_default(), term);
                    }
                    stack.push((term, done + 1));
                    stack.extend((!self.memo.contains_key(&arg)).then_some((arg, 0)));
                    continue;
                }
                Need::SameAs(other) => self.memo[&other].clone(),
                Need::Nothing if self.is_call(term) => return Ok(Some(term)),
                Need::Nothing => self.apply(term)?,
            };
            self.memo.insert(term, outcome);
        }
        Ok(None)
    }

    fn is_call(&self, term: Term) -> bool {
        self.stops_at_calls && self.store.as_call(term).is_some()
    }

    fn is(&self, term: Term, truth: bool) -> bool {
        matches!(self.memo[&term], Outcome::Value(Value::Bool(known)) if known == truth)
    }

    /// What `term` needs after `done` of its arguments.
    fn need(&self, term: Term, done: usize) -> Result<Need, EvalError> {
        let args = self.store.args(term);
        let branch = || args[if self.is(args[0], true) { 1 } else { 2 }];
        Ok(match (self.store.op(term), done) {
            (Op::Bound(_) | Op::Forall | Op::Exists, _) => return Err(EvalError::Binder),
            (Op::Symbol(symbol), _) if self.stops_at_calls && symbol.is_recursive() && symbol.is_function() => {
                return Err(EvalError::Endless(symbol.clone()));
            }
            (Op::Apply, 0) if self.is_call(term) => Need::Argument(args[1]),
            (Op::Implies, 1) if self.is(args[0], false) => Need::Argument(Term::TRUE),
            (Op::Implies, 2) if self.is(args[0], false) => Need::SameAs(Term::TRUE),
            (Op::Lambda, 0) => Need::Argument(args[args.len() - 1]),
            (Op::Lambda, _) => Need::Nothing,
            (Op::Purified, 1) => Need::SameAs(args[0]),
            (Op::Ite, 1) => Need::Argument(branch()),
            (Op::Ite, 2) => Need::SameAs(branch()),
            (Op::And, 1..) if self.is(args[done - 1], false) => Need::SameAs(args[done - 1]),
            (Op::Or, 1..) if self.is(args[done - 1], true) => Need::SameAs(args[done - 1]),
            _ => args.get(done).map_or(Need::Nothing, |&arg| Need::Argument(arg)),
        })
    }

    fn apply(&mut self, term: Term) -> Result<Outcome, EvalError> {
        let (op, args) = (self.store.op(term), self.store.args(term));
        if *op != Op::Lambda
            && args.iter().any(|arg| self.memo[arg].may_be_irrational())
            && let Some(outcome) = self.apply_symbolically(op, args)?
        {
            return Ok(outcome);
        }
        Ok(Outcome::Value(match op {
            Op::Symbol(symbol) if symbol.sort().as_function().is_some() => return Ok(Outcome::Table(term)),
            Op::Symbol(symbol) => self.look_up((symbol.clone(), Vec::new()), term),
            Op::Update => return Ok(Outcome::Updated(term)),
            Op::Apply => self.read(args[0], &args[1..], term)?,
            // Its body has a value, so it uses no variable.
            Op::Lambda => self.apply_to_values(&Op::ConstArray, &args[args.len() - 1..], term)?,
            _ => self.apply_to_values(op, args, term)?,
        }))
    }

    fn field(&self) -> Arithmetic<'_> {
        Arithmetic { point: self.irrationals, budget: self.budget }
    }

    /// The outcome of an arithmetic operator, unless it needs the values of its arguments.
    fn apply_symbolically(&mut self, op: &Op, args: &[Term]) -> Result<Option<Outcome>, Stopped> {
        let quotient = |arg: &Term| match &self.memo[arg] {
            Outcome::Symbolic(quotient) => Some(Quotient::clone(quotient)),
            Outcome::Value(Value::Number(number)) => Some(self.irrationals.quotient(number)),
            _ => None,
        };
        let Some(args) = args.iter().map(quotient).collect::<Option<Vec<_>>>() else { return Ok(None) };
        let field = self.field();
        let result = match (op, &args[..]) {
            (Op::Add, _) => field.sum(&args)?,
            (Op::Sub, [first, rest @ ..]) => field.add(first, &field.sum(rest)?.negated())?,
            (Op::Mul, [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |a, b| field.multiply(&a, b))?,
            (Op::Pow(exponent), [base]) => field.power(base, *exponent)?,
            (Op::Div, [a, b]) => return Ok(field.divide(a, b)?.map(Outcome::from)),
            (Op::Neg, [a]) => a.negated(),
            (Op::Abs, [a]) if field.sign(a)? == Sign::Negative => a.negated(),
            (Op::Abs | Op::ToReal, [a]) => a.clone(),
            (Op::Eq | Op::Distinct | Op::Le | Op::Lt | Op::Ge | Op::Gt, [a, b]) => {
                let sign = field.sign(&field.add(a, &b.negated())?)?;
                return Ok(Some(Outcome::Value(Value::Bool(holds(op, sign)))));
            }
            _ => return Ok(None),
        };
        Ok(Some(result.into()))
    }

    fn apply_to_values(&mut self, op: &Op, args: &[Term], term: Term) -> Result<Value, EvalError> {
        let values = self.values(args)?;
        let result = apply_op(op, &values, self.store.sort(term), self.budget)?;
        let open = || unspecified(op, &values).map(|cell| self.look_up(cell, term));
        result.or_else(open).ok_or_else(|| EvalError::NoResult(op.clone()))
    }

    /// The one place where the model is read, for the term `reader`.
    fn look_up(&mut self, cell: Cell, reader: Term) -> Value {
        let value = self.model.at(&cell);
        if let Some(dependencies) = self.dependencies {
            // No term stands for an unspecified function, by which its readers could be found if all of it changes.
            if cell.0.is_unspecified() {
                note(dependencies.on_cells.entry((cell.0.clone(), Vec::new())).or_default(), reader);
            }
            note(dependencies.on_cells.entry(cell).or_default(), reader);
        }
        value
    }

    fn symbol(&self, term: Term) -> Symbol {
        self.store.as_symbol(term).expect("a table belongs to a symbol").clone()
    }

    fn values(&mut self, terms: &[Term]) -> Result<SmallVec<[Value; 3]>, EvalError> {
        terms.iter().map(|&term| self.value(term)).collect()
    }

    /// The value of an evaluated term. Recursion goes from an array to its indices and elements, so follows the sort.
    fn value(&mut self, term: Term) -> Result<Value, EvalError> {
        let value = match &self.memo[&term] {
            Outcome::Value(value) => return Ok(value.clone()),
            Outcome::Symbolic(quotient) => self.field().value(quotient)?.into(),
            Outcome::Updated(_) => self.build_array(term)?,
            Outcome::Table(symbol) => self.look_up((self.symbol(*symbol), Vec::new()), term),
        };
        self.memo.insert(term, Outcome::Value(value.clone()));
        Ok(value)
    }

    fn build_array(&mut self, term: Term) -> Result<Value, EvalError> {
        let (mut array, mut writes) = (term, Vec::new());
        while let Outcome::Updated(update) = self.memo[&array]
            && let [below, point @ .., element] = self.store.args(update)
        {
            writes.push((self.values(point)?.into_vec(), self.value(*element)?));
            array = *below;
        }
        let base = self.value(array)?;
        let (base, sort) =
            base.as_function().zip(self.store.sort(term).as_function()).ok_or(EvalError::NoResult(Op::Update))?;
        self.budget.spend(10 * (writes.len() + base.entries().len()) as u64)?;
        let entries = base.entries().iter().cloned().chain(writes.into_iter().rev());
        Ok(FunctionValue::new(sort, base.default().clone(), entries).into())
    }

    fn read(&mut self, mut array: Term, indices: &[Term], reader: Term) -> Result<Value, EvalError> {
        let wanted = self.values(indices)?;
        while let Outcome::Updated(update) = self.memo[&array]
            && let [below, point @ .., element] = self.store.args(update)
        {
            self.budget.spend(3)?;
            if self.values(point)? == wanted {
                return self.value(*element);
            }
            array = *below;
        }
        if let Outcome::Table(symbol) = self.memo[&array] {
            return Ok(self.look_up((self.symbol(symbol), wanted.into_vec()), reader));
        }
        Ok(self.value(array)?.as_function().ok_or(EvalError::NoResult(Op::Apply))?.get(&wanted).clone())
    }
}

/// The cell that gives `op(values)`, if SMT-LIB leaves that to the model.
pub fn unspecified(op: &Op, values: &[Value]) -> Option<Cell> {
    let point = match (op, values) {
        (Op::Select(selector), _) => return Some((selector.unspecified(), values.to_vec())),
        (Op::Root(degree), [base @ Value::Number(_)]) => vec![base.clone(), Integer::from(*degree).into()],
        (Op::Div | Op::IntDiv | Op::Mod, [dividend, divisor]) if divisor.as_rational()?.is_zero() => {
            vec![dividend.clone()]
        }
        _ => return None,
    };
    Some((Symbol::unspecified_for(op).clone(), point))
}
