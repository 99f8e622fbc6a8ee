//! Bounds from the definition of a sum, in machine integers. Unlike a row of the tableau it needs no pivot.

use super::ranges::small;
use crate::search::{Context, Halt, Lit};
use crate::theory::arith::linear::Linear;
use crate::theory::arith::linear::propagate::{decided, is_open};
use crate::theory::arith::linear::simplex::{Column, Delta, Side};

impl Linear {
    /// Propagates the atoms that the sums over newly bounded columns decide.
    pub(in super::super) fn propagate_sums(&mut self, cx: &mut Context) -> Result<(), Halt> {
        let domains = &mut self.domains;
        while let Some(column) = domains.touched.pop() {
            let unknowns = self.atoms.meanings[column].multiples.iter().chain([&column]);
            for &sum in unknowns.flat_map(|&unknown| self.simplex.sums(unknown)).chain([&column]) {
                if !domains.is_clausal(sum) && self.atoms.is_integer(sum) {
                    domains.sums.insert(sum);
                }
            }
        }
        while let Some(sum) = self.domains.sums.pop() {
            cx.budget.spend(2 + self.simplex.definition(sum).len() as u64 / 3)?;
            Side::BOTH.into_iter().try_for_each(|side| self.propagate_sum(sum, side, cx))?;
        }
        Ok(())
    }

    /// The end on `side` of the range of `unknown`. That of a product comes from its factors.
    #[inline]
    fn end(&self, unknown: Column, side: Side) -> Option<i64> {
        let Some(product) = self.atoms.product(unknown) else { return self.small_bound(unknown, side) };
        let mut range = [1, 1];
        for &(factor, exponent) in &product.powers {
            let ends = [self.small_bound(factor, Side::Lower)?, self.small_bound(factor, Side::Upper)?];
            for _ in 0..exponent {
                let corners = [0, 1, 2, 3].map(|corner| range[corner / 2] * ends[corner % 2]);
                range = [corners.into_iter().min()?, corners.into_iter().max()?];
                (range[0] > -(1 << 30) && range[1] < 1 << 30).then_some(())?;
            }
        }
        Some(range[side as usize])
    }

    fn reasons_of_end(&self, unknown: Column, side: Side, reasons: &mut Vec<Lit>) {
        let bounds = self.simplex.bounds();
        let Some(product) = self.atoms.product(unknown) else {
            return reasons.extend(bounds.get(unknown, side).map(|bound| bound.reason));
        };
        let is_natural = product.powers.iter().all(|&(factor, _)| self.small_bound(factor, Side::Lower) >= Some(0));
        let all = product.powers.iter().flat_map(|&(factor, _)| bounds.of(factor));
        let needed = all.filter(|bound| !(is_natural && side == Side::Lower && bound.side == Side::Upper));
        reasons.extend(needed.map(|bound| bound.reason));
    }

    /// Compares the end on `side` that the summands give `sum` with its bound on the other side, and with its atoms.
    fn propagate_sum(&mut self, sum: Column, side: Side, cx: &mut Context) -> Result<(), Halt> {
        let (definition, limit) = (self.simplex.definition(sum), self.small_bound(sum, !side));
        let has_open_atoms = *self.assigned.get(sum) < self.atoms.meanings[sum].atoms.len();
        if definition.is_empty() || limit.is_none() && !has_open_atoms {
            return Ok(());
        }
        let (mut total, mut unbounded) = (0_i64, None);
        for (unknown, coefficient) in definition {
            let Some(factor) = small(coefficient) else { return Ok(()) };
            match self.end(*unknown, side.times(coefficient)).map(|end| total + factor * end) {
                Some(more) if more.abs() < 1 << 60 => total = more,
                None if unbounded.is_none() => unbounded = Some(*unknown),
                _ => return Ok(()),
            }
        }
        // Each literal, with the reason that it does not need.
        let mut found: Vec<(Lit, Lit)> = Vec::new();
        let bounds = self.simplex.bounds();
        let mut imply = |column: Column, side: Side, value: i64, needless: Lit| {
            let (atoms, value) = (&self.atoms.meanings[column].atoms, Delta::from(value));
            let implied = decided(atoms, side, &value, bounds.value(column, side));
            found.extend(implied.filter(|&lit| is_open(lit, cx)).map(|lit| (lit, needless)));
        };
        let premise = bounds.get(sum, !side).filter(|_| limit.is_some()).map_or(Lit::TRUE, |bound| bound.reason);
        let slack = limit.map(|limit| if side == Side::Lower { limit - total } else { total - limit });
        let is_broken = unbounded.is_none() && slack.is_some_and(|slack| slack < 0);
        if unbounded.is_none() && has_open_atoms && !is_broken {
            imply(sum, side, total, premise);
        }
        for (unknown, coefficient) in
            definition.iter().filter(|term| !is_broken && unbounded.is_none_or(|x| x == term.0))
        {
            let (Some(slack), None, near) = (slack, self.atoms.product(*unknown), side.times(coefficient)) else {
                continue;
            };
            let room = slack.div_euclid(small(coefficient).map_or(1, i64::abs));
            let start = self.small_bound(*unknown, near);
            let far = start.unwrap_or(0) + if near == Side::Lower { room } else { -room };
            if self.small_bound(*unknown, !near).is_none_or(|old| old.cmp(&far) == (!near).beyond()) {
                imply(*unknown, !near, far, bounds.get(*unknown, near).map_or(Lit::TRUE, |bound| bound.reason));
            }
        }
        if found.is_empty() && !is_broken {
            return Ok(());
        }
        let mut reasons = Vec::with_capacity(definition.len() + 1);
        definition.iter().for_each(|(x, coefficient)| self.reasons_of_end(*x, side.times(coefficient), &mut reasons));
        reasons.push(premise);
        cx.budget.spend(reasons.len() as u64)?;
        if is_broken {
            return Err(self.conflict(reasons.into_iter().map(|reason| (sum, reason)).collect()));
        }
        self.tally.propagations += found.len() as u64;
        self.reasons.propagate_each(&found, &reasons, cx);
        Ok(())
    }
}
