//! What a quantifier does with its variables, and so whether a game can decide it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::game::Player;
use super::normal::exists;
use super::{Context, View};
use crate::model::Model;
use crate::solver::Halt;
use crate::term::{Binder, Op, Sort, Symbol, Term, TermStore};

pub(super) struct Shape {
    /// The terms with a variable in them.
    pub open: FxHashSet<Term>,
    /// The greatest terms without one.
    pub closed: Vec<Term>,
    /// Whether variables are only of plain sorts, and only under operators of those.
    pub is_pure: bool,
    /// Those of its own variables that are not so.
    pub hidden: Vec<Term>,
    /// The most alternations that its inner quantifiers can have.
    pub depth: usize,
}

/// Whether the operator and the sort of `term` mean the same in all models, but for a division by zero.
pub(super) fn is_interpreted(terms: &TermStore, term: Term) -> bool {
    use Op::*;
    let is_plain = |term: &Term| {
        matches!(
            terms.sort(*term),
            Sort::Bool | Sort::Int | Sort::Real | Sort::BitVec(_) | Sort::Field(_) | Sort::Scalar(..)
        )
    };
    let is_known = match terms.op(term) {
        Symbol(symbol) => !symbol.is_recursive(),
        Constant(_) | Bound(_) | Forall | Exists | Not | And | Or | Xor | Implies | Eq | Distinct | Ite => true,
        Add | Sub | Neg | Mul | Pow(_) | Div | IntDiv | Mod | Abs | ToReal | ToInt | IsInt | Le | Lt | Ge | Gt => true,
        op => matches!(op, Bv(_) | Ff(_) | Is(_)),
    };
    is_known && is_plain(&term) && terms.args(term).iter().all(is_plain)
}

impl Shape {
    pub fn of(terms: &TermStore, binder: &Binder) -> Self {
        let (order, mut depths) = (terms.subterms(&[binder.body]), FxHashMap::<Term, usize>::default());
        for &term in &order {
            let (op, args) = (terms.op(term), terms.args(term));
            let below = args.iter().filter_map(|arg| depths.get(arg).copied()).max();
            let is_layer = op.is_quantifier() && terms.op(args[args.len() - 1]) != op;
            let depth = below.or(matches!(op, Op::Bound(_)).then_some(0));
            depths.extend(depth.map(|depth| (term, depth + usize::from(is_layer))));
        }
        let (depth, open) = (*depths.get(&binder.body).unwrap_or(&0), FxHashSet::from_iter(depths.into_keys()));
        let open_terms = || order.iter().copied().filter(|term| open.contains(term));
        let parts = open_terms().flat_map(|term| terms.args(term).iter().copied()).chain([binder.body]);
        let closed = indexmap::IndexSet::<Term>::from_iter(parts.filter(|part| !open.contains(part)));
        let foreign: Vec<Term> = open_terms().filter(|&term| !is_interpreted(terms, term)).collect();
        let below = FxHashSet::from_iter(terms.subterms(&foreign));
        let hidden = binder.variables.iter().copied().filter(|variable| below.contains(variable)).collect();
        Self { closed: closed.into_iter().collect(), is_pure: foreign.is_empty(), hidden, open, depth }
    }
}

/// The game of a pure quantifier. Symbols stand in for its terms of other theories.
pub(super) struct Game {
    player: Player,
    /// Each input, with the term that it stands for.
    inputs: Vec<(Term, Term)>,
}

impl Game {
    pub fn new(cx: &mut Context, binder: &Binder, shape: &Shape) -> Result<Self, Halt> {
        let mut images = FxHashMap::default();
        for term in cx.terms.subterms(&shape.closed) {
            let is_division = matches!(cx.terms.op(term), Op::Div | Op::IntDiv | Op::Mod) && {
                let divisor = cx.terms.args(term)[1];
                !cx.terms.is_ground(divisor) || cx.terms.is_constant(divisor, 0)
            };
            if is_division || !is_interpreted(cx.terms, term) {
                images.insert(term, cx.terms.symbol(&Symbol::new("input", cx.terms.sort(term).clone())));
            }
        }
        let meanings = FxHashMap::from_iter(images.iter().map(|(&term, &input)| (input, term)));
        let body = cx.terms.replace(binder.body, &mut images);
        let inputs = cx.terms.subterms(&[body]).into_iter().filter(|&term| cx.terms.as_symbol(term).is_some());
        let inputs = inputs.map(|input| (input, *meanings.get(&input).unwrap_or(&input))).collect();
        let quantifier = exists(cx.terms, &binder.variables, body);
        Ok(Self { player: Player::new(cx, quantifier, 0)?, inputs })
    }

    pub fn is_complete(&self) -> bool {
        self.player.is_complete()
    }

    /// A formula that holds in `view` and implies that some values satisfy the body, if some do there.
    pub fn respond(&mut self, cx: &mut Context, view: &mut View) -> Result<Option<Term>, Halt> {
        let mut model = Model::default();
        for &(input, term) in &self.inputs {
            let value = view.value(cx, term)?;
            cx.terms.as_symbol(input).into_iter().for_each(|symbol| model.set(symbol.clone(), value.clone()));
        }
        view.model.unspecified().for_each(|symbol| model.set(symbol.clone(), view.model.value(symbol)));
        let region = self.player.respond(cx, &mut View::new(Arc::new(model)))?;
        Ok(region.map(|region| self.restored(cx.terms, region)))
    }

    /// One more such formula, until they cover all that they can.
    pub fn next_region(&mut self, cx: &mut Context) -> Result<Option<Term>, Halt> {
        Ok(self.player.next_region(cx)?.map(|region| self.restored(cx.terms, region)))
    }

    fn restored(&self, terms: &mut TermStore, region: Term) -> Term {
        terms.replace(region, &mut self.inputs.iter().copied().collect())
    }
}
