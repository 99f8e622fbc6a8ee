//! Which of the given constraints a derived one rests on.

use smallvec::SmallVec;

use super::Premise;

/// A set of small numbers.
#[derive(Clone, Debug, Default)]
pub(super) struct Origin {
    words: SmallVec<[u64; 2]>,
    /// If there is a log: the inference that gave the constraint, or the contradiction.
    pub step: Premise,
}

impl Origin {
    pub fn single(index: usize) -> Self {
        let mut words = SmallVec::from_elem(0, index / 64 + 1);
        words[index / 64] = 1 << (index % 64);
        Self { words, step: 0 }
    }

    pub fn by(self, step: Premise) -> Self {
        Self { step, ..self }
    }

    #[inline]
    pub fn add(&mut self, other: &Self) {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word |= other);
    }

    pub fn with(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.add(other);
        union
    }

    /// Removes `index`, and says whether it was there.
    pub fn take(&mut self, index: usize) -> bool {
        let bit = 1 << (index % 64);
        self.words.get_mut(index / 64).is_some_and(|word| std::mem::replace(word, *word & !bit) & bit != 0)
    }
}
