//! Normal forms of arithmetic. Sums and products are expanded only where they end: under a comparison, a division or
//! another theory's operator.

use mcsat_algebra::{Poly, Rational, Stopped};

use super::normal::Step;
use super::{Words, boolean, counting, residues};
use crate::model::{EvalError, Evaluator, Model};
use crate::term::{Condition, Op, Signs, Sort, Term, Value};

impl Step<'_> {
    /// The normal form of the arithmetic `term` with the arguments `args`.
    pub(super) fn arithmetic(&mut self, term: Term, args: &[Term]) -> Result<Term, Stopped> {
        Ok(match self.terms.op(term).clone() {
            op @ (Op::Le | Op::Lt | Op::Ge | Op::Gt) => self.comparison(op, args[0], args[1])?,
            Op::ToReal => args[0],
            Op::Abs if *self.terms.op(self.terms.args(term)[0]) == Op::Abs => args[0],
            Op::Abs => self.absolute(args[0])?,
            op @ (Op::Div | Op::IntDiv | Op::Mod) => self.division(op, args[0], args[1])?,
            Op::Root(_) => {
                let base = self.settled(args[0])?;
                self.terms.with_args(term, &[base])
            }
            Op::ToInt => self.floor(args[0])?,
            Op::IsInt => {
                let floor = self.floor(args[0])?;
                self.comparison(Op::Eq, floor, args[0])?
            }
            _ => self.terms.with_args(term, args),
        })
    }

    /// A number as a sum of monomials; any other term as it is.
    pub(super) fn settled(&mut self, term: Term) -> Result<Term, Stopped> {
        if !self.terms.sort(term).is_numeric() {
            return Ok(term);
        }
        let expanded = self.expander.expand(self.terms, term, self.budget)?;
        Ok(self.terms.polynomial(&expanded.numerator, &expanded.denominator))
    }

    pub(super) fn comparison(&mut self, op: Op, left: Term, right: Term) -> Result<Term, Stopped> {
        let atom = self.terms.intern(op, &[left, right], Sort::Bool);
        let Some(condition) = Condition::of(atom, self.terms, self.expander, self.budget)? else { return Ok(atom) };
        if let Some(truth) = self.ground_truth(atom, &condition)? {
            return Ok(Term::from_bool(truth));
        }
        let is_diophantine = condition.signs == Signs::EQ && self.terms.is_integral(&condition.poly);
        if is_diophantine && residues::modulus_without_root(&condition.poly, self.budget)?.is_some() {
            return Ok(Term::FALSE);
        }
        if self.is_plain {
            return Ok(self.terms.condition(condition));
        }
        if is_diophantine && let Some(lines) = residues::lines(&condition.poly, self.budget)? {
            let mut is_zero = |poly| self.terms.condition(Condition { poly, signs: Signs::EQ });
            let mut cases: Vec<Term> = lines.into_iter().map(&mut is_zero).collect();
            let origin: Vec<Term> = condition.poly.variables().into_iter().map(Poly::variable).map(is_zero).collect();
            cases.push(boolean::and(self.terms, &origin));
            return Ok(boolean::or(self.terms, cases));
        }
        if let Some(over_words) = Words::with_logic(self.terms).condition(&condition, self.budget)? {
            return Ok(over_words);
        }
        if let Some(lifted) = self.lifter.lift(&condition, self.terms, self.budget)? {
            return Ok(lifted);
        }
        let counted = counting::encode(&condition, self.terms, self.budget)?;
        Ok(counted.unwrap_or_else(|| self.terms.condition(condition)))
    }

    /// The truth of an atom over irrational constants alone. The search would compute the polynomial of their sum.
    fn ground_truth(&self, atom: Term, condition: &Condition) -> Result<Option<bool>, Stopped> {
        let mut powers = condition.poly.terms().iter().flat_map(|(monomial, _)| monomial.powers()).peekable();
        if powers.peek().is_none() || !powers.all(|&(variable, _)| self.terms.value(variable.into()).is_some()) {
            return Ok(None);
        }
        // Whatever else the atom mentions cancels out, so any model will do.
        match Evaluator::default().evaluate(self.terms, &Model::default(), atom, self.budget) {
            Err(EvalError::Stopped(stopped)) => Err(stopped),
            value => Ok(value.ok().and_then(|value| value.as_bool())),
        }
    }

    fn absolute(&mut self, number: Term) -> Result<Term, Stopped> {
        let sort = self.terms.sort(number).clone();
        let (zero, opposite) =
            (self.terms.rational(Rational::ZERO), self.terms.intern(Op::Neg, &[number], sort.clone()));
        let is_natural = self.comparison(Op::Ge, number, zero)?;
        self.choice(is_natural, number, opposite, sort)
    }

    fn floor(&mut self, number: Term) -> Result<Term, Stopped> {
        let number = self.settled(number)?;
        Ok(match (self.terms.sort(number), self.rational(number)) {
            (Sort::Int, _) => number,
            (_, Some(constant)) => self.terms.rational(constant.floor().into()),
            _ => self.terms.intern(Op::ToInt, &[number], Sort::Int),
        })
    }

    fn rational(&self, term: Term) -> Option<Rational> {
        self.terms.value(term).and_then(Value::as_rational).cloned()
    }

    fn division(&mut self, op: Op, dividend: Term, divisor: Term) -> Result<Term, Stopped> {
        let (dividend, divisor) = (self.settled(dividend)?, self.settled(divisor)?);
        let sort = if op == Op::Div { Sort::Real } else { Sort::Int };
        let Some(constant) = self.rational(divisor).filter(|constant| !constant.is_zero()) else {
            return Ok(self.terms.intern(op, &[dividend, divisor], sort));
        };
        Ok(if op == Op::Mod && constant.abs().is_one() {
            self.terms.rational(Rational::ZERO)
        } else if op == Op::Div || constant.abs().is_one() {
            let reciprocal = self.terms.rational(constant.recip());
            self.terms.intern(Op::Mul, &[reciprocal, dividend], sort)
        } else {
            self.terms.intern(op, &[dividend, divisor], sort)
        })
    }
}
