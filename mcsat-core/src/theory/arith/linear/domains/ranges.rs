//! Which integers have few values.

use mcsat_algebra::{Integer, Monomial, Stopped};
use rustc_hash::FxHashMap;

use crate::search::Context;
use crate::term::{Op, Term};
use crate::theory::arith::linear::Linear;
use crate::theory::arith::linear::simplex::{Column, Side};
use crate::threshold::Threshold;

/// A domain has at most this many values.
const MAX_VALUES: Threshold<i64> = Threshold(130, 9);
/// Ranges are passed along sums and choices this many times.
const ROUNDS: usize = 12;

/// The values of an unknown, or of its distance from another. Difference logic has no other way to bound it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Domain {
    /// The unknown less the origin, times `sign`.
    pub view: Column,
    pub sign: i64,
    pub origin: Option<Column>,
    pub least: i64,
    pub most: i64,
}

impl Domain {
    pub fn size(&self) -> i64 {
        self.most - self.least + 1
    }
}

/// `number`, if products of two such cannot overflow.
#[inline]
pub(super) fn small(number: &Integer) -> Option<i64> {
    number.to_i64().filter(|number| number.unsigned_abs() < 1 << 30)
}

/// By side.
type Range = [Option<i64>; 2];

impl Linear {
    #[inline]
    pub(super) fn small_bound(&self, column: Column, side: Side) -> Option<i64> {
        small(self.simplex.bounds().value(column, side)?.real.numerator())
    }

    /// The domains by unknown, as the present bounds suggest them.
    pub(super) fn ranges(&self, cx: &mut Context) -> Result<FxHashMap<Column, Domain>, Stopped> {
        let columns = 0..self.simplex.len();
        let own =
            |column| Side::BOTH.map(|side| self.small_bound(column, side).filter(|_| self.atoms.is_integer(column)));
        let mut ranges: Vec<Range> = columns.clone().map(own).collect();
        let origin = self.origin(&ranges);
        origin.inspect(|&origin| ranges[origin] = [Some(0); 2]);
        for _ in 0..ROUNDS {
            cx.budget.spend(5 * ranges.len() as u64)?;
            let mut has_changed = false;
            for column in columns.clone().filter(|&column| self.atoms.is_integer(column)) {
                has_changed |=
                    self.narrow_summands(column, &mut ranges) | self.narrow_choice(column, &mut ranges, cx)?;
            }
            if !has_changed {
                break;
            }
        }
        let domain = |&x: &Column| {
            let is_view = |sum: &&Column| {
                self.is_difference(**sum) && self.simplex.definition(**sum).iter().any(|term| Some(term.0) == origin)
            };
            let [least, most] = [ranges[x][0]?, ranges[x][1]?];
            let view = origin.map_or(Some(x), |_| self.simplex.sums(x).iter().find(is_view).copied())?;
            let is_flipped = self.simplex.definition(view).iter().any(|term| term.0 == x && term.1.is_negative());
            let (sign, least, most) = if is_flipped { (-1, -most, -least) } else { (1, least, most) };
            let domain = Domain { view, origin, sign, least, most };
            (Some(x) != origin && (1..=MAX_VALUES.get()).contains(&domain.size())).then_some((x, domain))
        };
        let domains = self.atoms.numbers.iter().filter(|&&x| self.atoms.is_integer(x)).filter_map(domain);
        Ok(domains.collect())
    }

    pub(super) fn is_difference(&self, sum: Column) -> bool {
        matches!(self.simplex.definition(sum), [(_, a), (_, b)] if (a + b).is_zero())
    }

    /// If no unknown has a bound of its own: the one that is in most differences with a bound.
    fn origin(&self, ranges: &[Range]) -> Option<Column> {
        let is_bounded = |column: &&Column| ranges[**column] != [None; 2];
        let links = |x: &&Column| {
            self.simplex.sums(**x).iter().filter(is_bounded).filter(|&&sum| self.is_difference(sum)).count()
        };
        let is_floating = !self.atoms.numbers.iter().any(|x| is_bounded(&x));
        self.atoms.numbers.iter().filter(|_| is_floating).max_by_key(links).copied()
    }

    /// Passes the bounds of a sum of two from each summand to the other.
    fn narrow_summands(&self, sum: Column, ranges: &mut [Range]) -> bool {
        let [(x, a), (y, b)] = self.simplex.definition(sum) else { return false };
        let mut has_changed = false;
        for ((x, a), (y, b)) in [((*x, a), (*y, b)), ((*y, b), (*x, a))] {
            for side in Side::BOTH.into_iter().filter(|_| a.abs().is_one()) {
                let rest = || Some(ranges[sum][side as usize]? - small(b)? * ranges[y][!side.times(b) as usize]?);
                let limit = rest().map(|rest| if a.is_one() { rest } else { -rest });
                has_changed |= narrow(&mut ranges[x], side.times(a), limit);
            }
        }
        has_changed
    }

    /// Passes the ranges of its branches to an `ite`.
    fn narrow_choice(&self, x: Column, ranges: &mut [Range], cx: &mut Context) -> Result<bool, Stopped> {
        let &[(variable, 1)] = self.atoms.monomial(x).powers() else { return Ok(false) };
        let term = Term::from(variable);
        let (Op::Ite, &[_, then, otherwise], []) =
            (cx.terms().op(term), cx.terms().args(term), self.simplex.definition(x))
        else {
            return Ok(false);
        };
        let (branches, mut has_changed) = ([cx.polynomial(then)?, cx.polynomial(otherwise)?], false);
        for side in Side::BOTH {
            let end = |(monomial, factor): &(Monomial, Integer)| match monomial.is_one() {
                true => small(factor),
                false => Some(small(factor)? * ranges[self.atoms.find(monomial)?][side.times(factor) as usize]?),
            };
            let [first, second] = branches
                .each_ref()
                .map(|branch| branch.numerator.terms().iter().try_fold(0_i64, |sum, term| sum.checked_add(end(term)?)));
            let limit = first.zip(second).map(|(a, b)| if side == Side::Lower { a.min(b) } else { a.max(b) });
            has_changed |= narrow(&mut ranges[x], side, limit);
        }
        Ok(has_changed)
    }
}

fn narrow(range: &mut Range, side: Side, limit: Option<i64>) -> bool {
    let end = &mut range[side as usize];
    let is_tighter = |limit: &i64| limit.abs() < 1 << 30 && end.is_none_or(|old| old.cmp(limit) == side.beyond());
    limit.filter(is_tighter).map(|limit| *end = Some(limit)).is_some()
}
