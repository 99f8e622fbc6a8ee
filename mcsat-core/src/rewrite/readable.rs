//! Forms for people to read. Unlike normal forms, they keep the operators that were written.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use super::datatype::matched;
use super::{Reducer, Words, local};
use crate::Limits;
use crate::model::{Model, apply_op};
use crate::term::{BvOp, Expander, Op, Sort, Term, TermStore, Value, Visit};

/// A polynomial is left as it is if multiplying it out takes more work than this, plus as much for each 1,000 subterms.
const EXPANSION_WORK: u64 = 200_000;

impl TermStore {
    /// An equivalent term of the same sort, with constants folded, units dropped and polynomials multiplied out. Calls of
    /// recursive functions with constant arguments are unfolded, and so are reads of lambdas.
    pub fn simplify(&mut self, term: Term, limits: &Limits) -> Result<Term, Stopped> {
        Model::default().simplify(self, term, limits)
    }
}

impl Model {
    /// Like [`TermStore::simplify`], with their values in place of the symbols that were given one, also in definitions.
    pub fn simplify(&self, terms: &mut TermStore, mut term: Term, limits: &Limits) -> Result<Term, Stopped> {
        limits.run(|budget| {
            loop {
                term = if self.iter().next().is_some() { self.instantiate(terms, term) } else { term };
                if terms.subterms(&[term]).iter().any(|&part| *terms.op(part) == Op::Lambda) {
                    term = Reducer::default().reduce(terms, term);
                }
                term = simplify(terms, term, budget)?;
                let mut bodies = FxHashMap::default();
                for call in terms.subterms(&[term]) {
                    if let Some((function, args)) = terms.as_call(call)
                        && let Some(definition) =
                            function.definition().filter(|_| args.iter().all(|&arg| terms.is_ground(arg)))
                        && terms.are_closed(args)
                    {
                        let args = args.to_vec();
                        let body = definition.instance(terms, &args);
                        bodies.insert(call, widened(terms, body, call));
                    }
                }
                if bodies.is_empty() {
                    return Ok(term);
                }
                term = terms.replace(term, &mut bodies);
            }
        })
    }
}

/// Like [`TermStore::simplify`], but it leaves calls as they are.
pub fn simplify(terms: &mut TermStore, root: Term, budget: &Budget) -> Result<Term, Stopped> {
    simplify_with(terms, root, &mut FxHashMap::default(), budget)
}

/// Like [`simplify`]. `simple` keeps what became of each subterm, so that a later call looks only at new ones.
pub fn simplify_with(
    terms: &mut TermStore,
    root: Term,
    simple: &mut FxHashMap<Term, Term>,
    budget: &Budget,
) -> Result<Term, Stopped> {
    let order = terms.post_order(&[root], |term| Visit::unless(simple.contains_key(&term)));
    let allowance = EXPANSION_WORK * (1 + order.len() as u64 / 1000);
    let (expander, normal, readable, measures) = Default::default();
    let mut simplifier = Simplifier { terms, expander, normal, readable, measures, allowance, budget };
    for term in order {
        let args: Vec<Term> = simplifier.terms.args(term).iter().map(|arg| simple[arg]).collect();
        budget.spend(20 + args.len() as u64)?;
        let result = simplifier.step(term, args)?;
        simple.insert(term, widened(simplifier.terms, result, term));
    }
    simplifier.expanded(simple[&root])
}

/// `term` as a real, if `original` is one.
fn widened(terms: &mut TermStore, term: Term, original: Term) -> Term {
    match (terms.sort(term), terms.sort(original), terms.value(term)) {
        (Sort::Int, Sort::Real, Some(value)) => terms.constant(value.clone(), Sort::Real),
        (Sort::Int, Sort::Real, None) => terms.intern(Op::ToReal, &[term], Sort::Real),
        _ => term,
    }
}

fn is_polynomial(op: &Op) -> bool {
    matches!(op, Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_))
}

/// Its methods take simplified arguments.
struct Simplifier<'a> {
    terms: &'a mut TermStore,
    expander: Expander,
    /// The normal forms of simplified words, and the simplest term that is known for each.
    normal: FxHashMap<Term, Term>,
    readable: FxHashMap<Term, Term>,
    measures: FxHashMap<Term, (u32, u64)>,
    /// The work that one polynomial may take.
    allowance: u64,
    budget: &'a Budget,
}

impl Simplifier<'_> {
    fn step(&mut self, term: Term, mut args: Vec<Term>) -> Result<Term, Stopped> {
        let (op, sort) = (self.terms.op(term).clone(), self.terms.sort(term).clone());
        // Only a whole polynomial is expanded, or a chain of sums would take quadratic time.
        if !is_polynomial(&op) {
            args = args.into_iter().map(|arg| self.expanded(arg)).collect::<Result<_, _>>()?;
        }
        if sort.as_function().is_none()
            && let Some(value) = local::folded(self.terms, &op, &args, &sort, self.budget)?
        {
            return Ok(self.terms.constant(value, sort));
        }
        if op == Op::Apply {
            args[0] = self.past_other_points(args[0], &args[1..]);
        }
        if let Some(shorter) = local::shortcut(self.terms, &op, &args) {
            return Ok(shorter);
        }
        let shorter = match (&op, &args[..]) {
            (Op::Eq, &[left, _]) if self.terms.sort(left).width().is_some() => Some(self.over_words(term, &args)),
            (Op::Eq | Op::Distinct, &[left, right]) if matches!(self.terms.sort(left), Sort::Datatype(_)) => {
                self.equal_constructions(left, right)?.map(|equal| self.with_truth(equal, op == Op::Eq))
            }
            (Op::Bv(BvOp::UbvToInt | BvOp::SbvToInt | BvOp::IntToBv(_)), _) => None,
            (Op::Eq | Op::Distinct | Op::Le | Op::Lt | Op::Ge | Op::Gt, &[left, right]) => {
                self.comparison(&op, left, right)?
            }
            (Op::Div, &[dividend, divisor]) => local::reciprocal(self.terms, divisor)
                .map(|factor| self.terms.intern(Op::Mul, &[factor, dividend], Sort::Real)),
            (Op::Bv(_), _) => Some(self.over_words(term, &args)),
            (Op::And | Op::Or, _) => Some(self.junction(op, &args)),
            (Op::Forall | Op::Exists, &[.., body]) | (Op::Pattern, &[body, ..]) => self.terms.value(body).map(|_| body),
            _ => None,
        };
        Ok(shorter.unwrap_or_else(|| self.terms.with_args(term, &args)))
    }

    fn expanded(&mut self, term: Term) -> Result<Term, Stopped> {
        if !is_polynomial(self.terms.op(term)) {
            return Ok(term);
        }
        let expand = || self.expander.expand(self.terms, term, self.budget);
        let Some(expanded) = self.budget.attempt(self.allowance, expand)? else { return Ok(term) };
        let sum = self.terms.polynomial(&expanded.numerator, &expanded.denominator);
        Ok(widened(self.terms, sum, term))
    }

    /// A conjunction or a disjunction, flat and without repetition.
    fn junction(&mut self, op: Op, args: &[Term]) -> Term {
        let unit = Term::from_bool(op == Op::And);
        let mut met = FxHashSet::from_iter([unit]);
        let flat = args.iter().flat_map(|arg| match self.terms.op(*arg) {
            inner if *inner == op => self.terms.args(*arg),
            _ => std::slice::from_ref(arg),
        });
        let parts: Vec<Term> = flat.copied().filter(|&part| met.insert(part)).collect();
        local::junction(self.terms, unit, &parts, |part| met.contains(part))
            .unwrap_or_else(|| self.terms.formula(op, &parts))
    }

    fn with_truth(&mut self, formula: Term, truth: bool) -> Term {
        if truth { formula } else { super::boolean::not(self.terms, formula) }
    }

    /// The equalities of the fields, if both sides show their constructors.
    fn equal_constructions(&mut self, left: Term, right: Term) -> Result<Option<Term>, Stopped> {
        let Some(pairs) = matched(self.terms, left, right, self.budget)? else { return Ok(Some(Term::FALSE)) };
        if pairs == [[left, right]] {
            return Ok(None);
        }
        let equal = |pair: [Term; 2]| {
            let equality = self.terms.formula(Op::Eq, &pair);
            self.step(equality, pair.to_vec())
        };
        let equalities = pairs.into_iter().map(equal).collect::<Result<Vec<_>, _>>()?;
        Ok(Some(self.junction(Op::And, &equalities)))
    }

    fn comparison(&mut self, op: &Op, left: Term, right: Term) -> Result<Option<Term>, Stopped> {
        if !self.terms.sort(left).is_numeric() {
            return Ok(None);
        }
        let gap = self.terms.intern(Op::Sub, &[left, right], Sort::Real);
        let gap = self.expanded(gap)?;
        let Some(gap) = self.terms.value(gap) else { return Ok(None) };
        let holds = apply_op(op, &[gap.clone(), Value::default_for(&Sort::Real)], &Sort::Bool, self.budget)?;
        Ok(holds.and_then(|holds| holds.as_bool()).map(Term::from_bool))
    }

    /// `array` without its last updates, as far as they are known not to be at `point`.
    fn past_other_points(&self, mut array: Term, point: &[Term]) -> Term {
        let differ =
            |(&a, &b): (&Term, &Term)| self.terms.value(a).zip(self.terms.value(b)).is_some_and(|(a, b)| a != b);
        while let (Op::Update, [below, written @ .., _]) = (self.terms.op(array), self.terms.args(array))
            && written.iter().zip(point).any(differ)
        {
            array = *below;
        }
        array
    }

    /// `term` with the words `args`, or its normal form if that is flatter or else smaller.
    fn over_words(&mut self, term: Term, args: &[Term]) -> Term {
        let normal: Vec<Term> = args.iter().map(|arg| *self.normal.get(arg).unwrap_or(arg)).collect();
        self.readable.extend(normal.iter().copied().zip(args.iter().copied()));
        let normal = match *self.terms.op(term) {
            Op::Bv(op) => Words::new(self.terms).apply(op, &normal),
            _ => Words::new(self.terms).equal(normal[0], normal[1]),
        };
        let (plain, other) = (self.terms.with_args(term, args), self.terms.replace(normal, &mut self.readable));
        let best = if self.measure(other) < self.measure(plain) { other } else { plain };
        self.normal.insert(best, normal);
        self.readable.insert(normal, best);
        best
    }

    /// The height of a term, and its size when written out.
    fn measure(&mut self, root: Term) -> (u32, u64) {
        for term in self.terms.post_order(&[root], |term| Visit::unless(self.measures.contains_key(&term))) {
            let parts = self.terms.args(term).iter().map(|arg| self.measures[arg]);
            let leaf = (u32::from(self.terms.value(term).is_none()), 1u64);
            let measure = parts.fold(leaf, |all, part| (all.0.max(part.0.max(1) + 1), all.1.saturating_add(part.1)));
            self.measures.insert(term, measure);
        }
        self.measures[&root]
    }
}
