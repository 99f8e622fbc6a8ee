//! Numbers that are no polynomials: each is a variable, which clauses tie to its arguments.

use mcsat_algebra::{Integer, Poly, Rational, Real};

use crate::certificate::Why;
use crate::rewrite::purified;
use crate::search::{Context, Fault, Lit};
use crate::term::{Condition, Op, Signs, Sort, Symbol, Term, Value};

/// Adds the clauses that define `term`, if it is a quotient, a remainder, a root, a floor or a constant.
pub(super) fn define(term: Term, cx: &mut Context) -> Result<(), Fault> {
    let (op, args) = (cx.terms().op(term).clone(), cx.terms().args(term).to_vec());
    let mut definer = Definer { cx };
    match op {
        Op::Div => definer.quotient(term, args[0], args[1]),
        Op::IntDiv => definer.integer_quotient(term, args[0], args[1]),
        Op::Mod => definer.remainder(term, args[0], args[1]),
        Op::Root(degree) => definer.root(term, args[0], degree),
        Op::ToInt => definer.floor(term, args[0]),
        Op::Constant(value) => match &*value {
            Value::Number(number) => definer.constant(term, number),
            _ => Ok(()),
        },
        _ => Ok(()),
    }
}

struct Definer<'a, 'b> {
    cx: &'a mut Context<'b>,
}

impl Definer<'_, '_> {
    /// The literal that says that `left - right` has one of `signs`.
    fn compare(&mut self, left: Term, signs: Signs, right: Term) -> Result<Lit, Fault> {
        let poly = self.cx.difference(left, right)?;
        Ok(self.condition(poly, signs))
    }

    fn condition(&mut self, poly: Poly, signs: Signs) -> Lit {
        let formula = self.cx.terms_mut().condition(Condition { poly, signs });
        self.cx.literal(formula)
    }

    fn has_sign(&mut self, number: Term, signs: Signs) -> Result<Lit, Fault> {
        let zero = self.cx.terms_mut().rational(Rational::ZERO);
        self.compare(number, signs, zero)
    }

    fn build(&mut self, op: Op, args: &[Term], sort: Sort) -> Term {
        self.cx.terms_mut().intern(op, args, sort)
    }

    /// The literal that says that `term` is what the model leaves to its operator at `first`.
    fn is_unspecified(&mut self, term: Term, first: Term) -> Result<Lit, Fault> {
        let terms = self.cx.terms_mut();
        let (op, sort) = (terms.op(term).clone(), terms.sort(term).clone());
        let mut args = vec![terms.symbol(Symbol::unspecified_for(&op)), purified(terms, first)];
        args.extend(op.indices().into_iter().map(|degree| terms.integer(degree)));
        let application = self.build(Op::Apply, &args, sort);
        self.compare(term, Signs::EQ, application)
    }

    /// Where the divisor is zero, `term` is an unspecified function of the dividend. Returns the literal of that case.
    fn by_zero(&mut self, term: Term, dividend: Term, divisor: Term) -> Result<Lit, Fault> {
        let is_zero = self.has_sign(divisor, Signs::EQ)?;
        if is_zero != Lit::FALSE {
            let is_application = self.is_unspecified(term, dividend)?;
            self.cx.add_clause(vec![!is_zero, is_application]);
        }
        Ok(is_zero)
    }

    fn quotient(&mut self, term: Term, dividend: Term, divisor: Term) -> Result<(), Fault> {
        let is_zero = self.by_zero(term, dividend, divisor)?;
        let product = self.build(Op::Mul, &[term, divisor], Sort::Real);
        let is_exact = self.compare(product, Signs::EQ, dividend)?;
        self.cx.add_axiom(vec![is_zero, is_exact]);
        Ok(())
    }

    /// `dividend - divisor · quotient`.
    fn rest(&mut self, dividend: Term, divisor: Term) -> Term {
        let quotient = self.build(Op::IntDiv, &[dividend, divisor], Sort::Int);
        let product = self.build(Op::Mul, &[quotient, divisor], Sort::Int);
        self.build(Op::Sub, &[dividend, product], Sort::Int)
    }

    /// Unless the divisor is zero, `0 ≤ rest < |divisor|`.
    fn bound_rest(&mut self, rest: Term, divisor: Term, is_zero: Lit) -> Result<(), Fault> {
        let is_natural = self.has_sign(rest, Signs::GE)?;
        self.cx.add_axiom(vec![is_zero, is_natural]);
        for size in [divisor, self.build(Op::Neg, &[divisor], Sort::Int)] {
            let is_positive = self.has_sign(size, Signs::GT)?;
            if is_positive != Lit::FALSE {
                let is_less = self.compare(rest, Signs::LT, size)?;
                self.cx.add_axiom(vec![!is_positive, is_less]);
            }
        }
        Ok(())
    }

    fn integer_quotient(&mut self, term: Term, dividend: Term, divisor: Term) -> Result<(), Fault> {
        let is_zero = self.by_zero(term, dividend, divisor)?;
        let rest = self.rest(dividend, divisor);
        self.bound_rest(rest, divisor, is_zero)
    }

    fn remainder(&mut self, term: Term, dividend: Term, divisor: Term) -> Result<(), Fault> {
        let is_zero = self.by_zero(term, dividend, divisor)?;
        let rest = self.rest(dividend, divisor);
        let is_rest = self.compare(term, Signs::EQ, rest)?;
        self.cx.add_axiom(vec![is_zero, is_rest]);
        self.bound_rest(term, divisor, is_zero)
    }

    fn root(&mut self, term: Term, base: Term, degree: u32) -> Result<(), Fault> {
        let power = self.build(Op::Pow(degree), &[term], Sort::Real);
        let is_exact = self.compare(power, Signs::EQ, base)?;
        if degree % 2 == 1 {
            self.cx.add_clause(vec![is_exact]);
            return Ok(());
        }
        let is_application = self.is_unspecified(term, base)?;
        let (is_undefined, is_natural) = (self.has_sign(base, Signs::LT)?, self.has_sign(term, Signs::GE)?);
        for clause in [[is_undefined, is_exact], [is_undefined, is_natural], [!is_undefined, is_application]] {
            self.cx.add_clause(clause.into());
        }
        Ok(())
    }

    fn floor(&mut self, term: Term, number: Term) -> Result<(), Fault> {
        let one = self.cx.terms_mut().rational(Rational::ONE);
        let next = self.build(Op::Add, &[term, one], Sort::Int);
        for lit in [self.compare(term, Signs::LE, number)?, self.compare(next, Signs::GT, number)?] {
            self.cx.add_axiom(vec![lit]);
        }
        Ok(())
    }

    /// An irrational number is the root of its minimal polynomial in a small enough interval.
    /// A rational one is expanded wherever it occurs, so has no use for a variable.
    fn constant(&mut self, term: Term, number: &Real) -> Result<(), Fault> {
        if number.as_rational().is_some() {
            return Err(Fault::internal("a rational constant was given a variable"));
        }
        let minimal = number.minimal_polynomial(self.cx.budget)?;
        let roots = minimal.real_roots(self.cx.budget)?;
        let is_root = self.condition(Poly::from_univariate(term.into(), &minimal), Signs::EQ);
        self.add_ground(is_root);
        let neighbours = [roots.iter().rfind(|&root| root < number), roots.iter().find(|&root| root > number)];
        for other in neighbours.into_iter().flatten() {
            let fence = Real::simplest_between(Some((other.min(number), false)), Some((other.max(number), false)));
            let distance = &Poly::variable(term.into()).scale(fence.denominator())
                - &Poly::constant(Integer::clone(fence.numerator()));
            let is_beyond = self.condition(distance, if other < number { Signs::GT } else { Signs::LT });
            self.add_ground(is_beyond);
        }
        Ok(())
    }

    /// Adds a true literal that has only constants.
    fn add_ground(&mut self, lit: Lit) {
        self.cx.justify(|| Why::Valid(Some(Box::new(|writer, clause| Ok(Some(writer.step("evaluate", clause, "")))))));
        self.cx.add_axiom(vec![lit]);
    }
}
