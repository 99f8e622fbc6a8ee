//! Numbers as polynomials, comparisons as conditions on their signs, and the rule `expand`.

use std::rc::Rc;

use mcsat_algebra::{Budget, Integer, Poly, Rational, Sign, Variable};
use mcsat_core::{Op, Sort, Term};
use rustc_hash::FxHashMap;

use super::Step;
use crate::terms::{Literal, Terms};
use crate::{Result, ensure};

/// A polynomial over a positive number. Its variables are the terms that are no sums or products.
#[derive(Clone)]
pub struct Fraction {
    pub numerator: Poly,
    pub denominator: Integer,
}

impl Fraction {
    pub fn constant(number: &Rational) -> Self {
        Self { numerator: Poly::constant(number.numerator().clone()), denominator: number.denominator().clone() }
    }

    pub fn whole(numerator: Poly) -> Self {
        Self { numerator, denominator: Integer::ONE }
    }

    pub fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    pub fn sum(summands: &[Self]) -> Self {
        let denominator = summands.iter().fold(Integer::ONE, |common, summand| common.lcm(&summand.denominator));
        let terms = summands.iter().flat_map(|summand| {
            let factor = denominator.div_exact(&summand.denominator);
            summand.numerator.terms().iter().map(move |(monomial, number)| (monomial.clone(), number * &factor))
        });
        Self { numerator: Poly::from_terms(terms), denominator }
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let numerator = self.numerator.product(&other.numerator, budget).map_err(|_| "a product is too large")?;
        Ok(Self { numerator, denominator: &self.denominator * &other.denominator })
    }

    fn power(&self, exponent: u32, budget: &Budget) -> Result<Self> {
        let [numerator, denominator] = [self.numerator.clone(), Poly::constant(self.denominator.clone())]
            .map(|base| base.pow(exponent, budget).map_err(|_| "a power is too large"));
        Ok(Self { numerator: numerator?, denominator: denominator?.constant_term() })
    }
}

/// The polynomials of the terms that were expanded so far.
#[derive(Default)]
pub struct Polynomials(FxHashMap<Term, Rc<Fraction>>);

pub fn variable(term: Term) -> Variable {
    Variable(term.index() as u32)
}

/// That `poly` has one of some signs.
#[derive(Clone, PartialEq)]
pub struct Condition {
    pub poly: Poly,
    /// Whether it may be negative, zero and positive.
    pub signs: [bool; 3],
}

impl Condition {
    pub fn allows(&self, sign: Sign) -> bool {
        self.signs[[Sign::Negative, Sign::Zero, Sign::Positive].iter().position(|&own| own == sign).unwrap_or(1)]
    }

    /// The same, said of the opposite polynomial.
    pub fn mirrored(&self) -> Self {
        Self { poly: -&self.poly, signs: [self.signs[2], self.signs[1], self.signs[0]] }
    }

    /// The same, said of a positive multiple whose coefficients have no common factor.
    pub fn primitive(&self) -> Self {
        Self { poly: divided(&self.poly, &self.poly.content().abs()), signs: self.signs }
    }

    pub fn is_over_integers(&self, terms: &Terms) -> bool {
        self.poly.variables().iter().all(|x| *terms.sort(Term::from_index(x.0 as usize)) == Sort::Int)
    }

    /// For integers: the same, where the coefficients but the constant have no common factor and a bound is `p ≥ 0`.
    pub fn rounded(&self) -> Self {
        let (sum, constant) = (self.poly.without_constant(), self.poly.constant_term());
        let common = sum.content().abs();
        match self.signs {
            _ if sum.is_zero() => self.clone(),
            [true, _, false] => self.mirrored().rounded(),
            [false, is_weak, true] => {
                let constant = if is_weak { constant } else { constant - Integer::ONE };
                let poly = &divided(&sum, &common) + &Poly::constant(constant.div_floor(&common));
                Self { poly, signs: [false, true, true] }
            }
            _ if constant.is_multiple_of(&common) => self.primitive(),
            signs => Self { poly: Poly::one(), signs },
        }
    }

    pub fn truth(&self) -> Option<bool> {
        self.poly.as_constant().map(|constant| self.allows(constant.sign()))
    }
}

fn divided(poly: &Poly, divisor: &Integer) -> Poly {
    Poly::from_terms(poly.terms().iter().map(|(monomial, number)| (monomial.clone(), number.div_exact(divisor))))
}

impl Step<'_, '_, '_> {
    pub(super) fn polynomial(&mut self, root: Term) -> Result<Rc<Fraction>> {
        ensure(self.terms.sort(root).is_numeric(), "a term is no number")?;
        let (terms, known, mut open) = (&*self.terms, &mut self.memory.polynomials.0, vec![root]);
        while let Some(term) = open.pop() {
            let (op, args) = (terms.op(term), terms.args(term));
            let divisor = args.get(1).and_then(|&arg| terms.rational(arg)).filter(|divisor| !divisor.is_zero());
            let is_inner = matches!(op, Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_) | Op::ToReal)
                || *op == Op::Div && divisor.is_some();
            let args = if is_inner { args } else { &[] };
            if known.contains_key(&term) {
                continue;
            } else if args.iter().any(|arg| !known.contains_key(arg)) {
                open.extend([&[term], args].concat());
                continue;
            }
            let mut args = Vec::from_iter(args.iter().map(|arg| Fraction::clone(&known[arg])));
            let fraction = match (op, divisor) {
                (Op::Add | Op::ToReal, _) => Fraction::sum(&args),
                (Op::Sub, _) => {
                    args[1..].iter_mut().for_each(|arg| *arg = arg.negated());
                    Fraction::sum(&args)
                }
                (Op::Neg, _) => args[0].negated(),
                (Op::Mul, _) => args[1..].iter().try_fold(args[0].clone(), |all, arg| all.times(arg, self.budget))?,
                (&Op::Pow(exponent), _) => args[0].power(exponent, self.budget)?,
                (Op::Div, Some(divisor)) => args[0].times(&Fraction::constant(&divisor.recip()), self.budget)?,
                _ => terms.rational(term).map_or(Fraction::whole(Poly::variable(variable(term))), Fraction::constant),
            };
            known.insert(term, Rc::new(fraction));
        }
        Ok(known[&root].clone())
    }

    /// A polynomial with the sign of `left - right`.
    pub(super) fn difference(&mut self, left: Term, right: Term) -> Result<Poly> {
        Ok(Fraction::sum(&[Fraction::clone(&*self.polynomial(left)?), self.polynomial(right)?.negated()]).numerator)
    }

    /// What `literal` says, which must compare numbers or be a truth value.
    pub(super) fn condition(&mut self, Literal { atom, truth }: Literal) -> Result<Condition> {
        let signs = match self.terms.op(atom) {
            _ if atom == Term::TRUE => return Ok(Condition { poly: Poly::zero(), signs: [truth; 3] }),
            Op::Lt => [true, false, false],
            Op::Le => [true, true, false],
            Op::Eq => [false, true, false],
            Op::Ge => [false, true, true],
            Op::Gt => [false, false, true],
            _ => return Err("a literal is no comparison".into()),
        };
        let poly = self.difference(self.terms.args(atom)[0], self.terms.args(atom)[1])?;
        Ok(Condition { poly, signs: signs.map(|is_allowed| is_allowed == truth) })
    }

    /// The clause equates two numbers with one polynomial, or two comparisons with one condition.
    pub(super) fn expand(&mut self) -> Result<()> {
        let sides = self.sides()?;
        if *self.terms.sort(sides[0]) != Sort::Bool {
            let [left, right] =
                sides.map(|side| if *self.terms.op(side) == Op::Purified { self.terms.args(side)[0] } else { side });
            return ensure(self.difference(left, right)?.is_zero(), "the polynomials differ");
        }
        let [left, right] = sides.map(|side| {
            let condition = self.condition(self.terms.as_literal(side)?)?;
            Ok::<_, crate::Flaw>(if condition.is_over_integers(self.terms) {
                condition.rounded()
            } else {
                condition.primitive()
            })
        });
        let (left, right) = (left?, right?);
        let are_constant = left.truth().is_some() && left.truth() == right.truth();
        ensure(are_constant || left == right || left == right.mirrored(), "the comparisons differ")
    }
}
