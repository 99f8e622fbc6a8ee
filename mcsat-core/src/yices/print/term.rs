//! One level of a term. It is the view, except that negations are folded in and bitwise operators stay words.

use crate::{BvOp, Op, Sort, Term, Value};

use super::doc::{Doc, Printer};
use crate::yices::error::Result;
use crate::yices::normal::polynomial::RingOp;
use crate::yices::operators::keyword;
use crate::yices::{Function, View};

/// The words for a sum, a product and a power.
fn ring_keywords(sort: &Sort) -> [&'static str; 3] {
    match sort {
        Sort::BitVec(_) => ["bv-add", "bv-mul", "bv-pow"],
        Sort::Field(_) => ["ff-add", "ff-mul", "ff-pow"],
        _ => ["+", "*", "^"],
    }
}

fn docs(terms: &[Term]) -> impl DoubleEndedIterator<Item = Doc> {
    terms.iter().copied().map(Doc::Term)
}

fn joined(keyword: &str, mut parts: Vec<Doc>) -> Doc {
    if parts.len() == 1 { parts.remove(0) } else { Doc::list(keyword, parts) }
}

fn powers(keyword: &str, factors: &[(Term, u32)]) -> Vec<Doc> {
    let power = |&(base, exponent)| {
        if exponent == 1 { Doc::Term(base) } else { Doc::list(keyword, [Doc::Term(base), Doc::text(exponent)]) }
    };
    factors.iter().map(power).collect()
}

impl Printer<'_> {
    pub(super) fn term_doc(&mut self, term: Term) -> Result<Doc> {
        let sort = self.terms.store.sort(term).clone();
        if let Some(value) =
            self.terms.store.value(term).filter(|_| !matches!(sort, Sort::Declared(_) | Sort::Scalar(..)))
        {
            return self.value_doc(&value.clone(), &sort);
        }
        if let Some(doc) = self.word_doc(term) {
            return Ok(doc);
        }
        let [plus, times, power] = ring_keywords(&sort);
        Ok(match &*self.terms.view(term)? {
            View::Atomic => self.name_doc("t", term),
            View::Product(factors) => joined(times, powers(power, factors)),
            View::Sum(summands) => {
                joined(plus, summands.iter().map(|summand| self.summand_doc(summand, &sort)).collect::<Result<_>>()?)
            }
            View::Composite(Function::Op(op), children) => match (op, &children[..]) {
                (Op::Not, &[arg]) => self.negation_doc(arg)?,
                (Op::Apply, _) => Doc::List(docs(children).collect()),
                (Op::Component(place), _) => Doc::list("select", docs(children).chain([Doc::text(place + 1)])),
                (Op::Update, &[function, ref point @ .., value]) => {
                    Doc::list("update", [Doc::Term(function), Doc::List(docs(point).collect()), Doc::Term(value)])
                }
                (Op::Forall | Op::Lambda, &[ref variables @ .., body]) => self.binder_doc(keyword(op), variables, body),
                _ => Doc::list(keyword(op), docs(children)),
            },
            View::Composite(Function::Bit(index), word) => Doc::list("bit", docs(word).chain([Doc::text(index)])),
            View::Composite(Function::Ceiling, number) => Doc::list("ceil", docs(number)),
            View::Composite(_, bits) => Doc::list("bool-to-bv", docs(bits).rev()),
        })
    }

    fn word_doc(&self, term: Term) -> Option<Doc> {
        if let (Op::Root(degree), &[base]) = (self.terms.store.op(term), self.terms.store.args(term)) {
            return Some(Doc::list("^", [Doc::Term(base), Doc::text(format_args!("1/{degree}"))]));
        }
        let (&Op::Bv(op), args) = (self.terms.store.op(term), self.terms.store.args(term)) else { return None };
        let counted = |keyword, count| Doc::list(keyword, [Doc::Term(args[0]), Doc::text(count)]);
        Some(match op {
            BvOp::Not | BvOp::And | BvOp::Or | BvOp::Xor | BvOp::Concat => Doc::list(keyword(&Op::Bv(op)), docs(args)),
            BvOp::Extract { high, low } => {
                Doc::list("bv-extract", [Doc::text(high), Doc::text(low), Doc::Term(args[0])])
            }
            BvOp::Repeat(count) => counted("bv-repeat", count),
            BvOp::ZeroExtend(count) => counted("bv-zero-extend", count),
            BvOp::SignExtend(count) => counted("bv-sign-extend", count),
            _ => return None,
        })
    }

    fn summand_doc(&mut self, (factor, term): &(Value, Option<Term>), sort: &Sort) -> Result<Doc> {
        let [_, times, power] = ring_keywords(sort);
        let mut parts = Vec::new();
        if term.is_none() || *factor != Value::multiple_of_one(sort, 1) {
            parts.push(self.value_doc(factor, sort)?);
        }
        if let &Some(term) = term {
            let is_product = RingOp::of(self.terms.store.op(term)).is_some();
            match is_product.then(|| self.terms.view(term)).transpose()?.as_deref() {
                Some(View::Product(factors)) => parts.extend(powers(power, factors)),
                _ => parts.push(Doc::Term(term)),
            }
        }
        Ok(joined(times, parts))
    }

    fn negation_doc(&mut self, formula: Term) -> Result<Doc> {
        let view = self.terms.view(formula)?;
        let plain = Doc::list("not", [Doc::Term(formula)]);
        let View::Composite(Function::Op(op), children) = &*view else { return Ok(plain) };
        Ok(match (op, &children[..]) {
            (Op::Eq, sides) => Doc::list("/=", docs(sides)),
            (Op::Ge, sides) => Doc::list("<", docs(sides)),
            (Op::Bv(BvOp::Uge), sides) => Doc::list("bv-lt", docs(sides)),
            (Op::Bv(BvOp::Sge), sides) => Doc::list("bv-slt", docs(sides)),
            (Op::Or, parts) => Doc::list(
                "and",
                parts.iter().map(|&part| self.terms.negation(part).map(Doc::Term)).collect::<Result<Vec<_>>>()?,
            ),
            (Op::Forall, &[ref variables @ .., body]) => {
                self.terms.negation(body).map(|body| self.binder_doc("exists", variables, body))?
            }
            _ => plain,
        })
    }

    fn binder_doc(&self, keyword: &str, variables: &[Term], body: Term) -> Doc {
        let declarations =
            variables.iter().map(|&variable| Doc::typed(self.name_doc("t", variable), self.terms.store.sort(variable)));
        Doc::list(keyword, [Doc::List(declarations.collect()), Doc::Term(body)])
    }
}
