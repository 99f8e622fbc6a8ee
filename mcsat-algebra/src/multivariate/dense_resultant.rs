//! Resultants in few variables, by evaluation and interpolation modulo word-sized primes.
//!
//! The Sylvester determinant is taken at the degrees of the inputs even where leading coefficients vanish, so no prime
//! and no point is unlucky.

use super::grid::Grid;
use super::{Monomial, Poly, Variable, cost};
use crate::modular::{Modulus, large_primes};
use crate::{Budget, Integer, Stopped};

/// The bits that each prime is sure to contribute.
const PRIME_BITS: u64 = 61;
/// With more other variables, a dense grid has no chance against the subresultant chain.
const MAX_AXES: usize = 6;
/// Coefficients to reconstruct between two polls.
const CHUNK: usize = 256;

/// The plan of one resultant.
pub(super) struct DenseResultant<'a> {
    polys: [&'a Poly; 2],
    x: Variable,
    /// The number of coefficients in `x` of each input.
    lengths: [usize; 2],
    /// The other variables, each with its greatest exponent in the inputs.
    axes: Vec<(Variable, u32)>,
    grid: Grid,
    primes: u64,
}

impl<'a> DenseResultant<'a> {
    /// Bounds the degrees and coefficients of the resultant. There is no plan if its grid would exhaust memory.
    pub fn plan(a: &'a Poly, b: &'a Poly, x: Variable) -> Option<Self> {
        let mut axes = [a.degrees(), b.degrees()].concat();
        axes.sort_unstable_by_key(|&(y, degree)| (y, std::cmp::Reverse(degree)));
        axes.dedup_by_key(|axis| axis.0);
        axes.retain(|axis| axis.0 != x);
        if axes.len() > MAX_AXES {
            return None;
        }
        let (m, n) = (a.degree(x) as usize, b.degree(x) as usize);
        let degree_bound = |weight: &dyn Fn(&Monomial) -> u32| {
            let top = |poly: &Poly, slope: u32| {
                poly.terms.iter().map(|term| weight(&term.0) + slope * term.0.degree_in(x)).max().unwrap_or(0) as usize
            };
            (n * top(a, 0) + m * top(b, 0)).min(n * top(a, 1) + m * top(b, 1) - m * n)
        };
        let grid = Grid {
            lengths: axes.iter().map(|axis| 1 + degree_bound(&|monomial| monomial.degree_in(axis.0))).collect(),
            total: degree_bound(&|monomial| monomial.degree() - monomial.degree_in(x)),
        };
        // Hadamard's bound holds for polynomial entries too, with their 1-norms (Goldstein and Graham).
        let bits = (n as u64 * squared_row_bits(a, x) + m as u64 * squared_row_bits(b, x)) / 2 + 2;
        let plan = Self { polys: [a, b], x, lengths: [m + 1, n + 1], axes, grid, primes: bits.div_ceil(PRIME_BITS) };
        cost::check_size(plan.grid.size().max(plan.input_size()) / 2, bits).ok().map(|()| plan)
    }

    /// An estimate of the units of work that [`Self::run`] spends.
    pub fn work(&self) -> u64 {
        let simplex = (1..=self.axes.len()).fold(1.0, |count, k| count * (self.grid.total + k) as f64 / k as f64);
        let points = (self.grid.size() as u64).min(simplex as u64);
        let last_degree = self.axes.last().map_or(0, |axis| u64::from(axis.1));
        let evaluation = last_degree * (self.lengths[0] + self.lengths[1]) as u64 / 4;
        let interpolation = self.grid.lengths.iter().sum::<usize>() as u64 / 6;
        let per_point = self.determinant_work() + evaluation + interpolation + 8 + self.primes / 4;
        (points.saturating_mul(per_point) + 100).saturating_mul(self.primes)
    }

    /// The resultant.
    pub fn run(&self, budget: &Budget) -> Result<Poly, Stopped> {
        let mut coefficients = vec![Integer::ZERO; self.grid.size()];
        let mut product = Integer::ONE;
        for (round, field) in large_primes().take(self.primes as usize).enumerate() {
            let residues = self.residues(field, budget)?;
            for (coefficients, residues) in coefficients.chunks_mut(CHUNK).zip(residues.chunks(CHUNK)) {
                budget.spend(30 + (residues.len() * (4 + round / 2)) as u64)?;
                field.combine(coefficients, &mut product.clone(), residues);
            }
            product *= Integer::from(field.prime());
        }
        let terms = coefficients.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()).map(|(index, c)| {
            let powers = self.axes.iter().rev().zip(self.grid.coordinates(index));
            (Monomial::from_powers(powers.map(|(axis, exponent)| (axis.0, exponent as u32))), c)
        });
        Ok(Poly { terms: terms.collect() })
    }

    fn input_size(&self) -> usize {
        self.axes.iter().fold(self.lengths[0] + self.lengths[1], |size, axis| size.saturating_mul(axis.1 as usize + 1))
    }

    fn determinant_work(&self) -> u64 {
        let [m, n] = self.lengths.map(|length| length as u64);
        4 + (m * m + n * n) / 6 + 2 * n
    }

    /// The coefficients of the resultant modulo one prime.
    fn residues(&self, field: Modulus, budget: &Budget) -> Result<Vec<u64>, Stopped> {
        budget.spend(self.polys[0].linear_work() + self.polys[1].linear_work() + self.grid.size() as u64)?;
        // Both inputs share one dense table, with their coefficients in `x` side by side innermost.
        let mut table = vec![0; self.input_size()];
        for (poly, offset) in self.polys.into_iter().zip([0, self.lengths[0]]) {
            for (monomial, coefficient) in &poly.terms {
                let row = self
                    .axes
                    .iter()
                    .fold(0, |row, &(y, degree)| row * (degree as usize + 1) + monomial.degree_in(y) as usize);
                let column = offset + monomial.degree_in(self.x) as usize;
                table[row * (self.lengths[0] + self.lengths[1]) + column] = field.reduce(coefficient);
            }
        }
        let mut fractions = vec![(0, 1); self.grid.size()];
        self.evaluate(&mut table, 0, self.grid.total, &mut fractions, field, budget)?;
        let mut values = divide_all(&fractions, field);
        self.grid.interpolate(&mut values, field, budget)?;
        Ok(values)
    }

    /// Fills `out` with the determinants at the points along `axis` and the later ones that sum to at most `room`.
    fn evaluate(
        &self,
        table: &mut [u64],
        axis: usize,
        room: usize,
        out: &mut [(u64, u64)],
        field: Modulus,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let Some(&(_, degree)) = self.axes.get(axis) else {
            let (a, b) = table.split_at_mut(self.lengths[0]);
            out[0] = sylvester_determinant(a, b, field, budget)?;
            return Ok(());
        };
        let mut slice = vec![0; table.len() / (degree as usize + 1)];
        for (point, out) in out.chunks_mut(self.grid.stride(axis)).enumerate().take(room + 1) {
            budget.spend(1 + table.len() as u64 / 4)?;
            slice.fill(0);
            for layer in table.chunks(slice.len()).rev() {
                for (sum, &c) in slice.iter_mut().zip(layer) {
                    *sum = field.reduce_wide(u128::from(*sum) * point as u128 + u128::from(c));
                }
            }
            self.evaluate(&mut slice, axis + 1, room - point, out, field, budget)?;
        }
        Ok(())
    }
}

/// The bits of the sum of the squared 1-norms of the coefficients in `x`.
fn squared_row_bits(poly: &Poly, x: Variable) -> u64 {
    let mut norms = vec![Integer::ZERO; poly.degree(x) as usize + 1];
    poly.terms.iter().for_each(|(monomial, c)| norms[monomial.degree_in(x) as usize] += c.abs());
    norms.iter().fold(Integer::ZERO, |sum, norm| sum + norm * norm).bit_length() as u64
}

/// The resultant at the degrees that the lengths give, as a numerator and a denominator. It overwrites the inputs.
fn sylvester_determinant<'a>(
    mut a: &'a mut [u64],
    mut b: &'a mut [u64],
    field: Modulus,
    budget: &Budget,
) -> Result<(u64, u64), Stopped> {
    let (mut numerator, mut denominator, mut negate) = (1, 1, false);
    loop {
        if a.len() < b.len() {
            negate ^= a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
            std::mem::swap(&mut a, &mut b);
        }
        let n = b.len() - 1;
        let lead = b[n];
        if n == 0 {
            let value = field.mul(numerator, field.pow(lead, a.len() as u64 - 1));
            return Ok((if negate { field.neg(value) } else { value }, denominator));
        }
        if lead == 0 {
            numerator = field.mul(numerator, a[a.len() - 1]);
            b = &mut b[..n];
            continue;
        }
        denominator = field.mul(denominator, field.pow(lead, ((n - 1) * (a.len() - n)) as u64));
        while a.len() > n {
            budget.spend(1 + a.len() as u64 / 3)?;
            let m = a.len() - 1;
            let factor = u128::from(field.neg(a[m]));
            a = &mut a[..m];
            let (low, high) = a.split_at_mut(m - n);
            low.iter_mut().for_each(|c| *c = field.mul(*c, lead));
            for (c, &d) in high.iter_mut().zip(&*b) {
                *c = field.reduce_wide(u128::from(*c) * u128::from(lead) + u128::from(d) * factor);
            }
            negate ^= n % 2 == 1;
        }
    }
}

/// The values of all `fractions`, for the price of one inversion.
fn divide_all(fractions: &[(u64, u64)], field: Modulus) -> Vec<u64> {
    let mut product = 1;
    let mut values = Vec::with_capacity(fractions.len());
    for &(numerator, denominator) in fractions {
        values.push(field.mul(numerator, product));
        product = field.mul(product, denominator);
    }
    let mut inverse = field.inverse(product);
    for (value, &(_, denominator)) in values.iter_mut().zip(fractions).rev() {
        *value = field.mul(*value, inverse);
        inverse = field.mul(inverse, denominator);
    }
    values
}
