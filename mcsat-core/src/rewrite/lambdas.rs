//! Removes the lambdas that are only read.

use rustc_hash::FxHashMap;

use crate::term::{FreeVariables, Op, Sort, Term, TermStore, Visit, substitute};

/// Remembers its results. It serves one store.
#[derive(Debug, Default)]
pub struct Reducer {
    reduced: FxHashMap<Term, Term>,
    free: FreeVariables,
}

impl Reducer {
    /// `root` with each read of a lambda reduced, through stores and choices too, and each constant lambda as a
    /// constant array.
    pub fn reduce(&mut self, terms: &mut TermStore, root: Term) -> Term {
        for term in terms.post_order(&[root], |term| Visit::unless(self.reduced.contains_key(&term))) {
            let mut args: Vec<Term> = terms.args(term).iter().map(|arg| self.reduced[arg]).collect();
            let (op, sort) = (terms.op(term).clone(), terms.sort(term).clone());
            unify_arrays(terms, &op, &mut args);
            let image = match (&op, &args[..]) {
                (Op::Lambda, [variables @ .., body]) if !self.uses(terms, &[*body], variables) => {
                    Some(terms.intern(Op::ConstArray, &[*body], sort))
                }
                (Op::Apply, [array, point @ ..]) => Some(read(terms, *array, point, &sort)),
                (Op::Update, _) => self.absorbed(terms, &op, &args, &args[..1], sort),
                (Op::Ite, _) => self.absorbed(terms, &op, &args, &args[1..], sort),
                _ => None,
            };
            self.reduced.insert(term, image.unwrap_or_else(|| terms.with_args(term, &args)));
        }
        self.reduced[&root]
    }

    fn uses(&mut self, terms: &TermStore, roots: &[Term], variables: &[Term]) -> bool {
        roots.iter().any(|&root| self.free.of(terms, root).iter().any(|free| variables.contains(free)))
    }

    /// The store or the choice `op(args)` as a lambda, if one of its `arrays` is one.
    fn absorbed(&mut self, terms: &mut TermStore, op: &Op, args: &[Term], arrays: &[Term], sort: Sort) -> Option<Term> {
        let lambda = *arrays.iter().find(|&&array| *terms.op(array) == Op::Lambda)?;
        let (mut parts, range) = (terms.args(lambda).split_last()?.1.to_vec(), &sort.as_function()?.range);
        if self.uses(terms, args, &parts) {
            return None;
        }
        let cases = match (op, args) {
            (Op::Update, [array, point @ .., element]) => {
                let same = parts.iter().zip(point).map(|(&a, &b)| terms.intern(Op::Eq, &[a, b], Sort::Bool));
                let same: Vec<Term> = same.collect();
                [terms.intern(Op::And, &same, Sort::Bool), *element, read(terms, *array, &parts, range)]
            }
            _ => [args[0], read(terms, args[1], &parts, range), read(terms, args[2], &parts, range)],
        };
        parts.push(terms.intern(Op::Ite, &cases, range.clone()));
        Some(terms.intern(Op::Lambda, &parts, sort))
    }
}

fn read(terms: &mut TermStore, array: Term, point: &[Term], range: &Sort) -> Term {
    let (Op::Lambda, [variables @ .., body]) = (terms.op(array), terms.args(array)) else {
        return terms.intern(Op::Apply, &[&[array], point].concat(), range.clone());
    };
    let (pairs, mut body) = (Vec::from_iter(variables.iter().copied().zip(point.iter().copied())), *body);
    if variables != point {
        let Ok(images) = substitute(terms, &[body], &pairs);
        body = images[0];
    }
    if (terms.sort(body), range) == (&Sort::Int, &Sort::Real) {
        terms.intern(Op::ToReal, &[body], Sort::Real)
    } else {
        body
    }
}

/// `array` as one of the supersort `sort`, if it is built of constant arrays. Any other stays as it is.
fn widened(terms: &mut TermStore, array: Term, sort: &Sort) -> Term {
    let own = terms.sort(array).clone();
    let mut images = FxHashMap::default();
    for term in terms.post_order(&[array], |term| Visit::unless(own == *sort || *terms.sort(term) != own)) {
        let op @ (Op::ConstArray | Op::Update | Op::Ite) = terms.op(term).clone() else { return array };
        let args: Vec<Term> = terms.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
        images.insert(term, terms.intern(op, &args, sort.clone()));
    }
    images.get(&array).copied().unwrap_or(array)
}

/// Gives the arrays that `op` compares or chooses from one sort. A lambda with the body `0` is an array of integers.
fn unify_arrays(terms: &mut TermStore, op: &Op, args: &mut [Term]) {
    if let (Op::Eq | Op::Distinct | Op::Ite, Some(&last)) = (op, args.last())
        && terms.sort(last).as_function().is_some()
    {
        let arrays = &mut args[usize::from(*op == Op::Ite)..];
        let join = |sort: Sort, &array: &Term| sort.join(terms.sort(array)).unwrap_or(sort);
        let sort = arrays.iter().fold(terms.sort(last).clone(), join);
        arrays.iter_mut().for_each(|array| *array = widened(terms, *array, &sort));
    }
}
