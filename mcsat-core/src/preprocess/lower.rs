//! Removes lambdas and tuples, so that no plugin sees them.
//!
//! A term of a sort with tuples becomes a list of leaves: a tuple is its components, and a function to tuples is one
//! function for each of them. Values correspond one to one, so a model maps back.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::model::Model;
use crate::rewrite::{Reducer, spelled_out};
use crate::term::{FunctionValue, Op, Sort, Symbol, Term, TermStore, Value, Visit};

type Leaves = SmallVec<[Term; 2]>;

/// Remembers its results, which do not depend on what is asserted.
#[derive(Debug, Default)]
pub struct Lowering {
    pub reducer: Reducer,
    leaves: FxHashMap<Term, Leaves>,
    /// Each symbol that was split, with its leaves.
    split: Vec<(Symbol, Vec<Symbol>)>,
}

fn leaf_sorts(sort: &Sort) -> Vec<Sort> {
    match sort {
        Sort::Tuple(parts) => parts.iter().flat_map(leaf_sorts).collect(),
        Sort::Function(signature) => {
            let domain: Vec<Sort> = signature.domain.iter().flat_map(leaf_sorts).collect();
            leaf_sorts(&signature.range).into_iter().map(|range| Sort::function(domain.clone(), range)).collect()
        }
        _ => vec![sort.clone()],
    }
}

/// The element of `sort` whose leaves come next in `leaves`.
fn joined(sort: &Sort, leaves: &mut dyn Iterator<Item = &Value>) -> Option<Value> {
    match sort {
        Sort::Tuple(parts) => parts.iter().map(|part| joined(part, leaves)).collect::<Option<_>>().map(Value::Tuple),
        Sort::Function(signature) => {
            let count = leaf_sorts(&signature.range).len();
            let functions = leaves.take(count).map(Value::as_function).collect::<Option<Vec<_>>>()?;
            let points: BTreeSet<_> =
                functions.iter().flat_map(|function| function.entries()).map(|entry| &entry.0).collect();
            let entry = |point: &Vec<Value>| {
                let mut coordinates = point.iter();
                let whole =
                    signature.domain.iter().map(|sort| joined(sort, &mut coordinates)).collect::<Option<_>>()?;
                Some((whole, joined(&signature.range, &mut functions.iter().map(|function| function.get(point)))?))
            };
            let default = joined(&signature.range, &mut functions.iter().map(|function| function.default()))?;
            Some(
                FunctionValue::new(signature, default, points.into_iter().map(entry).collect::<Option<Vec<_>>>()?)
                    .into(),
            )
        }
        _ => leaves.next().cloned(),
    }
}

fn equal(terms: &mut TermStore, left: &[Term], right: &[Term]) -> Term {
    let pairs: Vec<Term> = left.iter().zip(right).map(|(&a, &b)| terms.intern(Op::Eq, &[a, b], Sort::Bool)).collect();
    terms.intern(Op::And, &pairs, Sort::Bool)
}

impl Lowering {
    /// Whether any term was lowered yet.
    pub fn is_in_use(&self) -> bool {
        !self.leaves.is_empty()
    }

    /// The leaves of `root`. A binder stays as it is, to be refused.
    pub fn flatten(&mut self, terms: &mut TermStore, root: Term) -> &[Term] {
        for term in terms.post_order(&[root], |term| Visit::unless(self.leaves.contains_key(&term))) {
            let leaves = self.leaves_of(terms, term);
            self.leaves.insert(term, leaves);
        }
        &self.leaves[&root]
    }

    fn leaves_of(&mut self, terms: &mut TermStore, term: Term) -> Leaves {
        let (op, sort) = (terms.op(term).clone(), terms.sort(term).clone());
        let args: Vec<Leaves> = terms.args(term).iter().map(|arg| self.leaves[arg].clone()).collect();
        if !sort.has_tuple() && !terms.args(term).iter().any(|&arg| terms.sort(arg).has_tuple()) {
            return smallvec![terms.with_args(term, &args.concat())];
        }
        let sorts = leaf_sorts(&sort).into_iter();
        let mut each = |op: Op, args: &dyn Fn(usize) -> Vec<Term>| {
            sorts.clone().enumerate().map(|(leaf, sort)| terms.intern(op.clone(), &args(leaf), sort)).collect()
        };
        match (&op, &args[..]) {
            (Op::Tuple, _) => args.concat().into(),
            (Op::Ite, [condition, a, b]) => each(Op::Ite, &|leaf| vec![condition[0], a[leaf], b[leaf]]),
            (Op::ConstArray, [element]) => each(Op::ConstArray, &|leaf| vec![element[leaf]]),
            (Op::Apply, [function, point @ ..]) => {
                each(Op::Apply, &|leaf| [vec![function[leaf]], point.concat()].concat())
            }
            (Op::Update, [function, point @ .., element]) => {
                each(Op::Update, &|leaf| [vec![function[leaf]], point.concat(), vec![element[leaf]]].concat())
            }
            (Op::Component(index), [tuple]) => {
                let Sort::Tuple(parts) = terms.sort(terms.args(term)[0]) else { return tuple.clone() };
                tuple[parts[..*index as usize].iter().flat_map(leaf_sorts).count()..][..sorts.len()].into()
            }
            (Op::Eq, [a, b]) => smallvec![equal(terms, a, b)],
            (Op::Distinct, _) => {
                let pairs = args.iter().enumerate().flat_map(|(index, a)| args[..index].iter().map(move |b| (a, b)));
                let clashes: Vec<Term> = pairs.map(|(a, b)| equal(terms, a, b)).collect();
                let clash = terms.intern(Op::Or, &clashes, Sort::Bool);
                smallvec![terms.intern(Op::Not, &[clash], Sort::Bool)]
            }
            (Op::Symbol(symbol), _) => {
                let parts: Vec<Symbol> = sorts
                    .enumerate()
                    .map(|(leaf, sort)| Symbol::new(&format!("{}.{leaf}", symbol.name()), sort))
                    .collect();
                let leaves = parts.iter().map(|part| terms.symbol(part)).collect();
                self.split.push((symbol.clone(), parts));
                leaves
            }
            // Recursion follows the sort.
            (Op::Constant(value), _) => {
                let whole = match (value.as_tuple(), &sort) {
                    (Some(parts), Sort::Tuple(sorts)) => {
                        let parts: Vec<Term> =
                            parts.iter().zip(sorts.iter()).map(|(part, sort)| spelled_out(terms, part, sort)).collect();
                        terms.intern(Op::Tuple, &parts, sort)
                    }
                    _ => spelled_out(terms, value, &sort),
                };
                self.flatten(terms, whole).into()
            }
            _ => sorts.map(|_| term).collect(),
        }
    }

    /// The one leaf of a term that was flattened; any other term is its own.
    pub fn flat(&self, term: Term) -> Term {
        self.leaves.get(&term).map_or(term, |leaves| leaves[0])
    }

    /// Each leaf of a tuple that was split, with the component that it stands for, as a term of `target`.
    pub fn components(&self, terms: &TermStore, target: &mut TermStore) -> FxHashMap<Term, Term> {
        let mut images = FxHashMap::default();
        for (symbol, leaves) in &self.split {
            let (whole, mut leaves) = (target.symbol(symbol), leaves.iter());
            for part in target.components(whole) {
                let own: Vec<_> = leaves.by_ref().take(leaf_sorts(target.sort(part)).len()).collect();
                if !target.sort(part).has_tuple() {
                    images.extend(terms.find_symbol(own[0]).map(|leaf| (leaf, part)));
                }
            }
        }
        images
    }

    /// Gives the symbols that were split the values of their leaves, and takes those out.
    pub fn extend_model(&self, model: &mut Model) {
        for (symbol, leaves) in &self.split {
            if leaves.iter().any(|leaf| model.get(leaf).is_some()) {
                let values: Vec<Value> = leaves.iter().map(|leaf| model.value(leaf)).collect();
                joined(symbol.sort(), &mut values.iter())
                    .into_iter()
                    .for_each(|value| model.set(symbol.clone(), value));
            }
        }
        if !self.split.is_empty() {
            let leaves: FxHashSet<&Symbol> = self.split.iter().flat_map(|(_, leaves)| leaves).collect();
            model.retain(|symbol| !leaves.contains(symbol));
        }
    }
}
