//! Proves the equations of the rewriter: each between a term whose arguments are in normal form, and its normal form.

use mcsat_algebra::Stopped;

use super::cases::Reach;
use super::writer::Hint;
use super::{Literal, Number, Writer, axioms};
use crate::rewrite::is_atomic;
use crate::term::{Condition, Op, Sort, Term};

impl Writer<'_> {
    /// A step for the equation of the two terms, if it is of a simple kind.
    pub fn equate(&mut self, sides: [Term; 2]) -> Result<Option<Number>, Stopped> {
        let clause = [Literal::equation(self.terms, sides[0], sides[1])];
        if let Some(number) =
            [[sides[1], sides[0]], sides].into_iter().find_map(|sides| self.by_disjuncts(sides, &clause))
        {
            return Ok(Some(number));
        } else if sides.iter().all(|&side| self.is_evaluable(side)) {
            return Ok(Some(self.step("evaluate", &clause, "")));
        } else if self.expand_alike(sides)? {
            return Ok(Some(self.step("expand", &clause, "")));
        }
        let is_formula = *self.terms.sort(sides[0]) == Sort::Bool;
        let is_propositional = |side| axioms::is_connective(self.terms, side) || *self.terms.op(side) == Op::Not;
        if is_formula
            && (sides.into_iter().any(is_propositional) || sides.into_iter().all(|side| *self.terms.op(side) == Op::Eq))
            && let Some(number) = self.by_cases(&clause, Reach::CONNECTIVES)?
        {
            return Ok(Some(number));
        }
        match self.provers().iter().find_map(|prover| prover.equate(sides, self).transpose()) {
            Some(number) => number.map(Some),
            None => self.by_arguments(sides),
        }
    }

    /// For one literal, or for two disjunctions of which the second is the first with those in it merged. Most steps of the
    /// rewriter are such, and this spares them a search.
    fn by_disjuncts(&mut self, sides: [Term; 2], clause: &[Literal]) -> Option<Number> {
        if *self.terms.sort(sides[0]) != Sort::Bool {
            return None;
        }
        let literals = sides.map(|side| Literal::of(self.terms, side));
        if literals[0] == literals[1] {
            let (case, equation) = (Hint::Case(self.literal(literals[0])), self.axioms(clause[0].atom()));
            return Some(self.resolve(clause, &[case, equation, Hint::Refuted, equation]));
        }
        let truth = literals[0].is_positive() != (*self.terms.op(literals[0].atom()) == Op::And);
        let [old, new] = literals.map(|literal| literal.with_truth(truth));
        let (mut found, mut wanted) = (self.disjuncts(old)?, self.disjuncts(new)?);
        wanted.sort_unstable();
        let mut merged = Vec::new();
        for index in 0..found.len() {
            if wanted.binary_search(&found[index]).is_err() && found[index] != !Literal::TRUE {
                merged.push(found[index].atom());
                let inner = self.disjuncts(std::mem::replace(&mut found[index], !Literal::TRUE))?;
                found.extend(inner);
            }
        }
        found.retain(|&literal| literal != !Literal::TRUE);
        found.sort_unstable();
        found.dedup();
        (found == wanted).then(|| {
            let [equation, first, last] = [clause[0], old, new].map(|literal| self.axioms(literal.atom()));
            let merged = Vec::from_iter(merged.into_iter().map(|term| self.axioms(term)));
            let case = [Hint::Case(self.literal(old)), equation, last];
            self.resolve(
                clause,
                &[&case[..], &merged, &[first, Hint::Refuted, equation, first], &merged, &[last]].concat(),
            )
        })
    }

    fn disjuncts(&mut self, literal: Literal) -> Option<Vec<Literal>> {
        let (atom, truth, count) = (literal.atom(), literal.is_positive(), self.terms.args(literal.atom()).len());
        let first = match (self.terms.op(atom), truth) {
            (Op::Or, true) | (Op::And, false) => truth,
            (Op::Implies, true) => false,
            _ => return None,
        };
        let disjunct = |place| {
            let arg = self.terms.args(atom)[place];
            Literal::of(self.terms, arg).with_truth(if place == 0 { first } else { truth })
        };
        Some((0..count).map(disjunct).collect())
    }

    /// Whether `term` is a constant, or an operator on constants that has one value in all models.
    fn is_evaluable(&self, term: Term) -> bool {
        let (terms, args) = (&self.terms, self.terms.args(term));
        let is_specified = match terms.op(term) {
            Op::Div | Op::IntDiv | Op::Mod => {
                terms.value(args[1]).and_then(|x| x.as_rational()).is_some_and(|x| !x.is_zero())
            }
            Op::Root(degree) => {
                terms.value(args[0]).and_then(|x| x.as_rational()).is_some_and(|x| degree % 2 == 1 || !x.is_negative())
            }
            op => !matches!(op, Op::Symbol(_) | Op::Select(_) | Op::Apply),
        };
        let is_plain = |&part: &Term| terms.sort(part).as_function().is_none();
        is_specified && is_plain(&term) && args.iter().all(|arg| terms.value(*arg).is_some() && is_plain(arg))
    }

    /// The formula in normal form for a comparison.
    pub(super) fn normal_comparison(&mut self, atom: Term) -> Result<Term, Stopped> {
        let (budget, (terms, expander)) = (self.budget, self.polynomials());
        Ok(Condition::of(atom, terms, expander, budget)?.map_or(atom, |condition| terms.condition(condition)))
    }

    /// Whether the rule `expand` equates them.
    fn expand_alike(&mut self, sides: [Term; 2]) -> Result<bool, Stopped> {
        if *self.terms.sort(sides[0]) == Sort::Bool {
            let is_comparison = |side| Condition::signs_of(side, self.terms).is_some();
            let [atom, other] = if is_comparison(sides[0]) { sides } else { [sides[1], sides[0]] };
            if !is_comparison(atom) {
                return Ok(false);
            }
            let normal = self.normal_comparison(atom)?;
            return Ok(normal == other || normal == self.normal_comparison(other)?);
        } else if !self.terms.sort(sides[0]).is_numeric() {
            return Ok(false);
        }
        let (budget, (terms, expander)) = (self.budget, self.polynomials());
        let [left, right] = sides.map(|side| match (terms.op(side), terms.args(side)) {
            (Op::Purified, &[inner]) => inner,
            (Op::Div, &[dividend, divisor]) => {
                match terms.value(divisor).and_then(|x| x.as_rational()).filter(|x| !x.is_zero()) {
                    Some(divisor) => {
                        let reciprocal = terms.rational(divisor.recip());
                        terms.intern(Op::Mul, &[reciprocal, dividend], Sort::Real)
                    }
                    None => side,
                }
            }
            _ => side,
        });
        Ok(expander.difference(terms, left, right, budget)?.is_zero())
    }

    /// For terms with one operator, whose arguments differ only in how they are written.
    fn by_arguments(&mut self, [left, right]: [Term; 2]) -> Result<Option<Number>, Stopped> {
        let (terms, mut premises) = (&self.terms, Vec::new());
        let args = [left, right].map(|side| terms.args(side).to_vec());
        if terms.op(left) != terms.op(right) || args[0].len() != args[1].len() || args[0].is_empty() {
            return Ok(None);
        }
        for (&one, &other) in args[0].iter().zip(&args[1]).filter(|(one, other)| one != other) {
            let clause = [Literal::equation(self.terms, one, other)];
            let wraps = |outer: &Term| !is_atomic(self.terms, one.min(other)) && *self.terms.op(*outer) == Op::Purified;
            premises.push(match [one.max(other)].into_iter().find(wraps) {
                Some(outer) if self.terms.args(outer) == [one.min(other)] => {
                    let axioms = self.axioms(outer);
                    self.resolve(&clause, &[axioms])
                }
                _ if self.terms.sort(one).is_numeric() && self.expand_alike([one, other])? => {
                    self.step("expand", &clause, "")
                }
                _ => return Ok(None),
            });
        }
        let (clause, premises) =
            ([Literal::equation(self.terms, left, right)], Vec::from_iter(premises.into_iter().map(Hint::Step)));
        Ok(Some(self.chain("congruence", &clause, &premises, [&[left, right], &[]])))
    }
}
