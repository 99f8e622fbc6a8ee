//! Passes over a list of formulas, whose results people can read.

use std::collections::hash_map::Entry;

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{boolean, simplify};
use crate::term::{Op, Sort, Symbol, Term, TermStore, Visit};

/// Formulas that can be satisfied just if some given ones can, and the way back from a model of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transformed {
    /// None is a conjunction. If one is `false`, it is the only one.
    pub formulas: Vec<Term>,
    /// The symbols that are gone, each with a term for its value. That may use the symbols before it in this list.
    pub definitions: Vec<(Term, Term)>,
    /// The symbols that are new.
    pub auxiliaries: Vec<Term>,
}

impl Transformed {
    pub(crate) fn of(terms: &mut TermStore, formulas: &[Term]) -> Self {
        let literals = terms.conjuncts(formulas).into_iter().map(|(formula, truth)| literal(terms, formula, truth));
        let formulas = Vec::from_iter(literals);
        Self { formulas: if formulas.contains(&Term::FALSE) { vec![Term::FALSE] } else { formulas }, ..Self::default() }
    }
}

fn literal(terms: &mut TermStore, formula: Term, truth: bool) -> Term {
    if truth { formula } else { boolean::not(terms, formula) }
}

fn simplified(terms: &mut TermStore, formulas: &[Term], budget: &Budget) -> Result<Vec<Term>, Stopped> {
    let all = terms.formula(Op::And, formulas);
    simplify(terms, all, budget).map(|simple| Transformed::of(terms, &[simple]).formulas)
}

/// A Boolean that no formula has yet.
pub fn auxiliary(terms: &mut TermStore, all: &mut Vec<Term>) -> Term {
    all.push(terms.symbol(&Symbol::new(&format!("k!{}", all.len()), Sort::Bool)));
    all[all.len() - 1]
}

/// The symbols that a pass may replace: no functions, and none that a recursive definition uses.
pub fn replaceable(terms: &mut TermStore, formulas: &[Term]) -> FxHashSet<Term> {
    let (recursive, plain): (Vec<_>, Vec<_>) = terms.symbols(formulas).into_iter().partition(Symbol::is_recursive);
    let recursive = Vec::from_iter(recursive.iter().map(|function| terms.symbol(function)));
    let pinned = FxHashSet::from_iter(terms.symbols(&recursive));
    plain.iter().filter(|symbol| !symbol.is_function() && !pinned.contains(symbol)).map(|x| terms.symbol(x)).collect()
}

/// Works in rounds. A round solves no symbol that one of its definitions mentions, so no cycle can arise.
pub fn solve_equations(terms: &mut TermStore, formulas: &[Term], budget: &Budget) -> Result<Transformed, Stopped> {
    let (mut formulas, mut definitions) = (formulas.to_vec(), Vec::new());
    loop {
        formulas = simplified(terms, &formulas, budget)?;
        let (mut open, mut images, before) = (replaceable(terms, &formulas), FxHashMap::default(), definitions.len());
        let mut unsolved = Vec::new();
        for &formula in &formulas {
            let Some((symbol, definition)) = solution(terms, formula, &open, budget)? else {
                unsolved.push(formula);
                continue;
            };
            terms.subterms(&[formula]).iter().for_each(|part| _ = open.remove(part));
            let definition = terms.replace(definition, &mut images);
            images.insert(symbol, definition);
            definitions.push((symbol, definition));
        }
        if definitions.len() == before {
            definitions.reverse();
            return Ok(Transformed { formulas, definitions, auxiliaries: Vec::new() });
        }
        formulas = unsolved.into_iter().map(|formula| terms.replace(formula, &mut images)).collect();
    }
}

/// One of the symbols `open`, and a term without it, if `formula` says just that they are equal. A model can evaluate it.
fn solution(
    terms: &mut TermStore,
    formula: Term,
    open: &FxHashSet<Term>,
    budget: &Budget,
) -> Result<Option<(Term, Term)>, Stopped> {
    let (atom, truth) = boolean::strip(terms, formula);
    if open.contains(&atom) {
        return Ok(Some((atom, Term::from_bool(truth))));
    }
    let (Op::Eq, &[left, right]) = (terms.op(formula), terms.args(formula)) else { return Ok(None) };
    let parts = terms.subterms(&[formula]);
    budget.spend(10 * parts.len() as u64)?;
    if parts.iter().any(|&part| terms.op(part).is_binder()) {
        return Ok(None);
    }
    let defines = |&(symbol, other): &(Term, Term)| {
        open.contains(&symbol) && terms.sort(symbol) == terms.sort(other) && !terms.subterms(&[other]).contains(&symbol)
    };
    if let Some(pair) = [(left, right), (right, left)].into_iter().find(defines) {
        return Ok(Some(pair));
    }
    let Ok(gap) = terms.apply(Op::Sub, &[left, right]) else { return Ok(None) };
    let isolate = |symbol| terms.isolate(gap, symbol, budget).map(|found| Some((symbol, found?))).transpose();
    parts.into_iter().filter(|part| open.contains(part)).find_map(isolate).transpose()
}

/// Each formula fixes the value of a term, if only its own. It is rewritten by what others say of smaller terms.
pub fn propagate_values(terms: &mut TermStore, formulas: &[Term], budget: &Budget) -> Result<Transformed, Stopped> {
    let (mut formulas, mut met) = (simplified(terms, formulas, budget)?, FxHashSet::default());
    loop {
        let (mut images, before) = (FxHashMap::default(), met.len());
        let keys = formulas.iter().map(|&formula| {
            let (key, value) = fixed_by(terms, formula);
            let Entry::Vacant(entry) = images.entry(key) else { return None };
            entry.insert(value);
            met.insert(key);
            Some(key)
        });
        let keys = Vec::from_iter(keys);
        if met.len() == before {
            return Ok(Transformed { formulas, ..Transformed::default() });
        }
        for (formula, key) in formulas.iter_mut().zip(keys) {
            let Some(key) = key else {
                *formula = terms.replace(*formula, &mut images);
                continue;
            };
            let args = Vec::from_iter(terms.args(key).to_vec().into_iter().map(|arg| terms.replace(arg, &mut images)));
            let image = terms.with_args(key, &args);
            *formula = terms.replace(*formula, &mut FxHashMap::from_iter([(key, image)]));
        }
        formulas = simplified(terms, &formulas, budget)?;
    }
}

/// A term, and the value that `formula` says it has.
fn fixed_by(terms: &TermStore, formula: Term) -> (Term, Term) {
    if let (Op::Eq, &[left, right]) = (terms.op(formula), terms.args(formula))
        && terms.sort(left) == terms.sort(right)
        && let Some(pair) = [(left, right), (right, left)].into_iter().find(|pair| terms.value(pair.1).is_some())
    {
        return pair;
    }
    let (atom, truth) = boolean::strip(terms, formula);
    (atom, Term::from_bool(truth))
}

pub fn negation_normal_form(terms: &mut TermStore, formulas: &[Term], budget: &Budget) -> Result<Transformed, Stopped> {
    let is_atom = |terms: &TermStore, formula| {
        let op = terms.op(formula);
        terms.operands(formula).is_none() && !op.is_quantifier() && !matches!(op, Op::Not | Op::Pattern)
    };
    // The forms of the negation of each formula, and of itself.
    let mut forms = FxHashMap::<Term, [Term; 2]>::default();
    for term in terms.post_order(formulas, |term| if is_atom(terms, term) { Visit::Leaf } else { Visit::Enter }) {
        let (op, args) = (terms.op(term).clone(), terms.args(term).to_vec());
        budget.spend(20 + args.len() as u64)?;
        if *terms.sort(term) != Sort::Bool {
            continue;
        }
        let both = [false, true].map(|truth| {
            if args.is_empty() || is_atom(terms, term) {
                return literal(terms, term, truth);
            }
            let form = |place: usize, keeps_sign: bool| forms[&args[place]][usize::from(keeps_sign == truth)];
            let (all, any) = if truth { (Op::And, Op::Or) } else { (Op::Or, Op::And) };
            let mut choice = |yes, no| {
                let cases = [[form(0, !truth), yes], [form(0, truth), no]].map(|case| terms.formula(Op::Or, &case));
                terms.formula(Op::And, &cases)
            };
            let (last, each) = (args.len() - 1, (0..args.len()).map(|place| form(place, true)));
            match op {
                Op::Not => form(0, false),
                Op::And => terms.formula(all, &Vec::from_iter(each)),
                Op::Or => terms.formula(any, &Vec::from_iter(each)),
                Op::Implies => terms.formula(any, &[form(0, false), form(1, true)]),
                Op::Ite => choice(form(1, true), form(2, true)),
                Op::Eq => choice(form(1, true), form(1, false)),
                Op::Xor | Op::Distinct => choice(form(1, false), form(1, true)),
                Op::Pattern => terms.with_args(term, &[&[form(0, true)], &args[1..]].concat()),
                _ => {
                    let quantifier = if (op == Op::Forall) == truth { Op::Forall } else { Op::Exists };
                    terms.intern(quantifier, &[&args[..last], &[form(last, true)]].concat(), Sort::Bool)
                }
            }
        });
        forms.insert(term, both);
    }
    Ok(Transformed::of(terms, &Vec::from_iter(formulas.iter().map(|formula| forms[formula][1]))))
}

pub fn clauses(terms: &mut TermStore, formulas: &[Term]) -> Transformed {
    let (skeleton, mut auxiliaries) = (terms.skeleton(formulas), Vec::new());
    let atoms = skeleton.atoms.iter().map(|atom| atom.unwrap_or_else(|| auxiliary(terms, &mut auxiliaries)));
    let atoms = Vec::from_iter(atoms);
    let clauses = Vec::from_iter(skeleton.clauses.iter().map(|clause| {
        let literals =
            clause.iter().map(|&number| literal(terms, atoms[number.unsigned_abs() as usize - 1], number > 0));
        let literals = Vec::from_iter(literals);
        terms.formula(Op::Or, &literals)
    }));
    Transformed { auxiliaries, ..Transformed::of(terms, &clauses) }
}
