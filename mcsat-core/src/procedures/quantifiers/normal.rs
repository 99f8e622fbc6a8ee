//! Rewrites a closed quantifier, read as `∃x. B`, into fewer variables and smaller bodies.

use std::collections::{BTreeMap, BTreeSet};

use mcsat_algebra::{Monomial, Poly};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use crate::rewrite::boolean::conjuncts;
use crate::rewrite::boolean::{not, strip};
use crate::solver::Halt;
use crate::term::{
    Binder, BvOp, Condition, Expander, FreeVariables, Op, Signs, Sort, Symbol, Term, TermStore, Visit, substitute,
};

/// The quantifiers under `root` that are inside no other.
pub(super) fn outermost(terms: &TermStore, root: Term) -> Vec<Term> {
    let is_quantifier = |term: &Term| terms.op(*term).is_quantifier();
    let outside = terms.post_order(&[root], |term| if is_quantifier(&term) { Visit::Leaf } else { Visit::Enter });
    outside.into_iter().filter(is_quantifier).collect()
}

/// The parts of a quantifier, with the body that some values satisfy if its proxy is true.
pub(super) fn parts_of(terms: &mut TermStore, quantifier: Term) -> Binder {
    let binder = terms.as_binder(quantifier).expect("a quantifier");
    Binder { body: if *terms.op(quantifier) == Op::Forall { not(terms, binder.body) } else { binder.body }, ..binder }
}

/// New symbols for the variables of a quantifier, and its body over them.
pub(super) fn body_of(terms: &mut TermStore, quantifier: Term) -> (Vec<Term>, Term) {
    let Binder { variables, body, .. } = parts_of(terms, quantifier);
    let mut pairs = Vec::new();
    for variable in variables {
        let Op::Bound(old) = terms.op(variable) else { continue };
        pairs.push((variable, terms.symbol(&Symbol::new(old.name(), old.sort().clone()))));
    }
    (pairs.iter().map(|pair| pair.1).collect(), instance(terms, body, &pairs))
}

pub(super) fn instance(terms: &mut TermStore, body: Term, pairs: &[(Term, Term)]) -> Term {
    let Ok(images) = substitute(terms, &[body], pairs);
    images[0]
}

pub(super) fn exists(terms: &mut TermStore, variables: &[Term], body: Term) -> Term {
    if variables.is_empty() { body } else { terms.intern(Op::Exists, &[variables, &[body]].concat(), Sort::Bool) }
}

/// A formula equivalent to `∃x. B`, unless no rule applies. A quantifier with patterns is left as its author wants it.
pub(super) fn normalized(cx: &mut Context, quantifier: Term) -> Result<Option<Term>, Halt> {
    let Binder { variables, body, patterns } = parts_of(cx.terms, quantifier);
    if !patterns.is_empty() {
        return Ok(None);
    }
    let (parts, free) = (conjuncts(cx.terms, &[body]), FreeVariables::default());
    let mut block = Block { variables, parts, free };
    let mut is_changed = false;
    while block.merge_inner(cx.terms) || block.solve_equation(cx.terms) || block.slice_words(cx.terms) {
        cx.budget.spend(10 * cx.terms.subterms(&block.parts).len() as u64)?;
        is_changed = true;
    }
    let mut results = Vec::new();
    for (variables, parts) in block.groups(cx.terms) {
        let split =
            if let (&[part], false) = (&parts[..], variables.is_empty()) { split(cx, &variables, part)? } else { None };
        is_changed |= split.is_some() || variables.len() < block.variables.len() || parts.len() < block.parts.len();
        let body = cx.terms.formula(Op::And, &parts);
        results.push(split.unwrap_or_else(|| exists(cx.terms, &variables, body)));
    }
    Ok((is_changed || results.is_empty()).then(|| cx.terms.formula(Op::And, &results)))
}

/// Some values of the variables satisfy all the parts.
struct Block {
    variables: Vec<Term>,
    parts: Vec<Term>,
    free: FreeVariables,
}

impl Block {
    /// Takes over the variables of the parts that are existential themselves, and says whether there was one.
    fn merge_inner(&mut self, terms: &mut TermStore) -> bool {
        let count = self.variables.len();
        for part in &mut self.parts {
            let (inner, truth) = strip(terms, *part);
            if *terms.op(inner) != if truth { Op::Exists } else { Op::Forall } || self.free.of(terms, inner).is_empty()
            {
                continue;
            }
            // Substitution renames the variables of a binder, which two parts may share.
            let clashes = terms.args(inner).iter().any(|variable| self.variables.contains(variable));
            let renamed = if clashes { instance(terms, inner, &[]) } else { inner };
            let Binder { variables, body, patterns } = parts_of(terms, renamed);
            if patterns.is_empty() {
                self.variables.extend(variables);
                *part = body;
            }
        }
        self.parts = conjuncts(terms, &self.parts);
        self.variables.len() > count
    }

    /// Replaces a variable whose value a part gives, and says whether there was one.
    fn solve_equation(&mut self, terms: &mut TermStore) -> bool {
        let Some(pair) = self.parts.clone().into_iter().find_map(|part| self.definition(terms, part)) else {
            return false;
        };
        self.variables.retain(|&variable| variable != pair.0);
        let Ok(mut parts) = substitute(terms, &self.parts, &[pair]);
        parts.retain(|&part| !matches!((terms.op(part), terms.args(part)), (Op::Eq, [left, right]) if left == right));
        self.parts = conjuncts(terms, &parts);
        true
    }

    /// A variable, and a term without it that `part` implies it to equal.
    fn definition(&mut self, terms: &mut TermStore, part: Term) -> Option<(Term, Term)> {
        let (atom, truth) = strip(terms, part);
        let mut equal = match (terms.op(atom), truth, terms.args(atom)) {
            (Op::Eq, true, &[a, b]) | (Op::Distinct, false, &[a, b]) => vec![(b, a), (a, b)],
            _ => vec![(atom, Term::from_bool(truth))],
        };
        while let Some((side, other)) = equal.pop() {
            if let (Op::Update, [_, point @ .., element]) = (terms.op(side), terms.args(side)) {
                let (element, range) = (*element, terms.sort(other).as_function()?.range.clone());
                equal.push((element, terms.intern(Op::Apply, &[&[other], point].concat(), range)));
            } else if self.variables.contains(&side)
                && terms.sort(other).is_subsort_of(terms.sort(side))
                && (terms.sort(other) == terms.sort(side) || terms.sort(side).is_numeric())
                && !self.free.of(terms, other).contains(&side)
            {
                return Some((side, other));
            }
        }
        None
    }

    /// Splits the words of which only slices are used, and says whether there was one.
    fn slice_words(&mut self, terms: &mut TermStore) -> bool {
        let (mut slices, mut whole) = (BTreeMap::<Term, Vec<(Term, u32, u32)>>::new(), FxHashSet::<Term>::default());
        for term in terms.subterms(&self.parts) {
            match (terms.op(term), terms.args(term)) {
                (&Op::Bv(BvOp::Extract { high, low }), &[word]) => {
                    slices.entry(word).or_default().push((term, low, high + 1))
                }
                (_, args) => whole.extend(args),
            }
        }
        slices.retain(|word, _| !whole.contains(word) && self.variables.contains(word));
        self.variables.retain(|variable| !slices.contains_key(variable));
        let mut images = FxHashMap::default();
        for uses in slices.values() {
            let cuts = BTreeSet::from_iter(uses.iter().flat_map(|&(_, low, end)| [low, end]));
            let ranges = cuts.iter().zip(cuts.iter().skip(1));
            let pieces =
                BTreeMap::from_iter(ranges.map(|(&low, end)| (low, terms.variable("slice", Sort::BitVec(end - low)))));
            self.variables.extend(pieces.values());
            for &(slice, low, end) in uses {
                let own = pieces.range(low..end).map(|(_, &piece)| piece);
                let joined =
                    own.reduce(|below, above| terms.apply(Op::Bv(BvOp::Concat), &[above, below]).expect("words"));
                images.extend(joined.map(|joined| (slice, joined)));
            }
        }
        self.parts.iter_mut().for_each(|part| *part = terms.replace(*part, &mut images));
        !slices.is_empty()
    }

    /// Blocks without a common variable.
    fn groups(&mut self, terms: &TermStore) -> Vec<(Vec<Term>, Vec<Term>)> {
        let mut users = FxHashMap::<Term, Vec<Term>>::default();
        for &part in &self.parts {
            self.free.of(terms, part).iter().for_each(|&variable| users.entry(variable).or_default().push(part));
        }
        let (mut met, mut groups) = (FxHashSet::default(), Vec::new());
        for &first in &self.parts {
            let (mut open, mut variables, mut parts) = (vec![first], Vec::new(), Vec::new());
            while let Some(part) = open.pop() {
                if met.insert(part) {
                    parts.push(part);
                    for &variable in self.free.of(terms, part) {
                        variables.extend(users.remove(&variable).map(|others| open.extend(others)).map(|()| variable));
                    }
                }
            }
            variables.sort_unstable();
            parts.sort_unstable();
            groups.extend((!parts.is_empty()).then_some((variables, parts)));
        }
        groups
    }
}

/// `∃ variables. part` as a disjunction, if `part` is one or says that a polynomial is not zero.
fn split(cx: &mut Context, variables: &[Term], part: Term) -> Result<Option<Term>, Halt> {
    let negation = not(cx.terms, part);
    let cases = match conjuncts(cx.terms, &[negation])[..] {
        [only] => match coefficients(cx, variables, only)? {
            Some(polys) => polys.map(|poly| cx.terms.condition(Condition { poly, signs: Signs::NE })).collect(),
            None => return Ok(None),
        },
        ref refusals => Vec::from_iter(refusals.iter().map(|&refusal| {
            let case = not(cx.terms, refusal);
            exists(cx.terms, variables, case)
        })),
    };
    Ok(Some(cx.terms.formula(Op::Or, &cases)))
}

/// If `equation` is between polynomials in `variables`: the coefficients of their difference.
fn coefficients(
    cx: &mut Context,
    variables: &[Term],
    equation: Term,
) -> Result<Option<impl Iterator<Item = Poly> + use<>>, Halt> {
    if Condition::signs_of(equation, cx.terms) != Some(Signs::EQ) {
        return Ok(None);
    }
    let (&[left, right], mut free) = (cx.terms.args(equation), FreeVariables::default()) else { return Ok(None) };
    let poly = Expander::default().difference(cx.terms, left, right, cx.budget)?;
    let is_own = |leaf: mcsat_algebra::Variable| variables.contains(&leaf.into());
    if poly.variables().into_iter().any(|leaf| !is_own(leaf) && !free.of(cx.terms, leaf.into()).is_empty()) {
        return Ok(None);
    }
    let mut summands = BTreeMap::<Vec<_>, Vec<_>>::new();
    for (monomial, factor) in poly.terms() {
        let (own, others): (Vec<_>, Vec<_>) = monomial.powers().iter().copied().partition(|power| is_own(power.0));
        summands.entry(own).or_default().push((Monomial::from_powers(others), factor.clone()));
    }
    Ok(Some(summands.into_values().map(Poly::from_terms)))
}
