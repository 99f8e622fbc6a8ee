//! Equal operands give equal products and quotients. Two circuits would take exponential time to show that.

use rustc_hash::FxHashSet;

use super::{certify, invent, operation, width};
use crate::rewrite::Words;
use crate::search::{Context, Var};
use crate::term::{BvOp, Op, Term};
use crate::threshold::Threshold;

/// Narrower circuits are compared quickly enough.
const MIN_WIDTH: Threshold<u32> = Threshold(8, 2);
/// An operation is tied to this many earlier ones at most.
const MAX_PARTNERS: Threshold<usize> = Threshold(3, 1);
/// They are looked for among so many of the latest.
const WINDOW: Threshold<usize> = Threshold(64, 3);

/// A product or a division of two terms that are not constant.
#[derive(Clone, Copy, Debug)]
struct Operation {
    term: Term,
    op: BvOp,
    args: [Term; 2],
    /// The first atom that has it.
    atom: Var,
}

#[derive(Debug, Default)]
pub(super) struct Congruence {
    operations: Vec<Operation>,
    known: FxHashSet<Term>,
}

impl Congruence {
    /// Ties each new operation among the `subterms` of `atom` to earlier ones that share an operand, or to all of a few.
    pub fn add(&mut self, atom: Var, subterms: &[Term], cx: &mut Context) {
        for &term in subterms {
            let terms = cx.terms();
            let Some((op @ (BvOp::Mul | BvOp::Udiv | BvOp::Urem), a, b)) = operation(terms, term) else { continue };
            if width(terms, term) < MIN_WIDTH.get()
                || terms.value(a).or(terms.value(b)).is_some()
                || !self.known.insert(term)
            {
                continue;
            }
            let is_alike = |old: &&Operation| old.op == op && terms.sort(old.term) == terms.sort(term);
            let mut partners: Vec<Operation> =
                self.operations.iter().rev().take(WINDOW.get()).filter(is_alike).copied().collect();
            if partners.len() >= MAX_PARTNERS.get() {
                partners.retain(|old| old.args.contains(&a) || old.args.contains(&b));
            }
            for old in partners.into_iter().take(MAX_PARTNERS.get()) {
                let [c, d] = old.args;
                let (is_straight, is_crossed) = (a == c || b == d, op == BvOp::Mul && (a == d || b == c));
                if !is_crossed {
                    tie([[a, c], [b, d]], [term, old.term], false, cx);
                }
                if op == BvOp::Mul && !is_straight {
                    tie([[a, d], [b, c]], [term, old.term], true, cx);
                }
            }
            self.operations.push(Operation { term, op, args: [a, b], atom });
        }
    }

    pub fn remove(&mut self, removed: &FxHashSet<Var>) {
        for gone in self.operations.extract_if(.., |operation| removed.contains(&operation.atom)) {
            self.known.remove(&gone.term);
        }
    }
}

/// Adds that `results` are equal if both pairs of `operands` are. Deciding that they are equal would only be a burden.
fn tie(operands: [[Term; 2]; 2], results: [Term; 2], is_crossed: bool, cx: &mut Context) {
    let [first, second, conclusion] = [operands[0], operands[1], results].map(|[a, b]| match cx.certifies() {
        true if a != b => cx.terms_mut().formula(Op::Eq, &[a.min(b), a.max(b)]),
        _ => Words::new(cx.terms_mut()).equal(a, b),
    });
    if first != Term::FALSE && second != Term::FALSE {
        let clause = vec![!cx.literal(first), !cx.literal(second), invent(conclusion, cx)];
        cx.justify(|| certify::congruent(results, is_crossed));
        cx.add_axiom(clause);
    }
}
