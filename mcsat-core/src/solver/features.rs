//! The structural features by which a schedule is chosen.

use crate::term::{Op, Sort, Term, TermSet, TermStore, Visit};
use crate::threshold::Threshold;

/// What has occurred in any formula so far.
#[derive(Debug, Default)]
pub(super) struct Features {
    observed: TermSet,
    numbers: usize,
    pub is_non_linear: bool,
    pub has_integers: bool,
    pub has_bit_vectors: bool,
    pub has_fields: bool,
}

impl Features {
    /// Whether there are so few numbers that cells under a fixed order are often the quickest way, and no field.
    pub fn is_small(&self) -> bool {
        self.numbers <= Threshold(16, 2).get() && !self.has_fields
    }

    /// Notes the features of formulas in normal form.
    pub fn observe(&mut self, terms: &TermStore, formulas: &[Term]) {
        for term in terms.post_order(formulas, |term| Visit::unless(self.observed.contains(term))) {
            self.observed.insert(term);
            let is_unknown = |arg: &&Term| terms.value(**arg).is_none();
            self.has_bit_vectors |= terms.sort(term).width().is_some();
            self.has_fields |= terms.sort(term).as_field().is_some();
            self.numbers +=
                usize::from(matches!(terms.op(term), Op::Symbol(_) | Op::Apply) && terms.sort(term).is_numeric());
            self.has_integers |= *terms.sort(term) == Sort::Int && terms.args(term).is_empty() && is_unknown(&&term)
                || matches!(terms.op(term), Op::IntDiv | Op::ToInt);
            self.is_non_linear |= match terms.op(term) {
                Op::Pow(_) => true,
                Op::Mul => terms.args(term).iter().filter(is_unknown).count() > 1,
                Op::Root(_) => true,
                Op::Div | Op::IntDiv | Op::Mod => is_unknown(&&terms.args(term)[1]),
                _ => false,
            };
        }
    }
}
