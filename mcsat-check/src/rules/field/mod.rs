//! The rule `field`: a derivation over the polynomials of one finite field, with nested cases.
//!
//! Polynomials are functions: products use `x^q = x`. Their variables are terms, and the inverses of earlier facts.

mod digits;
mod polynomials;
mod values;

use mcsat_algebra::{Budget, Element, Field, FieldPoly, Monomial, Variable};
use mcsat_core::{Op, Sort, Term};
use rustc_hash::FxHashMap;

use super::Step;
use crate::words::{number, unexpected};
use crate::{Result, ensure};

/// The work of one rule, and of one of its inferences.
const MOST_WORK: u64 = 1 << 35;
const MOST_WORK_AT_ONCE: u64 = 1 << 27;
/// For all facts together.
const MOST_MONOMIALS: usize = 1 << 24;
const MOST_DEGREE: u32 = 1 << 12;

/// That a polynomial is zero, or is not.
#[derive(Default)]
struct Fact {
    poly: FieldPoly,
    is_nonzero: bool,
    /// Besides that, a variable has one of these values.
    values: Option<(Variable, Vec<Element>)>,
    /// The number of the last assumption that it rests on, or 0.
    case: usize,
}

impl Fact {
    fn zero(poly: FieldPoly) -> Self {
        Self { poly, ..Self::default() }
    }
}

struct Derivation<'s, 'a, 'line, 'problem> {
    step: &'s mut Step<'a, 'line, 'problem>,
    field: Field,
    budget: &'s Budget,
    /// By their number, less one.
    facts: Vec<Fact>,
    monomials: usize,
    /// The rising numbers of the assumptions of the present case.
    open: Vec<usize>,
    /// The cases that are still to be refuted, the next one last, each with how many assumptions it keeps.
    waiting: Vec<(usize, Fact)>,
    /// The last assumption that the premises of the present inference rest on.
    case: usize,
    expanded: FxHashMap<Term, FieldPoly>,
}

impl Step<'_, '_, '_> {
    /// The witness is a term of the field, and then inferences until all cases are refuted.
    pub(super) fn field(&mut self) -> Result<()> {
        let sample = self.terms.get(self.words.word()?)?;
        let Sort::Field(field) = self.terms.sort(sample).clone() else { return Err("a term is of no field".into()) };
        let (budget, (facts, open, waiting, expanded)) = (&Budget::unlimited().up_to(MOST_WORK), Default::default());
        let mut derivation =
            Derivation { step: self, field, budget, facts, monomials: 0, open, waiting, case: 0, expanded };
        while budget.within(MOST_WORK_AT_ONCE, || derivation.advance())? {}
        Ok(())
    }
}

impl Derivation<'_, '_, '_, '_> {
    /// Follows one inference, and says whether a case is left.
    fn advance(&mut self) -> Result<bool> {
        self.case = 0;
        let cases = match self.step.words.word()? {
            "false" => {
                let index = self.premise()?;
                let Fact { poly, is_nonzero, .. } = &self.facts[index];
                ensure(poly.is_constant() && poly.is_zero() == *is_nonzero, "a fact is no contradiction")?;
                Vec::new()
            }
            "split" => {
                let poly = self.polynomial()?;
                vec![Fact::zero(poly.clone()), Fact { poly, is_nonzero: true, ..Fact::default() }]
            }
            "cases" => {
                let index = self.premise()?;
                let (x, values) = self.facts[index].values.as_ref().ok_or("a fact lists no values")?;
                values.iter().map(|value| Fact::zero(FieldPoly::with_root(*x, value.clone(), &self.field))).collect()
            }
            name => {
                let fact = self.infer(name)?;
                return self.add(Fact { case: self.case, ..fact }).map(|()| true);
            }
        };
        self.hold(2 * cases.len())?;
        self.waiting.extend(cases.into_iter().rev().map(|case| (self.open.len(), case)));
        let Some((kept, assumption)) = self.waiting.pop() else { return Ok(false) };
        let case = self.facts.len() + 1;
        self.open.truncate(kept);
        self.open.push(case);
        self.add(Fact { case, ..assumption }).map(|()| true)
    }

    fn infer(&mut self, name: &str) -> Result<Fact> {
        let (field, budget) = (&self.field.clone(), self.budget);
        Ok(match name {
            "given" => {
                let sides = [self.term()?, self.term()?];
                let equation = self.step.terms.atom(Op::Eq, &sides)?;
                let is_nonzero = self.step.clause.contains(&equation);
                ensure(is_nonzero || self.step.clause.contains(&!equation), "the clause lacks an equation")?;
                Fact { poly: self.difference(sides)?, is_nonzero, ..Fact::default() }
            }
            "choice" => {
                let choice = self.term()?;
                ensure(*self.step.terms.op(choice) == Op::Ite, "a term is no choice")?;
                let [then, otherwise] = [1, 2].map(|at| self.difference([choice, self.step.terms.args(choice)[at]]));
                Fact::zero(then?.mul(&otherwise?, field, budget)?)
            }
            "put" => {
                let (target, x, source) = (self.premise()?, self.variable()?, self.equation()?);
                let (Fact { poly, is_nonzero, .. }, source) = (&self.facts[target], &self.facts[source].poly);
                let own = source.terms().iter().find(|(monomial, _)| monomial.powers() == [(x, 1)]);
                let factor = field.neg(&field.inverse(&own.ok_or("the equation lacks the variable")?.1));
                let image = FieldPoly::variable(x).add_scaled(&factor, source, field);
                Fact { poly: poly.substitute(x, &image, field, budget)?, is_nonzero: *is_nonzero, ..Fact::default() }
            }
            "times" => {
                let (index, factor) = (self.equation()?, self.polynomial()?);
                Fact::zero(factor.mul(&self.facts[index].poly, field, budget)?)
            }
            "sum" => Fact::zero(self.sum()?),
            "divide" => {
                let (dividend, divisor, quotient) = (self.equation()?, self.disequation()?, self.polynomial()?);
                let product = quotient.mul(&self.facts[divisor].poly, field, budget)?;
                ensure(product == self.facts[dividend].poly, "a quotient is wrong")?;
                Fact::zero(quotient)
            }
            "inverse" => {
                let index = self.disequation()?;
                let product = FieldPoly::variable(inverse(index)).mul(&self.facts[index].poly, field, budget)?;
                Fact::zero(product.sub(&FieldPoly::constant(Element::ONE), field))
            }
            "values" => self.values()?,
            "digits" => Fact::zero(self.digits()?),
            _ => return Err(unexpected("an inference", name)),
        })
    }

    fn sum(&mut self) -> Result<FieldPoly> {
        let mut summands = Vec::new();
        while let Some(factor) = self.step.words.next() {
            summands.push((self.element(factor)?, self.equation()?));
        }
        let mut sum = FxHashMap::<&Monomial, Element>::default();
        for (factor, index) in &summands {
            self.budget.spend(self.facts[*index].poly.terms().len() as u64 * self.field.cost())?;
            for (monomial, coefficient) in self.facts[*index].poly.terms() {
                let total = sum.entry(monomial).or_default();
                *total = self.field.add(total, &self.field.mul(factor, coefficient));
            }
        }
        let terms = sum.into_iter().filter(|term| !term.1.is_zero()).map(|(monomial, c)| (monomial.clone(), c));
        Ok(FieldPoly::from_terms(terms.collect(), &self.field))
    }

    fn hold(&mut self, monomials: usize) -> Result<()> {
        self.monomials += monomials;
        ensure(self.monomials <= MOST_MONOMIALS, "the polynomials are too large")
    }

    fn add(&mut self, fact: Fact) -> Result<()> {
        self.hold(1 + fact.poly.terms().len() + fact.values.as_ref().map_or(0, |(_, values)| values.len()))?;
        ensure(fact.poly.degree() <= MOST_DEGREE, "the degree is too high")?;
        self.facts.push(fact);
        Ok(())
    }

    /// The index of the fact with this number, on which the present inference then rests.
    fn rest_on(&mut self, word: &str) -> Result<usize> {
        let index = number::<usize>(word)?.wrapping_sub(1);
        let case = self.facts.get(index).ok_or_else(|| unexpected("the number of an earlier fact", word))?.case;
        ensure(case == 0 || self.open.binary_search(&case).is_ok(), "a fact belongs to another case")?;
        self.case = self.case.max(case);
        Ok(index)
    }

    fn premise(&mut self) -> Result<usize> {
        let word = self.step.words.word()?;
        self.rest_on(word)
    }

    fn equation(&mut self) -> Result<usize> {
        let index = self.premise()?;
        ensure(!self.facts[index].is_nonzero, "a fact is no equation").map(|()| index)
    }

    fn disequation(&mut self) -> Result<usize> {
        let index = self.premise()?;
        ensure(self.facts[index].is_nonzero, "a fact is no disequation").map(|()| index)
    }
}

/// The variable for the inverse of the polynomial of a fact. It is 0 where that is.
fn inverse(index: usize) -> Variable {
    Variable(!(index as u32))
}
