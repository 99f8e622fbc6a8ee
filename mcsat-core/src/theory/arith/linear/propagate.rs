//! From literals to bounds, and from bounds back to literals.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::Linear;
use super::atoms::Atom;
use super::graph::Listener;
use super::simplex::{Column, Contradiction, Delta, Side};
use crate::search::backtrack::Stack;
use crate::search::{Context, Halt, Level, Lit};
use crate::term::{Signs, slot};
use crate::threshold::Threshold;

/// Longer rows seldom imply a bound, and give long explanations.
const MAX_ROW: Threshold<usize> = Threshold(12, 2);

/// The true literals that led to each propagation.
#[derive(Debug, Default)]
pub struct Reasons {
    literals: Stack<Lit>,
    /// By atom: where its reasons stand, and one there that it does not need.
    places: Vec<(std::ops::Range<u32>, Option<Lit>)>,
}

impl Reasons {
    fn propagate(&mut self, lit: Lit, reasons: impl Iterator<Item = Lit>, cx: &mut Context) {
        let place = self.store(reasons, cx);
        *slot(&mut self.places, lit.var().index()) = (place, None);
        cx.propagate(lit);
    }

    /// Propagates literals that each need all `reasons` but one.
    pub fn propagate_each(&mut self, literals: &[(Lit, Lit)], reasons: &[Lit], cx: &mut Context) {
        let place = self.store(reasons.iter().copied(), cx);
        for &(lit, needless) in literals {
            *slot(&mut self.places, lit.var().index()) = (place.clone(), Some(needless));
            cx.propagate(lit);
        }
    }

    fn store(&mut self, reasons: impl Iterator<Item = Lit>, cx: &Context) -> std::ops::Range<u32> {
        let start = self.literals.len() as u32;
        reasons.for_each(|reason| self.literals.push(cx.level(), reason));
        start..self.literals.len() as u32
    }

    /// The other literals of the clause that justifies `lit`.
    pub fn justification(&self, lit: Lit) -> Vec<Lit> {
        let (place, needless) = &self.places[lit.var().index()];
        let mut clause: Vec<Lit> =
            self.literals[place.start as usize..place.end as usize].iter().map(|&reason| !reason).collect();
        if let Some(position) = needless.and_then(|needless| clause.iter().position(|&other| other == !needless)) {
            clause.swap_remove(position);
        }
        clause
    }

    pub fn undo_from(&mut self, level: Level) {
        self.literals.truncate_from(level);
    }
}

impl Linear {
    pub(super) fn conflict(&mut self, contradiction: Contradiction) -> Halt {
        self.tally.conflicts += 1;
        contradiction.iter().for_each(|&(_, reason)| self.blame(reason));
        Halt::Conflict(contradiction.into_iter().map(|(_, reason)| !reason).collect())
    }

    /// Takes the bounds of the new literals, and propagates the other atoms of their columns.
    pub(super) fn read_trail(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(product) = self.atoms.products.get(self.products_seen.get()) {
            self.products_seen.set(cx.level(), self.products_seen.get() + 1);
            if product.powers.iter().all(|(_, exponent)| exponent % 2 == 0) {
                self.tighten(product.column, Side::Lower, Delta::default(), Lit::TRUE, cx)?;
            }
        }
        // Equalities come last, so that a bound has a weaker reason where there is one.
        let mut equalities: SmallVec<[Lit; 8]> = SmallVec::new();
        while let Some(lit) = self.seen.next(cx.trail()) {
            let Some(atom) = self.atoms.get(lit.var()) else { continue };
            self.is_settled = false;
            self.assigned.set(cx.level(), atom.column, self.assigned.get(atom.column) + 1);
            match atom.signs.with_truth(lit.is_positive()) {
                // Clauses pass it on to the values, and only those matter to a simplex that rests.
                _ if self.domains.are_finite
                    && self.domains.is_pair(atom.column, &self.simplex)
                    && !cx.is_at_base() => {}
                Signs::NE => self.disequalities.push(cx.level(), lit),
                Signs::EQ => equalities.push(lit),
                _ => self.take_bounds(lit, cx)?,
            }
            cx.budget.spend(6)?;
        }
        equalities.into_iter().try_for_each(|lit| self.take_bounds(lit, cx))
    }

    fn take_bounds(&mut self, lit: Lit, cx: &mut Context) -> Result<(), Halt> {
        for side in Side::BOTH {
            if let Some(atom) = self.atoms.get(lit.var())
                && let Some(value) = atom.bound(lit.is_positive(), side, self.atoms.is_integer(atom.column))
            {
                self.tighten(atom.column, side, value, lit, cx)?;
            }
        }
        Ok(())
    }

    fn tighten(&mut self, column: Column, side: Side, value: Delta, lit: Lit, cx: &mut Context) -> Result<(), Halt> {
        if !self.simplex.tighten(cx.level(), (column, side), value, lit).map_err(|found| self.conflict(found))? {
            return Ok(());
        }
        self.touched.insert(column);
        if self.domains.are_encoded {
            self.domains.touched.insert(column);
        }
        let bounds = self.simplex.bounds();
        let bound = bounds.get(column, side).expect("it was just added");
        let old = bounds.before(bound).map(|old| &old.value);
        for implied in decided(&self.atoms.meanings[column].atoms, side, &bound.value, old) {
            if is_open(implied, cx) {
                self.reasons.propagate(implied, [lit].into_iter(), cx);
            }
        }
        if bounds.is_fixed(column) {
            let atoms = &self.atoms.meanings[column].atoms;
            let from = atoms.partition_point(|atom| atom.constant < bound.value.real);
            for atom in atoms[from..].iter().take_while(|atom| atom.constant == bound.value.real) {
                let (implied, reasons) = (atom.var.lit(atom.holds_at(&bound.value)), bounds.of(column));
                if cx.trail().is_false(implied) {
                    return Err(Halt::Conflict(reasons.map(|bound| !bound.reason).chain([implied]).collect()));
                } else if is_open(implied, cx) {
                    self.reasons.propagate(implied, reasons.map(|bound| bound.reason), cx);
                }
            }
        }
        Ok(())
    }

    /// Finds a cycle among the differences, or else propagates the atoms that paths decide.
    pub(super) fn propagate_graph(&mut self, cx: &mut Context) -> Result<(), Halt> {
        let Some(graph) = &mut self.graph else { return Ok(()) };
        if let Err(cycle) = graph.check(&self.simplex, cx.budget)? {
            return Err(self.conflict(cycle));
        }
        let (budget, assigned) = (cx.budget, cx.trail().entries().len());
        graph.propagate(&self.atoms, budget, &mut (&mut self.reasons, &mut *cx))?;
        self.tally.propagations += (cx.trail().entries().len() - assigned) as u64;
        Ok(())
    }

    /// Propagates the atoms that short rows over newly bounded columns decide.
    pub(super) fn propagate_rows(&mut self, cx: &mut Context) -> Result<(), Halt> {
        let (tableau, mut work) = (self.simplex.tableau(), 0);
        while let Some(column) = self.touched.pop() {
            let own = tableau.is_basic(column).then_some(column);
            for basic in tableau.dependents(column).map(|(basic, _)| basic).chain(own) {
                work += 1;
                if tableau.row(basic).len() <= MAX_ROW.get() {
                    self.rows.insert(basic);
                }
            }
        }
        let mut found = Vec::new();
        let has_open_atoms = |column: Column| *self.assigned.get(column) < self.atoms.meanings[column].atoms.len();
        while let Some(basic) = self.rows.pop() {
            self.simplex.implied_bounds(basic, has_open_atoms, &mut found);
            work += 3 + tableau.row(basic).len() as u64 + 15 * found.len() as u64;
            for (column, side, mut value, direction) in found.drain(..) {
                if self.atoms.is_integer(column) {
                    value = if side == Side::Lower { value.ceil() } else { value.floor() }.into();
                }
                let old = self.simplex.bounds().value(column, side);
                for implied in decided(&self.atoms.meanings[column].atoms, side, &value, old) {
                    if is_open(implied, cx) {
                        self.tally.propagations += 1;
                        self.reasons.propagate(implied, self.simplex.reasons(basic, column, direction), cx);
                    }
                }
            }
        }
        Ok(cx.budget.spend(work)?)
    }
}

impl Listener for (&mut Reasons, &mut Context<'_>) {
    fn is_open(&self, lit: Lit) -> bool {
        is_open(lit, self.1)
    }

    fn imply(&mut self, lit: Lit, reasons: &[Lit]) {
        self.0.propagate(lit, reasons.iter().copied(), self.1);
    }
}

/// Whether `lit` may be propagated. An atom whose variables all have values is for its owner to evaluate.
pub(super) fn is_open(lit: Lit, cx: &Context) -> bool {
    let trail = cx.trail();
    !trail.is_assigned(lit.var()) && !cx.support(lit.var()).iter().all(|&var| trail.is_assigned(var))
}

/// The literals over a column's `atoms` that a bound implies, less most of those that the `old` bound did.
pub(super) fn decided<'a>(
    atoms: &'a [Atom],
    side: Side,
    value: &'a Delta,
    old: Option<&Delta>,
) -> impl Iterator<Item = Lit> + use<'a> {
    let (low, high) = if side == Side::Lower { (old, Some(value)) } else { (Some(value), old) };
    let start = low.map_or(0, |low| atoms.partition_point(|atom| atom.constant < low.real));
    let end = high.map_or(atoms.len(), |high| atoms.partition_point(|atom| atom.constant <= high.real));
    let inside = Signs::from(mcsat_algebra::Sign::from((!side).beyond()));
    atoms[start..end.max(start)].iter().filter_map(move |atom| {
        let possible = match value.compare(&atom.constant) {
            Ordering::Equal => inside | Signs::EQ,
            order if order == side.beyond() => return None,
            _ => inside,
        };
        let truth = [true, false].into_iter().find(|&truth| possible & atom.signs.with_truth(!truth) == Signs::NONE);
        truth.map(|truth| atom.var.lit(truth))
    })
}
