//! Gives each quotient, floor and absolute value of an eliminated number a polynomial description.

use mcsat_algebra::{Integer, Real};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Projector;
use crate::search::Fault;
use crate::term::{Op, Sort, Symbol, Term};

impl Projector<'_> {
    /// Literals that imply `literals`. The symbols that they need are added to `eliminate`, and to the model.
    pub(super) fn without_quotients(
        &mut self,
        literals: &[Term],
        eliminate: &mut Vec<Term>,
    ) -> Result<Vec<Term>, Fault> {
        let mut above = FxHashSet::from_iter(eliminate.iter().copied());
        let (mut images, mut facts) = (FxHashMap::default(), Vec::new());
        for term in self.terms.subterms(literals) {
            self.budget.spend(10)?;
            let args: Vec<Term> = self.terms.args(term).iter().map(|arg| images[arg]).collect();
            let mut image = self.terms.with_args(term, &args);
            if self.terms.args(term).iter().any(|arg| above.contains(arg)) {
                above.insert(term);
                image = self.described(image, eliminate, &mut facts)?;
            }
            images.insert(term, image);
        }
        Ok(literals.iter().map(|literal| images[literal]).chain(facts).collect())
    }

    /// A term that equals `term` where the `facts` hold, which it adds. A division by zero stays.
    fn described(&mut self, term: Term, eliminate: &mut Vec<Term>, facts: &mut Vec<Term>) -> Result<Term, Fault> {
        let (op, sort, args) = (self.terms.op(term).clone(), self.terms.sort(term).clone(), self.terms.args(term));
        let (dividend, last) = (args[0], args[args.len() - 1]);
        let (divisor, quotient) = match op {
            Op::Abs => return self.magnitude(last, facts),
            Op::Div | Op::IntDiv | Op::Mod if self.number(last)? == Real::from(Integer::ZERO) => return Ok(term),
            Op::Div | Op::IntDiv => (last, term),
            Op::Mod => (last, self.terms.intern(Op::IntDiv, &[dividend, last], Sort::Int)),
            Op::ToInt | Op::IsInt => (self.terms.integer(1), self.terms.intern(Op::ToInt, &[last], Sort::Int)),
            _ => return Ok(term),
        };
        let name = match self.quotients.get(&quotient) {
            Some(&name) => name,
            None => {
                let (symbol, value) = (Symbol::new("q", self.terms.sort(quotient).clone()), self.value(quotient)?);
                eliminate.push(self.terms.symbol(&symbol));
                self.model.set(symbol, value);
                *self.quotients.entry(quotient).or_insert(eliminate[eliminate.len() - 1])
            }
        };
        let (zero, wide) = (self.terms.integer(0), self.terms.sort(dividend).clone());
        let multiple = self.terms.intern(Op::Mul, &[divisor, name], if op == Op::Div { Sort::Real } else { Sort::Int });
        let rest = self.terms.intern(Op::Sub, &[dividend, multiple], if op == Op::Div { sort } else { wide });
        let (size, is_exact) = (self.magnitude(divisor, facts)?, self.terms.formula(Op::Eq, &[rest, zero]));
        facts.push(self.terms.formula(Op::Lt, &[rest, size]));
        facts.push(if op == Op::Div { is_exact } else { self.terms.formula(Op::Ge, &[rest, zero]) });
        Ok(match op {
            Op::Mod => rest,
            Op::IsInt => is_exact,
            _ => name,
        })
    }

    fn magnitude(&mut self, number: Term, facts: &mut Vec<Term>) -> Result<Term, Fault> {
        let size = match self.number(number)? < Real::from(Integer::ZERO) {
            true => self.terms.intern(Op::Neg, &[number], self.terms.sort(number).clone()),
            false => number,
        };
        let zero = self.terms.integer(0);
        facts.push(self.terms.formula(Op::Ge, &[size, zero]));
        Ok(size)
    }
}
