//! Finds the equalities that all sides of a disjunction imply.
//!
//! In a chain of diamonds `(x = y ∧ y = x') ∨ (x = z ∧ z = x')`, no atom says `x = x'`. A search over the given atoms
//! has to refute each of the exponentially many paths on its own.

use indexmap::IndexMap;
use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::rewrite::boolean::{conjuncts, strip};
use crate::term::{Op, Sort, Term, TermStore};

/// Maps terms to one member of their class.
type Partition = IndexMap<Term, Term, FxBuildHasher>;

/// Equalities that `formula`, in normal form, implies through its top-level disjunctions, each after its disjunction.
pub(super) fn common_equalities(
    terms: &mut TermStore,
    formula: Term,
    budget: &Budget,
) -> Result<Vec<(Term, Term)>, Stopped> {
    let mut equalities = Vec::new();
    for conjunct in conjuncts(terms, &[formula]) {
        if *terms.op(conjunct) == Op::Or {
            let pairs = common_partition(terms, terms.args(conjunct), budget)?.into_iter().filter(|(a, b)| a != b);
            equalities.extend(pairs.map(|(left, right)| (conjunct, terms.intern(Op::Eq, &[left, right], Sort::Bool))));
        }
    }
    Ok(equalities)
}

fn common_partition(terms: &TermStore, disjuncts: &[Term], budget: &Budget) -> Result<Partition, Stopped> {
    let mut common = partition(terms, disjuncts[0], budget)?;
    for &disjunct in &disjuncts[1..] {
        if common.iter().all(|(term, first)| term == first) {
            break;
        }
        let (next, mut firsts) = (partition(terms, disjunct, budget)?, FxHashMap::default());
        let refine = |(term, first)| Some((term, *firsts.entry((first, *next.get(&term)?)).or_insert(term)));
        common = common.into_iter().filter_map(refine).collect();
    }
    Ok(common)
}

/// The classes under the equalities of which `formula` is a conjunction.
fn partition(terms: &TermStore, formula: Term, budget: &Budget) -> Result<Partition, Stopped> {
    let (mut parents, mut open) = (Partition::default(), vec![(formula, true)]);
    let mut met = FxHashSet::default();
    while let Some((formula, truth)) = open.pop() {
        budget.spend(5)?;
        let (atom, is_plain) = strip(terms, formula);
        match (terms.op(atom), terms.args(atom), truth == is_plain) {
            (Op::Or, args, false) if met.insert(atom) => open.extend(args.iter().map(|&arg| (arg, false))),
            (Op::Eq, &[left, right], true) if *terms.sort(left) != Sort::Bool => {
                let (left, right) = (find(&mut parents, left), find(&mut parents, right));
                parents.insert(left.max(right), left.min(right));
            }
            _ => {}
        }
    }
    let members: Vec<Term> = parents.keys().copied().collect();
    Ok(members.into_iter().map(|term| (term, find(&mut parents, term))).collect())
}

/// The root of `term`. The path there is halved on the way.
fn find(parents: &mut Partition, mut term: Term) -> Term {
    loop {
        let parent = *parents.entry(term).or_insert(term);
        if parent == term {
            return term;
        }
        let grandparent = parents[&parent];
        parents.insert(term, grandparent);
        term = grandparent;
    }
}
