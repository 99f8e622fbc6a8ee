//! Bit-vectors. A *word* is a bit-vector term that is atomic here, and so has a variable on the trail.
//!
//! Under [`Priority::AtomsFirst`](crate::search::Priority) all atoms are turned into circuits (`eager`). Under the other
//! strategies whole words are decided and propagated (`feasible`), and conflicts are explained (`explain`).

mod blast;
mod certify;
mod congruence;
mod conversions;
mod dimacs;
mod eager;
mod exact;
mod explain;
mod feasible;
mod integers;
mod lazy;
mod plugin;
mod shape;
#[cfg(test)]
mod tests;
mod translate;
mod unit;
mod values;

use crate::search::{Context, Lit};
use crate::term::{BvOp, Op, Term, TermStore, Visit};
pub use certify::Circuits;
pub use conversions::Conversions;
pub use dimacs::{Dimacs, dimacs, gate_formulas};
pub use integers::Integers;
pub use plugin::BitVectors;

/// The operator of a compound bit-vector term, with its first and its last argument.
fn operation(terms: &TermStore, term: Term) -> Option<(BvOp, Term, Term)> {
    match (terms.op(term), terms.args(term)) {
        (Op::Bv(BvOp::IntToBv(_)), _) => None,
        (Op::Bv(op), args) => Some((*op, args[0], args[args.len() - 1])),
        _ => None,
    }
}

fn width(terms: &TermStore, term: Term) -> u32 {
    terms.sort(term).width().expect("a bit-vector")
}

/// An equality or an unsigned comparison.
#[derive(Clone, Copy, Debug)]
struct Atom {
    is_equation: bool,
    sides: [Term; 2],
}

impl Atom {
    fn of(terms: &TermStore, formula: Term) -> Option<Self> {
        match (terms.op(formula), terms.args(formula)) {
            (op @ (Op::Eq | Op::Bv(BvOp::Ult)), &[left, right]) if terms.sort(left).width().is_some() => {
                Some(Self { is_equation: *op == Op::Eq, sides: [left, right] })
            }
            _ => None,
        }
    }
}

/// The terms under `roots` down to the words, arguments first.
fn subterms(terms: &TermStore, roots: &[Term]) -> Vec<Term> {
    terms.post_order(roots, |term| if operation(terms, term).is_some() { Visit::Enter } else { Visit::Leaf })
}

/// The literal of `formula`. If it is new, the search leaves it to evaluation and never picks it for a decision.
fn invent(formula: Term, cx: &mut Context) -> Lit {
    let atom = if *cx.terms().op(formula) == Op::Not { cx.terms().args(formula)[0] } else { formula };
    let is_new = cx.terms().value(atom).is_none() && cx.find_variable(atom).is_none();
    let lit = cx.literal(formula);
    if is_new {
        cx.set_decidable(lit.var(), false);
    }
    lit
}
