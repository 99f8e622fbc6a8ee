//! Looks for a model in which declared sorts have few elements. The ground solver gives each witness an element of its
//! own, about which the quantifiers then ask for the next witness.

use std::sync::Arc;

use super::super::level::Reach;
use super::super::{Context, View, ask};
use super::by_models::Review;
use super::{FIRST_ALLOWANCE, HEAD_START, Search};
use crate::model::Model;
use crate::procedures::attempt::attempt;
use crate::solver::{Halt, UnknownReason, Verdict};
use crate::term::{Op, Value};

/// It gets one part of the work for so many of all else.
const OTHERS_SHARE: u64 = 5;

/// After so many generations and counterexamples it gets work in advance, while the terms are still few.
const EARLY_ROUND: usize = 4;

#[derive(Default)]
pub(super) struct SmallModels {
    /// No model has just so many elements of each sort.
    too_few: u32,
    /// How often its allowance was too small.
    delays: u32,
    spent: u64,
}

impl Search {
    /// Takes the turns that are due after `elapsed` work.
    pub(super) fn small_model(&mut self, cx: &mut Context, elapsed: u64) -> Result<Option<Arc<Model>>, Halt> {
        let mut variables = self.universals.values().flat_map(|own| &own.shape.hidden);
        let may_help = variables.any(|&variable| self.confined.contains(cx.terms.sort(variable)));
        let advance = if self.horizon as usize + self.guesses >= EARLY_ROUND { HEAD_START.get() } else { 0 };
        while may_help && self.small.spent < advance + elapsed / (OTHERS_SHARE + 1) {
            if let Some(model) = self.small_turn(cx)? {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }

    fn small_turn(&mut self, cx: &mut Context) -> Result<Option<Arc<Model>>, Halt> {
        let (start, allowance) =
            (cx.budget.spent(), FIRST_ALLOWANCE.get().saturating_mul(1 << self.small.delays.min(40)));
        let result = match attempt(cx.budget, allowance, || self.confined_verdict(cx)) {
            Ok(Some(Verdict::Sat(model))) => self.review_small(cx, View::new(model))?,
            Ok(Some(Verdict::Unsat { .. })) | Err(Halt::Unknown(UnknownReason::Incomplete)) => {
                self.small.too_few += 1;
                None
            }
            Ok(None) => {
                self.small.delays += 1;
                None
            }
            Err(halt) => return Err(halt),
        };
        self.small.spent += 1 + cx.budget.spent() - start;
        Ok(result)
    }

    /// A solver of its own keeps these equalities out of the main search.
    fn confined_verdict(&mut self, cx: &mut Context) -> Result<Verdict, Halt> {
        self.level.define_proxies(cx)?;
        let mut solver = cx.solver();
        solver.assert_all(cx.terms, &self.level.formulas)?;
        for term in cx.terms.subterms(&[&self.level.formulas[..], &self.roots()].concat()) {
            let sort = cx.terms.sort(term).clone();
            if self.confined.contains(&sort) && matches!(cx.terms.op(term), Op::Symbol(_) | Op::Apply) {
                let is_element = |index| cx.terms.has_value(term, &Value::Element(index));
                let cases = Vec::from_iter((0..=self.small.too_few).map(is_element));
                cx.budget.spend(20 * cases.len() as u64)?;
                let formula = cx.terms.formula(Op::Or, &cases);
                solver.assert(cx.terms, formula)?;
            }
        }
        ask(&mut solver, cx, &self.assumed)
    }

    fn review_small(&mut self, cx: &mut Context, mut view: View) -> Result<Option<Arc<Model>>, Halt> {
        let Some(reasons) = self.reasons(cx, &mut view, Reach::All)? else { return Ok(None) };
        let end = cx.budget.spent() + FIRST_ALLOWANCE.get();
        Ok(if let Review::Accepted(model) = self.review(cx, &mut view, &reasons, Some(end))? {
            Some(model)
        } else {
            None
        })
    }
}
