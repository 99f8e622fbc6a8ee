//! Values of functions and arrays, in a canonical form.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{FunctionSort, Sort, Value};

/// A function that takes its default value at all but finitely many points.
///
/// Equal functions are equal values: over a finite domain the default is the least of the most frequent results.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionValue {
    default: Value,
    /// Sorted by argument, and none maps to the default.
    entries: Vec<(Vec<Value>, Value)>,
}

impl FunctionValue {
    /// The function that is `default` outside `entries`. Of two entries for one point, the later counts.
    pub fn new(sort: &FunctionSort, default: Value, entries: impl IntoIterator<Item = (Vec<Value>, Value)>) -> Self {
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.reverse();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|a, b| a.0 == b.0);
        entries.retain(|(_, value)| *value != default);
        let function = Self { default, entries };
        match Sort::product_cardinality(&sort.domain) {
            Some(points) if points <= 2 * function.entries.len() as u64 => function.elect_default(&sort.domain),
            _ => function,
        }
    }

    /// The same function over a finite domain, with the canonical default.
    fn elect_default(self, domain: &[Sort]) -> Self {
        let points = (0..).map_while(|index| Value::nth_tuple(domain, index));
        let mut entries: Vec<_> = points.map(|point| (point.clone(), self.get(&point).clone())).collect();
        let mut counts = BTreeMap::new();
        entries.iter().for_each(|(_, value)| *counts.entry(value).or_insert(0usize) += 1);
        let winner = counts.into_iter().min_by_key(|&(_, count)| Reverse(count));
        let default = winner.map_or(self.default, |(value, _)| value.clone());
        entries.retain(|(_, value)| *value != default);
        entries.sort();
        Self { default, entries }
    }

    /// The result at `point`.
    pub fn get(&self, point: &[Value]) -> &Value {
        match self.entries.binary_search_by(|entry| entry.0.as_slice().cmp(point)) {
            Ok(index) => &self.entries[index].1,
            Err(_) => &self.default,
        }
    }

    /// This function, but with `value` at `point`.
    pub fn updated(&self, sort: &FunctionSort, point: Vec<Value>, value: Value) -> Self {
        Self::new(sort, self.default.clone(), self.entries.iter().cloned().chain([(point, value)]))
    }

    pub(crate) fn set(&mut self, sort: &FunctionSort, point: &[Value], value: Value) {
        let is_dense =
            Sort::product_cardinality(&sort.domain).is_some_and(|points| points <= 2 * self.entries.len() as u64 + 2);
        match self.entries.binary_search_by(|entry| entry.0.as_slice().cmp(point)) {
            _ if is_dense => *self = self.updated(sort, point.to_vec(), value),
            Ok(index) if value == self.default => drop(self.entries.remove(index)),
            Ok(index) => self.entries[index].1 = value,
            Err(_) if value == self.default => {}
            Err(index) => self.entries.insert(index, (point.to_vec(), value)),
        }
    }

    /// The result at every point outside [`Self::entries`].
    pub fn default(&self) -> &Value {
        &self.default
    }

    /// The points where the result is not the default, in rising order, each with its result.
    pub fn entries(&self) -> &[(Vec<Value>, Value)] {
        &self.entries
    }
}
