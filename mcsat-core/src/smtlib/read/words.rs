//! The texts of tokens, each stored once, so that names are looked up by index.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::term::{Grouping, OPERATORS, Op};

/// The text of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word(pub(super) u32);

impl Word {
    /// The variable of a `root-obj`.
    pub const X: Self = Self(OPERATORS.len() as u32);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The operator of this name. The first words are the names of [`OPERATORS`], in order.
    pub fn operator(self) -> Option<(&'static Op, Grouping)> {
        OPERATORS.get(self.index()).map(|(_, op, grouping)| (op, *grouping))
    }
}

#[derive(Debug)]
pub struct Words {
    letters: String,
    /// Word `i` lies between `bounds[i]` and `bounds[i + 1]`.
    bounds: Vec<usize>,
    table: HashTable<(Word, u32)>,
}

fn hash(text: &str) -> u32 {
    FxBuildHasher.hash_one(text.as_bytes()) as u32
}

/// The table keeps 32 bits of each hash, and wants entropy at both ends of 64.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Words {
    pub fn new() -> Self {
        let mut words = Self { letters: String::new(), bounds: vec![0], table: HashTable::with_capacity(400) };
        for (index, name) in OPERATORS.iter().map(|entry| entry.0).chain(["x"]).enumerate() {
            if words.intern(name).index() != index {
                words.append(name);
            }
        }
        words
    }

    /// The word with this text, if there is one.
    #[inline]
    pub fn find(&self, text: &str) -> Option<Word> {
        self.table.find(spread(hash(text)), |&(word, _)| self.text(word) == text).map(|&(word, _)| word)
    }

    pub fn intern(&mut self, text: &str) -> Word {
        if let Some(word) = self.find(text) {
            return word;
        }
        let (word, hash) = (self.append(text), hash(text));
        self.table.insert_unique(spread(hash), (word, hash), |&(_, hash)| spread(hash));
        word
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Forgets all words but the first `count` and the built-in ones.
    pub fn truncate(&mut self, count: usize) {
        while self.count() > count.max(Word::X.index() + 1) {
            let last = Word(self.count() as u32 - 1);
            let hash = hash(self.text(last));
            self.table.find_entry(spread(hash), |&(word, _)| word == last).map(|entry| entry.remove()).ok();
            self.bounds.pop();
            self.letters.truncate(self.bounds[last.index()]);
        }
    }

    fn append(&mut self, text: &str) -> Word {
        self.letters.push_str(text);
        self.bounds.push(self.letters.len());
        Word(self.bounds.len() as u32 - 2)
    }

    pub fn text(&self, word: Word) -> &str {
        &self.letters[self.bounds[word.index()]..self.bounds[word.index() + 1]]
    }
}
