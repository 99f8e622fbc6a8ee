//! Sign conditions on polynomials, and their normal form.

use std::ops::{BitAnd, BitOr, Not};

use mcsat_algebra::{Budget, Integer, Poly, Rational, Sign, Stopped};

use super::{Expander, Op, Sort, Symbol, Term, TermStore};

/// A set of signs: what a comparison with zero allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signs(u8);

#[allow(missing_docs)]
impl Signs {
    pub const NONE: Self = Self(0);
    pub const LT: Self = Self(1);
    pub const EQ: Self = Self(2);
    pub const LE: Self = Self(3);
    pub const GT: Self = Self(4);
    pub const NE: Self = Self(5);
    pub const GE: Self = Self(6);
    pub const ALL: Self = Self(7);
}

impl Signs {
    /// Whether `sign` is allowed.
    pub fn contains(self, sign: Sign) -> bool {
        self & Self::from(sign) != Self::NONE
    }

    /// The condition on `p · q` that this condition on `p` amounts to, where `q` has the sign `factor`, not zero.
    pub fn times(self, factor: Sign) -> Self {
        if factor == Sign::Negative { Self(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2) } else { self }
    }

    /// This condition if `truth` holds, else its negation.
    pub fn with_truth(self, truth: bool) -> Self {
        if truth { self } else { !self }
    }
}

impl From<Sign> for Signs {
    fn from(sign: Sign) -> Self {
        match sign {
            Sign::Negative => Self::LT,
            Sign::Zero => Self::EQ,
            Sign::Positive => Self::GT,
        }
    }
}

impl Not for Signs {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 7)
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The statement that the sign of a polynomial is one of some signs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    /// The polynomial.
    pub poly: Poly,
    /// Its allowed signs.
    pub signs: Signs,
}

impl Condition {
    /// What `atom` says, if it compares two numbers.
    pub fn of(
        atom: Term,
        terms: &TermStore,
        expander: &mut Expander,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let (Some(signs), args) = (Self::signs_of(atom, terms), terms.args(atom)) else { return Ok(None) };
        Ok(Some(Self { poly: expander.difference(terms, args[0], args[1], budget)?, signs }))
    }

    /// The signs that `atom` allows the difference of its sides, if it compares two numbers.
    pub fn signs_of(atom: Term, terms: &TermStore) -> Option<Signs> {
        match terms.op(atom) {
            Op::Lt => Some(Signs::LT),
            Op::Le => Some(Signs::LE),
            Op::Gt => Some(Signs::GT),
            Op::Ge => Some(Signs::GE),
            Op::Eq if terms.sort(terms.args(atom)[0]).is_numeric() => Some(Signs::EQ),
            _ => None,
        }
    }

    /// An equivalent condition on a primitive polynomial with a positive leading term, or else its truth value.
    /// If all variables are integers, the constant is rounded and an inequality becomes `≤` or `>`.
    pub fn normalized(self, is_integral: bool) -> Result<Self, bool> {
        if self.signs == Signs::NONE || self.signs == Signs::ALL {
            return Err(self.signs == Signs::ALL);
        }
        if let Some(constant) = self.poly.as_constant() {
            return Err(self.signs.contains(constant.sign()));
        }
        let (factor, poly) = self.poly.normalized();
        let normal = Self { poly, signs: self.signs.times(factor) };
        if is_integral { normal.tightened() } else { Ok(normal) }
    }

    fn tightened(self) -> Result<Self, bool> {
        let is_tight = matches!(self.signs, Signs::LE | Signs::GT | Signs::EQ | Signs::NE);
        if is_tight && self.poly.terms()[0].1.is_one() {
            return Ok(self);
        }
        let (sum, bound) = self.sides();
        let (bound, signs) = match self.signs {
            Signs::LE | Signs::GT => (bound.floor(), self.signs),
            Signs::LT => (bound.ceil() - Integer::ONE, Signs::LE),
            Signs::GE => (bound.ceil() - Integer::ONE, Signs::GT),
            _ if bound.is_integer() => return Ok(self),
            signs => return Err(signs == Signs::NE),
        };
        Ok(Self { poly: &sum - &Poly::constant(bound), signs })
    }

    /// A primitive polynomial without a constant term, and a number, whose difference has the sign of the polynomial.
    /// The polynomial must not be constant.
    pub fn sides(&self) -> (Poly, Rational) {
        let constant = self.poly.constant_term();
        let sum = self.poly.without_constant();
        let content = sum.content().abs();
        let (sign, primitive) = sum.normalized();
        (if sign == Sign::Negative { -&primitive } else { primitive }, Rational::new(-constant, content))
    }
}

impl TermStore {
    /// That `x` less the real root of `poly` with this index, from 0, has one of `signs`. The term language has no roots
    /// of polynomials with parameters, so only the trace, the audit and a certificate can read this formula.
    pub(crate) fn root_atom(&mut self, x: Term, signs: Signs, poly: &Poly, index: u32) -> Term {
        let (function, poly) = (self.symbol(Symbol::root()), self.polynomial(poly, &Integer::ONE));
        let args = [function, poly, self.rational(Rational::from(i64::from(index) + 1))];
        let root = self.intern(Op::Apply, &args, Sort::Real);
        let ops = [(Signs::LT, Op::Lt), (Signs::LE, Op::Le), (Signs::GE, Op::Ge), (Signs::GT, Op::Gt)];
        let op = ops.into_iter().find(|&(own, _)| own == signs);
        self.intern(op.map_or(Op::Eq, |(_, op)| op), &[x, root], Sort::Bool)
    }

    /// The variable, the polynomial and the index, from 1, of a [root atom](Self::root_atom).
    pub(crate) fn as_root_atom(&self, atom: Term) -> Option<[Term; 3]> {
        let &[left, right] = self.args(atom) else { return None };
        [(left, right), (right, left)].into_iter().find_map(|(x, root)| match *self.args(root) {
            [function, poly, index] if self.as_symbol(function) == Some(Symbol::root()) => Some([x, poly, index]),
            _ => None,
        })
    }

    /// The canonical formula for a condition over terms: `sum ≤ c`, `sum ≥ c`, `sum = c` or `x = y`, or its negation.
    pub(crate) fn condition(&mut self, condition: Condition) -> Term {
        let is_integral = self.is_integral(&condition.poly);
        let condition = match condition.normalized(is_integral) {
            Ok(condition) => condition,
            Err(truth) => return Term::from_bool(truth),
        };
        let (op, truth) = match condition.signs {
            Signs::LE | Signs::GT => (Op::Le, condition.signs == Signs::LE),
            Signs::GE | Signs::LT => (Op::Ge, condition.signs == Signs::GE),
            _ => (Op::Eq, condition.signs == Signs::EQ),
        };
        let (sum, bound) = condition.sides();
        let mut args = match sum.terms() {
            [(x, one), (y, minus_one)]
                if op == Op::Eq && bound.is_zero() && sum.is_linear() && (one + minus_one).is_zero() =>
            {
                [x, y].map(|monomial| Term::from(monomial.powers()[0].0))
            }
            _ => [self.polynomial(&sum, &Integer::ONE), self.rational(bound)],
        };
        if op == Op::Eq {
            args.sort_unstable();
        }
        let atom = self.intern(op, &args, Sort::Bool);
        if truth { atom } else { self.intern(Op::Not, &[atom], Sort::Bool) }
    }
}
