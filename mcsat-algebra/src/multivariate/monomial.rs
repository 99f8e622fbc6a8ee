//! Variables and products of their powers.

use std::cmp::Ordering;
use std::ops::Mul;

use smallvec::SmallVec;

/// A variable of a polynomial. Ids may be sparse, and their order is not an order of elimination.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub u32);

type Powers = SmallVec<[(Variable, u32); 2]>;

/// A product of powers of variables, ordered lexicographically with the lowest id most significant.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    /// Variables strictly rise, and no exponent is zero.
    powers: Powers,
}

impl Monomial {
    /// The empty product.
    pub fn one() -> Self {
        Self::default()
    }

    /// `x` to the power `exponent`.
    pub fn power(x: Variable, exponent: u32) -> Self {
        Self::from_sorted([(x, exponent)])
    }

    /// The product of `powers`, which may come in any order and repeat a variable.
    pub fn from_powers(powers: impl IntoIterator<Item = (Variable, u32)>) -> Self {
        let Self { mut powers } = Self::from_sorted(powers);
        powers.sort_unstable();
        powers.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = add_exponents(kept.1, next.1);
            }
            same
        });
        Self { powers }
    }

    /// The product of `powers`, whose variables strictly rise.
    pub(crate) fn from_sorted(powers: impl IntoIterator<Item = (Variable, u32)>) -> Self {
        Self { powers: powers.into_iter().filter(|power| power.1 > 0).collect() }
    }

    /// The variables in rising order, each with its positive exponent.
    #[inline]
    pub fn powers(&self) -> &[(Variable, u32)] {
        &self.powers
    }

    /// Whether this is the empty product.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.powers.is_empty()
    }

    /// The sum of the exponents.
    pub fn degree(&self) -> u32 {
        self.powers.iter().fold(0, |sum, power| sum.saturating_add(power.1))
    }

    /// The exponent of `x`.
    #[inline]
    pub fn degree_in(&self, x: Variable) -> u32 {
        self.powers.iter().find(|power| power.0 == x).map_or(0, |power| power.1)
    }

    /// This monomial with `x` left out.
    pub fn without(&self, x: Variable) -> Self {
        Self::from_sorted(self.powers.iter().copied().filter(|power| power.0 != x))
    }

    /// The quotient, if `divisor` divides this monomial.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let divides = divisor.powers.iter().all(|&(x, exponent)| self.degree_in(x) >= exponent);
        divides.then(|| Self::from_sorted(self.powers.iter().map(|&(x, e)| (x, e - divisor.degree_in(x)))))
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        Self::from_sorted(self.powers.iter().map(|&(x, e)| (x, e.min(other.degree_in(x)))))
    }
}

/// Budgeted products stop far below an overflow, so only a misuse of the operators gets here.
fn add_exponents(a: u32, b: u32) -> u32 {
    a.checked_add(b).expect("an exponent fits 32 bits")
}

impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Self { powers: Powers::from_slice(&self.powers) }
    }
}

impl Mul for &Monomial {
    type Output = Monomial;

    fn mul(self, other: &Monomial) -> Monomial {
        let (mut left, mut right) = (self.powers(), other.powers());
        let mut powers = Powers::new();
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            let power;
            (power, left, right) = match a.0.cmp(&b.0) {
                Ordering::Less => (*a, left_rest, right),
                Ordering::Greater => (*b, left, right_rest),
                Ordering::Equal => ((a.0, add_exponents(a.1, b.1)), left_rest, right_rest),
            };
            powers.push(power);
        }
        powers.extend_from_slice(if left.is_empty() { right } else { left });
        Monomial { powers }
    }
}

impl Mul for Monomial {
    type Output = Monomial;

    fn mul(self, other: Monomial) -> Monomial {
        &self * &other
    }
}

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.powers().iter().zip(other.powers()).find(|(a, b)| a != b) {
            Some((a, b)) => b.0.cmp(&a.0).then(a.1.cmp(&b.1)),
            None => self.powers.len().cmp(&other.powers.len()),
        }
    }
}

impl PartialOrd for Monomial {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
