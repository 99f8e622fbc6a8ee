//! One level of a term. It is the view, except that negations are folded in and bitwise operators stay words.

use mcsat_core::{BvOp, Op, Sort, Term};

use super::doc::{Doc, Printer};
use crate::language::error::Result;
use crate::language::kinds::*;
use crate::language::normal::polynomial::RingOp;
use crate::language::normal::view::{Summand, View};
use crate::language::operators::{self, kind_keyword};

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
            View::Atomic(_) => self.name_doc("t", term),
            View::Projection(kind, index, arg) => Doc::list(kind_keyword(*kind), [Doc::Term(*arg), Doc::text(index)]),
            View::Product(factors) => joined(times, powers(power, factors)),
            View::Sum(_, summands) => {
                joined(plus, summands.iter().map(|summand| self.summand_doc(summand, &sort)).collect::<Result<_>>()?)
            }
            View::Composite(kind, children) => match (*kind, &children[..]) {
                (YICES_NOT_TERM, &[arg]) => self.negation_doc(arg)?,
                (YICES_APP_TERM, _) => Doc::List(docs(children).collect()),
                (YICES_UPDATE_TERM, &[function, ref point @ .., value]) => {
                    Doc::list("update", [Doc::Term(function), Doc::List(docs(point).collect()), Doc::Term(value)])
                }
                (YICES_FORALL_TERM | YICES_LAMBDA_TERM, &[ref variables @ .., body]) => {
                    self.binder_doc(kind_keyword(*kind), variables, body)
                }
                (YICES_BV_ARRAY, _) => Doc::list("bool-to-bv", docs(children).rev()),
                _ => Doc::list(kind_keyword(*kind), docs(children)),
            },
        })
    }

    fn word_doc(&self, term: Term) -> Option<Doc> {
        if let (Op::Root(degree), &[base]) = (self.terms.store.op(term), self.terms.store.args(term)) {
            return Some(Doc::list("^", [Doc::Term(base), Doc::text(format_args!("1/{degree}"))]));
        }
        let (&Op::Bv(op), args) = (self.terms.store.op(term), self.terms.store.args(term)) else { return None };
        let counted = |keyword, count| Doc::list(keyword, [Doc::Term(args[0]), Doc::text(count)]);
        Some(match op {
            BvOp::Not | BvOp::And | BvOp::Or | BvOp::Xor => Doc::list(operators::keyword(&Op::Bv(op)), docs(args)),
            BvOp::Concat => Doc::list("bv-concat", docs(args)),
            BvOp::Extract { high, low } => {
                Doc::list("bv-extract", [Doc::text(high), Doc::text(low), Doc::Term(args[0])])
            }
            BvOp::Repeat(count) => counted("bv-repeat", count),
            BvOp::ZeroExtend(count) => counted("bv-zero-extend", count),
            BvOp::SignExtend(count) => counted("bv-sign-extend", count),
            _ => return None,
        })
    }

    fn summand_doc(&mut self, (factor, term): &Summand, sort: &Sort) -> Result<Doc> {
        let [_, times, power] = ring_keywords(sort);
        let mut parts = Vec::new();
        if term.is_none() || *factor != RingOp::integer(sort, 1) {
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
        Ok(match (view.constructor(), view.children().unwrap_or_default()) {
            (YICES_EQ_TERM, sides) => Doc::list("/=", docs(sides)),
            (YICES_ARITH_GE_ATOM, sides) => Doc::list("<", docs(sides)),
            (YICES_BV_GE_ATOM, sides) => Doc::list("bv-lt", docs(sides)),
            (YICES_BV_SGE_ATOM, sides) => Doc::list("bv-slt", docs(sides)),
            (YICES_OR_TERM, parts) => Doc::list(
                "and",
                parts.iter().map(|&part| self.terms.not(part).map(Doc::Term)).collect::<Result<Vec<_>>>()?,
            ),
            (YICES_FORALL_TERM, &[ref variables @ .., body]) => {
                self.terms.not(body).map(|body| self.binder_doc("exists", variables, body))?
            }
            _ => Doc::list("not", [Doc::Term(formula)]),
        })
    }

    fn binder_doc(&self, keyword: &str, variables: &[Term], body: Term) -> Doc {
        let declarations =
            variables.iter().map(|&variable| Doc::typed(self.name_doc("t", variable), self.terms.store.sort(variable)));
        Doc::list(keyword, [Doc::List(declarations.collect()), Doc::Term(body)])
    }
}
