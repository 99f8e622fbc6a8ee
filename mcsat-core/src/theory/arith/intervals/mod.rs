//! Sign and interval reasoning over the asserted atoms, at every level.
//!
//! It pays because it needs no values: it refutes `x² + y² < 1 ∧ x y > 1`, or a sum of positive monomials that is to be
//! zero, without a projection. Its explanations are lazy, and have only literals that are already on the trail.

mod agenda;
mod bounds;
mod certify;
mod explain;
mod range;
mod row;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::options::Technique;
use crate::search::backtrack::Cursor;
use crate::search::{Context, Fault, Halt, Level, Lit, Plugin, Priority, Var};
use crate::term::{Condition, Sort, Term};
use crate::threshold::Threshold;
use agenda::Agenda;
use bounds::{Bounds, End};
use range::{Limit, Range};
use row::Row;

/// Bounds can creep towards a limit for ever, so an end takes only this many from atoms over several variables.
const MAX_DEPTH: Threshold<u32> = Threshold(6, 2);
/// And each must gain this share of its size.
const LEAST_GAIN: f64 = 0.05;
/// Above the base level the plugin may use this much work, and as much again for each conflict that it finds.
const CREDIT: Threshold<i64> = Threshold(30_000, 200);
/// It also earns one part in this many of all other work.
const SHARE: u64 = 8;

/// The interval plugin.
#[derive(Debug, Default)]
pub struct Intervals {
    /// Comparisons that have no row yet, since no strategy has asked for intervals.
    waiting: VecDeque<Var>,
    rows: FxHashMap<Var, Row>,
    /// By variable: the atoms that have it.
    occurrences: Vec<Vec<Var>>,
    integers: Vec<bool>,
    has_products: bool,
    bounds: Bounds,
    seen: Cursor,
    agenda: Agenda,
    /// For each atom that was propagated: the time of the bounds that decide it.
    propagated_at: FxHashMap<Var, usize>,
    /// The work that it did above the base level, less what it earned.
    debt: i64,
    /// The reading of the budget when it last earned.
    paid_until: u64,
    conflicts: u64,
    propagations: u64,
}

impl Intervals {
    fn add_row(&mut self, atom: Var, cx: &mut Context) -> Result<(), Fault> {
        let term = cx.term_of(atom).ok_or_else(|| Fault::internal("a comparison has no term"))?;
        let condition = cx.condition(term)?;
        let Some(Condition { poly, signs }) = condition.filter(|_| !self.rows.contains_key(&atom)) else {
            return Ok(());
        };
        self.has_products |= !poly.is_linear();
        let variables = poly.variables();
        let vars: Box<[Var]> = variables.iter().map(|&x| cx.variable(x.into())).collect();
        let size = vars.iter().fold(atom, |largest, &var| largest.max(var)).index() + 1;
        if size > self.occurrences.len() {
            self.occurrences.resize_with(size, Vec::new);
            self.integers.resize(size, false);
            self.agenda.resize(size);
        }
        for (var, &x) in vars.iter().zip(&variables) {
            self.occurrences[var.index()].push(atom);
            self.integers[var.index()] = *cx.terms().sort(x.into()) == Sort::Int;
        }
        let place = |x| variables.partition_point(|&other| other < x) as u32;
        let summands = poly.terms().iter().map(|(monomial, coefficient)| {
            (Range::around(coefficient), monomial.powers().iter().map(|&(x, power)| (place(x), power)).collect())
        });
        self.rows.insert(atom, Row { vars, summands: summands.collect(), signs });
        Ok(())
    }

    /// Propagates an unassigned atom, or narrows the variables of an assigned one.
    fn visit(&mut self, atom: Var, cx: &mut Context) -> Result<(), Halt> {
        // An atom whose variables all have values is for its owner to evaluate.
        let row = &self.rows[&atom];
        if row.vars.iter().all(|&var| cx.trail().is_assigned(var)) {
            return Ok(());
        }
        cx.budget.spend(5 + row.cost())?;
        let (now, ranges) = (self.bounds.now(), self.bounds.ranges(&row.vars, self.bounds.now()));
        match (cx.trail().true_literal(atom), row.truth(&ranges)) {
            (None, Some(truth)) => {
                self.propagations += 1;
                self.propagated_at.insert(atom, now);
                cx.propagate(atom.lit(truth));
            }
            (Some(lit), Some(truth)) if truth != lit.is_positive() => {
                let mut clause = self.explain_truth(!lit, now, cx)?;
                clause.push(!lit);
                return Err(self.conflict(clause));
            }
            (Some(lit), None) => {
                cx.budget.spend(2 * row.cost())?;
                let mut found: SmallVec<[(End, Limit); 8]> = SmallVec::new();
                row.project(lit.is_positive(), &ranges, |place, range| {
                    let tighter = (0..2).filter(|&side| range.0[side] < ranges[place].0[side]);
                    found.extend(tighter.map(|side| ((row.vars[place], side), range.0[side])));
                });
                let is_direct = row.vars.len() == 1 && row.summands.len() <= 2;
                found.into_iter().try_for_each(|(end, limit)| self.narrow(end, limit, lit, is_direct, cx))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn sharpened(&self, var: Var, limit: Limit) -> Limit {
        if self.integers[var.index()] { limit.rounded() } else { limit }
    }

    /// Records a bound that `lit` implies, if it is worth it.
    fn narrow(&mut self, end: End, limit: Limit, lit: Lit, is_direct: bool, cx: &mut Context) -> Result<(), Halt> {
        let (var, side) = end;
        let limit = self.sharpened(var, limit);
        let opposite = self.bounds.get((var, 1 - side)).map_or(Limit::NONE, |bound| bound.limit);
        let is_empty = Range([opposite, limit]).is_empty();
        let is_worthwhile = self.bounds.get(end).is_none_or(|old| {
            let gains_sign = limit <= Limit::ZERO && old.limit >= Limit::ZERO;
            let gains_size = old.limit.value - limit.value > LEAST_GAIN * old.limit.value.abs();
            limit < old.limit && (is_direct || gains_sign || gains_size && old.depth < MAX_DEPTH.get())
        });
        if is_empty || is_worthwhile {
            self.bounds.add(cx.level(), end, limit, lit);
            if is_empty {
                let ends = (0..2).filter_map(|side| self.bounds.at((var, side), usize::MAX));
                let clause = self.explain_bounds(ends.collect(), None, cx)?;
                return Err(self.conflict(clause));
            }
            self.agenda.add_variable(var);
        }
        Ok(())
    }

    fn conflict(&mut self, clause: Vec<Lit>) -> Halt {
        self.conflicts += 1;
        self.debt -= CREDIT.get();
        Halt::Conflict(clause)
    }

    fn visit_queue(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(atom) = self.agenda.next(&self.occurrences) {
            self.visit(atom, cx)?;
        }
        Ok(())
    }
}

impl Plugin for Intervals {
    fn register(&mut self, term: Term, atom: Var, cx: &mut Context) -> Result<(), Fault> {
        self.waiting.extend(Condition::signs_of(term, cx.terms()).map(|_| atom));
        Ok(())
    }

    fn start(&mut self, cx: &mut Context) -> Result<(), Fault> {
        self.paid_until = cx.budget.spent();
        Ok(())
    }

    fn propagate(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if cx.strategy().is_exact || !cx.options().uses(Technique::Intervals) {
            return Ok(());
        }
        while let Some(&atom) = self.waiting.front() {
            self.add_row(atom, cx)?;
            self.waiting.pop_front();
        }
        let start = cx.budget.spent();
        self.debt -= ((start - self.paid_until) / SHARE) as i64;
        // Where the simplex leads and all is linear, it finds whatever this plugin would.
        let is_useful = self.has_products || cx.strategy().priority != Priority::AtomsFirst;
        let may_work = cx.is_at_base() || is_useful && self.debt < CREDIT.get();
        while let Some(lit) = self.seen.next(cx.trail()) {
            if may_work && self.rows.contains_key(&lit.var()) {
                self.agenda.add_atom(lit.var());
            }
        }
        let result = self.visit_queue(cx);
        self.paid_until = cx.budget.spent();
        if !cx.is_at_base() {
            self.debt += (self.paid_until - start) as i64;
        }
        result
    }

    fn explain(&mut self, lit: Lit, cx: &mut Context) -> Result<Vec<Lit>, Fault> {
        Ok(self.explain_truth(lit, self.propagated_at[&lit.var()], cx)?)
    }

    fn undo_from(&mut self, level: Level) {
        self.bounds.undo_from(level);
        self.seen.undo_from(level);
        self.agenda.clear();
    }

    fn remove(&mut self, removed: &[Var]) {
        let gone: FxHashSet<Var> = removed.iter().copied().collect();
        self.waiting.retain(|atom| !gone.contains(atom));
        let mut touched = Vec::new();
        for &atom in removed {
            if let Some(row) = self.rows.remove(&atom) {
                self.agenda.remove(atom);
                touched.extend(row.vars);
            }
        }
        touched.sort_unstable();
        touched.dedup();
        for var in touched {
            self.occurrences[var.index()].retain(|atom| self.rows.contains_key(atom));
        }
    }

    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>) {
        counters.extend([("interval-conflicts", self.conflicts), ("interval-propagations", self.propagations)]);
    }
}
