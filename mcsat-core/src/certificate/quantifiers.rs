//! What a solver without quantifiers is told of them.

use std::fmt::Write;

use super::{Literal, Proof, Why, Writer};
use crate::term::{Op, Term, TermStore};

/// Where a symbol or an assertion comes from. An assertion is the disjunction of the two literals of its rule.
pub enum Origin {
    /// The symbol is true just if this quantifier is met: if it is a true `exists` or a false `forall`.
    Proxy(Term),
    /// By the rule `instance`, for this quantifier and these values of its variables.
    Instance(Term, Vec<Option<Term>>),
    /// By the rule `example`, for this quantifier and these new symbols.
    Example(Term, Vec<Term>),
    /// By no rule. What was said of it before stays.
    Other,
}

impl Origin {
    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Self::Proxy(quantifier) => vec![quantifier],
            Self::Instance(quantifier, values) => values.iter_mut().flatten().chain([quantifier]).collect(),
            Self::Example(quantifier, symbols) => symbols.iter_mut().chain([quantifier]).collect(),
            Self::Other => Vec::new(),
        }
    }
}

impl Proof {
    /// Notes the `origin` of `term`, before that is asserted.
    pub fn trace(&mut self, terms: &mut TermStore, term: Term, origin: Origin) {
        let why = match origin {
            Origin::Proxy(quantifier) => {
                let is_met = if *terms.op(quantifier) == Op::Forall {
                    terms.formula(Op::Not, &[quantifier])
                } else {
                    quantifier
                };
                return self.alias(term, is_met);
            }
            Origin::Instance(quantifier, values) => by_rule("instance", term, quantifier, values),
            Origin::Example(quantifier, symbols) => {
                symbols
                    .into_iter()
                    .enumerate()
                    .for_each(|(place, symbol)| self.name_witness(symbol, quantifier, place));
                by_rule("example", term, quantifier, Vec::new())
            }
            Origin::Other => Why::Trusted("quantifiers"),
        };
        self.assert(terms, term, why, 0);
    }
}

fn by_rule(rule: &'static str, lemma: Term, quantifier: Term, values: Vec<Option<Term>>) -> Why {
    Why::Valid(Some(Box::new(move |writer: &mut Writer, clause: &[Literal]| {
        let mut witness = writer.name(quantifier).to_string();
        for value in &values {
            write!(witness, " {}", value.map_or("_".into(), |value| writer.name(value).to_string())).ok();
        }
        let literals = [0, 1].map(|place| Literal::of(writer.terms, writer.terms.args(lemma)[place]));
        let hints = [writer.axioms(lemma), super::writer::Hint::Step(writer.step(rule, &literals, witness))];
        Ok(Some(writer.resolve(clause, &hints)))
    })))
}
