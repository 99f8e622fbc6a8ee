//! Why formulas have their values in a model: supports, implicants, and the clause that blocks the model.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{EvalError, Evaluator, Model};
use crate::term::{Op, Sort, Term, TermStore, Value};

/// How many implicants are tried for each one that is asked for. Different choices often give the same literals.
const TRIES_PER_IMPLICANT: usize = 64;

/// A model, and the store of the terms that it is asked about.
pub struct Reasons<'a> {
    store: &'a mut TermStore,
    model: &'a Model,
    evaluator: Evaluator,
    /// For each place where one of several arguments is enough: the one taken, and how many there are.
    choices: Vec<(usize, usize)>,
    choices_made: usize,
}

/// Whether a term is a formula whose value follows from that of other formulas.
pub fn is_connective(store: &TermStore, term: Term) -> bool {
    match store.op(term) {
        Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies => true,
        Op::Eq | Op::Distinct | Op::Ite => *store.sort(store.args(term)[1]) == Sort::Bool,
        op => matches!(op, Op::Constant(_)),
    }
}

/// Arguments whose values fix that of `term`. Of several that are enough it takes the first preferred one, or the first.
pub fn deciding<E>(
    store: &TermStore,
    term: Term,
    mut holds: impl FnMut(Term) -> Result<bool, E>,
    mut is_preferred: impl FnMut(Term) -> bool,
) -> Result<Vec<Term>, E> {
    let (op, args, mut enough) = (store.op(term), store.args(term), None);
    if *op == Op::Ite {
        return Ok(vec![args[0], args[if holds(args[0])? { 1 } else { 2 }]]);
    }
    for (position, &arg) in args.iter().enumerate().filter(|_| matches!(op, Op::And | Op::Or | Op::Implies)) {
        if holds(arg)? == (*op == Op::Or || *op == Op::Implies && position == 1) {
            if is_preferred(arg) {
                return Ok(vec![arg]);
            }
            enough = enough.or(Some(vec![arg]));
        }
    }
    Ok(enough.unwrap_or_else(|| args.to_vec()))
}

impl Model {
    /// Symbols whose values fix those of `roots`, in rising order.
    pub fn support(&self, terms: &mut TermStore, roots: &[Term]) -> Result<Vec<Term>, EvalError> {
        let mut reasons = Reasons::new(terms, self);
        let (mut open, mut met, mut symbols) = (roots.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(term) = open.pop() {
            if met.insert(term) {
                symbols.extend(matches!(reasons.store.op(term), Op::Symbol(_)).then_some(term));
                open.extend(reasons.deciding(term)?);
            }
        }
        symbols.sort_unstable();
        Ok(symbols)
    }

    /// Up to `limit` sets of literals, free of `ite`, that hold in the model and imply `formulas`. None contains
    /// another. There is none just if a formula is false.
    pub fn implicants(
        &self,
        terms: &mut TermStore,
        formulas: &[Term],
        limit: usize,
    ) -> Result<Vec<Vec<Term>>, EvalError> {
        let mut reasons = Reasons::new(terms, self);
        for &formula in formulas {
            if !reasons.holds(formula)? {
                return Ok(Vec::new());
            }
        }
        let mut found: Vec<IndexSet<Term, FxBuildHasher>> = Vec::new();
        for _ in 0..limit.saturating_mul(TRIES_PER_IMPLICANT) {
            let literals = reasons.implicant(formulas)?;
            if !found.iter().any(|earlier| earlier.is_subset(&literals)) {
                found.retain(|earlier| !literals.is_subset(earlier));
                found.push(literals);
            }
            if found.len() == limit || !reasons.choose_again() {
                break;
            }
        }
        Ok(found.into_iter().map(Vec::from_iter).collect())
    }
}

impl<'a> Reasons<'a> {
    /// Explains values in `model`.
    pub fn new(store: &'a mut TermStore, model: &'a Model) -> Self {
        Self { store, model, evaluator: Evaluator::default(), choices: Vec::new(), choices_made: 0 }
    }

    fn value(&mut self, term: Term) -> Result<Value, EvalError> {
        self.evaluator.eval(self.store, self.model, term)
    }

    fn holds(&mut self, formula: Term) -> Result<bool, EvalError> {
        Ok(self.value(formula)? == Value::Bool(true))
    }

    /// Arguments of `term` whose values fix its own.
    fn deciding(&mut self, term: Term) -> Result<Vec<Term>, EvalError> {
        let mut enough = Vec::new();
        let holds = |arg| self.evaluator.eval(self.store, self.model, arg).map(|value| value == Value::Bool(true));
        let note = |arg| {
            enough.push(arg);
            false
        };
        let first = deciding(self.store, term, holds, note)?;
        Ok(if enough.is_empty() { first } else { vec![enough[self.choose(enough.len())]] })
    }

    fn choose(&mut self, count: usize) -> usize {
        if self.choices_made == self.choices.len() {
            self.choices.push((0, count));
        }
        self.choices_made += 1;
        self.choices[self.choices_made - 1].0
    }

    /// Moves on to the next way of choosing, if there is one.
    fn choose_again(&mut self) -> bool {
        self.choices_made = 0;
        while self.choices.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
        self.choices.last_mut().map(|(taken, _)| *taken += 1).is_some()
    }

    fn implicant(&mut self, formulas: &[Term]) -> Result<IndexSet<Term, FxBuildHasher>, EvalError> {
        let mut open: Vec<Term> = formulas.iter().rev().copied().collect();
        let (mut met, mut branches, mut literals) = (FxHashSet::default(), FxHashMap::default(), IndexSet::default());
        while let Some(formula) = open.pop() {
            if !met.insert(formula) {
                continue;
            }
            if is_connective(self.store, formula) {
                open.extend(self.deciding(formula)?.into_iter().rev());
            } else {
                let atom = self.take_branches(formula, &mut branches, &mut open)?;
                literals.extend(self.literals(atom)?);
            }
        }
        Ok(literals)
    }

    /// `root` with each `ite` replaced by the branch that the model takes. Their conditions are added to `conditions`.
    fn take_branches(
        &mut self,
        root: Term,
        images: &mut FxHashMap<Term, Term>,
        conditions: &mut Vec<Term>,
    ) -> Result<Term, EvalError> {
        let mut stack = vec![(root, false)];
        while let Some((term, is_entered)) = stack.pop() {
            if images.contains_key(&term) {
                continue;
            }
            let is_ite = *self.store.op(term) == Op::Ite;
            let mut args = if is_ite { self.deciding(term)? } else { self.store.args(term).to_vec() };
            let condition = is_ite.then(|| args.remove(0));
            if is_entered {
                args.iter_mut().for_each(|arg| *arg = images[arg]);
                images.insert(term, if is_ite { args[0] } else { self.store.with_args(term, &args) });
            } else {
                conditions.extend(condition);
                stack.push((term, true));
                stack.extend(args.into_iter().map(|arg| (arg, false)));
            }
        }
        Ok(images[&root])
    }

    /// Literals that hold and fix the value of `atom`. Numbers that differ are put in order.
    fn literals(&mut self, atom: Term) -> Result<Vec<Term>, EvalError> {
        let (op, holds) = (self.store.op(atom).clone(), self.holds(atom)?);
        if !matches!(op, Op::Eq | Op::Distinct) {
            return Ok(vec![self.literal(atom, holds)]);
        }
        let args = self.store.args(atom).to_vec();
        let mut sorted = args.iter().map(|&arg| Ok((self.value(arg)?, arg))).collect::<Result<Vec<_>, EvalError>>()?;
        sorted.sort();
        let mut relate = |op, pair: &[(Value, Term)]| self.store.intern(op, &[pair[0].1, pair[1].1], Sort::Bool);
        Ok(match sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) if op == Op::Distinct => vec![relate(Op::Eq, pair)],
            None if sorted[0].0.as_number().is_some() => sorted.windows(2).map(|pair| relate(Op::Lt, pair)).collect(),
            _ => vec![self.literal(atom, holds)],
        })
    }

    fn literal(&mut self, atom: Term, truth: bool) -> Term {
        if truth { atom } else { self.store.intern(Op::Not, &[atom], Sort::Bool) }
    }

    /// The clause that some atom of `formulas`, or some bit-vector or scalar symbol in them, takes another value.
    pub fn blocking_clause(mut self, formulas: &[Term]) -> Result<Term, EvalError> {
        let open = self.store.holding(formulas, |term| matches!(self.store.op(term), Op::Bound(_)));
        let mut literals = Vec::new();
        for term in self.store.subterms(formulas).into_iter().filter(|term| !open.contains(term)) {
            let atom = match (self.store.op(term), self.store.sort(term)) {
                (_, Sort::Bool) if !is_connective(self.store, term) => term,
                (Op::Symbol(symbol), Sort::BitVec(_) | Sort::Scalar(..)) => {
                    self.store.has_value(term, &self.model.value(symbol))
                }
                _ => continue,
            };
            let holds = self.holds(atom)?;
            literals.push(self.literal(atom, !holds));
        }
        Ok(self.store.intern(Op::Or, &literals, Sort::Bool))
    }
}
