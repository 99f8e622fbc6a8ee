//! Integers with few values, for the strategies that enumerate. Each value gets atoms, and the other atoms get clauses
//! over those.
//!
//! It pays in puzzles, time tables and 0-1 problems, where fractions say little: learned clauses then speak of single
//! values. Every clause is valid, so the ranges only choose among them, and need no reasons.

mod permutations;
mod ranges;
mod sums;

use mcsat_algebra::Stopped;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Linear;
use super::atoms::Atom;
use super::simplex::{Column, ColumnSet, Simplex};
use crate::search::{Context, Lit, Var};
use crate::term::Signs;
use crate::threshold::Threshold;
use ranges::Domain;

/// No encoding is begun that has more clauses than this.
const MAX_CLAUSES: Threshold<i64> = Threshold(1_500_000, 300);

#[derive(Debug, Default)]
pub struct Domains {
    /// The clauses of this run are there.
    pub are_encoded: bool,
    /// Every number has few values, so sums need no pivots.
    pub are_finite: bool,
    /// By unknown.
    domains: FxHashMap<Column, Domain>,
    /// The literals of `view ≤ value` and `view = value` that have their clauses.
    literals: FxHashMap<(Column, Signs, i64), Lit>,
    /// The atoms among those, and the others that have their clauses.
    encoded: FxHashSet<Var>,
    /// The cliques of disequalities that were counted.
    cliques: FxHashSet<Vec<Lit>>,
    /// New atoms, which are to stay even without a clause.
    fresh: Vec<Var>,
    /// By column.
    is_clausal: Vec<bool>,
    /// Columns with new bounds, and the sums over them, that propagation has yet to visit.
    pub touched: ColumnSet,
    sums: ColumnSet,
}

impl Domains {
    pub fn remove(&mut self, removed: &[Var]) {
        if removed.iter().any(|var| self.encoded.contains(var)) {
            removed.iter().for_each(|var| _ = self.encoded.remove(var));
            self.cliques.clear();
            self.fresh.retain(|atom| self.encoded.contains(atom));
            let count = self.literals.len();
            self.literals.retain(|_, lit| self.encoded.contains(&lit.var()));
            if self.literals.len() < count {
                // Clauses of the atoms that stay went with them.
                (self.literals, self.encoded, self.fresh) = Default::default();
            }
        }
    }

    pub fn is_in_use(&self) -> bool {
        self.are_encoded && !self.domains.is_empty()
    }

    pub fn keep_fresh_atoms(&mut self, cx: &mut Context) {
        if cx.strategy().enumerates {
            self.fresh.drain(..).for_each(|atom| cx.keep_optional(atom));
        }
    }

    /// Whether `column` is a sum that is clausal.
    pub fn is_pair(&self, column: Column, simplex: &Simplex) -> bool {
        self.is_clausal(column) && !simplex.definition(column).is_empty()
    }

    /// Whether clauses say all that the atoms of `column` do.
    pub fn is_clausal(&self, column: Column) -> bool {
        self.is_clausal.get(column) == Some(&true)
    }
}

/// A sum `a·x + b·y` of two views, where `x` has no more values than `y`.
type Pair = [(i64, Domain); 2];

impl Linear {
    /// At the base level: adds the atoms and clauses that are missing.
    pub(super) fn encode_domains(&mut self, cx: &mut Context) -> Result<(), Stopped> {
        let domains = self.ranges(cx)?;
        let views: FxHashSet<Column> = domains.values().map(|domain| domain.view).collect();
        let pair = |sum: Column| self.pair(sum, &domains).filter(|_| !views.contains(&sum));
        let pairs: Vec<_> = (0..self.simplex.len()).filter_map(|sum| Some((sum, pair(sum)?))).collect();
        let size = |(sum, pair): &(Column, Pair)| 3 * pair[1].1.size() * self.atoms.meanings[*sum].atoms.len() as i64;
        let fits = pairs.iter().map(size).chain(domains.values().map(Domain::size)).sum::<i64>() <= MAX_CLAUSES.get();
        let is_direct = |x: &Column| domains.get(x).is_some_and(|domain| domain.view == *x);
        self.domains.are_finite = fits && !domains.is_empty() && self.atoms.numbers.iter().all(is_direct);
        self.domains.is_clausal = vec![false; self.simplex.len()];
        self.domains.domains = if fits { domains } else { FxHashMap::default() };
        if !self.domains.domains.is_empty() {
            self.encode_values(cx)?;
            pairs.into_iter().try_for_each(|(sum, pair)| self.encode_sum(sum, pair, cx))?;
            if !cx.certifies() {
                self.encode_permutations(cx)?;
            }
            (0..self.simplex.len()).for_each(|column| _ = self.domains.touched.insert(column));
        }
        self.domains.are_encoded = true;
        Ok(())
    }

    fn pair(&self, sum: Column, domains: &FxHashMap<Column, Domain>) -> Option<Pair> {
        let [(x, a), (y, b)] = self.simplex.definition(sum) else { return None };
        let mut pair = [(ranges::small(a)?, *domains.get(x)?), (ranges::small(b)?, *domains.get(y)?)];
        pair.sort_by_key(|(_, domain)| domain.size());
        let [(a, first), (b, second)] = pair;
        (first.origin.is_none() || a + b == 0).then_some([(a * first.sign, first), (b * second.sign, second)])
    }

    fn encode_values(&mut self, cx: &mut Context) -> Result<(), Stopped> {
        for index in 0..self.atoms.numbers.len() {
            let Some(&domain) = self.domains.domains.get(&self.atoms.numbers[index]) else { continue };
            cx.budget.spend(20 * domain.size() as u64)?;
            self.domains.is_clausal[domain.view] = true;
            (domain.least - 1..=domain.most).for_each(|value| _ = self.at_most(domain, value, cx));
        }
        Ok(())
    }

    /// The literal of `view - value` with `signs`, and whether it is still without clauses.
    fn value_literal(&mut self, view: Column, signs: Signs, value: i64, cx: &mut Context) -> (Lit, bool) {
        if let Some(&lit) = self.domains.literals.get(&(view, signs, value)) {
            return (lit, false);
        }
        let lit = self.atoms.literal(view, signs, &value.into(), cx);
        self.domains.literals.insert((view, signs, value), lit);
        self.domains.encoded.insert(lit.var());
        self.domains.fresh.extend(self.atoms.get(lit.var()).is_none().then_some(lit.var()));
        (lit, true)
    }

    fn at_most(&mut self, domain: Domain, value: i64, cx: &mut Context) -> Lit {
        self.value_literal(domain.view, Signs::LE, value, cx).0
    }

    fn equals(&mut self, domain: Domain, value: i64, cx: &mut Context) -> Lit {
        let (equals, is_new) = self.value_literal(domain.view, Signs::EQ, value, cx);
        if is_new {
            let [below, at_most] = [value - 1, value].map(|value| self.at_most(domain, value, cx));
            cx.add_axiom(vec![equals, below, !at_most]);
        }
        equals
    }

    /// A literal for `factor · view ≤ limit`, or for a weaker bound at the end of the range. `None` if more than the
    /// range fits: its very ends do get clauses, since those are how they become known.
    fn bound(&mut self, (factor, domain): (i64, Domain), limit: i64, cx: &mut Context) -> Option<Lit> {
        let last = limit.div_euclid(factor.abs());
        if factor > 0 {
            (last <= domain.most).then(|| self.at_most(domain, last.max(domain.least - 1), cx))
        } else {
            (-last >= domain.least).then(|| !self.at_most(domain, (-last - 1).min(domain.most), cx))
        }
    }

    fn encode_sum(&mut self, sum: Column, pair: Pair, cx: &mut Context) -> Result<(), Stopped> {
        let mut is_clausal = true;
        for index in 0..self.atoms.meanings[sum].atoms.len() {
            let Atom { var, signs, ref constant, .. } = self.atoms.meanings[sum].atoms[index];
            let Some(constant) = ranges::small(constant.numerator()) else {
                is_clausal = false;
                continue;
            };
            if !self.domains.encoded.contains(&var) {
                for lit in [var.lit(true), var.lit(false)] {
                    if !cx.trail().is_false(lit) || cx.trail().level_of(var) > 0 {
                        self.encode_literal(lit, pair, signs.with_truth(lit.is_positive()), constant, cx)?;
                    }
                }
                self.domains.encoded.insert(var);
            }
        }
        self.domains.is_clausal[sum] = is_clausal;
        Ok(())
    }

    /// The clauses for `lit`, which says that the sum of `pair` less `constant` has one of `signs`.
    fn encode_literal(
        &mut self,
        lit: Lit,
        pair: Pair,
        signs: Signs,
        constant: i64,
        cx: &mut Context,
    ) -> Result<(), Stopped> {
        cx.budget.spend(30 * pair[1].1.size() as u64)?;
        let opposite = pair.map(|(factor, domain)| (-factor, domain));
        match signs {
            Signs::LE => self.encode_bound(lit, pair, constant, cx),
            Signs::GT => self.encode_bound(lit, opposite, -constant - 1, cx),
            Signs::NE => self.encode_partners(lit, pair, constant, false, cx),
            _ => {
                debug_assert_eq!(signs, Signs::EQ);
                self.encode_bound(lit, pair, constant, cx);
                self.encode_bound(lit, opposite, -constant, cx);
                self.encode_partners(lit, pair, constant, true, cx);
                self.encode_partners(lit, [pair[1], pair[0]], constant, true, cx);
            }
        }
        Ok(())
    }

    /// The larger one summand is, the less room is left for the other.
    fn encode_bound(&mut self, lit: Lit, [(a, x), other]: Pair, limit: i64, cx: &mut Context) {
        for value in x.least..=x.most {
            if let Some(room) = self.bound(other, limit - a * value, cx) {
                let is_less = if a > 0 { self.at_most(x, value - 1, cx) } else { !self.at_most(x, value, cx) };
                cx.add_axiom(vec![!lit, is_less, room]);
            }
        }
    }

    /// Each value of one summand fixes the other, or forbids it a value.
    fn encode_partners(&mut self, lit: Lit, [(a, x), (b, y)]: Pair, total: i64, is_equal: bool, cx: &mut Context) {
        for value in x.least..=x.most {
            let (partner, is_whole) = ((total - a * value) / b, (total - a * value) % b == 0);
            let conclusion = match is_whole {
                true if (y.least..=y.most).contains(&partner) => self.equals(y, partner, cx).with_truth(is_equal),
                _ if !is_equal => continue,
                true if partner < y.least => self.at_most(y, y.least - 1, cx),
                true => !self.at_most(y, y.most, cx),
                false => Lit::FALSE,
            };
            let premise = self.equals(x, value, cx);
            cx.add_axiom(vec![!lit, !premise, conclusion]);
        }
    }
}
