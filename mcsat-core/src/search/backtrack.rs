//! Containers that undo their changes level by level, so that no plugin writes its own undo.
//!
//! Each change names the level at which it is made. `undo_from(level)` reverts the changes of that level and above.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Level, Lit, Trail};
use crate::term::slot;

/// A stack whose items go with the level that pushed them.
#[derive(Debug)]
pub struct Stack<T> {
    items: Vec<T>,
    /// Each level that pushed, with the length before it did.
    marks: Vec<(Level, usize)>,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self { items: Vec::new(), marks: Vec::new() }
    }
}

impl<T> Stack<T> {
    /// Pushes `item`.
    #[inline]
    pub fn push(&mut self, level: Level, item: T) {
        if self.marks.last().is_none_or(|&(marked, _)| marked < level) {
            self.marks.push((level, self.items.len()));
        }
        self.items.push(item);
    }

    /// Pops what `level` and the levels above pushed, and yields it, newest first.
    pub fn undo_from(&mut self, level: Level) -> impl Iterator<Item = T> {
        let mut length = self.items.len();
        while let Some((_, before)) = self.marks.pop_if(|(marked, _)| *marked >= level) {
            length = before;
        }
        self.items.drain(length..).rev()
    }

    /// Like [`Self::undo_from`], for items that need no more care.
    pub fn truncate_from(&mut self, level: Level) {
        drop(self.undo_from(level));
    }
}

impl<T> std::ops::Deref for Stack<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

/// One value.
#[derive(Debug, Default)]
pub struct Cell<T> {
    value: T,
    saved: Vec<(Level, T)>,
}

impl<T: Copy> Cell<T> {
    /// The value.
    #[inline]
    pub fn get(&self) -> T {
        self.value
    }

    /// Sets the value.
    #[inline]
    pub fn set(&mut self, level: Level, value: T) {
        if self.saved.last().is_none_or(|&(saved, _)| saved < level) {
            self.saved.push((level, self.value));
        }
        self.value = value;
    }

    /// Reverts `level` and the levels above.
    pub fn undo_from(&mut self, level: Level) {
        while let Some((_, value)) = self.saved.pop_if(|(saved, _)| *saved >= level) {
            self.value = value;
        }
    }
}

/// How far a reader has got on the trail.
#[derive(Debug, Default)]
pub struct Cursor(Cell<usize>);

impl Cursor {
    /// The next assignment that the reader has not seen.
    #[inline]
    pub fn next(&mut self, trail: &Trail) -> Option<Lit> {
        let entry = *trail.entries().get(self.0.get())?;
        self.0.set(trail.level(), self.0.get() + 1);
        Some(entry)
    }

    /// Goes back to where the reader was before `level` began.
    pub fn undo_from(&mut self, level: Level) {
        self.0.undo_from(level);
    }
}

/// A table over dense indices, which holds the default wherever nothing was set.
#[derive(Debug, Default)]
pub struct Table<T> {
    values: Vec<T>,
    default: T,
    log: Stack<(usize, T)>,
}

impl<T: Default> Table<T> {
    /// The value at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> &T {
        self.values.get(index).unwrap_or(&self.default)
    }

    /// Sets the value at `index`.
    pub fn set(&mut self, level: Level, index: usize, value: T) {
        self.log.push(level, (index, std::mem::replace(slot(&mut self.values, index), value)));
    }

    /// Reverts `level` and the levels above.
    pub fn undo_from(&mut self, level: Level) {
        for (index, value) in self.log.undo_from(level) {
            self.values[index] = value;
        }
    }
}

/// A hash map.
#[derive(Debug)]
pub struct Map<K, V> {
    map: FxHashMap<K, V>,
    log: Stack<(K, Option<V>)>,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { map: FxHashMap::default(), log: Stack::default() }
    }
}

impl<K: Clone + Eq + Hash, V> Map<K, V> {
    /// The value at `key`.
    pub fn get(&self, key: &K) -> Option<&V> {
        self.map.get(key)
    }

    /// Sets the value at `key`.
    pub fn insert(&mut self, level: Level, key: K, value: V) {
        let old = self.map.insert(key.clone(), value);
        self.log.push(level, (key, old));
    }

    /// Reverts `level` and the levels above.
    pub fn undo_from(&mut self, level: Level) {
        for (key, old) in self.log.undo_from(level) {
            match old {
                Some(value) => self.map.insert(key, value),
                None => self.map.remove(&key),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn containers_return_to_the_state_before_a_level() {
        let (mut cell, mut table, mut map) = (Cell::default(), Table::default(), Map::default());
        for (level, value) in [(0, 1), (2, 2), (2, 3), (5, 4)] {
            cell.set(level, value);
            table.set(level, 7, value);
            map.insert(level, "key", value);
        }
        for (level, value) in [(6, 4), (3, 3), (1, 1), (0, 0)] {
            cell.undo_from(level);
            table.undo_from(level);
            map.undo_from(level);
            assert_eq!((cell.get(), *table.get(7), map.get(&"key").copied().unwrap_or(0)), (value, value, value));
        }
    }
}
