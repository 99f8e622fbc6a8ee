//! Completes the model of the ground formulas to one that the quantifiers may accept too.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use indexmap::IndexMap;
use mcsat_algebra::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, View};
use crate::model::{Cell, Model, apply_op, unspecified};
use crate::solver::Halt;
use crate::term::{FunctionValue, Op, Sort, Symbol, Term, TermStore, Value};

/// Between two integers up to this far apart, a function may be given its result at the lesser.
const MAX_GAP: i64 = 256;

/// For some declared sorts, all the elements that they have in a model. The others have infinitely many.
pub(super) type Universe = FxHashMap<Sort, BTreeSet<Value>>;

/// The declared sorts that `sort` is made of.
pub(super) fn declared_in(sort: &Sort) -> Vec<Sort> {
    Sort::declared_in([sort.clone()]).into_iter().filter(|sort| matches!(sort, Sort::Declared(_))).collect()
}

/// The declared sorts that may have just the elements that a model mentions. The evaluator takes each for infinite,
/// which makes no difference unless arrays or datatypes over it are values.
pub(super) fn confinable_sorts(terms: &TermStore, roots: &[Term]) -> Vec<Sort> {
    if terms.symbols(roots).iter().any(Symbol::is_recursive) {
        return Vec::new();
    }
    let mut sorts = FxHashSet::from_iter(roots.iter().map(|&root| terms.sort(root)));
    for term in terms.subterms(roots) {
        let args = terms.args(term);
        let is_read = *terms.op(term) == Op::Apply && terms.as_symbol(args[0]).is_some();
        sorts.extend(args[usize::from(is_read)..].iter().map(|&arg| terms.sort(arg)));
    }
    let (declared, others): (Vec<_>, Vec<_>) = sorts.into_iter().partition(|sort| matches!(sort, Sort::Declared(_)));
    let contained = FxHashSet::from_iter(others.into_iter().flat_map(declared_in));
    declared.into_iter().filter(|sort| !contained.contains(sort)).cloned().collect()
}

/// The elements of `sorts` that the symbols and constants under `roots` mention in `model`, and the default one.
pub(super) fn universe(terms: &TermStore, model: &Model, roots: &[Term], sorts: &[Sort]) -> Universe {
    let mut universe = Universe::from_iter(sorts.iter().map(|sort| (sort.clone(), [Value::default_for(sort)].into())));
    let mut note = |value: &Value, sort: &Sort| universe.get_mut(sort).map(|elements| elements.insert(value.clone()));
    for term in terms.subterms(if sorts.is_empty() { &[] } else { roots }) {
        match (terms.as_symbol(term).map(|x| model.value(x)).as_ref().or(terms.value(term)), terms.sort(term)) {
            (Some(Value::Function(table)), Sort::Function(signature)) => {
                note(table.default(), &signature.range);
                for (point, result) in table.entries() {
                    for (value, sort) in point.iter().zip(&signature.domain).chain([(result, &signature.range)]) {
                        note(value, sort);
                    }
                }
            }
            (Some(value), sort) => _ = note(value, sort),
            (None, _) => {}
        }
    }
    universe
}

/// Models in which each function does elsewhere what it mostly does at the `ground` terms. Arrays may also be compared,
/// so the last leaves them alone. With `has_steps`, a function of an integer keeps each result up to the next point.
pub(super) fn completions(
    cx: &Context,
    view: &mut View,
    ground: &[Term],
    has_steps: bool,
) -> Result<Vec<Arc<Model>>, Halt> {
    let mut reads = IndexMap::<Symbol, BTreeMap<Vec<Value>, Value>>::new();
    for &term in ground {
        if let Some((function, point)) = read_by(cx, view, term)? {
            cx.budget.spend(50)?;
            reads.entry(function).or_default().insert(point, view.value(cx, term)?);
        }
    }
    let complete = |takes_arrays: bool| {
        let mut model = Model::clone(&view.model);
        for (symbol, entries) in reads.iter().filter(|(symbol, _)| takes_arrays || symbol.is_function()) {
            let steps = if has_steps { steps(entries) } else { Vec::new() };
            let all = steps.into_iter().chain(entries.clone());
            let table = symbol.sort().as_function().map(|sort| FunctionValue::new(sort, most_frequent(entries), all));
            table.into_iter().for_each(|table| model.set(symbol.clone(), table.into()));
        }
        Arc::new(model)
    };
    let is_new = |takes_arrays: &bool| reads.keys().any(|symbol| symbol.is_function() != *takes_arrays);
    Ok([true, false].into_iter().filter(is_new).map(complete).collect())
}

/// The function of the model whose result `term` is, and the point.
fn read_by(cx: &Context, view: &mut View, term: Term) -> Result<Option<Cell>, Halt> {
    let mut values = |args: &[Term]| args.iter().map(|&arg| view.value(cx, arg)).collect::<Result<Vec<_>, _>>();
    Ok(match (cx.terms.op(term), cx.terms.args(term)) {
        (Op::Apply, [function, args @ ..]) => match cx.terms.as_symbol(*function) {
            Some(symbol) if !symbol.is_recursive() => Some((symbol.clone(), values(args)?)),
            _ => None,
        },
        (op @ (Op::Div | Op::IntDiv | Op::Mod | Op::Select(_)), args) => {
            let values = values(args)?;
            let is_open = apply_op(op, &values, cx.terms.sort(term), cx.budget)?.is_none();
            unspecified(op, &values).filter(|_| is_open)
        }
        _ => None,
    })
}

fn most_frequent(entries: &BTreeMap<Vec<Value>, Value>) -> Value {
    let mut counts = IndexMap::<&Value, usize>::new();
    entries.values().for_each(|result| *counts.entry(result).or_default() += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).expect("a function that is read has an entry").0.clone()
}

fn steps(entries: &BTreeMap<Vec<Value>, Value>) -> Vec<(Vec<Value>, Value)> {
    let number = |point: &[Value]| if let [only] = point { only.as_integer()?.to_i64() } else { None };
    let mut steps = Vec::new();
    for ((point, result), next) in entries.iter().zip(entries.keys().skip(1)) {
        if let Some((low, high)) =
            number(point).zip(number(next)).filter(|&(low, high)| high <= low.saturating_add(MAX_GAP))
        {
            steps.extend((low..high).map(|between| (vec![Integer::from(between).into()], result.clone())));
        }
    }
    steps
}
