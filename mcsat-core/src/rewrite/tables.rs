//! A read from a long table of constants becomes a search tree over the index.
//!
//! It pays because lemmas would bring the table in one entry at a time, each along the whole chain of stores.

use std::collections::BTreeMap;

use mcsat_algebra::{Integer, Stopped};

use super::Words;
use super::array::unwrapped;
use super::normal::Step;
use crate::term::{Op, Term, Value};
use crate::threshold::Threshold;

/// A shorter table is left to lemmas.
const LONG_TABLE: Threshold<usize> = Threshold(64, 2);
/// So is any read once the trees have this many leaves in all, since lemmas bring in only the entries that matter.
const MAX_LEAVES: Threshold<usize> = Threshold(30_000, 12);

/// An index as a number, then as a term, and the element there.
type Entry = (Integer, (Term, Term));

impl Step<'_> {
    /// The element of `array` at `index`, an integer or a word that is not constant, if the array is such a table.
    pub(super) fn search_table(&mut self, mut array: Term, index: Term) -> Result<Option<Term>, Stopped> {
        let number = |value: &Value| value.as_integer().or(value.as_bit_vector().map(|word| &word.bits)).cloned();
        let mut entries = BTreeMap::new();
        while let (Op::Update, &[below, key, element]) = (self.terms.op(array), self.terms.args(array))
            && let Some(place) = self.terms.value(key).and_then(number)
            && self.terms.value(element).is_some_and(|value| number(value).is_some())
            && self.terms.sort(key) == self.terms.sort(index)
            && *self.table_leaves + entries.len() < MAX_LEAVES.get()
        {
            self.budget.spend(5)?;
            entries.entry(place).or_insert((key, element));
            array = below;
        }
        if entries.len() < LONG_TABLE.get() {
            return Ok(None);
        }
        *self.table_leaves += entries.len();
        let sort = self.terms.sort(array).as_function().expect("an array").range.clone();
        let elsewhere = match self.look_up(&mut array, &[index])? {
            Some(element) => unwrapped(self.terms, element),
            None => self.terms.intern(Op::Apply, &[array, index], sort),
        };
        self.search_tree(unwrapped(self.terms, index), &Vec::from_iter(entries), (false, None), elsewhere).map(Some)
    }

    /// For an index that is less than `end`, and at least the first of `entries` if it `has_floor`.
    fn search_tree(
        &mut self,
        index: Term,
        entries: &[Entry],
        (has_floor, end): (bool, Option<&Integer>),
        elsewhere: Term,
    ) -> Result<Term, Stopped> {
        let sort = self.terms.sort(elsewhere).clone();
        self.budget.spend(100)?;
        if let [(place, (key, element))] = entries {
            let is_sure = has_floor && end == Some(&(place + &Integer::ONE));
            let is_hit = if is_sure { Term::TRUE } else { self.equal(index, *key)? };
            return self.choice(is_hit, *element, elsewhere, sort);
        }
        let (low, high) = entries.split_at(entries.len().next_power_of_two() / 2);
        let (place, (pivot, _)) = &high[0];
        let is_low = match self.terms.sort(index).width() {
            Some(_) => Words::with_logic(self.terms).less(index, *pivot),
            None => self.comparison(Op::Lt, index, *pivot)?,
        };
        let low = self.search_tree(index, low, (has_floor, Some(place)), elsewhere)?;
        let high = self.search_tree(index, high, (true, end), elsewhere)?;
        self.choice(is_low, low, high, sort)
    }
}
