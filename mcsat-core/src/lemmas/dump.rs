//! Writes a lemma as an SMT-LIB query that another solver should find unsatisfiable.

use std::fmt::Write;

use indexmap::IndexSet;
use mcsat_algebra::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::numeric::as_root;
use crate::term::{Op, Sort, Symbol, Term, TermStore};

pub(super) fn query(literals: &[Term], terms: &mut TermStore) -> String {
    let (mut images, mut names) = (FxHashMap::<Term, Term>::default(), FxHashSet::default());
    let (mut sorts, mut declarations) = (IndexSet::new(), String::new());
    for term in terms.subterms(literals) {
        let args: Vec<Term> = terms.args(term).iter().map(|arg| images[arg]).collect();
        sorts.insert(terms.sort(term).clone());
        let image = match (terms.op(term).clone(), args.get(1).and_then(|&arg| as_root(arg, terms))) {
            (Op::Purified, _) => args[0],
            (Op::Symbol(symbol), _) if symbol != *Symbol::root() => {
                let symbol = unique(&symbol, &mut names);
                writeln!(declarations, "{}", symbol.declaration()).ok();
                terms.symbol(&symbol)
            }
            (op, Some((poly, index))) => compare_with_root(terms, op, args[0], poly, index),
            _ => terms.with_args(term, &args),
        };
        images.insert(term, image);
    }
    let sorts = Sort::declared_in(sorts);
    let mut text = String::from("(set-logic ALL)\n");
    text.extend(sorts.iter().filter_map(Sort::declaration).map(|line| line + "\n"));
    text += &declarations;
    for literal in literals {
        writeln!(text, "(assert (not {}))", terms.display(images[literal])).ok();
    }
    // An instance of a parametric sort is declared as a sort of its own, so it needs a plain name.
    let mut instances: Vec<String> = sorts.iter().map(Sort::to_string).filter(|name| name.starts_with('(')).collect();
    instances.sort_by_key(|name| std::cmp::Reverse(name.len()));
    let rename = |text: String, (number, name): (usize, &String)| text.replace(name, &format!("Instance!{number}"));
    instances.iter().enumerate().fold(text, rename) + "(check-sat)\n"
}

/// A symbol like `symbol` under a name that is not taken. The functions of division by zero are built into Z3.
fn unique(symbol: &Symbol, taken: &mut FxHashSet<String>) -> Symbol {
    let mut name = symbol.name().to_owned();
    while matches!(name.as_str(), "" | "/0" | "div0" | "mod0") || !taken.insert(name.clone()) {
        name.push('!');
    }
    symbol.renamed(&name)
}

/// There are ascending roots `r1 … rk` of `poly` in `x`, with no other root below the last, and `x op rk` holds.
fn compare_with_root(terms: &mut TermStore, op: Op, x: Term, poly: Term, index: usize) -> Term {
    let bound = |number| terms.intern(Op::Bound(Symbol::new(&format!("root!{number}"), Sort::Real)), &[], Sort::Real);
    let mut roots: Vec<Term> = (0..=index).map(bound).collect();
    let (other, last, zero) = (roots.remove(0), roots[index - 1], terms.rational(Rational::ZERO));
    let is_root = |terms: &mut TermStore, at: Term| {
        let value = terms.replace(poly, &mut FxHashMap::from_iter([(x, at)]));
        terms.intern(Op::Eq, &[value, zero], Sort::Bool)
    };
    let mut cases = vec![terms.intern(Op::Gt, &[other, last], Sort::Bool)];
    cases.extend(roots.iter().map(|&root| terms.intern(Op::Eq, &[other, root], Sort::Bool)));
    let implication = [is_root(terms, other), terms.intern(Op::Or, &cases, Sort::Bool)];
    let body = terms.intern(Op::Implies, &implication, Sort::Bool);
    let mut parts =
        vec![terms.intern(Op::Forall, &[other, body], Sort::Bool), terms.intern(op, &[x, last], Sort::Bool)];
    parts.extend(roots.iter().map(|&root| is_root(terms, root)));
    parts.extend(roots.windows(2).map(|pair| terms.intern(Op::Lt, pair, Sort::Bool)));
    roots.push(terms.intern(Op::And, &parts, Sort::Bool));
    terms.intern(Op::Exists, &roots, Sort::Bool)
}
