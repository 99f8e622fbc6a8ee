//! Numeric symbols that formulas say to differ.

use std::collections::{BTreeMap, BTreeSet};

use mcsat_algebra::Poly;

use super::{Condition, Op, Signs, Term, TermStore};

impl TermStore {
    /// Sorted sets of three or more symbols of one numeric sort that `conjuncts` keep apart from each other, and from
    /// the same other symbols.
    pub(crate) fn numbers_kept_apart(&self, conjuncts: &[Term]) -> Vec<Vec<Term>> {
        let is_number = |&term: &Term| self.as_symbol(term).is_some_and(|symbol| symbol.sort().is_numeric());
        let (mut sets, mut neighbours) = (Vec::new(), BTreeMap::<Term, BTreeSet<Term>>::new());
        for &formula in conjuncts {
            match (self.op(formula), self.args(formula)) {
                (Op::Distinct, all) if all.iter().all(is_number) => sets.push(all.to_vec()),
                (Op::Not, &[atom]) if *self.op(atom) == Op::Eq && self.args(atom).iter().all(is_number) => {
                    self.args(atom).iter().for_each(|&x| neighbours.entry(x).or_default().extend(self.args(atom)));
                }
                _ => {}
            }
        }
        // Each symbol is its own neighbour, so two with the same neighbours differ.
        let mut twins = BTreeMap::<BTreeSet<Term>, Vec<Term>>::new();
        neighbours.into_iter().for_each(|(x, others)| twins.entry(others).or_default().push(x));
        sets.extend(twins.into_values());
        sets.retain(|set| set.len() > 2 && set.iter().all(|&x| self.sort(x) == self.sort(set[0])));
        sets
    }

    /// The canonical formula for `x < y`, of two numeric symbols.
    pub(crate) fn less_than(&mut self, x: Term, y: Term) -> Term {
        self.condition(Condition { poly: &Poly::variable(x.into()) - &Poly::variable(y.into()), signs: Signs::LT })
    }
}
