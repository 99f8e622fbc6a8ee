//! The structural features by which a schedule is chosen.

use crate::term::{BvOp, FfOp, Op, Sort, Term, TermSet, TermStore, Visit};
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
    /// A quotient, a remainder or a floor of numbers.
    has_rounding: bool,
    /// A quotient or a product of wide words, or a word that is read as a number.
    has_word_arithmetic: bool,
    /// A long sum in a prime field, as a decomposition into bits is.
    has_field_sum: bool,
}

impl Features {
    /// Whether there are so few numbers that cells under a fixed order are often the quickest way, and no field.
    pub fn is_small(&self) -> bool {
        self.numbers <= Threshold(16, 2).get() && !self.has_fields
    }

    /// Whether the problem may be easier in other terms, given whether it `is_tracked`.
    pub fn invites_restating(&self, is_tracked: bool) -> bool {
        self.has_word_arithmetic || self.has_field_sum || self.is_non_linear && (self.has_rounding || is_tracked)
    }

    /// Notes the features of formulas in normal form.
    pub fn observe(&mut self, terms: &TermStore, formulas: &[Term]) {
        for term in terms.post_order(formulas, |term| Visit::unless(self.observed.contains(term))) {
            self.observed.insert(term);
            let is_unknown = |arg: &&Term| terms.value(**arg).is_none();
            self.has_bit_vectors |= terms.sort(term).width().is_some();
            self.has_fields |= terms.sort(term).as_field().is_some();
            self.numbers += usize::from(
                matches!(terms.op(term), Op::Symbol(_) | Op::Apply | Op::Select(_)) && terms.sort(term).is_numeric(),
            );
            self.has_integers |= *terms.sort(term) == Sort::Int
                && matches!(terms.op(term), Op::Symbol(_) | Op::Select(_))
                || matches!(terms.op(term), Op::IntDiv | Op::ToInt);
            self.has_field_sum |= matches!(terms.op(term), Op::Ff(FfOp::Add | FfOp::BitSum))
                && terms.args(term).len() >= Threshold(8, 3).get()
                && terms.sort(term).as_field().is_some_and(|field| field.degree() == 1);
            self.has_rounding |= matches!(terms.op(term), Op::IntDiv | Op::Mod | Op::ToInt);
            self.has_word_arithmetic |= match terms.op(term) {
                Op::Bv(BvOp::Mul | BvOp::Udiv | BvOp::Urem) => terms.sort(term).width() >= Some(Threshold(8, 2).get()),
                op => matches!(op, Op::Bv(BvOp::UbvToInt | BvOp::IntToBv(_))),
            };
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
