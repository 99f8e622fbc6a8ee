//! Notes what an explanation infers, while a certificate is being written.

use std::sync::Arc;

use mcsat_algebra::{Integer, Point};

use super::super::atoms::Constraint;
use super::super::certify::{Cell, Claim, Inference, Level, Notes};
use super::super::polynomials::PolyId;
use super::super::variable;
use super::Explainer;
use crate::search::{Fault, Var};

impl Explainer<'_, '_> {
    /// Begins the notes on why `core` leaves `x` no value.
    pub(super) fn begin_notes(&mut self, x: Var, core: &[Constraint]) {
        if self.cx.certifies() {
            let vars = core.iter().flat_map(|constraint| self.atoms.polys.vars(constraint.poly));
            let terms = vars.filter_map(|&var| Some((variable(var), self.cx.term_of(var)?))).collect();
            self.notes = Some(Notes { x: variable(x), terms, inferences: Vec::new() });
        }
    }

    pub(super) fn note(&mut self, inference: impl FnOnce(&Self) -> Inference) {
        if let Some(mut notes) = self.notes.take() {
            notes.inferences.push(inference(self));
            self.notes = Some(notes);
        }
    }

    pub(super) fn claim(&self, Constraint { poly, signs, root }: Constraint) -> Claim {
        Claim { poly: self.atoms.polys.get(poly).clone(), signs, root }
    }

    /// Notes a cell without bounds. Its projection relies on `equation`, and `factors` are those of the other constraints.
    pub(super) fn note_cell(
        &mut self,
        x: Var,
        (equation, core): (Option<&Constraint>, &[Constraint]),
        gaps: &[Integer],
        factors: impl Iterator<Item = PolyId>,
    ) {
        self.note(|this| {
            let (polys, trail) = (&this.atoms.polys, this.cx.trail());
            let mut vars = Vec::from_iter(core.iter().flat_map(|own| polys.vars(own.poly)).filter(|&&y| y != x));
            vars.sort_unstable_by_key(|&&y| trail.position(y));
            vars.dedup();
            let level = |y| Level { y, value: polys.point.value(y).clone(), index: None, bounds: Default::default() };
            let core = equation.into_iter().chain(core.iter().filter(|&own| Some(own) != equation));
            let mut factors = Vec::from_iter(factors);
            factors.sort_unstable();
            factors.dedup();
            Inference::Cell(Cell {
                core: core.map(|&own| this.claim(own)).collect(),
                gaps: gaps.to_vec(),
                factors: factors.into_iter().map(|factor| polys.get(factor).clone()).collect(),
                projection: Vec::new(),
                levels: vars.into_iter().map(|&y| level(variable(y))).collect(),
            })
        });
    }

    fn noted_cell(&mut self) -> Option<&mut Cell> {
        if let Inference::Cell(cell) = self.notes.as_mut()?.inferences.last_mut()? { Some(cell) } else { None }
    }

    fn noted_level(&mut self, y: Var) -> Option<&mut Level> {
        self.noted_cell()?.levels.iter_mut().find(|level| level.y == variable(y))
    }

    pub(super) fn note_projection(&mut self, polys: impl Iterator<Item = PolyId>) {
        if self.notes.is_some() {
            let polys = Vec::from_iter(polys.map(|poly| Arc::clone(self.atoms.polys.get(poly))));
            self.noted_cell().into_iter().for_each(|cell| cell.projection.clone_from(&polys));
        }
    }

    /// Notes that the conditions assumed since the last bound are the lower or the upper bound of `y`.
    pub(super) fn note_bound(&mut self, y: Var, is_upper: bool) {
        let claims = std::mem::take(&mut self.assumed);
        if let Some(level) = self.noted_level(y) {
            level.bounds[usize::from(is_upper)] = claims;
        }
    }

    /// Like [`Self::note_bound`], where `y` is on a root of `poly`.
    pub(super) fn note_section(&mut self, y: Var, poly: PolyId) -> Result<(), Fault> {
        self.note_bound(y, false);
        if self.noted_level(y).is_some_and(|level| level.value.as_rational().is_none()) {
            let table = self.atoms.polys.table(poly, y, self.cx.budget)?;
            self.noted_level(y)
                .into_iter()
                .for_each(|level| level.index = table.roots.binary_search(&level.value).ok());
        }
        Ok(())
    }
}
