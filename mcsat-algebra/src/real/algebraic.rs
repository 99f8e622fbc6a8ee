//! Irrational roots, which are refined and factored only when a question needs it.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::Real;
use super::cell::{Cell, Isolated};
use super::deferred::Deferred;
use super::unbudgeted;
use crate::budget::cached;
use crate::number::product_work;
use crate::point::Origin;
use crate::{Budget, Integer, Interval, Rational, Sign, Stopped, UPoly};

/// An irrational real algebraic number. Clones share their refinements.
#[derive(Clone)]
pub struct Algebraic(Arc<Root>);

struct Root {
    enclosure: Interval,
    source: Source,
    /// Always tight, so away from 0. Of a deferred number only the cell counts.
    isolated: Mutex<Isolated>,
    /// Which of the definition's factors has this root.
    factor: OnceLock<usize>,
    origin: OnceLock<Arc<Origin>>,
}

enum Source {
    Polynomial(Arc<Definition>),
    Deferred(Box<Deferred>),
}

/// A normalized square-free polynomial without rational roots, shared by its real roots.
pub(super) struct Definition {
    polynomial: UPoly,
    is_known_irreducible: bool,
    factors: OnceLock<Vec<UPoly>>,
}

impl Definition {
    pub(super) fn new(polynomial: UPoly, is_known_irreducible: bool) -> Arc<Self> {
        // Up to degree 3, a factorization would include a rational root.
        let is_known_irreducible = is_known_irreducible || polynomial.degree() <= 3;
        Arc::new(Self { polynomial, is_known_irreducible, factors: OnceLock::new() })
    }
}

/// The order of two numbers, if intervals around them decide it.
#[inline]
fn separate(a: Interval, b: Interval) -> Option<Ordering> {
    if a.hi < b.lo { Some(Ordering::Less) } else { (b.hi < a.lo).then_some(Ordering::Greater) }
}

/// Whether a polynomial that has at most one root in `cell`, a simple and irrational one, has it.
fn has_root_in(polynomial: &UPoly, cell: &Cell, budget: &Budget) -> Result<bool, Stopped> {
    Ok(polynomial.degree() > 0 && cell.lower_sign(polynomial, budget)? != cell.next().lower_sign(polynomial, budget)?)
}

impl Algebraic {
    /// The root of `definition` in a tight cell.
    pub(super) fn new(definition: Arc<Definition>, isolated: Isolated) -> Self {
        Self::from_source(Source::Polynomial(definition), isolated)
    }

    /// The value of a formula, in a tight cell.
    pub(super) fn from_formula(deferred: Deferred, cell: Cell) -> Self {
        Self::from_source(Source::Deferred(Box::new(deferred)), Isolated { cell, sign_above: Sign::Zero })
    }

    fn from_source(source: Source, isolated: Isolated) -> Self {
        let enclosure = isolated.cell.enclosure();
        Self(Arc::new(Root {
            enclosure,
            source,
            isolated: Mutex::new(isolated),
            factor: OnceLock::new(),
            origin: OnceLock::new(),
        }))
    }

    /// A square-free polynomial with this root and no rational one. It may be reducible, and costs nothing unless
    /// the number is deferred.
    pub fn polynomial(&self) -> &UPoly {
        match &self.0.source {
            Source::Polynomial(definition) => &definition.polynomial,
            Source::Deferred(deferred) => unbudgeted(|budget| deferred.minimal_polynomial(self, budget)),
        }
    }

    pub(super) fn deferred(&self) -> Option<&Deferred> {
        match &self.0.source {
            Source::Polynomial(_) => None,
            Source::Deferred(deferred) => Some(deferred),
        }
    }

    /// The equation over other numbers that this was found as a root of, if any. It only speeds up later work.
    pub(crate) fn origin(&self) -> &OnceLock<Arc<Origin>> {
        &self.0.origin
    }

    /// A tight interval around this.
    #[inline]
    pub fn enclosure(&self) -> Interval {
        self.0.enclosure
    }

    /// The sign, which is never zero.
    pub fn sign(&self) -> Sign {
        self.0.enclosure.sign().unwrap_or_else(|| self.isolated().cell.index.sign())
    }

    /// The irreducible polynomial, primitive and with a positive leading coefficient, that has this root.
    pub fn minimal_polynomial(&self, budget: &Budget) -> Result<&UPoly, Stopped> {
        let definition = match &self.0.source {
            Source::Polynomial(definition) => definition,
            Source::Deferred(deferred) => return deferred.minimal_polynomial(self, budget),
        };
        if definition.is_known_irreducible {
            return Ok(&definition.polynomial);
        }
        let factors = cached(&definition.factors, || definition.polynomial.clone().irreducible_factors(budget))?;
        let position = cached(&self.0.factor, || {
            let (cell, mut position) = (self.isolated().cell.clone(), 0);
            while position + 1 < factors.len() && !has_root_in(&factors[position], &cell, budget)? {
                position += 1;
            }
            Ok(position)
        })?;
        Ok(&factors[*position])
    }

    pub(super) fn is_known_irreducible(&self) -> bool {
        matches!(&self.0.source, Source::Polynomial(definition) if definition.is_known_irreducible)
    }

    /// Refinement replaces one valid cell by another, so the state is sound even after a panic.
    pub(super) fn isolated(&self) -> MutexGuard<'_, Isolated> {
        self.0.isolated.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The floor of `self * 2^level`.
    pub(super) fn scaled_floor(&self, level: i64, budget: &Budget) -> Result<Integer, Stopped> {
        // A copy is refined, so that no other thread waits for that, and no forked process for good.
        let mut copy = match &*self.isolated() {
            isolated if isolated.cell.level >= level => return Ok(isolated.cell.index_at(level)),
            isolated => isolated.clone(),
        };
        match &self.0.source {
            Source::Polynomial(definition) => copy.refine(&definition.polynomial, level, budget)?,
            Source::Deferred(deferred) => copy.cell = deferred.formula().cell(level, budget)?,
        }
        let (floor, mut isolated) = (copy.cell.index_at(level), self.isolated());
        if isolated.cell.level < copy.cell.level {
            *isolated = copy;
        }
        Ok(floor)
    }

    /// The cell around this whose index has about the given number of bits.
    pub(super) fn cell_with_bits(&self, bits: usize, budget: &Budget) -> Result<Cell, Stopped> {
        let mut cell = self.isolated().cell.clone();
        while let missing @ 1.. = bits.saturating_sub(cell.index.bit_length()) {
            let level = cell.level + missing as i64;
            cell = Cell { index: self.scaled_floor(level, budget)?, level };
        }
        let level = cell.level - (cell.index.bit_length() - bits) as i64;
        Ok(Cell { index: cell.index_at(level), level })
    }

    #[inline]
    pub(super) fn cmp_rational(&self, other: &Rational, budget: &Budget) -> Result<Ordering, Stopped> {
        separate(self.enclosure(), other.enclosure()).map_or_else(|| self.cmp_close_rational(other, budget), Ok)
    }

    fn cmp_close_rational(&self, other: &Rational, budget: &Budget) -> Result<Ordering, Stopped> {
        let isolated = self.isolated().clone();
        let mut level = isolated.cell.level;
        let mut order = isolated.cell.index.cmp(&Cell::around(other, level).index);
        while order.is_eq() && self.deferred().is_some() {
            level *= 2;
            order = self.scaled_floor(level, budget)?.cmp(&Cell::around(other, level).index);
        }
        if order.is_ne() {
            return Ok(order);
        }
        let polynomial = self.polynomial();
        let (degree, bits) =
            (polynomial.degree(), other.numerator().bit_length().max(other.denominator().bit_length()));
        budget.spend(2 * degree as u64 * product_work(degree * bits, bits + polynomial.height_bits()))?;
        let is_below = polynomial.scaled_value_at(other).sign() == isolated.sign_above;
        Ok(if is_below { Ordering::Less } else { Ordering::Greater })
    }

    #[inline]
    pub(super) fn try_cmp(&self, other: &Self, budget: &Budget) -> Result<Ordering, Stopped> {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ok(Ordering::Equal);
        }
        separate(self.enclosure(), other.enclosure()).map_or_else(|| self.cmp_close(other, budget), Ok)
    }

    /// Holds one lock at a time, so that threads that compare in opposite orders cannot block each other.
    fn cmp_close(&self, other: &Self, budget: &Budget) -> Result<Ordering, Stopped> {
        let [first, second] = [self, other].map(|number| number.isolated().cell.level);
        let order_at = |level| Ok(self.scaled_floor(level, budget)?.cmp(&other.scaled_floor(level, budget)?));
        let (level, mut order) = (first.max(second), order_at(first.min(second))?);
        if order.is_eq() {
            order = order_at(level)?;
        }
        if order.is_ne() {
            return Ok(order);
        }
        if self.deferred().or(other.deferred()).is_some() {
            return Real::Algebraic(self.clone()).cmp_symbolically(&Real::Algebraic(other.clone()), budget);
        }
        let cell = Cell { index: self.scaled_floor(level, budget)?, level };
        if self.shares_root_in(other, &cell, budget)? {
            return Ok(Ordering::Equal);
        }
        let mut extra = cell.index.bit_length() as i64;
        while order.is_eq() {
            order = order_at(level + extra)?;
            extra *= 2;
        }
        Ok(order)
    }

    /// Whether two numbers that `cell` both isolates are equal.
    fn shares_root_in(&self, other: &Self, cell: &Cell, budget: &Budget) -> Result<bool, Stopped> {
        if self.polynomial() == other.polynomial() {
            return Ok(true);
        }
        if self.is_known_irreducible() && other.is_known_irreducible() {
            return Ok(false);
        }
        has_root_in(&self.polynomial().primitive_gcd(other.polynomial(), budget)?, cell, budget)
    }
}

impl fmt::Debug for Algebraic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if Real::Algebraic(self.clone()).formula().is_some() {
            return write!(formatter, "number near {:?}", self.to_f64());
        }
        write!(formatter, "root of {} near {:?}", self.polynomial(), self.to_f64())
    }
}
