//! Coefficients as floats with exponents of their own, for reasoning about roots of any magnitude.

use smallvec::SmallVec;

use crate::{Integer, UPoly};

/// Scaled coefficients below `2^FLUSH_EXPONENT` become 0, which keeps slow subnormal floats away.
const FLUSH_EXPONENT: i64 = -700;
/// Even times the rounding unit this exceeds all that was flushed.
pub(super) const TINY: f64 = 1e-180;

pub(super) type Floats = SmallVec<[f64; 16]>;

/// The number `mantissa * 2^exponent`, where the mantissa is 0 or between 1/2 and 1 in size.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub(super) mantissa: f64,
    pub(super) exponent: i64,
}

/// `2^exponent`, which must be a normal float.
pub(super) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Term {
    /// The value to within two roundings.
    pub(super) fn new(value: &Integer) -> Self {
        let bits = value.bit_length();
        let dropped = bits.saturating_sub(62);
        Self {
            mantissa: (value >> dropped).to_f64() * power_of_two(dropped as i64 - bits as i64),
            exponent: bits as i64,
        }
    }

    /// The nearby term whose mantissa is in range again after a product or quotient.
    pub(super) fn times(self, factor: f64) -> Self {
        let product = self.mantissa * factor;
        let excess = if product == 0.0 { 0 } else { (product.abs().to_bits() >> 52) as i64 - 1022 };
        Self { mantissa: product * power_of_two(-excess), exponent: self.exponent + excess }
    }
}

/// The terms as floats, all divided by the power of two that brings the largest between 1/2 and 1.
pub(super) fn to_common_scale(terms: impl Iterator<Item = Term> + Clone) -> Floats {
    let top = terms.clone().filter(|term| term.mantissa != 0.0).map(|term| term.exponent).max().unwrap_or(0);
    let scale = |Term { mantissa, exponent }| {
        if (FLUSH_EXPONENT..=0).contains(&(exponent - top)) { mantissa * power_of_two(exponent - top) } else { 0.0 }
    };
    terms.map(scale).collect()
}

/// The coefficients of a polynomial that is not zero at 0.
pub(super) struct Terms(SmallVec<[Term; 12]>);

impl Terms {
    pub(super) fn new(polynomial: &UPoly) -> Self {
        Self(polynomial.coefficients().iter().map(Term::new).collect())
    }

    /// The coefficients of the polynomial at `2^octave * x`, on a common scale.
    pub(super) fn scaled(&self, octave: i64) -> Floats {
        let terms = self.0.iter().enumerate();
        to_common_scale(terms.map(|(power, &term)| Term { exponent: term.exponent + power as i64 * octave, ..term }))
    }

    /// The ascending `k` for which there may be a root from `2^k` to `2^(k+1)`. No other positive number is a root.
    pub(super) fn octaves_with_roots(&self) -> SmallVec<[i64; 16]> {
        let mut octaves = SmallVec::new();
        if let (Some(low), Some(high)) = (root_bound(self.0.iter()), root_bound(self.0.iter().rev())) {
            self.collect_octaves((-low, Some(0)), (high, Some(self.0.len() - 1)), &mut octaves);
        }
        octaves
    }

    /// By convexity, a term that dominates at two points does so between them, where there is then no root.
    fn collect_octaves(&self, low: (i64, Option<usize>), high: (i64, Option<usize>), found: &mut SmallVec<[i64; 16]>) {
        if low.0 >= high.0 || low.1.is_some() && low.1 == high.1 {
            return;
        }
        if low.0 + 1 == high.0 {
            return found.push(low.0);
        }
        let octave = low.0.midpoint(high.0);
        let middle = (octave, self.dominant(octave));
        self.collect_octaves(low, middle, found);
        self.collect_octaves(middle, high, found);
    }

    /// The power of the largest term at `2^octave`, if it outweighs all terms of the other sign together.
    fn dominant(&self, octave: i64) -> Option<usize> {
        let terms = self.scaled(octave);
        let (power, &largest) = terms.iter().enumerate().max_by_key(|(_, term)| term.abs().to_bits())?;
        let opposed: f64 = terms.iter().map(|term| (-term * largest.signum()).max(0.0)).sum();
        (largest.abs() > 1.001 * opposed).then_some(power)
    }
}

/// For terms by falling degree, a `k` such that the first one dominates from `2^k` on (Kioustelidis).
///
/// `None` means that all terms have one sign.
fn root_bound<'a>(mut terms: impl Iterator<Item = &'a Term>) -> Option<i64> {
    let first = terms.next()?;
    let opposed = terms.zip(1..).filter(|(term, _)| term.mantissa * first.mantissa < 0.0);
    opposed.map(|(term, distance)| (term.exponent - first.exponent).div_euclid(distance) + 2).max()
}
