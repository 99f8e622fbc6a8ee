//! Elimination of a variable of degree two at most, whose coefficients may be polynomials.
//!
//! Each constraint forbids a few intervals, and together these cover the line. They still do wherever the polynomials
//! keep their shapes and each interval of a chain reaches the next. For linear constraints that is Fourier-Motzkin.

use mcsat_algebra::{Integer, Poly, Sign};

use super::super::atoms::Constraint;
use super::super::certify::{Inference, Link};
use super::super::feasible::{Cut, Side, Span};
use super::super::variable;
use super::{Explainer, gap_ends};
use crate::search::{Fault, Var};
use crate::term::{Condition, Signs};

/// A forbidden interval, with the polynomials whose roots are its ends.
struct Forbidden {
    span: Span,
    from: Poly,
    to: Poly,
    /// What forbids it, unless it lies between two integers.
    constraint: Option<Constraint>,
}

impl Explainer<'_, '_> {
    pub(super) fn cover(&mut self, x: Var, core: &[Constraint], gaps: &[Integer]) -> Result<(), Fault> {
        let mut forbidden = Vec::new();
        for constraint in core {
            let opposite = Constraint { signs: !constraint.signs, ..*constraint };
            for span in opposite.solutions(x, &mut self.atoms.polys, self.cx.budget)?.spans() {
                let poly = Poly::clone(self.atoms.polys.get(constraint.poly));
                forbidden.push(Forbidden {
                    span: span.clone(),
                    from: poly.clone(),
                    to: poly,
                    constraint: Some(*constraint),
                });
            }
        }
        for k in gaps {
            let [from, to] = gap_ends(x, k);
            let ends = (Cut::At(k.clone().into(), Side::Above), Cut::At((k + &Integer::ONE).into(), Side::Below));
            forbidden.push(Forbidden { span: Span { from: ends.0, to: ends.1 }, from, to, constraint: None });
        }
        let (mut last, mut links, mut overlaps): (Option<&Forbidden>, _, _) = (None, Vec::new(), Vec::new());
        while last.is_none_or(|last| last.span.to != Cut::Top) {
            let reached = last.map_or(&Cut::Bottom, |last| &last.span.to);
            let extends = |next: &&Forbidden| next.span.from <= *reached && next.span.to > *reached;
            let next = forbidden.iter().filter(extends).max_by_key(|next| &next.span.to);
            let next = next.ok_or_else(|| Fault::internal("forbidden intervals leave a gap"))?;
            if next.from.degree(variable(x)) == 2 {
                self.assume_shape(x, &next.from)?;
            }
            if let Some(last) = last {
                self.assume_overlap(x, last, next)?;
            }
            if self.notes.is_some() {
                links.push(self.link(x, next)?);
                let overlap = self.assumed.pop().filter(|_| last.is_some());
                overlaps.extend(overlap.map(|claim| Condition { poly: Poly::clone(&claim.poly), signs: claim.signs }));
            }
            last = Some(next);
        }
        self.note(|_| Inference::Cover(links, overlaps));
        Ok(())
    }

    fn link(&self, x: Var, Forbidden { span, from, to, constraint }: &Forbidden) -> Result<Link, Fault> {
        let end = |cut: &Cut, poly: &Poly| {
            let Cut::At(_, side) = cut else { return Ok::<_, Fault>(None) };
            let slope = self.sign(&poly.coefficient(variable(x), 1))?;
            Ok(Some((poly.clone(), slope, if *side == Side::Below { Signs::GE } else { Signs::GT }.times(slope))))
        };
        Ok(Link { claim: constraint.map(|own| self.claim(own)), ends: [end(&span.from, from)?, end(&span.to, to)?] })
    }

    /// Adds the conditions under which `lower` reaches `upper`.
    fn assume_overlap(&mut self, x: Var, lower: &Forbidden, upper: &Forbidden) -> Result<(), Fault> {
        let mut ends = [&lower.to, &upper.from];
        ends.sort_by_key(|poly| poly.degree(variable(x)));
        if let [p, q] = ends
            && q.degree(variable(x)) == 2
        {
            self.assume_sign(p.leading_coefficient(variable(x)))?;
            return self.assume_places(x, p, q);
        }
        let parts = |poly: &Poly| (poly.coefficient(variable(x), 1), poly.coefficient(variable(x), 0));
        let ((a, b), (c, d)) = (parts(&lower.to), parts(&upper.from));
        // The first root minus the second is (a d - c b) / (a c).
        let difference = &a.product(&d, self.cx.budget)? - &c.product(&b, self.cx.budget)?;
        let scale: Sign = self.assume_sign(a)? * self.assume_sign(c)?;
        let both_open =
            matches!((&lower.span.to, &upper.span.from), (Cut::At(_, Side::Below), Cut::At(_, Side::Above)));
        self.assume(difference, if both_open { Signs::GT } else { Signs::GE }.times(scale))
    }
}
