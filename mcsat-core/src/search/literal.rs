//! Variables of the trail, and literals over the Boolean ones.

use std::ops::Not;

/// Something that the trail can assign: a Boolean, an atom, or a term that some plugin treats as atomic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// A dense number, for tables over variables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that says that this variable is `truth`.
    #[inline]
    pub fn lit(self, truth: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(!truth))
    }
}

/// A Boolean variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(super) u32);

impl Lit {
    /// True on every trail.
    pub const TRUE: Self = Self(0);
    /// False on every trail.
    pub const FALSE: Self = Self(1);

    /// The variable.
    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Whether this is the variable itself and not its negation.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// This literal if `truth` holds, else its negation.
    #[inline]
    pub fn with_truth(self, truth: bool) -> Self {
        Self(self.0 ^ u32::from(!truth))
    }

    /// A dense number, for tables over literals.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
