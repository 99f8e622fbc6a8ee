//! The roots and signs of a polynomial along one variable, when all others have values.

use smallvec::{SmallVec, smallvec};

use super::specialized::Specialized;
use super::{Origin, Point, rationals};
use crate::number::product_work;
use crate::{Budget, Integer, Interval, Poly, Rational, Real, Sign, Stopped, UPoly, Variable};

/// The signs of a polynomial on the real line. One that is zero everywhere has no roots and the one sign zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignTable {
    /// The distinct real roots, ascending.
    pub roots: SmallVec<[Real; 2]>,
    /// The sign on each of the open intervals that the roots leave: one more than there are roots.
    pub signs: SmallVec<[Sign; 3]>,
}

impl Poly {
    /// The roots and signs as a function of `x`, with all other variables at `point`, which is never asked for `x`.
    pub fn signs_along(
        &self,
        x: Variable,
        point: &(impl Point + ?Sized),
        budget: &Budget,
    ) -> Result<SignTable, Stopped> {
        budget.spend(6 + 2 * self.terms().len() as u64)?;
        let Some((coefficients, _)) = rationals::small_coefficients(self, Some(x), point) else {
            return Specialized::new(self, Some(x), point, budget)?.signs_along(x, budget);
        };
        match coefficients[..] {
            [constant] => Ok(SignTable::constant(constant.cmp(&0).into())),
            [constant, slope] if slope != 0 => {
                let (root, sign) = (Rational::new(-Integer::from(constant), slope.into()), Sign::from(slope.cmp(&0)));
                Ok(SignTable { roots: smallvec![root.into()], signs: smallvec![-sign, sign] })
            }
            _ => SignTable::of_univariate(&coefficients.into_iter().map(Integer::from).collect(), budget),
        }
    }
}

impl SignTable {
    fn constant(sign: Sign) -> Self {
        Self { roots: SmallVec::new(), signs: smallvec![sign] }
    }

    fn of_univariate(poly: &UPoly, budget: &Budget) -> Result<Self, Stopped> {
        let (roots, degree, lead) = (poly.real_roots(budget)?, poly.degree(), poly.leading().sign());
        let signs = if roots.len() == degree {
            (0..=degree).rev().map(|roots_above| flipped(lead, roots_above)).collect()
        } else {
            signs_around(&roots, degree, lead, |sample| {
                let bits = sample.numerator().bit_length() + sample.denominator().bit_length();
                let longest = bits * degree + poly.height_bits();
                budget.spend(degree as u64 * product_work(longest, bits)).map(|()| poly.sign_at(&sample))
            })?
        };
        Ok(Self { roots: roots.into(), signs })
    }
}

impl Specialized {
    fn signs_along(mut self, x: Variable, budget: &Budget) -> Result<SignTable, Stopped> {
        if !self.coordinates.is_empty() {
            self.reduce(budget)?;
        }
        if self.coordinates.is_empty() {
            return SignTable::of_univariate(&self.poly.to_univariate(x).expect("only x is left"), budget);
        }
        let mut coefficients = self.poly.coefficients(x);
        let mut lead = Sign::Zero;
        while let Some(top) = coefficients.last() {
            lead = top.sign_at(&self.coordinates[..], budget)?;
            if lead != Sign::Zero {
                break;
            }
            coefficients.pop();
        }
        if coefficients.len() <= 1 {
            return Ok(SignTable::constant(lead));
        }
        self.poly = Poly::from_coefficients(x, &coefficients);
        if coefficients.len() == 3 {
            match self.poly.discriminant(x, budget)?.sign_at(&self.coordinates[..], budget)? {
                Sign::Negative => return Ok(SignTable::constant(lead)),
                Sign::Zero => {
                    let roots = self.poly.derivative(x).signs_along(x, &self.coordinates[..], budget)?.roots;
                    return Ok(SignTable { roots, signs: smallvec![lead; 2] });
                }
                Sign::Positive => {}
            }
        }
        let enclosures: Vec<_> = coefficients.iter().map(|c| c.enclosure_at(&self.coordinates[..])).collect();
        let table = self.select_roots(x, &enclosures, lead, budget)?;
        Origin::record(&table.roots, self, x);
        Ok(table)
    }

    /// Picks the roots among those of the eliminant. The leading coefficient does not vanish, and has the sign `lead`.
    fn select_roots(
        &self,
        x: Variable,
        coefficients: &[Interval],
        lead: Sign,
        budget: &Budget,
    ) -> Result<SignTable, Stopped> {
        let degree = coefficients.len() - 1;
        let rough_sign = |at: &Real| {
            let at = at.enclosure();
            coefficients.iter().rev().fold(Interval::ZERO, |sum, &c| sum * at + c).sign()
        };
        let sign = |at: &Real| match rough_sign(at) {
            Some(sign) => Ok(sign),
            None => self.poly.sign_at(&[&self.coordinates[..], &[(x, at.clone())]].concat()[..], budget),
        };
        let mut candidates = self.eliminant(budget)?.real_roots(budget)?;
        candidates.retain(|candidate| rough_sign(candidate).is_none_or(|sign| sign == Sign::Zero));
        let signs = signs_around(&candidates, degree, lead, |sample| sign(&sample.into()))?;
        // A root without a change of sign is at least double, and the degree may leave no room for one.
        let mut room = degree - signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
        let mut table = SignTable::constant(signs[0]);
        let mut repeated = None;
        for (index, (candidate, pair)) in candidates.iter().zip(signs.windows(2)).enumerate() {
            if pair[0] == pair[1] {
                let is_root = match self.coordinates.len() {
                    _ if room < 2 => false,
                    1 => self.repeated_part_crosses(&mut repeated, x, &candidates, index, budget)?,
                    _ => sign(candidate)? == Sign::Zero,
                };
                if !is_root {
                    continue;
                }
                room -= 2;
            }
            table.roots.push(candidate.clone());
            table.signs.push(pair[1]);
        }
        Ok(table)
    }

    /// Whether the gcd with the derivative, which `repeated` keeps, changes its sign at the candidate with this index.
    /// It does just at the roots of even multiplicity, and asking so needs no proof that a value is zero.
    fn repeated_part_crosses(
        &self,
        repeated: &mut Option<Poly>,
        x: Variable,
        candidates: &[Real],
        index: usize,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        let gcd = match repeated {
            Some(gcd) => gcd,
            None => {
                let mut gcd = self.poly.derivative(x);
                for (degree, subresultant) in (0..).zip(self.poly.subresultants(&gcd, x, budget)?) {
                    if subresultant.coefficient(x, degree).sign_at(&self.coordinates[..], budget)? != Sign::Zero {
                        gcd = subresultant;
                        break;
                    }
                }
                repeated.insert(gcd)
            }
        };
        let end = |index: usize| candidates.get(index).map(|candidate| (candidate, false));
        let [below, above] = [index, index + 1].map(|gap| {
            let sample = Real::simplest_between(end(gap.wrapping_sub(1)), end(gap));
            gcd.sign_at(&[&self.coordinates[..], &[(x, sample.into())]].concat()[..], budget)
        });
        Ok(below? != above?)
    }
}

/// The signs on the intervals that `points` leave, which include all roots of a polynomial that `sign_at` evaluates.
fn signs_around(
    points: &[Real],
    degree: usize,
    lead: Sign,
    sign_at: impl Fn(Rational) -> Result<Sign, Stopped>,
) -> Result<SmallVec<[Sign; 3]>, Stopped> {
    let mut signs = SmallVec::new();
    if !points.is_empty() {
        signs.push(flipped(lead, degree));
    }
    for pair in points.windows(2) {
        signs.push(sign_at(Real::simplest_between(Some((&pair[0], false)), Some((&pair[1], false))))?);
    }
    signs.push(lead);
    Ok(signs)
}

fn flipped(sign: Sign, times: usize) -> Sign {
    if times.is_multiple_of(2) { sign } else { -sign }
}
