//! Counting for integers that all differ: if they have only as many values as they are, each value is taken.

use mcsat_algebra::Stopped;
use rustc_hash::FxHashMap;

use crate::search::{Context, Lit};
use crate::theory::arith::linear::Linear;
use crate::theory::arith::linear::simplex::{Column, Side};

impl Linear {
    /// Grows a clique from each disequality of the trail that is in none yet.
    pub(super) fn encode_permutations(&mut self, cx: &mut Context) -> Result<(), Stopped> {
        let is_boxed = |x: &Column| {
            let ends = |domain: &super::Domain| Side::BOTH.map(|side| self.small_bound(domain.view, side));
            self.domains.domains.get(x).is_some_and(|domain| domain.view == *x && !ends(domain).contains(&None))
        };
        let (mut differ, mut neighbours) = (FxHashMap::default(), FxHashMap::<Column, Vec<Column>>::default());
        let mut seeds = Vec::new();
        for &lit in self.disequalities.iter() {
            if let Some(atom) = self.atoms.get(lit.var()).filter(|atom| atom.constant.is_zero())
                && let [(x, _), (y, _)] = *self.simplex.definition(atom.column)
                && self.is_difference(atom.column)
                && [x, y].iter().all(is_boxed)
            {
                differ.extend([((x, y), (lit, false)), ((y, x), (lit, false))]);
                [(x, y), (y, x)].into_iter().for_each(|(x, y)| neighbours.entry(x).or_default().push(y));
                seeds.push([x, y]);
            }
        }
        for [x, y] in seeds {
            if differ[&(x, y)].1 {
                continue;
            }
            let (mut clique, mut premises) = (vec![x, y], vec![!differ[&(x, y)].0]);
            for &z in &neighbours[&x] {
                cx.budget.spend(2 * clique.len() as u64)?;
                if clique.iter().all(|&member| differ.contains_key(&(member, z))) {
                    for pair in clique.iter().flat_map(|&member| [(member, z), (z, member)]) {
                        differ.entry(pair).and_modify(|(_, is_covered)| *is_covered = true);
                    }
                    premises.extend(clique.iter().map(|&member| !differ[&(member, z)].0));
                    clique.push(z);
                }
            }
            if self.domains.cliques.insert(premises.clone()) {
                self.count_values(&clique, premises, cx);
            }
        }
        Ok(())
    }

    fn count_values(&mut self, clique: &[Column], mut premises: Vec<Lit>, cx: &mut Context) {
        let ends = |side| Vec::from_iter(clique.iter().filter_map(|&x| self.small_bound(x, side)));
        let [least, most] = Side::BOTH.map(|side| ends(side).into_iter());
        let values = least.min().unwrap_or(0)..=most.max().unwrap_or(0);
        let spare = values.end() - values.start() + 1 - clique.len() as i64;
        premises.extend(clique.iter().flat_map(|&x| self.simplex.bounds().of(x)).map(|bound| !bound.reason));
        if spare < 0 {
            cx.add_axiom(premises);
        } else if spare == 0 {
            for value in values {
                let takers = clique.iter().map(|x| self.equals(self.domains.domains[x], value, cx));
                let clause = takers.chain(premises.iter().copied()).collect();
                cx.add_axiom(clause);
            }
        }
    }
}
