//! The witness that dividends which differ by a multiple of the divisor leave one remainder.

use mcsat_algebra::{Integer, Poly, Stopped};

use super::argument::{Argument, any, minus_one};
use crate::certificate::{Hint, Why};
use crate::term::{Condition, Op, Signs, Sort, TermStore};

/// That `dividend - other` is the sum of `parts` and of a multiple of `divisor`, which is not zero.
#[derive(Clone)]
pub struct Congruence {
    pub dividend: Poly,
    pub other: Poly,
    pub divisor: Poly,
    pub parts: Vec<Part>,
}

/// A polynomial, and what it is a multiple of.
pub type Part = (Poly, Vanishing);

/// A polynomial that is zero, or at least a multiple of the divisor.
#[derive(Clone)]
pub enum Vanishing {
    Assumed(Poly),
    /// The remainder of this dividend and divisor, less what it is in terms of their quotient.
    Remainder(Poly, Poly),
    /// This number less its remainder by the divisor.
    Residue(Poly),
    /// It is the sum of the parts.
    Sum(Poly, Vec<Part>),
    /// It compares the quotients or the remainders of the congruence.
    Division(Poly, Box<Congruence>),
}

/// The quotient or the remainder as a variable, or as a constant if both arguments are.
pub fn divided(terms: &mut TermStore, op: Op, dividend: &Poly, divisor: &Poly) -> Poly {
    match (dividend.as_constant(), divisor.as_constant().filter(|divisor| !divisor.is_zero())) {
        (Some(a), Some(b)) => Poly::constant(if op == Op::Mod { a.rem_euclid(&b) } else { a.div_euclid(&b) }),
        _ => unevaluated(terms, op, dividend, divisor),
    }
}

/// The quotient or the remainder as a variable.
pub fn unevaluated(terms: &mut TermStore, op: Op, dividend: &Poly, divisor: &Poly) -> Poly {
    let args = [dividend, divisor].map(|poly| terms.polynomial(poly, &Integer::ONE));
    Poly::variable(terms.intern(op, &args, Sort::Int).into())
}

fn with(poly: &Poly, signs: Signs) -> Condition {
    Condition { poly: poly.clone(), signs }
}

impl Congruence {
    /// The reason for a disjunction: that a premise fails, or the remainders are equal, or the quotients agree.
    pub fn into_why(self) -> Why {
        Argument::why(move |argument| argument.divide(&self))
    }
}

impl Argument<'_, '_> {
    /// Derives that the remainders are equal, and that the quotients differ by the multiple.
    fn divide(&mut self, Congruence { dividend, other, divisor, parts }: &Congruence) -> Result<(), Stopped> {
        let (budget, minus_one) = (self.writer.budget, minus_one());
        let excess = with(&self.add_up(parts, divisor)?, Signs::EQ);
        let multiple = (&(dividend - other) - &excess.poly).divide_exact(divisor, budget)?;
        let ([q, r, definition], [other_q, other_r, other_definition]) =
            (self.define(dividend, divisor)?, self.define(other, divisor)?);
        // `r - other_r = excess - gap · divisor`, and that is less than the divisor in size.
        let gap = &(&q - &other_q) - &multiple;
        self.suppose(&with(&gap, Signs::NE))?;
        for size in [divisor.clone(), -divisor] {
            self.suppose(&with(&size, Signs::GT))?;
            for rest in [&r, &other_r] {
                self.refute_linearly(&[with(&size, Signs::GT), with(rest, Signs::LT)])?;
                self.refute_linearly(&[with(&size, Signs::GT), with(&(rest - &size), Signs::GE)])?;
            }
            let outwards = if size == *divisor { gap.clone() } else { -&gap };
            let sides = [(&outwards, [&r, &other_r], &minus_one), (&-&outwards, [&other_r, &r], &any(Poly::one()))];
            for (gap, [low, high], sign) in sides {
                let (far, size, room) = (with(&(gap - &Poly::one()), Signs::GE), with(&size, Signs::GT), &size - high);
                self.refute(&[&[&far, &size], &[&with(&room, Signs::GT)], &[&with(low, Signs::GE)], &[sign, &excess]])?;
            }
            let near = [&gap, &-&gap].map(|gap| with(&(gap - &Poly::one()), Signs::LT));
            self.refute_linearly(&[&near[..], &[with(&gap, Signs::NE)]].concat())?;
            self.hints.push(Hint::Refuted);
        }
        self.refute_linearly(&[Signs::NE, Signs::LE, Signs::GE].map(|signs| with(divisor, signs)))?;
        self.hints.push(Hint::Refuted);
        let differ = with(&(&(&definition + &r) - &(&other_definition + &other_r)), Signs::NE);
        self.refute(&[
            &[&differ],
            &[&minus_one, &with(&definition, Signs::EQ)],
            &[&with(&other_definition, Signs::EQ)],
            &[&minus_one, &excess],
            &[&with(&gap, Signs::EQ), &any(divisor.clone())],
        ])
    }

    /// The quotient, what it leaves of the dividend, and the remainder less that, which is derived to be zero.
    fn define(&mut self, dividend: &Poly, divisor: &Poly) -> Result<[Poly; 3], Stopped> {
        let [quotient, remainder] = [Op::IntDiv, Op::Mod].map(|op| divided(self.writer.terms, op, dividend, divisor));
        let rest = dividend - &quotient.product(divisor, self.writer.budget)?;
        let definition = &remainder - &rest;
        self.refute_linearly(&[with(divisor, Signs::NE), with(&definition, Signs::NE)])?;
        Ok([quotient, rest, definition])
    }

    /// A polynomial that is derived to be zero, and is the sum of `parts` but for a multiple of `divisor`.
    fn add_up(&mut self, parts: &[Part], divisor: &Poly) -> Result<Poly, Stopped> {
        let (mut sum, mut products, budget) = (Poly::zero(), Vec::new(), self.writer.budget);
        for (part, vanishing) in parts.iter().filter(|(part, _)| !part.is_zero()) {
            let mut factor = None;
            let zero = match vanishing {
                Vanishing::Assumed(zero) => zero.clone(),
                Vanishing::Remainder(number, modulus) => self.define(number, modulus)?[2].clone(),
                Vanishing::Residue(number) => {
                    factor = Some(&divided(self.writer.terms, Op::Mod, number, divisor) - number);
                    self.define(number, divisor)?[2].clone()
                }
                Vanishing::Sum(zero, parts) => self.add_up(parts, divisor).map(|_| zero.clone())?,
                Vanishing::Division(zero, congruence) => self.divide(congruence).map(|()| zero.clone())?,
            };
            let times = part.divide_exact(factor.as_ref().unwrap_or(&zero), budget)?;
            sum = &sum + &times.product(&zero, budget)?;
            products.push([with(&zero, Signs::EQ), any(times)]);
        }
        let (products, total) = (Vec::from_iter(products.iter().map(<[_; 2]>::each_ref)), with(&-&sum, Signs::NE));
        self.refute(&Vec::from_iter(products.iter().map(|pair| &pair[..]).chain([&[&total][..]])))?;
        Ok(sum)
    }
}
