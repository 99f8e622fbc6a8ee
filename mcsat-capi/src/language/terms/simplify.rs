//! The local simplifications that clients of Yices count on: constants fold, units drop, and order does not matter.

use mcsat_algebra::{Budget, Integer};
use mcsat_core::model::apply_op;
use mcsat_core::term::{Builder, substitute};
use mcsat_core::{BvOp, FfOp, Op, Sort, Term, TermStore, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::table::Terms;
use crate::language::error::*;
use crate::language::normal::polynomial::RingOp;

impl Builder for Terms {
    type Error = Error;

    fn store(&mut self) -> &mut TermStore {
        &mut self.store
    }

    fn rebuild(&mut self, term: Term, args: &[Term]) -> Result<Term> {
        let (op, sort) = (self.store.op(term).clone(), self.store.sort(term).clone());
        match op {
            Op::Constant(value) => self.value_term(&value, &sort),
            Op::Symbol(_) | Op::Bound(_) => Ok(term),
            // Their sorts do not follow from those of the new arguments.
            Op::ConstArray | Op::Update => Ok(self.store.with_args(term, args)),
            _ => self.make(op, args),
        }
    }
}

impl Terms {
    /// A term equal to `op(args)`, which must be well sorted.
    pub fn make(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        if let Some(constant) = self.folded(&op, args)? {
            return Ok(constant);
        }
        let mut args = SmallVec::<[Term; 4]>::from_slice(args);
        let ring_op = RingOp::of(&op);
        let is_commutative =
            matches!(op, Op::And | Op::Or | Op::Xor | Op::Eq | Op::Distinct | Op::Bv(BvOp::And | BvOp::Or | BvOp::Xor));
        if is_commutative || matches!(ring_op, Some(RingOp::Add | RingOp::Mul)) {
            // Constants go last, as in `(= x 3)`.
            args.sort_unstable_by_key(|&arg| (op == Op::Eq && self.store.value(arg).is_some(), arg));
        }
        let shorter = match (&op, ring_op) {
            (_, Some(ring_op)) => return self.make_polynomial(op, ring_op, args),
            (Op::And | Op::Or, _) => self.junction(op == Op::Or, &mut args),
            (Op::Bv(op), _) => self.bit_vector_shortcut(*op, &args)?,
            _ => self.shortcut(&op, &args)?,
        };
        shorter.map_or_else(|| self.plain(op, &args), Ok)
    }

    /// The term `op(args)` itself.
    pub(super) fn plain(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        let (is_negation, count) = (op == Op::Not, self.store.count());
        let term = self.store.apply(op, args).map_err(|error| fail(TOO_MANY_ARGUMENTS).because(error))?;
        self.doubles += if is_negation { self.store.count() - count } else { 0 };
        Ok(term)
    }

    /// Has `parts` live as long as `term`, since they are its children in Yices.
    pub(super) fn with_parts(&mut self, term: Term, parts: &[Term]) -> Term {
        if !self.store.args(term).is_empty() {
            self.parts.extend(parts.iter().map(|&part| (term, part)));
        }
        term
    }

    pub fn not(&mut self, formula: Term) -> Result<Term> {
        self.make(Op::Not, &[formula])
    }

    pub(super) fn folded(&mut self, op: &Op, args: &[Term]) -> Result<Option<Term>> {
        if args.is_empty() || *op == Op::Tuple || !args.iter().all(|&arg| self.store.value(arg).is_some()) {
            return Ok(None);
        }
        let values: SmallVec<[Value; 2]> = args.iter().filter_map(|&arg| self.store.value(arg).cloned()).collect();
        let sort = self.store.sort(args[args.len() - 1]).clone();
        match apply_op(op, &values, &sort, &Budget::unlimited()) {
            Ok(Some(value)) if value.as_number().is_none_or(|number| number.as_rational().is_some()) => {
                self.value_term(&value, &sort).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn junction(&mut self, is_or: bool, args: &mut SmallVec<[Term; 4]>) -> Option<Term> {
        let (unit, absorbing) = (Term::from_bool(!is_or), Term::from_bool(is_or));
        args.dedup();
        args.retain(|arg| *arg != unit);
        let is_opposed =
            |&arg: &Term| *self.store.op(arg) == Op::Not && args.binary_search(&self.store.args(arg)[0]).is_ok();
        match args[..] {
            [] => Some(unit),
            [only] => Some(only),
            _ => (args[0] == absorbing || args.iter().any(is_opposed)).then_some(absorbing),
        }
    }

    fn shortcut(&mut self, op: &Op, args: &[Term]) -> Result<Option<Term>> {
        let inner = self.store.op(args[0]);
        let is_integer = |term: Term| *self.store.sort(term) == Sort::Int;
        Ok(Some(match (op, args) {
            (Op::Not, &[a]) if *inner == Op::Not => self.store.args(a)[0],
            (Op::Implies, &[a, b]) => {
                let premise = self.not(a)?;
                self.make(Op::Or, &[premise, b])?
            }
            (Op::Eq | Op::Le | Op::Ge, [a, b]) if a == b => Term::TRUE,
            (Op::Xor | Op::Lt | Op::Gt, [a, b]) if a == b => Term::FALSE,
            (Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt, &[a, b]) if self.store.sort(a).is_numeric() => {
                return self.decided(op, a, b);
            }
            (Op::Eq, &[a, Term::TRUE]) | (Op::Xor, &[Term::FALSE, a]) => a,
            (Op::Eq, &[a, Term::FALSE]) | (Op::Xor, &[Term::TRUE, a]) => self.not(a)?,
            (Op::Distinct, [_]) => Term::TRUE,
            (Op::Distinct, [_, _]) => self.make(Op::Eq, args).and_then(|equal| self.not(equal))?,
            (Op::Distinct, _) if args.windows(2).any(|pair| pair[0] == pair[1]) => Term::FALSE,
            (Op::Ite, &[Term::TRUE, a, _] | &[Term::FALSE, _, a] | &[a, Term::TRUE, Term::FALSE]) => a,
            (Op::Ite, &[_, a, b]) if a == b => a,
            (Op::Ite, &[c, a, Term::FALSE]) => self.make(Op::And, &[c, a])?,
            (Op::Ite, &[c, Term::TRUE, b]) => self.make(Op::Or, &[c, b])?,
            (Op::Ite, &[c, a, Term::TRUE]) => self.make(Op::Implies, &[c, a])?,
            (Op::Ite, &[c, Term::FALSE, b]) => self.not(c).and_then(|not_c| self.make(Op::And, &[not_c, b]))?,
            (Op::Ite, &[c, a, b]) if *inner == Op::Not => self.make(Op::Ite, &[self.store.args(c)[0], b, a])?,
            (Op::Ite, &[c, a, b]) if self.branches(a, c).is_some() || self.branches(b, c).is_some() => {
                let (a, b) =
                    (self.branches(a, c).map_or(a, |pair| pair.0), self.branches(b, c).map_or(b, |pair| pair.1));
                self.make(Op::Ite, &[c, a, b])?
            }
            (Op::Component(index), &[a]) if *inner == Op::Tuple => self.store.args(a)[*index as usize],
            (Op::Apply, &[a, ..]) if *inner == Op::ConstArray => self.store.args(a)[0],
            (Op::Apply, &[a, ref point @ ..])
                if *inner == Op::Update && self.store.args(a)[1..args.len()] == *point =>
            {
                self.store.args(a)[args.len()]
            }
            (Op::Forall | Op::Exists, &[.., body @ (Term::TRUE | Term::FALSE)]) => body,
            (Op::Ff(FfOp::BitSum), &[ref lower @ .., highest]) => {
                lower.iter().rev().try_fold(highest, |sum, &digit| self.make(Op::Ff(FfOp::Add), &[sum, sum, digit]))?
            }
            (Op::ToReal | Op::Purified, &[a]) => a,
            (Op::ToInt, &[a]) if is_integer(a) => a,
            (Op::IsInt, &[a]) if is_integer(a) => Term::TRUE,
            (Op::IntDiv, &[a, b]) if self.is_one(b) => a,
            (Op::IntDiv, &[a, b]) if self.is_integer(b, -1) => self.make(Op::Neg, &[a])?,
            (Op::Mod, &[_, b]) if self.is_one(b) || self.is_integer(b, -1) => self.store.rational(Integer::ZERO.into()),
            (Op::Div, &[a, b]) => {
                match self.store.value(b).and_then(Value::as_rational).filter(|divisor| !divisor.is_zero()) {
                    Some(divisor) => {
                        let factor = self.store.rational(divisor.recip());
                        self.make(Op::Mul, &[factor, a])?
                    }
                    None => return Ok(None),
                }
            }
            _ => return Ok(None),
        }))
    }

    /// The branches of `term`, if it is an `ite` on `condition`.
    fn branches(&self, term: Term, condition: Term) -> Option<(Term, Term)> {
        let (Op::Ite, &[own, a, b]) = (self.store.op(term), self.store.args(term)) else { return None };
        (own == condition).then_some((a, b))
    }

    /// The term for an element of `sort`. Tuples and functions are spelled out, so that they can be inspected.
    pub fn value_term(&mut self, value: &Value, sort: &Sort) -> Result<Term> {
        Ok(match (value, sort) {
            (Value::Bool(truth), _) => Term::from_bool(*truth),
            (Value::Number(number), _) => {
                self.store.rational(number.as_rational().ok_or(EVAL_CONVERSION_FAILED)?.clone())
            }
            (Value::BitVec(vector), _) => self.store.constant(value.clone(), Sort::BitVec(vector.width)),
            (Value::Tuple(parts), Sort::Tuple(sorts)) => {
                let parts = self.value_terms(parts, sorts)?;
                self.plain(Op::Tuple, &parts)?
            }
            (Value::Function(function), Sort::Function(signature)) => {
                let default = self.value_term(function.default(), &signature.range)?;
                let mut array = self.store.intern(Op::ConstArray, &[default], sort.clone());
                for (point, result) in function.entries() {
                    let (point, result) =
                        (self.value_terms(point, &signature.domain)?, self.value_term(result, &signature.range)?);
                    array = self.plain(Op::Update, &[&[array], &point[..], &[result]].concat())?;
                }
                array
            }
            _ => {
                require!(value.as_tuple().is_none() && value.as_function().is_none(), EVAL_CONVERSION_FAILED);
                self.store.constant(value.clone(), sort.clone())
            }
        })
    }

    fn value_terms(&mut self, values: &[Value], sorts: &[Sort]) -> Result<Vec<Term>> {
        values.iter().zip(sorts).map(|(value, sort)| self.value_term(value, sort)).collect()
    }

    /// Terms that the core made in `source`, as the constructors here would have made them.
    pub fn adopt(&mut self, source: &TermStore, roots: &[Term]) -> Result<Vec<Term>> {
        let mut copies = FxHashMap::default();
        let roots: Vec<Term> = roots.iter().map(|&root| self.store.import(source, root, &mut copies)).collect();
        substitute(self, &roots, &[])
    }
}
