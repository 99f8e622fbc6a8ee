//! Irrational numbers that are held as formulas over others.
//!
//! A sum of ten square roots has degree 1024, but its digits need only those of the ten. So the polynomial of such a
//! number is found only if someone asks for it.

use std::cmp::Ordering;
use std::sync::OnceLock;

use super::arithmetic::select;
use super::cell::{Cell, TIGHT_BITS};
use super::radical::stretched;
use super::{Algebraic, Arithmetic, Irrationals, Quotient, Real};
use crate::budget::cached;
use crate::number::product_work;
use crate::point::{Ball, independent_polynomial};
use crate::{Budget, Integer, Poly, Rational, Sign, Stopped, UPoly, Variable};

/// Up to this degree, finding and factoring a polynomial is quick.
pub(super) const MAX_EAGER_DEGREE: u64 = 16;
/// How deep formulas may nest. This bounds every recursion over them.
const MAX_DEPTH: usize = 100;
/// The precision that an approximation first has to spare.
const GUARD_BITS: usize = 32;

/// How a number is made of others.
pub enum Formula {
    /// A quotient of polynomials at a point.
    Quotient {
        /// Any polynomial.
        numerator: Poly,
        /// Its value is positive.
        denominator: Poly,
        /// The irrational value of each variable, in their order. None is a deferred quotient.
        point: Vec<(Variable, Real)>,
    },
    /// The positive root of this degree of a positive irrational number.
    Radical(Real, u32),
}

/// The formula of an irrational number, and what is known of it.
pub(super) struct Deferred {
    formula: Formula,
    degree: u64,
    height: usize,
    depth: usize,
    minimal: OnceLock<UPoly>,
}

impl Real {
    pub(super) fn deferred(&self) -> Option<&Deferred> {
        match self {
            Self::Rational(_) => None,
            Self::Algebraic(value) => value.deferred(),
        }
    }

    /// The formula of a number whose minimal polynomial may take long to find.
    pub fn formula(&self) -> Option<&Formula> {
        self.deferred().filter(|deferred| deferred.degree > MAX_EAGER_DEGREE).map(Deferred::formula)
    }

    pub(super) fn as_radical(&self) -> Option<(&Self, u32)> {
        match self.deferred()?.formula() {
            Formula::Radical(radicand, degree) => Some((radicand, *degree)),
            Formula::Quotient { .. } => None,
        }
    }

    /// A bound on the degree.
    pub(super) fn degree_bound(&self) -> u64 {
        match self {
            Self::Rational(_) => 1,
            Self::Algebraic(value) => value.deferred().map_or_else(|| value.polynomial().degree() as u64, |d| d.degree),
        }
    }

    /// A bound on the logarithmic Weil height of an irrational number, in bits.
    fn height_bound(&self) -> usize {
        let Self::Algebraic(value) = self else { unreachable!("the parts of a formula are irrational") };
        value.deferred().map_or_else(
            || {
                // Mahler's measure is at most the 2-norm, and no less than that of a factor.
                let (polynomial, degree) = (value.polynomial(), value.polynomial().degree());
                let measure = polynomial.height_bits() + (degree.ilog2() as usize + 2) / 2;
                measure.div_ceil(if value.is_known_irreducible() { degree } else { 2 })
            },
            |deferred| deferred.height,
        )
    }

    /// The result of `operation`, deferred whatever its degree: later operations then still see its parts.
    pub(super) fn symbolically<const N: usize>(
        operands: [&Self; N],
        budget: &Budget,
        operation: impl FnOnce(&Arithmetic, &[Quotient]) -> Result<Quotient, Stopped>,
    ) -> Result<Self, Stopped> {
        let (point, operands) = quotients(&operands);
        let arithmetic = Arithmetic { point: &point, budget };
        arithmetic.formula(&operation(&arithmetic, &operands)?).defer(budget)
    }

    /// The order of two irrational numbers of one sign, by their formulas.
    pub(super) fn cmp_symbolically(&self, other: &Self, budget: &Budget) -> Result<Ordering, Stopped> {
        // A radical must not become a variable here, since the table of variables compares its numbers.
        if let Some((radicand, degree)) = self.as_radical() {
            let is_like = other.as_radical().filter(|radical| radical.1 == degree);
            let power = is_like.map_or_else(|| other.pow(degree, budget), |radical| Ok(radical.0.clone()))?;
            return radicand.try_cmp(&power, budget);
        }
        if other.as_radical().is_some() {
            return other.cmp_symbolically(self, budget).map(Ordering::reverse);
        }
        let (point, operands) = quotients(&[self, other]);
        let arithmetic = Arithmetic { point: &point, budget };
        Ok(arithmetic.sign(&arithmetic.add(&operands[0], &operands[1].negated())?)?.cmp(&Sign::Zero))
    }
}

fn quotients(numbers: &[&Real]) -> (Irrationals, Vec<Quotient>) {
    let mut point = Irrationals::default();
    let quotients = numbers.iter().map(|number| point.quotient(number)).collect();
    (point, quotients)
}

impl Formula {
    fn parts(&self) -> Vec<&Real> {
        match self {
            Self::Quotient { point, .. } => point.iter().map(|coordinate| &coordinate.1).collect(),
            Self::Radical(radicand, _) => vec![radicand],
        }
    }

    /// A bound on the degree of the value.
    pub(super) fn degree(&self) -> u64 {
        let own = if let Self::Radical(_, degree) = self { u64::from(*degree) } else { 1 };
        self.parts().into_iter().map(Real::degree_bound).fold(own, u64::saturating_mul)
    }

    /// A bound on the logarithmic Weil height of the value, in bits.
    fn height(&self) -> usize {
        match self {
            Self::Quotient { numerator, denominator, point } => {
                let terms = numerator.terms().iter().chain(denominator.terms());
                let length = terms.fold(Integer::ZERO, |sum, term| sum + term.1.abs());
                let degree = |x| numerator.degree(x).max(denominator.degree(x)) as usize;
                length.bit_length() + point.iter().map(|(x, part)| degree(*x) * part.height_bound()).sum::<usize>()
            }
            Self::Radical(radicand, degree) => radicand.height_bound().div_ceil(*degree as usize),
        }
    }

    /// The value, without a polynomial for it.
    pub(super) fn defer(self, budget: &Budget) -> Result<Real, Stopped> {
        let height = self.height();
        if let Self::Quotient { numerator, denominator, point } = &self {
            if point.is_empty() || (denominator.is_one() && *numerator == Poly::variable(point[0].0)) {
                return self.evaluate(budget);
            }
            // The height of a rational bounds its denominator, so enough digits leave just one candidate.
            let cell = self.approximate(2 * (height + GUARD_BITS), 1, budget)?;
            if let Some(guess) = close_fraction(&cell, height, budget)? {
                let numerator = &numerator.scale(guess.denominator()) - &denominator.scale(guess.numerator());
                let gap = Self::Quotient { numerator, denominator: Poly::one(), point: point.clone() };
                if gap.sign(budget)? == Sign::Zero {
                    return Ok(guess.into());
                }
            }
        }
        let depths = self.parts().into_iter().filter_map(Real::deferred).map(|part| part.depth);
        let depth = 1 + depths.max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err(Stopped::OutOfWork);
        }
        let mut cell = self.cell(2 * TIGHT_BITS as i64, budget)?;
        while cell.index.bit_length() < TIGHT_BITS {
            cell = self.cell(2 * cell.level, budget)?;
        }
        let deferred = Deferred { degree: self.degree(), formula: self, height, depth, minimal: OnceLock::new() };
        Ok(Real::Algebraic(Algebraic::from_formula(deferred, cell)))
    }

    /// The cell of this level, which is not negative, around the value, which is irrational.
    pub(super) fn cell(&self, level: i64, budget: &Budget) -> Result<Cell, Stopped> {
        self.approximate(level as usize, 0, budget)
    }

    /// The cell of this level that holds the value, or one that is at most `slack` cells lower.
    fn approximate(&self, level: usize, slack: i64, budget: &Budget) -> Result<Cell, Stopped> {
        let mut spare = GUARD_BITS;
        loop {
            let floors = self.floors(level, level + spare, budget)?;
            if let Some((least, greatest)) = floors.iter().min().zip(floors.iter().max())
                && greatest - least <= slack.into()
            {
                return Ok(Cell { index: least.clone(), level: level as i64 });
            }
            spare *= 2;
        }
    }

    /// Integers whose range holds the floor of the value times `2^level`, or none if the precision `bits` is too low.
    fn floors(&self, level: usize, bits: usize, budget: &Budget) -> Result<Vec<Integer>, Stopped> {
        match self {
            Self::Quotient { numerator, denominator, point } => {
                let bits = bits + numerator.coefficient_bits() as usize;
                let tops = Ball::evaluate(numerator, point, bits, budget)?.ends();
                let bottoms = Ball::evaluate(denominator, point, bits, budget)?.ends();
                budget.spend(8 * product_work(bits, bits))?;
                let bottoms = if bottoms[0].is_positive() { &bottoms[..] } else { &[] };
                Ok(tops.iter().flat_map(|top| bottoms.iter().map(move |end| (top << level).div_floor(end))).collect())
            }
            Self::Radical(radicand, degree) => {
                let (lower, upper) = radicand.try_bounds(bits as u32, budget)?;
                let places = level * *degree as usize;
                budget.spend(16 * product_work(places, places))?;
                Ok([lower, upper].map(|end| Cell::around(&end, places as i64).index.root_floor(*degree)).into())
            }
        }
    }

    /// The sign of a quotient.
    pub(super) fn sign(&self, budget: &Budget) -> Result<Sign, Stopped> {
        let simpler = self.over_primes(budget)?;
        let Self::Quotient { numerator, point, .. } = simpler.as_ref().unwrap_or(self) else {
            return Ok(Sign::Positive);
        };
        numerator.sign_at(&point[..], budget)
    }

    /// The value of a quotient, with its polynomial.
    pub(super) fn evaluate(&self, budget: &Budget) -> Result<Real, Stopped> {
        let Self::Quotient { numerator, denominator, point } = self else { unreachable!("a radical is deferred") };
        if denominator.is_one() {
            return numerator.value_at(&point[..], budget);
        }
        let t = Variable(point.last().map_or(0, |coordinate| coordinate.0.0 + 1));
        let equation = &denominator.product(&Poly::variable(t), budget)? - numerator;
        let mut table = equation.signs_along(t, &point[..], budget)?;
        Ok(table.roots.pop().expect("the denominator is not zero"))
    }
}

/// The fraction with a denominator of at most `bits` bits in `cell` or the next, which are far finer than such fractions.
fn close_fraction(cell: &Cell, bits: usize, budget: &Budget) -> Result<Option<Rational>, Stopped> {
    // It is a convergent of the continued fraction of the lower end.
    let mut rest = (cell.index.clone(), Integer::ONE << cell.level as usize);
    let (mut previous, mut last) = ((Integer::ZERO, Integer::ONE), (Integer::ONE, Integer::ZERO));
    while !rest.1.is_zero() {
        budget.spend(10 + bits as u64 / 16)?;
        let quotient = rest.0.div_floor(&rest.1);
        let next = (&quotient * &last.0 + &previous.0, &quotient * &last.1 + &previous.1);
        if next.1.bit_length() > bits {
            break;
        }
        rest = (rest.1.clone(), &rest.0 - &quotient * &rest.1);
        previous = std::mem::replace(&mut last, next);
    }
    let fraction = Rational::new(last.0, last.1);
    Ok((cell.lower() <= fraction && fraction < cell.next().next().lower()).then_some(fraction))
}

impl Deferred {
    pub(super) fn formula(&self) -> &Formula {
        &self.formula
    }

    /// That of `number`, which this is the formula of.
    pub(super) fn minimal_polynomial(&self, number: &Algebraic, budget: &Budget) -> Result<&UPoly, Stopped> {
        cached(&self.minimal, || match self.formula.over_primes(budget)?.as_ref().unwrap_or(&self.formula) {
            Formula::Radical(radicand, degree) => {
                let polynomial = stretched(&radicand.minimal_polynomial(budget)?, *degree)?;
                number.among_roots(&polynomial, budget)?.minimal_polynomial(budget)
            }
            formula @ Formula::Quotient { numerator, denominator, point } => {
                if formula.degree() > MAX_EAGER_DEGREE
                    && let Some(minimal) = independent_polynomial(numerator, denominator, point, budget)?
                {
                    return Ok(minimal);
                }
                let Some(divisor) = denominator.as_constant().filter(|_| numerator.is_linear()) else {
                    return formula.evaluate(budget)?.minimal_polynomial(budget);
                };
                // Each partial sum is factored, so relations between the summands keep the degree low.
                let mut sum = Real::from(Rational::new(numerator.constant_term(), divisor.clone()));
                for (x, part) in point {
                    let factor = Rational::new(numerator.coefficient(*x, 1).constant_term(), divisor.clone());
                    sum = sum.add_eagerly(&part.eager(budget)?.mul(&factor.into(), budget)?, budget)?;
                }
                sum.minimal_polynomial(budget)
            }
        })
    }
}

impl Real {
    /// The same number, as a root of a polynomial.
    pub(crate) fn eager(&self, budget: &Budget) -> Result<Self, Stopped> {
        match self {
            Self::Algebraic(value) if value.deferred().is_some() => {
                value.among_roots(value.minimal_polynomial(budget)?, budget)
            }
            _ => Ok(self.clone()),
        }
    }
}

impl Algebraic {
    /// This, as a root of a polynomial that has it.
    fn among_roots(&self, polynomial: &UPoly, budget: &Budget) -> Result<Real, Stopped> {
        select(polynomial, self.enclosure(), |bits| Ok(self.cell_with_bits(bits, budget)?.ends().into()), budget)
    }
}
