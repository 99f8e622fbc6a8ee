//! From terms over finite fields to polynomials over their atomic subterms, and back.

use mcsat_algebra::{Budget, Element, Field, FieldPoly, Stopped};
use rustc_hash::FxHashMap;

use super::polynomial::links;
use super::{FfOp, Op, Sort, Term, TermStore, Visit};

/// How many terms a product may have, if both factors are linear and if not.
const MAX_QUADRATIC_TERMS: usize = 1024;
const MAX_PRODUCT_TERMS: usize = 64;
/// How many terms a part of a sum may have.
const MAX_SUMMAND_TERMS: usize = 600;
const MAX_DEGREE: u32 = 128;
const MAX_EXHAUSTIVE_DEGREE: u32 = 1024;

/// Expands terms, each once. A nested term can expand to exponential size, so a part that is too large is not
/// multiplied out, and stands as an atomic term: [`Op::Purified`].
#[derive(Debug, Default)]
pub struct FieldExpander {
    expanded: FxHashMap<Term, FieldPoly>,
    is_exhaustive: bool,
}

fn is_small_product(a: &FieldPoly, b: &FieldPoly) -> bool {
    let limit = if a.degree().max(b.degree()) <= 1 { MAX_QUADRATIC_TERMS } else { MAX_PRODUCT_TERMS };
    let (fewer, more) = (a.terms().len().min(b.terms().len()), a.terms().len().max(b.terms().len()));
    a.is_constant()
        || b.is_constant()
        || a.degree() + b.degree() <= MAX_DEGREE
            && (fewer * more <= limit || fewer == 1 && a.degree() + b.degree() == 2)
}

fn atomic(terms: &mut TermStore, term: Term) -> FieldPoly {
    FieldPoly::variable(terms.intern(Op::Purified, &[term], terms.sort(term).clone()).into())
}

impl FieldExpander {
    /// One that multiplies out even what is large or purified, as the checker of certificates does.
    pub fn exhaustive() -> Self {
        Self { is_exhaustive: true, ..Self::default() }
    }

    /// If `atom` equates two elements of a finite field: that field, and their difference.
    pub fn equation(
        &mut self,
        terms: &mut TermStore,
        atom: Term,
        budget: &Budget,
    ) -> Result<Option<(Field, FieldPoly)>, Stopped> {
        let (Op::Eq, &[left, right]) = (terms.op(atom), terms.args(atom)) else { return Ok(None) };
        let Some(field) = terms.sort(left).as_field().cloned() else { return Ok(None) };
        let visit = |term: Term| match terms.op(term) {
            _ if self.expanded.contains_key(&term) => Visit::Skip,
            Op::Ff(_) => Visit::Enter,
            Op::Purified if self.is_exhaustive => Visit::Enter,
            _ => Visit::Leaf,
        };
        let order = terms.post_order(&[left, right], visit);
        let mut links = links(terms, &order, |term| (*terms.op(term) == Op::Ff(FfOp::Add)).then_some(()));
        links.extend([(left, false), (right, false)]);
        for term in order.into_iter().filter(|term| links.get(term) != Some(&true)) {
            let poly = self.operation(terms, term, &field, budget)?;
            budget.spend(10 + poly.cost(&field))?;
            self.expanded.insert(term, poly);
        }
        let difference = self.expanded[&left].clone().sub(&self.expanded[&right], &field);
        Ok(Some((field, difference)))
    }

    /// The polynomial of `term`, whose arguments are expanded or are links.
    fn operation(
        &self,
        terms: &mut TermStore,
        term: Term,
        field: &Field,
        budget: &Budget,
    ) -> Result<FieldPoly, Stopped> {
        let op = match terms.op(term) {
            Op::Ff(FfOp::Mul) => return self.product(terms, term, field, budget),
            Op::Ff(op) => *op,
            Op::Purified if self.is_exhaustive => FfOp::Add,
            Op::Constant(value) => {
                return Ok(FieldPoly::constant(value.as_field_element().cloned().unwrap_or_default()));
            }
            _ => return Ok(FieldPoly::variable(term.into())),
        };
        let (mut sum, mut weight) = (Vec::new(), if op == FfOp::Neg { field.neg(&Element::ONE) } else { Element::ONE });
        let mut open: Vec<Term> = terms.args(term).iter().rev().copied().collect();
        while let Some(arg) = open.pop() {
            let Some(part) = self.expanded.get(&arg) else {
                open.extend(terms.args(arg));
                continue;
            };
            let is_large = part.terms().len() > MAX_SUMMAND_TERMS && !self.is_exhaustive;
            let part = if is_large { &atomic(terms, arg) } else { part };
            budget.spend(part.cost(field))?;
            sum.extend(part.terms().iter().map(|(monomial, c)| (monomial.clone(), field.mul(c, &weight))));
            if op == FfOp::BitSum {
                weight = field.add(&weight, &weight);
            }
        }
        Ok(FieldPoly::from_terms(sum, field))
    }

    fn product(&self, terms: &mut TermStore, term: Term, field: &Field, budget: &Budget) -> Result<FieldPoly, Stopped> {
        let args = terms.args(term).to_vec();
        let mut product = self.expanded[&args[0]].clone();
        for (count, &arg) in args.iter().enumerate().skip(1) {
            let mut factor = self.expanded[&arg].clone();
            let size = |poly: &FieldPoly| poly.terms().len() * poly.degree() as usize;
            while !self.is_exhaustive && !is_small_product(&product, &factor) {
                if size(&factor) >= size(&product) {
                    factor = atomic(terms, arg);
                } else {
                    let before = if count == 1 { args[0] } else { terms.with_args(term, &args[..count]) };
                    product = atomic(terms, before);
                }
            }
            if product.degree() + factor.degree() > MAX_EXHAUSTIVE_DEGREE && self.is_exhaustive {
                return Err(Stopped::OutOfWork);
            }
            product = product.mul(&factor, field, budget)?;
        }
        Ok(product)
    }
}

impl TermStore {
    /// The term of a polynomial over terms.
    pub(crate) fn field_polynomial(&mut self, poly: &FieldPoly, field: &Field) -> Term {
        let join = |store: &mut Self, op: FfOp, args: &[Term]| match *args {
            [] => store.field_constant(field, Element::ZERO),
            [only] => only,
            _ => store.intern(Op::Ff(op), args, Sort::Field(field.clone())),
        };
        let mut summands = Vec::new();
        for (monomial, c) in poly.terms() {
            let mut factors =
                Vec::from_iter((!c.is_one() || monomial.is_one()).then(|| self.field_constant(field, c.clone())));
            factors.extend(monomial.powers().iter().flat_map(|&(x, e)| std::iter::repeat_n(Term::from(x), e as usize)));
            summands.push(join(self, FfOp::Mul, &factors));
        }
        join(self, FfOp::Add, &summands)
    }
}
