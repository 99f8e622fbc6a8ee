//! Dense interpolation modulo a prime, on the points of a box whose coordinates have a bounded sum.

use crate::modular::Modulus;
use crate::{Budget, Stopped};

/// The exponents that a polynomial may have, which also serve as the points where it is evaluated.
///
/// Values are stored for the whole box, with the first axis most significant.
pub(super) struct Grid {
    /// One more than the bound on the degree, for each axis.
    pub lengths: Vec<usize>,
    /// The bound on the total degree.
    pub total: usize,
}

impl Grid {
    /// The number of points of the box.
    pub fn size(&self) -> usize {
        self.lengths.iter().fold(1, |size, &length| size.saturating_mul(length))
    }

    /// The distance in storage between neighbours along `axis`.
    pub fn stride(&self, axis: usize) -> usize {
        self.lengths[axis + 1..].iter().product()
    }

    /// The coordinates of the point stored at `index`, last axis first.
    pub fn coordinates(&self, mut index: usize) -> impl Iterator<Item = usize> {
        self.lengths.iter().rev().map(move |length| {
            let coordinate = index % length;
            index /= length;
            coordinate
        })
    }

    /// Turns the values of a polynomial into its coefficients. Entries beyond the total degree are left alone.
    pub fn interpolate(&self, values: &mut [u64], field: Modulus, budget: &Budget) -> Result<(), Stopped> {
        let inverse_factorials = inverse_factorials(self.lengths.iter().copied().max().unwrap_or(1), field);
        // Newton coefficients depend on lower points only, so lines may be cut short if all axes get this step first.
        self.for_each_line(values, |line| {
            for order in 1..line.len() {
                budget.spend(1 + (line.len() - order) as u64 / 12)?;
                let mut below = line[order - 1];
                for value in &mut line[order..] {
                    (*value, below) = (field.sub(*value, below), *value);
                }
            }
            line.iter_mut().zip(&inverse_factorials).for_each(|(value, &scale)| *value = field.mul(*value, scale));
            Ok(())
        })?;
        self.for_each_line(values, |line| {
            for node in (1..line.len() - 1).rev() {
                budget.spend(1 + (line.len() - node) as u64 / 4)?;
                for i in node..line.len() - 1 {
                    line[i] = field.sub(line[i], field.mul(line[i + 1], node as u64));
                }
            }
            Ok(())
        })
    }

    fn for_each_line(
        &self,
        values: &mut [u64],
        mut transform: impl FnMut(&mut [u64]) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        let mut line = Vec::new();
        for (axis, &length) in self.lengths.iter().enumerate() {
            let stride = self.stride(axis);
            for start in (0..values.len()).step_by(stride * length).flat_map(|block| block..block + stride) {
                let Some(room) = self.total.checked_sub(self.coordinates(start).sum()) else { continue };
                line.clear();
                line.extend(values[start..].iter().step_by(stride).take(length.min(room + 1)));
                transform(&mut line)?;
                values[start..].iter_mut().step_by(stride).zip(&line).for_each(|(slot, &value)| *slot = value);
            }
        }
        Ok(())
    }
}

fn inverse_factorials(count: usize, field: Modulus) -> Vec<u64> {
    let mut inverses = vec![field.inverse((1..count as u64).fold(1, |product, k| field.mul(product, k))); count];
    for k in (1..count).rev() {
        inverses[k - 1] = field.mul(inverses[k], k as u64);
    }
    inverses
}
