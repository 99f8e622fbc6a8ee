//! `distinct` over so many terms that an atom for each pair would be too dear.
//!
//! If it holds, a new function gives each term its own tag. If not, a new witness equals two of the terms.

use mcsat_algebra::Rational;
use rustc_hash::FxHashSet;

use super::weak::Check;
use crate::search::{Context, Lit};
use crate::term::{Name, Op, Sort, Symbol, Term, TermStore, Value};

/// The sort of which all `args` are elements.
fn common_sort(terms: &TermStore, args: &[Term]) -> Sort {
    terms.sort(*args.iter().find(|&&arg| *terms.sort(arg) == Sort::Real).unwrap_or(&args[0])).clone()
}

/// Adds the clauses for the case that `distinct` is true, and suggests values that make it so.
pub(super) fn tag(distinct: Term, cx: &mut Context) {
    let (holds, args) = (cx.literal(distinct), cx.terms().args(distinct).to_vec());
    let (sort, tags) = (common_sort(cx.terms(), &args), Sort::Declared(Name::new("Tag")));
    let function = cx.terms_mut().symbol(&Symbol::skolem("tag", Sort::function(vec![sort.clone()], tags.clone())));
    let taken: FxHashSet<Value> = args.iter().filter_map(|&arg| cx.terms().value(arg).cloned()).collect();
    let mut unused = (0..).map_while(|index| Value::nth(&sort, index)).filter(|value| !taken.contains(value));
    for (index, &arg) in (0..).zip(&args) {
        let read = cx.terms_mut().intern(Op::Apply, &[function, arg], tags.clone());
        let own = cx.terms_mut().constant(Value::Element(index), tags.clone());
        let is_tagged = cx.equality(read, own);
        cx.add_clause(vec![!holds, is_tagged]);
        if super::graph::is_foreign(&sort) && cx.terms().value(arg).is_none() {
            let var = cx.variable(arg);
            unused.next().into_iter().for_each(|value| cx.suggest(var, value));
        }
    }
}

/// Raises the cached values of the numbers under a true `distinct` until they differ. A simplex leaves most on one
/// bound, and parting them by lemmas takes one for each pair.
pub(super) fn spread(distinct: Term, cx: &mut Context) {
    let (holds, args) = (cx.literal(distinct), cx.terms().args(distinct));
    if !cx.trail().is_true(holds) {
        return;
    }
    let fixed = |&arg: &Term| cx.terms().value(arg).or_else(|| cx.trail().value(cx.find_variable(arg)?))?.as_rational();
    let taken: FxHashSet<Rational> = args.iter().filter_map(fixed).cloned().collect();
    let open = args.iter().filter_map(|&arg| cx.find_variable(arg)).filter(|&var| !cx.trail().is_assigned(var));
    let cached = |var| Some((cx.trail().cached_values(var).last()?.as_rational()?.clone(), var));
    let mut wishes: Vec<_> = open.filter_map(cached).collect();
    wishes.sort();
    let mut last = None;
    for (mut wish, var) in wishes {
        while last.as_ref() >= Some(&wish) || taken.contains(&wish) {
            wish = last.take().unwrap_or_else(|| wish.clone()).max(wish).floor().into();
            wish += &Rational::ONE;
        }
        cx.suggest(var, wish.clone().into());
        last = Some(wish);
    }
}

/// Adds the clauses for the case that `distinct` is false, if the trail has it so but makes no two terms equal.
pub(super) fn refute(distinct: Term, check: &mut Check) {
    let Check { graph, cx, snapshot, .. } = check;
    let (holds, args) = (cx.literal(distinct), cx.terms().args(distinct).to_vec());
    let mut met = FxHashSet::default();
    if !cx.trail().is_false(holds)
        || args.iter().filter_map(|&arg| graph.find(arg)).any(|arg| !met.insert(snapshot[arg]))
    {
        return;
    }
    let witness = Symbol::skolem("twice", common_sort(cx.terms(), &args));
    let witness = cx.terms_mut().symbol(&witness);
    let (mut was_met, mut ways) = (Lit::FALSE, vec![holds]);
    for arg in args {
        let is_witness = cx.equality(arg, witness);
        let [is_second, is_met] = [(); 2].map(|()| cx.new_boolean([is_witness.var()]));
        for clause in [vec![!is_second, is_witness], vec![!is_second, was_met], vec![!is_met, was_met, is_witness]] {
            cx.add_clause(clause);
        }
        ways.push(is_second);
        was_met = is_met;
    }
    cx.add_clause(ways);
}
