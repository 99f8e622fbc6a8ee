//! Merges equations over a finite field.

use mcsat_algebra::{Budget, Element, Field, FieldPoly, Stopped};

use crate::term::{FieldExpander, Op, Sort, Term, TermStore};
use crate::threshold::Threshold;

/// Equations are merged up to this degree. Beyond it, finding the roots again costs more than it saves.
const MAX_MERGED_DEGREE: Threshold<u32> = Threshold(16, 2);

/// `term`, or if it is a disjunction of equations in one and the same variable, that their product is zero.
///
/// So the solver of systems sees a bit or a digit, where the search would try each combination of values.
pub(super) fn merged(
    terms: &mut TermStore,
    expander: &mut FieldExpander,
    term: Term,
    budget: &Budget,
) -> Result<Term, Stopped> {
    let field_of = |atom: Term| (*terms.op(atom) == Op::Eq).then(|| terms.sort(terms.args(atom)[0]).as_field())?;
    let (Op::Or, disjuncts @ [first, ..]) = (terms.op(term), terms.args(term)) else { return Ok(term) };
    let is_common = |field: &&Field| disjuncts.iter().all(|&atom| field_of(atom) == Some(field));
    let Some(field) = field_of(*first).filter(is_common).cloned() else { return Ok(term) };
    let (mut product, mut variable) = (FieldPoly::constant(Element::ONE), None);
    let atoms = disjuncts.to_vec();
    for atom in atoms {
        let Some((_, factor)) = expander.equation(terms, atom, budget)? else { return Ok(term) };
        let [x] = factor.variables()[..] else { return Ok(term) };
        if *variable.get_or_insert(x) != x || product.degree() + factor.degree() > MAX_MERGED_DEGREE.get() {
            return Ok(term);
        }
        product = product.mul(&factor, &field, budget)?;
    }
    if product.is_constant() {
        return Ok(Term::from_bool(product.is_zero()));
    }
    let (left, right) = (terms.field_polynomial(&product, &field), terms.field_constant(&field, Element::ZERO));
    Ok(terms.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::Bool))
}
