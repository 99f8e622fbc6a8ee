//! Breaks symmetries among the symbols of a declared sort, after Déharbe, Fontaine, Merz and Woltzenlogel Paleo.
//!
//! A search for a finite model says that terms equal one of `c1 … cn`. If the formulas do not change when those are
//! permuted, a term may as well equal a symbol that was already used, or else the first unused one. That saves the
//! search from refuting up to `n!` copies of each case. Numbers that differ and can be permuted may as well rise.

use indexmap::IndexMap;
use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Breaker, Promise, Promises};
use crate::rewrite::boolean::{conjuncts, or};
use crate::term::{Op, Sort, Term, TermStore, Visit};
use crate::threshold::Threshold;

/// The number of sets of symbols that are tried, since each costs passes over all formulas.
const MAX_DOMAINS: Threshold<usize> = Threshold(4, 1);
/// Nested disjunctions up to this size are merged. Larger ones may hide a symmetry, which is only a loss of speed.
const MERGE_LIMIT: Threshold<usize> = Threshold(1000, 3);

/// Clauses that keep `formulas`, in normal form, satisfiable if they are. They are not implied, so they hold only
/// while nothing else is asserted or assumed.
pub fn symmetry_breakers(
    terms: &mut TermStore,
    formulas: &[Term],
    promises: &mut Promises,
    budget: &Budget,
) -> Result<Vec<Term>, Stopped> {
    let mut formulas = conjuncts(terms, formulas);
    let given = formulas.len();
    let mut domains: IndexMap<Vec<Term>, Vec<(usize, Term)>, FxBuildHasher> = IndexMap::default();
    for (position, &formula) in formulas.iter().enumerate() {
        if let Some((term, symbols)) = membership(terms, formula) {
            domains.entry(symbols).or_default().push((position, term));
        }
    }
    domains.sort_by_cached_key(|symbols, members| std::cmp::Reverse((symbols.len(), members.len())));
    for (symbols, members) in domains.into_iter().take(MAX_DOMAINS.get()) {
        if let Some(images) = symmetry(terms, &formulas, &symbols, budget)? {
            let breakers = break_domain(terms, &symbols, &members, budget)?;
            let clauses: Vec<Term> = breakers.iter().map(|breaker| breaker.clause).collect();
            promises.note(|| Promise::Symmetric { formulas: formulas.clone(), symbols, images, breakers });
            formulas.extend(clauses);
        }
    }
    for symbols in terms.numbers_kept_apart(&formulas).into_iter().take(MAX_DOMAINS.get()) {
        if let Some(images) = symmetry(terms, &formulas, &symbols, budget)? {
            let order = Vec::from_iter(symbols.windows(2).map(|pair| terms.less_than(pair[0], pair[1])));
            promises.note(|| Promise::Symmetric { formulas: formulas.clone(), symbols, images, breakers: Vec::new() });
            formulas.extend(order);
        }
    }
    Ok(formulas.split_off(given))
}

/// The term and the sorted symbols of a formula `term = c1 ∨ … ∨ term = cn`.
fn membership(terms: &TermStore, formula: Term) -> Option<(Term, Vec<Term>)> {
    let (Op::Or, disjuncts @ [first, ..]) = (terms.op(formula), terms.args(formula)) else { return None };
    let is_element =
        |symbol: &Term| matches!((terms.op(*symbol), terms.sort(*symbol)), (Op::Symbol(_), Sort::Declared(_)));
    terms.args(*first).iter().take(2).find_map(|&term| {
        let other_side = |&disjunct: &Term| match (terms.op(disjunct), terms.args(disjunct)) {
            (Op::Eq, &[side, other] | &[other, side]) if side == term => Some(other).filter(is_element),
            _ => None,
        };
        let mut symbols: Vec<Term> = disjuncts.iter().map(other_side).collect::<Option<_>>()?;
        symbols.sort_unstable();
        Some((term, symbols))
    })
}

/// The position that each formula goes to under a swap and under a rotation, which generate all permutations.
fn symmetry(
    terms: &mut TermStore,
    formulas: &[Term],
    symbols: &[Term],
    budget: &Budget,
) -> Result<Option<[Vec<usize>; 2]>, Stopped> {
    let positions: FxHashMap<Term, usize> = rotated(terms, formulas, &[], budget)?.into_iter().zip(0..).collect();
    let mut images = |cycle| -> Result<Option<Vec<usize>>, Stopped> {
        Ok(rotated(terms, formulas, cycle, budget)?.iter().map(|image| positions.get(image).copied()).collect())
    };
    let Some(swapped) = images(&symbols[..2])? else { return Ok(None) };
    Ok(images(symbols)?.map(|turned| [swapped, turned]))
}

/// `formulas` with each symbol of `cycle` replaced by the next, in a form that ignores order and grouping.
fn rotated(terms: &mut TermStore, formulas: &[Term], cycle: &[Term], budget: &Budget) -> Result<Vec<Term>, Stopped> {
    let mut images: FxHashMap<Term, Term> = cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)).collect();
    for term in terms.post_order(formulas, |term| Visit::unless(images.contains_key(&term))) {
        let (op, mut args) = (terms.op(term), Vec::new());
        for image in terms.args(term).iter().map(|arg| images[arg]) {
            let merges = *op == Op::Or && *terms.op(image) == Op::Or && terms.args(image).len() <= MERGE_LIMIT.get();
            args.extend_from_slice(if merges { terms.args(image) } else { std::slice::from_ref(&image) });
        }
        if matches!(op, Op::Or | Op::Eq | Op::Distinct | Op::Add | Op::Mul) {
            args.sort_unstable();
        }
        if *op == Op::Or {
            args.dedup();
        }
        budget.spend(10 + args.len() as u64)?;
        images.insert(term, terms.with_args(term, &args));
    }
    Ok(formulas.iter().map(|formula| images[formula]).collect())
}

/// Restricts `members` one by one. The symbols in a member count as used, so the one that adds fewest goes first.
fn break_domain(
    terms: &mut TermStore,
    symbols: &[Term],
    members: &[(usize, Term)],
    budget: &Budget,
) -> Result<Vec<Breaker>, Stopped> {
    let mut open: Vec<((usize, Term), Vec<Term>)> = Vec::new();
    for &(position, member) in members {
        let mut mentioned = terms.post_order(&[member], |_| Visit::Enter);
        budget.spend(5 * mentioned.len() as u64)?;
        mentioned.retain(|term| symbols.contains(term));
        open.push(((position, member), mentioned));
    }
    let (mut unused, mut breakers) = (symbols.to_vec(), Vec::new());
    while let Some(next) = (0..open.len()).min_by_key(|&at| open[at].1.iter().filter(|c| unused.contains(c)).count()) {
        let ((position, member), mentioned) = open.remove(next);
        unused.retain(|symbol| !mentioned.contains(symbol));
        if unused.len() < 2 {
            break;
        }
        unused.remove(0);
        let used = symbols.iter().filter(|symbol| !unused.contains(symbol));
        let equalities: Vec<Term> =
            used.map(|&c| terms.intern(Op::Eq, &[member.min(c), member.max(c)], Sort::Bool)).collect();
        breakers.push(Breaker { position, member, clause: or(terms, equalities) });
    }
    Ok(breakers)
}
