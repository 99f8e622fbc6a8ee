//! Normal forms of reads and stores: what the indices alone decide is decided here.

use mcsat_algebra::Stopped;

use super::normal::Step;
use crate::term::{Op, Sort, Term, TermStore, Value};

/// A term for `value` in which no constant is an array: an array is stores over a constant array.
pub fn spelled_out(terms: &mut TermStore, value: &Value, sort: &Sort) -> Term {
    terms.spell(value, sort, |terms, value, sort| match value.as_rational() {
        Some(number) => terms.rational(number.clone()),
        None => terms.constant(value.clone(), sort.clone()),
    })
}

impl Step<'_> {
    /// The normal form of the read, store or constant array `term` with the arguments `args`.
    pub(super) fn array(&mut self, term: Term, args: &[Term]) -> Result<Term, Stopped> {
        if let (Op::Apply, &[array, address]) = (self.terms.op(term), args)
            && self.address_width(array).is_some()
        {
            return self.load(array, address);
        }
        let mut args = args.iter().map(|&arg| self.foreign(arg)).collect::<Result<Vec<_>, _>>()?;
        match (self.terms.op(term), &mut args[..]) {
            (Op::Apply, [array, point @ ..]) if self.is_plain => {
                if point.iter().all(|&index| self.terms.value(index).is_some())
                    && let Some(element) = self.look_up(array, point)?
                {
                    return Ok(unwrapped(self.terms, element));
                }
            }
            _ if self.is_plain => {}
            (Op::Apply, [array, point @ ..]) => {
                if let Some(element) = self.look_up(array, point)? {
                    return Ok(unwrapped(self.terms, element));
                }
                if let &mut [index] = point
                    && self.terms.value(index).is_none()
                    && let Some(element) = self.search_table(*array, index)?
                {
                    return Ok(element);
                }
            }
            (Op::Update, [array, point @ .., element]) => {
                if let (Op::Update, [below, written @ .., _]) = (self.terms.op(*array), self.terms.args(*array))
                    && written == point
                {
                    *array = *below;
                }
                if *self.terms.op(*element) == Op::Apply
                    && self.terms.args(*element).split_first() == Some((array, point))
                {
                    return Ok(*array);
                }
            }
            _ => {}
        }
        Ok(self.terms.with_args(term, &args))
    }

    /// Moves `array` below the stores that surely miss `point`, and gives the element there if that is then known.
    pub(super) fn look_up(&mut self, array: &mut Term, point: &[Term]) -> Result<Option<Term>, Stopped> {
        while let (Op::Update, [below, written @ .., element]) = (self.terms.op(*array), self.terms.args(*array)) {
            if written == point {
                return Ok(Some(*element));
            }
            let (below, written) = (*below, written.to_vec());
            if !self.surely_differ(point, &written)? {
                return Ok(None);
            }
            *array = below;
        }
        Ok((*self.terms.op(*array) == Op::ConstArray).then(|| self.terms.args(*array)[0]))
    }

    fn surely_differ(&mut self, first: &[Term], second: &[Term]) -> Result<bool, Stopped> {
        for (&left, &right) in first.iter().zip(second) {
            self.budget.spend(5)?;
            let is_evident = !self.is_plain || self.terms.value(right).is_some();
            if is_evident && self.equal(unwrapped(self.terms, left), unwrapped(self.terms, right))? == Term::FALSE {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

pub(super) fn unwrapped(terms: &TermStore, term: Term) -> Term {
    if *terms.op(term) == Op::Purified { terms.args(term)[0] } else { term }
}
