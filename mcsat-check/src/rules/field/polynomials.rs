//! The polynomials of terms, and those that a witness spells out.

use mcsat_algebra::{Element, FieldPoly, Integer, Monomial, Variable};
use mcsat_core::{FfOp, Op, Sort, Term};

use super::{Derivation, MOST_DEGREE, inverse};
use crate::rules::polynomials::variable;
use crate::words::number;
use crate::{Result, ensure};

impl Derivation<'_, '_, '_, '_> {
    /// The element whose index is congruent to the number `word`.
    pub(super) fn element(&self, word: &str) -> Result<Element> {
        Ok(self.field.nth(number::<Integer>(word)?.mod_floor(self.field.order())))
    }

    fn term_named(&mut self, word: &str) -> Result<Term> {
        let term = self.step.terms.get(word)?;
        let is_own = matches!(self.step.terms.sort(term), Sort::Field(field) if *field == self.field);
        ensure(is_own, "a term is not of the field").map(|()| term)
    }

    pub(super) fn term(&mut self) -> Result<Term> {
        let word = self.step.words.word()?;
        self.term_named(word)
    }

    /// `7` is the variable of that term, and `/7` the inverse of the polynomial of that fact.
    fn variable_named(&mut self, word: &str) -> Result<Variable> {
        match word.strip_prefix('/') {
            Some(fact) => self.rest_on(fact).map(inverse),
            None => self.term_named(word).map(variable),
        }
    }

    pub(super) fn variable(&mut self) -> Result<Variable> {
        let word = self.step.words.word()?;
        self.variable_named(word)
    }

    /// One word such as `3*7*7*/2+-1`: each summand is an element, and then variables.
    pub(super) fn polynomial(&mut self) -> Result<FieldPoly> {
        let mut terms = Vec::new();
        for summand in self.step.words.word()?.split('+') {
            let mut factors = summand.split('*');
            let coefficient = self.element(factors.next().unwrap_or_default())?;
            let powers = factors.map(|word| Ok((self.variable_named(word)?, 1))).collect::<Result<Vec<_>>>()?;
            ensure(powers.len() <= MOST_DEGREE as usize, "the degree is too high")?;
            terms.push((Monomial::from_powers(powers), coefficient));
        }
        // The product lowers the exponents that the field equation allows to.
        Ok(FieldPoly::constant(Element::ONE).mul(
            &FieldPoly::from_terms(terms, &self.field),
            &self.field,
            self.budget,
        )?)
    }

    pub(super) fn difference(&mut self, sides: [Term; 2]) -> Result<FieldPoly> {
        let mut open = sides.to_vec();
        while let Some(term) = open.pop() {
            let is_inner = matches!(self.step.terms.op(term), Op::Ff(_) | Op::Purified);
            let args = if is_inner { self.step.terms.args(term) } else { &[] };
            if self.expanded.contains_key(&term) {
                continue;
            } else if args.iter().any(|arg| !self.expanded.contains_key(arg)) {
                open.extend([&[term], args].concat());
                continue;
            }
            let poly = self.operation(term, &Vec::from_iter(args.iter().map(|arg| &self.expanded[arg])))?;
            self.hold(poly.terms().len())?;
            self.expanded.insert(term, poly);
        }
        let [left, right] = sides.map(|side| &self.expanded[&side]);
        self.budget.spend(left.cost(&self.field) + right.cost(&self.field))?;
        Ok(left.clone().sub(right, &self.field))
    }

    fn operation(&self, term: Term, args: &[&FieldPoly]) -> Result<FieldPoly> {
        let (field, one) = (&self.field, Element::ONE);
        let (mut weight, ratio) = match self.step.terms.op(term) {
            Op::Ff(FfOp::Add) | Op::Purified => (one.clone(), one),
            Op::Ff(FfOp::Neg) => (field.neg(&one), one),
            Op::Ff(FfOp::BitSum) => (one.clone(), field.add(&one, &one)),
            Op::Ff(FfOp::Mul) => {
                return args.iter().try_fold(FieldPoly::constant(one), |product, arg| {
                    ensure(product.degree() + arg.degree() <= MOST_DEGREE, "the degree is too high")?;
                    Ok(product.mul(arg, field, self.budget)?)
                });
            }
            Op::Constant(value) => {
                let index = value.to_numeral().ok_or("a constant is not of the field")?;
                return Ok(FieldPoly::constant(field.nth((&index).into())));
            }
            _ => return Ok(FieldPoly::variable(variable(term))),
        };
        let mut terms = Vec::new();
        for arg in args {
            self.budget.spend(arg.cost(field))?;
            terms.extend(arg.terms().iter().map(|(monomial, c)| (monomial.clone(), field.mul(c, &weight))));
            weight = field.mul(&weight, &ratio);
        }
        Ok(FieldPoly::from_terms(terms, field))
    }
}
