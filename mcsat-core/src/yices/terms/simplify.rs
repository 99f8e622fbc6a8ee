//! What the constructors of Yices add to the local rules: order does not matter, and some operators give way to others.

use crate::rewrite::local;
use crate::term::Builder;
use crate::{BvOp, FfOp, Op, Sort, Term, TermStore, Value};
use mcsat_algebra::Budget;
use smallvec::SmallVec;

use crate::yices::Environment;
use crate::yices::error::*;
use crate::yices::normal::polynomial::RingOp;

impl Builder for Environment {
    type Error = Error;

    fn store(&mut self) -> &mut TermStore {
        &mut self.store
    }

    fn rebuild(&mut self, term: Term, args: &[Term]) -> Result<Term> {
        let (op, sort) = (self.store.op(term).clone(), self.store.sort(term).clone());
        match op {
            Op::Constant(value) => self.value_term(&value, &sort),
            Op::Symbol(_) | Op::Bound(_) => Ok(term),
            Op::Pattern => Ok(args[0]),
            // Their sorts do not follow from those of the new arguments.
            Op::ConstArray | Op::Update => Ok(self.store.with_args(term, args)),
            _ => self.make(op, args),
        }
    }
}

impl Environment {
    /// A term equal to `op(args)`, which must be well sorted.
    pub(crate) fn make(&mut self, op: Op, args: &[Term]) -> Result<Term> {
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
        if let Some(ring_op) = ring_op {
            return self.make_polynomial(op, ring_op, args);
        }
        let count = self.store.count();
        if let Some(shorter) = local::shortcut(&mut self.store, &op, &args) {
            self.doubles += usize::from(self.store.count() > count && *self.store.op(shorter) == Op::Not);
            return Ok(shorter);
        }
        let shorter = match op {
            Op::And | Op::Or => {
                let unit = Term::from_bool(op == Op::And);
                args.dedup();
                args.retain(|arg| *arg != unit);
                local::junction(&self.store, unit, &args, |part| args.binary_search(part).is_ok())
            }
            Op::Bv(op) => self.bit_vector_shortcut(op, &args)?,
            _ => self.shortcut(&op, &args)?,
        };
        shorter.map_or_else(|| self.plain(op, &args), Ok)
    }

    /// The term `op(args)` itself.
    pub(super) fn plain(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        let (is_negation, count) = (op == Op::Not, self.store.count());
        let term = self.store.apply(op, args).map_err(|error| fail(TooManyArguments).because(error))?;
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

    pub(crate) fn negation(&mut self, formula: Term) -> Result<Term> {
        self.make(Op::Not, &[formula])
    }

    pub(super) fn folded(&mut self, op: &Op, args: &[Term]) -> Result<Option<Term>> {
        if args.is_empty() || *op == Op::Tuple || !args.iter().all(|&arg| self.store.value(arg).is_some()) {
            return Ok(None);
        }
        let sort = self.store.sort(args[args.len() - 1]).clone();
        match local::folded(&self.store, op, args, &sort, &Budget::unlimited()) {
            Ok(Some(value)) if value.as_number().is_none_or(|number| number.as_rational().is_some()) => {
                self.value_term(&value, &sort).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn shortcut(&mut self, op: &Op, args: &[Term]) -> Result<Option<Term>> {
        let inner = self.store.op(args[0]);
        Ok(Some(match (op, args) {
            (Op::Implies, &[a, b]) => {
                let premise = self.negation(a)?;
                self.make(Op::Or, &[premise, b])?
            }
            (Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt, &[a, b]) if self.store.sort(a).is_numeric() => {
                return self.decided(op, a, b);
            }
            (Op::Distinct, [_]) => Term::TRUE,
            (Op::Distinct, [_, _]) => self.make(Op::Eq, args).and_then(|equal| self.negation(equal))?,
            (Op::Distinct, _) if args.windows(2).any(|pair| pair[0] == pair[1]) => Term::FALSE,
            (Op::Ite, &[c, a, Term::FALSE]) => self.make(Op::And, &[c, a])?,
            (Op::Ite, &[c, Term::TRUE, b]) => self.make(Op::Or, &[c, b])?,
            (Op::Ite, &[c, a, Term::TRUE]) => self.make(Op::Implies, &[c, a])?,
            (Op::Ite, &[c, Term::FALSE, b]) => self.negation(c).and_then(|not_c| self.make(Op::And, &[not_c, b]))?,
            (Op::Ite, &[c, a, b]) if *inner == Op::Not => self.make(Op::Ite, &[self.store.args(c)[0], b, a])?,
            (Op::Ite, &[c, a, b]) if self.branches(a, c).is_some() || self.branches(b, c).is_some() => {
                let (a, b) =
                    (self.branches(a, c).map_or(a, |pair| pair.0), self.branches(b, c).map_or(b, |pair| pair.1));
                self.make(Op::Ite, &[c, a, b])?
            }
            (Op::Ff(FfOp::BitSum), &[ref lower @ .., highest]) => {
                lower.iter().rev().try_fold(highest, |sum, &digit| self.make(Op::Ff(FfOp::Add), &[sum, sum, digit]))?
            }
            (Op::ToReal | Op::Purified, &[a]) => a,
            (Op::IntDiv, &[a, b]) if self.store.is_constant(b, -1) => self.make(Op::Neg, &[a])?,
            (Op::Div, &[a, b]) => match local::reciprocal(&mut self.store, b) {
                Some(factor) => self.make(Op::Mul, &[factor, a])?,
                None => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// The branches of `term`, if it is an `ite` on `condition`.
    fn branches(&self, term: Term, condition: Term) -> Option<(Term, Term)> {
        let (Op::Ite, &[own, a, b]) = (self.store.op(term), self.store.args(term)) else { return None };
        (own == condition).then_some((a, b))
    }

    /// The term for `value`, an element of `sort`. There is none for an irrational number.
    pub fn constant(&mut self, value: &Value, sort: &Sort) -> Result<Term> {
        require!(value.is_of(sort), fail(TypeMismatch).of_type(sort));
        self.value_term(value, sort)
    }

    /// Tuples and functions are spelled out, so that they can be inspected.
    pub(crate) fn value_term(&mut self, value: &Value, sort: &Sort) -> Result<Term> {
        Ok(match (value, sort) {
            (Value::Bool(truth), _) => Term::from_bool(*truth),
            (Value::Number(number), _) => self.store.rational(number.as_rational().ok_or(NoTermForValue)?.clone()),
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
                require!(value.as_tuple().is_none() && value.as_function().is_none(), NoTermForValue);
                self.store.constant(value.clone(), sort.clone())
            }
        })
    }

    fn value_terms(&mut self, values: &[Value], sorts: &[Sort]) -> Result<Vec<Term>> {
        values.iter().zip(sorts).map(|(value, sort)| self.value_term(value, sort)).collect()
    }
}
