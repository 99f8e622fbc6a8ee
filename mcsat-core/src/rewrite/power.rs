//! Powers with any exponent, in terms of the operators.

use mcsat_algebra::{Integer, Rational};

use crate::Limits;

use crate::term::{Op, Sort, Symbol, Term, TermError, TermStore, Visit};

/// Building a term has no limits, so an exponent gets this much work to turn out a constant.
const MAX_WORK: u64 = 1_000_000;

impl TermStore {
    /// `base` to the power `exponent`, which is a rational constant or an integer term.
    ///
    /// The constant `p/q` gives the `q`-th [root](Op::Root) to the power `p`, which for a negative `p` is a real
    /// quotient. Any other exponent gives a call of [`Symbol::power`].
    pub fn power(&mut self, base: Term, exponent: Term) -> Result<Term, TermError> {
        self.check_numbers(&Op::Pow(0), &[base, exponent])?;
        let constant = if self.is_ground(exponent) { self.rational_value(exponent) } else { None };
        let Some(constant) = constant else { return self.integer_power(base, exponent) };
        let small = |number: &Integer| number.abs().to_u64().and_then(|x| x.try_into().ok()).ok_or(TermError::Exponent);
        let root = match small(constant.denominator())? {
            1 => base,
            degree => self.apply(Op::Root(degree), &[base])?,
        };
        let power = match small(constant.numerator())? {
            1 if !constant.is_one() => root,
            exponent => self.apply(Op::Pow(exponent), &[root])?,
        };
        let one = self.constant(Rational::ONE.into(), Sort::Real);
        if constant.is_negative() { self.apply(Op::Div, &[one, power]) } else { Ok(power) }
    }

    fn rational_value(&mut self, term: Term) -> Option<Rational> {
        let simple = if self.value(term).is_some() {
            term
        } else {
            self.simplify(term, &Limits::default().work(MAX_WORK)).ok()?
        };
        self.value(simple)?.as_rational().cloned()
    }

    /// A real exponent will do if it is made of integers, which is how Z3 writes the power of a real.
    fn integer_power(&mut self, mut base: Term, mut exponent: Term) -> Result<Term, TermError> {
        if *self.sort(exponent) == Sort::Real {
            let reals = self.post_order(&[exponent], |term| Visit::unless(*self.sort(term) != Sort::Real));
            let is_whole = |&term: &Term| match self.op(term) {
                Op::Constant(value) => value.as_integer().is_some(),
                op => matches!(op, Op::ToReal | Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Abs | Op::Ite | Op::Pow(_)),
            };
            if !reals.iter().all(is_whole) {
                return Err(TermError::Exponent);
            }
            exponent = self.apply(Op::ToInt, &[exponent])?;
            base = if *self.sort(base) == Sort::Int { self.apply(Op::ToReal, &[base])? } else { base };
        }
        let function = self.symbol(Symbol::power(self.sort(base)));
        self.apply(Op::Apply, &[function, base, exponent])
    }
}
