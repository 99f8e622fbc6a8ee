//! Rows by the hash of their signature: the roots of their arguments.
//!
//! This is the e-graph's inner loop, so no key is stored, and since entries go in the reverse of the order in which
//! they came, each is the head of its chain when it goes.

use super::RowId;
use crate::search::Level;
use crate::search::backtrack::Stack;
use crate::threshold::Threshold;

const END: u32 = u32::MAX;
const LEAST_CHAINS: Threshold<usize> = Threshold(64, 2);

#[derive(Debug, Default)]
pub(super) struct Signatures {
    /// The newest entry of each chain. Their number is a power of two.
    heads: Vec<u32>,
    /// By entry: the next older one of its chain.
    older: Vec<u32>,
    entries: Stack<(u32, RowId)>,
}

impl Signatures {
    /// The newest row that was entered with `hash` and that `matches`.
    #[inline]
    pub fn find(&self, hash: u32, matches: impl Fn(RowId) -> bool) -> Option<RowId> {
        let mut entry = *self.heads.get(hash as usize & self.heads.len().wrapping_sub(1))?;
        while let Some(&(entered, row)) = self.entries.get(entry as usize) {
            if entered == hash && matches(row) {
                return Some(row);
            }
            entry = self.older[entry as usize];
        }
        None
    }

    #[inline]
    pub fn insert(&mut self, level: Level, hash: u32, row: RowId) {
        self.entries.push(level, (hash, row));
        if 2 * self.entries.len() > self.heads.len() {
            self.heads = vec![END; LEAST_CHAINS.get().max(2 * self.heads.len())];
            self.older.clear();
        }
        let mask = self.heads.len() - 1;
        for (entry, &(hash, _)) in (self.older.len() as u32..).zip(&self.entries[self.older.len()..]) {
            self.older.push(std::mem::replace(&mut self.heads[hash as usize & mask], entry));
        }
    }

    pub fn undo_from(&mut self, level: Level) {
        let mask = self.heads.len().wrapping_sub(1);
        for (hash, _) in self.entries.undo_from(level) {
            self.heads[hash as usize & mask] = self.older.pop().unwrap_or(END);
        }
    }
}
