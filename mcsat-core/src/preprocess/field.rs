//! Which equations over a finite field are solved for a symbol.

use mcsat_algebra::{Field, FieldPoly};

use crate::term::{Term, TermStore};

/// A symbol that `poly = 0` gives as a linear function of at most one other term, and that function.
///
/// Longer definitions stay: substituting the gates of a circuit into each other would double the degree at each.
pub(super) fn solution(
    terms: &mut TermStore,
    poly: FieldPoly,
    field: &Field,
    solvable: &[Term],
) -> Option<(Term, Term)> {
    let &symbol = solvable.last().filter(|_| poly.degree() == 1 && poly.variables().len() <= 2)?;
    let coefficient = &poly.terms().iter().find(|term| term.0.degree_in(symbol.into()) == 1)?.1;
    let factor = field.neg(&field.inverse(coefficient));
    let definition = FieldPoly::variable(symbol.into()).add_scaled(&factor, &poly, field);
    Some((symbol, terms.field_polynomial(&definition, field)))
}
