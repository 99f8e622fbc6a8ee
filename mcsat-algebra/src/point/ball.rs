//! Evaluation in fixed-point arithmetic of any precision, with a bound on the error.

use crate::multivariate::cost;
use crate::number::product_work;
use crate::{Budget, Integer, Monomial, Poly, Real, Sign, Stopped, Variable};

/// Shared powers are factored out to this depth, which bounds the recursion.
const MAX_DEPTH: usize = 8;

/// The numbers within `radius` of `center`, both in units of `2^-bits` for a precision that the caller knows.
#[derive(Clone)]
pub(crate) struct Ball {
    center: Integer,
    radius: Integer,
}

impl Ball {
    /// A ball around the value of `poly`, all of whose variables are among `coordinates`.
    pub fn evaluate(
        poly: &Poly,
        coordinates: &[(Variable, Real)],
        bits: usize,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let mut tables = Vec::with_capacity(coordinates.len());
        for (x, value) in coordinates {
            let degree = poly.degree(*x) as usize;
            cost::check_size(degree, bits as u64)?;
            let mut powers = vec![Self::around(value, bits, budget)?];
            for i in 1..degree {
                powers.push(powers[i - 1].times(&powers[0], bits, budget)?);
            }
            tables.push((*x, powers));
        }
        let power = |&(x, exponent): &(Variable, u32)| {
            &tables.iter().find(|table| table.0 == x).expect("every variable has a value").1[exponent as usize - 1]
        };
        Self::sum(poly.terms(), 0, &power, bits, budget)
    }

    /// The sum of `terms` without their first `depth` powers. Neighbours that share the next power multiply by it once.
    fn sum<'a>(
        terms: &[(Monomial, Integer)],
        depth: usize,
        power: &impl Fn(&(Variable, u32)) -> &'a Self,
        bits: usize,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let mut sum = Self { center: Integer::ZERO, radius: Integer::ZERO };
        for group in terms.chunk_by(|a, b| depth < MAX_DEPTH && a.0.powers().get(depth) == b.0.powers().get(depth)) {
            let (powers, coefficient) = (&group[0].0.powers()[depth..], &group[0].1);
            let part = match powers {
                [] => Self { center: coefficient << bits, radius: Integer::ZERO },
                [first, rest @ ..] if group.len() == 1 => {
                    let product = rest
                        .iter()
                        .try_fold(power(first).clone(), |ball, next| ball.times(power(next), bits, budget))?;
                    budget.spend(2 * product_work(coefficient.bit_length(), bits))?;
                    Self { center: product.center * coefficient, radius: product.radius * coefficient.abs() }
                }
                [first, ..] => Self::sum(group, depth + 1, power, bits, budget)?.times(power(first), bits, budget)?,
            };
            sum.center += part.center;
            sum.radius += part.radius;
        }
        Ok(sum)
    }

    fn around(value: &Real, bits: usize, budget: &Budget) -> Result<Self, Stopped> {
        let (lower, _) = value.try_bounds(bits as u32, budget)?;
        Ok(Self { center: lower.numerator() << (bits + 1 - lower.denominator().bit_length()), radius: Integer::ONE })
    }

    fn times(&self, other: &Self, bits: usize, budget: &Budget) -> Result<Self, Stopped> {
        let lengths = [self, other].map(|ball| ball.center.bit_length());
        cost::check_size(1, lengths[0].max(lengths[1]) as u64)?;
        budget.spend(15 + product_work(lengths[0], lengths[1]))?;
        // A factor rounded up to a whole number keeps the radii short; the last unit covers the rounding of the center.
        let size = |ball: &Self| (ball.reach() >> bits) + Integer::ONE;
        let radius = size(self) * &other.radius + size(other) * &self.radius + Integer::ONE;
        Ok(Self { center: (&self.center * &other.center) >> bits, radius })
    }

    /// The least and the greatest member.
    pub fn ends(&self) -> [Integer; 2] {
        [&self.center - &self.radius, &self.center + &self.radius]
    }

    /// A bound on the absolute values of the members.
    pub fn reach(&self) -> Integer {
        self.center.abs() + &self.radius
    }

    /// The sign of the members, if zero is not among them.
    pub fn sign(&self) -> Option<Sign> {
        (self.center.abs() > self.radius).then(|| self.center.sign())
    }
}
