//! A set of columns that remembers the order in which they came.

use super::Column;

#[derive(Debug, Default)]
pub struct ColumnSet {
    members: Vec<Column>,
    is_member: Vec<bool>,
}

impl ColumnSet {
    /// Adds `column`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, column: Column) -> bool {
        if column >= self.is_member.len() {
            self.is_member.resize(column + 1, false);
        }
        let is_new = !std::mem::replace(&mut self.is_member[column], true);
        if is_new {
            self.members.push(column);
        }
        is_new
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Column> {
        self.members.pop().inspect(|&column| self.is_member[column] = false)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(Column) -> bool) {
        self.members.retain(|&column| {
            self.is_member[column] = keep(column);
            self.is_member[column]
        });
    }

    pub fn clear(&mut self) {
        self.retain(|_| false);
    }
}

impl std::ops::Deref for ColumnSet {
    type Target = [Column];

    fn deref(&self) -> &[Column] {
        &self.members
    }
}
