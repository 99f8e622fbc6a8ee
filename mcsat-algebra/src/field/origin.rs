//! Which of the given constraints a derived one rests on.

use smallvec::SmallVec;

/// A set of small numbers.
#[derive(Clone, Debug, Default)]
pub(super) struct Origin(SmallVec<[u64; 2]>);

impl Origin {
    pub fn single(index: usize) -> Self {
        let mut words = SmallVec::from_elem(0, index / 64 + 1);
        words[index / 64] = 1 << (index % 64);
        Self(words)
    }

    #[inline]
    pub fn add(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn with(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.add(other);
        union
    }

    /// Removes `index`, and says whether it was there.
    pub fn take(&mut self, index: usize) -> bool {
        let bit = 1 << (index % 64);
        self.0.get_mut(index / 64).is_some_and(|word| std::mem::replace(word, *word & !bit) & bit != 0)
    }
}
